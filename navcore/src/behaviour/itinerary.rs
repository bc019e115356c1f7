//! What one person means to do from now on.

use super::state::PersonState;
use crate::scene::Point;
use crate::site::Site;

/// What one person means to do from now on. Elements and storyboards are given by index.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Itinerary {
    /// The way from where they are to their next goal. Empty while they stand, or keep to a group's path.
    pub route: Vec<Point>,
    /// The storyboard that they were assigned.
    pub storyboard: Option<usize>,
    /// The areas that they have yet to call at, beginning with the one that they may be in.
    pub stops: Vec<usize>,
    /// Without it, they take the quickest.
    pub exit: Option<usize>,
}

impl PersonState {
    /// Gives the stops that they have yet to make, and their exit. Any of these may be gone.
    pub(super) fn rest_of_journey<'a>(&'a self, site: &'a Site) -> (&'a [usize], Option<usize>) {
        let story = self.journey.story.and_then(|it| site.stories.get(&it));
        let stops = story.map_or(&self.journey.calls[..], |story| &story.stops);
        let exit = story.and_then(|story| story.to).or(self.journey.exit);
        (stops.get(self.stops_made as usize..).unwrap_or(&[]), exit)
    }

    /// Gives what is left of their journey, of which `route` is the next stretch.
    pub fn itinerary(&self, site: &Site, route: Vec<Point>) -> Itinerary {
        let (stops, exit) = self.rest_of_journey(site);
        let is_there = |index: &usize| site.fixtures.contains_key(index);
        Itinerary {
            route,
            storyboard: (self.journey.story).filter(|it| site.stories.contains_key(it)),
            stops: stops.iter().copied().filter(is_there).collect(),
            exit: exit.filter(is_there),
        }
    }
}
