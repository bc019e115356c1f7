//! Makes the static site: `crowdsketch-packer APP.wasm IMPORTERS.wasm SOURCES SITE`.
//!
//! The app's file is packed here, since not every server compresses, and is named by its contents,
//! so that no cache can pair it with the page of another build.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use wasm_bindgen_cli_support::Bindgen;

/// The most bytes that may have to load before the first frame.
const LARGEST_FIRST_LOAD: usize = 6_000_000;
/// The page's scripts, in the order in which they run.
const PAGE: [&str; 5] = ["workers", "files", "autosave", "input", "page"];

fn main() -> Result<()> {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let [app, importers, sources, site] = &paths[..] else {
        bail!("usage: crowdsketch-packer APP.wasm IMPORTERS.wasm SOURCES SITE")
    };
    let read = |name: &str| fs::read_to_string(sources.join(name)).with_context(|| name.to_owned());
    let script = |name: &str| read(&format!("src/{name}.js"));

    let (glue, module) = bind(app)?;
    let file = format!("app-{}.bin", fingerprint(&module));
    let (importers_glue, importers) = bind(importers)?;
    let importers_file = format!("importers-{}.bin", fingerprint(&importers));
    let page = read("index.html")?
        .replace("{{glue}}", &glue)
        .replace("{{importers}}", &importers_glue)
        .replace("{{shared}}", &script("shared")?)
        .replace("{{worker}}", &script("worker")?)
        .replace(
            "{{page}}",
            &PAGE.map(script).into_iter().collect::<Result<String>>()?,
        )
        .replace(
            "{{payload}}",
            &json!({ "file": file, "importers": importers_file, "bytes": module.len() })
                .to_string(),
        );
    let first_load = page.len() + module.len();

    let mut files = vec![
        ("index.html", page.into_bytes()),
        (&file, module),
        (&importers_file, importers),
    ];
    for name in ["manifest.json", "icon.png"] {
        files.push((name, fs::read(sources.join(name))?));
    }
    let names = Vec::from_iter(
        files
            .iter()
            .map(|(name, _)| name.replace("index.html", "./")),
    );
    let keeper = read("service-worker.js")?
        .replace("{{build}}", &fingerprint(&files))
        .replace("{{files}}", &names.join(" "));
    files.push(("service-worker.js", keeper.into_bytes()));

    if site.exists() {
        fs::remove_dir_all(site)?;
    }
    fs::create_dir_all(site)?;
    files
        .iter()
        .try_for_each(|(name, bytes)| fs::write(site.join(name), bytes))?;
    eprintln!(
        "{:.2} MB load before the first frame.",
        first_load as f64 / 1e6
    );
    ensure!(
        first_load <= LARGEST_FIRST_LOAD,
        "that is past the limit of {LARGEST_FIRST_LOAD} bytes"
    );
    Ok(())
}

/// Gives the script that joins the app to the page, and the packed module. Their types are left beside the app.
fn bind(app: &Path) -> Result<(String, Vec<u8>)> {
    let folder = app.with_extension("bound");
    Bindgen::new()
        .input_path(app)
        .out_name("app")
        .no_modules(true)?
        .typescript(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(&folder)?;
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    packer.write_all(&fs::read(folder.join("app_bg.wasm"))?)?;
    Ok((fs::read_to_string(folder.join("app.js"))?, packer.finish()?))
}

fn fingerprint(contents: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
