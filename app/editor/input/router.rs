//! Decides what each contact is: ink, a press on a panel, half of a pinch, or a palm.

use glam::DVec2;

use super::event::{Device, Phase, Pointer};

/// Pixels from a pen within which a touch is the hand that holds it.
const PALM_REACH: f64 = 300.0;
/// Milliseconds after its last event for which a pen counts as in range.
const PEN_LINGERS: f64 = 500.0;
/// Milliseconds by which a palm may land before its pen is noticed.
const PALM_LEADS: f64 = 1000.0;
/// Milliseconds between two fingers that land together.
const TOGETHER: f64 = 150.0;
/// Pixels between two fingers of one hand.
const HAND_SPAN: f64 = 350.0;
/// Pixels after which a finger is drawing, and no longer waits for a second one.
const COMMITTED: f64 = 30.0;
/// Pixels. Fingers nearer than this to each other give no steady zoom.
const LEAST_SPREAD: f64 = 20.0;

/// What is to be done about a pointer event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Routed {
    Ink(Pointer),
    Panels(Pointer),
    /// Move the plan so that the pixel `from` comes to `to`, and enlarge it there by `zoom`.
    Camera {
        from: [f64; 2],
        to: [f64; 2],
        zoom: f64,
        /// Radians that the fingers have turned clockwise.
        twist: f64,
        /// Whether a third finger is with them, which in 3D orbits.
        has_third: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum ContactUse {
    Ink,
    Panels,
    /// With the finger of this id. `origin` is where this one was when they met.
    Pinch {
        partner: u64,
        origin: DVec2,
    },
    /// The finger that landed with a pinch.
    Third,
    /// A palm, or a finger that is left over. It does nothing until it lifts.
    Idle,
}

struct Held {
    latest: Pointer,
    landed: DVec2,
    since: f64,
    /// The farthest that it has been from where it landed, in pixels.
    travel: f64,
    role: ContactUse,
}

impl Held {
    fn at(&self) -> DVec2 {
        self.latest.pixel().into()
    }

    /// Takes its role away, and cancels what it had begun.
    fn dismiss(&mut self) -> Option<Routed> {
        let cancel = Pointer {
            phase: Phase::Cancel,
            ..self.latest
        };
        match std::mem::replace(&mut self.role, ContactUse::Idle) {
            ContactUse::Ink => Some(Routed::Ink(cancel)),
            ContactUse::Panels => Some(Routed::Panels(cancel)),
            ContactUse::Pinch { .. } | ContactUse::Third | ContactUse::Idle => None,
        }
    }
}

#[derive(Default)]
pub struct Router {
    held: Vec<Held>,
    /// The latest event of each pen, and its time.
    pens: Vec<(Pointer, f64)>,
}

impl Router {
    /// `on_panel` says whether a panel lies under a pointer that comes down.
    pub fn route(&mut self, pointer: Pointer, now: f64, on_panel: bool) -> Vec<Routed> {
        let mut routed = Vec::new();
        if is_pen(pointer.device) {
            self.notice_pen(pointer, now, &mut routed);
        }
        let held = self
            .held
            .iter()
            .position(|held| held.latest.contact() == pointer.contact());
        match (pointer.phase, held) {
            // A contact that lands or hovers while it is down has lost its `up`.
            (Phase::Down | Phase::Hover, _) => {
                routed.extend(held.and_then(|index| self.release(index).dismiss()));
                if pointer.phase == Phase::Down {
                    self.land(pointer, now, on_panel, &mut routed);
                } else if self.held.iter().all(|held| held.role != ContactUse::Panels) {
                    routed.push(Routed::Panels(pointer));
                }
            }
            (_, Some(index)) => self.follow(index, pointer, &mut routed),
            (_, None) => {}
        }
        routed
    }

    /// Cancels every contact, as when the window loses the focus.
    pub fn cancel_all(&mut self) -> Vec<Routed> {
        self.held
            .drain(..)
            .filter_map(|mut held| held.dismiss())
            .collect()
    }

    /// The camera holds still while this is so.
    pub fn is_inking(&self) -> bool {
        self.held.iter().any(|held| held.role == ContactUse::Ink)
    }

    /// Whether a finger is down that another may yet join.
    pub fn awaits_finger(&self, now: f64) -> bool {
        self.held
            .iter()
            .any(|held| held.latest.device == Device::Finger && now - held.since <= TOGETHER)
    }

    fn land(&mut self, pointer: Pointer, now: f64, on_panel: bool, routed: &mut Vec<Routed>) {
        let at = DVec2::from(pointer.pixel());
        let is_finger = pointer.device == Device::Finger;
        let role = if is_finger && self.is_near_a_pen(at, now) {
            ContactUse::Idle
        } else if on_panel {
            // The panels have one pointer. The newest takes it, so nothing that rests can block them.
            let pressing = self
                .held
                .iter_mut()
                .filter(|held| held.role == ContactUse::Panels);
            routed.extend(pressing.filter_map(Held::dismiss));
            routed.push(Routed::Panels(pointer));
            ContactUse::Panels
        } else if is_finger && let Some(index) = self.landed_with(at, now) {
            self.pair(index, pointer, routed)
        } else {
            routed.push(Routed::Ink(pointer));
            ContactUse::Ink
        };
        self.held.push(Held {
            latest: pointer,
            landed: at,
            since: now,
            travel: 0.0,
            role,
        });
    }

    /// The finger that has just landed close by.
    fn landed_with(&self, at: DVec2, now: f64) -> Option<usize> {
        self.held.iter().position(|held| {
            held.latest.device == Device::Finger
                && matches!(held.role, ContactUse::Ink | ContactUse::Pinch { .. })
                && now - held.since <= TOGETHER
                && held.travel < COMMITTED
                && held.at().distance(at) <= HAND_SPAN
        })
    }

    fn pair(&mut self, first: usize, second: Pointer, routed: &mut Vec<Routed>) -> ContactUse {
        if self.held[first].role != ContactUse::Ink {
            return ContactUse::Third;
        }
        routed.extend(self.held[first].dismiss());
        if self.is_inking() {
            return ContactUse::Idle;
        }
        let first = &mut self.held[first];
        first.role = ContactUse::Pinch {
            partner: second.id,
            origin: first.at(),
        };
        ContactUse::Pinch {
            partner: first.latest.id,
            origin: second.pixel().into(),
        }
    }

    fn follow(&mut self, index: usize, pointer: Pointer, routed: &mut Vec<Routed>) {
        let held = &mut self.held[index];
        let before = held.at();
        held.latest = pointer;
        held.travel = held.travel.max(held.at().distance(held.landed));
        let (after, role) = (held.at(), held.role);
        match role {
            ContactUse::Ink => routed.push(Routed::Ink(pointer)),
            ContactUse::Panels => routed.push(Routed::Panels(pointer)),
            ContactUse::Pinch { .. } if pointer.phase == Phase::Move && !self.is_inking() => {
                let other = self.partner_of(index).map(|other| self.held[other].at());
                routed.extend(other.map(|other| self.pinch([before, other], [after, other])));
            }
            ContactUse::Pinch { .. } | ContactUse::Third | ContactUse::Idle => {}
        }
        if pointer.phase != Phase::Move {
            self.release(index);
        }
    }

    fn release(&mut self, index: usize) -> Held {
        if let Some(partner) = self.partner_of(index) {
            self.held[partner].role = ContactUse::Idle;
        }
        self.held.remove(index)
    }

    fn partner_of(&self, index: usize) -> Option<usize> {
        let ContactUse::Pinch { partner, .. } = self.held[index].role else {
            return None;
        };
        self.held
            .iter()
            .position(|held| held.latest.contact() == (Device::Finger, partner))
    }

    /// A hand often lands before its pen is in range, so touches near a pen are taken back.
    fn notice_pen(&mut self, pen: Pointer, now: f64, routed: &mut Vec<Routed>) {
        self.pens
            .retain(|(other, _)| other.contact() != pen.contact());
        self.pens.push((pen, now));
        for index in 0..self.held.len() {
            let held = &self.held[index];
            if held.latest.device != Device::Finger
                || held.at().distance(pen.pixel().into()) > PALM_REACH
            {
                continue;
            }
            if let Some(partner) = self.partner_of(index) {
                let pair = [held, &self.held[partner]];
                if now - held.since <= PALM_LEADS && !self.is_inking() {
                    let origin = |held: &Held| match held.role {
                        ContactUse::Pinch { origin, .. } => origin,
                        _ => held.at(),
                    };
                    routed.push(self.pinch(pair.map(Held::at), pair.map(origin)));
                }
                self.held[partner].role = ContactUse::Idle;
            }
            routed.extend(self.held[index].dismiss());
        }
    }

    /// The move of the camera that keeps the plan under two fingers.
    fn pinch(&self, before: [DVec2; 2], after: [DVec2; 2]) -> Routed {
        let spread = |[a, b]: [DVec2; 2]| a.distance(b).max(LEAST_SPREAD);
        let middle = |[a, b]: [DVec2; 2]| a.midpoint(b).into();
        let [was, is] = [before, after].map(|[a, b]| b - a);
        let is_steady = was.length().min(is.length()) >= LEAST_SPREAD;
        Routed::Camera {
            from: middle(before),
            to: middle(after),
            zoom: spread(after) / spread(before),
            twist: if is_steady { was.angle_to(is) } else { 0.0 },
            has_third: self.held.iter().any(|held| held.role == ContactUse::Third),
        }
    }

    fn is_near_a_pen(&self, at: DVec2, now: f64) -> bool {
        self.pens.iter().any(|(pen, time)| {
            let is_down = self
                .held
                .iter()
                .any(|held| held.latest.contact() == pen.contact());
            (is_down || now - time <= PEN_LINGERS) && at.distance(pen.pixel().into()) <= PALM_REACH
        })
    }
}

fn is_pen(device: Device) -> bool {
    matches!(device, Device::Pen | Device::Eraser)
}
