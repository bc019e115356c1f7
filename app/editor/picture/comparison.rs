//! The people and walls of the run that plays over the sketch.

use std::collections::HashMap;
use std::rc::Rc;

use crowdsketch_navcore::geometry::polyline::closed;
use crowdsketch_navcore::scene::{Kind, Point, Scene};

use crate::editor::playback::{ComparisonSource, recording};
use crate::editor::state::EditorState;
use crate::elements::TimelineSpan;
use crate::render::{Overlay, Picture};

/// Adds the comparison's people and walls.
pub fn show_comparison(state: &EditorState, picture: &mut Picture) {
    let Some(comparison) = state.playback.comparison.as_ref() else {
        return;
    };
    let time = picture.time + picture.ahead;
    match &comparison.source {
        ComparisonSource::Variant(scene) => {
            picture.compared = comparison.people(time);
            let key = (
                state.present().span(),
                TimelineSpan::at(scene, state.time()),
                state.level(),
            );
            let walls = comparison.walls.get(key, || walls_only_in(state, scene));
            let colour = picture.theme.palette().comparison;
            picture
                .overlays
                .extend(walls.iter().map(|wall| Overlay::Line {
                    points: wall.clone(),
                    width: 2.5,
                    colour,
                    dashed: true,
                }));
        }
        ComparisonSource::Recording(recorded) => {
            picture.compared = recording::people(recorded, state.scene(), time);
            picture.snapshot.take_if(|_| state.options.recording_alone);
        }
    }
}

fn walls_only_in(state: &EditorState, variant: &Scene) -> Rc<[Vec<Point>]> {
    let start = |kind: &Kind| kind.points().next().map(|point| point.map(f64::to_bits));
    let (elements, mut ours) = (state.present().elements(), HashMap::<_, Vec<_>>::new());
    for kind in elements.iter().map(|(_, element)| &element.kind) {
        ours.entry(start(kind)).or_default().push(kind);
    }
    let theirs = variant.elements_at(state.time());
    let here = (theirs.iter().map(|(_, element)| element))
        .filter(|it| variant.level_index(it.level.as_deref()) == Some(state.level()));
    here.map(|element| &element.kind)
        .filter(|kind| matches!(kind, Kind::Barrier(_) | Kind::Obstacle(_) | Kind::Gate(_)))
        .filter(|kind| ours.get(&start(kind)).is_none_or(|it| !it.contains(kind)))
        .map(|kind| [kind.line(), &closed(kind.outline())].concat())
        .collect()
}
