//! `tway locate`, as a tester with a spreadsheet uses it.

use serde_json::json;

use crate::support::Sandbox;

const LOCATE: &str = "locate examples/shop.pict";
const HEADER: &str = "OS,Browser,Database,Payment,Cache";

#[test]
fn a_first_round_gives_suspects_and_tests_but_no_verdict() {
    let run = Sandbox::new().tway(&format!("{LOCATE} examples/shop-results.csv")).exits(1);
    let run =
        run.prints("OS=iOS and Database=Oracle (in 1 failed test)").prints("tests to run next:");
    assert!(!run.stdout.contains("fails whenever"));
}

#[test]
fn filling_in_the_next_tests_leads_to_the_cause_in_a_few_rounds() {
    let (sandbox, mut files) = (Sandbox::new(), "examples/shop-results.csv".to_owned());
    for round in 1..=6 {
        let next = format!("round{round}.csv");
        let found = sandbox.tway(&format!("{LOCATE} {files} -o {next} --json -")).exits(1).json();
        if found["settled"] == true {
            assert_eq!(found["causes"][0]["values"], json!({"OS": "iOS", "Database": "Oracle"}));
            return assert_eq!(found["causes"].as_array().unwrap().len(), 1);
        }
        let fill = |line: &str| match line.contains("iOS") && line.contains("Oracle") {
            _ if line.ends_with("Result") => format!("{line}\n"),
            true => format!("{line}NG\n"),
            false => format!("{line}Ok\n"),
        };
        sandbox.write(&next, sandbox.read(&next).lines().map(fill).collect::<String>());
        files += &format!(" {next}");
    }
    panic!("the search does not end");
}

#[test]
#[cfg(unix)]
fn the_results_file_of_a_run_gives_the_same_findings() {
    let sandbox = Sandbox::new();
    let run = "run examples/shop.pict --effort fast --results r.jsonl -- sh examples/shop.sh {OS} {Database}";
    let found = sandbox.tway(run).exits(1).stdout;
    let located = sandbox.tway(&format!("{LOCATE} r.jsonl")).exits(1).says("the search is over");
    assert_eq!(located.stdout, found);
}

#[test]
fn several_columns_are_several_runs_and_show_flaky_tests() {
    let sandbox = Sandbox::new();
    sandbox.write("r.csv", format!("{HEADER},Mon,Tue\niOS,Chrome,MySQL,card,on,pass,fail\n"));
    sandbox.tway(&format!("{LOCATE} r.csv")).refuses("several columns");
    sandbox.tway(&format!("{LOCATE} r.csv --column Mon")).exits(0).says("nothing to locate");
    sandbox.tway(&format!("{LOCATE} r.csv --column mon --column Tue")).exits(1).prints("flaky: 1");
    sandbox.tway(&format!("{LOCATE} r.csv --column Wed")).refuses("no column `Wed`");
}

#[test]
fn what_cannot_be_understood_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (row, message) in [
        ("iOS,Chrome,MySQL,card,on,perhaps", "line 3: `perhaps` under `Result` is neither"),
        ("iOS,Chrome,MySQL,card,on,1", "0 could mean either"),
        ("iOS,Chrome,,card,on,fail", "line 3: the test has no value for `Database`"),
        ("iOS,Chrom,MySQL,card,on,fail", "did you mean `Chrome`?"),
    ] {
        sandbox.write("r.csv", format!("{HEADER},Result\niOS,Safari,MySQL,card,on,pass\n{row}\n"));
        sandbox.tway(&format!("{LOCATE} r.csv")).refuses(message);
    }
    sandbox.write("r.csv", format!("{HEADER}\niOS,Safari,MySQL,card,on\n"));
    sandbox.tway(&format!("{LOCATE} r.csv")).refuses("no column says whether");
    sandbox.tway(&format!("{LOCATE} r.csv -o r.csv")).refuses("also a file of results");
}

#[test]
fn a_test_that_breaks_a_rule_is_left_out_with_a_warning() {
    let sandbox = Sandbox::new();
    let rows = "Android,Safari,MySQL,card,on,fail\niOS,Safari,MySQL,card,on,pass\n";
    sandbox.write("r.csv", format!("{HEADER},Result\n{rows}"));
    sandbox.tway(&format!("{LOCATE} r.csv")).says("line 2 is left out").says("1 run: 1 passed");
}

#[test]
fn an_output_with_verdicts_in_it_is_not_replaced() {
    let (sandbox, command) =
        (Sandbox::new(), format!("{LOCATE} examples/shop-results.csv -o n.csv"));
    sandbox.tway(&command).exits(1);
    sandbox.tway(&command).exits(1);
    let typed = sandbox.read("n.csv").trim_end().to_owned() + "fail\n";
    sandbox.write("n.csv", &typed).tway(&command).refuses("cannot write n.csv: it holds results");
    assert_eq!(sandbox.read("n.csv"), typed);
}

#[test]
fn levels_take_several_files_of_results() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "P1,Result\n0,pass\n").write("b.csv", "P1,Result\n1,pass\n");
    sandbox.tway("locate --levels 2 a.csv b.csv").exits(0).says("2 runs: 2 passed");
}
