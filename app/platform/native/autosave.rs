//! A copy of unsaved work, which outlives a crash.
//!
//! Each window holds a lock on a file beside its copy. The system lets go of the lock when the
//! window's process ends, however it ends, so a copy whose lock is free has been left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::JoinHandle;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};

use super::files;
use super::work::Work;

/// Work that is saved needs no copy: its file is there to be opened again.
pub const KEEPS_SAVED_WORK: bool = false;

/// Where the copies are kept. It may not exist yet.
pub fn folder() -> Option<PathBuf> {
    Some(
        dirs::state_dir()
            .or_else(dirs::data_local_dir)?
            .join("crowdsketch")
            .join("autosave"),
    )
}

/// The place of one copy, which no other window uses while this is held.
pub struct Slot {
    copy: PathBuf,
    _lock: File,
}

impl Slot {
    fn take(copy: PathBuf) -> std::io::Result<Self> {
        let lock = File::create(copy.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { copy, _lock: lock })
    }

    fn new(folder: &Path) -> Result<Self> {
        let stamp = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default()
            .as_nanos();
        fs::create_dir_all(folder)
            .and_then(|()| Self::take(folder.join(format!("{stamp}-{}.json", std::process::id()))))
            .with_context(|| format!("{}: cannot be written", folder.display()))
    }

    fn write(&self, work: &Work) -> Result<()> {
        files::write(&self.copy, work.to_json())
    }

    /// Removes the copy. One that cannot be removed is offered again, which loses nothing.
    pub fn discard(self) {
        let _ = fs::remove_file(&self.copy);
        let _ = fs::remove_file(self.copy.with_extension("lock"));
    }
}

/// The newest work that a window left behind, on the file `open` if there is any on that.
/// Copies that cannot be read are left as they are.
pub fn left_behind(folder: &Path, open: Option<&Path>) -> Option<(Work, Slot)> {
    /// Older copies wait their turn, so that a start stays quick.
    const MOST_READ: usize = 8;
    let paths = fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|entry| entry.path());
    let mut copies: Vec<PathBuf> = paths
        .filter(|path| path.extension() == Some("json".as_ref()))
        .collect();
    copies.sort();
    let found = copies.into_iter().rev().filter_map(|copy| {
        let slot = Slot::take(copy).ok()?;
        Some((read(&slot.copy).ok()?, slot))
    });
    let open = open.and_then(|path| std::path::absolute(path).ok());
    found
        .take(MOST_READ)
        .min_by_key(|(work, _)| open.is_some() && work.path != open)
}

fn read(copy: &Path) -> Result<Work> {
    Work::from_json(&files::read_bytes(copy)?)
}

enum Command {
    Keep(Work),
    Discard,
    Adopt(Slot),
}

/// Writes this window's copy on a thread of its own, so that a slow disk never holds up the pen.
pub struct Autosave {
    jobs: Option<mpsc::Sender<Command>>,
    failures: mpsc::Receiver<anyhow::Error>,
    thread: Option<JoinHandle<()>>,
}

impl Autosave {
    pub fn new(folder: PathBuf) -> Self {
        let (jobs, inbox) = mpsc::channel();
        let (outbox, failures) = mpsc::channel();
        let thread = std::thread::spawn(move || write_copies(&folder, &inbox, &outbox));
        Self {
            jobs: Some(jobs),
            failures,
            thread: Some(thread),
        }
    }

    pub fn keep(&self, work: Work) {
        self.send(Command::Keep(work));
    }

    /// The work is saved, or its owner has given it up.
    pub fn discard(&self) {
        self.send(Command::Discard);
    }

    /// Goes on with a copy that was left behind.
    pub fn adopt(&self, slot: Slot) {
        self.send(Command::Adopt(slot));
    }

    /// Why copies are not being written. It is said once, until one has been written again.
    pub fn failure(&self) -> Option<anyhow::Error> {
        self.failures.try_recv().ok()
    }

    fn send(&self, job: Command) {
        if let Some(jobs) = &self.jobs {
            // The thread ends only when this sender is dropped.
            let _ = jobs.send(job);
        }
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.jobs = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn write_copies(
    folder: &Path,
    jobs: &mpsc::Receiver<Command>,
    failures: &mpsc::Sender<anyhow::Error>,
) {
    let mut slot: Option<Slot> = None;
    let mut failing = false;
    while let Ok(first) = jobs.recv() {
        let mut newest = None;
        for job in std::iter::once(first).chain(jobs.try_iter()) {
            let (work, old) = match job {
                Command::Keep(work) => (Some(work), None),
                Command::Discard => (None, slot.take()),
                Command::Adopt(adopted) => (None, slot.replace(adopted)),
            };
            newest = work;
            old.into_iter().for_each(Slot::discard);
        }
        let Some(work) = newest else { continue };
        let taken = slot.take().map_or_else(|| Slot::new(folder), Ok);
        let written = taken.and_then(|taken| slot.insert(taken).write(&work));
        if !std::mem::replace(&mut failing, written.is_err())
            && let Err(error) = written
        {
            let _ = failures.send(error);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Arc;

    #[test]
    fn a_copy_of_version_1_is_read() {
        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/fixtures/autosave-version-1.json"
        );
        let work = read(Path::new(path)).unwrap();
        assert_eq!(work.path, Some("/plans/station.json".into()));
        assert!(work.scene.element("fence").is_some());
    }

    #[test]
    fn the_copy_of_a_window_that_is_still_open_is_not_offered() {
        let folder = tempfile::tempdir().unwrap();
        let slot = Slot::new(folder.path()).unwrap();
        slot.write(&Work {
            scene: Arc::default(),
            path: None,
        })
        .unwrap();
        assert!(left_behind(folder.path(), None).is_none());
        drop(slot);
        assert!(left_behind(folder.path(), None).is_some());
    }
}
