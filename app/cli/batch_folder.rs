//! A batch on disk: `batch.json` says what is run, and each `seed-N.json` holds a result.
//!
//! Every file appears whole or not at all, so any number of programs can fill a folder at once.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use crowdsketch_analysis::batch::{Batch, FIRST_REVISION, Progress, Run, Setup, run_each};
use crowdsketch_analysis::measure::Topic;
use crowdsketch_analysis::outcome::ToCome;
use crowdsketch_navcore::MODEL_REVISION;
use crowdsketch_navcore::scene::Scene;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::platform::files;

/// Version 2 names the model's revision.
const MANIFEST_VERSION: u64 = 2;
const RESULT_VERSION: u64 = 1;
const MANIFEST: &str = "batch.json";

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u64,
    batch: String,
    crowdsketch: String,
    model: Option<u32>,
    until: Option<f64>,
    scene: Value,
}

#[derive(Serialize, Deserialize)]
struct Stored<R> {
    version: u64,
    batch: String,
    #[serde(flatten)]
    run: R,
}

pub struct Folder {
    pub path: PathBuf,
    pub setup: Setup,
    /// A hash of the setup. Each result repeats it, which gives away one that was copied from elsewhere.
    fingerprint: String,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        let (name, file) = (path.display(), path.join(MANIFEST));
        if !file.exists() {
            bail!(
                "{name}: this is no batch's folder. Make one with `crowdsketch batch SCENE --runs N -o DIR`."
            );
        }
        let manifest: Manifest = read(&file, MANIFEST_VERSION)?.with_context(|| {
            format!(
                "{}: this is damaged, or not a batch's. Use another folder",
                file.display()
            )
        })?;
        let scene = Scene::from_bytes(manifest.scene.to_string().as_bytes());
        Ok(Self {
            path: path.into(),
            fingerprint: manifest.batch,
            setup: Setup {
                scene: scene.with_context(|| file.display().to_string())?,
                until: manifest.until,
                made_by: manifest.crowdsketch,
                model: manifest.model.unwrap_or(FIRST_REVISION),
            },
        })
    }

    /// Begins a batch, or takes up the same one again.
    pub fn claim(path: &Path, setup: &Setup) -> Result<Self> {
        let name = path.display();
        if !path.join(MANIFEST).exists() {
            if let Err(error) = fs::create_dir_all(path) {
                bail!("{name}: cannot be made a folder: {error}. Choose another name.");
            }
            if !seeds_in(path)?.is_empty() {
                bail!("{name}: holds results of an unknown scene. Choose another folder.");
            }
            write_manifest(path, setup)?;
        }
        let folder = Self::open(path)?;
        let held = &folder.setup;
        if held.model != setup.model {
            bail!(
                "{name}: holds runs by revision {} of the model, and this Crowdsketch has revision {}. Their \
                 results differ, so they cannot be pooled. Choose another folder. `crowdsketch report` still \
                 reads this one.",
                held.model,
                setup.model
            );
        } else if held.scene.to_json() != setup.scene.to_json() {
            bail!(
                "{name}: holds the results of another scene. Choose another folder, or delete this one."
            );
        } else if held.until != setup.until {
            let flag = held
                .until
                .map_or("no --until".into(), |it| format!("--until {it}"));
            bail!("{name}: holds runs with {flag}. Ask for the same, or choose another folder.");
        } else if held.made_by != setup.made_by {
            let version = &held.made_by;
            bail!(
                "{name}: holds runs by Crowdsketch {version:?}, whose model may differ. Choose another folder."
            );
        }
        Ok(folder)
    }

    /// Whether `file` is one that the batch in `folder` is made of.
    pub fn owns(folder: &Path, file: &Path) -> bool {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        (name == MANIFEST || seed_of(&name).is_some()) && files::is_same(file, &folder.join(&*name))
    }

    /// The seeds that have a file, whatever is in it.
    pub fn seeds(&self) -> Result<BTreeSet<u64>> {
        seeds_in(&self.path)
    }

    /// Returns the seeds that have no result. A damaged one is deleted, so that it is run again.
    pub fn missing(&self, seeds: impl IntoIterator<Item = u64>) -> Result<Vec<u64>> {
        let (held, mut missing) = (self.seeds()?, Vec::new());
        for seed in seeds {
            if !held.contains(&seed) {
                missing.push(seed);
            } else if self.run(seed)?.is_err() {
                let file = self.file(seed);
                fs::remove_file(&file)
                    .with_context(|| format!("{}: is damaged", file.display()))?;
                missing.push(seed);
            }
        }
        Ok(missing)
    }

    pub fn runs(&self) -> Result<Vec<Run>> {
        let remedy = match self.setup.model {
            MODEL_REVISION => "Run the batch again, which replaces it",
            _ => "Move it away, or run the batch again into another folder",
        };
        let whole = |seed| {
            self.run(seed)?.with_context(|| {
                let name = self.file(seed).display().to_string();
                format!("{name}: this is damaged. {remedy}")
            })
        };
        self.seeds()?.into_iter().map(whole).collect()
    }

    /// Runs the seeds on so many cores. Each is stored as it ends, and then `stored` is called.
    pub fn fill(&self, seeds: &[u64], cores: usize, stored: impl Fn() + Sync) -> Result<()> {
        let keep = |run| self.store(&run).map(|()| stored());
        run_each(&self.setup, seeds, cores, &Progress::default(), keep)
    }

    fn store(&self, run: &Run) -> Result<()> {
        let stored = Stored {
            version: RESULT_VERSION,
            batch: self.fingerprint.clone(),
            run,
        };
        files::write(&self.file(run.seed), serde_json::to_string(&stored)? + "\n")
    }

    /// The inner error is damage. The outer is a file that must be left alone.
    fn run(&self, seed: u64) -> Result<serde_json::Result<Run>> {
        let file = self.file(seed);
        match read::<Stored<Run>>(&file, RESULT_VERSION)? {
            Ok(it) if it.batch != self.fingerprint || it.run.seed != seed => {
                bail!(
                    "{}: this is the result of another scene or seed. Move it away.",
                    file.display()
                )
            }
            stored => Ok(stored.map(|it| self.completed(it.run))),
        }
    }

    /// Adds what a run of the first revision did not record, as far as the scene tells it.
    fn completed(&self, mut run: Run) -> Run {
        if self.setup.is_first_revision() {
            let at_start = run.curve(Topic::Inside, "").and_then(<[f32]>::first);
            let due = (run.outcome.due()).saturating_sub(at_start.map_or(0, |it| *it as u64));
            run.outcome.yet_to_come = ToCome::inferred(&self.setup.scene, due, run.cut_short);
        }
        run
    }

    fn file(&self, seed: u64) -> PathBuf {
        self.path.join(format!("seed-{seed}.json"))
    }
}

fn write_manifest(folder: &Path, setup: &Setup) -> Result<()> {
    let manifest = Manifest {
        version: MANIFEST_VERSION,
        batch: fingerprint(setup),
        model: Some(setup.model),
        crowdsketch: setup.made_by.clone(),
        until: setup.until,
        scene: serde_json::from_str(&setup.scene.to_json())?,
    };
    files::write(
        &folder.join(MANIFEST),
        serde_json::to_string(&manifest)? + "\n",
    )
}

fn fingerprint(setup: &Setup) -> String {
    let (made_by, model, scene) = (&setup.made_by, setup.model, setup.scene.to_json());
    let bytes = format!("{made_by} {model} {:?} {scene}", setup.until).into_bytes();
    // FNV-1a.
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{hash:016x}")
}

fn seed_of(file_name: &str) -> Option<u64> {
    let digits = file_name.strip_prefix("seed-")?.strip_suffix(".json")?;
    digits
        .parse::<u64>()
        .ok()
        .filter(|seed| seed.to_string() == digits)
}

fn seeds_in(folder: &Path) -> Result<BTreeSet<u64>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let entries = entries.with_context(|| format!("{}: cannot be read", folder.display()))?;
    let files = entries
        .iter()
        .filter(|it| !it.file_type().is_ok_and(|it| it.is_dir()));
    Ok(files
        .filter_map(|it| seed_of(it.file_name().to_str()?))
        .collect())
}

/// The inner error is damage. A newer file is refused before anything else of it is read.
fn read<T: DeserializeOwned>(file: &Path, version: u64) -> Result<serde_json::Result<T>> {
    files::refuse_newer(file, version)?;
    Ok(serde_json::from_slice(&files::read_bytes(file)?))
}

pub fn read_batch(name: String, path: &Path) -> Result<Batch> {
    let folder = Folder::open(path)?;
    let runs = folder.runs()?;
    if runs.is_empty() {
        bail!(
            "{}: no run has finished yet. Run `crowdsketch batch` again.",
            path.display()
        );
    }
    let setup = folder.setup;
    Ok(Batch { name, setup, runs })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_revision_of_the_model_has_another_fingerprint() {
        let setup = Setup::new(&Scene::default(), None).unwrap();
        let model = setup.model + 1;
        assert_ne!(fingerprint(&setup), fingerprint(&Setup { model, ..setup }));
    }
}
