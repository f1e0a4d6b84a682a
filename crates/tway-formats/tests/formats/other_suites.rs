//! The suites that ACTS and ALLPAIRS print, and parts of a suite's file that are not read.

use tway::{Model, Parameter, Value};
use tway_formats::{Diagnostic, Severity, SuiteReader};

use crate::support::*;

fn drinks() -> Model {
    model(&[("Cup", &["S", "L"]), ("Milk", &["oat", "a=b", "no milk"])])
}

fn refuse_suite(text: &str) -> Diagnostic {
    SuiteReader::new(&drinks()).read("suite", text.as_bytes()).map(drop).unwrap_err()
}

const CONFIGURATIONS: &str = "
# Degree of interaction coverage: 1
# Number of parameters: 2
# Number of configurations: 3
------------Test Cases--------------

Configuration #1:

1 = Cup=S
2 = Milk=a=b
3 = Price=4

-------------------------------------

Configuration #2:

1 = (don't care)
2 = Milk=no milk

-------------------------------------

Configuration #3:

1 = Cup=L
2 = Milk=soy
";

const NUMBERS: &str = "
Degree of interaction coverage: 1
Number of parameters: 2
Number of tests: 3
Number of output parameters: 0

-------------------------------------

0 1 
* 2 
1 0 
";

#[test]
fn the_default_output_of_acts_is_read() {
    let listing = "Parameters:\nCup:[S, L]\nConstraints :\nCup != \"M\"\n------------Test";
    for text in
        [CONFIGURATIONS.replace('\n', "\r\n"), CONFIGURATIONS.replace("------------Test", listing)]
    {
        let file = read_suite(&drinks(), &text);
        assert_eq!(tests_of(&drinks(), &file), ["S a=b", "* no milk", "L ?"]);
        assert_eq!(file.extra_columns()[0].cells(), ["4", "", ""]);
        assert!(file.diagnostics().is_empty() && file.has_other_content());
    }
    assert_eq!(read_suite(&drinks(), CONFIGURATIONS).line(1), 15);
    assert_says(
        &refuse_suite(&CONFIGURATIONS.replace("2 = Milk=soy", "Milk soy")),
        25,
        "expected `1 = name",
    );
    assert_says(
        &refuse_suite(&CONFIGURATIONS.replace("Milk=soy", "Cup=S")),
        25,
        "already has a value",
    );
}

#[test]
fn the_numeric_output_of_acts_counts_values_from_zero() {
    for text in [NUMBERS.to_owned(), NUMBERS.replace("\nN", "\n# N").replace("\nD", "\n# D")] {
        let file = read_suite(&drinks(), text);
        assert_eq!(tests_of(&drinks(), &file), ["S a=b", "* no milk", "L oat"]);
        assert_eq!(
            Vec::from_iter(file.diagnostics().iter().map(Diagnostic::severity)),
            [Severity::Note]
        );
    }
    assert_says(&refuse_suite(&NUMBERS.replace("1 0", "2 0")), 11, "`Cup` run from 0 to 1");
    assert_says(
        &refuse_suite(&NUMBERS.replace("ters: 2", "ters: 3")),
        3,
        "has 2 parameters, not 3",
    );
}

#[test]
fn an_output_that_was_cut_short_gets_a_warning() {
    for (text, end) in [(CONFIGURATIONS, "Configuration #3"), (NUMBERS, "1 0")] {
        let file = read_suite(&drinks(), &text[..text.find(end).unwrap()]);
        assert_says(file.diagnostics().last().unwrap(), 4, "announces 3 tests, but has 2");
    }
}

#[test]
fn the_output_of_allpairs_has_one_table_of_tests() {
    let text = "\nTEST CASES\ncase\tCup\tMilk\tpairings\n1\tS\toat\t1\n2\t~L\t~none\t1\n3\t~S\t~~none\t0\n\n\
                PAIRING DETAILS\nvar1\tvar2\tvalue1\tvalue2\tappearances\tcases\nCup\tMilk\tS\toat\t1\t1\n";
    let milk = Parameter::with_values("Milk", [Value::new("oat"), Value::new("~none").negative()]);
    let model = Model::new([Parameter::new("Cup", ["S", "L"]), milk]).unwrap();
    for text in [
        text.to_owned(),
        text.replace('\t', ";").replace("TEST CASES", "").replace("case;", "Case;"),
    ] {
        let file = read_suite(&model, text);
        assert_eq!(tests_of(&model, &file), ["S oat", "L ~none", "S ~none"]);
        assert!(file.has_other_content());
    }
    assert_eq!(tests_of(&model, &read_suite(&model, "Cup,Milk\n~L,oat")), ["? oat"]);
}

#[test]
fn tests_that_are_not_read_get_a_warning() {
    let table = "| Cup | Milk |\n|--|--|\n| S | oat |\n";
    for (text, line, words) in [
        (
            "L,oat\nCup,Milk\nS,oat".replace("L,oat", "Plan\nL,oat"),
            2,
            "above the header are skipped",
        ),
        (format!("{table}\nMore:\n\n{table}"), 7, "only the first table"),
        (format!("{table}<!-- more -->\n| L | oat |"), 5, "only the first table"),
        (
            r#"{"include": [{"Cup": "S", "Milk": "oat"}], "exclude": []}"#.into(),
            1,
            "`exclude` is not read",
        ),
    ] {
        let file = read_suite(&drinks(), &text);
        assert_eq!(tests_of(&drinks(), &file), ["S oat"]);
        assert_says(&file.diagnostics()[0], line, words);
    }
    let twice = r#"[[{"key": "Cup", "value": "S"}, {"key": "Cup", "value": "L"}]]"#;
    assert_says(&refuse_suite(twice), 1, "already has a value");
}

#[test]
fn the_test_set_of_an_acts_file_keeps_its_other_columns() {
    let text = "[Parameter]\nCup: S, L\nMilk: oat\n[Test Set]\nMilk,Price\noat,4\n";
    let file = read_suite(&drinks(), text);
    assert_eq!(tests_of(&drinks(), &file), ["* oat"]);
    assert_eq!(
        (file.extra_columns()[0].name(), file.extra_columns()[0].cells()),
        ("Price", &["4".into()][..])
    );
}

#[test]
fn a_test_that_reads_like_the_header_of_allpairs_is_a_test() {
    let words = model(&[("a", &["x", "case"]), ("b", &["y", "pairings"])]);
    let file = read_suite(&words, "a,b\nx,y\ncase,pairings\n");
    assert_eq!(tests_of(&words, &file), ["x y", "case pairings"]);
}
