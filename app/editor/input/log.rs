//! Recorded input: JSON Lines, an event to a line.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::text::json_past_limits;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::event::{Command, Contact, Event, Input, Phase, View};
use super::{Control, ToolName};

/// The newest version of the format. A log that names none is of version 1.
pub const VERSION: u64 = 2;
/// Seconds of simulation that a log may ask for: a day.
const SIM: RangeInclusive<f64> = 0.0..=86_400.0;
/// A pointer that is held may leave the window, but not by more than this.
const PIXELS: RangeInclusive<f64> = -1e5..=1e5;

/// Pixels along one stroke: many minutes of scribbling.
const LONGEST_STROKE: f64 = 1e6;
/// In a window: two 8K screens.
const MOST_PIXELS: f64 = 7e7;

/// Milliseconds by which the clocks of two devices may disagree.
const JITTER: f64 = 50.0;

/// The line for an event, without its line break.
pub fn line(event: &Event) -> String {
    let mut line = Map::new();
    let fields = match &event.input {
        Input::View(view) => json!({"view": view, "version": VERSION}),
        Input::Pointer(pointer) => json!(pointer),
        Input::Tool(tool) => json!({"tool": tool.word()}),
        Input::Command(command) => json!(command),
        Input::Seek(time) => json!({"seek": time}),
    };
    // Whole milliseconds are written without a fraction.
    let whole = event.t as u64;
    let t = if whole as f64 == event.t {
        json!(whole)
    } else {
        json!(event.t)
    };
    line.insert("t".into(), t);
    if let Value::Object(fields) = fields {
        line.extend(fields);
    }
    line.extend(event.on.as_ref().map(|on| ("on".into(), json!(on))));
    line.extend(event.sim.map(|sim| ("sim".into(), json!(sim))));
    Value::Object(line).to_string()
}

/// A log as it was read.
#[derive(Debug)]
pub struct Log {
    /// In order of time. The first is a view.
    pub events: Vec<Event>,
    /// The number of each event's line.
    pub lines: Vec<usize>,
    /// The version that the first line names.
    pub version: u64,
    /// The number of a last line that stops half way, as after a crash. It is left out.
    pub cut_short: Option<usize>,
}

pub fn read(text: &str) -> Result<Log> {
    let mut log = Log {
        events: Vec::new(),
        lines: Vec::new(),
        version: 1,
        cut_short: None,
    };
    let mut strokes = Strokes::default();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        if line.trim().is_empty() {
            continue;
        }
        // A line may hold a whole scene.
        if let Some(fault) = json_past_limits(line) {
            bail!(
                "line {number}: {}",
                fault.rsplit(": ").next().unwrap_or_default()
            );
        }
        let before = log.events.last().map(|event| event.t);
        let value: Value = match serde_json::from_str(line) {
            Ok(value) => value,
            Err(error) if error.is_eof() && !line.ends_with('\n') && before.is_some() => {
                log.cut_short = Some(number);
                break;
            }
            Err(_) => bail!("line {number}: this is not JSON. Write one event to a line."),
        };
        if before.is_none() {
            log.version = value.get("version").and_then(Value::as_f64).unwrap_or(1.0) as u64;
        }
        log.lines.push(number);
        let event = event(&value, before).and_then(|event| strokes.follow(&event).map(|()| event));
        log.events
            .push(event.with_context(|| format!("line {number}"))?);
    }
    ensure!(
        !log.events.is_empty(),
        "there are no events. The first line must set the `view`."
    );
    Ok(log)
}

/// Where each pointer that is down is, and how far it has come.
#[derive(Default)]
struct Strokes(Vec<(Contact, [f64; 2], f64)>);

impl Strokes {
    fn follow(&mut self, event: &Event) -> Result<()> {
        /// More hands than fit round any table.
        const MOST_DOWN: usize = 1000;
        let Input::Pointer(pointer) = &event.input else {
            if event.input == Input::Command(Command::Blur) {
                self.0.clear();
            }
            return Ok(());
        };
        let held = self.0.iter().position(|it| it.0 == pointer.contact());
        let length = match (held.map(|index| self.0.swap_remove(index)), pointer.phase) {
            (_, Phase::Down) => 0.0,
            (Some((_, from, length)), _) => length + distance(from, pointer.pixel()),
            (None, _) => return Ok(()),
        };
        if !matches!(pointer.phase, Phase::Up | Phase::Cancel) {
            self.0.push((pointer.contact(), pointer.pixel(), length));
        }
        ensure!(
            length <= LONGEST_STROKE,
            "the stroke is past the limit of {LONGEST_STROKE} pixels in length. Lift it sooner."
        );
        ensure!(
            self.0.len() <= MOST_DOWN,
            "the pointers that are down are past the limit of {MOST_DOWN}. End each with `up`."
        );
        Ok(())
    }
}

fn event(line: &Value, before: Option<f64>) -> Result<Event> {
    let input = input(line)?;
    let is_view = matches!(input, Input::View(_));
    ensure!(
        is_view || before.is_some(),
        "the first line must set the view, as in \
         {{\"view\": {{\"centre\": [20, 10], \"metres_per_pixel\": 0.05, \"size\": [1600, 1000]}}}}"
    );
    let before = before.unwrap_or(0.0);
    let t = match number(line, "t", 0.0..=1e13)? {
        Some(t) => t,
        None if is_view => before,
        None => bail!("`t` is missing. Give the time in milliseconds."),
    };
    ensure!(
        t >= before - JITTER,
        "`t` goes back from {before} to {t}. Put the events in order of time."
    );
    Ok(Event {
        t: t.max(before),
        sim: number(line, "sim", SIM)?,
        on: line
            .get("on")
            .map(Control::deserialize)
            .transpose()
            .context("`on`")?,
        input,
    })
}

/// What one line stands for, whatever its time.
pub fn input(line: &Value) -> Result<Input> {
    let kinds = ["view", "device", "tool", "command", "seek"];
    let given: Vec<&str> = kinds
        .into_iter()
        .filter(|kind| line.get(kind).is_some())
        .collect();
    number(line, "seconds", SIM)?;
    for field in ["x", "y", "dx", "dy", "notches"] {
        number(line, field, PIXELS)?;
    }
    Ok(match given[..] {
        ["view"] => Input::View(view(line)?),
        ["device"] => Input::Pointer(Deserialize::deserialize(line)?),
        ["tool"] => Input::Tool(tool(&line["tool"])?),
        ["command"] => Input::Command(Command::deserialize(line).context("`command`")?),
        ["seek"] => Input::Seek(number(line, "seek", SIM)?.unwrap_or_default()),
        _ => bail!("an event needs exactly one of `view`, `device`, `tool`, `command` and `seek`."),
    })
}

fn tool(word: &Value) -> Result<ToolName> {
    let known = || Vec::from_iter(ToolName::all().map(ToolName::word)).join(", ");
    let found = ToolName::all().find(|tool| word == tool.word());
    found.with_context(|| format!("`tool` is {word}. Give one of {}.", known()))
}

fn view(line: &Value) -> Result<View> {
    if let Some(version) = line.get("version") {
        ensure!(
            (1..=VERSION).any(|known| version.as_f64() == Some(known as f64)),
            "this log is of version {version}, and only those up to {VERSION} are known. \
             Use a newer Crowdsketch."
        );
    }
    let view = View::deserialize(&line["view"]).context("`view`")?;
    within("metres_per_pixel", view.metres_per_pixel, 1e-5..=1e4)?;
    within("scale", view.scale, 0.25..=8.0)?;
    for axis in 0..2 {
        within("size", view.size[axis], 1.0..=16_384.0)?;
        within("centre", view.centre[axis], -1e9..=1e9)?;
    }
    let pixels = view.size[0] * view.size[1] * view.scale.powi(2);
    ensure!(
        pixels <= MOST_PIXELS,
        "the `view` has {pixels:.0} pixels, past the limit of {MOST_PIXELS}. Lower its `size` or `scale`."
    );
    Ok(view)
}

fn number(line: &Value, field: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
    let Some(value) = line.get(field) else {
        return Ok(None);
    };
    let number = value
        .as_f64()
        .with_context(|| format!("`{field}` is {value}. Give a number."))?;
    within(field, number, range).map(|()| Some(number))
}

fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<()> {
    let (low, high) = (range.start(), range.end());
    ensure!(
        range.contains(&value),
        "`{field}` is {value:?}. Give a number from {low} to {high}."
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIXTURE: &str = include_str!("../../../tests/fixtures/input-version-1.jsonl");

    #[test]
    fn every_kind_of_event_of_version_1_is_read_and_written_back() {
        let events = read(FIXTURE).unwrap().events;
        assert_eq!(events.len(), FIXTURE.lines().count());
        let written: String = events.iter().map(|event| line(event) + "\n").collect();
        assert_eq!(read(&written).unwrap().events, events);
    }

    #[test]
    fn a_bad_line_is_named_with_its_cause() {
        let view = FIXTURE.lines().next().unwrap();
        for (bad, cause) in [
            ("pen down", "not JSON"),
            ("[]", "exactly one of"),
            (r#"{"tool": "barrier"}"#, "`t` is missing"),
            (r#"{"t": 1, "tool": "fence"}"#, "barrier,"),
            (r#"{"t": 1, "command": "stop"}"#, "`pause`"),
            (r#"{"t": 1, "seek": -2}"#, "`seek` is -2"),
            (r#"{"t": 1, "device": "pen", "phase": "up", "x": 1}"#, "`y`"),
            (
                r#"{"t": 1, "device": "pen", "phase": "up", "x": 1e30, "y": 0}"#,
                "`x` is 1e30",
            ),
            (
                r#"{"view": {"centre": [0, 0], "metres_per_pixel": 0, "size": [9, 9]}}"#,
                "is 0.0",
            ),
            (r#"{"view": {}, "version": 3}"#, "newer Crowdsketch"),
        ] {
            let error = format!("{:#}", read(&format!("{view}\n{bad}\n")).unwrap_err());
            assert!(
                error.starts_with("line 2: ") && error.contains(cause),
                "{error}"
            );
        }
    }

    #[test]
    fn a_log_that_a_crash_cut_short_keeps_its_whole_lines() {
        let log = read(&format!("{FIXTURE}{{\"t\": 99")).unwrap();
        let lines = FIXTURE.lines().count();
        assert_eq!((log.events.len(), log.cut_short), (lines, Some(lines + 1)));
    }
}
