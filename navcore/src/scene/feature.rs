//! What a map shows under the crowd. It has no effect on a run.

use serde::{Deserialize, Serialize};

use super::{Point, is_default};

/// A street, a park or a name on a map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Feature {
    /// What it is.
    pub kind: FeatureKind,
    /// What it is called.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
    /// Along a street or a rail, round a park or a square, or the one place of a landmark.
    pub points: Vec<Point>,
    /// Metres across a street or a rail.
    #[serde(default, skip_serializing_if = "is_default")]
    pub width: f64,
}

/// The kinds of feature. Later ones are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum FeatureKind {
    /// Any green ground.
    Park,
    /// Paved ground, such as a square or a platform.
    Square,
    /// A street or a path.
    Street,
    /// A railway's or a tram's track.
    Rail,
    /// A named place.
    Landmark,
}
