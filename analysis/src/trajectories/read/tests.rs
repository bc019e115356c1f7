use crowdsketch_navcore::Simulation;
use crowdsketch_navcore::geometry::polyline::distance;
use crowdsketch_navcore::scene::Scene;
use proptest::prelude::*;

use super::{Frame, Position, Recording, read, table, text};
use crate::headless;
use crate::trajectories::{EXTENSIONS, write};

fn read_as(extension: &str, contents: impl AsRef<[u8]>) -> Result<Recording, String> {
    read(extension, contents.as_ref()).map_err(|error| format!("{error:#}"))
}

fn frame(time: f64, people: &[(u32, f64, f64)]) -> Frame {
    let position = |&(id, x, y): &(u32, f64, f64)| Position {
        id,
        at: [x, y],
        level: 0,
    };
    let people = people.iter().map(position).collect();
    Frame { time, people }
}

#[test]
fn every_format_reads_back_as_it_was_written() {
    let scene = Scene::from_bytes(
        br#"{"version": 1, "levels": [{"name": "=a,b", "elevation": 3}], "elements": [
        {"kind": "floor", "outline": [[0, 0], [20, 0], [20, 4], [0, 4]]},
        {"kind": "crowd", "outline": [[0, 0], [4, 0], [4, 4], [0, 4]], "count": 9},
        {"kind": "exit", "line": [[20, 0], [20, 4]]}
    ]}"#,
    )
    .unwrap();
    for extension in EXTENSIONS {
        let mut file = Vec::new();
        let mut simulation = Simulation::new(&scene).unwrap();
        write(extension, &mut file, &scene, 0.25, |recorder| {
            headless::step_to_end(&mut simulation, Some(3.0), |now| recorder.record(now))
        })
        .unwrap();
        let recording = read(extension, &file).unwrap();
        let last = &recording.frames[12];
        assert_eq!(
            (recording.frames.len(), last.time, last.people.len()),
            (13, 3.0, 9)
        );
        for person in simulation.snapshot().people {
            assert!(distance(last.people[person.id as usize].at, person.position) < 1e-4);
        }
        assert_eq!(recording.levels == ["=a,b"], extension == "csv");
        assert_eq!(recording.notes, [""; 0]);
    }
}

#[test]
fn text_files_are_read_as_laboratories_and_simulators_write_them() {
    let expected = [
        frame(2.0, &[(1, 1.5, -2.0), (7, 0.0, 0.0)]),
        frame(2.04, &[(1, 1.55, -2.0)]),
    ];
    let metres = "1\t50\t1.5\t-2\t1.76\n1\t51\t1.55\t-2\t1.76\n\n7\t50\t0\t0\t1.8\n";
    let centimetres =
        "1 50 150 -200 176\r\n 1 51 155 -200 176 # a note\r\n7.0 50 0 0\r\n7 51 nan nan";
    let headers: [(&[u8], _); 6] = [
        (b"# PeTrack project: J\xFClich.pet\n# framerate: 25 fps\n# id frame x/cm y/cm z/cm\n", centimetres),
        (b"\xEF\xBB\xBF#framerate:25.00\n#X,Y,Z: coordinates (in metres)\n#V: speed (in cm/s)\n\n#ID\tFR\n", metres),
        (b"# recorded in Mainz\n# Framerate = 25,0\nID FR X[cm] Y[cm]\n", centimetres),
        (b"# id frame x/m y/m z/m\n# framerate: 25fps\n", metres),
        (b"# framerate: 25\n", metres),
        (b"# framerate: 25\n", centimetres),
    ];
    for (index, (header, rows)) in headers.into_iter().enumerate() {
        let recording = read_as("txt", [header, rows.as_bytes()].concat()).unwrap();
        assert_eq!(recording.frames, expected, "{index}");
        let says = |word| recording.notes.iter().any(|it| it.contains(word));
        assert_eq!(
            (says("no unit"), says("left out: 1")),
            (index > 3, rows == centimetres)
        );
    }
}

#[test]
fn our_table_is_read_after_a_spreadsheet_has_saved_it() {
    let expected = [
        frame(0.5, &[(1, 1.25, -2.0)]),
        frame(1.0, &[(1, 2.0, -2.0)]),
    ];
    for table in [
        "sep=;\r\nt;id;x;y\r\n0,5;1;1,25;-2\r\n;;;\r\n1;1;2;-2;\r\n",
        "Second run,,,\n\nID, T, Y, X\n1, 0.5, -2, 1.25\nID, T, Y, X\n1, 1, -2, 2\n1, 2, , \n",
        "\tt\tid\tx\ty\n0\t0.5\t1.0\t1.25\t-2\n1\t1\t1.0\t2\t-2",
    ] {
        assert_eq!(read_as("csv", table).unwrap().frames, expected, "{table}");
    }
    let spaced = read_as("csv", "t, id, x, y, level\n0, 1, 2, 3, roof\n");
    assert_eq!(spaced.unwrap().levels, ["roof"]);
}

#[test]
#[ignore = "slow"]
fn a_file_of_too_many_rows_is_refused_before_they_are_read() {
    let rows = format!("t,id,x,y\n{}", "?\n".repeat(25_000_000));
    for extension in ["csv", "txt"] {
        let error = read_as(extension, &rows).unwrap_err();
        assert!(error.contains("limit of 25000000 rows"), "{error}");
    }
}

#[test]
fn a_file_that_jupedsim_wrote_is_read() {
    let bytes = include_bytes!("../../../../tests/fixtures/jupedsim-version-2.sqlite");
    let frames = read_as("sqlite", bytes).unwrap().frames;
    assert_eq!(frames[0], frame(0.0, &[(1, 1.0, 1.0), (2, 2.0, 3.0)]));
    assert_eq!((frames.len(), frames[4].time), (5, 2.0));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let header = "# framerate: 25\n# x/m\n";
    for (extension, contents, cause) in [
        ("txt", "1 0 0 0\n".into(), "no frame rate"),
        ("txt", "# framerate: 0\n1 0 0 0\n".into(), "no frame rate"),
        ("txt", "# framerate: 25\n1 0 0 0\n".into(), "no unit"),
        ("txt", header.into(), "no positions"),
        (
            "txt",
            format!("{header}1 0 0,5 0,5\n"),
            "line 3: give an id",
        ),
        ("txt", format!("{header}-1 0 0 0\n"), "line 3: the id -1"),
        (
            "txt",
            format!("{header}1 0 inf 0\n"),
            "line 3: a time or a coordinate",
        ),
        (
            "txt",
            format!("{header}1 0 0 0\n1 0 2 0\n"),
            "person 1 is in two places",
        ),
        ("csv", "a;b\n".into(), "columns t, id, x and y"),
        (
            "csv",
            "t,id,x,y\n0,0,0,0\n0,1,east,0\n".into(),
            "line 3: `x` is not",
        ),
        (
            "csv",
            "t,id,x,y\n0,1,2,5,3,5\n".into(),
            "line 2: this row has more cells",
        ),
        ("csv", "t,id,x,y\n0,1,2\n".into(), "line 2: `y` is not"),
        ("sqlite", "words ".repeat(100), "not a JuPedSim"),
        ("sqlite", String::new(), "not a JuPedSim"),
    ] {
        let error = read_as(extension, contents).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_text_makes_a_reader_panic_or_gives_frames_out_of_order(words in proptest::collection::vec(
        proptest::sample::select(vec![
            "\n1 1 0 0\n", "\n1,2,3,4\n", "# framerate: ", "x/cm", "\n", " ", ",", "\"", "0", "1", "-",
            "nan", "1e308", ".", "é", "id"
        ]), 0..30
    )) {
        let rest = words.concat();
        let text = text::read(&format!("# framerate: 5\n{rest}"));
        let table = table::read(&format!("t,id,x,y{rest}"));
        for recording in [text, table].into_iter().flatten() {
            prop_assert!(recording.frames.is_sorted_by(|a, b| a.time < b.time));
        }
    }
}
