use serde_json::json;

use crate::support::Sandbox;

/// An orthogonal array: each row is the only one with its three pairs.
const COMPLETE: &str = "P1\tP2\tP3\n0\t0\t0\n0\t1\t1\n1\t0\t1\n1\t1\t0\n";
const ONE_SHORT: &str = "P1\tP2\tP3\n0\t0\t0\n0\t1\t1\n1\t0\t1\n";

#[test]
fn a_complete_suite_passes_and_is_measured_at_each_strength() {
    Sandbox::new()
        .tway_with_input("verify --levels 2^3 -", COMPLETE)
        .exits(0)
        .prints("strength 1   100%   6 of  6\n")
        .prints("strength 2   100%  12 of 12\n")
        .prints("strength 3  50.0%   4 of  8  (not required)\n")
        .prints("ok: 4 rows, all valid; every combination is covered\n");
}

#[test]
fn a_dropped_row_is_caught() {
    let sandbox = Sandbox::new();
    sandbox
        .tway_with_input("verify --levels 2^3 -", ONE_SHORT)
        .exits(1)
        .prints("Missing (3)\n  P1=1, P2=1\n  P1=1, P3=0\n  P2=1, P3=0\n")
        .prints("failed: 3 rows, all valid; 75.0% covered, 3 combinations missing");
    sandbox
        .tway_with_input("verify --levels 2^3 - --show 1", ONE_SHORT)
        .prints("P2=1\n  and 2 more");
}

#[test]
fn an_invalid_row_is_caught_with_its_rule_and_both_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: x, y\n\nIF [A] = 2 THEN [B] = \"x\";\n");
    sandbox.write("s.csv", "A,B\n1,x\n1,y\n\n2,y\n2,x\n");
    sandbox
        .tway("verify m.pict s.csv --min-coverage 50")
        .exits(1)
        .prints("row 3 (line 5)\n    breaks line 4: IF [A] = 2 THEN [B] = \"x\"")
        .prints("4 rows, 1 invalid; every combination is covered");
}

#[test]
fn a_row_with_an_unknown_value_is_invalid_and_covers_nothing() {
    let suite = format!("{ONE_SHORT}1\t1\tzero\n");
    let found = Sandbox::new()
        .tway_with_input("verify --levels 2^3 - --format json", &suite)
        .exits(1)
        .json();
    assert_eq!(found["invalid_rows"][0]["cause"]["unknown_values"], json!({ "P3": "zero" }));
    assert_eq!(found["interactions"]["missing"], 3);
    assert_eq!(found["redundant_rows"], json!([]));
}

#[test]
fn a_negative_test_covers_only_what_includes_its_negative_value() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: a, ~bad\nB: b\nC: c, ~worse\n");
    sandbox
        .tway_with_input("verify m.pict -", "A\tB\tC\n~bad\tb\tc\na\tb\t~worse\n~bad\tb\t~worse\n")
        .exits(1)
        .prints("row 3 (line 4)\n    a test holds at most one negative value")
        .prints("Missing (3)\n  A=a, B=b\n  A=a, C=c\n  B=b, C=c\n");
}

#[test]
fn min_coverage_is_a_gate() {
    let sandbox = Sandbox::new();
    sandbox.write("s.tsv", ONE_SHORT);
    sandbox
        .tway("verify --levels 2^3 s.tsv --min-coverage 75")
        .exits(0)
        .prints("the minimum is 75%");
    sandbox.tway("verify --levels 2^3 s.tsv --min-coverage 75.1%").exits(1);
    sandbox.tway("verify --levels 2^3 s.tsv --min-coverage 0.9").refuses("this is a percentage");
}

#[test]
fn groups_are_measured_one_by_one() {
    Sandbox::new()
        .tway_with_input("verify --levels 2^3 --group 3:1-3 -", COMPLETE)
        .exits(1)
        .prints("{ P1, P2, P3 } @ 3    50.0%   4 of  8\n")
        .prints("all that is required  80.0%  16 of 20\n");
}

#[test]
fn the_redundant_rows_can_be_dropped_together() {
    let twice = format!("{COMPLETE}{}", COMPLETE.split_once('\n').unwrap().1);
    Sandbox::new()
        .tway_with_input("verify --levels 2^3 -", &twice)
        .exits(0)
        .prints("without 4 rows\n  rows 5-8\n");
}

#[test]
fn missing_and_extra_columns_are_mentioned() {
    Sandbox::new()
        .tway_with_input("verify --levels 2^3 -", "Id,P2,P1\nT1,0,1\n")
        .exits(1)
        .says("warning: the suite has no column for P3")
        .says("ignored: Id")
        .prints("1 of 12");
}

#[test]
fn a_models_text_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: x\u{1b}[2J, y\nB: 1\n");
    let run = sandbox
        .tway_with_input("verify m.pict -", "A\tB\tId\u{1b}[0m\n\u{1b}[31m\t1\t1\n")
        .exits(1);
    assert!(!format!("{}{}", run.stdout, run.stderr).contains('\u{1b}'));
    run.prints(r"A=x\u{1b}[2J");
}

#[test]
fn bad_input_is_not_a_failed_suite() {
    let sandbox = Sandbox::new();
    sandbox.tway("verify examples/gaming.pict absent.tsv").refuses("absent.tsv");
    sandbox.tway_with_input("verify - -", "A: 1, 2\n").refuses("cannot both be standard input");
    sandbox
        .write("s.tsv", COMPLETE)
        .tway("verify --levels 2^3 s.tsv --report s.tsv")
        .refuses("also the suite");
}

#[test]
fn a_bundled_suite_is_held_to_what_bundling_promises() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 0, 1\nB: 0, 1\nC: 0, 1\nD: 0, 1\n{ A, B } @ 1\n");
    sandbox.tway("generate m.pict --submodels bundled -o s.tsv --report r.html").exits(0);
    assert!(sandbox.read("r.html").contains(r#""missing":[]"#));
    sandbox.tway("verify m.pict s.tsv").exits(1);
    sandbox.tway("verify m.pict s.tsv --submodels bundled").exits(0);
    sandbox.write("s.tsv", "A\tB\tC\tD\n0\t0\t0\t0\n1\t1\t1\t1\n");
    sandbox.tway("verify m.pict s.tsv --submodels bundled").exits(1).prints("C=0, D=1");
}

#[test]
fn an_alias_of_two_values_is_not_printed_so_the_suite_verifies() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "Size: small|edge|x, edge|large|x\nN: 1, 2, 3\n");
    sandbox.tway("generate m.pict -o s.tsv").exits(0).says("`edge` names two values of `Size`");
    let suite = sandbox.read("s.tsv");
    assert_eq!(["small", "edge", "large"].map(|name| suite.matches(name).count()), [3, 2, 1]);
    sandbox.tway("verify m.pict s.tsv").exits(0);
}
