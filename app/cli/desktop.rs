//! `crowdsketch desktop`: this program in the user's menu of applications.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::output;
use crate::platform::files;

const ENTRY: &str = include_str!("../../packaging/crowdsketch.desktop");
const ICON: &str = include_str!("../../packaging/crowdsketch.svg");

/// Add Crowdsketch to your menu of applications (Linux and BSD)
#[derive(clap::Args)]
pub struct Args {
    /// Take it out again
    #[arg(long)]
    remove: bool,
}

pub fn run(args: Args) -> Result<()> {
    if cfg!(any(windows, target_os = "macos")) {
        bail!("this system has no desktop entries. Make a shortcut to the program instead.");
    }
    let data = dirs::data_dir().context("there is no home folder. Set HOME or XDG_DATA_HOME.")?;
    let paths = [
        "applications/crowdsketch.desktop",
        "icons/hicolor/scalable/apps/crowdsketch.svg",
    ]
    .map(|name| data.join(name));
    if args.remove {
        return paths.iter().try_for_each(|path| remove(path));
    }
    let program = std::env::current_exe().context("cannot tell where this program is")?;
    let entry = entry_for(&program)?;
    for folder in paths.iter().filter_map(|path| path.parent()) {
        fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot be created", folder.display()))?;
    }
    files::write_all(&[(&paths[0], entry.as_str()), (&paths[1], ICON)])?;
    (paths.iter()).try_for_each(|path| output::result(format_args!("Wrote {}", path.display())))
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Ok(()) => output::result(format_args!("Removed {}", path.display())),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => bail!("{}: cannot be removed: {error}", path.display()),
    }
}

/// With the program's full path, since a desktop's `PATH` often lacks Cargo's folder.
fn entry_for(program: &Path) -> Result<String> {
    let Some(path) = program
        .to_str()
        .filter(|path| !path.contains(char::is_control))
    else {
        bail!("{program:?}: a desktop entry cannot hold this name. Move the program.");
    };
    // A backslash is doubled once for the command's quotes, and again for the file.
    let escaped = path.chars().map(|letter| match letter {
        '\\' => r"\\\\".into(),
        '"' | '`' | '$' => format!(r"\\{letter}"),
        '%' => "%%".into(),
        _ => letter.to_string(),
    });
    let command = format!("Exec=\"{}\"", String::from_iter(escaped));
    Ok(ENTRY.replace("Exec=crowdsketch", &command))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_path_becomes_a_second_argument_or_a_second_line() {
        let entry = entry_for(Path::new(r#"/my "own" 100%\$bin/crowdsketch"#)).unwrap();
        let expected = r#"Exec="/my \\"own\\" 100%%\\\\\\$bin/crowdsketch" %f"#;
        assert!(entry.lines().any(|line| line == expected), "{entry}");
        assert!(entry_for(Path::new("/a\nExec=b")).is_err());
    }
}
