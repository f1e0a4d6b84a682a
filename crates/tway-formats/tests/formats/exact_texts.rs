//! Values that are declared as text are equal only to the very same text.

use tway::{Model, Parameter, Value};
use tway_formats::{Kind, ModelFile, Severity, parse_rule, parse_rule_with_warnings};

use crate::support::*;

/// The same two lists of texts and one rule, in each format that declares texts.
fn in_every_format(a: &[&str], b: &[&str], rule: &str) -> [ModelFile; 4] {
    let list = |values: &[&str], open: &str, close: &str, between| {
        Vec::from_iter(values.iter().map(|value| format!("{open}{value}{close}"))).join(between)
    };
    let [a_plain, b_plain] = [a, b].map(|values| list(values, "", "", ", "));
    let [a_json, b_json] = [a, b].map(|values| list(values, "\"", "\"", ", "));
    let xml = |name, values| {
        let values = list(values, "<value>", "</value>", "");
        format!("<Parameter name='{name}' type='1'><values>{values}</values></Parameter>")
    };
    let (a_xml, b_xml, escaped) = (xml("p", a), xml("q", b), rule.replace('<', "&lt;"));
    [
        format!("[Parameter]\np (enum): {a_plain}\nq (enum): {b_plain}\n[Constraint]\n{rule}"),
        format!("Model m Parameters: p: {{{a_plain}}} q: {{{b_plain}}} Constraints: # {rule} #"),
        format!(
            "<System><Parameters>{a_xml}{b_xml}</Parameters>\
             <Constraints><Constraint text='{escaped}'/></Constraints></System>"
        ),
        format!(
            r#"{{"version": 1, "rules": [{rule:?}], "parameters":
               [{{"name": "p", "values": [{a_json}]}}, {{"name": "q", "values": [{b_json}]}}]}}"#
        ),
    ]
    .map(|text| read(&text))
}

#[track_caller]
fn assert_keeps(a: &[&str], b: &[&str], rule: &str, expected: &[&str], words: &str) {
    for file in in_every_format(a, b, rule) {
        assert_eq!(allowed(file.model()), expected, "{:?}", file.format());
        let remarks = remarks(&file);
        assert!(remarks.contains(words) && remarks.is_empty() == words.is_empty(), "{remarks}");
    }
}

#[test]
fn two_parameters_are_equal_only_in_the_same_text() {
    assert_keeps(&["1.2", "1.7"], &["1.7", "1.20"], "p = q", &["1.7 1.7"], "");
    assert_keeps(&["7", "8"], &["07", "8"], "p != q", &["7 07", "7 8", "8 07"], "");
    assert_keeps(&["x", "y"], &["X", "y"], "p = q", &["y y"], "");
    assert_keeps(&["x"], &["X"], "p != q", &["x X"], "never equal: texts are compared exactly");
}

#[test]
fn a_literal_that_is_only_alike_matches_nothing_and_gets_a_warning() {
    for (values, rule, meant) in [
        (["1.20", "2"], "p != \"1.2\"", "1.20"),
        (["1.20", "2"], "p != 1.2", "1.20"),
        (["on", "2"], "p != \"ON\"", "on"),
        (["on", "2"], "!(p = ON)", "on"),
    ] {
        let words = format!("compared exactly; did you mean `{meant}`?");
        assert_keeps(&values, &["z"], rule, &[&format!("{meant} z"), "2 z"], &words);
    }
    assert_keeps(&["1.2", "1.20"], &["z"], "p = 1.20", &["1.20 z"], "");
    assert_keeps(&["x", "X"], &["z"], "p = \"X\"", &["X z"], "");
}

#[test]
fn ordering_and_arithmetic_still_read_texts_as_numbers() {
    assert_keeps(&["9", "10"], &["09"], "p > q", &["10 09"], "");
    assert_keeps(&["9", "10"], &["09"], "p + 0 = q", &["9 09"], "");
    let words = "`2.8` counts as above `2.10` here";
    assert_keeps(&["2.8", "2.10"], &["z"], "p >= 2.10", &["2.8 z", "2.10 z"], words);
    assert_keeps(&["2.8", "2.10"], &["z"], "2.10 <= p", &["2.8 z", "2.10 z"], "`(p = \"2.10\")`");
}

#[test]
fn numbers_and_truth_values_are_compared_by_value() {
    let acts = "[Parameter]\na (int): 7, 8\nb (int): 07\nc (boolean): TRUE\nd (enum): true, no\n";
    assert_eq!(
        allowed(read(&format!("{acts}[Constraint]\na = b\nc = d")).model()),
        ["7 07 TRUE true"]
    );
    let ctwedge = "Model m Parameters: a: {TRUE, FALSE} b: {false true} Constraints: # a = b #";
    assert_eq!(allowed(read(ctwedge).model()), ["TRUE true", "FALSE false"]);
    let json = r#"{"version": 1, "parameters": [{"name": "a", "values": [1.0, 2, "auto"]}],
                   "rules": ["a != 1"]}"#;
    assert_eq!(allowed(read(json).model()), ["2", "auto"]);
    assert_keeps(&["TRUE", "FALSE"], &["z"], "p = true", &["TRUE z"], "");
}

#[test]
fn a_model_from_code_may_declare_its_texts() {
    let texts = |name, texts: [&str; 2]| {
        Parameter::with_values(name, texts.map(|text| Value::new(text).textual()))
    };
    let mut model = Model::new([texts("a", ["1.2", "x"]), texts("b", ["1.20", "X"])]).unwrap();
    let error = parse_rule(&model, "b = 1.2").unwrap_err();
    assert_eq!((error.severity(), error.kind()), (Severity::Error, Kind::UnknownValue));
    let (_, warnings) = parse_rule_with_warnings(&model, "[a] <> [b]").unwrap();
    assert_says(&warnings[0], 1, "`x` and `X` count as equal");
    model.add_rule(parse_rule(&model, "a != b").unwrap()).unwrap();
    assert_eq!(allowed(&model).len(), 4);
    assert!(model.with_aliases_apart().unwrap().parameters()[0].values()[0].is_textual());
}

#[test]
fn a_sheet_declares_nothing_so_it_warns_where_different_texts_are_equal() {
    for (cells, words) in [("1.2,1.20", "`1.2` counts as equal to `1.20`"), ("x,X", "`x` and `X`")]
    {
        let file = read_as("a.csv", format!("a,b,[Rules]\n{cells},a = b\n"));
        assert_eq!(allowed(file.model()), [cells.replace(',', " ")]);
        assert_only_says(&file, 2, words);
    }
    assert_eq!(remarks(&read_as("a.csv", "a,b,[Rules]\n1,1.0,a = b\n")), "");
}

#[test]
fn the_warnings_about_a_rule_in_json_reach_the_reader() {
    let with = |rule| {
        let parameters = r#"[{"name": "a", "values": [true, false]}]"#;
        read(&format!(r#"{{"version": 1, "parameters": {parameters}, "rules": [{rule}]}}"#))
    };
    assert_only_says(&with(r#""a => a => a""#), 1, "(a => b) => c");
    assert_only_says(&with(r#"{"forbid": {"a": []}}"#), 1, "forbids nothing");
}
