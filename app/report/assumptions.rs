//! What each variant took for granted.

use crowdsketch_navcore::Pattern;
use crowdsketch_navcore::check;
use crowdsketch_navcore::scene::{Distribution, Kind, Motion, Navigator, People, Quantity, Scene};

use super::table::{Row, cell, row};
use super::variant::Variant;
use super::wording::{self, fixed};
use crate::view::words::{self, number};

/// Items of one list that a table's cell has room for.
const MOST_LISTED: usize = 6;

pub fn rows(variants: &[Variant]) -> Vec<Row> {
    let list = |label, items: fn(&Scene) -> Vec<String>| {
        row(label, variants, |it| cell(listed(items(it.scene)), ""))
    };
    vec![
        row("People", variants, |it| {
            let kind = match it.scene.people {
                People::Measured => "as brisk as laboratory crowds",
                _ => "as cautious as the evacuation guidelines",
            };
            cell(fixed(it.mean(|run| Some(run.spawned as f64))?, 0), kind)
        }),
        row("Methods", variants, |it| {
            let motion = match it.scene.motion {
                Some(Motion::SocialForce) => "Social forces, not calibrated",
                Some(Motion::Orca) => "ORCA, not calibrated",
                _ => "Crowdsketch's own model",
            };
            match it.scene.navigator {
                Navigator::Grid => cell(motion, "steered by a grid, blind to queues"),
                _ => cell(motion, ""),
            }
        }),
        list("Where they come from", sources),
        list("Gates", gates),
        list("Direction", direction),
        row("News of a closure", variants, |it| {
            match it.scene.knowledge {
                None => cell("Reaches everyone at once", ""),
                Some(news) => cell(
                    format!("Seen from {}", words::length(news.sight)),
                    (news
                        .announce
                        .map(|it| format!("announced after {}", words::duration(it))))
                    .unwrap_or_default(),
                ),
            }
        }),
        list("Problems in the scene", |scene| {
            check(scene)
                .problems
                .into_iter()
                .map(|it| it.message)
                .collect()
        }),
        row("Time limit", variants, |it| {
            cell(it.setup.until.map_or("None".into(), words::duration), "")
        }),
        row("Seeds", variants, |it| {
            cell(wording::seeds(it.runs.iter().map(|run| run.seed)), "")
        }),
        row("Run by", variants, |it| {
            cell(format!("Crowdsketch {}", it.setup.made_by), "")
        }),
    ]
}

fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.len() - (MOST_LISTED - 1);
        items.splice(MOST_LISTED - 1.., [format!("and {more} more")]);
    }
    if items.is_empty() {
        "None".into()
    } else {
        items.join("\n")
    }
}

/// Describes those elements that `describe` has something to say of.
fn described(
    scene: &Scene,
    describe: impl Fn(&Kind) -> Option<Vec<Option<String>>>,
) -> Vec<String> {
    let lines = scene.elements.iter().filter_map(|element| {
        let facts: Vec<String> = describe(&element.kind)?.into_iter().flatten().collect();
        let name = element.name.as_deref().unwrap_or(element.kind.word());
        Some(format!("{name}: {}", facts.join(", ")))
    });
    lines.collect()
}

fn sources(scene: &Scene) -> Vec<String> {
    let speed =
        |speed: &Option<Quantity>| speed.as_ref().map(|it| format!("at {} m/s", quantity(it)));
    described(scene, |kind| match kind {
        Kind::Crowd(it) => Some(vec![
            Some(Pattern::of(&it.example).map_or_else(
                || words::people(it.count.unwrap_or(it.positions.len() as u64)),
                |pattern| words::pattern(pattern).to_lowercase(),
            )),
            Some(
                it.delay
                    .as_ref()
                    .map_or("setting off at once".into(), |it| {
                        format!("setting off after {} s", quantity(it))
                    }),
            ),
            speed(&it.speed),
        ]),
        Kind::Entrance(it) => Some(vec![
            it.count
                .or(it
                    .arrivals
                    .iter()
                    .map(|it| it.count)
                    .reduce(u64::saturating_add))
                .map(words::people),
            it.rate.map(|rate| format!("{} a second", number(rate))),
            speed(&it.speed),
        ]),
        _ => None,
    })
}

fn gates(scene: &Scene) -> Vec<String> {
    described(scene, |kind| match kind {
        Kind::Gate(it) => Some(vec![Some(format!("{} a second", number(it.rate)))]),
        _ => None,
    })
}

fn direction(scene: &Scene) -> Vec<String> {
    let counts = [
        ("Storyboards", scene.storyboards.len()),
        (
            "Groups with orders",
            scene
                .groups
                .iter()
                .filter(|it| !it.orders.is_empty())
                .count(),
        ),
        ("Walks that people make way for", scene.walks.len()),
        (
            "Triggers",
            (scene.elements.iter())
                .filter(|it| matches!(it.kind, Kind::Trigger(_)))
                .count(),
        ),
        ("Changes on the timeline", scene.timeline.len()),
    ];
    let present = counts.into_iter().filter(|(_, count)| *count > 0);
    present
        .map(|(what, count)| format!("{what}: {count}"))
        .collect()
}

fn quantity(quantity: &Quantity) -> String {
    use Distribution::{Lognormal, Normal, Uniform};
    match *quantity {
        Quantity::Fixed(value) => number(value),
        Quantity::Spread(Uniform([low, high])) => format!("{} to {}", number(low), number(high)),
        Quantity::Spread(Normal([mean, sd]) | Lognormal([mean, sd])) => {
            format!("{} ± {}", number(mean), number(sd))
        }
        _ => "a varying number of".into(),
    }
}
