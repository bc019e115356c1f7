//! The kinds of number that flags take.

pub fn above_zero(text: &str) -> Result<f64, &'static str> {
    let number = zero_or_more(text).ok().filter(|number| *number > 0.0);
    number.ok_or("give a number above 0")
}

pub fn zero_or_more(text: &str) -> Result<f64, &'static str> {
    let number = text.parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite() && *number >= 0.0);
    number.ok_or("give a number, 0 or more")
}

/// Seconds between frames. A hundred to a step are already mere interpolation.
pub fn interval(text: &str) -> Result<f64, &'static str> {
    let number = above_zero(text)?;
    (number >= 0.001)
        .then_some(number)
        .ok_or("the limit is 0.001 s. Give that or more")
}
