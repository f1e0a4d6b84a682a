//! `tway pict`: PICT's flags, output and exit codes.

use std::collections::HashSet;
use std::process::Command;

use serde_json::json;

use crate::support::{Run, Sandbox, TWAY};

const TRIP: &str = "From: Oslo, Lima\nBy: rail, sea, air\nBags: 0, 1\n";

/// Runs `tway pict` on a model with this text.
pub fn pict(model: impl AsRef<[u8]>, options: &str) -> Run {
    Sandbox::new().write("m.txt", model).tway(&format!("pict m.txt {options}"))
}

/// The distinct parts of the printed tests in these columns.
pub fn parts(run: &Run, columns: &[usize]) -> HashSet<String> {
    let part = |row: &str| {
        let cells: Vec<&str> = row.split('\t').collect();
        columns.iter().map(|&column| cells[column]).collect::<Vec<_>>().join(" ")
    };
    run.rows().into_iter().map(part).collect()
}

fn seeded(model: &str, seeds: &str) -> Run {
    Sandbox::new().write("m.txt", model).write("s.tsv", seeds).tway("pict m.txt /e:s.tsv").exits(0)
}

#[test]
fn a_clean_run_prints_a_valid_suite_and_nothing_else() {
    let sandbox = Sandbox::new();
    let run = sandbox.write("m.txt", TRIP).tway("pict m.txt").exits(0);
    assert_eq!((run.stdout.lines().next(), &*run.stderr), (Some("From\tBy\tBags"), ""));
    sandbox.write("s.tsv", &run.stdout).tway("verify m.txt s.tsv").exits(0);
}

#[test]
fn the_binary_answers_to_picts_name() {
    let sandbox = Sandbox::new();
    let expected = sandbox.write("m.txt", TRIP).tway("pict m.txt /o:3").stdout;
    for name in ["pict", "PICT.exe"].into_iter().skip(usize::from(cfg!(windows))) {
        #[cfg(unix)]
        std::os::unix::fs::symlink(TWAY, sandbox.path(name)).unwrap();
        #[cfg(not(unix))]
        std::fs::copy(TWAY, sandbox.path(name)).unwrap();
        let mut command = Command::new(sandbox.path(name));
        let output = command.args(["m.txt", "-O:3"]).current_dir(sandbox.path("")).output();
        assert_eq!(Run::from(output.unwrap()).exits(0).stdout, expected);
    }
}

#[test]
fn the_order_sets_the_strength() {
    for (option, tests) in [("/o:1", 3), ("-O:2.5", 6), ("/o:3", 12), ("/o:max", 12)] {
        assert_eq!(pict(TRIP, option).exits(0).rows().len(), tests, "{option}");
    }
    assert_eq!(pict("Alone: a, b", "").exits(0).rows().len(), 2);
}

#[test]
fn marks_and_letter_case_follow_the_options() {
    let run = pict("a:1,5;x y;!2\nA:p;q\n", "'/d:;' /a:space /n:! /c").exits(0);
    assert_eq!(parts(&run, &[0]), ["1,5", "x", "y", "!2"].map(String::from).into());
    pict("a: 1\nA: 2", "").exits(4).says("case is ignored");
}

#[test]
fn each_kind_of_fault_has_picts_exit_code() {
    for option in
        ["/o:0", "/o:x", "/o3", "o:1", "/d:", "/d:ab", "/n:tab", "/r:", "/c:1", "/f:xml", "-q"]
    {
        pict(TRIP, option).exits(3).says(option);
    }
    pict(TRIP, "/o:2 -O:2").exits(3).says("twice");
    Sandbox::new().tway("pict").exits(3).prints("/o:N|max");
    Sandbox::new().tway("pict -?").exits(3).prints("/o:N|max");
    Sandbox::new().tway("pict absent.txt").exits(4).says("absent.txt");
    pict("A: 1, ~0\n[A] = 0;", "").exits(5).says("no test without a negative");
    pict(TRIP, "/o:4").exits(4);
    pict(TRIP, "/e:absent.tsv").exits(6).says("absent.tsv");
    for (tail, code) in [
        ("Word", 4),
        ("IsPositive();", 4),
        ("{ By } @ 2", 4),
        ("[Bags] = 0", 5),
        ("[By] = 1;", 5),
        ("[Bags] > 1;", 5),
    ] {
        assert_eq!(pict(format!("{TRIP}{tail}"), "").exits(code).says("m.txt:4").stdout, "");
    }
}

#[test]
fn a_random_seed_is_printed_and_can_be_replayed() {
    let model = "A: 1, 2, 3\nB: <A>\nC: <A>\nD: 1, 2\nE: <D>";
    let first = pict(model, "/r").exits(0);
    let seed = first.stderr.trim().strip_prefix("Used seed: ").unwrap();
    assert_eq!(pict(model, &format!("/r:{seed}")).stdout, first.stdout);
}

#[test]
fn statistics_replace_the_suite() {
    let run = pict(format!("{TRIP}[By] <> \"sea\";"), "/f:json /s").exits(0).says("By=sea");
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert_eq!(lines[..2], ["Combinations:   12", "Generated tests:4"]);
    assert!(lines[2].starts_with("Generation time:0:0") && lines.len() == 3);
}

#[test]
fn json_is_escaped_and_has_no_negative_marks() {
    let tests = pict(r#"Path: "C:\", ~none"#, "/f:json").exits(0).json();
    let test = |value| json!([{ "key": "Path", "value": value }]);
    let mut tests = tests.as_array().unwrap().clone();
    tests.sort_by_key(ToString::to_string);
    assert_eq!(tests, [test(r#""C:\""#), test("none")]);
}

#[test]
fn an_expected_result_is_shown_only_where_the_rules_decide_it() {
    let model = format!("{TRIP}$Fare: low, high, none\nIF [By] = \"air\" THEN [$Fare] = \"high\";");
    let run = pict(model, "").exits(0);
    assert_eq!(parts(&run, &[1, 3]), ["air high", "rail ?", "sea ?"].map(String::from).into());
}

#[test]
fn seeds_come_first_and_a_skipped_one_is_explained() {
    let model = format!("{TRIP}IF [By] = \"rail\" THEN [From] = \"Oslo\";");
    let seeds = "By\tFrom\tBags\tOld\nsea\tLima\t1\tx\nair\t\t9\tx\nrail\tLima\t0\tx\n";
    let run = seeded(&model, seeds)
        .says("`Old` is no parameter")
        .says("`9` is not a value of Bags")
        .says("seeding row 3 (line 4) is skipped: breaks line 4: IF [By]")
        .says("from test 3 on are new");
    assert_eq!(run.rows()[0], "Lima\tsea\t1");
    assert!(run.rows()[1].contains("air") && !parts(&run, &[0, 1]).contains("Lima rail"));
}

#[test]
fn seeds_beyond_full_coverage_are_left_out_with_a_warning() {
    let seeds = "A\tB\tC\n0\t0\t0\n0\t1\t1\n1\t0\t1\n1\t1\t0\n1\t1\t1\n";
    let run = seeded("A: 0, 1\nB: 0, 1\nC: 0, 1\n", seeds).says("the first 4 seeding rows cover");
    assert_eq!(run.stdout, seeds.strip_suffix("1\t1\t1\n").unwrap());
}

#[test]
fn partial_seeds_share_a_test_unless_that_masks_one() {
    let model = "A: 1, 2, ~0\nB: x, y\nC: p, q";
    let run = seeded(model, "A\tB\tC\n0\t\t\n\ty\t\n2\t\tq\n2\ty\tq\n");
    assert!(run.rows()[0].starts_with("~0\t"));
    assert_eq!(run.rows()[1], "2\ty\tq");
    assert_eq!(run.rows().iter().filter(|&&row| row == "2\ty\tq").count(), 1);
}

#[test]
fn a_suite_fed_back_comes_out_unchanged() {
    let model = "A: \"q\", , ~x\nB: 1, 2, 3\nC: <B>\n{ B, C } @ 1";
    let first = pict(model, "/r:7").exits(0);
    assert_eq!(seeded(model, &first.stdout).stdout, first.stdout);
    seeded(TRIP, "").says("no seeding row is used");
}

/// The figures are those that PICT prints for the same models.
#[test]
fn combinations_are_counted_as_pict_counts_them() {
    let sandbox = Sandbox::new();
    for (model, combinations) in [
        ("A: 1, 2\nB: 1, 2\nC: 1, 2, 3\n[A] <= [B];", 15),
        ("A: 1, 2, ~0\nB: 1, 2, ~0\nC: 1, 2", 12),
        ("A @ 3: 1, 2\nB @ 3: 1, 2\nC @ 3: 1, 2\nD: 1, 2", 20),
        ("A: 1, 2\nB: 1, 2\n$R: 1, 2, 3", 7),
        ("A: 1, 2\nB: 1, 2\nC: 1, 2, 3\nD: 1, 2\n{ A, B } @ 2", 35),
    ] {
        let run = sandbox.write("m.txt", model).tway("pict m.txt /s").exits(0);
        assert_eq!(run.stdout.lines().next().unwrap(), format!("Combinations:   {combinations}"));
    }
}

#[test]
fn the_byte_order_mark_of_a_model_is_repeated_before_text() {
    let sandbox = Sandbox::new();
    sandbox.write("marked.txt", "\u{FEFF}茶: 緑").write("plain.txt", "茶: 緑");
    assert!(sandbox.tway("pict marked.txt").stdout.starts_with("\u{FEFF}茶"));
    assert!(sandbox.tway("pict plain.txt").stdout.starts_with('茶'));
    assert_eq!(sandbox.tway("pict marked.txt /f:json").json()[0][0]["key"], "茶");
}
