//! The streets, rails and parks of a map, quietly.

use crowdsketch_navcore::scene::{Feature, FeatureKind};

use crate::graphics::{Drawing, Pen, Theme};

/// Metres across a way from which it is a street and not a path.
const STREET: f64 = 3.2;

pub fn draw(drawing: &mut Drawing, features: &[Feature], theme: Theme) {
    let palette = theme.palette();
    let tinted = |share| palette.floor.lerp_to_gamma(palette.weak_text, share);
    let mut features = Vec::from_iter(features);
    features.sort_by_key(|it| (it.kind, it.width >= STREET));
    for Feature {
        kind,
        points,
        width,
        ..
    } in features
    {
        match kind {
            FeatureKind::Park => drawing.fill(
                &[points],
                palette.floor.lerp_to_gamma(palette.green.fill, 0.6),
            ),
            FeatureKind::Square => drawing.fill(&[points], tinted(0.06)),
            FeatureKind::Street if *width < STREET => {
                drawing.line(points, Pen::new(0.0, tinted(0.08)).or_metres(0.6 * width))
            }
            FeatureKind::Street => {
                drawing.line(points, Pen::new(1.0, tinted(0.12)).or_metres(0.8 * width))
            }
            FeatureKind::Rail => drawing.line(points, Pen::new(0.7, tinted(0.4)).or_metres(0.25)),
            FeatureKind::Landmark => {}
        }
    }
}
