//! The events of a run, against its summary and against what is seen of it.

use std::collections::BTreeMap;

use crowdsketch_navcore::scene::Scene;
use crowdsketch_navcore::{Event, EventKind, Simulation};
use serde_json::json;

use crate::plans::{across, crowd, floor, rectangle, scene_with, with};

const GATE: usize = 1;
const KIOSK: usize = 2;

/// People queue for an entrance, for a small kiosk, and for a gate with a counter in its queue.
pub fn station() -> Scene {
    let elements = [
        floor(16.0, 6.0),
        with(across("gate", "gate", 12.0, [0.0, 6.0]), json!({"rate": 1})),
        json!({"kind": "area", "name": "kiosk", "outline": rectangle([5.0, 4.0, 6.0, 5.0]), "stay": 4}),
        with(
            across("entrance", "west", 0.0, [2.0, 3.0]),
            json!({"count": 10}),
        ),
        crowd([7.0, 0.0, 11.0, 6.0], 30),
        across("counter", "line", 11.6, [0.0, 6.0]),
        across("exit", "east", 16.0, [2.0, 4.0]),
    ];
    let coffee = json!({"name": "coffee", "from": "west", "share": 100, "stops": ["kiosk"]});
    scene_with(elements, json!({"storyboards": [coffee]}))
}

/// Runs the [`station`] to its end, checks its events against it at every step, and gives them.
pub fn checked_events(simulation: &mut Simulation) -> Vec<Event> {
    let (mut events, mut inside, mut crossed) = (Vec::new(), BTreeMap::new(), 0);
    loop {
        for event in simulation.take_events() {
            match event.kind {
                EventKind::Appeared { waited_outside, .. } => {
                    assert_eq!(inside.insert(event.person, waited_outside as f32), None)
                }
                EventKind::Crossed { change, .. } => crossed += i64::from(change),
                EventKind::Left { .. } => assert!(inside.remove(&event.person).is_some()),
                _ => assert!(inside.contains_key(&event.person)),
            }
            events.push(event);
        }
        let snapshot = simulation.snapshot();
        let seen = snapshot.people.iter().map(|it| (it.id, it.waited_outside));
        assert_eq!(inside, seen.collect());
        assert_eq!(crossed as u64, snapshot.summary.counters["line"]);
        if simulation.is_finished() {
            assert_eq!(snapshot.summary.left, 40);
            assert_eq!(
                snapshot.summary.last_left_s,
                events.last().map(|it| it.time)
            );
            assert!(events.is_sorted_by_key(|it| it.time));
            return events;
        }
        simulation.step();
    }
}

#[test]
fn events_add_up_to_the_summary_and_change_nothing() {
    let mut recorded = Simulation::new(&station()).unwrap();
    recorded.record_events();
    let events = checked_events(&mut recorded);
    let times = |kind| events.iter().filter(move |it| it.kind == kind);
    for (facility, served) in [(GATE, 40), (KIOSK, 10)] {
        let turns = Vec::from_iter(times(EventKind::Served { facility }));
        let queue = Vec::from_iter(times(EventKind::Queued { facility }));
        assert!(turns.len() == served && (3..served).contains(&queue.len()));
        let turn = |it: &&Event| turns.iter().find(|turn| turn.person == it.person).unwrap();
        assert!(queue.iter().all(|it| turn(it).time > it.time));
    }
    let through = Vec::from_iter(times(EventKind::Served { facility: GATE }));
    assert!(through.windows(2).all(|it| it[1].time - it[0].time > 0.85));

    let mut plain = Simulation::new(&station()).unwrap();
    while !plain.is_finished() {
        plain.step();
    }
    assert!(plain.take_events().is_empty() && plain.summary() == recorded.summary());
}
