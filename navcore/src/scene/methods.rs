//! The methods that a scene may choose in place of our own, for comparison.

use serde::{Deserialize, Serialize};

/// Another model of how people get past each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Motion {
    /// People repel, press and rub each other.
    SocialForce,
    /// Optimal reciprocal collision avoidance: each takes the nearest velocity that meets nobody.
    Orca,
}

/// How people find their way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Navigator {
    /// From corner to corner, weighing the queues.
    #[default]
    Navmesh,
    /// By a flow field on a grid, which takes no notice of queues.
    Grid,
}
