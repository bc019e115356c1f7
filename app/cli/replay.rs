//! `crowdsketch replay`: recorded input through the same code as the window, with no window.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::output;
use crate::animation::{self, Animation};
use crate::desk::Desk;
use crate::input::log;
use crate::{files, plans, view};

#[derive(clap::Args)]
pub struct Args {
    /// The scene that was open when the recording began
    scene: PathBuf,
    /// Recorded input, as JSON Lines
    events: PathBuf,
    /// Write the scene as it is at the end
    #[arg(long, value_name = "SCENE")]
    save: Option<PathBuf>,
    /// Write the window as it is at the end. This needs a graphics driver
    #[arg(long, value_name = "PNG")]
    screenshot: Option<PathBuf>,
    /// Write the window from start to end, as an animated PNG. This needs a graphics driver
    #[arg(long, value_name = "PNG")]
    animation: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let scene = plans::open(&args.scene)?.scene;
    let name = args.events.display();
    let log = log::read(&files::read_text(&args.events)?).with_context(|| name.to_string())?;
    if let Some(line) = log.cut_short {
        output::warning(format_args!(
            "{name}: line {line} stops half way, and is left out."
        ));
    }
    if let Some(path) = &args.animation {
        let mut animation = Animation::new()?;
        let interval = 1000.0 / f64::from(animation::RATE);
        Desk::film(scene.clone(), &log.events, interval, |frame| {
            animation.add(&frame.picture, frame.panels)
        })?;
        files::write(path, animation.finish()?)?;
    }
    let mut desk = Desk::replay(scene, &log.events);
    if let Some(path) = &args.save {
        files::write(path, desk.stage.scene().to_json())?;
    }
    if let Some(path) = &args.screenshot {
        let frame = desk.last_frame();
        files::write(path, view::screenshot(&frame.picture, frame.panels)?)?;
    }
    Ok(())
}
