//! Other readings of a drawing as buttons, and the keeping of a choice as an example of this hand.

use crowdsketch_navcore::geometry::polyline::{extent, least};
use crowdsketch_recognizer::{ARROW, CLOCK};

use super::drawing::InkMark;
use super::meaning::{Meaning, ReadPart};
use super::obey::{GivenEdit, obey};
use super::reader::Reader;
use crate::editor::document::Revision;
use crate::editor::state::{EditorState, Notice};
use crate::editor::symbols::{Correction, fitted};
use crate::graphics::Icon;

/// How many symbols are offered for a drawing that was not read. One that was gets one fewer.
const MOST_SYMBOLS: usize = 3;
/// The score from which a symbol is offered for what was read as a lasso or a path.
const PLAUSIBLE: f64 = 0.02;
/// The least plausible score of a taught symbol, which falls off far more slowly.
const PLAUSIBLE_TAUGHT: f64 = 0.15;

/// The reading that a choice takes the place of.
#[derive(Clone)]
struct Misreading {
    /// The edit that it became, and the simulation time then.
    edit: Option<(Revision, f64)>,
    was_symbol: bool,
    strokes: Vec<Vec<[f64; 2]>>,
}

/// Carries out a part, and offers what else it may have been meant as. `None` if the scene stays as it is.
pub fn carry_out(part: &ReadPart, reader: &Reader, state: &mut EditorState) -> Option<GivenEdit> {
    let has_group = !state.selection.groups.is_empty() || state.selected_trigger().is_some();
    let outcome = obey(&part.meaning, part.marks[0].stroke.has_company(), state);
    let misreading = Misreading {
        edit: outcome.map(|outcome| (outcome.revision, state.time())),
        was_symbol: part.meaning.is_symbol(),
        strokes: fitted(&reader.pixels(&part.marks)),
    };
    let Some(mut notice) = state.notice().cloned() else {
        return outcome;
    };
    let own_offers = notice.offers.len();
    for meaning in other_meanings(part, reader, has_group) {
        let (icon, label) = match &meaning {
            Meaning::Clock { .. } => (Icon::CLOCK, "Wait"),
            Meaning::Arrow { .. } => (Icon::ARROW, "Evacuate"),
            Meaning::Taught { name, .. } => (Icon::SYMBOL, &name[..]),
            Meaning::Path(_) => (Icon::PATH, "Follow"),
            Meaning::Lasso(_) => (Icon::LASSO, "Select"),
            Meaning::EmptyLoop(_) | Meaning::Unread => (Icon::CLOSE, "Nothing"),
        };
        let (label, misreading) = (label.to_owned(), misreading.clone());
        notice = notice.offering(icon, label, move |state| {
            put_right(&misreading, &meaning, state)
        });
    }
    notice.readings = notice.offers.split_off(own_offers);
    state.tell(notice);
    outcome
}

/// Best first. Orders are offered only if somebody was selected to take them.
fn other_meanings(part: &ReadPart, reader: &Reader, has_group: bool) -> Vec<Meaning> {
    let is_unread = matches!(part.meaning, Meaning::Unread);
    let is_plain = !is_unread && !part.meaning.is_symbol();
    let mut meanings = Vec::new();
    if has_group {
        let is_worth_it = |(meaning, score): &(Meaning, f64)| {
            let least = if matches!(meaning, Meaning::Taught { .. }) {
                PLAUSIBLE_TAUGHT
            } else {
                PLAUSIBLE
            };
            label(meaning) != label(&part.meaning) && (!is_plain || *score >= least)
        };
        let symbols = reader.nearest(&part.marks).into_iter().filter(is_worth_it);
        meanings.extend(
            symbols
                .take(MOST_SYMBOLS - usize::from(!is_unread))
                .map(|(meaning, _)| meaning),
        );
        // An arrow has its own offer to be followed.
        let may_be_path = is_unread
            || part.marks.len() == 1
                && !matches!(part.meaning, Meaning::Path(_) | Meaning::Arrow { .. });
        let longest = least(&part.marks, |mark| -extent(&mark.stroke.line))
            .filter(|mark| !mark.stroke.is_tap());
        meanings.extend(
            longest
                .filter(|_| may_be_path)
                .map(|mark| Meaning::path(mark, reader.camera)),
        );
    }
    if !matches!(part.meaning, Meaning::Lasso(_)) {
        meanings.extend(
            part.marks
                .iter()
                .find_map(InkMark::lasso)
                .cloned()
                .map(Meaning::Lasso),
        );
    }
    if part.meaning.is_symbol() && has_group {
        meanings.push(Meaning::Unread);
    }
    meanings
}

/// What the recognizer calls it, if it is a symbol.
fn label(meaning: &Meaning) -> Option<&str> {
    match meaning {
        Meaning::Clock { .. } => Some(CLOCK),
        Meaning::Arrow { .. } => Some(ARROW),
        Meaning::Taught { name, .. } => Some(name),
        _ => None,
    }
}

/// The run goes back to when the drawing was made, and goes on as if it had been read rightly.
fn put_right(misreading: &Misreading, meaning: &Meaning, state: &mut EditorState) {
    if let Some((revision, time)) = misreading.edit
        && state.retract(revision)
    {
        state.seek(time.min(state.time()));
    }
    match meaning {
        Meaning::Unread => state.tell(Notice::new(Icon::UNDO, "That drawing now orders nothing.")),
        meaning => drop(obey(meaning, false, state)),
    }
    let correction = Correction {
        label: label(meaning).map(String::from),
        strokes: misreading.strokes.clone(),
    };
    // A lasso or a path is no symbol, which is news only if it was taken for one.
    if let Some(notice) = state.notice().cloned()
        && (correction.label.is_some() || misreading.was_symbol)
    {
        state.tell(
            notice.offering(Icon::DIRECT, "Keep as my hand", move |state| {
                keep(&correction, state)
            }),
        );
    }
}

fn keep(correction: &Correction, state: &mut EditorState) {
    if let Err(error) = state
        .symbols
        .change(|book| book.hand.push(correction.clone()))
    {
        return state.warn(format!("Not kept: {}", error.root_cause()));
    }
    let reading = correction
        .label
        .as_ref()
        .map_or("no symbol".into(), |label| format!("“{label}”"));
    let notice = Notice::new(
        Icon::CHECK,
        format!("Drawings like that are now read as {reading}."),
    );
    let correction = correction.clone();
    state.tell(notice.offering(Icon::UNDO, "Forget it", move |state| {
        if state
            .symbols
            .change(|book| book.hand.retain(|kept| *kept != correction))
            .is_ok()
        {
            state.tell(Notice::new(Icon::CHECK, "That example is forgotten."));
        }
    }));
}
