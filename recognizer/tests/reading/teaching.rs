//! Symbols that are taught by example.

use crowdsketch_recognizer::{ARROW, CLOCK, Clash, Geometry, Recognizer, Stroke};

use crate::generated::dice::Dice;
use crate::generated::{Kind, drawing, letters};
use crate::shapes::{arc, arrow, clock, cross, in_circle, label, mapped, star, turned};

fn knowing(label: &str, example: &[Stroke]) -> Recognizer {
    let mut recognizer = Recognizer::with_built_ins();
    recognizer.teach(label, example).unwrap();
    recognizer
}

fn sloppy(strokes: &[Stroke]) -> Vec<Stroke> {
    turned(&mapped(strokes, |[x, y]| [1.15 * x + 0.1 * y, y]), 4.0)
}

#[test]
fn one_example_teaches_a_symbol_beside_the_built_in_ones() {
    let recognizer = knowing("cross", &cross());
    assert_eq!(
        label(&recognizer, &sloppy(&cross())).as_deref(),
        Some("cross")
    );
    assert_eq!(label(&recognizer, &clock()).as_deref(), Some(CLOCK));
    assert_eq!(label(&recognizer, &arrow(90.0)).as_deref(), Some(ARROW));
    assert_eq!(label(&recognizer, &star()), None);
    assert_eq!(recognizer.nearest(&star()).len(), 3);
    let Geometry::Taught { centre, radius, .. } = recognizer.read(&cross()).unwrap().geometry
    else {
        panic!("a taught symbol has a centre and a radius");
    };
    assert_eq!((centre, radius.round()), ([45.0, 45.0], 64.0));
}

#[test]
fn a_stray_dot_is_overlooked_but_a_dot_that_was_meant_is_not() {
    let mut recognizer = knowing("cross", &cross());
    let smudged = [cross(), vec![vec![[150.0, 40.0]]]].concat();
    assert_eq!(label(&recognizer, &smudged).as_deref(), Some("cross"));
    let mark = [vec![[0.0, 0.0], [0.0, 70.0]], vec![[0.0, 90.0]]];
    recognizer.teach("!", &mark).unwrap();
    assert_eq!(label(&recognizer, &sloppy(&mark)).as_deref(), Some("!"));
    assert_eq!(label(&recognizer, &mark[..1]), None);
}

#[test]
fn the_right_symbol_is_found_among_hundreds() {
    let dice = &mut Dice::new(6);
    let letters = letters(dice, 200);
    let examples: Vec<_> = letters
        .chunks(1)
        .map(|letter| drawing(dice, Kind::Given, letter))
        .collect();
    let mut recognizer = Recognizer::new();
    for (index, example) in examples.iter().enumerate() {
        recognizer.teach(&index.to_string(), example).unwrap();
    }
    let is_found = |(index, example): &(usize, &Vec<Stroke>)| {
        label(&recognizer, &sloppy(example)) == Some(index.to_string())
    };
    let found = examples.iter().enumerate().filter(is_found).count();
    assert!(found >= 196, "{found}");
}

#[test]
fn a_symbol_in_a_ring_swallows_neither_lassos_nor_clocks() {
    let no_entry = in_circle(&[&[[55.0, 100.0], [145.0, 100.0]]]);
    let recognizer = knowing("no entry", &no_entry);
    assert_eq!(
        label(&recognizer, &sloppy(&no_entry)).as_deref(),
        Some("no entry")
    );
    assert_eq!(label(&recognizer, &in_circle(&[])), None);
    for degrees in (0..360).step_by(30) {
        let clock = turned(&clock(), f64::from(degrees));
        assert_eq!(label(&recognizer, &clock).as_deref(), Some(CLOCK));
    }
}

#[test]
fn a_taught_arrow_of_one_direction_wins_over_the_built_in_one_only_there() {
    let recognizer = knowing("east", &arrow(90.0));
    assert_eq!(
        label(&recognizer, &sloppy(&arrow(90.0))).as_deref(),
        Some("east")
    );
    assert_eq!(
        label(&recognizer, &turned(&arrow(90.0), 90.0)).as_deref(),
        Some(ARROW)
    );
}

#[test]
fn an_odd_arrow_once_kept_is_read_at_any_angle_and_a_line_still_is_not() {
    let odd = [
        arrow(100.0),
        vec![
            vec![[60.0, -14.0], [80.0, 0.0], [60.0, 14.0]],
            vec![[0.0, -15.0], [0.0, 15.0]],
        ],
    ]
    .concat();
    assert_eq!(label(&Recognizer::with_built_ins(), &odd), None);
    let mut recognizer = knowing(ARROW, &odd);
    recognizer.teach(ARROW, &arrow(500.0)).unwrap();
    for degrees in [0.0, 100.0, 230.0] {
        assert_eq!(
            label(&recognizer, &turned(&sloppy(&odd), degrees)).as_deref(),
            Some(ARROW)
        );
        assert_eq!(
            label(&recognizer, &turned(&arrow(500.0)[..1], degrees)),
            None
        );
    }
}

#[test]
fn an_example_of_no_symbol_stops_its_like_and_nothing_else() {
    let mut recognizer = Recognizer::with_built_ins();
    recognizer.teach_no_symbol(&arrow(40.0)).unwrap();
    assert_eq!(label(&recognizer, &sloppy(&arrow(40.0))), None);
    assert_eq!(
        label(&recognizer, &turned(&arrow(200.0), 60.0)).as_deref(),
        Some(ARROW)
    );
    assert_eq!(label(&recognizer, &clock()).as_deref(), Some(CLOCK));
}

#[test]
fn a_new_symbol_is_told_what_it_clashes_with() {
    let recognizer = knowing("cross", &cross());
    let clash = |strokes: &[Stroke]| recognizer.clash("new", strokes);
    assert_eq!(
        clash(&sloppy(&cross())),
        Some(Clash::Symbol("cross".into()))
    );
    assert_eq!(clash(&clock()), Some(Clash::Symbol(CLOCK.into())));
    assert_eq!(clash(&in_circle(&[])), Some(Clash::Loop));
    assert_eq!(clash(&[arc([0.0, 0.0], 50.0, 0.3)]), Some(Clash::Path));
    assert_eq!(clash(&star()), None);
    assert_eq!(recognizer.clash("cross", &sloppy(&cross())), None);
}
