//! What holds people up or leads them on their way: gates, stops, storyboards, flows and paint.

use crowdsketch_navcore::scene::{Behaviour, Kind, Storyboard};

use super::phrases::{described, named, quantity};
use crate::report::variant::Variant;
use crate::words::{self, number};

pub fn gates(variant: &Variant) -> Vec<String> {
    described(variant.scene, |element| match &element.kind {
        Kind::Gate(it) if it.rate == 0.0 => Some(vec![Some("shut".into())]),
        Kind::Gate(it) => Some(vec![Some(format!("{} a second", number(it.rate)))]),
        _ => None,
    })
}

pub fn stops(variant: &Variant) -> Vec<String> {
    described(variant.scene, |element| match &element.kind {
        Kind::Area(it) => Some(vec![
            Some(it.stay.map_or("no stay".into(), |stay| {
                format!("a stay of {}", quantity(stay, " s"))
            })),
            (it.behaviour == Behaviour::Wander).then(|| "spent wandering".into()),
            (it.visit > 0.0).then(|| {
                format!(
                    "visited by {}% of those with no storyboard",
                    number(it.visit)
                )
            }),
        ]),
        _ => None,
    })
}

pub fn storyboards(variant: &Variant) -> Vec<String> {
    let told = |story: &Storyboard| {
        let stops = story.stops.iter().map(|stop| format!("call at “{stop}”"));
        let exit = (story.to.as_ref()).map_or("leave as the others do".into(), |it| {
            format!("leave by “{it}”")
        });
        format!(
            "{}: {}% of “{}” {}",
            named("storyboard", story.name.as_deref()),
            number(story.share),
            story.from,
            Vec::from_iter(stops.chain([exit])).join(", then ")
        )
    };
    variant.scene.storyboards.iter().map(told).collect()
}

pub fn steering(variant: &Variant) -> Vec<String> {
    described(variant.scene, |element| match &element.kind {
        Kind::Flow(it) => Some(vec![Some(format!(
            "one way, {} wide, of strength {}",
            words::length(it.width),
            number(it.strength)
        ))]),
        Kind::Paint(it) => Some(vec![Some(format!(
            "a metre feels like {}",
            words::length(it.cost)
        ))]),
        _ => None,
    })
}
