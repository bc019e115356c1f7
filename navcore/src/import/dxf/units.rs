//! How long a drawing's unit is. `$INSUNITS` says so, and is often wrong.

use std::ops::RangeInclusive;

/// Metres across a plan that is believable.
const SIZES: RangeInclusive<f64> = 2.0..=3000.0;
/// Metres across a usual door.
const DOORS: RangeInclusive<f64> = 0.6..=1.25;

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

/// Metres per unit, and a note if that is in doubt. `size` is the longer side of the building, and
/// `swings` are the radii of its quarter circles, in units.
pub(super) fn choose(code: i32, size: f64, swings: &[f64]) -> (f64, Option<String>) {
    let doors = |unit: &Unit| {
        swings
            .iter()
            .filter(|&it| DOORS.contains(&(it * unit.1)))
            .count()
    };
    let candidates = [FEET, INCHES, CENTIMETRES, MILLIMETRES, METRES].into_iter();
    let by_doors = (candidates.filter(|unit| SIZES.contains(&(size * unit.1))))
        .max_by_key(doors)
        .filter(|unit| doors(unit) > 0);
    let guess = by_doors.unwrap_or(match size {
        ..500.0 => METRES,
        ..3000.0 => CENTIMETRES,
        _ => MILLIMETRES,
    });
    let taken = format!(
        "They were taken for {}, which makes it {:.1} m across. Set the scale if that is wrong.",
        guess.0,
        size * guess.1
    );
    match stated(code) {
        None => (
            guess.1,
            Some(format!(
                "The drawing does not say what its units are. {taken}"
            )),
        ),
        Some((name, metres)) if size > 0.0 && !SIZES.contains(&(size * metres)) => {
            let absurd = format!("{:.3}", size * metres);
            let absurd = absurd.trim_end_matches('0').trim_end_matches('.');
            let note =
                format!("The drawing's units say {name}, which would make it {absurd} m across.");
            (guess.1, Some(format!("{note} {taken}")))
        }
        Some(unit) => {
            let note = by_doors.filter(|other| doors(&unit) == 0 && doors(other) > 1).map(|other| {
                format!(
                    "The drawing's units say {}, but its doors suggest {}. If so, set the scale to {}.",
                    unit.0, other.0, other.1
                )
            });
            (unit.1, note)
        }
    }
}

/// A note if a scale that the user gave makes the plan's size absurd.
pub(super) fn doubt(scale: f64, size: f64) -> Option<String> {
    let metres = size * scale;
    (size > 0.0 && !SIZES.contains(&metres)).then(|| {
        format!("The scale makes the plan {metres:.2} m across. Check that this is right.")
    })
}
