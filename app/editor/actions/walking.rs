//! Walking in the crowd. The steering goes into the scene as it happens, so a walk replays and
//! scrubs like any other edit. Going back into a walk rides along with it, until a step is taken.

use std::f64::consts::{PI, TAU};

use crowdsketch_navcore::geometry::polyline::rounded;
use crowdsketch_navcore::scene::{Scene, Walk};
use crowdsketch_navcore::{Person, STEP, Snapshot};
use glam::DVec2;

use crate::editor::document::Selection;
use crate::editor::state::{EditorState, Notice, Steering, Visit};
use crate::graphics::Icon;

/// Radians that the eye can look up or down.
const STEEPEST_LOOK: f64 = 1.2;
/// Radians that the eye looks down at first.
const FIRST_PITCH: f64 = 0.06;
/// Metres a second. A larger change of speed is not kept waiting for the next step.
const SUDDEN: f64 = 0.3;

/// Rides along with a walk that is under way. Or else begins one beside the selected person,
/// or at the middle of the window.
pub fn begin_walk(state: &mut EditorState) {
    if state.is_walking() {
        return;
    }
    let (time, crowd) = (state.time(), state.crowd());
    let visitors = crowd.iter().flat_map(|crowd| &crowd.visitors);
    let riding = visitors.map(|visitor| visitor.id as usize).max();
    let mut visit = Visit {
        thumb: [0.0; 2],
        index: riding.unwrap_or(state.scene().walks.len()),
        at: riding.map_or(time, |index| state.scene().walks[index].at),
        turn: 0.0,
        pitch: FIRST_PITCH,
        steering: None,
    };
    if riding.is_some() {
        let advice = "This is your walk as you took it. Take a step to go another way from here.";
        return enter(state, visit, advice);
    }
    let mut after = Scene::clone(state.scene());
    after.walks.push(new_walk(state, crowd.as_deref()));
    if let Err(error) = after.validate() {
        return state.warn(format!("Not begun: {error}"));
    }
    visit.turn = facing(&after.walks[visit.index], time);
    visit.steering = Steering::from(time);
    keep_steering(state, &mut visit, after);
    state.playback.player.set_scene(state.scene().clone());
    state.follow_up(move |state| {
        if state
            .crowd()
            .is_some_and(|crowd| visitor(&crowd, &visit).is_some())
        {
            enter(
                state,
                visit,
                "Walk with the stick, the arrow keys or a gamepad. Drag to look round.",
            );
        } else {
            end_steering(state, &mut visit);
            state.warn("There is no floor to walk on here. Draw one first.");
        }
    });
}

fn enter(state: &mut EditorState, visit: Visit, advice: &str) {
    (state.visit, state.selection) = (Some(visit), Selection::default());
    state.playback.player.playing = true;
    state.tell(Notice::new(Icon::WALK, advice));
}

fn new_walk(state: &EditorState, crowd: Option<&Snapshot>) -> Walk {
    let mut people = crowd.iter().flat_map(|crowd| &crowd.people);
    let person = people.find(|person| Some(person.id) == state.selection.person);
    let bearing = match person {
        Some(person) => f64::from(person.heading[0].atan2(person.heading[1])),
        None => state.camera.slant.map_or(0.0, |slant| slant.bearing),
    };
    let level = person.map_or(state.level(), |person| person.level.into());
    let mut walk = Walk::default();
    walk.at = state.time();
    walk.level = (level > 0).then(|| state.scene().level_name(level).into());
    walk.start = rounded(person.map_or(state.camera.centre, |person| person.position));
    walk.moves.push([walk.at, 0.0, 0.0, degrees(bearing)]);
    walk
}

/// Goes back to the view from above, at the place where the walk has led.
pub fn end_walk(state: &mut EditorState) {
    let Some(mut visit) = state.visit.take() else {
        return;
    };
    let crowd = state.crowd();
    if let Some(visitor) = crowd.and_then(|crowd| visitor(&crowd, &visit)) {
        let pixel = state.camera.to_screen(visitor.position);
        let is_central =
            |axis: usize| (0.2..0.8).contains(&(pixel[axis] / state.camera.size[axis]));
        if !(is_central(0) && is_central(1)) {
            state.camera.centre = visitor.position;
        }
        state.show_level(visitor.level.into());
    }
    end_steering(state, &mut visit);
    state.clear_notice();
    if walk_of(state, &visit).is_some() {
        let text = "Your walk stays in the scene, so people make way for you in every run.";
        let erase = move |state: &mut EditorState| {
            state.rewrite(|scene| drop(scene.walks.remove(visit.index)));
        };
        state.tell(Notice::new(Icon::WALK, text).offering(Icon::TRASH, "Erase the walk", erase));
    }
}

/// Looks so many radians further to the right, and further down.
pub fn turn_head(state: &mut EditorState, [right, down]: [f64; 2]) {
    if let Some(visit) = &mut state.visit {
        visit.turn = (visit.turn + right).rem_euclid(TAU);
        visit.pitch = (visit.pitch + down).clamp(-STEEPEST_LOOK, STEEPEST_LOOK);
    }
}

/// Whether time has passed that [`EditorState::stride`] has yet to hear of.
pub fn is_walk_due(state: &EditorState) -> bool {
    state.visit.as_ref().is_some_and(|visit| {
        let has_moved_on = |steering: Steering| steering.reached != state.time();
        !is_within(state, visit) || visit.steering.is_some_and(has_moved_on)
    })
}

/// Walks at so many metres a second, to the right and ahead. It follows every input.
pub fn stride(state: &mut EditorState, wish: DVec2) {
    let Some(mut visit) = state.visit.take() else {
        return;
    };
    let time = state.time();
    if visit.steering.is_some_and(|it| time < it.reached) {
        end_steering(state, &mut visit);
        visit.turn = 0.0;
    }
    let is_within = is_within(state, &visit);
    if is_within && (visit.steering.is_some() || wish != DVec2::ZERO) {
        steer(state, &mut visit, wish);
    }
    state.visit = Some(visit);
    if !is_within {
        end_walk(state);
    }
}

fn steer(state: &mut EditorState, visit: &mut Visit, wish: DVec2) {
    let (scene, time) = (state.scene().clone(), state.time());
    let walk = &scene.walks[visit.index];
    let takes_over = visit.steering.is_none();
    match &mut visit.steering {
        Some(steering) => steering.reached = time,
        None => {
            (visit.turn, visit.steering) = (visit.turn + facing(walk, time), Steering::from(time))
        }
    }
    // The step from the time on show may be under way, so a move holds from the one after.
    let next = ((time + STEP) / STEP).round() / STEP.recip().round();
    let velocity = (DVec2::from_angle(-visit.turn).rotate(wish) * 100.0).round() / 100.0;
    let made = [next, velocity.x, velocity.y, degrees(visit.turn)];
    let last = walk.move_at(next).unwrap_or_default();
    let speeds = [last[1].hypot(last[2]), velocity.length()];
    let is_sudden = (speeds[0] - speeds[1]).abs() > SUDDEN || speeds[0] > 0.0 && speeds[1] == 0.0;
    if takes_over || is_sudden || last[0] < next && last[1..] != made[1..] {
        let mut after = Scene::clone(&scene);
        let walk = &mut after.walks[visit.index];
        walk.moves.retain(|[t, ..]| *t < next);
        walk.moves.push(made);
        walk.until = None;
        keep_steering(state, visit, after);
        if takes_over {
            state.playback.player.set_scene(state.scene().clone());
        } else {
            state.playback.player.amend(state.scene().clone());
        }
    }
}

/// Ends the steering, and with it the walk. One that took no time leaves no trace.
fn end_steering(state: &mut EditorState, visit: &mut Visit) {
    let Some(steering) = visit.steering.filter(|_| walk_of(state, visit).is_some()) else {
        return visit.steering = None;
    };
    let until = steering.reached.max(state.time());
    let is_void = until <= steering.since
        && (steering.revision).is_some_and(|it| state.document.retract(it).is_some());
    if !is_void {
        let mut after = Scene::clone(state.scene());
        if until > visit.at {
            let walk = &mut after.walks[visit.index];
            walk.moves.retain(|[t, ..]| *t < until);
            walk.until = Some(until);
        } else {
            after.walks.remove(visit.index);
        }
        keep_steering(state, visit, after);
    }
    visit.steering = None;
    state.playback.player.set_scene(state.scene().clone());
}

/// Puts the scene in the document, in the place of this stretch's earlier edits.
fn keep_steering(state: &mut EditorState, visit: &mut Visit, scene: Scene) {
    if let Some(steering) = &mut visit.steering {
        let before = steering.revision.and_then(|it| state.document.retract(it));
        let selection = before.unwrap_or_else(|| state.selection.clone());
        steering.revision = Some(state.document.commit(scene, steering.since, selection));
    }
}

/// Undo may have taken it away.
pub fn walk_of<'a>(state: &'a EditorState, visit: &Visit) -> Option<&'a Walk> {
    let walk = state.scene().walks.get(visit.index);
    walk.filter(|walk| walk.at == visit.at)
}

fn is_within(state: &EditorState, visit: &Visit) -> bool {
    let time = state.time() + 1e-6;
    walk_of(state, visit)
        .is_some_and(|walk| walk.at <= time && walk.until.is_none_or(|until| time < until))
}

pub fn visitor(crowd: &Snapshot, visit: &Visit) -> Option<Person> {
    let mut visitors = crowd.visitors.iter().copied();
    visitors.find(|visitor| visitor.id as usize == visit.index)
}

fn degrees(bearing: f64) -> f64 {
    bearing.to_degrees().round().rem_euclid(360.0)
}

/// Radians from north. Each turn is spread over the step before its move, in which it was made.
pub fn facing(walk: &Walk, time: f64) -> f64 {
    let [from, to] = [time, time + STEP].map(|time| walk.move_at(time).unwrap_or_default());
    let turn = ((to[3] - from[3]).to_radians() + PI).rem_euclid(TAU) - PI;
    from[3].to_radians() + turn * (1.0 - (to[0] - time) / STEP).clamp(0.0, 1.0)
}
