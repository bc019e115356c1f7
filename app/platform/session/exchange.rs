//! Other files than the scene's own: the import step, another scene's story, and the export of the plan.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use crowdsketch_navcore::scene::Scene;

use super::FileSession;
use super::job::Moved;
use super::source::{Source, name_of};
use crate::editor::LiveSession;
use crate::editor::input::Command;
use crate::editor::panels::{ImportStep, Request};
use crate::graphics::Icon;
use crate::platform::plans;

impl FileSession {
    pub(super) fn begin_import(&mut self, path: PathBuf, file: Vec<u8>, live: &mut LiveSession) {
        live.settle();
        if self.has_new_work(live) {
            return self.request(Request::OpenFile(path), live);
        }
        live.editor.panels.report = None;
        live.editor.panels.import = Some(ImportStep::start(path, file.into(), self.jobs.waker()));
    }

    /// Opens what an import step has given, if one is over, and says whether one was.
    pub(super) fn finish_import(&mut self, live: &mut LiveSession) -> bool {
        let Some(step) = live.editor.panels.import.take_if(|step| step.is_over()) else {
            return false;
        };
        if let Some((path, scene)) = step.outcome() {
            let is_picture = scene.elements.is_empty();
            let source = Source {
                scene,
                path: Some(path),
                is_imported: true,
                ..Source::default()
            };
            self.open(Ok(source), live);
            if !is_picture {
                live.command(Command::Play);
            }
        }
        true
    }

    /// In a city this takes seconds.
    pub(super) fn move_story(&mut self, story: Result<Box<Scene>>, live: &mut LiveSession) {
        let mut story = match story {
            Ok(story) => *story,
            Err(error) => return live.report(Icon::Warning, format!("{error:#}")),
        };
        // They do not move, and would only swell a log.
        (story.pictures, story.variants) = Default::default();
        live.settle();
        live.report(Icon::Tag, "Bringing in the story…".into());
        self.jobs
            .move_story(story, live.editor.state.scene().clone());
    }

    pub(super) fn choose_export(&mut self, live: &LiveSession) {
        let (stem, is_map) = (
            self.stem().to_owned(),
            live.editor.state.scene().origin.is_some(),
        );
        self.jobs
            .pick_where_to_export(self.preferences.last_folder(), &stem, is_map);
    }

    pub(super) fn export(&self, path: Option<PathBuf>, live: &mut LiveSession) {
        let Some(path) = path else {
            let text =
                "This system has no file dialog. Save the scene and use `crowdsketch export`.";
            return live.report(Icon::Warning, text.into());
        };
        match plans::export(live.editor.state.scene(), live.editor.state.level(), &path) {
            Ok(()) => live.report(Icon::Check, format!("Exported “{}”.", name_of(&path))),
            Err(error) => live.report(Icon::Warning, format!("Not exported. {error:#}")),
        }
    }
}

pub(super) fn bring_in(moved: Moved, live: &mut LiveSession) {
    live.settle();
    if !Arc::ptr_eq(&moved.place, live.editor.state.scene()) {
        let text = "Not brought in: the scene was changed meanwhile. Try again.";
        return live.report(Icon::Warning, text.into());
    }
    live.editor.panels.report = None;
    live.bring_in(&moved.story, moved.outcome);
}
