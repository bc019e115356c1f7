//! What walls enclose, although doors, windows and gateways leave gaps in them.

use crate::geometry::line;
use crate::import::error::Result;
use crate::import::region::Region;
use crate::progress::Progress;

/// Metres across a gap that is closed without question.
const CRACK: f64 = 0.4;
/// Square metres of the smallest room.
const ROOM: f64 = 2.0;

/// Metres across the gaps that are tried in turn, each with the least area that must lie behind
/// one, in squares of its width. That tells a room from a bay in the outside of a wall.
const GAPS: [(f64, f64); 5] = [(1.4, 0.3), (2.8, 0.3), (4.2, 0.3), (6.5, 1.1), (12.5, 1.5)];

/// The buildings, walls and all. Walls that enclose no room are no part of it. In `open` their doors are cut out.
pub(super) fn of(walls: &Region, open: &Region, progress: &Progress) -> Result<Region> {
    let outlines = walls.filled();
    // Each swelling starts from the last, which has already lost the detail that makes it slow.
    let (mut swollen, mut swelling) = (outlines.clone(), 0.0);
    let mut closed = |gap: f64| {
        swollen = swollen.coarse().grown(gap / 2.0 - swelling).filled();
        swelling = gap / 2.0;
        swollen.coarse().grown(-swelling)
    };
    let mut enclosed = closed(CRACK).or(&outlines);
    for (gap, depth) in GAPS {
        progress.go_on()?;
        let wider = closed(gap);
        let known = enclosed.grown(0.01);
        let sides = enclosed.grown(0.04);
        let rooms = (wider.minus(&known))
            .only(|pocket| is_room(pocket, &sides, depth) && !is_yard(pocket, &sides, open));
        enclosed = enclosed.or(&rooms.grown(0.02).and(&wider)).filled();
    }
    Ok(enclosed.only(|building| building.minus(walls).grown(-CRACK / 2.0).area() > ROOM / 2.0))
}

fn is_room(pocket: &Region, sides: &Region, depth: f64) -> bool {
    let area = pocket.area();
    if area < ROOM {
        return false;
    }
    let rings = pocket.rings();
    let perimeter: f64 = rings.iter().map(|ring| line::length(ring)).sum();
    let mouths = sides.outside(&rings);
    let mouths = mouths.iter().map(|mouth| line::length(mouth));
    let widest = mouths.clone().fold(0.0, f64::max);
    mouths.sum::<f64>() < perimeter / 2.0 && area >= depth * widest * widest
}

/// Whether a pocket lies between rooms, none of which opens on to it, as a slot between two wings does.
fn is_yard(pocket: &Region, enclosed: &Region, walls: &Region) -> bool {
    /// Metres behind a wall's face at which there is a room, if there is one at all.
    const BEHIND: f64 = 1.2;
    let total = |lines: Vec<line::Line>| lines.iter().map(|it| line::length(it)).sum::<f64>();
    let rings = pocket.rings();
    let mouths = total(enclosed.outside(&rings));
    let sides = total(rings.clone()) - mouths;
    total(enclosed.inside(&pocket.grown(BEHIND).rings())) > 0.9 * sides
        && total(walls.and(&pocket.grown(0.2)).grown(0.05).outside(&rings)) < mouths + CRACK
}
