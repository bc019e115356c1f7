//! The live measures, and the person whose plans are on show.

use std::sync::Arc;

use crowdsketch_navcore::Person;

use super::Stage;
use crate::measure::Curve;
use crate::player::Wish;
use crate::view::{Icon, Overlay, Picture, words};

/// Pixels from the middle of a person to the ring round them, when they are small.
const RING: f64 = 11.0;

impl Stage {
    /// Has measured whatever is to be shown. The density map needs the curves too, for its worst place.
    pub fn follow_looks(&mut self) {
        let looks = &self.looks;
        let curves = looks.charts || looks.density;
        self.player.wish(Wish {
            curves,
            density: looks.density,
            trails: looks.trails,
            flow_field: looks.flow_field,
            person: self.selection.person,
            backend: looks.backend,
        });
        self.wish_of_rival(Wish {
            curves: self.looks.charts,
            backend: self.looks.backend,
            ..Wish::default()
        });
    }

    /// The charts' curves, by the name of their run: the scene's, and then those of a variant that plays over it.
    pub fn curves(&self) -> impl Iterator<Item = (&str, &Arc<[Curve]>)> {
        let rival = self
            .rival()
            .and_then(|rival| Some((rival.name.as_str(), rival.player()?)));
        let runs = std::iter::once(("This sketch", &self.player)).chain(rival);
        runs.map(|(name, player)| (name, &player.findings().curves))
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
        let (findings, palette) = (self.player.findings(), self.looks.theme.palette());
        picture.density = findings.density.as_ref().filter(|_| self.looks.density);
        if self.looks.trails {
            picture.trails = &findings.trails;
        }
        if let Some(worst) = findings
            .worst
            .filter(|worst| self.looks.density && worst.level == self.level())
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
            if let Some(itinerary) = &findings.itinerary {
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
