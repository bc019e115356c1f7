//! Prints the recognizer's confusion tables and figures for real people's drawings.
//!
//! `cargo run -p crowdsketch-recognizer --example confusion -- DRAWINGS_FOLDER [--tuning]`
//!
//! It measures on the held-out writers. `--tuning` measures on the others, and names the drawings that it misreads.

mod records;
mod table;
mod trials;

use std::error::Error;
use std::path::Path;

use crowdsketch_recognizer::{ARROW, CLOCK, Recognizer, StrokeKind};

use table::{NOTHING, Table};
use trials::Examples;

/// A percentage, and the range that it is meant to lie in.
struct Percentage {
    name: &'static str,
    percent: f64,
    target: Option<[f64; 2]>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (folder, held_out) = match &args[..] {
        [folder] => (folder, true),
        [folder, flag] if flag == "--tuning" => (folder, false),
        _ => {
            return Err(
                "name the folder that holds clocks.jsonl, and then perhaps --tuning".into(),
            );
        }
    };
    for figure in measure(Path::new(folder), held_out)? {
        let target = match figure.target {
            Some([0.0, most]) => format!("(target: at most {most}%)"),
            Some([least, _]) => format!("(target: at least {least}%)"),
            None => String::new(),
        };
        println!("{:<62} {:>6.2}% {target}", figure.name, figure.percent);
    }
    Ok(())
}

fn measure(folder: &Path, held_out: bool) -> Result<Vec<Percentage>, Box<dyn Error>> {
    let mut figures = built_in(folder, held_out)?;
    figures.extend(taught(folder, held_out)?);
    Ok(figures)
}

fn figure(name: &'static str, percent: f64, target: Option<[f64; 2]>) -> Percentage {
    Percentage {
        name,
        percent,
        target,
    }
}

fn built_in(folder: &Path, held_out: bool) -> Result<Vec<Percentage>, Box<dyn Error>> {
    let recognizer = Recognizer::with_built_ins();
    let mut table = Table::default();
    for (file, angles, expected) in [
        ("clocks", 1, CLOCK),
        ("arrows", 8, ARROW),
        ("loops", 8, NOTHING),
        ("paths", 8, NOTHING),
        ("doodles", 1, NOTHING),
        ("symbols", 1, NOTHING),
    ] {
        let mut records = records::read(folder, file, held_out)?;
        records.retain(|record| record.subject != "arrowhead");
        let misread =
            trials::read_turned(&recognizer, &records, angles, [file, expected], &mut table);
        if !held_out {
            println!("misread {file}: {}", misread.join(" "));
        }
    }
    println!("Built-in symbols, with arrows, loops and paths at 8 random angles each\n{table}");
    let mut kinds = Table::default();
    for file in ["loops", "paths"] {
        for record in records::read(folder, file, held_out)? {
            kinds.add(file, &format!("{:?}", StrokeKind::of(&record.strokes[0])));
        }
    }
    let taken = |file| 100.0 - table.share(file, NOTHING);
    Ok(vec![
        figure(
            "Clocks read",
            table.share("clocks", CLOCK),
            Some([97.0, 100.0]),
        ),
        figure(
            "Arrows read, at any angle",
            table.share("arrows", ARROW),
            Some([98.5, 100.0]),
        ),
        figure("Loops taken for a symbol", taken("loops"), Some([0.0, 0.4])),
        figure("Paths taken for a symbol", taken("paths"), Some([0.0, 0.4])),
        figure(
            "Doodles taken for a symbol",
            taken("doodles"),
            Some([0.0, 0.6]),
        ),
        figure(
            "Letters and signs taken for a symbol",
            taken("symbols"),
            None,
        ),
        figure(
            "Loops that count as a lasso",
            kinds.share("loops", "Loop"),
            None,
        ),
        figure(
            "Paths that count as a path",
            kinds.share("paths", "Path"),
            None,
        ),
    ])
}

fn taught(folder: &Path, held_out: bool) -> Result<Vec<Percentage>, Box<dyn Error>> {
    let mut symbols = records::read(folder, "symbols", held_out)?;
    let doodles = records::read(folder, "doodles", held_out)?;
    let nearest = |examples| trials::taught(&symbols, examples, 6, false);
    let (own, one, three) = (
        nearest(Examples::OwnHand),
        nearest(Examples::Others(1)),
        nearest(Examples::Others(3)),
    );
    println!("Taught symbols, 1 example by someone else\n{one}");
    let mut figures = vec![
        figure(
            "16 taught symbols, 1 example in the writer's own hand",
            own.right(),
            Some([99.0, 100.0]),
        ),
        figure(
            "The same, 1 example by someone else",
            one.right(),
            Some([98.7, 100.0]),
        ),
        figure(
            "The same, 3 examples by others",
            three.right(),
            Some([99.6, 100.0]),
        ),
        figure(
            "14 subjects of doodles, 1 example by someone else",
            trials::icons(&doodles, 150).right(),
            None,
        ),
    ];

    // The window warns against teaching an arrow or a plain line.
    symbols.retain(|record| !["arrowhead", "line"].contains(&&record.subject[..]));
    let accepted = |examples| trials::taught(&symbols, examples, 2, true).right();
    let (writer, mut rng) = (&symbols[0].writer, fastrand::Rng::with_seed(1));
    let (all, _) = trials::teach(
        Recognizer::with_built_ins(),
        &symbols,
        writer,
        Examples::Others(3),
        &mut rng,
    );
    let mut table = Table::default();
    for (file, angles) in [
        ("clocks", 1),
        ("arrows", 4),
        ("loops", 4),
        ("paths", 4),
        ("doodles", 1),
    ] {
        let records = records::read(folder, file, held_out)?;
        trials::read_turned(&all, &records, angles, [file, NOTHING], &mut table);
    }
    println!(
        "Other drawings, with 14 symbols taught 3 times each beside the built-in ones\n{table}"
    );
    let taken = |file| 100.0 - table.share(file, NOTHING);
    figures.extend([
        figure(
            "14 taught beside the built-in: accepted, 1 own example",
            accepted(Examples::OwnHand),
            None,
        ),
        figure(
            "The same, 1 example by someone else",
            accepted(Examples::Others(1)),
            None,
        ),
        figure(
            "The same: clocks read",
            table.share("clocks", CLOCK),
            Some([97.0, 100.0]),
        ),
        figure(
            "The same: arrows read",
            table.share("arrows", ARROW),
            Some([98.5, 100.0]),
        ),
        figure("The same: loops taken for a symbol", taken("loops"), None),
        figure("The same: paths taken for a symbol", taken("paths"), None),
        figure(
            "The same: doodles taken for a symbol",
            taken("doodles"),
            None,
        ),
    ]);
    Ok(figures)
}

#[test]
#[ignore = "reads the real drawings in CROWDSKETCH_DATA"]
fn held_out_writers_meet_the_targets_and_the_two_that_are_missed_get_no_worse() {
    /// Not targets: what is reached today, as `docs/recognizer.md` reports.
    const MISSED: [(&str, [f64; 2]); 2] = [
        ("Doodles taken for a symbol", [0.0, 0.9]),
        ("The same, 3 examples by others", [99.2, 100.0]),
    ];
    let data = std::env::var_os("CROWDSKETCH_DATA")
        .expect("set CROWDSKETCH_DATA to the folder that holds drawings/");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(data)
        .join("drawings");
    for Percentage {
        name,
        percent,
        target,
    } in measure(&folder, true).unwrap()
    {
        let reached = MISSED
            .iter()
            .find(|missed| missed.0 == name)
            .map(|missed| missed.1);
        if let Some([least, most]) = reached.or(target) {
            assert!((least..=most).contains(&percent), "{name}: {percent:.2}%");
        }
    }
}
