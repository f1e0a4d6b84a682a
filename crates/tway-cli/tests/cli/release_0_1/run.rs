//! The flags, variables, outputs and exit codes of `tway run`.

use serde_json::json;

use super::support::{assert_holds, assert_holds_except, json_lines, list, phones};
use crate::support::Sandbox;

const GIVEN: &str = "run m.pict --suite s.tsv";
/// Of the given tests, only the second fails.
const FAILS_ONCE: &str = "echo \"it is $TWAY_OS\"; [ $TWAY_BROWSER$TWAY_CPU_CORES != Safari8 ]";

#[test]
fn values_reach_the_program_as_arguments_and_variables() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "File system: a b $(x)\nGröße: 1, ~-1\n");
    sandbox
        .write("t.sh", r#"printf '%s|' "$@" "$TWAY_FILE_SYSTEM" "$TWAY_GR_SSE" "$(cat)" >> log"#);
    let words = r#"'{File system}' --n={Größe} {{Größe}} {} '${HOME}' '{"a": 1}'"#;
    sandbox.tway_with_input(&format!("run m.pict -- sh t.sh {words}"), "not for tests").exits(0);
    for size in ["1", "-1"] {
        let texts = r#"{Größe}|{}|${HOME}|{"a": 1}"#;
        let expected = format!("a b $(x)|--n={size}|{texts}|a b $(x)|{size}||");
        assert!(sandbox.read("log").contains(&expected), "{}", sandbox.read("log"));
    }
    sandbox.tway("run m.pict -- sh t.sh {Size}").exits(2);
}

#[test]
fn each_job_has_a_number() {
    for flag in ["-j 2", "--jobs 2"] {
        let sandbox = Sandbox::new();
        // Each of the two tests waits for the other, so they pass only side by side.
        let script = "touch job$TWAYRUN_JOB; until [ -e job1 -a -e job2 ]; do sleep 0.01; done";
        let flags = format!("{flag} --timeout 1m --max-extra-runs 0");
        sandbox.write("t.sh", script).tway(&format!("run --levels 2 {flags} -- sh t.sh")).exits(0);
        assert_eq!(sandbox.files(), ["job1", "job2", "t.sh"]);
    }
}

#[test]
fn the_search_flags_shape_the_suite_as_in_generate() {
    let sandbox = Sandbox::new();
    for flags in [
        "--levels 2^3 --effort fast --seed 5 --threads 1 --submodels mixed --algorithm auto",
        "--levels 2^3 --effort normal --algorithm atlbo --population 3 --iterations 2",
        "--levels 2^2 --effort high --algorithm tlbo --time 1m --submodels bundled",
    ] {
        let suite = sandbox.tway(&format!("generate {flags} --format json")).exits(0).json();
        sandbox.tway(&format!("run {flags} --results r.jsonl -- true")).exits(0);
        assert_eq!(json_lines(&sandbox.read("r.jsonl"))[0]["suite"], suite["tests"]);
    }
}

#[test]
fn a_failure_exits_with_1_and_its_cause_is_found() {
    let sandbox = phones();
    sandbox.write("t.sh", FAILS_ONCE);
    sandbox.tway(&format!("{GIVEN} --json found.json -- sh t.sh")).exits(1).prints("Safari");
    let cause = json!({
        "values": {"Browser": "Safari", "CPU cores": "8"},
        "failed_tests": 1,
        "inseparable": [],
        "forced": {"OS": "iOS"},
    });
    let promised = json!({
        "version": 1, "settled": true, "causes": [cause], "suspects": [],
        "flaky": [], "next_tests": [],
    });
    assert_holds(&sandbox.json("found.json"), &promised);

    let cut_short = sandbox.tway(&format!("{GIVEN} --max-extra-runs 0 --json - -- sh t.sh"));
    let found = cut_short.exits(1).json();
    assert_holds(&found, &json!({"settled": false, "causes": []}));
    assert!(!list(&found["suspects"]).is_empty() && !list(&found["next_tests"]).is_empty());
}

#[test]
fn the_output_of_a_passing_test_is_shown_on_request() {
    let sandbox = phones();
    sandbox.write("t.sh", "echo a greeting");
    for (flag, is_shown) in [("", false), ("--show-output", true)] {
        let run = sandbox.tway(&format!("{GIVEN} {flag} -- sh t.sh")).exits(0);
        assert_eq!(run.stderr.contains("a greeting"), is_shown);
    }
}

#[test]
fn the_results_file_has_a_header_each_run_and_an_end() {
    let sandbox = phones();
    sandbox.write("t.sh", FAILS_ONCE);
    sandbox.tway(&format!("{GIVEN} --results r.jsonl --max-extra-runs 1 -- sh t.sh")).exits(1);
    let lines = json_lines(&sandbox.read("r.jsonl"));
    let [header, passed, failed, _, _, _, extra, end] = &lines[..] else { panic!("{lines:?}") };

    assert_holds(
        header,
        &json!({"format": "tway-results", "version": 1, "command": ["sh", "t.sh"]}),
    );
    let test = json!({"OS": "iOS", "Browser": "Safari", "CPU cores": "2"});
    assert_eq!((list(&header["suite"]).len(), &header["suite"][0]), (5, &test));
    let promised = json!({"number": 1, "test": test, "result": "pass", "seconds": 0.5});
    assert_holds_except(passed, &promised, &["seconds"]);
    let promised = json!({"number": 2, "result": "fail", "reason": "", "output": "it is iOS\n"});
    assert_holds_except(failed, &promised, &["reason"]);
    assert_holds_except(extra, &json!({"number": null, "test": test}), &["test"]);
    assert_holds(end, &json!({"finished": true}));
}

#[test]
fn a_test_that_outlasts_the_timeout_fails() {
    let sandbox = Sandbox::new();
    let flags = "--timeout 50ms --max-extra-runs 0 --results r.jsonl";
    sandbox.tway(&format!("run --levels 1 {flags} -- sleep 600")).exits(1);
    assert_eq!(json_lines(&sandbox.read("r.jsonl"))[1]["result"], "timeout");
}

#[test]
fn an_interrupted_run_exits_with_130_and_goes_on_unless_restarted() {
    let sandbox = phones();
    // Runs the tests with this script, and counts those that log themselves.
    let runs = |script: &str, flags: &str, code| {
        sandbox.write("log", "").write("t.sh", format!("echo >> log; {script}"));
        sandbox.tway(&format!("{GIVEN} --results r.jsonl {flags} -- sh t.sh")).exits(code);
        sandbox.read("log").lines().count()
    };
    let interrupt_the_third = "[ $(wc -l < log) -lt 3 ] || { kill -INT $PPID; exec sleep 600; }";
    assert_eq!(runs(interrupt_the_third, "", 130), 3);
    assert_eq!(runs("", "-t 1", 2), 0);
    assert_eq!(runs("", "", 0), 3);
    assert_eq!(runs("", "--resume", 0), 0);
    assert_eq!(runs(interrupt_the_third, "", 130), 3);
    assert_eq!(runs("", "--restart", 0), 5);
}

#[test]
fn junit_has_a_case_for_each_test_of_the_suite() {
    let sandbox = phones();
    sandbox.write("t.sh", FAILS_ONCE).tway(&format!("{GIVEN} --junit j.xml -- sh t.sh")).exits(1);
    let text = sandbox.read("j.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let all = |tag: &str| Vec::from_iter(xml.descendants().filter(|node| node.has_tag_name(tag)));
    let (suite, cases, failures) = (all("testsuite")[0], all("testcase"), all("failure"));

    assert!(xml.root_element().has_tag_name("testsuites") && suite.has_attribute("name"));
    let totals =
        ["tests", "failures", "errors", "skipped"].map(|key| suite.attribute(key).unwrap());
    assert_eq!((totals, cases.len(), failures.len()), (["5", "1", "0", "0"], 5, 1));
    for timed in cases.iter().chain([&suite]) {
        assert!(timed.attribute("time").unwrap().parse::<f64>().unwrap() >= 0.0);
    }
    // A CI server follows a test from build to build by these two names.
    assert_eq!(cases[1].attribute("name"), Some("OS=iOS, Browser=Safari, CPU cores=8"));
    assert_eq!(cases[1].attribute("classname"), Some("m.pict"));
    assert_eq!(failures[0].parent(), Some(cases[1]));
    assert_eq!(failures[0].attribute("type"), Some("failure"));
    assert!(failures[0].attribute("message").unwrap().contains("Browser=Safari"));
    assert_eq!(failures[0].text(), Some("it is iOS\n"));
}
