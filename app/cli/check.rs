//! `crowdsketch check`: a scene's size and problems, without running it.

use std::path::PathBuf;

use anyhow::{Result, bail};
use crowdsketch_navcore::{Check, check};
use serde_json::json;

use super::output;
use crate::platform::plans;

/// Report a scene's size and problems, without running it
#[derive(clap::Args)]
pub struct Args {
    /// The scene file
    scene: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let scene = match plans::read_scene(&args.scene) {
        Ok(scene) => scene,
        Err(error) => {
            if args.json {
                // The error matters more than a reader that has gone.
                let _ = output::result(unreadable(&error));
            }
            return Err(error);
        }
    };
    let check = check(&scene);
    let printed = match args.json {
        true => output::result(serde_json::to_string(&check)?),
        false => print(&check),
    };
    match check.problems.len() {
        0 => printed,
        1 => bail!("{}: {}", args.scene.display(), check.problems[0].message),
        count => bail!("{}: the scene has {count} problems.", args.scene.display()),
    }
}

fn unreadable(error: &anyhow::Error) -> serde_json::Value {
    let problem = json!({"element": null, "at": null, "message": format!("{error:#}")});
    json!({"walkable_m2": 0.0, "cut_off_m2": 0.0, "bounds": null, "levels": 0, "problems": [problem]})
}

fn print(check: &Check) -> Result<()> {
    output::result(format_args!("Walkable: {:.1} m²", check.walkable_m2))?;
    output::result(format_args!("Cut off:  {:.1} m²", check.cut_off_m2))?;
    if let Some([x0, y0, x1, y1]) = check.bounds {
        output::result(format_args!(
            "Size:     {:.1} x {:.1} m, from ({x0:.1}, {y0:.1}) to ({x1:.1}, {y1:.1})",
            x1 - x0,
            y1 - y0
        ))?;
    }
    output::result(format_args!("Levels:   {}", check.levels))?;
    output::result(format_args!("Problems: {}", check.problems.len()))?;
    let mut problems = check.problems.iter();
    problems.try_for_each(|problem| output::result(format_args!("  {}", problem.message)))
}
