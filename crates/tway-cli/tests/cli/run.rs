//! `tway run`, with small shell scripts as the tests.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::support::Sandbox;

const SHOP: &str = "run examples/shop.pict --effort fast";
const TEST: &str = "-- sh examples/shop.sh {OS} {Database}";

#[test]
fn a_passing_suite_exits_with_zero_and_needs_no_extra_run() {
    let run = Sandbox::new().tway("run --levels '2^2' -- true").exits(0);
    assert!(run.stderr.ends_with("4 tests: 4 passed, 0 failed\n"), "{}", run.stderr);
    assert_eq!(run.stdout, "");
}

#[test]
fn the_cause_is_named_for_any_number_of_jobs() {
    for jobs in [1, 4] {
        let sandbox = Sandbox::new();
        let run = sandbox.tway(&format!("{SHOP} -j {jobs} --json found.json {TEST}")).exits(1);
        let run =
            run.says("the basket is empty").prints("fails whenever OS=iOS and Database=Oracle");
        assert_eq!(run.stdout.lines().count(), 1);
        let found = sandbox.json("found.json");
        assert_eq!(found["causes"][0]["values"], json!({"OS": "iOS", "Database": "Oracle"}));
        assert_eq!((&found["version"], &found["settled"]), (&json!(1), &json!(true)));
    }
}

#[test]
fn a_failure_under_one_alias_is_blamed_on_that_alias() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "OS: Linux, Win10|Win11, Mac\nDisk: a, b, c\nNet: x, y\n");
    let run = sandbox.tway("run m.pict --results r.jsonl -- test {OS} != Win11").exits(1);
    assert!(run.stdout.starts_with("fails whenever OS=Win11 ("), "{}", run.stdout);
    assert_eq!(run.stdout.lines().count(), 1);
    assert!(run.stderr.lines().all(|line| line.starts_with("FAIL") == line.contains("OS=Win11")));
    assert_eq!(sandbox.tway("locate m.pict r.jsonl").exits(1).stdout, run.stdout);
}

#[test]
fn a_name_beyond_ascii_gets_a_variable_that_shells_keep() {
    let sandbox = Sandbox::new();
    let run =
        sandbox.write("m.pict", "Größe: 7\n").tway("run m.pict -- sh -c 'test $TWAY_GR_SSE = 7'");
    run.exits(0).says("`Größe` is in TWAY_GR_SSE");
}

#[test]
#[cfg(target_os = "linux")]
fn a_hangup_stops_the_run_unless_it_is_ignored() {
    let run = "tway run --levels 2 -- sh -c 'kill -HUP $PPID; sleep $0'";
    // The tests themselves may have been started under `nohup`.
    if Sandbox::new().shell("kill -HUP $$").code.is_none() {
        Sandbox::new().shell(&format!("{run} 60")).exits(130).says("2 not run");
    }
    Sandbox::new().shell(&format!("trap '' HUP; {run} 0.1")).exits(0).says("2 passed");
}

#[test]
fn without_extra_runs_there_are_only_suspects() {
    let run = Sandbox::new().tway(&format!("{SHOP} --max-extra-runs 0 {TEST}")).exits(1);
    let run = run.prints("suspects, not confirmed").says("the search is not over");
    assert!(!run.stdout.contains("fails whenever"));
}

#[test]
fn a_failure_that_does_not_recur_is_flaky_and_still_fails_the_run() {
    let script = "test -e seen || { touch seen; exit 1; }";
    let run = Sandbox::new().tway(&format!("{SHOP} -- sh -c '{script}'")).exits(1);
    assert!(!run.prints("flaky: 1 test both passed and failed").stdout.contains("whenever"));
}

#[test]
fn values_stay_text_in_arguments_variables_and_xml() {
    let values =
        ["<script>]]>", "$(touch x)", "=1+1", "a \"b\" 'c'", "; & | *", "{V}", "\u{1}\u{ffff}"];
    let sandbox = Sandbox::new();
    let model = json!({"version": 1, "parameters": [{"name": "V", "values": values}]});
    sandbox.write("m.json", model.to_string());
    sandbox.write("t.sh", r#"printf '%s|%s|%s\n' $# "$1" "$TWAY_V" | tee -a seen; exit 3"#);
    sandbox.tway("run m.json --max-extra-runs 0 --junit out.xml -- sh t.sh {V}").exits(1);
    assert_eq!(sandbox.files(), ["m.json", "out.xml", "seen", "t.sh"]);

    let (seen, xml) = (sandbox.read("seen"), sandbox.read("out.xml"));
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let cases: Vec<_> = xml.descendants().filter(|node| node.has_tag_name("testcase")).collect();
    assert_eq!(cases.len(), values.len());
    for value in values {
        assert!(seen.lines().any(|line| line == format!("1|{value}|{value}")), "{value}");
    }
    for value in &values[..6] {
        let case = cases.iter().find(|case| case.attribute("name") == Some(&format!("V={value}")));
        let failure = case.unwrap().first_element_child().unwrap();
        assert_eq!(failure.attribute("message"), Some("exit code 3"));
        assert_eq!(failure.text(), Some(&*format!("1|{value}|{value}\n")));
    }
}

#[test]
fn a_negative_value_reaches_the_command_without_its_mark() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "Size: 1, ~-1\n");
    sandbox.tway("run m.pict --show-output -- echo {Size}").exits(0).says("| -1");
}

#[test]
fn a_value_inside_a_shell_script_gets_a_warning() {
    Sandbox::new().tway(&format!("{SHOP} -- sh -c 'echo {{OS}}'")).exits(0).says("\"$TWAY_OS\"");
}

#[test]
fn a_command_that_cannot_run_is_bad_input_and_not_a_failed_test() {
    let sandbox = Sandbox::new();
    sandbox.tway(&format!("{SHOP} -- ./missing")).refuses("cannot run `./missing`");
    sandbox.tway(&format!("{SHOP} -- echo {{Databse}}")).refuses("did you mean `{Database}`?");
    sandbox.tway(&format!("{SHOP} --junit examples/shop.pict -- true")).refuses("also the model");
}

#[test]
fn jobs_run_side_by_side_each_with_its_own_number() {
    // Neither test can end until the other has started.
    let script = "touch $TWAYRUN_JOB; until [ -e 1 ] && [ -e 2 ]; do sleep 0.01; done";
    Sandbox::new().tway(&format!("run --levels 2 -j 2 --timeout 60 -- sh -c '{script}'")).exits(0);
}

#[test]
fn a_timeout_kills_even_a_grandchild_that_ignores_the_request_to_stop() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.sh",
        "(trap '' TERM; for i in $(seq 600); do echo >>beat; sleep 0.05; done) & wait",
    );
    let run = sandbox.tway("run --levels 1 --timeout 500ms --max-extra-runs 0 -- sh t.sh");
    run.exits(1).says("timed out after 500ms");
    let beats = sandbox.read("beat");
    std::thread::sleep(Duration::from_millis(300));
    assert_eq!(sandbox.read("beat"), beats);
}

#[test]
fn an_existing_suite_is_run_in_order_and_checked_first() {
    let sandbox = Sandbox::new();
    let command = "--suite s.csv -- sh -c 'echo $TWAY_OS $TWAY_BROWSER >>seen'";
    sandbox.write("s.csv", "Browser,OS\nFirefox,Android\nSafari,\n");
    sandbox.tway(&format!("{SHOP} {command}")).exits(0).says("open cells of 2 tests");
    sandbox.write("s.csv", "Browser,OS\nFirefox,Android\nSafari,Windows\n");
    sandbox.tway(&format!("{SHOP} {command}")).refuses("s.csv, line 3: the test is not valid");
    sandbox.write("s.csv", "Browser,OS\nFirefx,Android\n");
    sandbox.tway(&format!("{SHOP} {command}")).refuses("did you mean `Firefox`?");
    assert_eq!(sandbox.read("seen"), "Android Firefox\niOS Safari\n");
}

const LOGGED: &str = "--levels '3^2' --results r.jsonl -- sh t.sh";

/// A sandbox whose run was stopped by `signal` during the third of its nine tests.
fn interrupted(signal: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let third = format!("kill -{signal} $PPID; exec sleep 100");
    sandbox.write("t.sh", format!("echo >>log; if [ $(wc -l <log) = 3 ]; then {third}; fi"));
    let start = Instant::now();
    sandbox
        .tway(&format!("run --junit out.xml {LOGGED}"))
        .exits(130)
        .says("2 passed, 0 failed, 7 not");
    assert!(start.elapsed() < Duration::from_secs(90), "the running test was not stopped");
    assert!(sandbox.read("out.xml").contains(r#"skipped="7""#));
    sandbox
}

#[test]
fn an_interrupted_run_resumes_and_a_finished_one_starts_again() {
    for signal in ["INT", "TERM"] {
        let sandbox = interrupted(signal);
        sandbox.tway(&format!("run {LOGGED}")).exits(0).says("9 passed");
        assert_eq!(sandbox.read("log").len(), 3 + 7);
        sandbox.tway(&format!("run --resume {LOGGED}")).exits(0).says("9 passed");
        sandbox.tway(&format!("run {LOGGED}")).exits(0);
        assert_eq!(sandbox.read("log").len(), 3 + 7 + 9);
    }
}

#[test]
fn a_torn_last_line_is_run_again_and_a_damaged_earlier_one_is_an_error() {
    let sandbox = interrupted("INT");
    let whole = sandbox.read("r.jsonl");
    for (cut, kept) in [(1, "2 runs"), (9, "1 run")] {
        sandbox.write("r.jsonl", &whole[..whole.len() - cut]);
        sandbox.tway(&format!("run {LOGGED}")).exits(0).says(kept);
        sandbox.tway("locate --levels '3^2' r.jsonl").exits(0).says("9 runs: 9 passed");
    }
    sandbox.write("r.jsonl", &whole[..10]).tway(&format!("run {LOGGED}")).exits(0);
    sandbox.write("r.jsonl", whole.replacen("\"pass\"", "\"pa", 1));
    sandbox.tway(&format!("run {LOGGED}")).refuses("r.jsonl, line 2: the line is damaged");
}

#[test]
fn results_of_something_else_are_neither_used_nor_lost() {
    let sandbox = interrupted("INT");
    let before = sandbox.read("r.jsonl");
    sandbox.tway(&format!("run {LOGGED} more")).refuses("another command");
    sandbox.tway(&format!("run -t 1 {LOGGED}")).refuses("another strength");
    sandbox.tway(&format!("run --cover 1 {LOGGED}")).refuses("another cover");
    sandbox.tway("run --levels '3 4' --results r.jsonl -- sh t.sh").refuses("other parameters");
    assert_eq!(sandbox.read("r.jsonl"), before);
    sandbox.tway(&format!("run --restart {LOGGED} more")).exits(0);
    sandbox.tway("run --levels 2 --results t.sh --restart -- true").refuses("not a results file");
}

#[test]
fn a_results_file_of_a_newer_version_is_refused() {
    let (sandbox, command) = (Sandbox::new(), "run --levels 3 --results r.jsonl --resume -- true");
    sandbox.tway(command).exits(0);
    sandbox.write("r.jsonl", sandbox.read("r.jsonl").replace(r#""version":1"#, r#""version":2"#));
    sandbox.tway(command).refuses("version 2");
}
