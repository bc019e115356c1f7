//! What each person wants now: arrivals, journeys, orders, and what they know.

mod actor;
mod agenda;
mod dealer;
mod errand;
mod follow;
mod gates;
mod gather;
mod headway;
mod itinerary;
mod journey;
mod knowledge;
mod placing;
mod population;
mod resettle;
mod roll;
mod seats;
mod sources;
mod steering;
mod trigger;
mod troop;
mod visitors;

pub(crate) use actor::Stage;
pub(crate) use gates::Gates;
pub use itinerary::Itinerary;
pub(crate) use knowledge::News;
pub(crate) use placing::{LARGEST_FILL, Plot, overfills, place_crowd, scatter};
pub(crate) use population::{Passage, Population};
pub(crate) use roll::Roll;
pub(crate) use sources::{Sources, last_arrival};
pub(crate) use trigger::Triggers;
pub(crate) use troop::Troops;
