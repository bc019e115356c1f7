//! A number that may differ from person to person.

use crowdsketch_navcore::scene::{Distribution, Quantity};
use egui::Ui;

use super::controls;
use super::numbers::{Field, Scale};

const SHAPES: [&str; 4] = ["Same", "Uniform", "Normal", "Lognormal"];
/// A new spread's standard deviation, as a share of its mean.
const USUAL_SPREAD: f64 = 0.2;

/// `absent` says what it means to give none.
pub fn edit(ui: &mut Ui, name: &str, absent: &str, scale: &Scale, quantity: &mut Option<Quantity>) {
    ui.push_id(name, |ui| {
        match quantity {
            Some(Quantity::Spread(Distribution::Uniform([low, high]))) => {
                Field::new(&format!("{name}, least"), scale).edit(ui, low);
                *high = high.max(*low);
                Field::new(&format!("{name}, most"), scale).edit(ui, high);
                *low = low.min(*high);
            }
            Some(Quantity::Spread(
                Distribution::Normal([mean, sd]) | Distribution::Lognormal([mean, sd]),
            )) => {
                Field::new(&format!("{name}, mean"), scale).edit(ui, mean);
                Field::new("Standard deviation", scale).edit(ui, sd);
            }
            None | Some(Quantity::Fixed(_)) => {
                let mut value = quantity.map(|fixed| describe(fixed).1);
                Field::new(name, scale)
                    .or(absent)
                    .edit_optional(ui, &mut value);
                *quantity = value.map(Quantity::Fixed);
            }
            Some(_) => {}
        }
        if let Some(quantity) = quantity
            && let Some(shape) = controls::choice(ui, &SHAPES, describe(*quantity).0)
        {
            *quantity = reshaped(*quantity, shape, scale);
        }
    });
}

/// Its index in `SHAPES`, its mean, and how far it reaches to each side as a rule.
fn describe(quantity: Quantity) -> (usize, f64, f64) {
    match quantity {
        Quantity::Fixed(value) => (0, value, value * USUAL_SPREAD),
        Quantity::Spread(Distribution::Uniform([low, high])) => {
            (1, low.midpoint(high), (high - low) / 2.0)
        }
        Quantity::Spread(Distribution::Normal([mean, sd])) => (2, mean, sd),
        Quantity::Spread(Distribution::Lognormal([mean, sd])) => (3, mean, sd),
        _ => (SHAPES.len(), 0.0, 0.0),
    }
}

/// Another shape about the same mean.
fn reshaped(quantity: Quantity, shape: usize, scale: &Scale) -> Quantity {
    let (_, mean, reach) = describe(quantity);
    let tidy = |value: f64| scale.allow((value * 1000.0).round() / 1000.0);
    Quantity::Spread(match shape {
        0 => return Quantity::Fixed(tidy(mean)),
        1 => Distribution::Uniform([mean - reach.min(mean), mean + reach.min(mean)].map(tidy)),
        2 => Distribution::Normal([mean, reach].map(tidy)),
        _ => Distribution::Lognormal([mean, reach].map(tidy)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::widgets::numbers::SECONDS;

    #[test]
    fn another_shape_keeps_the_mean() {
        let wide = Quantity::Spread(Distribution::Lognormal([10.0, 25.0]));
        for (quantity, shape) in [Quantity::Fixed(10.0), wide]
            .into_iter()
            .flat_map(|old| (0..4).map(move |new| (old, new)))
        {
            let (got, mean, _) = describe(reshaped(quantity, shape, &SECONDS));
            assert_eq!((got, mean), (shape, 10.0));
        }
    }
}
