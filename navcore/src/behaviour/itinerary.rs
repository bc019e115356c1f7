//! What one person means to do from now on.

use super::state::PersonState;
use crate::scene::Point;
use crate::site::Site;

/// What one person means to do from now on. Elements and storyboards are given by index.
#[derive(Clone, Debug, Default, PartialEq)]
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
    /// What is left of their journey, of which `route` is the next stretch.
    pub fn itinerary(&self, site: &Site, route: Vec<Point>) -> Itinerary {
        let journey = &self.journey;
        let storyboard = journey
            .story
            .filter(|story| site.stories.contains_key(story));
        let story = storyboard.and_then(|story| site.stories.get(&story));
        let stops = story.map_or(&journey.calls[..], |story| &story.stops);
        let stops = stops.iter().copied().skip(self.stops_made as usize);
        let exit = story.and_then(|story| story.to).or(journey.exit);
        let is_there = |index: &usize| site.fixtures.contains_key(index);
        Itinerary {
            route,
            storyboard,
            stops: stops.filter(is_there).collect(),
            exit: exit.filter(is_there),
        }
    }
}
