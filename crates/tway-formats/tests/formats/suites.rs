use tway::{Model, Parameter, Value};
use tway_formats::{Diagnostic, ExtraColumn, SuiteReader};

use crate::support::*;

fn phone() -> Model {
    model(&[("OS", &["iOS", "Android"]), ("RAM", &["1", "2.5"]), ("Dark mode", &["true", "false"])])
}

fn refuse_suite(text: &str) -> Diagnostic {
    SuiteReader::new(&phone()).read("suite", text.as_bytes()).unwrap_err()
}

#[test]
fn a_suite_is_read_however_it_was_saved() {
    for text in [
        "OS\tRAM\tDark mode\niOS\t1\ttrue\nAndroid\t2.5\tfalse\n",
        "\u{FEFF}OS;RAM;Dark mode\r\niOS;1,0;WAHR\r\n;;\r\nAndroid;2,5;FALSCH\r\n",
        "Sprint 4: OS tests,,\n\n dark\u{A0}MODE , os,ram\nTRUE, \"IOS\" ,1.0\nFALSE,android,2.50E+00",
        "sep=|\rOS|RAM|Dark mode\riOS|=\"1\"|true\r# half way\rOS|RAM|Dark mode\rAndroid|'2.5|false",
        "# ACTS Test Suite Generation: today\n#  '*' represents don't care value\nOS,RAM,Dark mode\niOS,1,true\nAndroid,2.5,false",
        "[Release 2]\nOS,RAM,Dark mode\niOS,1,true\nAndroid,2.5,false",
        "iOS,1,true\nAndroid,2.5,false",
        "```csv\nOS,RAM,Dark mode\niOS,1,true\nAndroid,2.5,false\n```\n",
        "# Plan\n\nOS | RAM | Dark mode\n:--|--:|---\niOS | 1 | true\nAndroid | 2\\.5 | false\n\nThe end",
        r#"[{"OS": "iOS", "RAM": 1.0, "Dark mode": true}, {"RAM": 2.5, "OS": "Android", "Dark mode": false}]"#,
        "{\"OS\":\"iOS\",\"RAM\":1,\"Dark mode\":true}\n{\"OS\":\"Android\",\"RAM\":2.5,\"Dark mode\":false}",
        r#"[["OS", "RAM", "Dark mode"], ["iOS", 1, true], ["Android", 2.5, false]]"#,
        r#"[[{"key": "OS", "value": "iOS"}, {"key": "RAM", "value": "1"}, {"key": "Dark mode", "value": "true"}],
            [{"key": "OS", "value": "Android"}, {"key": "RAM", "value": "2.5"}, {"key": "Dark mode", "value": "false"}]]"#,
    ] {
        let file = read_suite(&phone(), text);
        assert_eq!(file.rows(), [[Some(0); 3], [Some(1); 3]], "{text}");
        assert_eq!(file.extra_columns(), [], "{text}");
    }
}

#[test]
fn version_1_is_read_and_a_newer_one_refused() {
    let model = read(include_str!("fixtures/model-v1.json")).into_model();
    let file = read_suite(&model, include_str!("fixtures/suite-v1.json"));
    assert_eq!(file.rows(), [[Some(1), Some(0), Some(1)], [Some(0), Some(2), Some(0)]]);
    assert_eq!(file.line(1), 6);
    assert_says(&refuse_suite(r#"{"version": 2, "tests": []}"#), 1, "upgrade tway");
}

#[test]
fn what_does_not_fit_the_model_is_kept() {
    let file = read_suite(
        &phone(),
        "Id,OS,RAN,Dark mode,Note\n#1,BeOS,1,*,\"two\nlines\"\n\n#2,iOS,1,,,stray\n",
    );
    assert_eq!(file.rows(), [[None, None, None], [Some(0), None, None]]);
    assert_eq!((file.unknown_cells(), file.text(0, 0)), (&[(0, 0)][..], "BeOS"));
    assert_eq!((file.missing_columns(), file.line(1)), (vec![1], 5));
    let extra = [
        ExtraColumn::new("Id", ["#1", "#2"]).before_parameters(true),
        ExtraColumn::new("RAN", ["1", "1"]),
        ExtraColumn::new("Note", ["two\nlines", ""]),
        ExtraColumn::new("column 6", ["", "stray"]),
    ];
    assert_eq!(file.extra_columns(), extra);
    assert_says(&file.diagnostics()[0], 1, "did you mean `RAM`");
    assert_says(&file.diagnostics()[1], 5, "no heading");
    assert!(!file.has_other_content());
    assert_eq!(read_suite(&phone(), ",,\nRAM,OS,Id\n1,iOS,7").rows(), [[Some(0), Some(0), None]]);
    assert!(read_suite(&phone(), "Title\nOS\niOS").has_other_content());
}

#[test]
fn a_rewritten_cell_is_never_guessed() {
    let values = ["1.10", "1.100", "1000", "1", "2024-01-02", "2024-02-01", "1-2", "a", "A", "007"];
    let model = model(&[("v", &values)]);
    for (cell, expected) in [
        ("1.10", 0),
        ("1 000", 2),
        ("02.01.2024", 4),
        ("2024/2/1 0:00", 5),
        ("45293", 4),
        ("2 Jan 2024", 4),
        ("February 1, 2024 12:00 AM", 5),
        ("01-Feb-24", 5),
        ("A", 8),
        ("7", 9),
    ] {
        assert_eq!(read_suite(&model, format!("v\n{cell}")).rows(), [[Some(expected)]], "{cell}");
    }
    for (cell, words) in [
        ("1.1", "could be"),
        ("1,000", "could be"),
        ("1/2/2024", "could be"),
        ("2-Jan", "for a date"),
    ] {
        let file = read_suite(&model, format!("v\n{cell}"));
        assert_eq!(file.unknown_cells(), [(0, 0)]);
        assert_says(&file.diagnostics()[0], 2, words);
    }
}

#[test]
fn aliases_negative_values_and_picts_quotes_are_recognised() {
    let values = [
        Value::new("Win").with_aliases(["Windows"]),
        Value::new("~-1").negative(),
        Value::new("bad").negative(),
    ];
    let quoted = Parameter::new("q", ["\"NA\"", "NA", "\"open", "\"\""]);
    let model = Model::new([Parameter::with_values("a", values), quoted]).unwrap();
    let file = read_suite(&model, "a\tq\nwindows\t\"open\n-1\t\"NA\"\n~bad\tNA\n~Win\t\"\"");
    assert_eq!(
        file.rows(),
        [[Some(0), Some(2)], [Some(1), Some(0)], [Some(2), Some(1)], [None, Some(3)]]
    );
}

#[test]
fn a_stray_quote_or_a_cut_row_loses_no_test() {
    let file = read_suite(&phone(), "OS,RAM,Dark mode\n\"iOS,1,true\nAndroid,\"1\",true\niOS,1");
    assert_eq!((file.rows().len(), file.unknown_cells()), (3, &[(0, 0)][..]));
    assert_says(&file.diagnostics()[0], 4, "2 of 3 cells");
}

#[test]
fn files_that_are_no_suite_are_refused() {
    assert_says(&refuse_suite("Colour,Size\nred,1"), 1, "no column is named after a parameter");
    assert_says(&refuse_suite("OS,RAM,OS\niOS,1,Android"), 1, "columns 1 and 3");
    assert_says(&refuse_suite("[{\"OS\": \"iOS\"},\n{\"OS\": "), 2, "malformed JSON");
    assert_says(&refuse_suite(include_str!("fixtures/model-v1.json")), 1, "is this a model");
    assert_says(&refuse_suite("// note\n[{\n\"OS\": \"iOS\"}]"), 1, "no comments");
    assert!(refuse_suite("\n").message().contains("empty"));
}

#[test]
fn what_writing_back_would_lose_is_noticed() {
    let model = model(&[("A", &["1", "2"])]);
    for (text, has_more) in [
        (r#"{"version": 1, "parameters": ["A"], "tests": [{"A": "1", "id": "x"}]}"#, false),
        (r#"{"include": [{"A": "1"}]}"#, false),
        ("| A |\n|---|\n| 1 |\n", false),
        (r#"{"owner": "qa", "tests": [{"A": "1"}]}"#, true),
        (r#"{"include": [{"A": "1"}], "exclude": []}"#, true),
        (r#"{"include": [{"A": "1", "slow": true}]}"#, true),
        (r#"[{"A": 1}]"#, true),
        ("Our tests:\n\n| A |\n|---|\n| 1 |\n", true),
    ] {
        assert_eq!(read_suite(&model, text).has_other_content(), has_more, "{text}");
    }
}
