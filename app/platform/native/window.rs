//! The window: it gives the host the platform's events, and draws its frames.

pub mod gamepad;
mod pen;
#[cfg(feature = "screen-reader")]
mod screen_reader;
mod translate;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use super::autosave;
use super::host::Host;
use super::jobs::Waker;
use super::session::Folders;
use super::source::Source;
use crate::editor::input::{Command, Input};
use crate::editor::playback::Backend;
use crate::editor::request::{HostRequest, Next};
use crate::render::Renderer;
use crate::render::recovery::Recovering;
use pen::{PenSource, Sorted};
use translate::Translator;

/// Logical pixels, where the screen has room for them.
const SIZE: LogicalSize<f64> = LogicalSize::new(1600.0, 1000.0);
const LEAST_SIZE: LogicalSize<f64> = LogicalSize::new(640.0, 480.0);
/// The least time from one frame to the next, for a driver that does not wait for the screen.
const FRAME: Duration = Duration::from_millis(8);

pub struct Options {
    pub source: Source,
    pub paused: bool,
    pub backend: Backend,
    /// Where the input is recorded.
    pub log: Option<PathBuf>,
}

/// What wakes the event loop from another thread.
enum Wake {
    /// A background job has something to show.
    Job,
}

/// Runs until the window is closed.
pub fn run(options: Options) -> Result<()> {
    let event_loop = EventLoop::with_user_event().build().map_err(|_| {
        anyhow!(
            "there is no display to open the window on. Start this from a desktop (X11, or Wayland with XWayland), \
             or set DISPLAY. `crowdsketch run` needs neither a display nor a graphics driver."
        )
    })?;
    let proxy = event_loop.create_proxy();
    // The loop is gone only when the program is ending.
    let wake: Waker = Arc::new(move || drop(proxy.send_event(Wake::Job)));
    let mut app = App {
        options: Some(options),
        wake,
        shell: None,
        failure: None,
    };
    event_loop
        .run_app(&mut app)
        .context("the display has gone")?;
    app.failure.map_or(Ok(()), Err)
}

struct App {
    /// Until the window is made.
    options: Option<Options>,
    wake: Waker,
    shell: Option<Shell>,
    failure: Option<anyhow::Error>,
}

impl App {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.failure = Some(error);
        event_loop.exit();
    }
}

impl ApplicationHandler<Wake> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self
            .options
            .take()
            .map(|options| Shell::new(event_loop, options, &self.wake))
        {
            Some(Ok(shell)) => self.shell = Some(shell),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, Wake::Job: Wake) {
        if let Some(shell) = &mut self.shell {
            shell.is_stale = true;
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(shell) = &mut self.shell else { return };
        if let Err(error) = shell.take(event) {
            self.fail(event_loop, error);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(shell) = &mut self.shell {
            shell.rest(event_loop);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(mut shell) = self.shell.take() {
            shell.host.serve();
        }
    }
}

struct Shell {
    window: Arc<Window>,
    renderer: Recovering<Renderer>,
    platform: egui_winit::State,
    pen: PenSource,
    gamepads: mpsc::Receiver<Command>,
    #[cfg(feature = "screen-reader")]
    reader: screen_reader::ScreenReader,
    translator: Translator,
    host: Host,
    /// The device that the runs have been told of.
    device: Option<crowdsketch_navcore::Gpu>,
    /// The window's logical size and its scale, as the editor knows them.
    view: Option<([f64; 2], f64)>,
    title: String,
    /// Whether something has happened since the last frame.
    is_stale: bool,
    drawn: Instant,
}

impl Shell {
    fn new(
        event_loop: &ActiveEventLoop,
        Options {
            source,
            paused,
            backend,
            log,
        }: Options,
        wake: &Waker,
    ) -> Result<Self> {
        let screen = event_loop
            .primary_monitor()
            .or_else(|| event_loop.available_monitors().next());
        let room = screen.map_or(SIZE, |screen| {
            screen.size().to_logical(screen.scale_factor())
        });
        let attributes = Window::default_attributes()
            .with_title("Crowdsketch")
            .with_visible(false)
            .with_inner_size(LogicalSize::new(
                SIZE.width.min(room.width),
                SIZE.height.min(room.height),
            ))
            .with_min_inner_size(LEAST_SIZE);
        let window = Arc::new(
            event_loop
                .create_window(attributes)
                .context("the window cannot be opened")?,
        );
        #[cfg(feature = "screen-reader")]
        let reader = screen_reader::ScreenReader::new(event_loop, &window, wake.clone());
        window.set_visible(true);
        let pen = PenSource::new(&window);
        let shown = window.clone();
        let renderer = Recovering::new(move || {
            pollster::block_on(Renderer::new(shown.clone(), wgpu::Backends::all()))
        })?;
        let log = log.as_deref().map(create_log).transpose()?;
        let host = Host::new(
            &source,
            Folders {
                settings: dirs::config_dir().map(|it| it.join("crowdsketch")),
                autosave: autosave::folder(),
                documents: dirs::document_dir().or_else(dirs::home_dir),
            },
            log,
            wake.clone(),
        );
        let platform = egui_winit::State::new(
            host.live.editor.context().clone(),
            egui::ViewportId::ROOT,
            &window,
            None,
            None,
            None,
        );
        let (translator, title, drawn) = (Translator::new(), String::new(), Instant::now());
        let stirred = wake.clone();
        let mut shell = Self {
            window,
            renderer,
            platform,
            pen,
            gamepads: gamepad::listen(move || stirred()),
            #[cfg(feature = "screen-reader")]
            reader,
            translator,
            host,
            device: None,
            view: None,
            title,
            is_stale: true,
            drawn,
        };
        shell.follow_size();
        shell.host.load_symbols();
        if source.is_demo {
            shell.host.live.command(Command::Hint);
        }
        shell.share_device();
        if backend == Backend::Gpu {
            shell.host.live.command(Command::Backend { backend });
        }
        if !paused {
            shell.host.live.command(Command::Play);
        }

        Ok(shell)
    }

    fn take(&mut self, event: WindowEvent) -> Result<()> {
        #[cfg(feature = "screen-reader")]
        self.reader.note(&self.window, &event);
        match event {
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => self.follow_size(),
            WindowEvent::CloseRequested => self.host.request(HostRequest::Leave(Next::Quit)),
            // macOS reports the first frame as occluded, and asks for no other.
            WindowEvent::Occluded(false) => {}
            WindowEvent::DroppedFile(path) => self.host.drop_file(path),
            event => {
                let sorted = self.pen.sort(event);
                self.feed(sorted);
                return Ok(());
            }
        }
        self.is_stale = true;
        Ok(())
    }

    fn feed(&mut self, events: Vec<Sorted>) {
        for event in events {
            for (t, input) in self.translator.translate(event) {
                self.host.live.feed(t, input);
                self.is_stale = true;
            }
        }
    }

    fn follow_size(&mut self) {
        let (pixels, scale) = (
            self.window.inner_size(),
            self.window.scale_factor() * self.host.session.magnification(),
        );
        let size = [pixels.width, pixels.height].map(|side| f64::from(side) / scale);
        // A minimised window may have no size at all.
        if size.iter().all(|side| *side >= 1.0)
            && self.view.replace((size, scale)) != Some((size, scale))
        {
            self.translator.scale = scale;
            self.host.live.resize(self.translator.now(), size, scale);
        }
    }

    /// The renderer has another after its device is lost.
    fn share_device(&mut self) {
        let device = self.renderer.screen().map(Renderer::shared);
        if device != self.device.as_ref() {
            self.device = device.cloned();
            self.host
                .runs
                .iter()
                .for_each(|run| run.draw_on(device.cloned()));
        }
    }

    fn draw(&mut self) -> Result<()> {
        let held_back = self.pen.flush();
        self.feed(held_back);
        self.follow_size();
        (self.is_stale, self.drawn) = (false, Instant::now());
        #[cfg(feature = "screen-reader")]
        self.reader
            .serve(self.translator.now(), &mut self.host.live);
        let frame = self.host.frame(self.translator.now());
        #[cfg(feature = "screen-reader")]
        self.reader
            .describe(frame.platform.accesskit_update.clone());
        let draw = |renderer: &mut Renderer, panels| {
            renderer.draw(&frame.picture, panels, self.window.inner_size().into())
        };
        self.is_stale |= self.renderer.draw(self.drawn, frame.panels, draw)? != Some(true);
        self.platform
            .handle_platform_output(&self.window, frame.platform);
        self.share_device();
        self.translator.last_frame = self.drawn.elapsed();
        Ok(())
    }

    /// Does what the editor has asked for, and sleeps until there is something to draw.
    fn rest(&mut self, event_loop: &ActiveEventLoop) {
        let held_back = self.pen.flush();
        self.feed(held_back);
        for command in self.gamepads.try_iter() {
            self.host
                .live
                .feed(self.translator.earliest(), Input::Command(command));
            self.is_stale = true;
        }
        self.is_stale |= self.host.serve();
        if self.host.session.has_quit() {
            return event_loop.exit();
        }
        let title = self.host.session.title(&self.host.live);
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        let change = self.host.next_change().map(|t| self.translator.instant(t));
        let due = if self.is_stale {
            Some(self.drawn)
        } else {
            change
        }
        .map(|due| due.max(self.drawn + FRAME));
        match due {
            Some(due) if due > Instant::now() => {
                event_loop.set_control_flow(ControlFlow::WaitUntil(due))
            }
            _ => {
                event_loop.set_control_flow(ControlFlow::Wait);
                due.inspect(|_| self.window.request_redraw());
            }
        }
    }
}

fn create_log(path: &Path) -> Result<Box<dyn Write>> {
    crate::platform::files::refuse_newer(path, crate::editor::input::log::VERSION)?;
    Ok(Box::new(File::create(path).with_context(|| {
        format!("{}: cannot be written", path.display())
    })?))
}
