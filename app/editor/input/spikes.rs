//! Drops the lone samples that a pen or a touchscreen reports far from where the hand is.
//!
//! A sample that leaps is held back until those after it show whether the hand went there. It is
//! dropped only among samples that lie close together, so a stroke that gives just its corners keeps them all.

use glam::DVec2;

use super::event::{Contact, Device, Phase, Pointer};

/// Pixels. A shorter step is never a leap.
const SHORTEST_LEAP: f64 = 60.0;
/// Pixels to a millisecond, or about 1.5 m/s. A slower step is never a leap.
const SLOWEST_LEAP: f64 = 6.0;
/// How many times as long as the steps beside it a leap is.
const LEAP_RATIO: f64 = 5.0;
/// How many short steps it takes to show where the hand really is.
const EVIDENCE: usize = 3;
/// Pixels. Steps this short may turn any way, as a hand trembles.
const TREMOR: f64 = 12.0;
/// Milliseconds after a leap by which the samples that speak against it must have come.
const LONGEST_DOUBT: f64 = 100.0;
const MOST_HELD: usize = 16;

#[derive(Default)]
pub struct SpikeFilter {
    tracks: Vec<Track>,
}

impl SpikeFilter {
    /// Takes a pointer's event at `now` milliseconds, and gives the events to act on.
    pub fn filter(&mut self, pointer: Pointer, now: f64) -> Vec<Pointer> {
        let mut passed = Vec::new();
        let is_own = |track: &Track| track.contact == pointer.contact();
        // The order of fingers matters when one lands or lifts, so none may be behind then.
        if matches!(pointer.phase, Phase::Down | Phase::Up) && pointer.device == Device::Finger {
            for other in self.tracks.iter_mut().filter(|track| !is_own(track)) {
                other.pass_held(&mut passed);
            }
        }
        let track = self.tracks.iter_mut().find(|track| is_own(track));
        match (pointer.phase, track) {
            (Phase::Move | Phase::Up, Some(track)) => track.take(pointer, now, &mut passed),
            _ => passed.push(pointer),
        }
        if pointer.phase != Phase::Move {
            self.tracks.retain(|track| !is_own(track));
        }
        // A mouse makes no spikes, and does leap: systems merge its moves when they are busy.
        if pointer.phase == Phase::Down && pointer.device != Device::Mouse {
            self.tracks.push(Track {
                contact: pointer.contact(),
                recent: vec![place(&pointer)],
                passed_at: now,
                held: Vec::new(),
            });
        }
        passed
    }

    /// Whether the next event may bring earlier ones with it.
    pub fn is_holding(&self) -> bool {
        self.tracks.iter().any(|track| !track.held.is_empty())
    }
}

/// One contact that is down.
struct Track {
    contact: Contact,
    /// The places of the last few samples that were passed on. Never empty.
    recent: Vec<DVec2>,
    /// When the last of them came, in milliseconds.
    passed_at: f64,
    /// A sample that has leapt and those since, each with its time.
    held: Vec<(Pointer, f64)>,
}

enum Verdict {
    Undecided,
    /// The hand did go there.
    Genuine,
    StrayStart,
    StrayMiddle,
    StrayEnd,
}

impl Track {
    fn take(&mut self, pointer: Pointer, now: f64, passed: &mut Vec<Pointer>) {
        if self.held.is_empty() && !self.is_leap(place(&pointer), now) {
            return self.pass(pointer, now, passed);
        }
        self.held.push((pointer, now));
        let (mut first, since) = self.held[0];
        let is_overdue = now - since > LONGEST_DOUBT || self.held.len() > MOST_HELD;
        let has_lifted = pointer.phase == Phase::Up;
        match self.judge(has_lifted) {
            _ if is_overdue => self.pass(first, since, passed),
            Verdict::Undecided if !has_lifted => return,
            Verdict::Undecided | Verdict::Genuine => self.pass(first, since, passed),
            Verdict::StrayStart => {
                first.phase = Phase::Cancel;
                passed.push(first);
                first.phase = Phase::Down;
                self.recent.clear();
                self.pass(first, since, passed);
            }
            Verdict::StrayMiddle => {}
            Verdict::StrayEnd => {
                let [x, y] = self.last().into();
                return passed.push(Pointer { x, y, ..pointer });
            }
        }
        for (pointer, time) in std::mem::take(&mut self.held).into_iter().skip(1) {
            self.take(pointer, time, passed);
        }
    }

    fn is_leap(&self, to: DVec2, now: f64) -> bool {
        let length = self.last().distance(to);
        length >= SHORTEST_LEAP.max(SLOWEST_LEAP * (now - self.passed_at))
            && steps(&self.recent).all(|step| step.length() <= length / LEAP_RATIO)
    }

    fn judge(&self, has_lifted: bool) -> Verdict {
        let places: Vec<DVec2> = self.held.iter().map(|(it, _)| place(it)).collect();
        let short = self.last().distance(places[0]) / LEAP_RATIO;
        // A device repeats its place as it lifts, and when only the pressure changes.
        let Some(next) = places.iter().position(|place| *place != places[0]) else {
            return match has_lifted && is_steady(&self.recent) {
                true => Verdict::StrayEnd,
                false => Verdict::Undecided,
            };
        };
        let are_short = |places| steps(places).all(|step| step.length() <= short);
        let after = &places[next..];
        let has_returned = next == 1 && self.last().distance(after[0]) <= 2.0 * short;
        if has_returned && are_short(after) {
            match self.recent.len() - 1 + after.len() >= EVIDENCE {
                true => Verdict::StrayMiddle,
                false => Verdict::Undecided,
            }
        } else if self.recent.len() == 1 && are_short(&places) {
            match is_steady(&places) {
                true => Verdict::StrayStart,
                false => Verdict::Undecided,
            }
        } else {
            Verdict::Genuine
        }
    }

    fn pass(&mut self, pointer: Pointer, time: f64, passed: &mut Vec<Pointer>) {
        if self.recent.len() > 2 * EVIDENCE {
            self.recent.remove(0);
        }
        self.recent.push(place(&pointer));
        self.passed_at = time;
        passed.push(pointer);
    }

    fn pass_held(&mut self, passed: &mut Vec<Pointer>) {
        for (pointer, time) in std::mem::take(&mut self.held) {
            self.pass(pointer, time, passed);
        }
    }

    fn last(&self) -> DVec2 {
        self.recent[self.recent.len() - 1]
    }
}

/// Whether these are the samples of a moving hand, and not corners such as an arrow's barbs.
fn is_steady(places: &[DVec2]) -> bool {
    let steps: Vec<DVec2> = steps(places).filter(|step| *step != DVec2::ZERO).collect();
    let is_smooth = |pair: &[DVec2]| {
        pair[0].length().max(pair[1].length()) <= TREMOR || pair[0].dot(pair[1]) > 0.0
    };
    steps.len() >= EVIDENCE && steps.windows(2).all(is_smooth)
}

fn steps(places: &[DVec2]) -> impl Iterator<Item = DVec2> {
    places.windows(2).map(|pair| pair[1] - pair[0])
}

fn place(pointer: &Pointer) -> DVec2 {
    pointer.pixel().into()
}
