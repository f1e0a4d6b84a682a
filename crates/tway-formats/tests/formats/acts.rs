use tway::Group;
use tway_formats::{Kind, ModelFormat, Severity};

use crate::support::*;

const XML: &str = include_str!("fixtures/kettle.xml");
const TEXT: &str = r#"[System]
-- a comment
Name: the kettle 2.0

[Parameter]
Lid (enum) : open, [shut & locked]
Cups(int):1,4;-1
Hot (boolean) : true, false

[Relation]
R1 : (Lid, Cups, Hot, 1)
R2 : (Lid, Hot, 2)

[Constraint]
Hot => Lid != "open" && Cups > 1

[Test Set]
open,4,*
"#;

#[test]
fn text_and_xml_give_the_whole_model() {
    for (text, format) in [(TEXT, ModelFormat::Acts), (XML, ModelFormat::ActsXml)] {
        let file = read(text);
        let model = file.model();
        assert_eq!(file.format(), format);
        assert_eq!(outline(model), "Lid: open|shut & locked; Cups: 1|4|-1; Hot: true|false");
        assert!(
            model.parameters()[0].values()[1].weight() > model.parameters()[0].values()[0].weight()
        );
        let negative: Vec<_> =
            model.parameters()[1].values().iter().map(|v| v.is_negative()).collect();
        assert_eq!(negative, [false, false, true]);
        assert_eq!((model.strength(), model.groups()), (1, &[Group::new(2, [0, 2])][..]));
        let hot: Vec<_> = allowed(model).into_iter().filter(|row| row.ends_with("true")).collect();
        assert_eq!(hot, ["shut & locked 4 true"]);
        assert_eq!(file.tests().unwrap().rows(), [[Some(0), Some(1), None]]);
        assert_eq!(
            file.diagnostics().iter().map(|d| d.severity()).collect::<Vec<_>>(),
            [Severity::Note]
        );
    }
}

#[test]
fn a_test_set_may_have_a_header_in_any_order() {
    let file = read(&TEXT.replace("open,4,*", "HOT, Lid, Cups\nFALSE, ajar, 1"));
    let tests = file.tests().unwrap();
    assert_eq!(tests.rows(), [[None, Some(0), Some(1)]]);
    assert_eq!(
        (tests.unknown_cells(), tests.text(0, 0), tests.line(0)),
        (&[(0, 0)][..], "ajar", 19)
    );
}

#[test]
fn a_model_with_a_test_set_can_be_read_as_a_suite() {
    let other = model(&[("Cups", &["4"]), ("Lid", &["ajar", "open"])]);
    for text in [TEXT, XML] {
        assert_eq!(read_suite(&other, text).rows(), [[Some(0), Some(1)]]);
    }
}

#[test]
fn parameter_lines_come_in_many_forms() {
    for (line, expected) in [
        ("a (bool):", "a: true|false"),
        ("a : x, y,", "a: x|y"),
        ("a (int): -1..1, 5", "a: -1|0|1|5"),
        ("a (range): [1 .. 3]", "a: 1|2|3"),
        ("a (enum): many (>=2), 12:30, null", "a: many (>=2)|12:30|null"),
        ("a (enum): \"x, y; z\", []", "a: x, y; z|[]"),
        ("a: \"x -- y\", --z -- why, then", "a: x -- y|--z"),
        ("size (cm) (INT): 1", "size (cm): 1"),
        ("a（enum）：甲，乙；丙", "a: 甲|乙|丙"),
        ("a\u{A0}(int)\u{A0}:\u{A0}−1,\u{A0}２", "a: -1|2"),
    ] {
        assert_eq!(outline(read(&format!("[Parameter]\n{line}")).model()), expected);
    }
}

#[test]
fn rules_may_have_labels_span_lines_or_share_one() {
    let rules = "C1: a = x =>\n  n > 0 -- why\n-2 < n   n != 1;\n(a = y\n || n < 3)";
    let file = read(&format!("[Parameter]\na (enum): x, y\nn (int): -2..3\n[Constraint]\n{rules}"));
    assert_eq!(allowed(file.model()), ["x 2", "y -1", "y 0", "y 2", "y 3"]);
    let lines: Vec<_> = file.model().rules().iter().map(|rule| rule.line().unwrap()).collect();
    assert_eq!(lines, [5, 7, 7, 8]);
    assert_says(&file.diagnostics()[0], 7, "a second rule");
}

#[test]
fn doubtful_values_get_a_warning() {
    let file = read("[Parameter]\na (enum): x, y，z, x");
    assert_eq!(outline(file.model()), "a: x|y，z");
    assert_says(&file.diagnostics()[0], 2, "full-width character `，` (U+FF0C)");
    assert_says(&file.diagnostics()[1], 2, "listed twice");
    assert_says(&read("[System]\na > 1\n[Parameter]\na: 1").diagnostics()[0], 2, "not read");
    assert_says(
        &read("[Parameter]\na (enum): New\u{A0}York").diagnostics()[0],
        2,
        "non-breaking space",
    );
}

#[test]
fn faults_in_text_are_shown() {
    for (from, to, line, words) in [
        ("[Constraint]", "[Constrant]", 14, "did you mean `[Constraint]`"),
        ("[Constraint]", "[Auxiliar]", 15, "not supported"),
        ("[Relation]", "a = 1", 10, "rules belong under"),
        ("(int)", "(float)", 7, "unknown type"),
        ("1,4;-1", "1,four", 7, "`four` is not a number"),
        ("1,4;-1", "1;2;3", 7, "a second `;`"),
        ("1,4;-1", "[0,12],[13,17]", 7, "not closed"),
        ("1,4;-1", "", 7, "has no values"),
        ("1,4;-1", "0..9000000000000", 7, "too many values"),
        ("Cups(int)", "Lid(int)", 7, "two parameters are named `Lid`"),
        ("Hot, 2", "Hat, 2", 12, "did you mean `Hot`"),
        ("Hot, 2", "Hot", 12, "ends with its strength"),
        ("Hot, 2", "Hot, 3", 12, "strength 3"),
        ("> 1", "> 1)", 15, "found `)`"),
    ] {
        assert_says(&refuse(&TEXT.replace(from, to)), line, words);
    }
}

#[test]
fn faults_in_xml_are_shown() {
    for (from, to, line, words) in [
        ("Cups &gt;", "Cupz &gt;", 28, "did you mean `Cups`"),
        ("&amp;&amp;", "&&", 28, "write `&` as `&amp;`"),
        (" text=", " txt=", 28, "`text` is missing"),
        ("<Constraints>", "<Constraints><Rule/>", 27, "expected `<Constraint>`"),
        ("Strength=\"2\"", "Strength=\"x\"", 23, "not a positive integer"),
        ("</Parameters>\n  <Out", "</Parameter>\n  <Out", 17, "malformed XML"),
    ] {
        assert_says(&refuse(&XML.replace(from, to)), line, words);
    }
    assert_says(
        &read(&XML.replace("Constraints>", "Constraint>")).diagnostics()[1],
        27,
        "is not read",
    );
}

#[test]
fn without_a_default_relation_the_test_set_gives_the_strength() {
    let start = XML.find("<Relations>").unwrap();
    let text = XML.replace(&XML[start..XML.find("<Constraints>").unwrap()], "");
    assert_eq!(read(&format!("\n\n{text}")).model().strength(), 3);
    assert_eq!(read(&text.replace("doi=\"3\"", "doi=\"-1\"")).model().strength(), 2);
}

#[test]
fn deep_xml_and_entities_do_no_harm() {
    let deep = format!("<System>{}{}</System>", "<a>".repeat(100_000), "</a>".repeat(100_000));
    assert!(refuse(&deep).message().contains("no parameters"));
    assert_eq!(refuse("<!DOCTYPE a [<!ENTITY b 'c'>]><System>&b;</System>").kind(), Kind::Syntax);
}
