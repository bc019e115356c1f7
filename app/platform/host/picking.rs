//! Asks for a file, and goes on once it is chosen.

use anyhow::{Context, Result, bail};
use crowdsketch_analysis::trajectories;

use super::Host;
use crate::editor::input::Command;
use crate::editor::request::ExportKind;
use crate::graphics::{Icon, photo};
use crate::platform::native::dialog::{self, Choice};
use crate::platform::plans;
use crate::platform::session::{Leaving, symbols};
use crate::platform::source::name_of;
use crate::platform::tasks::{Task, export, fit};

/// What a file is being chosen for.
pub enum Purpose {
    Open,
    Story,
    Save(Option<Leaving>),
    ExportPlan,
    Make(ExportKind),
    Recording,
    Counts,
    ImportSymbols,
    ExportSymbols,
}

impl Host {
    pub(super) fn pick(&mut self, purpose: Purpose) {
        let (home, wake) = (self.session.home(), &self.wake);
        let (last, beside) = (
            self.session.preferences.last_folder(),
            home.folder.as_deref(),
        );
        let job = match &purpose {
            Purpose::Open => {
                let extensions = ["json"]
                    .into_iter()
                    .chain(plans::extensions())
                    .chain(photo::EXTENSIONS);
                dialog::what_to_open(
                    wake,
                    last,
                    "Scenes, plans and pictures",
                    &Vec::from_iter(extensions),
                )
            }
            Purpose::Story => dialog::what_to_open(wake, last, "Scenes", &["json"]),
            Purpose::Recording => {
                dialog::what_to_open(wake, beside, "Trajectories", &trajectories::EXTENSIONS)
            }
            Purpose::Counts => dialog::what_to_open(wake, beside, "Counts", &fit::EXTENSIONS),
            Purpose::ImportSymbols => dialog::what_to_open(wake, None, "Symbols", &["json"]),
            Purpose::ExportSymbols => {
                dialog::where_to_save(wake, None, "symbols", &[("Symbols", "json")])
            }
            Purpose::Save(_) => {
                dialog::where_to_save(wake, last, &home.stem, &[("Scenes", "json")])
            }
            Purpose::ExportPlan => {
                let formats = [("SVG drawing", "svg"), ("GeoJSON map", "geojson")];
                let is_map = self.live.editor.state.scene().origin.is_some();
                dialog::where_to_save(
                    wake,
                    last,
                    &format!("{} plan", home.stem),
                    &formats[..1 + usize::from(is_map)],
                )
            }
            Purpose::Make(kind) => {
                let name = format!("{} {}", home.stem, export::word(*kind));
                dialog::where_to_save(wake, beside, &name, export::formats(*kind))
            }
        };
        self.picking = Some((purpose, job));
    }

    pub(super) fn picked(&mut self, purpose: Purpose, choice: Choice) -> Result<()> {
        let (live, home) = (&mut self.live, self.session.home());
        let path = match (choice, &purpose) {
            (Choice::File(path), _) => path,
            (Choice::Cancelled, _) => return Ok(()),
            (Choice::NoDialog, Purpose::Make(kind)) => home.free_path(
                &format!("{} {}", home.stem, export::word(*kind)),
                export::formats(*kind)[0].1,
            ),
            (Choice::NoDialog, Purpose::Save(_)) => {
                self.session.save_among_documents(live);
                return Ok(());
            }
            (Choice::NoDialog, Purpose::Story) => bail!(
                "This system has no file dialog. Save the scene and use `crowdsketch retarget`."
            ),
            (Choice::NoDialog, Purpose::ExportPlan) => bail!(
                "This system has no file dialog. Save the scene and use `crowdsketch export`."
            ),
            (Choice::NoDialog, _) => bail!(dialog::MISSING),
        };
        let scene = live.editor.state.scene().clone();
        match purpose {
            Purpose::Open => self.start(Task::Open(path)),
            Purpose::Recording => self.start(Task::ReadRecording(path)),
            Purpose::Save(then) => self.session.write(path, then, live),
            Purpose::Story => {
                live.settle();
                live.report(Icon::TAG, "Bringing in the story…".into());
                let place = live.editor.state.scene().clone();
                self.start(Task::Retarget { story: path, place });
            }
            Purpose::Counts => {
                live.settle();
                live.command(Command::Pause);
                let scene = live.editor.state.scene().clone();
                self.start(Task::Fit { table: path, scene });
            }
            Purpose::Make(kind) => {
                let setting = export::Setting::of(&live.editor.state).into();
                self.start(Task::Export {
                    kind,
                    path,
                    setting,
                });
            }
            Purpose::ExportPlan => {
                plans::export(&scene, live.editor.state.level(), &path).context("Not exported")?;
                live.report(Icon::CHECK, format!("Exported “{}”.", name_of(&path)));
            }
            Purpose::ImportSymbols => {
                let said = symbols::import(&path, live)?;
                live.report(Icon::CHECK, said);
            }
            Purpose::ExportSymbols => live.report(Icon::CHECK, symbols::export(&path, live)?),
        }
        Ok(())
    }
}
