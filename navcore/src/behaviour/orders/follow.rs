//! A group walks a line together.
//!
//! The line is cut into stations. Each member keeps their place in the formation, so far ahead of
//! the middle and so far to its side, as far as walls allow, and makes for the station that gives it.

use glam::Vec2;

use crate::behaviour::person::{PersonMut, StepContext};
use crate::behaviour::population::Population;
use crate::behaviour::state::OrderRole;
use crate::clock::steps;
use crate::geometry::segments;
use crate::mesh::{Mesh, NONE, Place};
use crate::route::{Goal, Prefer};

/// Metres between stations, unless the line is so long that there would be too many.
const SPACING: f32 = 0.5;
const MOST_STATIONS: f32 = 20_000.0;
/// Metres ahead that members aim.
const LOOK_AHEAD: f32 = 1.5;
/// Stations between the places where those who have gone round something rejoin the line.
const REJOIN_EVERY: usize = 10;
/// Square metres a person that a scattered group closes up to.
const CLOSED_UP_ROOM: f32 = 2.0;
/// The smallest share of its spread that a group closes up to.
const SMALLEST_SCALE: f32 = 0.65;
/// Metres ahead of their place at which a member has slowed to half, in a small group.
const LEASH: f32 = 3.0;
/// Metres to either side of the line within which those keep who come alone.
const LANE: f32 = 1.0;
/// How many people someone who comes alone makes allowance for, when the line's end is crowded.
const STRANGERS: f32 = 9.0;

/// Those who walk a line together.
#[derive(Clone, Copy)]
pub(super) struct Company {
    /// How many of them are not stuck.
    able: f32,
    /// Metres that their middle has come.
    progress: f32,
}

#[derive(Clone, Copy, Debug)]
struct Station {
    at: Vec2,
    forwards: Vec2,
    /// The ground at it or just beside it.
    ground: Option<Place>,
}

#[derive(Clone, Debug)]
pub(super) struct PathFollower {
    stations: Vec<Station>,
    spacing: f32,
    storey: f32,
    /// The group's pace, in metres a second.
    pace: f32,
}

impl PathFollower {
    /// Cuts a line into stations. Nobody is on it yet.
    pub fn new(mesh: &Mesh, line: &[Vec2], storey: f32) -> Self {
        let length: f32 = segments(line).map(|[a, b]| a.distance(b)).sum();
        let spacing = SPACING.max(length / MOST_STATIONS);
        let points = evenly_along(line, spacing);
        let station = |index: usize| Station {
            at: points[index],
            forwards: (points[(index + 3).min(points.len() - 1)] - points[index.saturating_sub(3)])
                .normalize_or(Vec2::X),
            ground: None,
        };
        let mut follower = Self {
            stations: (0..points.len()).map(station).collect(),
            spacing,
            storey,
            pace: 0.0,
        };
        follower.lay_on(mesh);
        follower
    }

    pub fn lay_on(&mut self, mesh: &Mesh) {
        for station in &mut self.stations {
            station.ground = mesh.nearest(station.at, self.storey, 0.4, |place| {
                mesh.is_roomy(place.triangle)
            });
        }
    }

    /// The station at which people join who are spread round a point.
    fn joint(&self, middle: Vec2, spread: f32, from_start: bool) -> usize {
        if from_start {
            return 0;
        }
        let distance = |station: &Station| station.at.distance(middle);
        let nearest = self.stations.iter().map(distance).fold(f32::MAX, f32::min);
        // A line may come back past its start, so the first pass that is about as near is taken.
        let pass = self
            .stations
            .iter()
            .position(|station| distance(station) <= nearest + spread + 1.0)
            .unwrap_or(0);
        let nearing = self.stations[pass..]
            .windows(2)
            .take_while(|pair| distance(&pair[1]) < distance(&pair[0]));
        pass + nearing.count()
    }

    /// The part of someone who comes alone. Each keeps a little to their own side, so that a stream is not a single file.
    pub fn role_from(&self, at: Vec2, from_start: bool) -> OrderRole {
        let join = self.joint(at, 0.0, from_start);
        let station = &self.stations[join];
        let aside = station.forwards.perp_dot(at - station.at);
        OrderRole {
            offset: Vec2::new(0.0, LANE * aside / (LANE + aside.abs())),
            station: join as i32,
            ..OrderRole::default()
        }
    }

    /// The group joins the line at its start, or else where it is nearest.
    pub fn form_up(&mut self, from_start: bool, people: &mut Population, members: &[usize]) {
        let speeds = members
            .iter()
            .map(|&member| people.state(&people.crowd.walkers[member]).speed);
        self.pace = speeds.sum::<f32>() / members.len().max(1) as f32;
        let (middle, spread) = people.middle_and_spread(members);
        let join = self.joint(middle, spread, from_start);
        let forwards = self.stations[join].forwards;
        let close_spread = (CLOSED_UP_ROOM * members.len() as f32 / std::f32::consts::TAU).sqrt();
        let scale = (close_spread / spread.max(1e-3)).clamp(SMALLEST_SCALE, 1.0);
        for &member in members {
            let person = people.person(member);
            let offset = (person.body.at - middle) * scale;
            let offset = Vec2::new(forwards.dot(offset), forwards.perp_dot(offset));
            person.state.role = OrderRole {
                offset,
                station: join as i32 + self.ahead(offset),
                ..OrderRole::default()
            };
        }
    }

    /// Stations that a member is ahead of the middle.
    fn ahead(&self, offset: Vec2) -> i32 {
        (offset.x / self.spacing).round() as i32
    }

    /// The nearest real station, and the point on the line drawn on past its ends.
    fn station(&self, number: i32) -> (usize, Vec2) {
        let index = number.clamp(0, self.stations.len() as i32 - 1);
        let station = &self.stations[index as usize];
        (
            index as usize,
            station.at + station.forwards * (number - index) as f32 * self.spacing,
        )
    }

    /// Metres that the middle would have come if everyone were as far on as this member.
    fn progress(&self, person: &PersonMut) -> f32 {
        let role = person.state.role;
        let (index, point) = self.station(role.station);
        let place = point + self.stations[index].forwards.perp() * role.offset.y;
        (role.station - self.ahead(role.offset)) as f32 * self.spacing
            - place.distance(person.body.at)
    }

    pub fn company(&self, people: &mut Population, members: &[usize]) -> Company {
        let (mut total, mut able) = (0.0, 0.0f32);
        for &member in members {
            let person = people.person(member);
            if !person.state.is_stuck() {
                (total, able) = (total + self.progress(&person), able + 1.0);
            }
        }
        let progress = total / able.max(1.0);
        Company { able, progress }
    }

    /// Gives the pace that keeps a member with the others.
    fn pace_in(&self, company: Company, person: &PersonMut) -> f32 {
        let leash = LEASH + 0.3 * company.able.sqrt();
        let ahead = self.progress(person) - company.progress;
        (self.pace * (1.0 - 0.5 * ahead / leash).clamp(0.35, 1.3)).min(1.4 * person.state.speed)
    }

    pub fn lead(&self, context: &mut StepContext, person: &mut PersonMut, with: Option<Company>) {
        let pace = with.map_or(person.state.speed, |it| self.pace_in(it, person));
        let able = with.map_or(STRANGERS, |it| it.able);
        let mesh = &*context.site.mesh;
        let island = mesh.island(person.walker.triangle);
        let ground = |index: usize| {
            self.stations[index]
                .ground
                .filter(|place| mesh.island(place.triangle) == island)
        };
        let Some(last_on_ground) = (0..self.stations.len()).rfind(|&index| ground(index).is_some())
        else {
            return person.give_up();
        };
        if person.state.role.has_arrived {
            return person.stand();
        }
        let OrderRole {
            offset,
            mut station,
            ..
        } = person.state.role;
        let last = last_on_ground as i32 + self.ahead(offset);
        let is_passed = |number: i32| {
            let (index, point) = self.station(number);
            let to_it = point - person.body.at;
            ground(index).is_none()
                || (to_it.dot(self.stations[index].forwards) < LOOK_AHEAD
                    && to_it.length() < offset.y.abs() + 2.5 * LOOK_AHEAD)
        };
        // A wall may keep a member from a station for good, but not from the point that stands in for it.
        let is_at_aim = person.walker.route == NONE
            && person.walker.aim.distance(person.body.at) < 0.6 * LOOK_AHEAD;
        station += i32::from(station < last && is_at_aim);
        while station < last && is_passed(station) {
            station += 1;
        }
        let (index, point) = self.station(station);
        let on_ground = |from: usize| {
            (from.min(last_on_ground)..=last_on_ground)
                .find_map(|index| Some((index, ground(index)?)))
        };
        let Some((_, base)) = on_ground(index) else {
            return;
        };
        let wished = point + self.stations[index].forwards.perp() * offset.y;
        let possible = mesh.short_of_walls(base, wished, 0.3);
        let sees = |point: Vec2| mesh.sees(person.place(), point, self.storey);
        let aim = match sees(base.at) {
            true => [wished, possible]
                .into_iter()
                .find(|&point| sees(point))
                .or(Some(base.at)),
            false => Some(possible).filter(|&point| sees(point)),
        };
        if let Some(aim) = aim {
            let distance = aim.distance(person.body.at);
            let is_hemmed_in =
                person.walker.slow_for > steps(1.5) && distance < 1.5 + 0.5 * able.sqrt();
            person.state.role.has_arrived = station >= last && (distance < 0.5 || is_hemmed_in);
            person.walk_to(aim, pace);
        } else if let Some((rejoin, place)) = on_ground(index.next_multiple_of(REJOIN_EVERY)) {
            station = station.max(rejoin as i32);
            if !person.head_for(context, Goal::spot(place), Prefer::Shortest, pace) {
                person.give_up();
            }
        }
        person.state.role.station = station;
    }
}

/// Points `spacing` apart along a line, and its end.
fn evenly_along(line: &[Vec2], spacing: f32) -> Vec<Vec2> {
    let mut points = Vec::new();
    let mut next = 0.0;
    for [from, to] in segments(line) {
        let length = from.distance(to);
        while next < length {
            points.push(from.lerp(to, next / length));
            next += spacing;
        }
        next -= length;
    }
    points.extend(line.last());
    points
}
