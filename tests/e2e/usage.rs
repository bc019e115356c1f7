//! What every command has in common.

use crate::sandbox::{Outcome, Sandbox};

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

#[test]
fn a_mistyped_command_gets_a_suggestion_unless_a_file_has_that_name() {
    let sandbox = Sandbox::new();
    sandbox.run(&["chek", "a.json"]).fails(2, "'check'");
    sandbox.run(&["chek.json"]).fails(1, "no such file");
    sandbox.write("chek", "{");
    sandbox.run(&["chek"]).fails(1, "chek: ");
}

#[test]
fn help_has_examples() {
    for command in [&["--help"][..], &["run", "-h"], &["help", "import"]] {
        let help = Sandbox::new().run(command).succeeds().stdout;
        assert!(help.contains("Examples:\n  # "), "{help}");
    }
}

#[test]
fn every_shell_gets_completions_of_all_but_hidden_commands() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = Sandbox::new()
            .run(&["completions", shell])
            .succeeds()
            .stdout;
        assert!(
            script.contains("trajectories") && script.contains("paused"),
            "{script}"
        );
        assert!(!script.contains("batch-task"), "{script}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_desktop_entry_names_this_program_and_can_be_removed() {
    let sandbox = Sandbox::new();
    let folders = [".user/applications", ".user/icons/hicolor/scalable/apps"];
    sandbox.run(&["desktop"]).succeeds();
    assert_eq!(
        folders.map(|it| sandbox.list(it)),
        [["crowdsketch.desktop"], ["crowdsketch.svg"]]
    );
    let entry = sandbox.read(".user/applications/crowdsketch.desktop");
    assert!(
        entry.contains("\nExec=\"/") && entry.contains("/crowdsketch\" %f\n"),
        "{entry}"
    );
    sandbox.run(&["desktop", "--remove"]).succeeds();
    assert!(folders.iter().all(|it| sandbox.list(it).is_empty()));
}

#[test]
fn the_log_is_silent_unless_it_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("a.wkt", "POLYGON ((0 0, 20 0, 20 10, 0 0))");
    for (filter, is_logged) in [(None, false), (Some("crowdsketch_navcore=debug"), true)] {
        let mut command = sandbox.command();
        command
            .args(["import", "a.wkt", "-o", "a.json"])
            .env_remove("RUST_LOG");
        let outcome = Outcome::of(command.envs(filter.map(|it| ("RUST_LOG", it)))).succeeds();
        assert_eq!(outcome.stderr.contains("reading a plan"), is_logged);
        assert_eq!(outcome.stdout.lines().count(), 1);
    }
}
