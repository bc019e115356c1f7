//! What every command has in common.

use crate::sandbox::Sandbox;

#[test]
fn the_version_is_the_packages() {
    let outcome = Sandbox::new().run(&["--version"]).succeeds();
    assert_eq!(
        outcome.stdout.trim(),
        concat!("crowdsketch ", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn an_unknown_flag_is_bad_usage() {
    Sandbox::new().run(&["--fast"]).fails(2, "--fast");
}
