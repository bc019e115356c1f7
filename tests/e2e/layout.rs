//! The rules of `docs/architecture.md` that the compiler does not keep.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The source under a path, without its tests and comments.
fn source(path: &Path) -> String {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return String::new();
    }
    if let Ok(entries) = path.read_dir() {
        return entries
            .map(|entry| source(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path)
        .ok()
        .filter(|_| path.extension().is_some_and(|it| it == "rs"))
        .unwrap_or_default();
    let code = text
        .split("#[cfg(test)]\nmod tests {")
        .next()
        .unwrap()
        .lines();
    code.map(|line| line.split("//").next().unwrap().to_owned() + "\n")
        .collect()
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

#[test]
fn no_two_modules_import_each_other_by_any_way_round() {
    for (root, prefix) in [
        ("app", "crate::"),
        ("app/editor", "crate::editor::"),
        ("analysis/src", "crate::"),
        ("navcore/src", "crate::"),
        ("recognizer/src", "crate::"),
    ] {
        let mut sources = BTreeMap::<String, String>::new();
        for path in folder(root)
            .read_dir()
            .unwrap()
            .map(|it| it.unwrap().path())
        {
            let name = path.file_stem().unwrap().to_string_lossy().into();
            *sources.entry(name).or_default() += &source(&path);
        }
        let named = |code: &String| {
            let paths = code
                .split(prefix)
                .skip(1)
                .map(|rest| match rest.strip_prefix('{') {
                    Some(list) => list.split('}').next().unwrap().split(',').collect(),
                    None => vec![rest],
                });
            let first = |path: &str| {
                path.trim()
                    .chars()
                    .take_while(|it| it.is_alphanumeric() || *it == '_')
                    .collect()
            };
            paths.flatten().map(first).collect::<BTreeSet<String>>()
        };
        let mut imports = BTreeMap::from_iter(
            sources
                .iter()
                .map(|(name, code)| (name.clone(), named(code))),
        );
        assert!(
            imports
                .values()
                .flatten()
                .any(|it| sources.contains_key(it)),
            "{root}"
        );
        // Whatever imports nothing that is left can go. Only circles remain.
        while let Some(name) = imports.iter().find_map(|(name, used)| {
            used.iter()
                .all(|it| it == name || !imports.contains_key(it))
                .then(|| name.clone())
        }) {
            imports.remove(&name);
        }
        assert!(imports.is_empty(), "{root}: {imports:?}");
    }
}

#[test]
fn the_editor_has_no_threads_files_clock_or_graphics_device() {
    for room in ["editor", "elements", "widgets", "graphics"] {
        let code = source(&folder("app").join(room));
        assert!(code.len() > 10_000);
        for word in [
            "thread::",
            "mpsc",
            "fs::",
            "std::path",
            "Instant",
            "SystemTime",
            "wgpu",
            "winit",
            "platform::",
        ] {
            assert!(!code.contains(word), "{room} names {word}");
        }
    }
}
