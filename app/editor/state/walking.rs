//! Walking in the crowd. The steering goes into the scene as it happens, so a walk replays and
//! scrubs like any other edit. Going back into a walk rides along with it, until a step is taken.

use std::f64::consts::{PI, TAU};

use crowdsketch_analysis::polyline::rounded;
use crowdsketch_navcore::scene::{Scene, Walk};
use crowdsketch_navcore::{Person, STEP, Snapshot};
use glam::DVec2;

use super::{EditorState, Notice};
use crate::editor::document::{Revision, Selection};
use crate::graphics::{Camera, Icon, Slant};
use crate::render::{Overlay, Picture};

/// Metres above the feet.
const EYE: f64 = 1.68;
/// Radians that the eye can look up or down, and that it looks down at first.
const NOD: [f64; 2] = [1.2, 0.06];
/// Metres to a pixel of the lines on the ground, as seen from eye height.
const LINE_SCALE: f64 = 0.025;
/// Metres a second. A larger change of speed is not kept waiting for the next step.
const SUDDEN: f64 = 0.3;

/// The walk that is seen through.
pub struct Visit {
    /// The stick on the screen, from -1 to 1 to the right and ahead.
    pub thumb: [f64; 2],
    /// The walk's index in the scene, and its `at`.
    index: usize,
    at: f64,
    /// Radians clockwise: from north while steering, and from the walk's own facing while riding.
    turn: f64,
    pitch: f64,
    steering: Option<Steering>,
}

/// A stretch of steering, which is one step to undo.
#[derive(Clone, Copy)]
struct Steering {
    since: f64,
    /// The latest time that has been on show.
    reached: f64,
    revision: Option<Revision>,
}

impl Steering {
    fn from(time: f64) -> Option<Self> {
        Some(Self {
            since: time,
            reached: time,
            revision: None,
        })
    }
}

impl EditorState {
    pub fn is_walking(&self) -> bool {
        self.visit.is_some()
    }

    /// Rides along with a walk that is under way. Or else begins one beside the selected person,
    /// or at the middle of the window.
    pub fn begin_walk(&mut self) {
        if self.is_walking() {
            return;
        }
        let (time, crowd) = (self.time(), self.player.crowd());
        let visitors = crowd.iter().flat_map(|crowd| &crowd.visitors);
        let riding = visitors.map(|visitor| visitor.id as usize).max();
        let mut visit = Visit {
            thumb: [0.0; 2],
            index: riding.unwrap_or(self.scene().walks.len()),
            at: riding.map_or(time, |index| self.scene().walks[index].at),
            turn: 0.0,
            pitch: NOD[1],
            steering: None,
        };
        let advice = if riding.is_some() {
            "This is your walk as you took it. Take a step to go another way from here."
        } else {
            let walk = self.new_walk(crowd.as_deref());
            visit.turn = facing(&walk, time);
            visit.steering = Steering::from(time);
            if !self.set_out(&mut visit, walk) {
                return;
            }
            "Walk with the stick, the arrow keys or a gamepad. Drag to look round."
        };
        (self.visit, self.selection) = (Some(visit), Selection::default());
        self.player.playing = true;
        self.tell(Notice::new(Icon::Walk, advice));
    }

    fn new_walk(&self, crowd: Option<&Snapshot>) -> Walk {
        let mut people = crowd.iter().flat_map(|crowd| &crowd.people);
        let person = people.find(|person| Some(person.id) == self.selection.person);
        let bearing = match person {
            Some(person) => f64::from(person.heading[0].atan2(person.heading[1])),
            None => self.camera.slant.map_or(0.0, |slant| slant.bearing),
        };
        let level = person.map_or(self.level(), |person| person.level.into());
        let mut walk = Walk::default();
        walk.at = self.time();
        walk.level = (level > 0).then(|| self.scene().level_name(level).into());
        walk.start = rounded(person.map_or(self.camera.centre, |person| person.position));
        walk.moves.push([walk.at, 0.0, 0.0, degrees(bearing)]);
        walk
    }

    /// Says whether the walk has begun. If not, a notice says why.
    fn set_out(&mut self, visit: &mut Visit, walk: Walk) -> bool {
        let mut after = Scene::clone(self.scene());
        after.walks.push(walk);
        let refusal = match after.validate() {
            Err(error) => format!("Not begun: {error}"),
            Ok(()) => {
                self.keep(visit, after);
                self.player.set_scene(self.scene().clone());
                let crowd = self.player.crowd();
                if crowd.is_some_and(|crowd| visitor(&crowd, visit).is_some()) {
                    return true;
                }
                self.close(visit);
                "There is no floor to walk on here. Draw one first.".into()
            }
        };
        self.tell(Notice::new(Icon::Warning, refusal));
        false
    }

    /// Goes back to the view from above, at the place where the walk has led.
    pub fn end_walk(&mut self) {
        let Some(mut visit) = self.visit.take() else {
            return;
        };
        let crowd = self.player.crowd();
        if let Some(visitor) = crowd.and_then(|crowd| visitor(&crowd, &visit)) {
            let pixel = self.camera.to_screen(visitor.position);
            let is_central =
                |axis: usize| (0.2..0.8).contains(&(pixel[axis] / self.camera.size[axis]));
            if !(is_central(0) && is_central(1)) {
                self.camera.centre = visitor.position;
            }
            self.show_level(visitor.level.into());
        }
        self.close(&mut visit);
        self.clear_notice();
        if self.walk_of(&visit).is_some() {
            let text = "Your walk stays in the scene, so people make way for you in every run.";
            let erase = move |state: &mut Self| {
                state.rewrite(|scene| drop(scene.walks.remove(visit.index)));
            };
            self.tell(Notice::new(Icon::Walk, text).offering(Icon::Trash, "Erase the walk", erase));
        }
    }

    /// Looks so many radians further to the right, and further down.
    pub fn look(&mut self, [right, down]: [f64; 2]) {
        if let Some(visit) = &mut self.visit {
            visit.turn = (visit.turn + right).rem_euclid(TAU);
            visit.pitch = (visit.pitch + down).clamp(-NOD[0], NOD[0]);
        }
    }

    /// Whether time has passed that [`Self::stride`] has yet to hear of.
    pub fn is_walk_due(&self) -> bool {
        self.visit.as_ref().is_some_and(|visit| {
            let has_moved_on = |steering: Steering| steering.reached != self.time();
            !self.is_within(visit) || visit.steering.is_some_and(has_moved_on)
        })
    }

    /// Walks at so many metres a second, to the right and ahead. It follows every input.
    pub fn stride(&mut self, wish: DVec2) {
        let Some(mut visit) = self.visit.take() else {
            return;
        };
        let time = self.time();
        if visit.steering.is_some_and(|it| time < it.reached) {
            self.close(&mut visit);
            visit.turn = 0.0;
        }
        let is_within = self.is_within(&visit);
        if is_within && (visit.steering.is_some() || wish != DVec2::ZERO) {
            self.steer(&mut visit, wish);
        }
        self.visit = Some(visit);
        if !is_within {
            self.end_walk();
        }
    }

    fn steer(&mut self, visit: &mut Visit, wish: DVec2) {
        let (scene, time) = (self.scene().clone(), self.time());
        let walk = &scene.walks[visit.index];
        let takes_over = visit.steering.is_none();
        match &mut visit.steering {
            Some(steering) => steering.reached = time,
            None => {
                (visit.turn, visit.steering) =
                    (visit.turn + facing(walk, time), Steering::from(time))
            }
        }
        // The step from the time on show may be under way, so a move holds from the one after.
        let next = ((time + STEP) / STEP).round() / STEP.recip().round();
        let velocity = (DVec2::from_angle(-visit.turn).rotate(wish) * 100.0).round() / 100.0;
        let made = [next, velocity.x, velocity.y, degrees(visit.turn)];
        let last = walk.move_at(next).unwrap_or_default();
        let speeds = [last[1].hypot(last[2]), velocity.length()];
        let is_sudden =
            (speeds[0] - speeds[1]).abs() > SUDDEN || speeds[0] > 0.0 && speeds[1] == 0.0;
        if takes_over || is_sudden || last[0] < next && last[1..] != made[1..] {
            let mut after = Scene::clone(&scene);
            let walk = &mut after.walks[visit.index];
            walk.moves.retain(|[t, ..]| *t < next);
            walk.moves.push(made);
            walk.until = None;
            self.keep(visit, after);
            if takes_over {
                self.player.set_scene(self.scene().clone());
            } else {
                self.player.amend(self.scene().clone());
            }
        }
    }

    /// Ends the steering, and with it the walk. One that took no time leaves no trace.
    fn close(&mut self, visit: &mut Visit) {
        let Some(steering) = visit.steering.filter(|_| self.walk_of(visit).is_some()) else {
            return visit.steering = None;
        };
        let until = steering.reached.max(self.time());
        let is_void = until <= steering.since
            && (steering.revision).is_some_and(|it| self.document.retract(it).is_some());
        if !is_void {
            let mut after = Scene::clone(self.scene());
            if until > visit.at {
                let walk = &mut after.walks[visit.index];
                walk.moves.retain(|[t, ..]| *t < until);
                walk.until = Some(until);
            } else {
                after.walks.remove(visit.index);
            }
            self.keep(visit, after);
        }
        visit.steering = None;
        self.player.set_scene(self.scene().clone());
    }

    /// Puts the scene in the document, in the place of this stretch's earlier edits.
    fn keep(&mut self, visit: &mut Visit, scene: Scene) {
        if let Some(steering) = &mut visit.steering {
            let before = steering.revision.and_then(|it| self.document.retract(it));
            let selection = before.unwrap_or_else(|| self.selection.clone());
            steering.revision = Some(self.document.commit(scene, steering.since, selection));
        }
    }

    /// Undo may have taken it away.
    fn walk_of(&self, visit: &Visit) -> Option<&Walk> {
        let walk = self.scene().walks.get(visit.index);
        walk.filter(|walk| walk.at == visit.at)
    }

    fn is_within(&self, visit: &Visit) -> bool {
        let time = self.time() + 1e-6;
        self.walk_of(visit)
            .is_some_and(|walk| walk.at <= time && walk.until.is_none_or(|until| time < until))
    }

    /// Looks through the visitor's eyes, or else says where the visitors are.
    pub(super) fn show_walks(&self, picture: &mut Picture) {
        let Some(crowd) = picture.snapshot else {
            return;
        };
        let own = self
            .visit
            .as_ref()
            .and_then(|visit| Some((visit, self.walk_of(visit)?, visitor(crowd, visit)?)));
        let Some((visit, walk, me)) = own else {
            let here = |visitor: &&Person| usize::from(visitor.level) == picture.level;
            let marks = crowd
                .visitors
                .iter()
                .filter(here)
                .flat_map(|it| self.marks_of(it));
            let marks: Vec<_> = marks.collect();
            return picture.overlays.extend(marks);
        };
        // Between the last two steps, and not beyond them: from close by, a wrong guess is a jolt.
        picture.ahead -= STEP;
        let velocity = DVec2::from(me.velocity.map(f64::from));
        let ridden = match visit.steering {
            Some(_) => 0.0,
            None => facing(walk, crowd.time + picture.ahead + STEP),
        };
        picture.camera = Camera {
            centre: (DVec2::from(me.position) + velocity * picture.ahead).into(),
            metres_per_pixel: LINE_SCALE,
            size: self.camera.size,
            slant: Some(Slant {
                bearing: visit.turn + ridden,
                pitch: visit.pitch,
                eye: Some(EYE + f64::from(me.rise) + f64::from(me.climb) * picture.ahead),
            }),
        };
        picture.level = me.level.into();
    }

    fn marks_of(&self, visitor: &Person) -> [Overlay; 2] {
        let ([x, y], colour) = (
            self.camera.to_screen(visitor.position),
            self.options.theme.palette().accent,
        );
        [
            Overlay::Ring {
                centre: visitor.position,
                radius: (0.3 / self.pixels(1.0)).max(5.0) as f32,
                colour,
            },
            Overlay::Label {
                at: self.camera.to_scene([x, y + 24.0 + 0.3 / self.pixels(1.0)]),
                text: "Your walk".into(),
                icon: Some(Icon::Walk),
                colour,
            },
        ]
    }
}

fn visitor(crowd: &Snapshot, visit: &Visit) -> Option<Person> {
    let mut visitors = crowd.visitors.iter().copied();
    visitors.find(|visitor| visitor.id as usize == visit.index)
}

fn degrees(bearing: f64) -> f64 {
    bearing.to_degrees().round().rem_euclid(360.0)
}

/// Radians from north. Each turn is spread over the step before its move, in which it was made.
fn facing(walk: &Walk, time: f64) -> f64 {
    let [from, to] = [time, time + STEP].map(|time| walk.move_at(time).unwrap_or_default());
    let turn = ((to[3] - from[3]).to_radians() + PI).rem_euclid(TAU) - PI;
    from[3].to_radians() + turn * (1.0 - (to[0] - time) / STEP).clamp(0.0, 1.0)
}
