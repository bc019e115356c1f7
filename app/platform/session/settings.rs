//! What the window remembers from one start to the next.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::platform::files;

const VERSION: u64 = 1;
const MOST_RECENT: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u64,
    pub dark: bool,
    /// How much larger than the system's own scale everything is drawn.
    pub magnification: f64,
    /// The newest first.
    pub recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            dark: false,
            magnification: 1.0,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    /// The defaults, if there is no such file.
    pub fn read(path: &Path) -> Result<Self> {
        if !files::exists(path) {
            return Ok(Self::default());
        }
        files::refuse_newer(path, VERSION)?;
        let name = path.display();
        let mut settings: Self = serde_json::from_str(&files::read_text(path)?)
            .with_context(|| format!("{name} is damaged. Mend or delete it"))?;
        settings.magnification = settings.magnification.clamp(1.0, 2.0);
        Ok(settings)
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        files::write_own(path, serde_json::to_string_pretty(self)? + "\n")
    }

    pub fn note_recent(&mut self, path: &Path) {
        // JSON cannot hold a name that is not Unicode.
        if let Some(path) = path
            .canonicalize()
            .ok()
            .filter(|path| path.to_str().is_some())
        {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(MOST_RECENT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_of_version_1_are_read() {
        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/fixtures/settings-version-1.json"
        );
        let expected = Settings {
            version: 1,
            dark: true,
            magnification: 1.5,
            recent: vec!["/plans/station.json".into()],
        };
        assert_eq!(Settings::read(Path::new(path)).unwrap(), expected);
    }
}
