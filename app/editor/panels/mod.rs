//! The panels, which float at the edges of the canvas and leave its middle three fifths free.
//!
//! A replay runs them too, so their layout may depend only on what the log holds: not on the
//! wall clock, on files, or on whether a background job has finished.

mod chart;
mod compare;
mod counts;
mod hint;
pub mod import;
mod inspector;
mod levels;
mod menu;
mod notice;
mod question;
mod recovery;
mod symbols;
mod timeline;
mod toolbar;
mod transport;
mod viewpoint;

use crowdsketch_analysis::counts::Verdict;
use egui::{Context, Rect};

use super::request::HostRequest;
use super::state::EditorState;
use super::tools::Toolbox;
use crate::graphics::Icon;
use crate::widgets::place;
use compare::Compare;
use import::ImportStep;
use inspector::Inspector;
pub use question::Question;
use symbols::SymbolsPanel;

pub use menu::FileStatus;

/// What the panels remember, and what the host tells them.
#[derive(Default)]
pub struct Panels {
    pub shows_hint: bool,
    pub is_menu_open: bool,
    pub files: FileStatus,
    /// Where the offer to recover work lies, while it is on show. A replay has no such panel.
    pub recovery_offer: Option<Rect>,
    /// While there is a question, an import or the verdict on a fit, nothing else can be touched.
    pub question: Option<Question>,

    pub import: Option<ImportStep>,

    pub verdict: Option<Verdict>,
    /// A word from the window about a file, and when it goes, in milliseconds.
    pub report: Option<(Icon, String, f64)>,
    /// What the host is to do. A replay does none of it.
    pub requests: Vec<HostRequest>,
    /// The bottom left corner of the free canvas, where the scale bar goes.
    pub corner: [f64; 2],
    pub symbols: SymbolsPanel,
    inspector: Inspector,
    compare: Compare,
}

impl Panels {
    pub fn show(&mut self, context: &Context, state: &mut EditorState, tools: &mut Toolbox) {
        let bottom = transport::show(context, state);
        let left = if state.is_walking() {
            viewpoint::show_stick(context, state, bottom.top())
        } else {
            toolbar::show(
                context,
                state,
                tools,
                toolbar::Sheets {
                    menu: &mut self.is_menu_open,
                    symbols: &mut self.symbols.is_open,
                    compare: &mut self.compare.is_open,
                },
                bottom.top(),
            )
        };
        let right = viewpoint::show(context, state, bottom.top());
        self.corner = [left.right() + place::MARGIN, bottom.top() - place::MARGIN].map(f64::from);
        self.inspector
            .show(context, state, right.top(), &mut self.requests);

        if !notice::show(context, state, tools) && !state.is_walking() {
            hint::show(context, state, tools.current(), &mut self.shows_hint);
        }
        if let Some((icon, text, _)) = self
            .report
            .as_ref()
            .filter(|(.., until)| state.now < *until)
        {
            notice::show_report(context, state.options.theme, *icon, text, bottom.top());
        }
        let recoverable = self
            .files
            .recoverable
            .as_deref()
            .filter(|_| !state.document().can_undo() && !self.is_modal());
        self.recovery_offer = recoverable
            .map(|name| recovery::show(context, state.options.theme, name, &mut self.requests));
        self.symbols.show(context, state, &mut self.requests);
        self.compare
            .show(context, state, left, bottom.top(), &mut self.requests);
        if self.is_menu_open {
            let choice = menu::show(context, state, &self.files, &mut self.shows_hint, left);
            self.is_menu_open = matches!(choice, menu::Choice::None);
            if let menu::Choice::HostRequest(request) = choice {
                self.requests.push(request);
            }
        }
        (self.import).take_if(|it| !it.show(context, state.options.theme, &mut self.requests));
        (self.verdict).take_if(|it| !counts::show_verdict(context, state.options.theme, it));
        if let Some(answer) = self
            .question
            .as_ref()
            .and_then(|question| question::show(context, state.options.theme, question))
        {
            self.question = None;
            self.requests.push(answer);
        }
    }

    /// Whether the measures are open.
    pub fn shows_charts(&self) -> bool {
        self.inspector.shows_charts()
    }

    /// Whether a menu or a question takes every press, wherever it lands.
    pub fn is_modal(&self) -> bool {
        self.is_menu_open
            || self.symbols.is_open
            || self.is_asking()
            || self.inspector.is_modal
            || self.compare.is_open
    }

    /// Whether the window is asking something, which a replay never does.
    pub fn is_asking(&self) -> bool {
        self.question.is_some() || self.import.is_some() || self.verdict.is_some()
    }
}
