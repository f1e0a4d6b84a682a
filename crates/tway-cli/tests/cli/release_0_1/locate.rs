//! The flags and exit codes of `tway locate`.

use serde_json::{Value, json};

use super::support::{assert_holds, json_lines, list};
use crate::support::Sandbox;

const ONE_FAILURE: &str = "P1,P2,P3,Result\n0,0,0,pass\n1,1,0,fail\n";

#[test]
fn rounds_of_next_tests_lead_to_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("0.csv", ONE_FAILURE);
    let mut files = String::from("0.csv");
    for round in 1..50 {
        let command = format!("locate --levels 2^3 {files} -o {round}.csv --json found.json");
        sandbox.tway(&command).exits(1);
        let found = sandbox.json("found.json");
        if found["settled"] == true {
            assert_eq!(found["causes"][0]["values"], json!({"P1": "1", "P2": "1"}));
            return assert_holds(&found, &json!({"suspects": [], "flaky": [], "next_tests": []}));
        }
        let next = sandbox.read(&format!("{round}.csv"));
        assert!(next.starts_with("P1,P2,P3,Result\n"), "{next}");
        let result = |row: &str| if row.starts_with("1,1") { "fail" } else { "pass" };
        let rows = Vec::from_iter(next.lines().skip(1).map(|row| row.to_owned() + result(row)));
        sandbox.write(&format!("{round}.csv"), format!("P1,P2,P3,Result\n{}\n", rows.join("\n")));
        files += &format!(" {round}.csv");
    }
    panic!("the search does not end");
}

#[test]
fn the_next_tests_are_limited_and_written_in_any_format() {
    let sandbox = Sandbox::new();
    sandbox.write("r.csv", ONE_FAILURE);
    let command = "locate --levels 2^3 r.csv --next 1 --output next --format jsonl --json -";
    let found = sandbox.tway(command).exits(1).json();
    assert_eq!(list(&found["next_tests"]).len(), 1);
    assert_holds(&json_lines(&sandbox.read("next")).into(), &found["next_tests"]);

    for format in ["tsv", "csv", "safe-csv", "json", "xlsx", "markdown", "github"] {
        sandbox.tway(&format!("locate --levels 2^3 r.csv -o {format} --format {format}")).exits(1);
        let run = sandbox.tway(&format!("verify --levels 2^3 {format} --format json"));
        assert_ne!(run.json()["interactions"]["covered"], 0, "{format}");
    }
    sandbox.tway("locate --levels 2^3 r.csv").exits(1).prints("P1\tP2\tP3");
    sandbox.tway("locate --levels 2^3 r.csv -o r.csv").exits(2);
    assert_eq!(sandbox.read("r.csv"), ONE_FAILURE);
}

#[test]
fn several_columns_are_several_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("r.csv", "P1,Monday,Tuesday\n0,pass,pass\n1,pass,fail\n");
    sandbox.tway("locate --levels 2 r.csv --column Monday").exits(0);
    let run = sandbox.tway("locate --levels 2 r.csv --column Monday --column Tuesday --json -");
    assert_eq!(run.exits(1).json()["flaky"], json!([{"P1": "1"}]));
}

/// The exit code and the flaky tests, when a test has this result and then the `other` one.
fn after(heading: &str, result: &str, other: &str) -> (Option<i32>, Value) {
    let table = format!("P1\t{heading}\n1\t{result}\n1\t{other}\n");
    let run = Sandbox::new().write("r.tsv", table).tway("locate --levels 2 r.tsv --json -");
    (run.code, serde_json::from_str::<Value>(&run.stdout).unwrap_or_default()["flaky"].take())
}

#[test]
fn every_documented_spelling_of_a_result_keeps_its_meaning() {
    let flaky = (Some(1), json!([{"P1": "1"}]));
    for passed in ["pass", "PASSED", "ok", "success", "P", "✓", "○", "yes", "true"] {
        assert_eq!(after("Result", passed, "fail"), flaky, "{passed}");
    }
    let failures = "fail (bug 12),failed,error,crash,timeout,F,NG,KO,not ok,✗,no,false";
    for failed in failures.split(',') {
        assert_eq!(after("Status", failed, "pass"), flaky, "{failed}");
    }
    for both in ["flaky", "intermittent"] {
        assert_eq!(after("Pass/Fail", both, ""), flaky, "{both}");
    }
    for not_run in ["", "skipped", "blocked", "n/a", "todo", "-"] {
        assert_eq!(after("Result", not_run, "pass").0, Some(0), "{not_run}");
        assert_eq!(after("Result", not_run, "fail"), (Some(1), json!([])), "{not_run}");
    }
    for (heading, result, code) in
        [("Passed", "1", 0), ("Failed", "1", 1), ("Failed", "yes", 1), ("Exit code", "0", 0)]
    {
        assert_eq!(after(heading, result, result).0, Some(code), "{result} under {heading}");
    }
}
