//! The model against guidelines, measurements and other simulators' faults. Each figure is both a
//! test and a row of `docs/validation.md`.

mod comparison;
mod experiments;
mod findings;
#[cfg(feature = "gpu")]
mod on_gpu;
mod page;
mod shortest;

use findings::Finding;

/// Each seed also turns and moves the scene.
const SEEDS: std::ops::Range<u64> = 0..3;

fn assert_all_hold(findings: &[Finding]) {
    let failed: Vec<&Finding> = findings.iter().filter(|finding| !finding.holds()).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

#[test]
fn design_people_meet_the_guidelines() {
    assert_all_hold(&findings::guidelines(SEEDS));
}

#[test]
fn design_people_follow_weidmanns_curve() {
    assert_all_hold(&findings::corridors(SEEDS));
}

#[test]
fn measured_people_match_the_laboratory() {
    assert_all_hold(&findings::laboratory(SEEDS));
}

#[test]
fn flow_grows_with_the_width_of_a_door() {
    assert_all_hold(&findings::doors(SEEDS));
}

#[test]
fn nobody_sticks_in_the_hard_scenes() {
    assert_all_hold(&findings::hard_scenes(SEEDS));
}

#[test]
fn routes_are_short_and_shared_out() {
    assert_all_hold(&findings::routes(SEEDS));
}

#[test]
fn queues_stand_still_and_crowds_get_past_each_other() {
    assert_all_hold(&findings::manners(SEEDS));
}

/// With `CROWDSKETCH_WRITE_DOCS` set, it writes the page and its plots instead.
#[test]
#[ignore = "slow"]
fn the_page_shows_what_the_model_does() {
    page::make();
}
