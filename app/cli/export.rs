//! `crowdsketch export`: a scene's plan as SVG or GeoJSON.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{clashes, endings};
use crate::platform::plans;

/// Write a scene's plan as SVG or GeoJSON
#[derive(clap::Args)]
pub struct Args {
    /// The scene file
    scene: PathBuf,
    /// The .svg or .geojson file to write
    #[arg(short, long, value_name = "FILE", value_parser = endings::one_of(&["svg", "geojson"]))]
    output: PathBuf,
    /// The level that an SVG file shows [default: the first]
    #[arg(long, value_name = "NAME")]
    level: Option<String>,
}

pub fn run(args: Args) -> Result<()> {
    let scene = plans::read_scene(&args.scene)?;
    clashes::refuse(&[(&args.scene, "the scene")], [&*args.output])?;
    let level = scene.level_index(args.level.as_deref()).with_context(|| {
        let names: Vec<&str> = (0..scene.level_count())
            .map(|it| scene.level_name(it))
            .collect();
        format!(
            "{}: there is no such level. Use one of {names:?}.",
            args.scene.display()
        )
    })?;
    plans::export(&scene, level, &args.output)
}
