//! The two sets of people. `docs/validation.md` gives the equations and where each value comes from.

use crate::scene::People;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gait {
    /// Metres a second when alone: the mean and the standard deviation.
    pub speed: [f64; 2],
    /// Metres a second gained for each square metre of room beyond a jam's. Sets the flow in corridors.
    pub(super) room_gain: f32,
    /// Square metres for each person in a crowd that stands still.
    pub(super) jam_room: f32,
    /// People per square metre ahead at which people in a queue close up no further.
    pub(super) queue_density: f32,
    /// Metres from a walker to the centre of the disc, 1 m in radius, in which they judge density.
    pub(super) looks_ahead: f32,
    /// How much of the ground behind a wall is left out when density is judged.
    pub(super) wall_share: f32,
    /// The share of their speed that people give up among many who come the other way.
    pub(super) wariness: f32,
    /// Seconds of headway kept to the person in front. Sets the flow through doors: longer is slower.
    pub(super) time_gap: f32,
    /// The share by which that gap grows in a passage with no room to spare.
    pub(super) squeezing: f32,
    /// Metres between two centres in a standing queue.
    pub(super) standoff: f32,
    /// Metres to either side within which someone is in one's way.
    pub(super) path_width: f32,
    /// Metres a second, each second.
    pub(super) acceleration: f32,
    /// How strongly people veer from those beside them.
    pub(super) spacing: f32,
    /// How strongly they veer round slower people who go their way.
    pub(super) overtaking: f32,
    /// How strongly they veer round all others.
    pub(super) dodging: f32,
    /// Metres that they like to keep between a wall and the nearest that they can come to it.
    pub(super) wall_gap: f32,
}

impl Gait {
    const DESIGN: Self = Self {
        speed: [1.34, 0.18],
        room_gain: 4.4,
        jam_room: 0.175,
        queue_density: 4.0,
        looks_ahead: 0.62,
        wall_share: 0.65,
        wariness: 0.24,
        time_gap: 1.35,
        squeezing: 0.8,
        standoff: 0.455,
        path_width: 0.42,
        acceleration: 0.75,
        spacing: 0.46,
        overtaking: 1.2,
        dodging: 1.5,
        wall_gap: 0.23,
    };

    const MEASURED: Self = Self {
        speed: [1.4, 0.18],
        room_gain: 8.0,
        jam_room: 0.13,
        queue_density: 7.5,
        looks_ahead: 0.83,
        wall_share: 0.35,
        wariness: 0.24,
        time_gap: 0.82,
        squeezing: 0.0,
        standoff: 0.35,
        path_width: 0.3,
        acceleration: 3.5,
        spacing: 0.1,
        overtaking: 1.55,
        dodging: 1.27,
        wall_gap: 0.2,
    };

    pub fn of(people: People) -> Self {
        match people {
            People::Design => Self::DESIGN,
            People::Measured => Self::MEASURED,
        }
    }
}
