//! Asks for a file, and goes on once it is chosen.

use anyhow::{Context, Result, bail};
use crowdsketch_analysis::trajectories;

use super::Host;
use crate::editor::actions;
use crate::editor::input::Command;
use crate::editor::panels::Question;
use crate::editor::request::{Answer, ExportKind};
use crate::graphics::{Icon, photo};
use crate::platform::jobs::Choice;
use crate::platform::session::{Leaving, symbols};
use crate::platform::source::name_of;
use crate::platform::tasks::{Task, export, fit};
use crate::platform::{dialog, files, plans};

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
    /// One page that holds the scene and the app.
    Player,
}

impl Host {
    /// The formats that a file can be saved in, each with its name and extension. The usual one comes first.
    fn formats(&self, purpose: &Purpose) -> &'static [(&'static str, &'static str)] {
        let is_map = self.live.editor.state.scene().origin.is_some();
        match purpose {
            Purpose::Save(_) => &[("Scenes", "json")],
            Purpose::ExportSymbols => &[("Symbols", "json")],
            Purpose::Player => &[("Page", "html")],
            Purpose::ExportPlan if is_map => &[("SVG", "svg"), ("GeoJSON", "geojson")],
            Purpose::ExportPlan => &[("SVG", "svg")],
            Purpose::Make(kind) => export::formats(*kind),
            _ => &[],
        }
    }

    /// Asks for the format first, if there is a choice. Few systems' dialogs tell which was chosen in them.
    pub(super) fn pick(&mut self, purpose: Purpose) {
        let formats = self.formats(&purpose);
        if formats.len() < 2 {
            return self.pick_as(purpose, formats.first().copied().unwrap_or_default());
        }
        let answers = formats.iter().map(|&format| Answer::Format(format));
        self.live.ask(Question {
            title: "Save in which format?".into(),
            text: "Choose the one that the other program reads.".into(),
            answers: answers.chain([Answer::Cancel]).collect(),
        });
        self.choosing_format = Some(purpose);
    }

    pub(super) fn pick_as(&mut self, purpose: Purpose, format: (&'static str, &'static str)) {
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
            Purpose::ExportSymbols => dialog::where_to_save(wake, None, "symbols", format),
            Purpose::Save(_) | Purpose::Player => {
                dialog::where_to_save(wake, last, &home.stem, format)
            }
            Purpose::ExportPlan => {
                dialog::where_to_save(wake, last, &format!("{} plan", home.stem), format)
            }
            Purpose::Make(kind) => dialog::where_to_save(
                wake,
                beside,
                &format!("{} {}", home.stem, export::word(*kind)),
                format,
            ),
        };
        self.picking = Some((purpose, job));
    }

    pub(super) fn picked(&mut self, purpose: Purpose, choice: Choice) -> Result<()> {
        let (live, home) = (&mut self.live, self.session.home());
        let path = match (choice, &purpose) {
            (Choice::File(path), _) => path,
            (Choice::Cancelled, _) => return Ok(()),
            (Choice::NoDialog, Purpose::Make(kind)) => files::free_path(
                home.folder.as_deref(),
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
            (Choice::NoDialog, _) => bail!(
                "This system has no file dialog. Drop the file on the window, or install xdg-desktop-portal or zenity."
            ),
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
            Purpose::Player => {
                let scene = actions::scene_with_view(&live.editor.state).to_json();
                dialog::WRITE_PLAYER
                    .inspect(|write| write(&path.to_string_lossy(), &home.stem, &scene));
                live.report(
                    Icon::CHECK,
                    format!(
                        "Saved “{}”. It opens in any browser, with no network.",
                        name_of(&path)
                    ),
                );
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
