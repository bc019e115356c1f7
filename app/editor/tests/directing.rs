//! What the `direct` tool makes of one hand's drawings.

use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::{Action, Point};

use super::rig::{NORTH, Rig, SOUTH, arrow, circle, clock, hall};
use crate::editor::input::{Command, Device, Phase};

const PATH: [Point; 3] = [[520.0, 330.0], [700.0, 300.0], [860.0, 400.0]];
const END: Point = PATH[2];
const SCRAWL: [[Point; 2]; 3] = [
    [[800.0, 500.0], [800.0, 600.0]],
    [[860.0, 500.0], [860.0, 600.0]],
    [[780.0, 550.0], [880.0, 550.0]],
];

fn selected() -> Rig {
    let mut rig = Rig::new(hall());
    rig.lasso(NORTH);
    rig
}

fn action(rig: &Rig, order: usize) -> Action {
    rig.scene().groups[0].orders[order].action.clone()
}

#[test]
fn people_light_up_as_the_pen_lifts() {
    let mut rig = Rig::new(hall());
    rig.stroke(&circle(NORTH, 70.0));
    assert_eq!(rig.editor.frame().picture.lit[0].people.len(), 9);
}

#[test]
fn a_path_a_clock_and_an_arrow_chain_at_any_pace() {
    for pause in [250.0, 900.0, 1500.0, 4000.0] {
        let mut rig = Rig::new(hall());
        for drawing in [
            &[circle(NORTH, 70.0)][..],
            &[PATH.to_vec()],
            &clock(END),
            &arrow([END[0] + 70.0, END[1]]),
        ] {
            drawing
                .iter()
                .for_each(|stroke| _ = rig.stroke(stroke).wait(150.0));
            rig.wait(pause - 150.0);
        }
        assert_eq!(
            rig.rest().orders(),
            ["follow wait evacuate"],
            "with pauses of {pause} ms"
        );
        let Action::Wait {
            centre,
            radius,
            seconds,
        } = action(&rig, 1)
        else {
            unreachable!()
        };
        assert!(
            distance(centre, rig.at(END)) < 0.2
                && (radius - 3.0).abs() < 0.2
                && seconds == Some(20.0)
        );
    }
}

#[test]
fn a_path_begun_250_ms_after_the_lasso_is_a_path() {
    for start in [NORTH, [500.0, 260.0], [590.0, 330.0]] {
        for end in [[640.0, 420.0], [1100.0, 330.0]] {
            let mut rig = Rig::new(hall());
            rig.stroke(&circle(NORTH, 70.0))
                .wait(250.0)
                .stroke(&[start, end])
                .rest();
            assert_eq!(rig.orders(), ["follow"], "from {start:?} to {end:?}");
            assert_eq!(
                action(&rig, 0),
                Action::Follow {
                    line: vec![rig.at(start), rig.at(end)]
                }
            );
        }
    }
}

#[test]
fn hands_added_late_still_make_the_clock() {
    // Over other people, the dial is first read as a lasso. Elsewhere it is read as nothing.
    for centre in [SOUTH, [900.0, 500.0]] {
        for second_pause in [150.0, 1300.0] {
            let ([dial, long, short], mut rig) = (clock(centre), selected());
            rig.stroke(&dial)
                .wait(1300.0)
                .stroke(&long)
                .wait(second_pause)
                .stroke(&short)
                .rest();
            assert_eq!(
                rig.orders(),
                ["wait"],
                "at {centre:?}, {second_pause} ms between the hands"
            );
            assert_eq!(rig.command(Command::Undo).orders(), [""]);
        }
    }
}

#[test]
fn a_head_added_late_still_makes_the_arrow() {
    let [shaft, head] = arrow([800.0, 500.0]);
    let barbs = [head[..2].to_vec(), head[1..].to_vec()];
    for late in [&[head.clone()][..], &barbs] {
        let mut rig = selected();
        rig.command(Command::Play).stroke(&shaft);
        late.iter()
            .for_each(|stroke| _ = rig.wait(1300.0).stroke(stroke));
        assert_eq!(rig.rest().orders(), ["evacuate"]);
        assert_eq!(rig.command(Command::Undo).orders(), [""]);
    }
}

#[test]
fn a_symbol_with_nobody_selected_orders_nobody_and_says_why() {
    for symbol in [
        &clock(NORTH)[..],
        &clock([900.0, 500.0]),
        &arrow(NORTH),
        &[PATH.to_vec()],
    ] {
        let mut rig = Rig::new(hall());
        assert_eq!(*rig.draw(symbol).scene(), hall());
        assert!(
            rig.notice().contains("nobody is selected"),
            "{}",
            rig.notice()
        );
    }
}

#[test]
fn a_cancelled_stroke_or_one_cut_off_by_loss_of_focus_does_nothing() {
    let (mut rig, pen) = (selected(), (Device::Pen, 0));
    rig.begin(pen, &PATH).point(pen, Phase::Cancel, END).rest();
    rig.begin(pen, &PATH)
        .command(Command::Blur)
        .point(pen, Phase::Up, END)
        .rest();
    assert_eq!(rig.orders(), [""]);
    assert!(rig.editor.frame().picture.ink.is_empty());
    assert_eq!(rig.draw(&[PATH.to_vec()]).orders(), ["follow"]);
}

#[test]
fn an_arrow_away_from_the_last_order_holds_now_and_its_tip_chooses_an_exit() {
    let mut rig = selected();
    rig.draw(&[PATH.to_vec()]).draw(&arrow([1050.0, 720.0]));
    assert_eq!(rig.orders(), ["follow evacuate!"]);
    assert_eq!(
        action(&rig, 1),
        Action::Evacuate {
            exit: Some("exit 1".into())
        }
    );
    assert_eq!(rig.command(Command::Undo).scene().elements, hall().elements);
}

#[test]
fn an_arrow_can_be_followed_as_a_path_instead() {
    let mut rig = selected();
    rig.draw(&arrow([800.0, 500.0]))
        .press("Follow the arrow instead");
    let Action::Follow { line } = action(&rig, 0) else {
        panic!("{:?}", rig.orders())
    };
    assert!(distance(line[line.len() - 1], rig.at([950.0, 500.0])) < 0.3);
}

#[test]
fn a_doodle_orders_nothing_and_offers_its_nearest_readings() {
    let mut rig = selected();
    assert_eq!(rig.draw(&SCRAWL.map(Vec::from)).orders(), [""]);
    assert_eq!(rig.press("Evacuate").orders(), ["evacuate"]);
}

#[test]
fn a_tap_selects_a_group_or_nothing_and_a_new_lasso_replaces_the_selection() {
    let mut rig = selected();
    assert_eq!(
        rig.lasso(SOUTH).draw(&clock([900.0, 700.0])).orders(),
        ["", "wait"]
    );
    assert_eq!(
        rig.tap([1100.0, 300.0]).draw(&[PATH.to_vec()]).orders(),
        ["", "wait"]
    );
    assert_eq!(
        rig.tap(NORTH).draw(&[PATH.to_vec()]).orders(),
        ["follow", "wait"]
    );
}

#[test]
fn an_icon_is_dragged_and_erased_once_it_is_tapped() {
    let mut rig = selected();
    rig.draw(&clock([900.0, 500.0]))
        .tap([900.0, 440.0])
        .stroke(&[[900.0, 440.0], [1000.0, 540.0]]);
    let Action::Wait { centre, .. } = action(&rig, 0) else {
        panic!("{:?}", rig.orders())
    };
    assert!(distance(centre, rig.at([1000.0, 600.0])) < 0.2);
    assert_eq!(rig.press("Erase the order").orders(), [""]);
}

#[test]
fn dragging_an_order_that_is_under_way_leaves_the_past_as_it_was() {
    let mut rig = selected();
    rig.draw(&clock([900.0, 500.0]))
        .command(Command::Play)
        .wait(4000.0)
        .command(Command::Pause);
    let places = |rig: &mut Rig| {
        rig.crowd()
            .unwrap()
            .people
            .iter()
            .map(|person| person.position[0])
            .sum::<f64>()
    };
    let before = places(&mut rig);
    rig.tap([900.0, 440.0])
        .stroke(&[[900.0, 440.0], [400.0, 540.0]]);
    assert_eq!(rig.orders(), ["wait wait!"]);
    assert!((places(&mut rig) - before).abs() < 1e-9);
}

#[test]
fn undo_takes_back_one_drawing_even_while_it_is_pending() {
    let mut rig = selected();
    rig.draw(&[PATH.to_vec()]).draw(&clock(END));
    arrow([930.0, 400.0])
        .iter()
        .for_each(|stroke| _ = rig.stroke(stroke));
    assert_eq!(rig.command(Command::Undo).rest().orders(), ["follow wait"]);
    SCRAWL.iter().for_each(|stroke| _ = rig.stroke(stroke));
    assert_eq!(rig.command(Command::Undo).rest().orders(), ["follow wait"]);
    assert_eq!(rig.command(Command::Undo).orders(), ["follow"]);
    assert_eq!(
        *rig.command(Command::Undo).command(Command::Undo).scene(),
        hall()
    );
    assert_eq!(
        rig.command(Command::Redo).draw(&clock(END)).orders(),
        ["wait"]
    );
}

#[test]
fn a_fast_forwarded_crowd_drops_to_real_time_while_ink_is_down() {
    let mut rig = Rig::new(hall());
    rig.press("Speed 8").command(Command::Play).wait(1000.0);
    assert_eq!(rig.editor.state.time(), 8.0);
    rig.point((Device::Pen, 0), Phase::Down, END).wait(2000.0);
    assert_eq!(rig.editor.state.time(), 10.0);
}
