//! The page: it gives the host the browser's events, and draws its frames. `web/src/page.js` drives it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result};
use crowdsketch_navcore::scene::Scene;
use serde_json::json;
use wasm_bindgen::prelude::*;
use web_time::Instant;

use super::autosave::{self, Slot};
use super::host::Host;
use super::session::Folders;
use super::source::Source;
use super::tasks::{Outcome, Task};
use super::work::Work;
use super::{background, bridge, files};
use crate::editor::actions;
use crate::editor::input::{Command, Key, log};
use crate::graphics::Icon;
use crate::render::Renderer;
use crate::render::recovery::Recovering;
use crate::widgets::keyboard;

/// The most physical pixels to one of the browser's. More would cost frames, and cannot be seen.
const SHARPEST: f64 = 2.0;

/// Runs as the app is loaded, in the page and in each worker.
pub fn start() {
    std::panic::set_hook(Box::new(|panic| bridge::log_error(&panic.to_string())));
    super::fonts::install();
}

fn to_script(error: impl Into<anyhow::Error>) -> JsError {
    JsError::new(&format!("{:#}", error.into()))
}

/// Draws with WebGPU where there is that, and else with WebGL2.
async fn open_screen() -> Result<Renderer> {
    let on = |backends| Renderer::new(wgpu::SurfaceTarget::Canvas(bridge::new_canvas()), backends);
    if wgpu::util::is_browser_webgpu_supported().await
        && let Ok(renderer) = on(wgpu::Backends::BROWSER_WEBGPU).await
    {
        return Ok(renderer);
    }
    on(wgpu::Backends::GL).await.inspect_err(|error| bridge::log_error(&format!("{error:#}"))).ok().context("this browser cannot draw with WebGPU or WebGL2. Update it, or switch its graphics acceleration on.")
}

/// A screen opens only after a while, so each call takes the one that the call before has begun to open.
fn screens(first: Renderer) -> impl Fn() -> Result<Renderer> {
    let next = Rc::new(RefCell::new(Some(Ok(first))));
    let is_opening = Rc::new(std::cell::Cell::new(false));
    move || {
        next.take().unwrap_or_else(|| {
            if !is_opening.replace(true) {
                let (next, is_opening) = (next.clone(), is_opening.clone());
                wasm_bindgen_futures::spawn_local(async move {
                    next.replace(Some(open_screen().await));
                    is_opening.set(false);
                });
            }
            anyhow::bail!("the graphics device was lost")
        })
    }
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub struct Page {
    host: Host,
    renderer: Recovering<Renderer>,
    is_demo: bool,
    /// The logical size and the scale, as the editor knows them.
    view: ([f64; 2], f64),
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
impl Page {
    /// Opens the scene that the page holds, or else the demo.
    pub async fn open(name: Option<String>, scene: Option<String>) -> Result<Page, JsError> {
        let source = match scene {
            Some(text) => Source {
                scene: Scene::from_bytes(text.as_bytes())?,
                title: name,
                ..Source::default()
            },
            None => Source::demo(),
        };
        let folders = Folders {
            settings: Some("settings".into()),
            autosave: Some("autosave".into()),
            documents: None,
        };
        Ok(Self {
            host: Host::new(&source, folders, None, Arc::new(bridge::wake)),
            renderer: Recovering::new(screens(open_screen().await.map_err(to_script)?))
                .map_err(to_script)?,
            is_demo: source.is_demo,
            view: Default::default(),
        })
    }

    /// Follows the first resize.
    pub fn begin(&mut self) {
        self.host.load_symbols();
        if self.is_demo {
            self.host.live.command(Command::Hint);
        }
        self.host.live.command(Command::Play);
    }

    /// Goes on with an autosave at once, or else offers it. Says whether it can be read.
    pub fn recover(&mut self, id: String, text: &str, at_once: bool) -> bool {
        let Ok(work) = Work::from_json(text.as_bytes()) else {
            return false;
        };
        self.host.session.left_behind = Some((work, Slot(id)));
        if at_once {
            self.host.session.recover(&mut self.host.live);
        }
        true
    }

    /// The size is in the browser's pixels, each of which is `ratio` physical ones.
    pub fn resize(&mut self, t: f64, width: f64, height: f64, ratio: f64) {
        let zoom = self.magnification();
        let view = (
            [width, height].map(|side| (side / zoom).max(1.0)),
            ratio.min(SHARPEST) * zoom,
        );
        if std::mem::replace(&mut self.view, view) != view {
            self.host.live.resize(t, view.0, view.1);
        }
    }

    /// Takes a line of recorded input.
    pub fn input(&mut self, t: f64, line: &str) -> Result<(), JsError> {
        let input = log::input(&serde_json::from_str(line)?).map_err(to_script)?;
        self.host.live.feed(t, input);
        Ok(())
    }

    /// Says whether the frame was drawn. If not, it is to be tried again.
    pub fn draw(&mut self, t: f64) -> Result<bool, JsError> {
        let pixels = self.view.0.map(|side| (side * self.view.1).round() as u32);
        let frame = self.host.frame(t);
        let draw = |renderer: &mut Renderer, panels| renderer.draw(&frame.picture, panels, pixels);
        let drawn = self.renderer.draw(Instant::now(), frame.panels, draw);
        Ok(drawn.map_err(to_script)? == Some(true))
    }

    pub fn lose_screen(&mut self) {
        self.renderer.lose();
    }

    pub fn serve(&mut self) -> bool {
        self.host.serve()
    }

    pub fn next_change(&self) -> Option<f64> {
        self.host.next_change()
    }

    pub fn now(&self) -> f64 {
        self.host.live.editor.state.now
    }

    pub fn title(&self) -> String {
        self.host.session.title(&self.host.live)
    }

    pub fn magnification(&self) -> f64 {
        self.host.session.magnification()
    }

    pub fn is_ready(&mut self) -> bool {
        self.host.live.is_ready()
    }

    pub fn is_modified(&self) -> bool {
        self.host.session.is_modified(&self.host.live)
    }

    pub fn has_unread_ink(&self) -> bool {
        self.host.live.editor.tools().is_busy()
    }

    pub fn scene(&self) -> String {
        self.host.live.editor.state.scene().to_json()
    }

    /// What is on show, as JSON.
    pub fn shown(&mut self) -> String {
        let message = self.host.live.message().map(String::from);
        let editor = &mut self.host.live.editor;
        let controls = Vec::from_iter(editor.placed_controls().into_iter().map(|it| it.control));
        let (camera, player) = (editor.state.camera, &editor.state.playback.player);
        let view = json!({"centre": camera.centre, "metres_per_pixel": camera.metres_per_pixel, "size": camera.size});
        let groups = player.shown().into_iter().flat_map(|it| &it.groups);
        let groups = Vec::from_iter(
            groups.map(|it| json!({"present": it.present, "centre": it.centre, "order": it.order})),
        );

        let summary = player.shown().map(|it| &it.summary);
        let time = player.shown().map_or(0.0, |it| it.time);
        json!({"view": view, "time": time, "summary": summary, "groups": groups, "controls": controls, "message": message}).to_string()
    }

    pub fn take_copy(&mut self) -> Option<String> {
        self.host.session.keep_unsaved_work(&self.host.live);
        autosave::take_copy()
    }

    pub fn text_being_typed(&mut self) -> Option<String> {
        self.host.live.editor.lay_out_panels();
        keyboard::text_being_typed(self.host.live.editor.context())
    }

    pub fn warn(&mut self, text: String) {
        self.host.live.report(Icon::WARNING, text);
    }

    pub fn drop_file(&mut self, name: String) {
        self.host.drop_file(name.into());
    }

    /// Opens what `read_source` has read, with all of it in view.
    pub fn show(&mut self, read: ReadSource) {
        let live = &mut self.host.live;
        live.settle();
        self.host.session.open(read.0, live);
        actions::show_all(&mut live.editor.state);
    }
}

#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub struct ReadSource(Source);

/// Reads a scene, or a plan or a picture with every guess accepted.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub async fn read_source(name: String) -> Result<ReadSource, JsError> {
    let perform = async |task| {
        background::perform(task, &Arc::default())
            .await
            .map_err(to_script)
    };
    let outcome = match perform(Task::Open(name.into())).await? {
        Outcome::ToImport(path) => perform(Task::Read(path)).await?,
        opened => opened,
    };
    let Outcome::Opened(mut source) = outcome else {
        unreachable!("reading gives a source")
    };
    if let Some(path) = source.to_trace.take()
        && let Outcome::Drafted(draft) = perform(Task::Draft {
            path,
            choices: Default::default(),
        })
        .await?
    {
        source.scene = draft.scene.map_err(|why| JsError::new(&why))?;
    }
    Ok(ReadSource(*source))
}

/// Gives what `run --json` does.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub async fn run_scene(
    scene: String,
    seed: Option<String>,
    until: Option<f64>,
) -> Result<String, JsError> {
    let seed = seed
        .map(|it| {
            it.parse()
                .context("`seed` must be a whole number, 0 or more")
        })
        .transpose()
        .map_err(to_script)?;
    if until.is_some_and(|it| it.is_nan() || it < 0.0) {
        return Err(JsError::new(
            "`until` must be a number of seconds, 0 or more",
        ));
    }
    match background::perform(Task::Run { scene, seed, until }, &Arc::default())
        .await
        .map_err(to_script)?
    {
        Outcome::Figures(figures) => Ok(figures),
        _ => unreachable!("a run gives figures"),
    }
}

/// The name that recorded input has for one of the browser's keys.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn key_name(key: &str, code: &str) -> Option<String> {
    Key::name_of(key, code).map(String::from)
}

/// The limit on a file, in bytes.
#[cfg_attr(not(feature = "importers"), wasm_bindgen)]
pub fn largest_file() -> f64 {
    files::LARGEST as f64
}
