//! `crowdsketch retarget`: a crowd and its story, moved to another place.

use std::path::PathBuf;

use anyhow::{Context, Result};
use crowdsketch_analysis::words;
use crowdsketch_navcore::{Retargeted, check, retarget};

use super::{clashes, output};
use crate::platform::{files, plans};

/// Move a crowd and its story to another place, matching elements by their tags
#[derive(clap::Args)]
pub struct Args {
    /// The scene whose people and story are moved
    scene: PathBuf,
    /// The scene that they are moved to
    #[arg(long, value_name = "SCENE")]
    onto: PathBuf,
    /// The scene file to write
    #[arg(short, long, value_name = "SCENE")]
    output: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let (story, place) = (
        plans::read_scene(&args.scene)?,
        plans::read_scene(&args.onto)?,
    );
    let inputs = [(&*args.scene, "the story"), (&*args.onto, "the place")];
    clashes::refuse(&inputs, [&*args.output])?;
    let both = || format!("{} onto {}", args.scene.display(), args.onto.display());
    let Retargeted { scene, notes, .. } = retarget(&story, &place).with_context(both)?;
    let problems = check(&scene).problems.into_iter();
    let warnings = notes.into_iter().chain(problems.map(|it| it.message));
    warnings.for_each(output::warning);
    files::write(&args.output, scene.to_json())?;
    output::result(format_args!(
        "{}: {}",
        args.output.display(),
        words::story(&scene)
    ))
}
