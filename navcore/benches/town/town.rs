//! The town that both simulators are given: square blocks, and an exit in the middle of each side.

use crowdsketch_navcore::scene::{Kind, Scene};
use glam::{DVec2, dvec2};
use serde_json::json;

/// Metres from the middle of one block to that of the next, along a block, and along an exit.
pub const PITCH: f64 = 20.0;
pub const BLOCK: f64 = 8.0;
const EXIT: f64 = 10.0;
/// Metres between the places that people may start on, and from them to a wall.
const SPACING: f64 = 0.4;

pub struct Town {
    pub blocks: usize,
    /// Each person's place and exit, in the order of their ids.
    pub people: Vec<(DVec2, usize)>,
}

impl Town {
    /// People are scattered at random, each bound for a random exit.
    pub fn new(blocks: usize, count: usize) -> Self {
        let mut town = Self {
            blocks,
            people: Vec::new(),
        };
        let across = (town.side() / SPACING) as usize;
        let mut is_taken = vec![false; across * across];
        let mut dice = fastrand::Rng::with_seed(1);
        while town.people.len() < count {
            let [column, row] = [(); 2].map(|()| dice.usize(1..across - 1));
            let shake = dvec2(dice.f64(), dice.f64()) * 0.1 + 0.15;
            let at = dvec2(column as f64, row as f64) * SPACING + shake;
            let from_block = (at % PITCH - PITCH / 2.0).abs().max_element() - BLOCK / 2.0;
            if from_block > SPACING
                && !std::mem::replace(&mut is_taken[row * across + column], true)
            {
                town.people.push((at, dice.usize(..4)));
            }
        }
        town.people.sort_by_key(|person| person.1);
        town
    }

    pub fn side(&self) -> f64 {
        PITCH * self.blocks as f64
    }

    fn exit(&self, index: usize) -> [DVec2; 2] {
        let outwards = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y][index];
        let middle = (outwards + 1.0) * self.side() / 2.0;
        [-0.5, 0.5].map(|end| middle + outwards.perp() * EXIT * end)
    }

    pub fn nearest_of_exit(&self, index: usize, to: DVec2) -> DVec2 {
        let [a, b] = self.exit(index);
        to.clamp(a.min(b), a.max(b))
    }

    /// Metres by which people have come nearer to their exits, on average, given where those are who are still inside.
    pub fn mean_gain(&self, inside: impl Iterator<Item = (usize, DVec2)>) -> f64 {
        let to_go = |at: DVec2, exit| at.distance(self.nearest_of_exit(exit, at));
        let before: f64 = self.people.iter().map(|&(at, exit)| to_go(at, exit)).sum();
        let after: f64 = inside.map(|(id, at)| to_go(at, self.people[id].1)).sum();
        (before - after) / self.people.len() as f64
    }

    pub fn scene(&self) -> Scene {
        let square = |low: DVec2, side: f64| {
            [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|to| (low + to * side).to_array())
        };
        let mut elements =
            vec![json!({"kind": "floor", "outline": square(DVec2::ZERO, self.side())})];
        for block in 0..self.blocks * self.blocks {
            let cell = dvec2((block % self.blocks) as f64, (block / self.blocks) as f64);
            let outline = square(cell * PITCH + (PITCH - BLOCK) / 2.0, BLOCK);
            elements.push(json!({"kind": "obstacle", "outline": outline}));
        }
        for exit in 0..4 {
            let (name, line) = (
                format!("exit {exit}"),
                self.exit(exit).map(<[f64; 2]>::from),
            );
            elements.push(json!({"kind": "exit", "name": name, "line": line}));
            elements.push(json!({"kind": "crowd", "positions": [line[0]], "exits": {name: 1}}));
        }
        let text = json!({"version": 1, "elements": elements}).to_string();
        let mut scene = Scene::from_bytes(text.as_bytes()).expect("the town is well formed");
        let crowds = scene
            .elements
            .iter_mut()
            .filter_map(|element| match &mut element.kind {
                Kind::Crowd(crowd) => Some(crowd),
                _ => None,
            });
        for (exit, crowd) in crowds.enumerate() {
            let bound = self.people.iter().filter(|person| person.1 == exit);
            crowd.positions = bound.map(|person| person.0.to_array()).collect();
        }
        scene
    }
}
