//! Seeded runs whose bytes must be the same on every target, thread count and instruction set.
//!
//! Each line of `fixtures/pinned/runs.txt` has the SHA-256 of a run's standard output followed by
//! its standard error, and then its arguments. After a change that is meant to alter suites,
//! `TWAY_RENEW_PINS=1 cargo test pinned` writes the digests anew.

use std::fs;

use sha2::{Digest, Sha256};

use crate::support::{Sandbox, repository};

#[test]
fn seeded_runs_give_the_pinned_bytes() {
    let (folder, sandbox) =
        (repository().join("crates/tway-cli/tests/fixtures/pinned"), Sandbox::new());
    for entry in fs::read_dir(&folder).unwrap().map(Result::unwrap) {
        sandbox.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let pinned = sandbox.read("runs.txt");
    let rerun = |line: &str| {
        let (_, arguments) = line.split_once(' ').unwrap();
        let run = sandbox.tway(arguments);
        assert!(!run.stdout.is_empty(), "{arguments}\n{}", run.stderr);
        let digest = Sha256::digest(run.stdout + &run.stderr);
        format!("{} {arguments}", String::from_iter(digest.iter().map(|b| format!("{b:02x}"))))
    };
    let found: Vec<String> = pinned.lines().map(rerun).collect();
    if std::env::var_os("TWAY_RENEW_PINS").is_some() {
        return fs::write(folder.join("runs.txt"), found.join("\n") + "\n").unwrap();
    }
    let changed: Vec<_> = pinned.lines().zip(&found).filter(|(old, new)| old != new).collect();
    assert!(!found.is_empty() && changed.is_empty(), "{changed:#?}");
}
