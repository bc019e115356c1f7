//! The crowd at one step. Most of it may be on the graphics device, and is read only if someone asks.

use std::cell::OnceCell;
use std::sync::Arc;

use crowdsketch_navcore::{GpuSnapshot, Snapshot};

use crate::render::PackedCrowd;

pub struct ShownCrowd {
    snapshot: Arc<Snapshot>,
    /// The people who are not in the snapshot.
    gpu_snapshot: Option<GpuSnapshot>,
    /// Only of a snapshot that holds everyone.
    pub packed_crowd: Option<Arc<PackedCrowd>>,
    whole: OnceCell<Option<Arc<Snapshot>>>,
}

impl ShownCrowd {
    pub fn new(snapshot: Snapshot, gpu_snapshot: Option<GpuSnapshot>) -> Self {
        let packed_crowd = gpu_snapshot.is_none().then(|| PackedCrowd::of(&snapshot));
        Self {
            packed_crowd: packed_crowd.flatten().map(Arc::new),
            snapshot: Arc::new(snapshot),
            gpu_snapshot,
            whole: OnceCell::new(),
        }
    }

    /// As much as can be had without asking the device.
    pub fn at_hand(&self) -> &Snapshot {
        let whole = self.whole.get().and_then(Option::as_ref);
        whole.unwrap_or(&self.snapshot)
    }

    pub fn parts(&self) -> (&Snapshot, Option<&GpuSnapshot>) {
        (&self.snapshot, self.gpu_snapshot.as_ref())
    }

    /// With everyone in it. Nothing if the device has failed.
    pub fn whole(&self) -> Option<&Arc<Snapshot>> {
        let Some(gpu_snapshot) = &self.gpu_snapshot else {
            return Some(&self.snapshot);
        };
        let read = || {
            let mut whole = Snapshot::clone(&self.snapshot);
            whole.people.extend(gpu_snapshot.people().ok()?);
            Some(Arc::new(whole))
        };
        self.whole.get_or_init(read).as_ref()
    }
}
