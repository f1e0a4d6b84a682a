//! The results files that were stored with the release can be resumed.

use serde_json::{Value, json};

use super::support::{assert_holds, json_lines, list, stored};
use crate::support::Sandbox;

/// Runs the stored command again, with a script that passes. Returns how many tests it ran.
fn run(sandbox: &Sandbox, flags: &str, code: i32) -> usize {
    sandbox.write("log", "").write("test.sh", "echo >> log");
    let flags = format!("{flags} --max-extra-runs 0 --junit junit.xml");
    sandbox.tway(&format!("run model.json {flags} -- sh test.sh {{Text}}")).exits(code);
    sandbox.read("log").lines().count()
}

/// Asserts that the JUnit report shows every field of the records that belong to the suite.
fn assert_reported(sandbox: &Sandbox, lines: &[Value]) {
    let text = sandbox.read("junit.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let cases = Vec::from_iter(xml.descendants().filter(|node| node.has_tag_name("testcase")));
    assert_eq!(cases.len(), list(&lines[0]["suite"]).len());

    for record in lines.iter().filter(|line| line["number"].is_u64()) {
        let case = cases[record["number"].as_u64().unwrap() as usize - 1];
        assert_eq!(case.attribute("time").unwrap().parse().ok(), record["seconds"].as_f64());
        let failure = case.children().find(|node| node.has_tag_name("failure"));
        assert_eq!(failure.is_none(), record["result"] == "pass", "{record}");
        if let Some(failure) = failure {
            assert_eq!(failure.attribute("type") == Some("timeout"), record["result"] == "timeout");
            assert!(
                failure.attribute("message").unwrap().contains(record["reason"].as_str().unwrap())
            );
            assert_eq!(failure.text(), record["output"].as_str());
        }
    }
}

#[test]
fn a_finished_run_is_resumed_without_running_a_test() {
    let sandbox = stored();
    let lines = json_lines(&sandbox.read("results-finished.jsonl"));
    assert_eq!(run(&sandbox, "--results results-finished.jsonl --resume --json found.json", 1), 0);
    assert_reported(&sandbox, &lines);
    // The causes are settled only by the extra runs, so those were read too.
    assert_holds(&sandbox.json("found.json"), &sandbox.json("locate-settled.json"));
}

#[test]
fn a_finished_run_is_otherwise_replaced_by_one_with_the_same_header() {
    let sandbox = stored();
    let header = || json_lines(&sandbox.read("results-finished.jsonl")).remove(0);
    let promised = header();
    let runs = run(&sandbox, "--results results-finished.jsonl --suite suite.json", 0);
    assert_eq!(runs, list(&promised["suite"]).len());
    assert_holds(&header(), &promised);
}

#[test]
fn an_unfinished_run_goes_on_with_the_tests_that_are_left() {
    let sandbox = stored();
    let old = json_lines(&sandbox.read("results-unfinished.jsonl"));
    let left = &list(&old[0]["suite"])[old.len() - 1..];
    assert_eq!(run(&sandbox, "--results results-unfinished.jsonl", 1), left.len());
    assert_reported(&sandbox, &old);

    let passed = |(test, number)| json!({"number": number, "test": test, "result": "pass"});
    let added = left.iter().zip(old.len()..).map(passed).chain([json!({"finished": true})]);
    let new = json_lines(&sandbox.read("results-unfinished.jsonl"));
    assert_holds(&new.into(), &old.iter().cloned().chain(added).collect());
}
