//! People, as one instance each of the figure in `gpu/people.wgsl`.

use bytemuck::{Pod, Zeroable};
use crowdsketch_navcore::{Activity, Person, Portrait};
use egui::Color32;

use super::picture::Picture;

/// The least radius of a person in logical pixels, so that a crowd still shows on a map of a town.
const LEAST_RADIUS: f32 = 1.25;
/// Below this radius in logical pixels, people are drawn larger than life so that their heading shows.
const LIFE_SIZE: f32 = 4.5;
/// The most of the window that people may cover by being larger than life.
const MOST_COVER: f32 = 0.08;
/// The radius in logical pixels that even the largest crowd keeps.
const SMALLEST: f32 = 0.55;
/// Below this radius in physical pixels, a person is one pixel.
const SPECK: f32 = 0.7;
/// The radius in logical pixels at which a body begins to show, as in `gpu/people.wgsl`.
const EMBODIED: f32 = 6.0;
/// The longest that people are carried on past a snapshot, in seconds. More would take them into walls.
pub(super) const LONGEST_GUESS: f64 = 0.15;
/// Pairs of steps a second.
pub(super) const CADENCE: f64 = 0.95;
const RUNNING_CADENCE: f64 = CADENCE * 1.6;
/// Metres: nobody is broader.
const BROADEST: f32 = 0.25;

/// The numbers are those of `gpu/people.wgsl`.
#[derive(Clone, Copy)]
enum Pose {
    Walking = 0,
    Waiting = 1,
    Running = 2,
    Stuck = 3,
    /// The light under someone who is selected.
    Glow = 4,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Figure {
    /// Logical pixels.
    position: [f32; 2],
    /// A unit vector on the screen.
    heading: [f32; 2],
    /// Logical pixels.
    radius: f32,
    /// How far the left foot is ahead, from -1 to 1.
    stride: f32,
    colour: [u8; 4],
    pose: u32,
}

/// The most that any bystander shows. Each level costs a software driver about half the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Detail {
    Specks,
    #[default]
    Darts,
    Bodies,
}

/// The people in view, in the order of painting.
#[derive(Default)]
pub struct Figures {
    pub glows: Vec<Figure>,
    pub bystanders: Vec<Figure>,
    /// Those who have a colour of their own.
    pub marked: Vec<Figure>,
    pub detail: Detail,
}

impl Figures {
    /// `scale` is the physical pixels in a logical one.
    pub fn new(picture: &Picture, scale: f32) -> Self {
        let mut figures = Self::default();
        let (count, time) = picture.snapshot.map_or((0, picture.time), |snapshot| {
            (snapshot.people.len(), snapshot.time)
        });
        figures.bystanders.reserve(count + picture.rivals.len());
        let ahead = picture.ahead.clamp(-LONGEST_GUESS, LONGEST_GUESS);
        let mut widest: f32 = 0.0;
        let colour = picture.theme.palette().rival.to_array();
        for person in picture
            .rivals
            .iter()
            .filter(|person| usize::from(person.level) == picture.level)
        {
            widest = widest.max(person.radius);
            figures.bystanders.extend(
                place(person, picture, time + ahead, 0.0).map(|figure| Figure { colour, ..figure }),
            );
        }
        for person in picture.people() {
            if let Some(figure) = place(person, picture, time + ahead, ahead) {
                widest = widest.max(person.radius);
                figures.add(figure, person, picture);
            }
        }
        let life_size = widest / picture.camera.metres_per_pixel as f32;
        let radius = figures.thin_out(life_size, picture);
        let may_be_embodied = BROADEST / picture.camera.metres_per_pixel as f32 > EMBODIED;
        if picture.portrait.is_some() && may_be_embodied {
            figures.detail = Detail::Bodies;
        } else if radius * scale < SPECK {
            figures.detail = Detail::Specks;
        } else if life_size > EMBODIED {
            figures.detail = Detail::Bodies;
        }
        figures
    }

    #[inline(always)]
    fn add(&mut self, mut figure: Figure, person: &Person, picture: &Picture) {
        let palette = picture.theme.palette();
        let lit = lit_group(person, picture);
        let Some(colour) = marking(person, lit, picture) else {
            return self.bystanders.push(Figure {
                colour: palette.person.to_array(),
                ..figure
            });
        };
        // Those who matter now stay a little larger than the rest, until all are life size.
        figure.radius = figure.radius.max((figure.radius + 0.6).min(LIFE_SIZE));
        self.marked.push(Figure {
            colour: colour.to_array(),
            ..figure
        });
        if let Some(lit) = lit {
            let colour = palette
                .floor
                .lerp_to_gamma(picture.theme.group(lit), 0.3)
                .to_array();
            self.glows.push(Figure {
                colour,
                radius: figure.radius * 1.35 + 3.0,
                pose: Pose::Glow as u32,
                ..figure
            });
        }
    }

    /// Brings bystanders back towards life size where they would bury the plan. Gives their radius.
    fn thin_out(&mut self, life_size: f32, picture: &Picture) -> f32 {
        let window = picture.camera.size;
        let room =
            (window[0] * window[1]) as f32 * MOST_COVER / self.bystanders.len().max(1) as f32;
        let mut limit = (room / std::f32::consts::PI)
            .sqrt()
            .max(life_size)
            .max(SMALLEST);
        if picture.density.is_some() {
            // At life size they would hide the density map just where it matters.
            limit = limit.min((life_size * 0.6).max(1.0));
        }
        for figure in &mut self.bystanders {
            figure.radius = figure.radius.min(limit);
        }
        drawn_radius(life_size).min(limit)
    }
}

/// `Placing` in `gpu/portrayed.wgsl`, which does for a portrait what [`Figures`] does for a snapshot.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Placing {
    /// Logical pixels.
    window: [f32; 2],
    /// The camera's centre, in metres from the portrait's origin.
    centre: [f32; 2],
    pixels_per_metre: f32,
    ahead: f32,
    /// How far through a pair of steps those are who walk, and those who run.
    phases: [f32; 2],
    life_size: f32,
    least_radius: f32,
    most_cover: f32,
    smallest: f32,
    /// The radius in logical pixels below which a person is one pixel.
    speck: f32,
    people: u32,
    level: u32,
    colour: [u8; 4],
}

impl Placing {
    pub fn new(picture: &Picture, portrait: &Portrait, scale: f32) -> Self {
        let (camera, origin) = (picture.camera, portrait.origin());
        let ahead = picture.ahead.clamp(-LONGEST_GUESS, LONGEST_GUESS);
        let time = picture.snapshot.map_or(picture.time, |it| it.time) + ahead;
        Self {
            window: camera.size.map(|side| side as f32),
            centre: [0, 1].map(|axis| (camera.centre[axis] - origin[axis]) as f32),
            pixels_per_metre: camera.metres_per_pixel.recip() as f32,
            ahead: ahead as f32,
            phases: [CADENCE, RUNNING_CADENCE].map(|cadence| (time * cadence).fract() as f32),
            life_size: LIFE_SIZE,
            least_radius: LEAST_RADIUS,
            most_cover: MOST_COVER,
            smallest: SMALLEST,
            speck: SPECK / scale,
            people: portrait.count(),
            level: picture.level as u32,
            colour: picture.theme.palette().person.to_array(),
        }
    }
}

/// The selected group that someone is in.
pub(super) fn lit_group(person: &Person, picture: &Picture) -> Option<usize> {
    let mut lit = picture.lit.iter();
    Some(
        lit.rfind(|lit| lit.people.binary_search(&person.id).is_ok())?
            .group,
    )
}

/// The colour of someone who is not a bystander.
pub(super) fn marking(person: &Person, lit: Option<usize>, picture: &Picture) -> Option<Color32> {
    let palette = picture.theme.palette();
    match lit.or(person.group.map(|group| group as usize)) {
        _ if person.activity == Activity::Stuck => Some(palette.danger),
        Some(group) => Some(picture.theme.group(group)),
        None if person.trigger.is_some() => Some(palette.trigger),
        None => (picture.show_knowledge && person.knows_of_closure).then_some(palette.informed),
    }
}

/// A figure with no colour yet, or nothing for someone out of view.
#[inline(always)]
fn place(person: &Person, picture: &Picture, time: f64, ahead: f64) -> Option<Figure> {
    let camera = picture.camera;
    let [vx, vy] = person.velocity;
    let [x, y] = camera.to_screen([
        person.position[0] + vx as f64 * ahead,
        person.position[1] + vy as f64 * ahead,
    ]);
    let radius = drawn_radius(person.radius / camera.metres_per_pixel as f32);
    let reach = radius as f64 * 4.0;
    if x < -reach || y < -reach || x > camera.size[0] + reach || y > camera.size[1] + reach {
        return None;
    }
    let (pose, cadence) = match person.activity {
        Activity::Waiting => (Pose::Waiting, CADENCE),
        Activity::Running => (Pose::Running, RUNNING_CADENCE),
        Activity::Stuck => (Pose::Stuck, 0.0),
        _ => (Pose::Walking, CADENCE),
    };
    // Only a body has legs, and a sine for each of a large crowd would take most of a frame.
    let stride = if radius > EMBODIED {
        // The golden ratio puts neighbours out of step.
        let phase = (time * cadence + person.id as f64 * 0.618) * std::f64::consts::TAU;
        phase.sin() as f32 * (vx.hypot(vy) / 1.3).min(1.0)
    } else {
        0.0
    };
    Some(Figure {
        position: [x as f32, y as f32],
        heading: [person.heading[0], -person.heading[1]],
        radius,
        stride,
        colour: [0; 4],
        pose: pose as u32,
    })
}

/// Life size from close by. From afar people shrink more slowly than the plan does.
fn drawn_radius(life_size: f32) -> f32 {
    if life_size >= LIFE_SIZE {
        life_size
    } else {
        (life_size * LIFE_SIZE).sqrt().max(LEAST_RADIUS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn people_never_vanish_and_are_life_size_from_close_by() {
        assert_eq!(drawn_radius(0.01), LEAST_RADIUS);
        assert_eq!(drawn_radius(20.0), 20.0);
        assert!((drawn_radius(LIFE_SIZE - 0.001) - LIFE_SIZE).abs() < 0.01);
    }
}
