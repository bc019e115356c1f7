//! What one run is measured by.

use serde::{Deserialize, Serialize};

/// Steps that are left out of the timing, while everyone finds a route, and steps that are timed.
pub const WARM_UP: usize = 10;
pub const TIMED: usize = 200;

#[derive(Default, Serialize, Deserialize)]
pub struct Figures {
    pub person_steps: usize,
    /// The seconds that each phase took, over all timed steps.
    pub phases: Vec<(String, f64)>,
    /// Metres by which people came nearer to their exits, on average.
    pub gain: f64,
    pub left: usize,
    /// Seconds for a snapshot of everyone, which the window takes for each frame.
    pub snapshot: Option<f64>,
    /// Of every bit of everyone's place at the end.
    pub digest: u64,
    pub megabytes: Option<f64>,
}

impl Figures {
    pub fn add(&mut self, phase: &str, seconds: f64) {
        match self.phases.iter_mut().find(|(name, _)| name == phase) {
            Some((_, sum)) => *sum += seconds,
            None => self.phases.push((phase.into(), seconds)),
        }
    }

    fn each(&self, seconds: f64) -> f64 {
        1e9 * seconds / self.person_steps as f64
    }

    /// For each person and step.
    pub fn nanoseconds(&self) -> f64 {
        self.each(self.phases.iter().map(|phase| phase.1).sum())
    }

    pub fn print(&self, title: &str) {
        let memory = self
            .megabytes
            .map_or("?".into(), |peak| format!("{peak:.0}"));
        println!(
            "  {title:<28}{:>7.0} ns {:>9.0} person-s/s {memory:>5} MB   {:.1} m nearer, {} left",
            self.nanoseconds(),
            1e9 * crowdsketch_navcore::STEP / self.nanoseconds(),
            self.gain,
            self.left,
        );
        let phases =
            (self.phases.iter()).map(|(name, sum)| format!("{name} {:.0}", self.each(*sum)));
        let snapshot =
            (self.snapshot).map(|it| format!("a snapshot {:.0}", self.each(it * TIMED as f64)));
        let times: Vec<_> = phases.chain(snapshot).collect();
        println!("  {:<32}{}", "", times.join(", "));
    }
}

/// The most memory that this process has held. Only Linux tells.
pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.trim_end_matches("kB").trim().parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
