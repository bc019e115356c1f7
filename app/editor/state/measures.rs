//! The live measures, and the person whose plans are on show.

use std::sync::Arc;

use crowdsketch_analysis::measure::Curve;
use crowdsketch_analysis::words;
use crowdsketch_navcore::Person;

use super::EditorState;
use crate::editor::playback::MetricsRequest;
use crate::graphics::Icon;
use crate::render::{Overlay, Picture};

/// Pixels from the middle of a person to the ring round them, when they are small.
const RING: f64 = 11.0;

impl EditorState {
    /// Has measured whatever is to be shown. The density map needs the curves too, for its worst place.
    pub fn follow_looks(&mut self) {
        let options = &self.options;
        let curves = options.charts || options.density;
        self.player.wish(MetricsRequest {
            curves,
            density: options.density,
            trails: options.trails,
            flow_field: options.flow_field,
            person: self.selection.person,
            backend: options.backend,
        });
        self.wish_of_rival(MetricsRequest {
            curves: self.options.charts,
            backend: self.options.backend,
            ..MetricsRequest::default()
        });
    }

    /// The charts' curves, by the name of their run: the scene's, and then those of a variant that plays over it.
    pub fn curves(&self) -> impl Iterator<Item = (&str, &Arc<[Curve]>)> {
        let comparison = self
            .comparison()
            .and_then(|comparison| Some((comparison.name.as_str(), comparison.player()?)));
        let runs = std::iter::once(("This sketch", &self.player)).chain(comparison);
        runs.map(|(name, player)| (name, &player.metrics().curves))
    }

    /// The selected person, while they are inside.
    pub fn person(&self) -> Option<&Person> {
        let id = self.selection.person?;
        self.player
            .shown()?
            .people
            .iter()
            .find(|person| person.id == id)
    }

    pub(super) fn show_measures<'a>(&'a self, picture: &mut Picture<'a>) {
        let (metrics, palette) = (self.player.metrics(), self.options.theme.palette());
        picture.density = metrics.density.as_ref().filter(|_| self.options.density);
        if self.options.trails {
            picture.trails = &metrics.trails;
        }
        if let Some(worst) = metrics
            .worst
            .filter(|worst| self.options.density && worst.level == self.level())
        {
            let (text, colour) = (
                format!(
                    "Worst: {} at {}",
                    words::density(worst.per_m2),
                    words::clock(worst.t)
                ),
                palette.text,
            );
            let at = [worst.at[0], worst.at[1] + self.pixels(RING + 18.0)];
            picture.overlays.push(Overlay::Ring {
                centre: worst.at,
                radius: RING as f32,
                colour,
            });
            picture.overlays.push(Overlay::Label {
                at,
                text,
                icon: Some(Icon::Chart),
                colour,
            });
        }
        if let Some(person) = self
            .person()
            .filter(|person| usize::from(person.level) == self.level())
        {
            let centre = [0, 1].map(|axis| {
                person.position[axis] + f64::from(person.velocity[axis]) * picture.ahead
            });
            let (radius, colour) = (
                RING.max(2.0 * f64::from(person.radius) / self.pixels(1.0)) as f32,
                palette.accent,
            );
            picture.overlays.push(Overlay::Ring {
                centre,
                radius,
                colour,
            });
            if let Some(itinerary) = &metrics.itinerary {
                picture.overlays.push(Overlay::Line {
                    points: itinerary.route.clone(),
                    width: 2.5,
                    colour,
                    dashed: true,
                });
                picture
                    .selected_elements
                    .extend(itinerary.stops.iter().chain(&itinerary.exit));
            }
        }
    }
}
