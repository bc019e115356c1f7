//! What a part of a drawing stands for, in scene coordinates.

use crowdsketch_navcore::geometry::polyline::{rounded, simplified};
use crowdsketch_navcore::scene::Point;
use crowdsketch_recognizer::{Geometry, Reading};

use super::drawing::{Enclosure, InkMark, TOLERANCE};
use crate::graphics::Camera;

#[derive(Clone, Debug)]
pub enum Meaning {
    Lasso(Enclosure),
    /// A loop with nobody in it. It may yet become a clock.
    EmptyLoop(Enclosure),
    Path(Vec<Point>),
    Clock {
        centre: Point,
        radius: f64,
    },
    /// From the tail to the tip.
    Arrow {
        shaft: Vec<Point>,
    },
    /// The symbol of this name.
    Taught {
        name: String,
        centre: Point,
        radius: f64,
    },
    Unread,
}

/// Strokes that mean one thing.
#[derive(Clone, Debug)]
pub struct ReadPart {
    pub marks: Vec<InkMark>,
    pub meaning: Meaning,
    /// The recognizer's score for a symbol, and 0 for anything else.
    pub score: f64,
}

impl Meaning {
    /// The meaning of a symbol that was read in this camera's pixels.
    pub fn of(reading: &Reading, camera: Camera) -> Option<Self> {
        match &reading.geometry {
            Geometry::Clock { centre, radius, .. } => {
                let [radius, _] = rounded([camera.radius_on_ground(*centre, *radius), 0.0]);
                Some(Self::Clock {
                    centre: rounded(camera.to_scene(*centre)),
                    radius,
                })
            }
            Geometry::Arrow { shaft, .. } => {
                let shaft: Vec<Point> = shaft.iter().map(|pixel| camera.to_scene(*pixel)).collect();
                (shaft.len() >= 2).then(|| Self::Arrow {
                    shaft: tidy(&shaft, camera),
                })
            }
            Geometry::Taught { centre, radius, .. } => Some(Self::Taught {
                name: reading.label.clone(),
                centre: rounded(camera.to_scene(*centre)),
                radius: rounded([camera.radius_on_ground(*centre, *radius), 0.0])[0],
            }),
            _ => None,
        }
    }

    pub fn path(mark: &InkMark, camera: Camera) -> Self {
        Self::Path(tidy(&mark.stroke.line, camera))
    }

    pub fn is_symbol(&self) -> bool {
        matches!(
            self,
            Self::Clock { .. } | Self::Arrow { .. } | Self::Taught { .. }
        )
    }
}

fn tidy(line: &[Point], camera: Camera) -> Vec<Point> {
    simplified(line, TOLERANCE * camera.metres_per_pixel)
        .into_iter()
        .map(rounded)
        .collect()
}
