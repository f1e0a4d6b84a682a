//! The models and suites that were stored with the release open whole.

use serde_json::{Value, json};
use tway::{Group, Parameter};
use tway_formats::ModelReader;

use super::support::{assert_holds, list, stored, stored_folder};
use crate::support::Sandbox;

/// Asserts that the file is a complete suite of exactly these tests, each cell spelt as here.
#[track_caller]
fn assert_opens_as(sandbox: &Sandbox, model: &str, file: &str, tests: &[Value]) {
    let verdict = sandbox.tway(&format!("verify {model} {file} --format json")).exits(0).json();
    assert_holds(&verdict, &json!({"ok": true, "size": tests.len()}));

    // Extending a complete suite adds nothing, so it prints what was read.
    let flags = "--effort fast --format json --stats read.json";
    let read = sandbox.tway(&format!("generate {model} --extend {file} {flags}")).exits(0).json();
    assert_eq!(list(&read["tests"]), tests, "{file}");
    let fates = vec![json!({"fate": "kept"}); tests.len()];
    assert_holds(&sandbox.json("read.json")["extend"]["old_rows"], &fates.into());
}

#[test]
fn every_key_of_the_json_model_is_read() {
    use tway::Value;

    let model =
        ModelReader::new().read_path(stored_folder().join("model.json")).unwrap().into_model();
    let texts =
        ["say \"hi\", twice", "tab\there", "two\nlines", "Größe 日本語 🙂", "a|b *c* <i>&amp;\\"];
    let ntfs = Value::new("NTFS").with_aliases(["exFAT"]).with_weight(3);
    let sizes = [Value::new("1"), Value::new("2.50"), Value::new("-1").negative()];
    let parameters = [
        Parameter::new("Text", texts),
        Parameter::new("Cell, \"raw\"", ["=1+1", "@sum", "007", "'quoted"]),
        Parameter::with_values("File system", [Value::new("ext4"), ntfs]),
        Parameter::with_values("Size", sizes),
        Parameter::new("Cached", [true, false]),
    ];
    assert_eq!(model.parameters(), parameters);
    assert_eq!((model.strength(), model.groups()), (2, &[Group::new(3, 2..5)][..]));

    let pairs = tway::Verifier::new().only(Group::new(2, 0..5));
    let mut impossible = pairs.verify(&model, &[]).unwrap().impossible;
    impossible.sort();
    assert_eq!(
        impossible,
        [[(0, 2), (1, 0)], [(0, 2), (1, 1)], [(2, 0), (3, 1)], [(3, 1), (4, 0)]]
    );
}

#[test]
fn the_suite_opens_in_every_format() {
    let sandbox = stored();
    let suite = sandbox.json("suite.json");
    for file in [
        "suite.tsv",
        "suite.csv",
        "suite-safe.csv",
        "suite.json",
        "suite.jsonl",
        "suite.xlsx",
        "suite.md",
        "suite-github.json",
    ] {
        assert_opens_as(&sandbox, "model.json", file, list(&suite["tests"]));
    }
}

#[test]
fn both_outputs_of_tway_pict_open() {
    let sandbox = stored();
    // PICT's text quotes nothing, so splitting it gives the cells.
    let text = sandbox.read("pict-suite.tsv");
    let names = text.lines().next().unwrap().split('\t');
    let test = |line: &str| Value::from_iter(names.clone().zip(line.split('\t')));
    let tests = Vec::from_iter(text.lines().skip(1).map(test));
    for file in ["pict-suite.tsv", "pict-suite.json"] {
        assert_opens_as(&sandbox, "model.pict", file, &tests);
    }
}

#[test]
fn the_text_of_tway_pict_seeds_it_again() {
    let sandbox = stored();
    let (old, new) =
        (sandbox.read("pict-suite.tsv"), sandbox.tway("pict model.pict /e:pict-suite.tsv /p"));
    assert_eq!(Vec::from_iter(new.exits(0).stdout.lines()), Vec::from_iter(old.lines()));
}

#[test]
fn the_same_tests_are_written_as_they_were() {
    let sandbox = stored();
    let write = |format: &str| {
        let flags = format!("--extend suite.json --effort fast --format {format}");
        sandbox.tway(&format!("generate model.json {flags}")).exits(0)
    };
    for (format, file) in
        [("tsv", "suite.tsv"), ("csv", "suite.csv"), ("safe-csv", "suite-safe.csv")]
    {
        assert_eq!(write(format).stdout, sandbox.read(file));
    }
    for (format, file) in [("json", "suite.json"), ("github", "suite-github.json")] {
        assert_holds(&write(format).json(), &sandbox.json(file));
    }
}
