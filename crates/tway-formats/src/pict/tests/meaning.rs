//! Which tests a rule allows.

use super::*;
use crate::{Kind, Severity};

#[track_caller]
fn check(parameters: &str, cases: &[(&str, &str)]) {
    for (rule, tests) in cases {
        assert_allows(&read(&format!("{parameters}\n{rule};")), tests);
    }
}

#[test]
fn numbers_compare_by_value_and_texts_by_spelling() {
    check(
        "N: ~-1, 2, 10.0, 0x10, 1e308, NaN",
        &[
            ("[N] < 10", "~-1; 2"),
            ("10 <= [N]", "10.0; 0x10; 1e308"),
            ("[N] IN {-1, +10, 16, nan}", "~-1; 10.0; 0x10; NaN"),
            ("[N] NOT IN {2} AND [N] ≠ 1E308 AND IsPositive(N)", "10.0; 0x10; NaN"),
        ],
    );
    check("T: 2, 10, a, B, _", &[(r#"[T] < "2""#, "10"), (r#"[t] > "A""#, "B; _")]);
}

#[test]
fn letter_case_counts_only_when_asked() {
    let text = "Größe: Ärmel, ärmel, x\n[Größe] = \"ÄRMEL\" OR [Größe] = \"Ärmel\";";
    assert_allows(&read(text), "Ärmel; ärmel");
    assert_allows(&read_with(&PictOptions::new().case_sensitive(true), text).unwrap(), "Ärmel");
}

#[test]
fn patterns_match_whole_values() {
    check(
        r#"F: fat, FAT32, exFAT, 表示, a"b\]"#,
        &[
            (r#"[F] LIKE "fat*""#, "fat; FAT32"),
            (r#"[F] NOT LIKE "*A?*""#, "表示"),
            (r#"[F] LIKE "??""#, "表示"),
            (r#"[F] LIKE "?\"*\\\]""#, r#"a"b\]"#),
        ],
    );
    check("A: ab, ba\nB: a*, ?", &[("[A] LIKE [B]", "ab a*")]);
}

#[test]
fn a_pattern_of_many_stars_takes_no_time() {
    let (text, pattern) = ("a".repeat(300), "*a".repeat(100));
    assert_allows(&read(&format!("A: {text}, b\n[A] LIKE \"{pattern}b\" OR [A] = \"b\";")), "b");
}

#[test]
fn not_binds_tighter_than_and_than_or() {
    check(
        "A: 0, 1\nB: 0, 1",
        &[
            ("NOT [A] = 1 AND [B] = 1", "0 1"),
            ("[A] = 0 OR [A] = 1 AND [B] = 1", "0 0; 0 1; 1 1"),
            ("NOT ([A] = 1 AND [B] = 1) AND ([A] = 1 OR [B] = 1)", "0 1; 1 0"),
            ("ifnot[A]=1then[B]=1else[B]=0", "0 1; 1 0"),
            ("IF\n  [A] = 1 # why\n  # more\nTHEN [ B ] = 1", "0 0; 0 1; 1 1"),
        ],
    );
}

#[test]
fn parameters_compare_with_each_other() {
    check("A: x, Y\nB: y, z, X", &[("[A] = [B]", "x X; Y y"), ("[A] > [B]", "Y X")]);
    check("A: 9, 10.0, NaN\nB: 10, inf", &[("[A] >= [B]", "10.0 10")]);
}

#[test]
fn functions_tell_negative_values() {
    check(
        "A: a, ~x\nB (raw: b, ~y",
        &[
            ("IsNegative()", "~x b; a ~y"),
            ("IsPositive( B (raw )", "a b; ~x b"),
            ("IF IsPositive([A]) THEN IsPositive()", "a b; ~x b"),
        ],
    );
}

#[test]
fn arithmetic_has_the_usual_precedence() {
    check(
        "A: -7, 0, 2, 7",
        &[
            ("[A] + 2 * 3 = 8", "2"),
            ("(([A] + 2) * 3 = 6)", "0"),
            ("9 - [A] - 2 = 0", "7"),
            ("[A]-1=-8", "-7"),
            ("-[A] = - -7", "-7"),
            ("[A] % 2 = -1", "-7"),
            ("14 / [A] <> 2", "-7; 2"),
            ("NOT 14 / [A] = 2", "-7; 0; 2"),
        ],
    );
}

#[test]
fn division_is_whole_only_between_whole_numbers() {
    check("A: 6, 7", &[("[A] / 2 = 3", "6; 7"), ("[A] / 2.0 = 3", "6")]);
    check("A: 6, 7, 0.1", &[("[A] / 2 = 3", "6"), ("[A] + 0.2 = 0.3", "0.1")]);
}

#[test]
fn typographic_marks_mean_the_plain_ones() {
    check(
        "File system: a, “b”\nN: 1, 2",
        &[
            ("IF\u{A0}[File\u{A0}system] = “a” THEN [N] ≥ 2 ELSE [N] = 3 − 2", "a 2; “b” 1"),
            ("（［N］　ＩＮ　｛１、３｝）；【File system】 ＝ \"“b”\"", "“b” 1"),
        ],
    );
}

#[test]
fn a_text_finds_a_value_that_only_looks_the_same_unless_one_is_the_same() {
    check(
        "Cafe\u{301}: e\u{301}, a b, a\u{3000}b, c\u{A0}d",
        &[(r#"[Café] IN {"É", "c d"}"#, "e\u{301}; c\u{A0}d"), (r#"[Café] = "a b""#, "a b")],
    );
}

#[test]
fn lenient_reading_skips_only_the_part_with_the_unknown_name() {
    let text =
        "A: 0, 1\nB: 0, 1\n{ A, Q }\n[Q] = 1 AND [A] = 1;\nIF [A] = 1 THEN [B] = 1 ELSE [Q] = 1;";
    let parsed = read_with(&lenient(), text).unwrap();
    assert_allows(&parsed, "0 0; 0 1; 1 1");
    assert!(!parsed.has_submodels);
    let warnings = parsed.diagnostics.iter().map(|d| (d.severity(), d.kind(), d.line()));
    assert!(warnings.eq([3, 4, 5].map(|line| (Severity::Warning, Kind::UnknownName, Some(line)))));
}

#[test]
fn rules_keep_their_text_and_line() {
    let parsed = read("A: 0, 1\n\nIF [A] = 0\nTHEN [A] = 1; [A] > 0; # end");
    let rules = parsed.model.rules().iter().map(|rule| (rule.line(), rule.text()));
    assert!(rules.eq([(Some(3), "IF [A] = 0\nTHEN [A] = 1;"), (Some(4), "[A] > 0;")]));
}

#[test]
fn one_rule_can_be_read_for_any_model() {
    let mut model = Model::new([tway::Parameter::new("Key", ["a", "A", "b"])]).unwrap();
    let parse = |text| crate::pict::parse_rule(&Source::new("rule", text), &model, &mut Vec::new());
    assert_eq!(parse(r#"[Key] = "c""#).unwrap_err().kind(), Kind::UnknownValue);
    assert_eq!(parse(r#"[Key] = "a"; [Key] = "b""#).unwrap_err().kind(), Kind::Syntax);
    let expr = parse(r#"[Key] <> "a""#).unwrap();
    model.add_rule(tway::Rule::new(expr, "")).unwrap();
    assert_allows(&model.into(), "A; b");
}

/// The rules name 240 million values between them, but each finds its own by a search.
#[test]
fn many_rules_on_large_parameters_are_read() {
    let values = Vec::from_iter((0..20_000).rev().map(|value| value.to_string())).join(", ");
    let rules = "IF [A] IN {7, 19999, 7} THEN [B] <> 0;\n".repeat(6000);
    let model = read(&format!("A: {values}\nB: {values}\n{rules}")).model;
    let meant = tway::Expr::In(0, vec![0, 19_992]).implies(!tway::Expr::is(1, 19_999));
    assert_eq!(model.rules().len(), 6000);
    assert!(model.rules().iter().all(|rule| *rule.expr() == meant));
}
