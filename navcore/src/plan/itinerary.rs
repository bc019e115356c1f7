//! What one person means to do from now on.

use crate::crowd::Crowd;
use crate::mesh::NONE;
use crate::scene::Point;
use crate::simulation::Simulation;

/// What one person means to do from now on. Elements and storyboards are given by index.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Itinerary {
    /// The way from where they are to their next goal. Empty while they stand, or keep to a group's path.
    pub route: Vec<Point>,
    /// The storyboard that they were dealt.
    pub storyboard: Option<usize>,
    /// The areas that they have yet to call at, beginning with the one that they may be in.
    pub stops: Vec<usize>,
    /// Without it, they take the quickest.
    pub exit: Option<usize>,
}

impl Simulation {
    /// The plans of the person with this id, if they are inside.
    pub fn itinerary(&self, id: u32) -> Option<Itinerary> {
        self.with_everyone(|run, crowd| run.itinerary_in(crowd, id))
    }

    fn itinerary_in(&self, crowd: &Crowd, id: u32) -> Option<Itinerary> {
        let Self {
            site,
            routes,
            people,
            ..
        } = self;
        let (body, walker) = crowd.iter().find(|(_, walker)| walker.id == id)?;
        let agenda = people.agenda(walker);
        let storyboard = agenda
            .journey
            .story
            .filter(|story| site.stories.contains_key(story));
        let story = storyboard.and_then(|story| site.stories.get(&story));
        let stops = story.map_or(&agenda.journey.calls[..], |story| &story.stops);
        let is_there = |index: &usize| site.fixtures.contains_key(index);
        let pilot = (walker.route != NONE)
            .then(|| routes.pilot(walker.route, None))
            .flatten();
        let route = pilot.map(|pilot| {
            let way = pilot
                .way(walker.place(body), walker.target)
                .map(|(_, point)| point);
            std::iter::once(body.at)
                .chain(way)
                .map(|point| site.mesh.frame.world(point))
                .collect()
        });
        Some(Itinerary {
            route: route.unwrap_or_default(),
            storyboard,
            stops: stops
                .iter()
                .copied()
                .skip(agenda.stops_made as usize)
                .filter(is_there)
                .collect(),
            exit: story
                .and_then(|story| story.to)
                .or(agenda.journey.exit)
                .filter(is_there),
        })
    }
}
