//! Tables as spreadsheets save them.

use crowdsketch_navcore::scene::Scene;
use proptest::prelude::*;
use serde_json::json;

use super::table::Table;
use super::{read, time_of_day};

fn scene() -> Scene {
    let counter = |name| json!({"kind": "counter", "name": name, "line": [[0, 0], [1, 1]]});
    let gate = json!({"kind": "gate", "name": "check", "line": [[0, 0], [1, 1]], "rate": 1});
    let elements = [
        counter("east"),
        counter("Tür, \"west\""),
        counter("7"),
        counter("vår"),
        counter("vär"),
        gate,
    ];
    let scene = json!({"version": 1, "elements": elements}).to_string();
    Scene::from_bytes(scene.as_bytes()).unwrap()
}

/// `W` stands for the counter with the awkward name, quoted.
fn table(text: &str) -> anyhow::Result<Table> {
    read(&text.replace('W', "\"Tür, \"\"west\"\"\""), &scene(), None)
}

#[track_caller]
fn counts(text: &str) -> Vec<(char, f64, f64, u64)> {
    let counts = table(text)
        .unwrap_or_else(|error| panic!("{text}\n{error:#}"))
        .counts;
    let initial = |name: &str| name.chars().next().unwrap();
    counts
        .iter()
        .map(|it| (initial(&it.counter), it.from, it.until, it.count))
        .collect()
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_counts() {
    let expected = [
        ('T', 0.0, 900.0, 1200),
        ('e', 0.0, 900.0, 5),
        ('e', 900.0, 1800.0, 0),
    ];
    for text in [
        "counter,from,until,count\neast,0,900,5\neast,900,1800,0\nW,0,900,1200\nW,900,1800,",
        "Counts, 09:00-09:30\n\n# by sensor\nCOUNT ;Until;From;Counter;Remarks;\n0;1800;900;East \n\n5,0;900;0;east;ok\n1.200;900,0;0;W\n1205;;;Total",
        "sep=;\nZähler;von;bis;Anzahl\neast;09:00;09:15;5\n;09:15;09:30;0\nW;9:00:00;9:15:00;1\u{A0}200\nW;09:15;09:30;–",
        "sensor\tstart (min)\tend (min)\tpeople\n\tmin\tmin\t-\neast\t0\t15\t5\neast\t15\t30\t0\neast\tTotal\t\t5\nW\t0\t15\t1,200",
        "counter,interval,count\neast,0-900,5\ncounter,interval,count\neast,15 to 30 min,0\nW,0 s - 900 s,1.2E+3",
        "east,0,900,5\neast,900,1800,0\nW,0,900,\"1,200\"\nSource: our own",
        "counter,from,until,count\neast,00:00,00:15,0\neast,23:45,00:00,5\nW,11:45 PM,24:00,1200",
        "counter,from,until,count\neast,2026-02-28T23:45:00Z,2026-03-01,5\neast,2026-03-01T01:00+01:00,2026-03-01 00:15,0\nW,2026-02-28 23:45,00:00,1200",
        "date;from;until;counter;count\n01.02.2026;23:45;00:00;east;5\n02.02.2026;00:00;00:15;east;0\n01.02.2026;23:45;00:00;W;1200",
        "counter,from,until,count\neast,3/1/26 23:45,3/2/26 0:00,5\neast,3/2/26 0:00,3/2/26 0:15,0\nW,3/1/26 23:45,3/2/26 0:00,1200",
        "counter,from,until,count\neast,28-Feb-26 23:45,1-Mar-26,5\neast,1-Mar-26 0:00,1-Mar-26 0:15,0\nW,\"Feb 28, 2026 11:45 PM\",0:00,1200",
        "counter,0-900,900-1800\neast,5,0\nW,1200,-",
        "Survey;09:00-09:30;;\n;09:00–09:15;09:15 – 09:30;Total\neast;5;0;5\n\"tu\u{308}r, “west”\";1200;;1200\nSum;1205;0;1205",
        "11:45-12:00 pm,12:00-12:15 pm,place,counter\n5,0,hall,east\n1200,n/a,hall,W\n1205,0,,",
        "counter;23:45-00:00\neast;5\nW;1200\n\ncounter;00:00-00:15\neast;0",
        "time,east,W,total\n09:00-09:15,5,1200,1205\n09:15-09:30,0,,0\nTotal,5,1200,1205",
        "time,east,W\nhh:mm,people,people\n09:00-09:15,5,1200\n09:15-09:30,0,",
        "from|until|W|east\n0|900|1200|5\n900|1800||0",
        "counter,direction,from,until,count\neast,in,0,900,2\neast,out,0,900,3\neast,in,900,1800,0\nW,in,0,900,600\nW,out,0,900,600\nW,both,0,900,1200",
        "sensor,from,until,count in,count out\neast,0,900,2,3\neast,900,1800,0,0\nW,0,900,600,600",
        "time,east IN,east OUT,W\n09:00-09:15,2,3,1200\n09:15-09:30,0,0,",
        "counter,Richtung,0-900,900-1800\neast,ein,2,0\n,aus,3,0\nW,,1200,",
        "counter,0900-0915,0915-0930\neast,5,0\nW,1200,",
        "counter,from,until,count\neast,1045,1100,5\neast,1100,1115,0\nW,1045,1100,1200",
        "counter;von;bis;anzahl\neast;9.00;9.15;5\neast;9.15;9.30;0\nW;9.00;9.15 Uhr;1200",
        "counter,9h-9h15,9h15-9h30\neast,5,0\nW,1200,",
        "time,east,W\n09:00,5,1200\n09:15,0,",
        "counter,09:00,09:15\neast,5,0\nW,1200,",
        "timestamp,sensor,value\n2026-03-31T23:45,east,5\n2026-04-01T00:00,east,0\n2026-03-31T23:45,W,1200\n2026-04-01T00:00,W,",
        "date,from,until,counter,count\n31.03.2026,23:45,00:00,east,5\n,00:00,00:15,east,0\n,23:45,00:00,W,1200",
        "time,east,W\n2026-03-31 23:45,5,1200\n00:00,0,",
    ] {
        assert_eq!(counts(text), expected, "{text}");
    }
}

#[test]
fn a_counter_may_have_a_number_for_its_name() {
    for text in [
        "counter,from,until,count\n7,0,7,7",
        "id,0-7,total\n7,7,7",
        "time,7\n0-7,7",
    ] {
        assert_eq!(counts(text), [('7', 0.0, 7.0, 7)]);
    }
}

#[test]
fn times_of_day_count_from_the_first_interval_or_from_the_start_that_is_given() {
    let text = "counter;06:00-07:00;20:00-21:00\neast;-;2";
    assert_eq!(counts(text), [('e', 50_400.0, 54_000.0, 2)]);
    let from = |start| read(text, &scene(), time_of_day(start)).map(|it| it.counts[0].from);
    assert_eq!(from("05:50").unwrap(), 51_000.0);
    assert!(from("06:10").is_err());
    assert_eq!(counts("counter;0-7,5\neast;2"), [('e', 0.0, 7.5, 2)]);
}

#[test]
fn seconds_stay_seconds_and_a_missing_row_is_a_gap() {
    let last = |text| *counts(text).last().unwrap();
    assert_eq!(
        last("counter,300-600,600-900\neast,1,2"),
        ('e', 600.0, 900.0, 2)
    );
    assert_eq!(
        last("counter,1200-1500,1500-1800\neast,1,2"),
        ('e', 1500.0, 1800.0, 2)
    );
    let ends = counts("time,east\n9:00,1\n9:01,1\n9:02,1\n9:30,1");
    assert_eq!(
        Vec::from_iter(ends.iter().map(|it| it.2)),
        [60.0, 120.0, 180.0, 1860.0]
    );
}

#[test]
fn what_is_guessed_or_skipped_is_noted() {
    let notes = |text| table(text).unwrap().notes.join("\n");
    assert!(notes("east,0,60,5").contains("no header"));
    assert!(notes("date,time,east\n1 Mar,09:00-09:15,5").contains("date \"1 Mar\" is not read"));
    assert!(notes("counter,0-60\neast,2.5").contains("rounded"));
    assert!(notes("counter,0-60,width\neast,2,3\n,2,3").contains("\"width\" is not read.\nline 3"));
    assert_eq!(
        notes("counter,0-60,total,remark\neast,2,2,fine\ntotal,2,2"),
        ""
    );
}

#[test]
fn a_table_that_could_be_misread_is_refused_with_its_line() {
    let long = |rows: &str| format!("counter,from,until,count\n{rows}");
    for (text, message) in [
        (
            long("\n\neest,0,60,1"),
            "line 4: the scene has no counter called \"eest\". Did you mean \"east\"?",
        ),
        (long("va\u{308}r,0,60,1"), "no counter called"),
        (long("check,0,60,1"), "gate \"check\" is no counter"),
        (
            long("east,0,60,about 5"),
            "line 2: the count \"about 5\" is no number",
        ),
        (long("east,0,60,-5"), "no number of people"),
        (long("east,0,60,inf"), "no number of people"),
        (long("east,0,60,1.234"), "decimals or thousands"),
        (long("east,0,60,1,234"), "more cells than the header"),
        (long("east,0,60,1e12"), "past the limit"),
        (long("east,60,0,1"), "must end at least a second after"),
        (
            long("east,09:15,09:00,1"),
            "must end at least a second after",
        ),
        (
            long("east,1000,1100,1\neast,1100,1200,1"),
            "seconds or times of day",
        ),
        (
            long("east,0,60,1\nall east door,0,60,1"),
            "line 3: the scene has no counter called \"all east door\"",
        ),
        (
            "counter,side,0-60\neast,left,2\neast,right,2".into(),
            "same interval in line 2",
        ),
        (long("east,46082.375,46082.3854,1"), "a spreadsheet's days"),
        (long("east,0,1e9,1"), "two days"),
        (long("east,soon,60,1"), "\"soon\" is no time"),
        (
            long("east,0,60,1\neast,09:00,09:01,1"),
            "line 3: a time here is a time of day",
        ),
        (long("east,0,60,1\neast,0,60,2"), "same interval in line 2"),
        (long(",0,60,1"), "name is missing"),
        (long("east,0,60,"), "no measured count"),
        (
            "eest,0,60,1\neast,0,60,1".into(),
            "line 1: the scene has no counter",
        ),
        (
            "counter,from,until,count A,count B\neast,0,60,1,2".into(),
            "could mean the same",
        ),
        (
            "counter,0-60,60-12O\neast,1,2".into(),
            "\"60-12O\" is no interval",
        ),
        (
            "time,east,wst\n0-60,1,2".into(),
            "no counter called \"wst\"",
        ),
        ("counter,from,count\neast,0,5".into(), "one time alone"),
        (
            "counter,0,60,120\neast,1,2,3".into(),
            "no row names the columns",
        ),
        (
            "door,0 60,60 120,120 180\neast,1,2,3".into(),
            "no row names the columns",
        ),
        (" \n".into(), "empty"),
        (" ".repeat((16 << 20) + 1), "limit of 16 MB"),
        (
            long(&"1,".repeat(5001)),
            "line 2: this is past the limit of 5000 columns",
        ),
    ] {
        let error = table(&text).err().map(|error| format!("{error:#}"));
        assert!(
            error.as_ref().is_some_and(|it| it.contains(message)),
            "{text}\n{error:?}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_table_is_read_as_valid_counts_or_refused(
        header in "|counter,from,until,count\n|,0-60,09:00-9:15\n|time,east\n",
        body in "((east|7|W|é|total|-|0|60|1,2|9:00|2026-01-01|[0-9:.+-]{1,4}| pm){0,2}[,,;\n]){0,20}",
    ) {
        if let Ok(table) = table(&(header + &body)) {
            let mut scene = scene();
            scene.counts = table.counts;
            prop_assert!(scene.validate().is_ok());
        }
    }
}
