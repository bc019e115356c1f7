//! Exits, gates, counters and barriers as a hurried person draws them.

use crowdsketch_navcore::check;
use crowdsketch_navcore::scene::Scene;
use serde_json::{Value, json};

use crate::plans::{across, crowd, floor, rectangle, scene, scene_with, stored, with};
use crate::trial::{Trial, Variant};

fn line(kind: &str, line: Value) -> Value {
    json!({"kind": kind, "name": kind, "line": line})
}

fn gate(name: &str, x: f64, ends: [f64; 2], rate: f64) -> Value {
    with(across("gate", name, x, ends), json!({"rate": rate}))
}

/// 60 people in a room that is 12 m by 10 m.
fn room(more: impl IntoIterator<Item = Value>) -> Scene {
    let own = [floor(12.0, 10.0), crowd([1.0, 1.0, 9.0, 9.0], 60)];
    scene(Vec::from_iter(own.into_iter().chain(more)))
}

fn messages(scene: &Scene) -> Vec<String> {
    check(scene)
        .problems
        .into_iter()
        .map(|it| it.message)
        .collect()
}

#[test]
fn an_exit_that_is_askew_or_wobbly_passes_what_a_straight_one_does() {
    let clears = |points| Trial::run(&room([line("exit", points)]), Variant(1), 200.0).clears(60);
    let straight = clears(json!([[12, 4], [12, 5.2]]));
    for points in [
        json!([[11.9, 4], [12.2, 5.2]]),
        json!([[12.45, 4], [12.15, 5.2]]),
        json!([
            [12.1, 4],
            [11.9, 4.3],
            [11.8, 4.6],
            [11.95, 4.9],
            [12.05, 5.2]
        ]),
    ] {
        let time = clears(points.clone());
        assert!(
            (time / straight - 1.0).abs() < 0.15,
            "{points}: {time} s for {straight} s"
        );
    }
}

#[test]
fn a_gate_and_a_counter_work_a_little_before_or_beyond_an_exit() {
    for (exit, others) in [
        (12.0, 11.7),
        (12.0, 12.3),
        (12.3, 12.0),
        (11.0, 11.0),
        (11.0, 11.2),
    ] {
        let scene = room([
            across("exit", "out", exit, [4.0, 5.0]),
            gate("gate", others, [3.95, 5.1], 0.5),
            across("counter", "count", others, [0.0, 10.0]),
        ]);
        let trial = Trial::run(&scene, Variant(3), 200.0);
        assert!(
            (117.0..130.0).contains(&trial.clears(60)),
            "{exit}, {others}: {:?}",
            trial.summary
        );
        assert!(
            exit < 12.0 || trial.summary.counters["count"] == 60,
            "{exit}, {others}"
        );
    }
}

#[test]
fn people_share_out_among_gates_on_one_exit() {
    let scene = room([
        across("exit", "out", 12.0, [3.0, 6.0]),
        gate("a", 12.0, [3.0, 4.0], 0.1),
        gate("b", 12.0, [4.0, 5.0], 0.1),
        gate("c", 12.0, [5.1, 6.0], 0.3),
    ]);
    assert_eq!(messages(&scene), [""; 0]);
    let time = Trial::run(&scene, Variant(2), 400.0).clears(60);
    assert!((110.0..=1.2 * 120.0).contains(&time), "{time}");
}

#[test]
fn a_barrier_or_a_shut_gate_closes_an_exit_beyond_the_edge() {
    for closure in [
        across("barrier", "shut", 12.3, [3.8, 5.2]),
        gate("shut", 12.3, [3.8, 5.2], 0.0),
    ] {
        let scene = room([across("exit", "out", 12.3, [4.0, 5.0]), closure]);
        let trial = Trial::run(&scene, Variant(1), 200.0);
        assert!(
            trial.is_finished && trial.summary.stuck == 60,
            "{:?}",
            trial.summary
        );
    }
}

#[test]
fn a_gate_and_a_counter_work_on_an_entrance_wherever_it_is() {
    for x in [-0.3, 0.0, 3.0] {
        let scene = scene([
            floor(12.0, 10.0),
            with(
                across("entrance", "in", x, [4.0, 6.0]),
                json!({"count": 21, "rate": 3}),
            ),
            gate("gate", x, [4.0, 6.0], 0.5),
            across("counter", "count", x, [0.0, 10.0]),
            across("exit", "out", 12.0, [0.0, 10.0]),
        ]);
        assert_eq!(messages(&scene), [""; 0]);
        let trial = Trial::run(&scene, Variant(1), 100.0);
        assert!(
            (45.0..54.0).contains(&trial.clears(21)),
            "{x}: {:?}",
            trial.summary
        );
        assert_eq!(trial.summary.counters["count"], 21, "{x}");
    }
}

#[test]
fn nobody_slips_past_a_gate_that_stops_just_short_of_a_wall() {
    let scene = room([
        gate("gate", 10.0, [0.25, 9.75], 0.5),
        across("exit", "out", 12.0, [0.0, 10.0]),
    ]);
    assert_eq!(messages(&scene), [""; 0]);
    assert!(Trial::run(&scene, Variant(1), 200.0).clears(60) > 117.0);
}

#[test]
fn check_marks_a_gap_beside_a_gate_and_an_exit_too_narrow_to_use() {
    let bypass = check(&stored("cases/gate-with-a-bypass")).problems;
    assert!(
        bypass.len() == 1 && bypass[0].message.contains("a gap of 1.1 m"),
        "{bypass:?}"
    );
    assert!(
        bypass[0]
            .at
            .is_some_and(|[x, y]| x == 15.0 && (11.0..12.1).contains(&y))
    );
    let half = room([
        across("exit", "out", 12.0, [3.0, 6.0]),
        gate("a", 12.0, [3.0, 4.0], 0.1),
    ]);
    assert!(messages(&half)[0].contains("a gap of 2.0 m"));
    let slit = messages(&stored("cases/exit-slit"));
    assert!(
        slit.iter()
            .any(|it| it.contains("is 0.20 m wide, too narrow")),
        "{slit:?}"
    );
    for name in [
        "gate-on-exit",
        "gate-on-entrance",
        "slow-gate",
        "twelve-lanes",
        "queue-pen",
    ] {
        assert_eq!(
            messages(&stored(&format!("cases/{name}"))),
            [""; 0],
            "{name}"
        );
    }
}

/// 60 people go down stairs 3 m wide, from x = 10 to x = 16.
fn stairs(more: Value, mut rest: Value) -> Trial {
    let below = |element| with(element, json!({"level": "below"}));
    let elements = [
        floor(10.0, 8.0),
        crowd([0.0, 0.0, 8.0, 8.0], 60),
        json!({"kind": "stairs", "line": [[10, 2], [10, 5]], "top": {"level": "below", "line": [[16, 2], [16, 5]]}}),
        below(json!({"kind": "floor", "outline": rectangle([16.0, 0.0, 22.0, 8.0])})),
        below(across("exit", "out", 22.0, [0.0, 8.0])),
        more,
    ];
    rest["levels"] = json!([{"name": "above", "elevation": 3}, {"name": "below", "elevation": 0}]);
    Trial::run(&scene_with(elements, rest), Variant(1), 300.0)
}

#[test]
fn what_is_drawn_on_steps_works_from_either_level() {
    for (level, x) in [
        ("above", 11.0),
        ("above", 15.0),
        ("below", 11.0),
        ("below", 13.0),
    ] {
        let on_steps = |element| stairs(with(element, json!({"level": level})), json!({}));
        let closed = on_steps(across("barrier", "shut", x, [1.8, 5.2]));
        assert_eq!(
            (closed.summary.left, closed.summary.stuck),
            (0, 60),
            "{level}, {x}"
        );
        let counted = on_steps(across("counter", "count", x, [2.0, 5.0]));
        assert_eq!(counted.summary.counters["count"], 60, "{level}, {x}");
        assert!(
            on_steps(gate("gate", x, [2.0, 5.0], 0.5)).clears(60) > 118.0,
            "{level}, {x}"
        );
    }
}

#[test]
fn a_barrier_over_part_of_the_steps_leaves_the_rest() {
    let half = stairs(across("barrier", "works", 13.0, [1.5, 3.8]), json!({}));
    assert_eq!(half.crossings([[13.0, 3.8], [13.0, 5.0]]).len(), 60);
    let rail = json!([[10.5, 3.5], [15.5, 3.5]]);
    let railed = stairs(line("barrier", rail), json!({}));
    assert!(railed.summary.left == 60 && railed.crossings([[10.5, 3.5], [15.5, 3.5]]).is_empty());
}

#[test]
fn steps_that_are_closed_for_a_while_hold_people_back_who_do_not_know() {
    let rest = json!({"timeline": [{"element": "shut", "from": 1, "until": 60}], "knowledge": {"sight": 10}});
    let trial = stairs(across("barrier", "shut", 15.0, [1.8, 5.2]), rest);
    assert!(trial.crossings([[15.0, 2.0], [15.0, 5.0]])[0] > 60.0 && trial.summary.left == 60);
}

#[test]
fn runners_keep_the_limit_in_a_wide_gap_and_run_where_there_is_room() {
    let evacuated = |people, gap: [f64; 2]| {
        let elements = [
            floor(45.0, 30.0),
            crowd([2.0, 2.0, 28.0, 28.0], people),
            across("barrier", "south", 30.0, [0.0, gap[0]]),
            across("barrier", "north", 30.0, [gap[1], 30.0]),
            across("exit", "out", 45.0, [0.0, 30.0]),
        ];
        let lasso = rectangle([0.0, 0.0, 30.0, 30.0]);
        let groups = json!([{"name": "all", "lasso": lasso, "orders": [{"do": "evacuate"}]}]);
        Trial::run(
            &scene_with(elements, json!({"groups": groups})),
            Variant(1),
            300.0,
        )
    };
    for (people, width) in [(400, 7.0), (1200, 7.0), (700, 12.0)] {
        let flow = evacuated(people, [10.0, 10.0 + width]).outflow() / width;
        assert!(flow <= 1.33, "{people} through {width} m: {flow}");
    }
    assert!(evacuated(10, [10.0, 20.0]).clears(10) < 43.0 / 1.9);
}
