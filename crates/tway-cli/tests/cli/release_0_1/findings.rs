//! The flags and exit codes of `tway verify` and `tway check`. Their fields are in
//! `stored_documents`.

use serde_json::json;

use super::support::{assert_holds, list, phones};
use crate::support::Sandbox;

#[test]
fn verify_passes_a_complete_suite_from_a_file_or_standard_input() {
    let sandbox = phones();
    let text = sandbox.tway("verify m.pict s.tsv --format text").exits(0).prints("100%").stdout;
    let piped = sandbox.tway_with_input("verify m.pict - --format json", &sandbox.read("s.tsv"));
    let promised = json!({"ok": true, "size": 5, "min_coverage": 100.0, "missing": []});
    assert_holds(&piped.exits(0).json(), &promised);
    assert_eq!(sandbox.tway("verify m.pict s.tsv").stdout, text);
}

#[test]
fn a_lower_gate_forgives_missing_combinations_but_no_invalid_row() {
    let sandbox = phones();
    let verify = |flags: &str| sandbox.tway(&format!("verify m.pict s.tsv --format json {flags}"));
    // The suite has five of the six possible triples.
    assert_eq!(verify("-t 3").exits(1).json()["ok"], false);
    assert_eq!(verify("-t 3 --min-coverage 84").exits(1).json()["ok"], false);
    let passed = verify("-t 3 --min-coverage 83.3%").exits(0).json();
    assert_holds(&passed, &json!({"ok": true, "min_coverage": 83.3}));

    sandbox.write("s.tsv", sandbox.read("s.tsv") + "Android\tSafari\t2\n");
    verify("--min-coverage 0").exits(1);
}

#[test]
fn show_limits_the_lists_of_verify() {
    let sandbox = Sandbox::new();
    sandbox.write("s.tsv", "P1\tP2\n0\t0\n0\t0\n");
    for (flags, listed) in [("", 1000), ("--show 3", 3), ("--show all --thorough", 40 * 40 - 1)] {
        let run = sandbox.tway(&format!("verify --levels 40^2 s.tsv --format json {flags}"));
        let found = run.exits(1).json();
        assert_eq!(list(&found["missing"]).len(), listed);
        assert_holds(&found, &json!({"interactions": {"missing": 1599}, "redundant_rows": [2]}));
    }
}

#[test]
fn check_fails_on_a_finding_only_when_strict() {
    let sandbox = phones();
    sandbox.tway("check m.pict --strict --format text").exits(0);
    for rule in ["[A] = 1;", "[A] > 0;"] {
        sandbox.write("m.pict", format!("A: 1, 2\nB: x, y\n{rule}\n"));
        sandbox.tway("check m.pict --thorough").exits(0).prints(rule);
        sandbox.tway("check m.pict --strict").exits(1).prints(rule);
    }
}

#[test]
fn show_limits_the_causes_that_check_gives() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2, 3\nB: x, y\n[A] = 1;\n");
    let rules = json!([{"number": 1, "line": 3, "text": "[A] = 1;"}]);
    for (show, second) in [("1", &json!(null)), ("all", &rules)] {
        let found =
            sandbox.tway(&format!("check m.pict --format json --show {show}")).exits(0).json();
        let dead = json!([{"value": "2", "because": rules}, {"value": "3", "because": second}]);
        assert_holds(&found["dead_values"], &dead);
    }
}
