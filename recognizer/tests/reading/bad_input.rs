//! Drawings that no hand makes.

use crowdsketch_recognizer::{Error, Recognizer, Stroke, StrokeKind};

use crate::generated::dice::Dice;
use crate::shapes::{arrow, cross, label};

fn recognizer() -> Recognizer {
    let mut recognizer = Recognizer::with_built_ins();
    recognizer.teach("cross", &cross()).unwrap();
    recognizer.teach("arrow", &arrow(90.0)).unwrap();
    recognizer
}

#[test]
fn what_is_no_drawing_is_no_symbol_and_cannot_be_taught() {
    let to = |x: f64| vec![vec![[0.0, 0.0], [x, 1.0]]];
    let scribble: Stroke = (0..100_000)
        .map(|step| [f64::from(step % 2), 0.0])
        .collect();
    let specks = (0..100_000)
        .map(|step| vec![[f64::from(step), 0.0]])
        .collect();
    let mut recognizer = recognizer();
    for (strokes, error) in [
        (vec![], Error::NoInk),
        (vec![vec![], vec![]], Error::NoInk),
        (vec![vec![[3.0, 4.0]]], Error::NoInk),
        (vec![vec![[3.0, 4.0]; 100_000]], Error::NoInk),
        (to(f64::NAN), Error::BadCoordinate),
        (to(f64::NEG_INFINITY), Error::BadCoordinate),
        (to(1e300), Error::BadCoordinate),
        (vec![scribble], Error::TooMuchInk),
        (specks, Error::TooMuchInk),
    ] {
        assert_eq!(recognizer.nearest(&strokes), []);
        assert_eq!(recognizer.clash("new", &strokes), None);
        assert_eq!(recognizer.teach("new", &strokes), Err(error));
    }
    assert_eq!(recognizer.teach(" ", &cross()), Err(Error::NoLabel));
    assert_eq!(StrokeKind::of(&[]), StrokeKind::Neither);
}

#[test]
fn an_arrow_of_100_000_shaky_points_is_an_arrow() {
    let mut dice = Dice::new(3);
    let mut shaky = |step| [f64::from(step) / 500.0, f64::from(dice.about(0.2))];
    let strokes = [
        (0..100_000).map(&mut shaky).collect(),
        arrow(200.0).remove(1),
    ];
    assert_eq!(label(&recognizer(), &strokes).as_deref(), Some("arrow"));
}

#[test]
fn degenerate_drawings_get_scores_and_geometry_that_are_numbers() {
    let mut dice = Dice::new(4);
    let known = recognizer();
    for _ in 0..1500 {
        // Few places, so that points repeat, strokes retrace and all may lie on a line.
        let places = [0.0, 0.0, 1.0, 1.0, 2.0, 1e-9, 1e-200, 1e12, -100.0];
        let places = &places[..dice.count(3, 9)];
        let stroke = |dice: &mut Dice| {
            (0..dice.count(0, 6))
                .map(|_| [*dice.pick(places), *dice.pick(places)])
                .collect()
        };
        let strokes: Vec<Stroke> = (0..dice.count(1, 4)).map(|_| stroke(&mut dice)).collect();
        let mut recognizer = known.clone();
        let taught = recognizer.teach("itself", &strokes);
        let readings = recognizer.nearest(&strokes);
        assert_eq!(readings.len(), if taught.is_ok() { 4 } else { 0 });
        for reading in readings {
            let text = format!("{reading:?}");
            let is_number = !text.contains("NaN") && !text.contains("inf");
            assert!(
                is_number && (0.0..=1.0).contains(&reading.score),
                "{strokes:?}: {text}"
            );
        }
    }
}
