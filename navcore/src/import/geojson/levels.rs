//! The levels of a plan, and which of them each feature is on.

use std::collections::HashMap;

use super::pieces::Piece;
use crate::import::error::{Result, refuse};
use crate::import::reading::{Reading, STOREY};
use crate::import::tags::split_levels;
use crate::limits::{MOST_LEVELS, MOST_POINTS};
use crate::scene::Level;

pub(super) struct Levels {
    /// Empty if there is only one.
    names: Vec<String>,
    /// IMDF's, by the id of their level.
    ordinals: HashMap<String, String>,
    pub(super) ground: usize,
}

impl Levels {
    /// Also gives them to the scene.
    pub(super) fn of(pieces: &[Piece], reading: &mut Reading) -> Result<Self> {
        let ordinal = |it: &Piece| Some((it.get("id")?.into(), it.get("ordinal")?.into()));
        let mut levels = Self {
            names: Vec::new(),
            ordinals: pieces.iter().filter_map(ordinal).collect(),
            ground: 0,
        };
        let mut names: Vec<String> = Vec::new();
        for name in pieces.iter().flat_map(|piece| levels.names_of(piece)) {
            if names.contains(&name) {
                continue;
            } else if names.len() == MOST_LEVELS {
                return refuse(format!(
                    "level {name:?} is past the limit of {MOST_LEVELS} levels. Check that `level`, `floor` \
                     and `level_id` hold storeys, or rename that property."
                ));
            }
            names.push(name);
        }
        if names.len() < 2 {
            return Ok(levels);
        }
        let numbers: Option<Vec<f64>> = names.iter().map(|name| storey(name)).collect();
        let numbers = numbers.unwrap_or_else(|| (0..names.len()).map(|it| it as f64).collect());
        let mut storeys = Vec::from_iter(names.into_iter().zip(numbers));
        storeys.sort_by(|a, b| a.1.total_cmp(&b.1));
        reading.scene.levels = storeys
            .iter()
            .map(|it| Level::new(&it.0, it.1 * STOREY))
            .collect();
        levels.names = storeys.into_iter().map(|it| it.0).collect();
        levels.ground = reading.scene.ground_level();
        reading.note(format!(
            "The {} levels were taken to be {STOREY} m apart. Join them with stairs.",
            levels.names.len()
        ));
        levels.refuse_too_many_copies(pieces)?;
        Ok(levels)
    }

    fn names_of(&self, piece: &Piece) -> Vec<String> {
        let keys = ["level", "floor", "level_id", "level_ids"];
        let own = keys
            .into_iter()
            .find_map(|key| piece.get(key))
            .unwrap_or_default();
        let own = own
            .split(';')
            .map(|it| self.ordinals.get(it).map_or(it, String::as_str));
        own.chain(piece.get("repeat_on"))
            .flat_map(split_levels)
            .collect()
    }

    /// The indices of a piece's levels. None if it gives none.
    pub(super) fn of_piece(&self, piece: &Piece) -> Option<Vec<usize>> {
        let own = self.names_of(piece);
        let is_on = |&index: &usize| self.names.get(index).is_none_or(|it| own.contains(it));
        (!own.is_empty()).then(|| self.all().filter(is_on).collect())
    }

    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.names.len().max(1)
    }

    /// A piece is copied to each of its levels.
    fn refuse_too_many_copies(&self, pieces: &[Piece]) -> Result<()> {
        let levels = self.names.len();
        let points = |piece: &Piece| {
            let own = self.names_of(piece).len();
            piece.lines.iter().map(Vec::len).sum::<usize>() * if own == 0 { levels } else { own }
        };
        if pieces.iter().map(points).sum::<usize>() > MOST_POINTS {
            return refuse(format!(
                "its {levels} levels hold more than the limit of {MOST_POINTS} points, since a feature \
                 with no `level` is on all of them. Give each its level."
            ));
        }
        Ok(())
    }
}

/// The number of a storey that is called `2`, `G`, `B1` or `L2`.
fn storey(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let digits = name.trim_start_matches(|it: char| it.is_alphabetic() || it == ' ');
    let number = match name[..name.len() - digits.len()].trim() {
        "g" | "gf" | "eg" | "ground" | "ground floor" if digits.is_empty() => 0.0,
        "b" | "basement" | "ug" => -digits.parse().unwrap_or(1.0),
        "" | "l" | "f" | "level" | "floor" | "og" => digits.parse().ok()?,
        _ => return None,
    };
    (f64::abs(number) < 300.0).then_some(number)
}
