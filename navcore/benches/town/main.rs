//! Crowdsketch against landmass, and against its own targets. `docs/performance.md` gives the method.
//!
//! Arguments choose parts by name. One that ends in `.json` is a scene to draw barriers in.
//! `gpu [PEOPLE]` times the graphics device instead.

mod edit;
mod figures;
#[cfg(feature = "gpu")]
mod gpu;
mod ours;
mod peer;
mod town;

use std::process::{Command, ExitCode};

use crowdsketch_navcore::probe;
use crowdsketch_navcore::scene::Scene;
use serde::{Deserialize, Serialize};

use edit::Latency;
use figures::Figures;
use town::Town;

/// Is given the usual case's figures, and says whether its own are sound.
type Part = fn(&Figures) -> bool;

const PARTS: [(&str, Part); 6] = [
    ("peer", against_the_peer),
    ("threads", on_two_threads),
    ("vectors", on_each_instruction_set),
    ("million", with_a_million),
    ("jam", in_a_jam),
    ("edit", |_| {
        edited("the town", Town::new(10, 20_000).scene())
    }),
];

/// Each runs in a process of its own, so that its memory is its own.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Case {
    blocks: usize,
    people: usize,
    threads: usize,
    instruction_set: Option<usize>,
    is_peer: bool,
}

const USUAL: Case = Case {
    blocks: 10,
    people: 20_000,
    threads: 1,
    instruction_set: None,
    is_peer: false,
};

impl Case {
    fn run_here(self) -> Figures {
        let town = Town::new(self.blocks, self.people);
        let figures = pool(self.threads).install(|| match self.is_peer {
            true => peer::run(&town),
            false => ours::run(&town, self.instruction_set),
        });
        Figures {
            megabytes: figures::peak_megabytes(),
            ..figures
        }
    }

    fn run(self, title: &str) -> Figures {
        let child = Command::new(std::env::current_exe().expect("the benchmark has a path"))
            .arg(serde_json::to_string(&self).expect("a case is plain numbers"))
            .stderr(std::process::Stdio::inherit())
            .output()
            .expect("the benchmark can start itself");
        let figures: Figures =
            serde_json::from_slice(&child.stdout).expect("the case ran to its end");
        figures.print(title);
        figures
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    if let Some(case) = arguments
        .first()
        .and_then(|word| serde_json::from_str::<Case>(word).ok())
    {
        println!("{}", serde_json::json!(case.run_here()));
        return ExitCode::SUCCESS;
    }
    #[cfg(feature = "gpu")]
    if let Some((_, rest)) = arguments.split_first().filter(|it| it.0 == "gpu") {
        return gpu::main(rest);
    }
    let (scenes, names): (Vec<_>, Vec<_>) =
        arguments.iter().partition(|word| word.ends_with(".json"));
    if let Some(unknown) = names
        .iter()
        .find(|name| PARTS.iter().all(|part| part.0 != **name))
    {
        let parts = PARTS.map(|part| part.0).join(", ");
        eprintln!(
            "\"{unknown}\" is no part of the benchmark. Give some of {parts}, or a scene's .json file."
        );
        return ExitCode::from(2);
    }
    println!("Times are for each person and step.");
    let usual = USUAL.run("20,000 on one thread");
    let chosen = PARTS
        .iter()
        .filter(|part| arguments.is_empty() || names.iter().any(|name| *name == part.0));
    let mut is_sound = chosen.fold(true, |is_sound, part| part.1(&usual) & is_sound);
    for path in scenes {
        let bytes = std::fs::read(path).map_err(|error| error.to_string());
        match bytes.and_then(|bytes| Scene::from_bytes(&bytes).map_err(|error| error.to_string())) {
            Ok(scene) => is_sound &= edited(path, scene),
            Err(error) => {
                eprintln!("{path}: {error}");
                is_sound = false;
            }
        }
    }
    ExitCode::from(u8::from(!is_sound))
}

fn against_the_peer(usual: &Figures) -> bool {
    let peer = Case {
        is_peer: true,
        ..USUAL
    }
    .run("the same in landmass");
    let ratio = peer.nanoseconds() / usual.nanoseconds();
    println!("Crowdsketch is {ratio:.1} times as fast as landmass.\n");
    true
}

fn on_two_threads(_: &Figures) -> bool {
    let case = Case {
        blocks: 22,
        people: 100_000,
        ..USUAL
    };
    let one = case.run("100,000 on one thread");
    let two = Case { threads: 2, ..case }.run("100,000 on two threads");
    let ratio = one.nanoseconds() / two.nanoseconds();
    println!("Two threads are {ratio:.2} times as fast as one.");
    are_the_same(&one, &[two])
}

fn on_each_instruction_set(usual: &Figures) -> bool {
    let sets = probe::instruction_sets().into_iter().enumerate();
    let runs = sets.map(|(index, set)| {
        Case {
            instruction_set: Some(index),
            ..USUAL
        }
        .run(set.name)
    });
    are_the_same(usual, &runs.collect::<Vec<_>>())
}

fn are_the_same(first: &Figures, others: &[Figures]) -> bool {
    let same = others.iter().all(|other| other.digest == first.digest);
    println!(
        "{}\n",
        if same {
            "The runs are the same to the bit."
        } else {
            "THE RUNS DIFFER."
        }
    );
    same
}

fn with_a_million(usual: &Figures) -> bool {
    let million = Case {
        blocks: 70,
        people: 1_000_000,
        ..USUAL
    }
    .run("1,000,000 on one thread");
    let ratio = million.nanoseconds() / usual.nanoseconds();
    println!("Each of a million costs {ratio:.2} times as much as each of 20,000.\n");
    true
}

fn in_a_jam(usual: &Figures) -> bool {
    let jam = Case {
        blocks: 4,
        people: 21_500,
        ..USUAL
    }
    .run("4 on each m² of street");
    let ratio = jam.nanoseconds() / usual.nanoseconds();
    println!("Each in a jam costs {ratio:.2} times as much.\n");
    true
}

fn edited(title: &str, scene: Scene) -> bool {
    for threads in [1, 2] {
        let latencies = pool(threads).install(|| edit::latencies(scene.clone()));
        if latencies.is_empty() {
            eprintln!("{title}: nobody is inside to draw a barrier in front of. Add a crowd.");
            return false;
        }
        let spread = |of: fn(&Latency) -> f64| {
            let mut times: Vec<f64> = latencies.iter().map(of).collect();
            times.sort_by(f64::total_cmp);
            let (median, most) = (times[times.len() / 2], times[times.len() - 1]);
            format!("{median:.1} ms (at most {most:.1})")
        };
        println!(
            "A barrier in {title}, {threads} thread(s): {}; with the next step, {}.",
            spread(|latency| latency.edit),
            spread(|latency| latency.with_step)
        );
    }
    true
}

fn pool(threads: usize) -> rayon::ThreadPool {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    builder.build().expect("threads can be started")
}
