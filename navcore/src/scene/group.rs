//! Orders, and who gets them: people who were circled, or who enter a trigger.

use serde::{Deserialize, Serialize};

use super::{Point, is_default};

/// Those inside the lasso at time `at` carry out the orders in turn, then resume their journeys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Group {
    /// Unique among groups.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
    /// When the lasso closes.
    #[serde(default)]
    pub at: f64,
    /// The level that the lasso is on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub level: Option<String>,
    /// A ring. Whatever it winds round is inside.
    pub lasso: Vec<Point>,
    /// What they do, in turn.
    #[serde(default)]
    pub orders: Vec<Order>,
}

impl Group {
    /// A group with no orders yet.
    pub fn new(name: impl Into<String>, at: f64, lasso: Vec<Point>) -> Self {
        Self {
            name: Some(name.into()),
            at,
            level: None,
            lasso,
            orders: Vec::new(),
        }
    }

    pub(crate) fn title(&self, index: usize) -> String {
        match &self.name {
            Some(name) => format!("group {name:?}"),
            None => format!("group {}", index + 1),
        }
    }

    /// When one of its orders is given.
    pub(crate) fn time_of(&self, order: &Order) -> f64 {
        order.at.unwrap_or(0.0).max(self.at)
    }
}

/// Whoever enters it carries out the orders in turn, once, and then resumes their journey.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Trigger {
    /// A ring in either winding, closed or not.
    pub outline: Vec<Point>,
    /// What each of them does, in turn.
    #[serde(default)]
    pub orders: Vec<Order>,
}

/// One thing that people are told to do.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(deny_unknown_fields))]
#[non_exhaustive]
pub struct Order {
    /// What to do.
    #[serde(flatten)]
    pub action: Action,
    /// The level that its line or circle is on. Without it, the group's or the trigger's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub level: Option<String>,
    /// When it was given. It does not begin before then.
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: Option<f64>,
    /// It does not wait its turn, and the orders before it are dropped.
    #[serde(default, skip_serializing_if = "is_default")]
    pub now: bool,
}

impl Order {
    /// An order that waits its turn.
    pub fn new(action: Action) -> Self {
        Self {
            action,
            level: None,
            at: None,
            now: false,
        }
    }
}

// Programs build these by their fields, so a further setting belongs in `Order`.
/// What an order asks for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Action {
    /// Walk a line to its end together, and go round whatever blocks it.
    Follow {
        /// Two or more points.
        line: Vec<Point>,
    },
    /// Gather in a circle, or round it when it is full, and go on together.
    Wait {
        /// The circle's centre.
        centre: Point,
        /// Metres.
        radius: f64,
        /// Counted from when the group has gathered. Without it, until another order is given.
        #[serde(default, skip_serializing_if = "is_default")]
        seconds: Option<f64>,
    },
    /// Run to an exit.
    Evacuate {
        /// Without it, each takes the nearest by walking distance.
        #[serde(default, skip_serializing_if = "is_default")]
        exit: Option<String>,
    },
}
