//! The two sets of people. `docs/validation.md` gives the equations and where each value comes from.

use crate::scene::People;

/// The standard deviation of people's speeds when alone, in metres a second.
pub(crate) const SPEED_SD: f64 = 0.18;

/// Gives the mean of people's speeds when alone, in metres a second.
pub(crate) fn mean_speed(people: People) -> f64 {
    match people {
        People::Design => 1.34,
        People::Measured => 1.42,
    }
}

crate::wgsl::shared_struct! {
    pub(crate) struct ModelParameters {
        /// People a second through each metre of a door or an exit, at most.
        pub door_flow: f32,
        /// The share of that at the end of a corridor, where nobody presses in from the sides.
        pub unpressed: f32,
        /// How many times the flow of the handbook's stairs they reach, at most.
        stair_flow: f32,
        /// People a second per metre of a stream, beyond which the quick in it drop to a walk.
        pub(super) stream_flow: f32,
        /// Metres a second gained for each square metre of room beyond a jam's. Sets the flow in corridors.
        pub(super) room_gain: f32,
        /// Square metres for each person in a crowd that stands still.
        pub(super) jam_room: f32,
        /// Metres a second that no density slows people below. Only someone in their way, or a full queue, stops them.
        pub(super) shuffling: f32,
        /// People per square metre round them beyond which they are eased apart.
        pub(super) densest: f32,
        /// Metres a second at which they step aside for an oncoming stream that holds them up.
        pub(super) yielding: f32,
        /// People per square metre ahead at which people in a queue close up no further.
        pub(super) queue_density: f32,
        /// Metres a second that they may go at for each person per square metre by which it is not yet full.
        pub(super) queueing: f32,
        /// People per square metre ahead below which they are a stream, and gain 1 m/s more for each one fewer.
        pub(super) loose_density: f32,
        /// How much those who go another way count towards a full queue.
        pub(super) restraint: f32,
        /// The share of the density that they heed, and of their time gap that they keep, as they step up to a door.
        pub(super) heed_at_door: f32,
        /// Metres from a walker to the centre of the disc, 1 m in radius, in which they judge density.
        pub(super) looks_ahead: f32,
        /// How much of the ground behind a wall is left out when density is judged.
        pub(super) wall_share: f32,
        /// The share of their speed that people give up among many who come the other way.
        pub(super) wariness: f32,
        /// Seconds of headway kept to the person in front.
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
}

impl ModelParameters {
    const DESIGN: Self = Self {
        door_flow: 1.25,
        unpressed: 1.0,
        stair_flow: 1.0,
        stream_flow: 0.7,
        room_gain: 4.7,
        jam_room: 0.175,
        shuffling: 0.15,
        densest: 4.05,
        yielding: 0.5,
        queue_density: 3.8,
        queueing: 0.6,
        loose_density: 0.0,
        restraint: 0.0,
        heed_at_door: 0.3,
        looks_ahead: 0.62,
        wall_share: 0.65,
        wariness: 0.24,
        time_gap: 1.03,
        standoff: 0.455,
        path_width: 0.42,
        acceleration: 1.5,
        spacing: 2.0,
        overtaking: 1.2,
        dodging: 1.5,
        wall_gap: 0.23,
    };

    const MEASURED: Self = Self {
        door_flow: 2.3,
        unpressed: 0.86,
        stair_flow: 1.35,
        stream_flow: 4.5,
        room_gain: 4.1,
        jam_room: 0.235,
        shuffling: 0.575,
        densest: 7.0,
        yielding: 1.37,
        queue_density: 3.66,
        queueing: 0.115,
        loose_density: 2.6,
        restraint: 0.2,
        heed_at_door: 0.1,
        looks_ahead: 0.72,
        wall_share: 0.55,
        wariness: 0.365,
        time_gap: 0.62,
        standoff: 0.28,
        path_width: 0.315,
        acceleration: 5.4,
        spacing: 1.9,
        overtaking: 1.24,
        dodging: 2.54,
        wall_gap: 0.41,
    };

    pub fn of(people: People) -> Self {
        match people {
            People::Design => Self::DESIGN,
            People::Measured => Self::MEASURED,
        }
    }

    /// People a second on stairs so many metres wide, at most. It is the SFPE Handbook's flow, but
    /// no more than IMO allows upwards, and on narrow stairs no less than that of people in one file.
    pub fn flow_on_stairs(&self, width: f32) -> f32 {
        self.stair_flow * (1.01 * (width - 0.3)).clamp(0.76 * width, 0.88 * width)
    }
}
