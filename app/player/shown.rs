//! The crowd at one step. Most of it may be on the graphics device, and is read only if someone asks.

use std::cell::OnceCell;
use std::sync::Arc;

use crowdsketch_navcore::{GpuSnapshot, Snapshot};

use crate::view::Throng;

pub struct Shown {
    snapshot: Arc<Snapshot>,
    /// Those who are not in the snapshot.
    portrait: Option<GpuSnapshot>,
    /// Only of a snapshot that holds everyone.
    pub throng: Option<Arc<Throng>>,
    whole: OnceCell<Option<Arc<Snapshot>>>,
}

impl Shown {
    pub fn new(snapshot: Snapshot, portrait: Option<GpuSnapshot>) -> Self {
        let throng = portrait.is_none().then(|| Throng::of(&snapshot));
        Self {
            throng: throng.flatten().map(Arc::new),
            snapshot: Arc::new(snapshot),
            portrait,
            whole: OnceCell::new(),
        }
    }

    /// As much as can be had without asking the device.
    pub fn at_hand(&self) -> &Snapshot {
        let whole = self.whole.get().and_then(Option::as_ref);
        whole.unwrap_or(&self.snapshot)
    }

    pub fn parts(&self) -> (&Snapshot, Option<&GpuSnapshot>) {
        (&self.snapshot, self.portrait.as_ref())
    }

    /// With everyone in it. Nothing if the device has failed.
    pub fn whole(&self) -> Option<&Arc<Snapshot>> {
        let Some(portrait) = &self.portrait else {
            return Some(&self.snapshot);
        };
        let read = || {
            let mut whole = Snapshot::clone(&self.snapshot);
            whole.people.extend(portrait.people().ok()?);
            Some(Arc::new(whole))
        };
        self.whole.get_or_init(read).as_ref()
    }
}
