//! Tells what a dropped file is for.

use std::path::Path;

use crowdsketch_analysis::trajectories;

use crate::platform::files;

pub enum Dropped {
    Counts,
    Recording,
    SceneOrPlan,
}

impl Dropped {
    pub fn of(path: &Path) -> Self {
        let mut head = files::read_head(path, 512);
        head.retain(|&byte| byte != 0);
        let mut line = head.split(|byte| b"\r\n".contains(byte));
        let words = line
            .next()
            .unwrap_or_default()
            .split(|byte| !byte.is_ascii_alphanumeric());
        let names = |name: &[u8]| words.clone().any(|word| word.eq_ignore_ascii_case(name));
        let first = head.iter().find(|byte| byte.is_ascii_graphic());
        match files::extension(path).as_str() {
            // A recording's first line names `x` and `y`.
            "csv" | "tsv" if !(head.is_empty() || names(b"x") && names(b"y")) => Self::Counts,
            // A plan in WKT begins with a word, and a recording with a number or a comment.
            "txt" if first.is_some_and(u8::is_ascii_alphabetic) => Self::SceneOrPlan,
            extension if trajectories::EXTENSIONS.contains(&extension) => Self::Recording,
            _ => Self::SceneOrPlan,
        }
    }
}
