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
    /// How much of the ground behind a wall is left out when density is judged.
    pub(super) wall_share: f32,
    /// Seconds of headway kept to the person in front. Sets the flow through doors: longer is slower.
    pub(super) time_gap: f32,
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
        speed: [1.34, 0.26],
        room_gain: 2.56,
        jam_room: 0.185,
        wall_share: 0.8,
        time_gap: 0.6,
        standoff: 0.42,
        path_width: 0.4,
        acceleration: 1.5,
        spacing: 0.5,
        overtaking: 0.7,
        dodging: 1.2,
        wall_gap: 0.14,
    };

    const MEASURED: Self = Self {
        speed: [1.45, 0.2],
        room_gain: 4.5,
        jam_room: 0.14,
        time_gap: 0.4,
        standoff: 0.36,
        ..Self::DESIGN
    };

    pub fn of(people: People) -> Self {
        match people {
            People::Design => Self::DESIGN,
            People::Measured => Self::MEASURED,
        }
    }
}
