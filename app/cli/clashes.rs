//! Keeps a command's outputs off its inputs, and off each other.

use std::path::Path;

use anyhow::{Result, bail};

use crate::platform::files;

/// Fails before any long work if an output has a name that is taken, or cannot be written.
/// Each input comes with what a message calls it.
pub fn refuse<'a>(
    inputs: &[(&'a Path, &str)],
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let mut taken = inputs.to_vec();
    for path in outputs {
        refuse_taken(&taken, path)?;
        files::try_writing(path)?;
        taken.push((path, "another output"));
    }
    Ok(())
}

pub fn refuse_taken(taken: &[(&Path, &str)], path: &Path) -> Result<()> {
    if let Some((_, what)) = taken.iter().find(|(other, _)| files::is_same(path, other)) {
        let name = path.display();
        bail!("{name}: this would replace {what}. Give it another name.");
    }
    Ok(())
}
