//! Which processor steps the crowd, and what is said when the graphics device cannot.

use std::fmt;

use crowdsketch_analysis::words;
use crowdsketch_navcore::{GpuError, STEP, Simulation};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Backend {
    #[default]
    Cpu,
    Gpu,
}

/// Why the CPU has a run that was meant for the graphics device, and from which step on.
#[derive(Clone, Debug, PartialEq)]
pub struct Fallback {
    reason: GpuError,
    since: u32,
}

impl Fallback {
    pub fn of(simulation: &Simulation) -> Option<Self> {
        Some(Self {
            reason: simulation.fallback()?.clone(),
            since: simulation.steps_on_gpu(),
        })
    }

    pub fn sentence(&self) -> String {
        words::capitalised(&self.to_string())
    }
}

impl From<GpuError> for Fallback {
    fn from(reason: GpuError) -> Self {
        Self { reason, since: 0 }
    }
}

impl fmt::Display for Fallback {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, so the CPU takes this run", self.reason)?;
        if self.since > 0 {
            write!(out, " from {:.1} s on", f64::from(self.since) * STEP)?;
        }
        write!(out, ".")
    }
}

/// Where a run really is.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum ActiveBackend {
    #[default]
    Cpu,
    /// The run is on the device of this name.
    Gpu(String),
    FellBack(Fallback),
}

impl ActiveBackend {
    /// A fallback for another reason than the one before.
    pub(super) fn news_since(&self, before: &Self) -> Option<&Fallback> {
        match (self, before) {
            (Self::FellBack(now), Self::FellBack(then)) if now.reason == then.reason => None,
            (Self::FellBack(now), _) => Some(now),
            _ => None,
        }
    }
}
