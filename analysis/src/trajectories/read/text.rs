//! The text format of PedPy, PeTrack and the Jülich data archive: id, frame, x, y, and any more columns.

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::geometry::polyline::distance;

use super::recording::{Positions, Recording};

pub fn read(text: &str) -> Result<Recording> {
    let comments = text.lines().map(str::trim).filter(|it| !it.is_empty());
    let header: Vec<String> = (comments.take_while(|it| it.starts_with('#') || is_titles(it)))
        .map(str::to_lowercase)
        .collect();
    let rate = header.iter().find_map(|line| frame_rate(line));
    let mut rows = Positions::for_lines(text)?;
    for (number, line) in (1..).zip(text.lines()) {
        let line = line.split('#').next().unwrap_or_default().trim();
        if !line.is_empty() && !is_titles(line) {
            let row = numbers(line).and_then(|[id, frame, x, y]| {
                rows.push(frame / rate.unwrap_or(1.0), id, [x, y], 0)
            });
            row.with_context(|| format!("line {number}"))?;
        }
    }
    let mut recording = rows.into_recording()?;
    if rate.is_none() {
        bail!("it has no frame rate. Add a first line such as `# framerate: 25`.");
    }
    let units = header.iter().rev().find_map(|line| units_per_metre(line));
    let units = units.map_or_else(|| guess_units(&mut recording), Ok)?;
    for position in recording.frames.iter_mut().flat_map(|it| &mut it.people) {
        position.at = position.at.map(|it| it / units);
    }
    Ok(recording)
}

/// Whether a line names the columns with no `#` before it.
fn is_titles(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    first.eq_ignore_ascii_case("id") || first.eq_ignore_ascii_case("persid")
}

fn numbers(line: &str) -> Result<[f64; 4]> {
    let mut words = line.split_whitespace();
    let mut numbers = [0.0; 4];
    for number in &mut numbers {
        match words.next().map(str::parse) {
            Some(Ok(parsed)) => *number = parsed,
            _ => bail!(
                "give an id, a frame, x and y, as numbers with decimal points and spaces between."
            ),
        }
    }
    Ok(numbers)
}

/// From `framerate: 25 fps`, `#framerate:16.00` and the like.
fn frame_rate(line: &str) -> Option<f64> {
    let (_, rest) = (line.split_once("framerate")).or_else(|| line.split_once("frame rate"))?;
    let mut words = rest.split(|it: char| !it.is_ascii_digit() && !".,-".contains(it));
    let rate = words.find_map(|word| word.trim_end_matches(',').replace(',', ".").parse().ok())?;
    Some(rate).filter(|rate: &f64| *rate > 0.0 && rate.is_finite())
}

/// From `x/cm`, `x [m]`, `coordinates (in metres)` and the like.
fn units_per_metre(line: &str) -> Option<f64> {
    let words: Vec<&str> = (line.split(|it: char| !it.is_alphabetic()))
        .filter(|it| !it.is_empty())
        .collect();
    // Other columns, such as a speed in m/s, have units of their own.
    let is_of_position = words
        .iter()
        .any(|it| ["x", "coordinates", "positions"].contains(it));
    let units = |pair: &[&str]| match pair[1].trim_end_matches('s') {
        _ if !is_of_position || !["x", "in"].contains(&pair[0]) => None,
        "m" | "metre" | "meter" => Some(1.0),
        "cm" | "centimetre" | "centimeter" => Some(100.0),
        "mm" | "millimetre" | "millimeter" => Some(1000.0),
        _ => None,
    };
    words.windows(2).find_map(units)
}

/// Nobody walks at 10 m/s, and hardly a crowd at less than 10 cm/s.
fn guess_units(recording: &mut Recording) -> Result<f64> {
    let mut speeds = Vec::new();
    for pair in recording.frames.windows(2) {
        for from in &pair[0].people {
            if let Ok(index) = pair[1].people.binary_search_by_key(&from.id, |it| it.id) {
                let gone = distance(from.at, pair[1].people[index].at);
                speeds.push(gone / (pair[1].time - pair[0].time));
            }
        }
    }
    speeds.sort_unstable_by(f64::total_cmp);
    let (units, word) = match speeds.get(speeds.len() * 9 / 10) {
        Some(0.01..10.0) => (1.0, "metres"),
        Some(10.0..500.0) => (100.0, "centimetres"),
        _ => bail!("it has no unit. Add a first line such as `# id frame x/m y/m z/m`."),
    };
    let note = format!("The file names no unit. People's speeds suggest {word}.");
    recording.notes.push(note);
    Ok(units)
}
