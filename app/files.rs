//! Reading and writing the user's files. Every error begins with the file's name.

use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use atomic_write_file::AtomicWriteFile;

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let name = path.display();
    if path.is_dir() {
        bail!("{name}: this is a folder. Name a file in it.");
    }
    fs::read(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!("{name}: there is no such file. Check its name."),
        _ => anyhow!("{name}: cannot be read: {error}"),
    })
}

/// Reads UTF-8 or UTF-16, with or without a byte order mark. Every line ends in `\n` afterwards.
pub fn read_text(path: &Path) -> Result<String> {
    let text = decode(&read_bytes(path)?).with_context(|| path.display().to_string())?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode(bytes: &[u8]) -> Result<String> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_utf8(rest),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        // Our formats all begin with an ASCII character, which gives unmarked UTF-16 away.
        [1..0x80, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    }
}

fn decode_utf8(bytes: &[u8]) -> Result<String> {
    std::str::from_utf8(bytes)
        .map(String::from)
        .map_err(|error| {
            let before = &bytes[..error.valid_up_to()];
            let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
            anyhow!(
                "line {line} is not UTF-8 text. If it is the right file, save it again as UTF-8."
            )
        })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    match char::decode_utf16(pairs.iter().copied().map(unit)).collect() {
        Ok(text) if odd_byte.is_empty() => Ok(text),
        _ => bail!("this UTF-16 text is damaged or cut short. Save it again as UTF-8."),
    }
}

/// Whether two names lead to one file that exists.
pub fn is_same(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// Replaces the file in one step, or leaves it as it was.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |out| out.write_all(contents.as_ref()))
}

/// Streams into a file that takes the place of `path` only once `fill` has succeeded.
pub fn write_with<T>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> std::io::Result<T>,
) -> Result<T> {
    let target = target_of(path)?;
    let written = match fs::metadata(&target) {
        // A pipe or a device must be fed, not replaced.
        Ok(existing) if !existing.is_file() => {
            File::create(&target).and_then(|mut device| buffered(&mut device, fill))
        }
        _ => AtomicWriteFile::open(&target).and_then(|mut file| {
            let value = buffered(&mut file, fill)?;
            file.commit().map(|()| value)
        }),
    };
    written.map_err(|error| unwritten(path, error))
}

/// The same for a library that opens files itself: `fill` is given an empty draft beside `path`.
pub fn write_by_name<T>(path: &Path, fill: impl FnOnce(&Path) -> std::io::Result<T>) -> Result<T> {
    let target = target_of(path)?;
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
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

fn unwritten(path: &Path, error: std::io::Error) -> anyhow::Error {
    let name = path.display();
    match error.kind() {
        ErrorKind::NotFound => anyhow!("{name}: its folder does not exist. Create that first."),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => anyhow!(
            "{name}: cannot be written: {error}. What was written before is unchanged. \
             Make room, and try again."
        ),
        _ => anyhow::Error::new(error).context(format!("{name}: cannot be written")),
    }
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

fn buffered<T>(
    file: &mut impl Write,
    fill: impl FnOnce(&mut dyn Write) -> std::io::Result<T>,
) -> std::io::Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    let value = fill(&mut out)?;
    out.flush().map(|()| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_reads_the_same_in_every_encoding() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("text");
        for text in ["{Töölö}\r\n2\r", "\u{FEFF}{Töölö}\n2\n"] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                fs::write(&path, bytes).unwrap();
                assert_eq!(read_text(&path).unwrap(), "{Töölö}\n2\n");
            }
        }
    }

    #[test]
    fn text_in_an_unknown_encoding_is_refused_with_its_line() {
        let error = decode(b"one\ntwo \xF6\n").unwrap_err().to_string();
        assert!(error.starts_with("line 2 is not UTF-8"), "{error}");
    }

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
