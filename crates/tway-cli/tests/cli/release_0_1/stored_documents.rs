//! tway writes these documents and other programs read them. So the command that wrote a stored
//! one must still give each of its fields, with the same type and meaning.

use serde_json::Value;

use super::support::{assert_holds, assert_holds_except, stored};

/// The figures that depend on the clock, on the search or on the sharpness of the bound.
const FIGURES_OF_THE_SEARCH: [&str; 4] = ["seconds", "size", "lower_bound", "optimal"];

#[test]
fn the_statistics_of_an_extended_shard_keep_their_fields() {
    let sandbox = stored();
    let flags = "--extend old-tests.csv --shard 2/3 --seed 9 --stats new.json";
    sandbox.tway(&format!("generate model.pict {flags}")).exits(0);
    let (mut found, mut promised) = (sandbox.json("new.json"), sandbox.json("stats.json"));

    // Either of two cells can mend the fourth and the fifth row.
    for document in [&mut found, &mut promised] {
        for row in [3, 4] {
            let new_values = document["extend"]["old_rows"][row]["new_values"].take();
            assert_eq!(new_values.as_object().unwrap().len(), 1);
        }
    }
    assert_holds_except(&found, &promised, &[&FIGURES_OF_THE_SEARCH[..], &["added"]].concat());
}

#[test]
fn the_statistics_of_atlbo_keep_their_fields() {
    let sandbox = stored();
    let flags = "--algorithm atlbo --effort fast --population 4 --iterations 3 --stats new.json";
    sandbox.tway(&format!("generate model.pict {flags}")).exits(0);
    let free = [&FIGURES_OF_THE_SEARCH[..], &["evaluations", "explore_share", "exploit_share"]];
    assert_holds_except(
        &sandbox.json("new.json"),
        &sandbox.json("stats-atlbo.json"),
        &free.concat(),
    );
}

#[test]
fn verify_keeps_its_fields() {
    let in_any_order = |mut document: Value| {
        for key in ["missing", "impossible"] {
            document[key].as_array_mut().unwrap().sort_by_key(Value::to_string);
        }
        document
    };
    let sandbox = stored();
    let flags = "--group 3:2-4 --min-coverage 99.5 --format json";
    let found = sandbox.tway(&format!("verify model.pict old-tests.csv {flags}")).exits(1).json();
    assert_holds(&in_any_order(found), &in_any_order(sandbox.json("verify.json")));
}

#[test]
fn check_keeps_its_fields() {
    let sandbox = stored();
    let found = sandbox.tway("check flawed.pict --format json").exits(0).json();
    assert_holds(&found, &sandbox.json("check.json"));
    let found = sandbox.tway("check contradictory.pict --format json").exits(2).json();
    assert_holds(&found, &sandbox.json("check-contradiction.json"));
}

#[test]
fn an_open_search_keeps_its_fields() {
    let sandbox = stored();
    let found = sandbox.tway("locate --levels 2^3 tested.csv --next 1 --json -").exits(1).json();
    assert_holds_except(&found, &sandbox.json("locate-open.json"), &["next_tests"]);
}

#[test]
fn the_stored_results_lead_to_the_stored_causes() {
    let sandbox = stored();
    let found = sandbox.tway("locate model.json results-finished.jsonl --json -").exits(1).json();
    assert_holds(&found, &sandbox.json("locate-settled.json"));
}
