//! A walk from eye height, or its visitor from above.

use crowdsketch_navcore::{Person, STEP};
use glam::DVec2;

use crate::editor::actions::{self, facing, visitor};
use crate::editor::state::EditorState;
use crate::graphics::{Camera, Icon, Slant};
use crate::render::{Overlay, Picture};

/// Metres above the feet.
const EYE: f64 = 1.68;

/// Metres to a pixel of the lines on the ground, as seen from eye height.
const LINE_SCALE: f64 = 0.025;

/// Looks through the visitor's eyes, or else says where the visitors are.
pub fn show_walks(state: &EditorState, picture: &mut Picture) {
    let Some(crowd) = picture.snapshot else {
        return;
    };
    let own = state.visit.as_ref().and_then(|visit| {
        Some((
            visit,
            actions::walk_of(state, visit)?,
            visitor(crowd, visit)?,
        ))
    });
    let Some((visit, walk, me)) = own else {
        let here = |visitor: &&Person| usize::from(visitor.level) == picture.level;
        let marks = crowd
            .visitors
            .iter()
            .filter(here)
            .flat_map(|it| marks_of(state, it));
        let marks: Vec<_> = marks.collect();
        return picture.overlays.extend(marks);
    };
    // Between the last two steps, and not beyond them: from close by, a wrong guess is a jolt.
    picture.ahead -= STEP;
    let velocity = DVec2::from(me.velocity.map(f64::from));
    let ridden = match visit.steering {
        Some(_) => 0.0,
        None => facing(walk, crowd.time + picture.ahead + STEP),
    };
    picture.camera = Camera {
        centre: (DVec2::from(me.position) + velocity * picture.ahead).into(),
        metres_per_pixel: LINE_SCALE,
        size: state.camera.size,
        slant: Some(Slant {
            bearing: visit.turn + ridden,
            pitch: visit.pitch,
            eye: Some(EYE + f64::from(me.rise) + f64::from(me.climb) * picture.ahead),
        }),
    };
    picture.level = me.level.into();
}

fn marks_of(state: &EditorState, visitor: &Person) -> [Overlay; 2] {
    let ([x, y], colour) = (
        state.camera.to_screen(visitor.position),
        state.options.theme.palette().accent,
    );
    [
        Overlay::Ring {
            centre: visitor.position,
            radius: (0.3 / state.pixels(1.0)).max(5.0) as f32,
            colour,
        },
        Overlay::Label {
            at: state
                .camera
                .to_scene([x, y + 24.0 + 0.3 / state.pixels(1.0)]),
            text: "Your walk".into(),
            icon: Some(Icon::WALK),
            colour,
        },
    ]
}
