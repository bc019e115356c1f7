//! How long a drawing's unit is. `$INSUNITS` says so, and is often wrong.

use std::ops::RangeInclusive;

use crate::import::sizing::Doors;

/// Metres across a plan that is believable.
const SIZES: RangeInclusive<f64> = 2.0..=3000.0;

/// A unit's name and its metres.
type Unit = (&'static str, f64);

const METRES: Unit = ("metres", 1.0);
const CENTIMETRES: Unit = ("centimetres", 0.01);
const MILLIMETRES: Unit = ("millimetres", 0.001);
const INCHES: Unit = ("inches", 0.0254);
const FEET: Unit = ("feet", 0.3048);

fn stated(code: i32) -> Option<Unit> {
    Some(match code {
        1 => INCHES,
        2 => FEET,
        3 => ("miles", 1609.344),
        4 => MILLIMETRES,
        5 => CENTIMETRES,
        6 => METRES,
        7 => ("kilometres", 1000.0),
        10 => ("yards", 0.9144),
        14 => ("decimetres", 0.1),
        21 => ("US survey feet", 1200.0 / 3937.0),
        _ => return None,
    })
}

pub(super) fn metres(code: i32) -> Option<f64> {
    stated(code).map(|unit| unit.1)
}

/// Metres per unit, and a note if that is in doubt. `size` is the longer side of the building, in units.
pub(super) fn choose(code: i32, size: f64, doors: &Doors) -> (f64, Option<String>) {
    /// Metres across a plan that is too small for rooms with doors.
    const TOO_SMALL: f64 = 15.0;
    /// Metres across a plan that is too large for a building.
    const TOO_LARGE: f64 = 500.0;
    let is_believable = |unit: &Unit| SIZES.contains(&(size * unit.1));
    let candidates = [FEET, INCHES, CENTIMETRES, MILLIMETRES, METRES].into_iter();
    let best = candidates
        .filter(is_believable)
        .max_by_key(|unit| doors.fitting(unit.1));
    let free = doors
        .scale()
        .map(|metres| ("the size of its doors", metres));
    let by_doors = (best.filter(|unit| doors.fitting(unit.1) > 0))
        .or(free.filter(|unit| is_believable(unit) && (doors.are_sure || size < *SIZES.start())));
    let guess = by_doors.unwrap_or(match size {
        ..500.0 => METRES,
        ..3000.0 => CENTIMETRES,
        _ => MILLIMETRES,
    });
    let taken = format!(
        "They were taken {} {}, which makes it {:.1} m across. Set the scale if that is wrong.",
        if Some(guess) == free { "from" } else { "for" },
        guess.0,
        size * guess.1
    );
    let Some(unit @ (name, metres)) = stated(code) else {
        return (
            guess.1,
            Some(format!(
                "The drawing does not say what its units are. {taken}"
            )),
        );
    };
    let says = |what: String| {
        Some(format!(
            "The drawing's units say {name}, which would make {what}. {taken}"
        ))
    };
    let short = |metres: f64| {
        format!("{metres:.3}")
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned()
    };
    if size > 0.0 && !is_believable(&unit) {
        return (
            guess.1,
            says(format!("it {} m across", short(size * metres))),
        );
    }
    // Arcs and gaps among the walls may be kerbs or furniture, unless the plan is too small for those.
    let is_shown = |other: f64| {
        doors.are_sure
            || size * metres < TOO_SMALL && (TOO_SMALL..TOO_LARGE).contains(&(size * other))
    };
    match by_doors.zip(doors.usual()) {
        Some((other, door))
            if 4 * doors.fitting(metres) < doors.fitting(other.1)
                && doors.agree_on(other.1)
                && is_shown(other.1) =>
        {
            (
                other.1,
                says(format!("its doors {} m wide", short(door * metres))),
            )
        }
        _ => (metres, None),
    }
}

/// A note if a scale that the user gave makes the plan's size absurd.
pub(super) fn doubt(scale: f64, size: f64) -> Option<String> {
    let metres = size * scale;
    (size > 0.0 && !SIZES.contains(&metres)).then(|| {
        format!("The scale makes the plan {metres:.2} m across. Check that this is right.")
    })
}
