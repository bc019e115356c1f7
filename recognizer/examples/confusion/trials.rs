//! The seeded trials behind the figures in the manual.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crowdsketch_recognizer::{Recognizer, Stroke};
use fastrand::Rng;

use crate::records::Record;
use crate::table::{NOTHING, Table};

/// Reads each record at `angles` angles, into the row `drawn`. One angle leaves it upright.
///
/// Returns the ids of the records that were ever read as anything but `expected`.
pub fn read_turned<'a>(
    recognizer: &Recognizer,
    records: &'a [Record],
    angles: usize,
    [drawn, expected]: [&str; 2],
    table: &mut Table,
) -> Vec<&'a str> {
    let mut rng = Rng::with_seed(1);
    let mut misread = Vec::new();
    for record in records {
        for _ in 0..angles {
            let angle = if angles == 1 { 0.0 } else { TAU * rng.f64() };
            let reading = recognizer.read(&turned(&record.strokes, angle));
            let read = reading.as_ref().map_or(NOTHING, |reading| &reading.label);
            table.add(drawn, read);
            misread.extend((read != expected).then_some(&record.id[..]));
        }
    }
    misread.dedup();
    misread
}

fn turned(strokes: &[Stroke], angle: f64) -> Vec<Stroke> {
    let (sin, cos) = angle.sin_cos();
    let turn = |&[x, y]: &[f64; 2]| [x * cos - y * sin, x * sin + y * cos];
    strokes
        .iter()
        .map(|stroke| stroke.iter().map(turn).collect())
        .collect()
}

/// Whose drawings the examples are.
#[derive(Clone, Copy)]
pub enum Examples {
    OwnHand,
    /// So many of each symbol, by anyone but the writer who is read.
    Others(usize),
}

/// Teaches `recognizer` every subject, and returns it with the records of `writer` that were no example.
pub fn teach<'a>(
    mut recognizer: Recognizer,
    records: &'a [Record],
    writer: &str,
    examples: Examples,
    rng: &mut Rng,
) -> (Recognizer, Vec<&'a Record>) {
    let mut left: Vec<&Record> = records
        .iter()
        .filter(|record| record.writer == writer)
        .collect();
    let (own, count) = match examples {
        Examples::OwnHand => (true, 1),
        Examples::Others(count) => (false, count),
    };
    for subject in records.chunk_by(|a, b| a.subject == b.subject) {
        let mut offered: Vec<&Record> = subject
            .iter()
            .filter(|r| (r.writer == writer) == own)
            .collect();
        rng.shuffle(&mut offered);
        for example in offered.into_iter().take(count) {
            recognizer
                .teach(&example.subject, &example.strokes)
                .expect("a real drawing can be taught");
            left.retain(|record| record.id != example.id);
        }
    }
    (recognizer, left)
}

/// For each writer in turn, `rounds` times over: teaches every subject, and reads that writer's drawings.
///
/// With `may_reject`, the built-in symbols are known too, as in the window. Without, the nearest symbol counts.
pub fn taught(records: &[Record], examples: Examples, rounds: usize, may_reject: bool) -> Table {
    let mut rng = Rng::with_seed(1);
    let mut table = Table::default();
    let mut writers: Vec<&str> = records.iter().map(|record| &record.writer[..]).collect();
    writers.sort_unstable();
    writers.dedup();
    for writer in writers.repeat(rounds) {
        let known = if may_reject {
            Recognizer::with_built_ins()
        } else {
            Recognizer::new()
        };
        let (recognizer, drawings) = teach(known, records, writer, examples, &mut rng);
        for record in drawings {
            let readings = recognizer.nearest(&record.strokes);
            let best = readings
                .first()
                .filter(|best| !may_reject || best.is_accepted());
            table.add(&record.subject, best.map_or(NOTHING, |best| &best.label));
        }
    }
    table
}

/// Draws sets of 14 subjects from the doodles, teaches one doodle of each, and reads the others.
///
/// Nobody was shown what to draw, so two doodles of a subject may have no line in common.
pub fn icons(doodles: &[Record], rounds: usize) -> Table {
    let mut rng = Rng::with_seed(1);
    let mut subjects: BTreeMap<&str, Vec<&Record>> = BTreeMap::new();
    for doodle in doodles {
        subjects.entry(&doodle.subject).or_default().push(doodle);
    }
    let mut subjects: Vec<_> = subjects.into_values().filter(|all| all.len() > 1).collect();
    let mut table = Table::default();
    for _ in 0..rounds {
        rng.shuffle(&mut subjects);
        let mut recognizer = Recognizer::new();
        for all in subjects.iter_mut().take(14) {
            rng.shuffle(all);
            // A scribble is refused, and the rest of its subject then counts as misread.
            let _ = recognizer.teach(&all[0].subject, &all[0].strokes);
        }
        for doodle in subjects.iter().take(14).flat_map(|all| &all[1..]) {
            let readings = recognizer.nearest(&doodle.strokes);
            table.add(
                &doodle.subject,
                readings.first().map_or(NOTHING, |best| &best.label),
            );
        }
    }
    table
}
