//! Hands seeds to Slurm as a job array. The folder and this program must be where the nodes see them.

use std::fs;
use std::io::{ErrorKind, Seek, Write};
use std::path::{self, Path};
use std::process::{Command, Output, Stdio};
use std::thread::sleep;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::ProgressBar;

use super::batch_folder::Folder;

/// Slurm's usual `MaxArraySize` allows no more. Beyond it, each task takes several seeds.
const MOST_TASKS: usize = 1000;
/// Failed tasks that are told one by one.
const MOST_TOLD: usize = 10;
const LOGS: &str = "slurm";

/// Waits for the job, and fails if any seed then has no result.
pub fn fill(folder: &Folder, seeds: &[u64], meter: &ProgressBar) -> Result<()> {
    if seeds.is_empty() {
        return Ok(());
    }
    let tasks: Vec<&[u64]> = seeds.chunks(seeds.len().div_ceil(MOST_TASKS)).collect();
    let mut sbatch = command(&path::absolute(&folder.path)?, &tasks)?
        .spawn()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => anyhow!(
                "there is no `sbatch` here. Use a machine of the cluster, or leave out --slurm."
            ),
            _ => anyhow!("`sbatch` cannot be started: {error}"),
        })?;

    loop {
        let has_ended = sbatch.try_wait()?.is_some();
        let held = folder.seeds()?;
        let now = seeds.iter().filter(|seed| held.contains(seed)).count();
        meter.set_position(now as u64);
        if now == seeds.len() {
            // It can take half a minute to notice the end. Stopping it does not touch the job.
            sbatch.kill().and_then(|()| sbatch.wait())?;
            return Ok(());
        } else if has_ended {
            let is_missing = |seed: &u64| !held.contains(seed);
            bail!(failure(
                &folder.path,
                &tasks,
                is_missing,
                &sbatch.wait_with_output()?
            ));
        }
        sleep(Duration::from_secs(1));
    }
}

fn command(folder: &Path, tasks: &[&[u64]]) -> Result<Command> {
    let logs = folder.join(LOGS);
    let unwritten = || format!("{}: cannot be written", logs.display());
    fs::create_dir_all(&logs).with_context(unwritten)?;
    let mut input = tempfile::tempfile_in(&logs).with_context(unwritten)?;
    let script = script(&std::env::current_exe()?, folder, tasks);
    (input.write_all(&script).and_then(|()| input.rewind())).with_context(unwritten)?;

    let mut command = Command::new("sbatch");
    command.args(["--parsable", "--wait", "--job-name=crowdsketch"]);
    command.arg(format!("--array=0-{}", tasks.len() - 1));
    // Slurm adds its own last words to a log, but it would take these two for parts of a pattern.
    let output = match folder.to_string_lossy().contains(['%', '\\']) {
        true => "/dev/null".into(),
        false => format!("{LOGS}/%A_%a.log"),
    };
    command
        .args(["--open-mode=append", "--output", &output])
        .current_dir(folder);
    command
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    Ok(command)
}

fn script(program: &Path, folder: &Path, tasks: &[&[u64]]) -> Vec<u8> {
    let mut script = String::from("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n");
    for (task, seeds) in tasks.iter().enumerate() {
        script += &format!("{task}) set -- {} ;;\n", listed(seeds.iter(), " "));
    }
    let parts: [&[u8]; 8] = [
        script.as_bytes(),
        b"esac\nexec >>",
        &quoted(&folder.join(LOGS)),
        b"/\"${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log\" 2>&1\nexec ",
        &quoted(program),
        b" batch-task --cores \"${SLURM_CPUS_PER_TASK:-1}\" ",
        &quoted(folder),
        b" \"$@\"\n",
    ];
    parts.concat()
}

/// As one word of a shell, whatever is in it.
fn quoted(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let parts: Vec<&[u8]> = bytes.split(|&byte| byte == b'\'').collect();
    [b"'", &parts.join(&br"'\''"[..])[..], b"'"].concat()
}

fn listed<'a>(seeds: impl Iterator<Item = &'a u64>, between: &str) -> String {
    seeds.map(u64::to_string).collect::<Vec<_>>().join(between)
}

fn failure(
    folder: &Path,
    tasks: &[&[u64]],
    is_missing: impl Fn(&u64) -> bool,
    sbatch: &Output,
) -> String {
    let said = String::from_utf8_lossy(&sbatch.stderr);
    let answer = String::from_utf8_lossy(&sbatch.stdout);
    let Some(job) = answer
        .lines()
        .find_map(|it| it.split(';').next()?.trim().parse::<u64>().ok())
    else {
        return format!("Slurm did not take the job:\n{}", said.trim());
    };
    let failed: Vec<_> = (tasks.iter().enumerate())
        .filter(|(_, seeds)| seeds.iter().any(&is_missing))
        .collect();
    let mut lines = vec![format!(
        "{} of the {} tasks of Slurm job {job} failed:",
        failed.len(),
        tasks.len()
    )];
    for (task, seeds) in failed.iter().take(MOST_TOLD) {
        let log = folder.join(LOGS).join(format!("{job}_{task}.log"));
        let told = match fs::read(&log) {
            Ok(text) => {
                let text = String::from_utf8_lossy(&text);
                let last = text
                    .trim()
                    .lines()
                    .last()
                    .unwrap_or("it stopped without a word");
                format!("{last} (see {})", log.display())
            }
            Err(_) => {
                "it left no log. It was cancelled, or its node cannot write to the folder.".into()
            }
        };
        let seeds = listed(seeds.iter().filter(|seed| is_missing(seed)), ", ");
        lines.push(format!("  seed {seeds}: {told}"));
    }
    lines.extend((failed.len() > MOST_TOLD).then(|| "  and more.".into()));
    lines.extend(said.lines().map(String::from));
    lines.push("The same command runs only the missing seeds.".into());
    lines.join("\n")
}
