//! The options, outputs and exit codes of `tway pict`.

use serde_json::json;

use super::support::{list, phones};
use crate::support::{Run, Sandbox};

/// A successful run without warnings, which leaves standard error empty.
#[track_caller]
fn silent(sandbox: &Sandbox, arguments: &str) -> Run {
    let run = sandbox.tway(&format!("pict {arguments}")).exits(0);
    assert_eq!(run.stderr, "");
    run
}

fn sorted_rows(run: &Run) -> Vec<&str> {
    let mut rows = run.rows();
    rows.sort_unstable();
    rows
}

#[test]
fn every_way_of_searching_prints_a_complete_table() {
    let sandbox = phones();
    for options in ["", "/f:text", "/p", "/x", "/x:5"] {
        let run = silent(&sandbox, &format!("m.pict {options}"));
        assert_eq!(run.stdout.lines().next(), Some("OS\tBrowser\tCPU cores"));
        sandbox.tway_with_input("verify m.pict -", &run.stdout).exits(0);
    }
    assert_ne!(sandbox.tway("pict m.pict /v").exits(0).prints("Safari").stderr, "");
}

#[test]
fn an_option_starts_with_a_slash_or_a_dash_in_either_case() {
    let sandbox = phones();
    for (option, tests) in [("/o:1", 2), ("-o:3", 6), ("/O:3", 6), ("/o:max", 6)] {
        assert_eq!(silent(&sandbox, &format!("m.pict {option}")).rows().len(), tests, "{option}");
    }
}

#[test]
fn the_marks_the_case_and_the_encoding_can_be_set() {
    let sandbox = Sandbox::new();
    for (option, mark) in [(";", ';'), ("space", ' '), ("tab", '\t')] {
        sandbox.write("m.pict", format!("A:1{mark}2\nB:x{mark}y\n"));
        let values = silent(&sandbox, &format!("m.pict '/d:{option}'"));
        assert_eq!(sorted_rows(&values), ["1\tx", "1\ty", "2\tx", "2\ty"]);
        sandbox.write("m.pict", format!("A:1{mark}one\nB:x,y\n"));
        silent(&sandbox, &format!("m.pict '/a:{option}'")).prints("\n1\t").prints("\none\t");
    }
    sandbox.write("m.pict", b"a: \xE9, !0\nA: 1, !0\n");
    let run = silent(&sandbox, "m.pict /n:! /c --encoding windows-1253");
    assert_eq!(sorted_rows(&run), ["!0\t1", "ι\t!0", "ι\t1"]);
}

#[test]
fn seeding_rows_come_first() {
    let sandbox = phones();
    sandbox.write("seeds.tsv", "OS\tBrowser\tCPU cores\niOS\tChrome\t8\n");
    assert_eq!(silent(&sandbox, "m.pict /e:seeds.tsv").rows()[0], "iOS\tChrome\t8");
}

#[test]
fn a_random_seed_is_printed_and_repeats_the_suite() {
    let sandbox = phones();
    let random = sandbox.tway("pict m.pict /r").exits(0);
    let seed = random.stderr.split_whitespace().find_map(|word| word.parse::<u64>().ok()).unwrap();
    let again = sandbox.tway(&format!("pict m.pict /r:{seed}")).exits(0).says(&seed.to_string());
    assert_eq!(again.stdout, random.stdout);
}

#[test]
fn statistics_have_picts_layout() {
    let sandbox = Sandbox::new();
    let run = silent(sandbox.write("m.pict", "A: 1, 2, 3\nB: x, y\n"), "m.pict /s");
    let lines = Vec::from_iter(run.stdout.lines());
    assert_eq!(lines[..2], ["Combinations:   6", "Generated tests:6"]);
    assert_eq!(lines[2].replace(char::is_numeric, "0"), "Generation time:0:00:00");
}

#[test]
fn json_is_a_list_of_tests_that_are_lists_of_keys_and_values() {
    let sandbox = Sandbox::new();
    let found = silent(sandbox.write("m.pict", "A: 1, ~0\nB: a\"b\n"), "m.pict /f:json").json();
    assert_eq!(list(&found).len(), 2);
    for value in ["1", "0"] {
        let test = json!([{"key": "A", "value": value}, {"key": "B", "value": "a\"b"}]);
        assert!(list(&found).contains(&test), "{found}");
    }
}

#[test]
fn an_expected_result_that_the_rules_leave_open_is_a_question_mark() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: x\n$Out: ok, bad\nIF [A] = 1 THEN [$Out] = \"ok\";\n");
    assert_eq!(sorted_rows(&silent(&sandbox, "m.pict")), ["1\tx\tok", "2\tx\t?"]);
}

#[test]
fn each_kind_of_fault_has_picts_exit_code() {
    let sandbox = phones();
    let wide = String::from_iter((0..100).map(|n| format!("P{n}: 1, 2, 3\n")));
    sandbox.write("wide.pict", wide).write("twins.pict", "A: 1, 2\nA: 1, 2\n");
    sandbox.write("rule.pict", "A: 1, 2\nB: 1, 2\nIF [A] = 1 THEN;\n");
    sandbox.write("contradiction.pict", "A: 1, 2\nB: 1, 2\n[A] = 1;\n[A] = 2;\n");
    for (arguments, code) in [
        ("wide.pict /o:max", 2),
        ("m.pict /o:none", 3),
        ("absent.pict", 4),
        ("twins.pict", 4),
        ("rule.pict", 5),
        ("contradiction.pict", 5),
        ("m.pict /e:absent.tsv", 6),
    ] {
        let run = sandbox.tway(&format!("pict {arguments}")).exits(code);
        assert!(run.stdout.is_empty() && !run.stderr.is_empty(), "{arguments}");
    }
    sandbox.write("unknown.pict", "A: 1, 2\nB: 1, 2\n[C] = 1;\n");
    assert_ne!(sandbox.tway("pict unknown.pict").exits(0).prints("A\tB").stderr, "");
}

#[cfg(unix)]
#[test]
fn a_binary_called_pict_needs_no_subcommand() {
    let sandbox = phones();
    std::os::unix::fs::symlink(crate::support::TWAY, sandbox.path("pict")).unwrap();
    let run = sandbox.shell("./pict m.pict /o:3").exits(0);
    assert_eq!(run.stdout, silent(&sandbox, "m.pict /o:3").stdout);
}
