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
        ("a: \"x -- y\", --z", "a: x -- y|--z"),
        ("a (enum): run -- fast, stop", "a: run -- fast|stop"),
        ("a (int): 1, 2 -- why, then", "a: 1|2"),
        ("a (Integer): 1; 2; 3", "a: 1|2|3"),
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

#[test]
fn dashes_in_a_list_of_texts_are_kept_with_a_warning() {
    assert_only_says(
        &read("[Parameter]\na (enum): x, y -- or z"),
        2,
        "only a whole line is a comment",
    );
    assert_eq!(remarks(&read("[Parameter]\na (enum): \"y -- z\", --force")), "");
}

#[test]
fn dashes_in_a_rule_subtract_if_the_line_reads_that_way() {
    let model = |rule| read(&format!("[Parameter]\na (int): 1..3\n[Constraint]\n{rule}\na != 1"));
    for rule in ["a > 1 -- 1", "a -- 1 > 3"] {
        assert_eq!(allowed(model(rule).model()), ["3"]);
        assert_only_says(&model(rule), 4, "two minus signs");
    }
    let commented = model("a > 1 -- 1 is too few: see above");
    assert_eq!(
        (allowed(commented.model()), remarks(&commented)),
        (vec!["2".into(), "3".into()], "".into())
    );
}

#[test]
fn a_test_may_start_like_a_comment() {
    let file = read("[Parameter]\na: --force, x\nb: 1\n[Test Set]\n-- a comment\n--force,1\nx,1");
    assert_eq!(tests_of(file.model(), file.tests().unwrap()), ["--force 1", "x 1"]);
}

#[test]
fn semicolons_separate_unless_one_sets_off_the_invalid_values() {
    let invalid = |lines: &str| {
        let file = read(&format!("[Parameter]\n{lines}"));
        let values = file.model().parameters().iter().flat_map(|parameter| parameter.values());
        let texts: Vec<_> = values.filter(|value| value.is_negative()).map(|v| v.text()).collect();
        (texts.join(" "), remarks(&file))
    };
    assert_eq!(invalid("a: x; y; z\nb: p; q"), ("".into(), "".into()));
    for (lines, texts, words) in [
        ("a: x, y; z, w", "z w", "read as invalid ones"),
        ("a: x; y", "y", "read as an invalid one"),
        ("a: x, y; z; w", "", "each is read as a comma"),
    ] {
        let (found, remarks) = invalid(lines);
        assert!(found == texts && remarks.contains(words), "{lines}: {found}\n{remarks}");
    }
    let file = read("[Parameter]\na: 1\nb: 1\nc: 1\nd: 1\n[Relation]\nR : (a; b, c; 3)");
    assert_eq!(file.model().groups(), [Group::new(3, 0..3)]);
}

#[test]
fn a_heading_need_only_hold_its_keyword() {
    let text = "[Misc]\nowner: us\n[Input Parameters]\na: x, y\n[Output Parameters]\nr: ok\n\
                [Group]\nNum of Params: 2\nDomain Size: 2\n[Parameter Constraints]\nP1 = P2";
    let file = read(text);
    assert_eq!(outline(file.model()), "a: x|y; P1: v0|v1; P2: v0|v1");
    assert_eq!(allowed(file.model()).len(), 4);
    assert_eq!(Vec::from_iter(file.diagnostics().iter().map(|d| d.line().unwrap())), [2, 6]);
    for heading in ["[Test Set]\nx\n[Input Constraints]", "[Output Constraints]"] {
        assert_eq!(
            allowed(read(&format!("[Parameter]\na: x, y\n{heading}\na = x")).model()),
            ["x"]
        );
    }
    let group = "[Group]\nNum of Params: 2\nDomain Size: 3";
    assert_eq!(outline(read(group).model()), "P0: v0|v1|v2; P1: v0|v1|v2");
    assert_says(&refuse("[Group]\nNum of Params: 2"), 2, "incomplete");
    assert_says(&refuse(&group.replace('3', "9999999999")), 3, "too many values");
}

#[test]
fn a_label_is_all_that_comes_before_a_colon() {
    let with =
        |rule| read(&format!("[Parameter]\nt: \"8:00\", late\nb (bool):\n[Constraint]\n{rule}"));
    for rule in [
        "Rule 1: t = \"8:00\" => b",
        "b is Kim's idea (no. 2) : t = \"8:00\" => b",
        "t = \"8:00\" => b",
        "t = '8:00' => b -- see: the manual",
        "1：t = late || b",
    ] {
        let file = with(rule);
        assert_eq!(allowed(file.model()), ["8:00 true", "late true", "late false"], "{rule}");
        assert_eq!(remarks(&file), "");
    }
    for file in [with("b = false: t = late"), with("b and not b : t = late")] {
        assert_eq!(allowed(file.model()), ["late true", "late false"]);
        assert_only_says(&file, 5, "read as the label");
    }
    assert_says(&refuse("[Parameter]\nb (bool):\n[Constraint]\n# old: b"), 4, "found `#`");
}

#[test]
fn no_part_of_an_xml_parameter_is_dropped_in_silence() {
    let with = |more: &str| {
        let values = "<values><value>a</value><value>b</value></values>";
        read(&format!(
            "<System><Parameters><Parameter name='p' type='1'>{values}{more}</Parameter></Parameters></System>"
        ))
    };
    let file =
        with("<invalidValue>c</invalidValue><basechoice>a</basechoice><basechoice>b</basechoice>");
    let values = file.model().parameters()[0].values().iter();
    let values: Vec<_> = values.map(|value| (value.weight() > 1, value.is_negative())).collect();
    assert_eq!(values, [(true, false), (true, false), (false, true)]);
    assert_only_says(
        &with("<basechoices><basechoice>z</basechoice></basechoices>"),
        1,
        "none of the values",
    );
    assert_only_says(&with("<invalidValus><value>c</value></invalidValus>"), 1, "`invalidValues`?");
}
