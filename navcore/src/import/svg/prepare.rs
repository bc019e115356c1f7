//! Edits an SVG file's text, so that `usvg` keeps what a plan needs.

use std::collections::{HashMap, HashSet};

use super::copies;
use crate::import::error::{Result, refuse};
use crate::import::role::Role;
use crate::import::xml;

const UNSCALED: &str = "non-scaling-stroke";

pub(super) struct Prepared {
    pub(super) text: String,
    pub(super) labels: HashMap<String, String>,
    pub(super) scale: Option<f64>,
    /// The ids of the elements with a non-scaling stroke.
    pub(super) unscaled: HashSet<String>,
    /// Across the page, if it says.
    pub(super) pixels: Option<f64>,
}

/// `usvg` answers in pixels and keeps only ids. So this makes a pixel one unit of the `viewBox`,
/// and gives an id to each element whose label or class suggests a role.
pub(super) fn prepare(text: &str) -> Result<Prepared> {
    let text = text.trim_start();
    let document = xml::parse(text)?;
    copies::refuse_too_many(&document)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return refuse("its name says SVG, but it holds something else. Export it again.");
    }
    let mut edits = Vec::new();
    if root.has_attribute("viewBox") {
        let sizes = root
            .attributes()
            .filter(|it| matches!(it.name(), "width" | "height"));
        edits.extend(sizes.map(|size| (size.range(), String::new())));
    }
    let (mut labels, mut unscaled) = (HashMap::new(), HashSet::new());
    let sheets = root
        .descendants()
        .filter(|it| it.tag_name().name() == "style");
    let is_all_unscaled = sheets
        .filter_map(|it| it.text())
        .any(|it| it.contains(UNSCALED));
    for (index, node) in root.descendants().enumerate().skip(1) {
        let named = |key| node.attributes().find(|it| it.name() == key);
        // Arrowheads and masks are no walls, and `usvg` would copy one for each use.
        if matches!(node.tag_name().name(), "marker" | "mask") {
            edits.extend(named("id").map(|id| (id.range(), String::new())));
            continue;
        }
        let mut names = ["label", "data-name", "class", "id"]
            .into_iter()
            .filter_map(named);
        let name = names.find(|it| Role::suggested_by(it.value()).is_some());
        let is_unscaled =
            is_all_unscaled || node.attributes().any(|it| it.value().contains(UNSCALED));
        let first = node
            .attributes()
            .next()
            .filter(|_| name.is_some() || is_unscaled);
        let Some(first) = first.map(|it| it.range().start) else {
            continue;
        };
        let id = node
            .attribute("id")
            .map_or_else(|| format!("unnamed-{index}"), String::from);
        if !node.has_attribute("id") && first > root.range().start {
            edits.push((first..first, format!("id=\"{id}\" ")));
        }
        unscaled.extend(is_unscaled.then(|| id.clone()));
        labels.extend(name.map(|it| {
            (
                id,
                it.value()
                    .trim_end_matches(|c: char| !c.is_alphabetic())
                    .into(),
            )
        }));
    }
    let (mut prepared, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        prepared.extend([&text[copied..range.start], &replacement]);
        copied = range.end;
    }
    let scale = root
        .attribute("data-metres-per-unit")
        .and_then(|it| it.parse::<f64>().ok());
    Ok(Prepared {
        text: prepared + &text[copied..],
        labels,
        unscaled,
        pixels: root.attribute("width").and_then(pixels),
        scale: scale.filter(|scale| scale.is_finite() && *scale > 0.0),
    })
}

fn pixels(length: &str) -> Option<f64> {
    let number = length.trim().trim_end_matches(char::is_alphabetic);
    let per_inch = match &length.trim()[number.len()..] {
        "" | "px" => 96.0,
        "pt" => 72.0,
        "mm" => 25.4,
        "cm" => 2.54,
        "in" => 1.0,
        _ => return None,
    };
    Some(number.parse::<f64>().ok()? * 96.0 / per_inch).filter(|it| it.is_finite() && *it > 0.0)
}
