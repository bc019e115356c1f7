//! A host with no window, on folders of its own.

mod exports;
mod files;
mod symbols;

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use crowdsketch_navcore::scene::Scene;

use super::Host;
use crate::editor::input::log::{self, Log};
use crate::editor::panels::Panels;
use crate::editor::tests::rig::Rig;
use crate::platform::session::Folders;
use crate::platform::source::Source;

pub struct Window {
    pub host: Host,
    woken: mpsc::Receiver<()>,
    pub folder: PathBuf,
}

impl Window {
    /// Its settings, its autosave, its documents and `log.jsonl` are all in `folder`.
    pub fn on(source: Source, folder: &Path) -> Self {
        let [settings, autosave, documents] =
            ["settings", "autosave", ""].map(|name| Some(folder.join(name)));
        let (wake, woken) = mpsc::channel();
        let log = Box::new(std::fs::File::create(folder.join("log.jsonl")).unwrap());
        let mut host = Host::new(
            &source,
            Folders {
                settings,
                autosave,
                documents,
            },
            Some(log),
            Arc::new(move || _ = wake.send(())),
        );
        host.show_page = |page| std::fs::copy(page, page.with_file_name("browsed")).map(drop);
        host.live.resize(0.0, [1600.0, 1000.0], 1.0);
        host.load_symbols();
        host.serve();
        Self {
            host,
            woken,
            folder: folder.into(),
        }
    }

    pub fn of(scene: Scene, folder: &Path) -> Self {
        Self::on(
            Source {
                scene,
                ..Source::default()
            },
            folder,
        )
    }

    /// Feeds what a hand has recorded, and waits for all that comes of it.
    pub fn play(&mut self, hand: &Rig) -> &mut Self {
        for event in log::read(&hand.log()).unwrap().events {
            self.host.live.feed(event.t, event.input);
            self.host.serve();
        }
        self.finish()
    }

    pub fn wait_until(&mut self, is_done: impl Fn(&mut Host) -> bool) -> &mut Self {
        loop {
            self.host.take_updates();
            self.host.serve();
            if is_done(&mut self.host) {
                return self;
            }
            _ = self.woken.recv_timeout(Duration::from_millis(50));
        }
    }

    /// Waits until all input is handled, and no task is left.
    pub fn finish(&mut self) -> &mut Self {
        self.wait_until(|host| {
            host.live.is_ready() && host.work.is_none() && host.requests.is_empty()
        })
    }

    pub fn wait_for_crowd(&mut self) -> &mut Self {
        self.wait_until(|host| host.live.editor.state.playback.player.is_fresh())
    }

    pub fn wait_for_check(&mut self) -> &mut Self {
        self.wait_until(|host| host.check.is_none())
    }

    pub fn drop_file(&mut self, name: &str) -> &mut Self {
        self.host.drop_file(self.folder.join(name));
        self.host.serve();
        self
    }

    pub fn scene(&self) -> &Scene {
        self.host.live.editor.state.scene()
    }

    pub fn panels(&mut self) -> &mut Panels {
        self.host.live.editor.panels()
    }

    pub fn report(&mut self) -> &str {
        self.panels().report.as_ref().map_or("", |report| &report.1)
    }

    pub fn log(&mut self) -> Log {
        self.host.serve();
        log::read(&std::fs::read_to_string(self.folder.join("log.jsonl")).unwrap()).unwrap()
    }
}
