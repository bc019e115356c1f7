//! What only the window can do.

use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    New,
    /// Ask which file.
    Open,
    OpenFile(PathBuf),
    OpenDemo,
    OpenExample,
    Save,
    SaveAs,
    /// Write the plan for another program.
    Export,
    /// Ask for another scene, and move its story into this one.
    BringStory,
    Quit,
    Make(ExportKind),
    /// Ask for a file of trajectories, and play it over the scene.
    OpenRecording,
    /// Ask for a table of measured counts, and fit the scene to it.
    Fit,
    /// Open the work that a crash left behind.
    Recover,
    DiscardLeftBehind,
    /// Draw everything larger, or at the system's own size again.
    Magnify,
    /// The answer to a question, by its index.
    Answer(usize),
}

/// What can be made from a run, to take away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExportKind {
    Picture,
    Animation,
    Recording,
    /// Of many runs of every variant.
    Report,
    /// Those of the charts.
    Numbers,
}
