//! Placing by example, triggers, tags, and bringing in a story.

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Crowd, Kind, Point, Scene};
use serde_json::{Value, json};

use super::rig::{Rig, arrow, circle, clock, floor_with};
use crate::editor::document::Selected;
use crate::editor::input::{Command, Input, ToolName};

const FAIR: &str = include_str!("../../../examples/fair.json");
const ARCADE: &str = include_str!("../../../examples/arcade.json");

/// Two rows of three: 1 m between people, and 2 m between the rows.
const ROWS: [Point; 6] = [
    [610.0, 420.0],
    [630.0, 420.0],
    [650.0, 420.0],
    [610.0, 460.0],
    [630.0, 460.0],
    [650.0, 460.0],
];

impl Rig {
    fn people(&mut self) -> Vec<Point> {
        let crowd = self.crowd().unwrap();
        crowd.people.iter().map(|person| person.position).collect()
    }

    fn last_element(&self) -> Value {
        json!(self.scene().elements.last())
    }

    fn drawn_crowd(&self) -> &Crowd {
        match &self.scene().elements.last().unwrap().kind {
            Kind::Crowd(crowd) => crowd,
            other => panic!("{other:?}"),
        }
    }
}

/// An outline of 20 by 10 m, with the rows tapped into it.
fn seated(elements: Value) -> Rig {
    let mut rig = Rig::new(floor_with(elements));
    let corners = [
        [600.0, 400.0],
        [1000.0, 400.0],
        [1000.0, 600.0],
        [600.0, 600.0],
        [600.0, 400.0],
    ];
    rig.tool(ToolName::Element("crowd")).draw(&[corners.into()]);
    for seat in ROWS {
        rig.tap(seat);
    }
    rig
}

#[test]
fn a_few_taps_fill_an_outline_round_its_walls_and_undo_takes_them_back() {
    let pillar = json!([{"kind": "obstacle", "outline": [[40, 22], [44, 22], [44, 26], [40, 26]]}]);
    let mut rig = seated(pillar);
    assert_eq!(rig.notice(), "Rows 2 m apart, with a person every 1 m.");
    assert_eq!(rig.people().len(), 20 * 5 - 4 * 2);
    assert_eq!(&rig.replayed(), rig.scene());
    for left in (0..ROWS.len()).rev() {
        assert_eq!(rig.command(Command::Undo).drawn_crowd().example.len(), left);
    }
    assert!(rig.drawn_crowd().count.is_some());
}

#[test]
fn the_eraser_rubs_people_out_of_a_pattern_and_taps_them_out_of_its_example() {
    let mut rig = seated(json!([]));
    let all = rig.people();
    rig.tool(ToolName::Erase)
        .stroke(&[[810.0, 390.0], [810.0, 610.0]]);
    let left = rig.people();
    assert!(left.len() <= all.len() - 5 && left.iter().all(|at| all.contains(at)));
    assert!(left.iter().all(|at| (at[0] - 40.5).abs() > 0.4));
    assert_eq!(rig.command(Command::Undo).people(), all);
    assert_eq!(rig.tap(ROWS[5]).drawn_crowd().example.len(), 5);
}

#[test]
fn someone_of_the_example_is_dragged_and_the_example_is_dropped() {
    let mut rig = seated(json!([]));
    rig.tool(ToolName::Select)
        .stroke(&[ROWS[5], [700.0, 520.0]]);
    assert!(distance(rig.drawn_crowd().example[5], rig.at([700.0, 520.0])) < 0.01);
    let people = rig.people().len() as u64;
    assert_eq!(
        rig.press("Drop the example").drawn_crowd().count,
        Some(people)
    );
}

/// A stream from west to east, and a trigger on its way with a path, a clock and an arrow.
fn triggered() -> Rig {
    let mut rig = Rig::new(floor_with(json!([
        {"kind": "entrance", "line": [[10, 24], [10, 26]], "count": 6, "rate": 2, "exits": {"east": 1}},
        {"kind": "exit", "name": "east", "line": [[70, 23], [70, 27]]},
        {"kind": "exit", "name": "north", "line": [[44, 43], [48, 43]]},
    ])));
    rig.tool(ToolName::Element("trigger"))
        .draw(&[circle([450.0, 500.0], 80.0)])
        .draw(&[vec![[460.0, 480.0], [600.0, 330.0], [720.0, 320.0]]])
        .draw(&clock([790.0, 320.0]))
        .draw(&arrow([870.0, 320.0]));
    rig
}

fn words(orders: &Value) -> Vec<&str> {
    let orders = orders.as_array().unwrap().iter();
    orders.map(|order| order["do"].as_str().unwrap()).collect()
}

#[test]
fn a_trigger_is_a_loop_and_takes_the_orders_that_a_group_does() {
    let mut rig = triggered();
    assert_eq!(
        words(&rig.last_element()["orders"]),
        ["follow", "wait", "evacuate"]
    );
    assert_eq!(&rig.replayed(), rig.scene());
    rig.send(Input::Seek(150.0));
    assert_eq!(rig.crowd().unwrap().summary.exits["north"], 6);
    rig.command(Command::Undo);
    assert_eq!(words(&rig.last_element()["orders"]), ["follow", "wait"]);
}

#[test]
fn a_second_loop_makes_a_second_trigger_and_a_tap_goes_back_to_the_first() {
    let mut rig = triggered();
    rig.draw(&[circle([900.0, 680.0], 70.0)]);
    assert_eq!(rig.last_element()["orders"], json!([]));
    rig.tool(ToolName::Direct).tap([450.0, 580.0]).rest();
    assert_eq!(rig.editor.state.selection.focus, Some(Selected::Element(4)));
    rig.tool(ToolName::Erase).tap([790.0, 320.0]);
    assert_eq!(
        words(&json!(rig.scene().elements[4])["orders"]),
        ["follow", "evacuate"]
    );
}

#[test]
fn an_order_to_a_trigger_during_a_run_lands_on_the_timeline() {
    let mut rig = triggered();
    rig.send(Input::Seek(3.0))
        .draw(&[vec![[460.0, 520.0], [700.0, 700.0]]]);
    let change = &json!(rig.scene().timeline)[0];
    assert_eq!(
        (&change["from"], words(&change["set"]["orders"])),
        (&json!(3.0), vec!["follow"])
    );
}

#[test]
fn a_story_is_refused_until_the_place_is_tagged_and_is_then_one_step_to_undo() {
    let mut place = Scene::from_bytes(ARCADE.as_bytes()).unwrap();
    place.elements[9].tags.clear();
    let mut rig = Rig::new(place.clone());
    let bring = || Command::Retarget {
        scene: serde_json::from_str(FAIR).unwrap(),
    };
    assert!(
        rig.command(bring())
            .notice()
            .contains(r#"no area tagged "drink""#)
    );
    assert_eq!(rig.scene(), &place);

    let coffee = rig.editor.state.camera.to_screen([55.0, 39.0]);
    rig.tool(ToolName::Select)
        .tap(coffee)
        .press("Add a tag")
        .press("drink");
    let tagged = rig.scene().clone();
    assert_eq!(
        rig.command(bring()).notice(),
        "Brought in 1 entrance, 2 crowds, 1 trigger, 2 storyboards, 1 group."
    );
    assert!(rig.people().len() > 60);
    assert_eq!(&rig.replayed(), rig.scene());
    assert_eq!(rig.command(Command::Undo).scene(), &tagged);
}
