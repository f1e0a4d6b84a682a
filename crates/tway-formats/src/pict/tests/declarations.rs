//! Parameters, sub-models and strengths.

use tway::{Group, Value};

use super::*;
use crate::Kind;

fn texts(parsed: &Parsed) -> Vec<String> {
    let spell = |parameter: &tway::Parameter| {
        let values: Vec<_> = parameter.values().iter().map(Value::text).collect();
        format!("{}={}", parameter.name(), values.join("/"))
    };
    parsed.model.parameters().iter().map(spell).collect()
}

#[test]
fn values_have_aliases_weights_and_marks() {
    let parsed = read("A: plain, ~ bad | worse (3), one|two (2.9), f(0), f(x), a | ~b");
    let expected = [
        Value::new("plain"),
        Value::new("~bad").with_aliases(["~worse"]).with_weight(3).negative(),
        Value::new("one").with_aliases(["two"]).with_weight(2),
        Value::new("f(0)"),
        Value::new("f(x)"),
        Value::new("a").with_aliases(["~b"]),
    ];
    assert_eq!(parsed.model.parameters()[0].values(), expected);
}

#[test]
fn names_and_values_are_nearly_free_text() {
    let parsed = read("  # note\nNo colon,x,y\n@at: >1, =2, <3\nC#: \"q\", 12:30, #fff\n\u{1A}");
    assert_eq!(texts(&parsed), ["No colon=x/y", "@at=>1/=2/<3", "C#=\"q\"/12:30/#fff"]);
    assert_eq!(parsed.diagnostics, []);
}

#[test]
fn a_reference_copies_the_values_of_an_earlier_parameter() {
    let parsed = read("From: a (2), ~b\nTo: <from>, c\nVia: <Too>");
    assert_eq!(texts(&parsed)[1..], ["To=a/~b/c", "Via=<Too>"]);
    assert_eq!(parsed.model.parameters()[1].values()[..2], *parsed.model.parameters()[0].values());
    assert_eq!(parsed.diagnostics[0].help(), Some("did you mean `To`?"));
}

#[test]
fn the_marks_can_be_changed() {
    let options = PictOptions::new().separator(';').alias_separator('/').negative_prefix('!');
    let parsed = read_with(&options, "A: 1,5; a|b/c; !x; ~y\nB;p;q\n{ A; B }").unwrap();
    assert_eq!(texts(&parsed), ["A=1,5/a|b/!x/~y", "B=p/q"]);
    let negatives = parsed.model.parameters()[0].values().iter().map(Value::is_negative);
    assert!(negatives.eq([false, false, true, false]));
    assert_eq!(parsed.model.groups(), [Group::new(2, [0, 1])]);
}

#[test]
fn repeated_values_are_merged_unless_lenient() {
    let text = "A: x (2), y, x | z, X";
    let merged = read(text);
    assert_eq!(texts(&merged), ["A=x/y/X"]);
    let first = Value::new("x").with_aliases(["z"]).with_weight(3);
    assert_eq!(merged.model.parameters()[0].values()[0], first);
    assert_eq!(merged.diagnostics[0].kind(), Kind::Duplicate);
    assert_eq!(texts(&read_with(&lenient(), text).unwrap()), ["A=x/y/x/X"]);
}

#[test]
fn likely_slips_are_kept_and_warned_of() {
    for (text, values, warning) in [
        ("A: 1, 2,", "A=1/2/", "empty value"),
        ("A: 1, 2 # two", "A=1/2 # two", "`#`"),
        ("A,http://x,y", "A,http=//x/y", "is the name"),
        ("A: 1，2, 3", "A=1，2/3", "U+FF0C) is read as part"),
        ("A: 1，2", "A=1/2", "U+FF0C) is read as a separator"),
    ] {
        let parsed = read(text);
        assert_eq!(texts(&parsed), [values]);
        assert!(parsed.diagnostics[0].message().contains(warning), "{}", parsed.diagnostics[0]);
    }
}

#[test]
fn full_width_punctuation_declares_the_same() {
    let parsed = read(
        "＃ note\n色：赤、青\n時：　9:00，12:30\n説明：長さ: 短い、丸い, 長い\n｛色，時｝＠２",
    );
    assert_eq!(texts(&parsed), ["色=赤/青", "時=9:00/12:30", "説明：長さ=短い、丸い/長い"]);
    assert_eq!(parsed.model.groups(), [Group::new(2, [0, 1])]);
    assert_eq!(parsed.diagnostics, []);
}

const FOUR: &str = "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2\n";

fn strengths(options: &PictOptions, text: &str) -> (usize, Vec<Group>) {
    let model = read_with(options, text).unwrap().model;
    (model.strength(), model.groups().to_vec())
}

#[test]
fn a_submodel_without_an_order_takes_the_main_one() {
    let text = format!("{FOUR}{{ c, A, [B], a }}\n{{ D }} # alone\n{{ A, D }} @ 1");
    let groups = |order| vec![Group::new(order, 0..3), Group::new(1, [3]), Group::new(1, [0, 3])];
    assert_eq!(strengths(&PictOptions::new(), &text), (2, groups(2)));
    assert_eq!(strengths(&PictOptions::new().order(9), &text), (4, groups(3)));
    assert_eq!(strengths(&lenient().max_order(), &text), (3, groups(3)));
    assert_eq!(read_with(&lenient().order(4), &text).unwrap_err().kind(), Kind::Model);
}

#[test]
fn a_lone_submodel_gets_picts_strength_with_a_warning() {
    let parsed = read_with(&lenient(), &format!("{FOUR}{{ A, B, C, D }}")).unwrap();
    assert_eq!(parsed.model.groups(), [Group::new(1, 0..4)]);
    assert!(parsed.diagnostics[0].message().contains("strength 1"));
}

#[test]
fn orders_on_parameters_become_groups() {
    let text = "A @ 3: 1, 2\nB@3: 1, 2\nC @ 3: 1, 2\nD: 1, 2\nE @ 1: 1, 2\nme@home: 1";
    let groups = vec![Group::new(2, [0, 1, 2, 3, 5]), Group::new(3, 0..3)];
    assert_eq!(strengths(&PictOptions::new(), text), (1, groups));
    assert!(!read(text).has_submodels);
    assert_eq!(read(text).model.parameters()[5].name(), "me@home");
}

#[test]
fn expected_results_are_not_combined_when_lenient() {
    let text = format!("{FOUR}$Result: pass, fail");
    assert_eq!(strengths(&lenient(), &text), (1, vec![Group::new(2, 0..4)]));
    assert_eq!(strengths(&PictOptions::new(), &text), (2, vec![]));
}

#[test]
fn the_habits_of_other_languages_get_a_warning() {
    for (line, words) in [
        ("// comment, x", "read as a parameter"),
        ("/* note: x */", "read as a parameter"),
        ("A: a; b; c", "one value"),
        ("A: a\tb", "one value"),
        ("A: a, b;", "part of the last value"),
        ("A: [a, b]", "the brackets"),
        ("A: {a, b}", "the brackets"),
    ] {
        let warnings = read(line).diagnostics;
        assert!(matches!(&warnings[..], [only] if only.message().contains(words)), "{line}");
        assert!(read_with(&lenient(), line).unwrap().diagnostics.is_empty(), "{line}");
    }
    for line in ["--fast: on, off", "End: ., ;", "A: a;, b;", "A: [0..5), [5..9]", "A:\ta,\tb"] {
        assert!(read(line).diagnostics.is_empty(), "{line}");
    }
}
