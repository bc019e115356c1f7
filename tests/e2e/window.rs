//! The real window under real pen, finger and mouse events. The cases are in `tests/window.py`.

use crate::sandbox::Sandbox;

/// Two X servers with a software driver each would starve the simulation on a small machine.
static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());

macro_rules! cases {
    ($($case:ident)*) => {$(
        #[test]
        #[ignore = "needs Python, xserver-xorg-core and xserver-xorg-video-dummy"]
        fn $case() {
            run(stringify!($case));
        }
    )*};
}

cases! {
    a_pen_directs_a_group_and_the_recording_replays
    a_finger_directs_a_group_and_the_recording_replays
    a_pen_directs_a_crowd_that_runs_on_the_gpu
    ink_lands_under_the_pen_at_double_scale_and_a_palm_does_nothing
    work_is_offered_back_after_a_kill_in_the_middle_of_drawing
    a_symbol_taught_with_a_pen_is_obeyed_after_a_restart
    fingers_keep_their_times_while_the_window_is_held_up
    a_dead_key_types_one_letter_and_shortcuts_work_in_russian
    with_no_graphics_driver_the_window_says_so
}

fn run(case: &str) {
    let _turn = ONE_AT_A_TIME.lock();
    let sandbox = Sandbox::new();
    let output = std::process::Command::new("python3")
        .args([
            "-B",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/window.py"),
            env!("CARGO_BIN_EXE_crowdsketch"),
            case,
        ])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
