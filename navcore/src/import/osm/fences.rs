//! A map's fences, walls, hedges and cliffs, and the gaps in them.

use glam::DVec2;

use super::{GATE, Town, WIDEST_PASSAGE};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::import::error::Result;
use crate::import::layer::Figure;
use crate::import::reading::Reading;
use crate::import::region::Region;
use crate::import::role::Role;
use crate::import::tags::{Access, Cover};
use crate::nearby::Nearby;

/// Metres across a fence.
pub(super) const FENCE: f64 = 0.1;
/// Metres from a shut gate within which a street's crossing is that gate.
const AT_GATE: f64 = 1.0;

impl Town<'_> {
    pub(super) fn add_fences(&self, reading: &mut Reading) -> Result<()> {
        let ways = self.map.ways.values().filter(|way| way.tags.is_fence());
        let mut fences: Vec<Line> = ways.flat_map(|way| self.map.stretches(way)).collect();
        for relation in self.map.relations.iter().filter(|it| it.tags.is_fence()) {
            fences.extend(
                self.map
                    .joined(&[&relation.outer[..], &relation.inner].concat()),
            );
        }
        let thickets = || self.covered_by(Cover::Thicket);
        fences.extend(
            thickets()
                .filter(|it| !it.is_whole())
                .flat_map(|it| it.outer.clone()),
        );
        let fences = self.floor.inside(&fences);
        self.progress.go_on()?;
        for fence in self.gaps_in(&fences).outside(&fences) {
            if line::length(&fence) > FENCE {
                let figure = Figure::line(fence, FENCE).tagged("fence");
                reading.add("fences", Role::Obstacle, figure);
            }
        }
        for area in thickets().filter(|it| it.is_whole()) {
            let figure = Figure::area(self.on_map(area.region())).tagged("green");
            reading.add("fences", Role::Obstacle, figure);
        }
        self.progress.go_on()
    }

    /// Open gates, and the places where public streets cross fences. A street beside a fence leaves it whole.
    fn gaps_in(&self, fences: &[Line]) -> Region {
        let square = |at: DVec2, side: f64| Rect::round(at, side / 2.0).ring();
        let gates = self.map.marks().filter(|it| it.1.is_gate());
        let (open, shut): (Vec<_>, Vec<_>) = gates.partition(|it| it.1.access() == Access::Public);
        let shut = Nearby::new(shut, |gate| Some(Rect::round(gate.0, AT_GATE)));
        let mut gaps: Vec<Line> = open.iter().map(|gate| square(gate.0, GATE)).collect();
        for rail in fences.iter().flat_map(|fence| line::segments(fence)) {
            let near = Rect::of(rail)
                .into_iter()
                .flat_map(|it| self.ground_streets(it));
            for street in near.filter(|street| street.is_public()) {
                let segments = street.stretches.iter().flat_map(|it| line::segments(it));
                let crossings = segments.filter_map(|segment| crossing(segment, rail));
                let open =
                    crossings.filter(|&at| shut.meeting(Rect::round(at, 0.0)).next().is_none());
                gaps.extend(open.map(|at| square(at, street.width.min(WIDEST_PASSAGE))));
            }
        }
        Region::non_zero(&gaps)
    }
}

/// Where a street's segment meets a fence's, even if only at a node that they share.
pub(super) fn crossing([a, b]: [DVec2; 2], rail: [DVec2; 2]) -> Option<DVec2> {
    let lengthened = |[a, b]: [DVec2; 2]| {
        let more = (b - a).normalize_or_zero() * 0.01;
        [a - more, b + more]
    };
    let [a, b] = lengthened([a, b]);
    line::crossing([a, b], lengthened(rail)).map(|along| a.lerp(b, along))
}
