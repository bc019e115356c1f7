//! An hour of random input on one editor, watched for growth in memory.

use std::io::Write;
use std::process::Command;

use super::monkey::Monkey;
use super::rig::hall;
use crate::editor::input::log;
use crate::editor::picture;
use crate::platform::replay::Replay;
use crate::render::{Offscreen, PanelShapes};

/// Set, to the seed, in the process that has the test to itself.
const SEED: &str = "CROWDSKETCH_MONKEY";
/// Milliseconds.
const MINUTE: f64 = 60_000.0;

/// The minutes that are also replayed from their log. All would take twice as long.
const REPLAYED: u32 = 10;

fn resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|it| it.strip_prefix("RssAnon:"));
    let kilobytes = line.unwrap().split_whitespace().next().unwrap();
    kilobytes.parse::<f64>().unwrap() / 1024.0
}

#[test]
#[ignore = "slow"]
fn an_hour_of_random_input_keeps_memory_level_and_saves_opens_and_replays() {
    if let Ok(seed) = std::env::var(SEED) {
        return play_for_an_hour(seed.parse().unwrap());
    }
    // Other tests' memory would count too, so it runs again in a process of its own.
    let alone = Command::new(std::env::current_exe().unwrap())
        .args(["an_hour_of_random_input", "--ignored", "--nocapture"])
        .env(SEED, "2")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&alone.stderr);
    eprint!("{said}");
    assert!(alone.status.success() && said.contains("minute 60:"));
}

fn play_for_an_hour(seed: u8) {
    let (mut monkey, mut screen) = (Monkey::new(seed), Offscreen::frugal().unwrap());
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let (mut memory, mut saved_then) = (Vec::new(), String::new());
    for minute in 1..=60 {
        while monkey.rig.editor.state.now < f64::from(minute) * MINUTE {
            monkey.act();
        }
        let (saved, lines) = (monkey.save(), monkey.rig.take_log());
        if minute <= REPLAYED {
            file.write_all(lines.as_bytes()).unwrap();
            saved_then = saved;
        }
        let small = PanelShapes {
            pixels_per_point: 0.2,
            ..PanelShapes::default()
        };
        let picture = picture::of_state(&monkey.rig.editor.state);
        screen.draw(&picture, small).unwrap();
        let (elements, megabytes) = (picture.scene.elements.len(), resident_megabytes());
        eprintln!("minute {minute}: {elements} elements, {megabytes:.0} MB");
        memory.push(megabytes);
        monkey.tidy();
    }
    // The first minutes fill the caches. The scene does not grow, so nothing else may.
    // The margin is for what the allocator keeps of freed memory.
    let peak = |minutes: &[f64]| minutes.iter().copied().fold(0.0, f64::max);
    let (first, second) = memory.split_at(30);
    assert!(peak(second) < 1.35 * peak(first), "{memory:.0?}");

    let recorded = log::read(&std::fs::read_to_string(file).unwrap()).unwrap();
    let replayed = Replay::of(hall(), &recorded).editor;
    assert_eq!(replayed.state.scene().to_json(), saved_then);
}
