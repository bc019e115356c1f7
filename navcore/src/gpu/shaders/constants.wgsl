// The model's constants, under the names and with the values that they have in Rust, where they are
// explained. A test looks each up in the file or folder above it, by the name after it if there is one.

// clock.rs
const STEP: f32 = 0.1;

// crowd
const FASTEST: f32 = 10.0;
const FORESIGHT: f32 = 3.0;
const PASSING_GAP: f32 = 0.15;
const KEEP_RIGHT: f32 = 0.06;
const PERSONAL_SPACE: f32 = 0.9;
const WIDEST_SWERVE: f32 = 1.8;
const AGILITY: f32 = 0.35;
const STREAMING: f32 = 1.25;
const HELD_UP: f32 = 0.5;
const IN_LINE_WIDTH: f32 = 1.0;
const IN_LINE_RANGE: f32 = 2.0;
const SHOULDER_TO_SHOULDER: f32 = 0.27;
const EDGING: f32 = 0.25;
const BRISK: f32 = 1.7;
const MEETING_GAP: f32 = 0.3;
const WAITING_OUTSIDE: f32 = 0.9;
const STILL: f32 = 0.04;
const UP_STAIRS: f32 = 0.45;
const DOWN_STAIRS: f32 = 0.5;
const MERGING_GAP: f32 = 0.7;
const MERGING_RANGE: f32 = 3.0;
const CONVERGING: f32 = 0.5;
const ALONG: f32 = 0.25;
const CORE: f32 = 0.15;
const ON_TOP: f32 = 0.02;
const STIFFNESS: f32 = 2.5;
const YIELDED: f32 = 0.3;
const HEAD_ON: f32 = -0.6;
const BACKING: f32 = 0.24;
const BACKING_STIFFNESS: f32 = 16.0;
const SIDESTEP: f32 = 0.7;
const MAKING_WAY: f32 = 0.9;
const PRESS: f32 = 0.8;
const PRESSURE: f32 = 3.0;
const AHEAD: f32 = 0.05;

// mesh
const CLEARANCE: f32 = 0.16;
const WALL_RANGE: f32 = 0.7;
const TOUCHING: f32 = 0.01;

// route
const AT_NODE: f32 = 0.4;
const NEAR_NODE: f32 = 1.5;
const SLACK: f32 = 0.5;
const LOYALTY: f32 = 0.05;
const DOUBT: f32 = 0.05;
const OUTDATED: u32 = NONE - 1;
const AGAINST_FLOW: f32 = 300.0;
const STAIRS: f32 = 2.2;
const END_GAP: f32 = 0.12;
const SINGLE_FILE: f32 = 0.3;
const SWEEP: f32 = 1.0;
const OUTER_GAP: f32 = 0.1;
const ROUNDED: f32 = 0.1;
const ROUNDED_IF_WIDE: f32 = 0.55;
const TIGHT: f32 = 3.0;
const EXIT_SPREAD: f32 = 10.0;
const NO_WAY: f32 = 1e30; // NO_WAY

// behaviour/steering.rs
const LOOK_EVERY: u32 = 6;
const REVIEW_EVERY: u32 = 4 * LOOK_EVERY;
const FAR: f32 = 6.0;
const FURTHER: f32 = 30.0;
const FURTHEST: f32 = 60.0;
const SPREADING_DENSITY: f32 = 0.2;
const SPREAD_DENSITY: f32 = 0.7;

// behaviour/knowledge.rs
const NOTICE_EVERY: u32 = 3; // LOOK_EVERY
const TOUCH: f32 = 1.0;

// behaviour/troop.rs
const LEAD_EVERY: u32 = 3;

// mesh/packed.rs
const CLOSED: u32 = 1;
const WATCHED: u32 = 2;

// motion/packed.rs
const IN_SINGLE_FILE: u32 = 1;
const ON_HOST: u32 = 2;
const RETREATS: u32 = 4;

// gpu
const GROUP_SIZE: u32 = 64;
const BLOCK: u32 = 16;
const HEADER: u32 = 4;
const SHOWN: u32 = 7;
const EVACUATES: u32 = 8;
const NOTABLE: u32 = 16;
const STEERED: u32 = 64;
const ON_CALL: u32 = 128;
