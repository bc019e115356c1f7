//! Files on disk. A write replaces a file in one step, or leaves it as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use atomic_write_file::AtomicWriteFile;

use super::{LARGEST, version};

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_all(&[(path, contents)])
}

/// No file is replaced until all have been written out.
pub fn write_all(files: &[(&Path, impl AsRef<[u8]>)]) -> Result<()> {
    let mut drafts = Vec::new();
    for (path, contents) in files {
        version::refuse_downgrade(path, contents.as_ref())?;
        drafts.push(draft(path, |out| out.write_all(contents.as_ref()))?.1);
    }
    (files.iter().zip(drafts)).try_for_each(|((path, _), draft)| commit(path, draft))
}

/// Fails now, before any long work, if the file cannot be written afterwards.
pub fn try_writing(path: &Path) -> Result<()> {
    version::refuse_downgrade(path, &[])?;
    match is_device(path) {
        true => Ok(()),
        false => draft(path, |_| Ok(())).map(drop),
    }
}

/// Streams into a file that takes the place of `path` only once `fill` has succeeded.
pub fn write_with<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
    let (value, draft) = draft(path, fill)?;
    commit(path, draft).map(|()| value)
}

/// A pipe or a device must be fed, not replaced, so it has no draft.
fn draft<T>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<(T, Option<AtomicWriteFile>)> {
    let target = target_of(path)?;
    let written = || {
        if is_device(&target) {
            return Ok((buffered(&mut File::create(&target)?, fill)?, None));
        }
        let mut draft = AtomicWriteFile::open(&target)?;
        Ok((buffered(&mut draft, fill)?, Some(draft)))
    };
    written().map_err(|error| unwritten(path, error))
}

fn commit(path: &Path, draft: Option<AtomicWriteFile>) -> Result<()> {
    (draft.map_or(Ok(()), AtomicWriteFile::commit)).map_err(|error| unwritten(path, error))
}

fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// As `write_with`, for a library that opens files itself: `fill` is given an empty draft beside `path`.
pub fn write_by_name<T>(path: &Path, fill: impl FnOnce(&Path) -> io::Result<T>) -> Result<T> {
    let target = target_of(path)?;
    let existing = fs::metadata(&target).ok();
    if is_device(&target) {
        bail!(
            "{}: this format cannot go to a pipe or a device. Name a file.",
            path.display()
        );
    }
    let write = || {
        let folder = target.parent().unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new().make_in(folder, |it| File::create_new(it))?;
        let value = fill(draft.path())?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&target)?;
        Ok(value)
    };
    write().map_err(|error| unwritten(path, error))
}

/// The file that a write replaces: it goes through a symbolic link, not over it.
fn target_of(path: &Path) -> Result<PathBuf> {
    let name = path.display();
    if path.is_dir() {
        bail!("{name}: this is a folder. Name a file to write.");
    }
    if fs::metadata(path).is_ok_and(|existing| existing.permissions().readonly()) {
        bail!("{name}: this file is read-only. Choose another name.");
    }
    Ok(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))
}

fn unwritten(path: &Path, error: io::Error) -> anyhow::Error {
    let name = path.display();
    match error.kind() {
        ErrorKind::NotFound => anyhow!("{name}: its folder does not exist. Create that first."),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => anyhow!(
            "{name}: cannot be written: {error}. What was written before is unchanged. \
             Make room, and try again."
        ),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            anyhow!("{name}: cannot be written, because its folder is read-only. Choose another.")
        }
        _ => anyhow::Error::new(error).context(format!("{name}: cannot be written")),
    }
}

fn buffered<T>(
    file: &mut impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    let value = fill(&mut out)?;
    out.flush().map(|()| value)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let name = path.display();
    if path.is_dir() {
        bail!("{name}: this is a folder. Name a file in it.");
    }
    let read = || -> std::io::Result<_> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > LARGEST {
            return Ok(None);
        }
        // A pipe or a device has no size, so it is read until it passes the limit.
        let mut bytes = Vec::with_capacity(size as usize);
        let size = file.take(LARGEST + 1).read_to_end(&mut bytes)?;
        Ok((size as u64 <= LARGEST).then_some(bytes))
    };
    match read() {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => bail!(
            "{name}: the file is past the limit of {} MB. Split it, or export less.",
            LARGEST >> 20
        ),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("{name}: there is no such file. Check its name.")
        }
        Err(error) => bail!("{name}: cannot be read: {error}"),
    }
}

/// The first bytes of a file. There are none if it cannot be read.
pub fn read_head(path: &Path, most: u64) -> Vec<u8> {
    let mut head = Vec::new();
    _ = File::open(path).and_then(|file| file.take(most).read_to_end(&mut head));
    head
}

/// Whether two names lead to one file, even one that is yet to be made.
pub fn is_same(a: &Path, b: &Path) -> bool {
    let full = |path: &Path| {
        fs::canonicalize(path).ok().or_else(|| {
            let path = std::path::absolute(path).ok()?;
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        })
    };
    full(a).is_some_and(|a| Some(a) == full(b))
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Whether anything has this name, even a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Writes one of the app's own files, whose folder may not exist yet.
pub fn write_own(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot be created", folder.display()))?;
    }
    write(path, contents)
}
#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::files::read_text;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.json");
        write(&path, "old").unwrap();
        let failed = write_with::<()>(&path, |out| {
            out.write_all(&[b'x'; 1 << 20])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(failed.is_err());
        assert_eq!(read_text(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn of_several_files_none_is_replaced_unless_all_can_be() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["first", "gone/second"].map(|name| folder.path().join(name));
        write(&first, "old").unwrap();
        assert!(write_all(&[(&first, "new"), (&second, "new")]).is_err());
        assert_eq!(read_text(&first).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_is_replaced_only_by_its_own_version_or_a_later_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.json");
        let newer = "\u{FEFF}{\"rooms\": [{\"version\": 1}], \"version\": 2}\r\n{}";
        let newer: Vec<u8> = newer.encode_utf16().flat_map(u16::to_le_bytes).collect();
        write(&path, &newer).unwrap();
        for older in ["{\"version\": 1}", "a picture"] {
            let error = write(&path, older).unwrap_err().to_string();
            assert!(
                error.contains("scene.json: this file is of version 2"),
                "{error}"
            );
            assert_eq!(fs::read(&path).unwrap(), newer);
        }
        write(&path, "{\"version\": 2}").unwrap();
    }

    #[cfg(unix)]
    #[test]
    fn writing_to_a_link_changes_the_file_that_it_points_to() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        write(&file, "old").unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write(&link, "new").unwrap();
        assert_eq!(read_text(&file).unwrap(), "new");
    }
}
