//! A large crowd looks the same whether the host or the device places it.

use super::*;

#[test]
fn a_throng_looks_as_its_snapshot_does() {
    let (scene, mut snapshot) = one_person(CAMERA.centre);
    let person = snapshot.people.pop().unwrap();
    snapshot.people.extend((0..40_000).map(|id| {
        let mut person = person;
        person.id = id;
        person.position = [id % 200, id / 200].map(|step| f64::from(step) - 89.93);
        (person.velocity, person.level) = ([1.0, 0.5], u16::from(id % 7 == 0));
        person.group = (id % 31 == 0).then_some(2);
        person.activity = match id % 23 {
            0 => Activity::Stuck,
            1..5 => Activity::Waiting,
            5..9 => Activity::Running,
            _ => Activity::Walking,
        };
        person
    }));
    let throng = Throng::of(&snapshot).map(Arc::new);
    let lit = Lit {
        people: (19_000..19_600).collect(),
        group: 1,
    };
    // As darts, as dots and as specks.
    for metres_per_pixel in [0.05, 0.15, 0.7] {
        let [by_host, by_device] = [None, Some(throng.as_ref().unwrap())].map(|throng| {
            draw(&Picture {
                camera: Camera {
                    metres_per_pixel,
                    ..CAMERA
                },
                snapshot: Some(&snapshot),
                throng,
                ahead: 0.1,
                lit: vec![lit.clone()],
                ..picture(&scene)
            })
        });
        let unlike = by_device.differences(&by_host).len();
        assert!(unlike < 300, "{unlike} at {metres_per_pixel} m a pixel");
        assert!(by_device.differences(&draw(&picture(&scene))).len() > 10_000);
    }
}
