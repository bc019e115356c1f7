//! What frames cost, and that there are none while nothing changes.

use std::path::Path;
use std::time::{Duration, Instant};

use crowdsketch_navcore::STEP;
use crowdsketch_navcore::scene::{Point, Scene};
use serde_json::json;

use super::rig::{NORTH, Rig, arrow, circle, hall};
use crate::editor::actions;
use crate::editor::input::{Command, Device, Input, Phase, Pointer, ToolName};
use crate::editor::state::EditorState;
use crate::platform::host::tests::Window;
use crate::render::FramePreparer;

#[test]
fn a_paused_editor_comes_to_rest_and_asks_for_no_more_frames() {
    let mut hand = Rig::new(hall());
    hand.lasso(NORTH)
        .draw(&arrow([800.0, 500.0]))
        .press("Select");
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::of(hall(), folder.path());
    let live = &mut window.play(&hand).host.live;
    let frames = std::iter::from_fn(|| {
        live.next_change().map(|t| {
            live.advance(t + 16.0);
            live.frame();
        })
    });
    assert!(frames.take(200).count() < 60);
    live.command(Command::Play);
    assert!(live.next_change().is_some());
}

/// 70 by 70 blocks, with 100,000 people between them.
fn town() -> Scene {
    let square = |x: u32, y: u32, side: u32| {
        json!([[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
    };
    let mut elements = vec![
        json!({"kind": "floor", "outline": square(0, 0, 1400)}),
        json!({"kind": "crowd", "outline": square(0, 0, 1400), "count": 100_000}),
        json!({"kind": "exit", "line": [[695, 0], [705, 0]]}),
    ];
    elements.extend((0..4900).map(
        |n| json!({"kind": "obstacle", "outline": square(n % 70 * 20 + 6, n / 70 * 20 + 6, 8)}),
    ));
    Scene::from_bytes(
        json!({"version": 1, "elements": elements})
            .to_string()
            .as_bytes(),
    )
    .unwrap()
}

/// A window on the town, but for its graphics device.
struct Bench {
    window: Window,
    draft: FramePreparer,
}

impl Bench {
    fn new(folder: &Path) -> Self {
        let mut window = Window::of(town(), folder);
        window.host.live.is_logging = false;
        window.wait_for_crowd().wait_for_check();
        Self {
            window,
            draft: FramePreparer::default(),
        }
    }

    /// The time from a move of the pen to a frame that is ready for the device. The frame takes
    /// up a new snapshot, as it does at high speed. The step that makes it is not timed.
    fn frame(&mut self, pixel: Point) -> Duration {
        let player = &mut self.window.host.live.editor.state.playback.player;
        let time = player.time() + STEP;
        player.follow(time);
        self.window
            .wait_until(|host| host.live.editor.state.time() > time - STEP / 2.0);
        self.draw(pixel)
    }

    fn settle_after(&mut self, change: impl FnOnce(&mut EditorState)) {
        let state = &mut self.window.host.live.editor.state;
        change(state);
        state.request_metrics();
        self.window.wait_for_crowd();
    }

    fn pen(&mut self, phase: Phase, [x, y]: Point) {
        let pen = Pointer {
            device: Device::Pen,
            id: 0,
            phase,
            x,
            y,
            pressure: None,
        };
        self.window.host.live.feed(0.0, Input::Pointer(pen));
    }

    fn draw(&mut self, pixel: Point) -> Duration {
        // A density map costs something only as it is renewed or the view moves.
        if self.window.host.live.editor.state.options.density {
            self.window.host.live.editor.state.camera.pan([4.0, 0.0]);
        }
        let start = Instant::now();
        self.pen(Phase::Move, pixel);
        let mut frame = self.window.host.frame(0.0);
        let mut layers = self.draft.update(&frame.picture, 1.0);
        frame.panels.textures.clear();
        layers.labels.textures.clear();
        let snapshot = frame.picture.snapshot.unwrap();

        assert!(snapshot.people.len() > 99_000);
        assert_eq!(layers.heat.is_some(), frame.picture.density.is_some());
        assert!(!layers.ink.indices.is_empty());
        drop((frame, layers));
        start.elapsed()
    }

    /// In a view that is put back afterwards.
    fn lasso(&mut self, view: &str, change: impl FnOnce(&mut EditorState)) {
        let state = &self.window.host.live.editor.state;
        let before = (state.options.clone(), state.camera);
        self.settle_after(change);
        self.stroke(&format!("A lasso {view}"));
        self.pen(Phase::Cancel, [0.0; 2]);
        self.settle_after(|state| (state.options, state.camera) = before);
    }

    /// Leaves the pen down.
    fn stroke(&mut self, name: &str) {
        self.pen(Phase::Down, [500.0, 400.0]);
        let moves = (1..=101).map(|step| [500.0 + 3.0 * f64::from(step), 400.0]);
        let mut times: Vec<_> = moves.map(|pixel| self.frame(pixel)).collect();
        times.sort();
        println!(
            "{name}: median frame {:.2?}, nine in ten within {:.2?}",
            times[50], times[90]
        );
    }
}

#[test]
#[ignore = "a benchmark: run it with --release and --nocapture"]
fn own_work_per_frame_with_100_000_people() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::new(folder.path());
    bench.lasso("over the density map", |state| state.options.density = true);
    bench.lasso("over trails", |state| state.options.trails = true);
    bench.lasso("over knowledge", |state| state.options.knowledge = true);
    bench.lasso("from close by", |state| actions::zoom(state, 60.0));
    bench.lasso("in 3D", |state| actions::show_from_above(state, true));
    assert!(bench.draft.cast.pegs.len() > 75_000);
    bench.lasso("in 3D from close by", |state| {
        actions::zoom(state, 20.0);
        actions::show_from_above(state, true);
    });
    assert!(bench.draft.cast.coarse.len() > 100);
    bench.lasso("on the plan", |_| {});
    assert!(bench.draft.figures.packed_crowd.is_some());

    let lasso = circle([880.0, 460.0], 240.0);
    bench.pen(Phase::Down, lasso[0]);
    lasso
        .iter()
        .for_each(|pixel| bench.pen(Phase::Move, *pixel));
    bench.pen(Phase::Up, lasso[0]);
    bench.stroke("A path, with a quarter of the people selected");
    assert!(bench.draft.figures.glows.len() > 25_000);
    bench.window.host.live.editor.tools.abandon();

    bench
        .window
        .host
        .live
        .feed(0.0, Input::Tool(ToolName::Element("barrier")));
    bench.stroke("A barrier");
    let start = Instant::now();
    bench.pen(Phase::Up, [803.0, 400.0]);
    println!("Lifting the pen from it: {:.2?}", start.elapsed());
}
