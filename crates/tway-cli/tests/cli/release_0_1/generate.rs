//! The flags of `tway generate`. The fields of its statistics are in `stored_documents`.

use serde_json::{Value, json};

use super::support::{assert_holds, json_lines, list, phones};
use crate::support::Sandbox;

const FAST: &str = "generate m.pict --effort fast";

/// The statistics of a suite, which is left in `new.tsv`.
fn statistics(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox.tway(&format!("generate {arguments} -o new.tsv --stats stats.json")).exits(0);
    sandbox.json("stats.json")
}

#[test]
fn the_statistics_describe_the_suite_and_the_defaults() {
    let sandbox = phones();
    let found = statistics(&sandbox, "m.pict");
    sandbox.tway("verify m.pict new.tsv").exits(0);
    assert_eq!(found["size"], sandbox.read("new.tsv").lines().count() - 1);
    assert!(found["lower_bound"].as_u64().unwrap() <= found["size"].as_u64().unwrap());
    assert_eq!(found["optimal"], found["size"] == found["lower_bound"]);
    let promised =
        json!({"algorithm": "auto", "effort": "normal", "seed": 0, "shard": null, "extend": null});
    assert_holds(&found, &promised);
}

#[test]
fn every_effort_and_form_of_time_reaches_an_easy_optimum() {
    let sandbox = Sandbox::new();
    let optimum = json!({"size": 9, "lower_bound": 9, "optimal": true, "interrupted": false});
    for effort in ["fast", "normal", "high"] {
        let found = statistics(&sandbox, &format!("--levels 3^2 --effort {effort}"));
        assert_holds(&found, &optimum);
        assert_eq!(found["effort"], effort);
    }
    for time in ["500ms", "10s", "2m", "1h", "30", "0.5"] {
        assert_holds(&statistics(&sandbox, &format!("--levels 3^2 --time {time}")), &optimum);
    }
}

#[test]
fn the_seed_changes_the_suite_and_the_threads_do_not() {
    let sandbox = Sandbox::new();
    let suite = |seed: u64, threads: usize| {
        let flags = format!("--effort fast --seed {seed} --threads {threads}");
        sandbox.tway(&format!("generate --levels '4 3^3 2^4' {flags}")).exits(0).stdout
    };
    let first = suite(u64::MAX, 1);
    assert_eq!(suite(u64::MAX, 2), first);
    assert!((0..7).any(|seed| suite(seed, 1) != first));
}

#[test]
fn every_algorithm_makes_a_complete_suite() {
    let sandbox = Sandbox::new();
    assert_eq!(statistics(&sandbox, "--levels 3^2 --algorithm auto")["algorithm"], "auto");
    for algorithm in ["atlbo", "tlbo"] {
        let evaluations = |learners: usize, iterations: usize| {
            let flags = format!("--population {learners} --iterations {iterations}");
            let found =
                statistics(&sandbox, &format!("--levels 3^4 --algorithm {algorithm} {flags}"));
            assert_holds(&found, &json!({"algorithm": algorithm, "interactions": {"missing": 0}}));
            let share = |phase: &str| found[phase].as_f64().unwrap();
            assert!((share("explore_share") + share("exploit_share") - 1.0).abs() < 1e-6);
            found["evaluations"].as_u64().unwrap()
        };
        assert!(evaluations(4, 3) < evaluations(40, 3).min(evaluations(4, 30)));
    }
}

#[test]
fn a_bundled_group_meets_the_others_as_one_parameter() {
    let sandbox = Sandbox::new();
    let size = |meaning: &str| {
        let model = format!("--levels 2^4 --group 3:1-3 --submodels {meaning}");
        let found = statistics(&sandbox, &format!("{model} --effort fast"));
        sandbox.tway(&format!("verify {model} new.tsv")).exits(0);
        found["size"].as_u64().unwrap()
    };
    assert!(size("bundled") == 8 * 2 && size("mixed") < 8 * 2);
}

#[test]
fn a_cap_on_the_tests_still_exits_with_0() {
    let promised =
        json!({"size": 2, "optimal": false, "interactions": {"covered": 2, "missing": 7}});
    assert_holds(
        &statistics(&Sandbox::new(), "--levels 3^2 --max-tests 2 --effort fast"),
        &promised,
    );
}

#[test]
fn old_rows_stay_first_with_their_other_columns() {
    let sandbox = phones();
    sandbox.write("old.csv", "Id,OS,Browser,CPU cores\nT1,iOS,Chrome,8\nT2,Android,*,2\n");
    sandbox.tway("generate m.pict --extend old.csv -o old.csv --stats stats.json").exits(0);
    let new = sandbox.read("old.csv");
    assert!(new.starts_with("Id,OS,Browser,CPU cores\nT1,iOS,Chrome,8\nT2,Android,Chrome,2\n,"));
    assert_eq!(sandbox.json("stats.json")["extend"]["added"], new.lines().count() - 3);
    sandbox.tway("verify m.pict old.csv").exits(0);

    let titled = format!("Our tests\n\n{new}");
    sandbox.write("old.csv", &titled).tway("generate m.pict --extend old.csv -o old.csv").exits(0);
    assert_eq!(sandbox.read("old.old.csv"), titled);
}

#[test]
fn a_shard_is_every_nth_test() {
    let sandbox = phones();
    let whole = sandbox.tway(FAST).exits(0);
    let shard = sandbox.tway(&format!("{FAST} --shard 2/3 --stats stats.json")).exits(0);
    assert_eq!(shard.rows(), Vec::from_iter(whole.rows().into_iter().skip(1).step_by(3)));
    let part = json!({"part": 2, "parts": 3, "size": shard.rows().len()});
    assert_holds(&sandbox.json("stats.json"), &json!({"size": whole.rows().len(), "shard": part}));
}

#[test]
fn a_flag_or_the_extension_chooses_the_format() {
    let sandbox = phones();
    for (format, start, extensions) in [
        ("tsv", "OS\tBrowser\tCPU cores\n", &["tsv", "tab"][..]),
        ("csv", "OS,Browser,CPU cores\n", &["csv"]),
        ("safe-csv", "OS,Browser,CPU cores\n", &[]),
        ("json", "{", &["json"]),
        ("jsonl", "{", &["jsonl", "ndjson"]),
        ("xlsx", "PK", &["xlsx"]),
        ("markdown", "|", &["md"]),
        ("github", "{", &[]),
    ] {
        let bytes = |name: &str| std::fs::read(sandbox.path(name)).unwrap();
        sandbox.tway(&format!("{FAST} --format {format} --output {format}")).exits(0);
        sandbox.tway(&format!("verify m.pict {format}")).exits(0);
        assert!(bytes(format).starts_with(start.as_bytes()), "{format}");
        for name in extensions.iter().map(|extension| format!("new.{extension}")) {
            assert_eq!(sandbox.tway(&format!("{FAST} -o {name}")).exits(0).stdout, "");
            assert!(bytes(&name).starts_with(start.as_bytes()), "{name}");
            // A workbook may hold the time at which it was written.
            assert!(format == "xlsx" || bytes(&name) == bytes(format), "{name}");
        }
    }
    assert_eq!(sandbox.tway(&format!("{FAST} -o -")).exits(0).stdout, sandbox.read("tsv"));
}

#[test]
fn the_json_formats_hold_objects_of_strings() {
    let sandbox = phones();
    let print = |format| sandbox.tway(&format!("{FAST} --extend s.tsv --format {format}"));
    let document = print("json").exits(0).json();
    assert_holds(&document, &json!({"version": 1, "parameters": ["OS", "Browser", "CPU cores"]}));
    let tests = list(&document["tests"]);
    assert_eq!(tests.len(), 5);
    assert_eq!(tests[0], json!({"OS": "iOS", "Browser": "Safari", "CPU cores": "2"}));
    assert_eq!(json_lines(&print("jsonl").exits(0).stdout), tests);
    assert_eq!(json_lines(&print("github").exits(0).stdout), [json!({"include": tests})]);
}

#[test]
fn a_report_is_one_page_about_the_suite() {
    let sandbox = phones();
    sandbox.tway(&format!("{FAST} --report new.html")).exits(0).prints("Safari");
    sandbox.tway("verify m.pict s.tsv --report old.html").exits(0);
    for page in ["new.html", "old.html"].map(|name| sandbox.read(name)) {
        assert!(page.contains("</html>") && page.contains("Safari"));
    }
}
