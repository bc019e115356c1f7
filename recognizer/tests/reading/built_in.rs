//! The clock, the arrow, and what must not be taken for them.

use crowdsketch_recognizer::{Geometry, Recognizer, StrokeKind};

use crate::shapes::{arc, arrow, clock, cross, in_circle, label, star, turned};

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn a_clock_gives_its_centre_and_radius() {
    let reading = Recognizer::with_built_ins().read(&clock()).unwrap();
    let Geometry::Clock { centre, radius, .. } = reading.geometry else {
        panic!("{reading:?}");
    };
    assert!(distance(centre, [100.0, 100.0]) < 1.0, "{centre:?}");
    assert!((radius - 50.0).abs() < 1.0, "{radius}");
}

#[test]
fn an_arrow_gives_its_tail_and_tip_at_any_angle_and_length() {
    let recognizer = Recognizer::with_built_ins();
    for length in [40.0, 100.0, 300.0, 600.0] {
        for degrees in (0..360).step_by(17) {
            let strokes = turned(&arrow(length), f64::from(degrees));
            let geometry = recognizer.read(&strokes).map(|reading| reading.geometry);
            let Some(Geometry::Arrow {
                tail, tip, shaft, ..
            }) = geometry
            else {
                panic!("{length} long at {degrees} degrees: {geometry:?}");
            };
            let miss = distance(tail, strokes[0][0]) + distance(tip, strokes[0][1]);
            assert!(
                miss < 0.03 * length,
                "{length} long at {degrees} degrees: {miss}"
            );
            assert_eq!([shaft[0], shaft[shaft.len() - 1]], [tail, tip]);
        }
    }
}

#[test]
fn an_arrow_may_bend_be_one_stroke_or_have_a_stray_dot() {
    let (shaft, head) = (arrow(100.0).remove(0), arrow(100.0).remove(1));
    let bent = vec![[0.0, 120.0], [5.0, 30.0], [30.0, 0.0], [100.0, 0.0]];
    for strokes in [
        vec![bent, head.clone()],
        vec![[shaft.clone(), head.clone()].concat()],
        vec![shaft, head, vec![[20.0, 30.0]]],
    ] {
        let read = label(&Recognizer::with_built_ins(), &strokes);
        assert_eq!(read.as_deref(), Some("arrow"), "{strokes:?}");
    }
}

#[test]
fn lassos_paths_and_signs_are_no_symbol() {
    let recognizer = Recognizer::with_built_ins();
    let line = vec![[0.0, 0.0], [100.0, 0.0]];
    let path_out: &[[f64; 2]] = &[[100.0, 100.0], [150.0, 90.0], [220.0, 120.0]];
    for strokes in [
        in_circle(&[]),
        in_circle(&[path_out]),
        in_circle(&[
            &[[50.0, 100.0], [150.0, 100.0]],
            &[[100.0, 50.0], [100.0, 150.0]],
        ]),
        in_circle(&[
            &[[82.0, 85.0]],
            &[[118.0, 85.0]],
            &arc([100.0, 100.0], 30.0, 0.5),
        ]),
        vec![line.clone()],
        vec![vec![[0.0, 0.0], [100.0, 0.0], [80.0, 15.0]]],
        vec![line.clone(), vec![[100.0, -30.0], [100.0, 30.0]]],
        vec![line, vec![[125.0, -20.0], [100.0, 0.0], [125.0, 20.0]]],
        cross(),
        star(),
    ] {
        for degrees in (0..360).step_by(40) {
            let read = label(&recognizer, &turned(&strokes, f64::from(degrees)));
            assert_eq!(read, None, "{strokes:?} at {degrees} degrees");
        }
    }
}

#[test]
fn a_lasso_may_fall_short_or_overshoot_and_a_u_turn_is_a_path() {
    for turns in [0.85, 1.0, 1.3, 2.0] {
        assert_eq!(
            StrokeKind::of(&arc([0.0, 0.0], 40.0, turns)),
            StrokeKind::Loop
        );
    }
    let u_turn = [[0.0, 0.0], [100.0, 0.0], [100.0, 40.0], [0.0, 40.0]];
    assert_eq!(StrokeKind::of(&u_turn), StrokeKind::Path);
    assert_eq!(
        StrokeKind::of(&arc([0.0, 0.0], 40.0, 0.5)),
        StrokeKind::Path
    );
}
