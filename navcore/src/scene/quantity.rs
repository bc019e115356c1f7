//! Numbers that may differ from person to person.

use serde::{Deserialize, Deserializer, Serialize, de::Error};
use serde_json::Value;

/// A speed, a delay or a stay.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Quantity {
    /// The same for everyone.
    Fixed(f64),
    /// Drawn for each person.
    Spread(Distribution),
}

/// How a quantity is spread over people.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Distribution {
    /// `[low, high]`.
    Uniform([f64; 2]),
    /// `[mean, sd]`, cut off three standard deviations from the mean.
    Normal([f64; 2]),
    /// `[mean, sd]` of the quantity itself, not of its logarithm.
    Lognormal([f64; 2]),
}

impl<'de> Deserialize<'de> for Quantity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        if let Some(number) = value.as_f64() {
            return Ok(Self::Fixed(number));
        }
        Distribution::deserialize(&value)
            .map(Self::Spread)
            .map_err(|_| {
                D::Error::custom(format!(
                    "{value} is no quantity. Write a number, {{\"uniform\": [low, high]}}, \
                 {{\"normal\": [mean, sd]}} or {{\"lognormal\": [mean, sd]}}"
                ))
            })
    }
}
