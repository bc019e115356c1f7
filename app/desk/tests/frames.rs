//! What frames cost, and that there are none while nothing changes.

use std::sync::Arc;
use std::time::Instant;

use crowdsketch_navcore::scene::Scene;
use serde_json::json;

use super::rig::{NORTH, Rig, arrow, hall};
use crate::desk::{Desk, Live};
use crate::input::{Command, Device, Input, Phase, Pointer, ToolName, log};
use crate::view::Figures;

#[test]
fn a_paused_desk_comes_to_rest_and_asks_for_no_more_frames() {
    let mut hand = Rig::new(hall());
    hand.lasso(NORTH)
        .draw(&arrow([800.0, 500.0]))
        .press("Select");
    let mut live = Live::new(Desk::new(hall(), Arc::new(|| {})), None);
    for event in log::read(&hand.log()).unwrap().events {
        live.feed(event.t, event.input);
    }
    let frames = std::iter::from_fn(|| live.next_change().map(|t| _ = live.frame(t + 16.0)));
    assert!(frames.take(200).count() < 60);
    live.command(Command::Play);
    assert!(live.next_change().is_some());
}

/// 70 by 70 blocks, with 100,000 people between them.
fn town() -> Scene {
    let square = |x: u32, y: u32, side: u32| {
        json!([[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
    };
    let mut elements = vec![
        json!({"kind": "floor", "outline": square(0, 0, 1400)}),
        json!({"kind": "crowd", "outline": square(0, 0, 1400), "count": 100_000}),
        json!({"kind": "exit", "line": [[695, 0], [705, 0]]}),
    ];
    elements.extend((0..4900).map(
        |n| json!({"kind": "obstacle", "outline": square(n % 70 * 20 + 6, n / 70 * 20 + 6, 8)}),
    ));
    Scene::from_bytes(
        json!({"version": 1, "elements": elements})
            .to_string()
            .as_bytes(),
    )
    .unwrap()
}

#[test]
#[ignore = "a benchmark: run it with --release and --nocapture"]
fn own_work_per_frame_with_100_000_people() {
    let mut live = Live::new(Desk::new(town(), Arc::new(|| {})), None);
    live.desk.stage.player.crowd();
    live.desk.problems.complete(live.desk.stage.scene());
    let pen = |phase, step: u32| {
        Input::Pointer(Pointer {
            device: Device::Pen,
            id: 0,
            phase,
            x: 500.0 + f64::from(step),
            y: 400.0,
            pressure: None,
        })
    };
    for tool in [ToolName::Direct, ToolName::Barrier] {
        live.feed(0.0, Input::Tool(tool));
        live.feed(0.0, pen(Phase::Down, 0));
        let mut times = Vec::new();
        for step in 1..=101 {
            let start = Instant::now();
            live.feed(0.0, pen(Phase::Move, 3 * step));
            let mut frame = live.frame(0.0);
            let figures = Figures::new(&frame.picture, 1.0);
            times.push(start.elapsed());
            frame.panels.textures.clear();
            assert_eq!(
                (
                    figures.bystanders.len() + figures.marked.len(),
                    frame.picture.ink.len()
                ),
                (100_000, 1)
            );
        }
        let start = Instant::now();
        live.feed(
            0.0,
            pen(
                if tool == ToolName::Direct {
                    Phase::Cancel
                } else {
                    Phase::Up
                },
                303,
            ),
        );
        times.sort();
        println!(
            "{tool:?}: median frame {:.1?}, lifting the pen {:.1?}",
            times[50],
            start.elapsed()
        );
    }
}
