//! `crowdsketch replay`: recorded input through the same code as the window, with no window.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::scene::Scene;

use super::{clashes, output};
use crate::editor::input::log;
use crate::editor::playback::{ActiveBackend, Backend};
use crate::platform::replay::Replay;
use crate::platform::{files, plans};
use crate::render;
use crate::render::animation::{self, Animation};

/// Seconds.
const LONGEST_ANIMATION: f64 = 300.0;

/// Play recorded input through the same code as the window, with no window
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
    let plans::Opened {
        scene, imported, ..
    } = plans::open(&args.scene)?;
    refuse_clashes(&args, imported)?;
    let name = args.events.display();
    let log = log::read(&files::read_text(&args.events)?).with_context(|| name.to_string())?;
    if let Some(line) = log.cut_short {
        output::warning(format_args!(
            "{name}: line {line} stops half way, and is left out."
        ));
    }
    let mut outputs = Vec::new();
    if let Some(path) = args.animation.as_deref() {
        let film = film(scene.clone(), &log).with_context(|| name.to_string())?;
        outputs.push((path, film));
    }
    let mut replay = Replay::of(scene, &log);
    for warning in &replay.warnings {
        output::warning(format_args!("{name}: {warning}"));
    }
    if replay.editor.state.options.backend == Backend::Gpu {
        replay.catch_up();
        if let ActiveBackend::FellBack(fallback) =
            replay.editor.state.playback.player.active_backend()
        {
            output::warning(format_args!("{fallback}"));
        }
    }
    if let Some(path) = &args.save {
        outputs.push((path, replay.editor.state.scene().to_json().into_bytes()));
    }
    if let Some(path) = &args.screenshot {
        let frame = replay.last_frame();
        outputs.push((path, render::screenshot(&frame.picture, frame.panels)?));
    }
    files::write_all(&outputs)
}

/// Only `--save` may name the scene, and only if that is no plan.
fn refuse_clashes(args: &Args, is_plan: bool) -> Result<()> {
    let scene = (&*args.scene, if is_plan { "the plan" } else { "the scene" });
    let is_in_place = |save: &&Path| !is_plan && files::is_same(save, &args.scene);
    let outputs = [
        args.save.as_deref().filter(|it| !is_in_place(it)),
        args.screenshot.as_deref(),
        args.animation.as_deref(),
    ];
    clashes::refuse(
        &[scene, (&args.events, "the log")],
        outputs.into_iter().flatten(),
    )
}

fn film(scene: Scene, log: &log::Log) -> Result<Vec<u8>> {
    let [first, last] =
        [log.events.first(), log.events.last()].map(|event| event.map_or(0.0, |it| it.t));
    let seconds = (last - first) / 1000.0;
    if seconds > LONGEST_ANIMATION {
        bail!(
            "it lasts {seconds:.0} s, past the limit of {LONGEST_ANIMATION} s for an animation. Use a shorter log."
        );
    }
    let mut animation = Animation::new()?;
    let interval = 1000.0 / f64::from(animation::RATE);
    Replay::film(scene, log, interval, |frame| {
        animation.add(&frame.picture, frame.panels)
    })?;
    animation.finish()
}
