//! The view in 3D.

use super::*;
use crate::graphics::{Camera, Slant};

fn raised(scene: &Arc<Scene>) -> Picture<'_> {
    Picture {
        camera: CAMERA.raised(true),
        ..picture(scene)
    }
}

/// Looking north from a place.
fn at_eye_height(scene: &Arc<Scene>, centre: Point) -> Picture<'_> {
    let slant = Some(Slant {
        bearing: 0.0,
        pitch: 0.0,
        eye: Some(1.7),
    });
    Picture {
        camera: Camera {
            centre,
            slant,
            ..CAMERA
        },
        ..picture(scene)
    }
}

fn block(height: f64) -> Value {
    json!({"kind": "obstacle", "outline": [[8, 6], [12, 6], [12, 7], [8, 7]], "height": height})
}

fn with_people<'a>(picture: Picture<'a>, snapshot: &'a Snapshot) -> Image {
    draw(&Picture {
        snapshot: Some(snapshot),
        ..picture
    })
}

#[test]
fn an_obstacle_rises_to_its_height_and_casts_its_shadow_away_from_the_sun() {
    let bare = draw(&raised(&hall(&[], &[])));
    let [low, high] = [0.5, 4.0].map(|height| draw(&raised(&hall(&[block(height)], &[]))));
    let top = |image: &Image| image.differences(&bare)[0][1];
    assert!(top(&high) < top(&low) - 30.0);
    let darkening = |place| {
        let pixel = CAMERA.raised(true).to_screen(place);
        bare.pixel(pixel).r().saturating_sub(high.pixel(pixel).r())
    };
    assert!(darkening([13.5, 7.5]) > 25 && darkening([6.5, 5.5]) == 0);
}

#[test]
fn a_person_stands_on_their_place_at_every_zoom() {
    let (scene, mut snapshot) = one_person(CAMERA.centre);
    snapshot.people[0].group = Some(1);
    for metres_per_pixel in [0.01, 0.05, 0.3] {
        let picture = || Picture {
            camera: Camera {
                metres_per_pixel,
                ..CAMERA.raised(true)
            },
            ..picture(&scene)
        };
        let figure = with_people(picture(), &snapshot).differences(&draw(&picture()));
        let [head, feet] = [figure[0][1], figure[figure.len() - 1][1]];
        let [tall, sunk] = [150.0 - head, feet - 150.0].map(|pixels| pixels * metres_per_pixel);
        assert!(
            (0.8..1.6).contains(&tall) && (-0.2..0.7).contains(&sunk),
            "{tall} and {sunk} at {metres_per_pixel} m a pixel"
        );
    }
}

#[test]
fn those_who_walk_move_their_limbs_and_those_who_stand_do_not() {
    let (scene, mut snapshot) = one_person([10.0, 10.0]);
    snapshot.people[0].heading = [1.0, 0.0];
    let [standing, slow, brisk] = [0.0, 0.4, 1.5].map(|speed| {
        snapshot.people[0].velocity = [speed, 0.0];
        let [first, rest @ ..] = [0.0, 0.25, 0.5].map(|time| {
            snapshot.time = time;
            with_people(at_eye_height(&scene, [10.0, 6.0]), &snapshot)
        });
        let moved = rest.iter().map(|image| image.differences(&first).len());
        moved.sum::<usize>()
    });
    assert!(
        standing == 0 && slow > 50 && brisk > slow * 3 / 2,
        "{standing} {slow} {brisk}"
    );
}

#[test]
fn a_wall_hides_a_group_from_a_walker_but_not_from_above() {
    let (_, mut snapshot) = one_person([10.0, 7.5]);
    snapshot.people[0].group = Some(0);
    let scene = hall(&[block(5.0)], &[]);
    let eye = || at_eye_height(&scene, [10.0, 1.0]);
    let seen = with_people(eye(), &snapshot).differences(&draw(&eye()));
    let shown = with_people(raised(&scene), &snapshot).differences(&draw(&raised(&scene)));
    assert!(seen.is_empty() && shown.len() > 50);
}

#[test]
fn a_buildings_near_wall_is_cut_down_from_whichever_side_it_is_seen() {
    let ring = |x: f64| {
        json!([
            [5. + x, 4. + x],
            [15. - x, 4. + x],
            [15. - x, 11. - x],
            [5. + x, 11. - x]
        ])
    };
    let house = |tag: &str| {
        read(&json!({"version": 1, "elements": [
            {"kind": "floor", "outline": ring(0.0)},
            {"kind": "obstacle", "tags": [tag], "outline": ring(0.0), "holes": [ring(0.2)], "height": 3.5},
        ]}))
    };
    for (half_turns, place) in [(0.0, [10.0, 5.0]), (1.0, [10.0, 10.0])] {
        let (_, snapshot) = one_person(place);
        let [cut, whole] = ["wall", "hoarding"].map(house).map(|scene| {
            let picture = || {
                let mut picture = raised(&scene);
                picture.camera.orbit([half_turns * 628.0, 0.0]);
                picture
            };
            let seen = with_people(picture(), &snapshot).differences(&draw(&picture()));
            seen.len()
        });
        assert!(cut > 60 && whole == 0, "{cut} {whole}");
    }
}

#[test]
fn the_levels_under_the_one_on_show_are_drawn_and_those_over_it_are_not() {
    let house = |levels: &[&str]| {
        let floor = |level: &&str| {
            let x = if *level == "ground" { 2 } else { 9 };
            json!({"kind": "floor", "level": level, "outline": [[x, 4], [x + 8, 4], [x + 8, 10], [x, 10]]})
        };
        read(&json!({
            "version": 1,
            "levels": [{"name": "ground"}, {"name": "roof", "elevation": 3}],
            "elements": levels.iter().map(floor).collect::<Vec<_>>(),
        }))
    };
    let (both, roof) = (house(&["ground", "roof"]), house(&["roof"]));
    let on = |level, scene| {
        draw(&Picture {
            level,
            ..raised(scene)
        })
    };
    let ground = house(&["ground"]);
    assert!(on(0, &both).differences(&on(0, &ground)).is_empty());
    assert!(on(1, &both).differences(&on(1, &roof)).len() > 3000);
}

#[test]
fn a_frugal_canvas_shows_the_same_and_keeps_nothing_stale() {
    let mut frugal = Offscreen::frugal().unwrap();
    let (bare, snapshot) = one_person([6.0, 7.0]);
    let built = hall(&[block(3.0)], &[]);
    let mut turned = CAMERA.raised(true);
    turned.orbit([200.0, 0.0]);
    for (scene, snapshot, camera) in [
        (&bare, Some(&snapshot), CAMERA.raised(true)),
        (&built, None, CAMERA.raised(true)),
        (&built, None, turned),
        (&built, Some(&snapshot), turned),
    ] {
        let picture = Picture {
            camera,
            snapshot,
            ..picture(scene)
        };
        let image = frugal.draw(&picture, PanelShapes::default()).unwrap();
        let unlike = image.differences(&draw(&picture)).len();
        assert!(unlike < 600, "{unlike}");
    }
}

#[test]
fn a_building_hides_the_label_of_an_exit_behind_it_but_not_of_its_own_door() {
    let house = json!({"kind": "obstacle", "tags": ["building"], "outline": [[4, 5], [16, 5], [16, 7], [4, 7]], "height": 7});
    let badge = |y: f64, is_raised: bool| {
        let exit = json!({"kind": "exit", "line": [[9.5, y], [10.5, y]]});
        let scene = hall(&[house.clone(), exit], &[]);
        let mut draft = FramePreparer::default();
        let mut labels = (draft.update(
            &Picture {
                camera: CAMERA.raised(is_raised),
                ..picture(&scene)
            },
            1.0,
        ))
        .labels;
        labels.textures.clear();
        !labels.primitives.is_empty()
    };
    assert!(!badge(8.0, true));
    assert!(badge(8.0, false) && badge(5.0, true) && badge(14.0, true));
}

#[test]
fn the_paving_lies_the_same_wherever_the_view_began() {
    let scene = hall(&[], &[]);
    let [first, second] = [[10.0, 6.0], [10.3, 7.5]].map(|centre| {
        let mut canvas = Offscreen::frugal().unwrap();
        let mut draw = |centre| canvas.draw(&at_eye_height(&scene, centre), PanelShapes::default());
        draw(centre).and_then(|_| draw([10.0, 6.0])).unwrap()
    });
    assert_eq!(first.differences(&second).len(), 0);
}
