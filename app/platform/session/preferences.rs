//! Keeps the editor and the settings file in step.

use std::path::{Path, PathBuf};

use super::settings::Settings;
use crate::editor::LiveSession;
use crate::graphics::{Icon, Theme};

pub struct Preferences {
    /// `None` once it has proved unreadable or unwritable. It is then left alone.
    file: Option<PathBuf>,
    settings: Settings,
}

impl Preferences {
    pub fn new(folder: Option<&Path>, live: &mut LiveSession) -> Self {
        let file = folder.map(|folder| folder.join("settings.json"));
        let mut preferences = Self {
            file,
            settings: Settings::default(),
        };
        match preferences.file.as_deref().map(Settings::read) {
            Some(Ok(settings)) => preferences.settings = settings,
            Some(Err(error)) => preferences.give_up(&error, live),
            None => {}
        }
        live.editor.state.options.theme = if preferences.settings.dark {
            Theme::Dark
        } else {
            Theme::Light
        };

        preferences
    }

    pub fn magnification(&self) -> f64 {
        self.settings.magnification
    }

    /// The newest comes first.
    pub fn recent(&self) -> &[PathBuf] {
        &self.settings.recent
    }

    /// Where dialogs begin.
    pub fn last_folder(&self) -> Option<&Path> {
        self.settings.recent.first()?.parent()
    }

    /// Goes through 100%, 150% and 200%.
    pub fn magnify(&mut self, live: &mut LiveSession) {
        let next = if self.magnification() < 2.0 {
            (self.magnification() + 0.5).min(2.0)
        } else {
            1.0
        };
        self.change(live, |settings| settings.magnification = next);
    }

    pub fn note_recent(&mut self, path: &Path, live: &mut LiveSession) {
        self.change(live, |settings| settings.note_recent(path));
    }

    pub fn note_theme(&mut self, live: &mut LiveSession) {
        let dark = live.editor.state.options.theme == Theme::Dark;
        if dark != self.settings.dark {
            self.change(live, |settings| settings.dark = dark);
        }
    }

    /// The file is read again first, because another window may have changed it.
    fn change(&mut self, live: &mut LiveSession, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        let Some(file) = &self.file else { return };
        let written = Settings::read(file).and_then(|mut stored| {
            change(&mut stored);
            stored.write(file)
        });
        if let Err(error) = written {
            self.give_up(&error, live);
        }
    }

    fn give_up(&mut self, error: &anyhow::Error, live: &mut LiveSession) {
        self.file = None;
        live.report(Icon::WARNING, format!("Settings are not kept. {error:#}"));
    }
}
