//! Errors and warnings: their place, and the mend that they offer.

use tway::limits;

use super::*;
use crate::Kind;

const HEAD: &str = "Colour: red, \"blue\", ~none, grey | gray\nAngle: 0, 45, 90\n";

/// Asserts which text the diagnostic points at, and a part of what it says.
#[track_caller]
fn assert_says(text: &str, diagnostic: &Diagnostic, marked: &str, words: &str) {
    assert_eq!(&text[diagnostic.span().unwrap()], marked, "{diagnostic}");
    let said = format!("{} {}", diagnostic.message(), diagnostic.help().unwrap_or_default());
    assert!(said.contains(words), "{diagnostic}");
}

#[track_caller]
fn check(kind: Kind, cases: &[(&str, &str, &str)]) {
    for (tail, marked, words) in cases {
        let text = format!("{HEAD}{tail}");
        let fault = fault(&text);
        assert_says(&text, &fault, marked, words);
        assert_eq!(fault.kind(), kind, "{fault}");
    }
}

#[test]
fn syntax_errors_suggest_the_mend() {
    check(
        Kind::Syntax,
        &[
            ("[Angle] = 0 OR 45 OR 90;", "45", "`[Angle] IN {0, 45, 90}`"),
            ("[Angle] <> 0 AND 45;", "45", "`[Angle] NOT IN {0, 45}`"),
            ("[Angle] != 0;", "!", "write `<>`"),
            ("[Angle] == 0;", "=", "a single `=`"),
            ("[Angle] = 0 && [Angle] = 45;", "&", "write `AND`"),
            ("[Angle] = 0 => [Angle] = 45;", "=", "IF … THEN"),
            ("[Colour] = red;", "red", r#"`"red"`"#),
            ("[Colour] = information;", "information", r#"`"information"`"#),
            ("[Colour] = ‘red’;", "‘", "curly quote"),
            ("[Colour] = \"red”;", "\"red”;", "U+201D"),
            ("IF [Colour] = \"red” THEN [Colour] = \"red\";", "red", "U+201D"),
            (r#"[Colour] = "C:\tmp";"#, "\\", r"`\\`"),
            ("IF [Angle] = 0 THNE [Angle] = 0;", "THNE", "did you mean `THEN`"),
            ("[Angle] = 0 THEN [Angle] = 0;", "THEN", "IF … THEN"),
            ("IF [Angle] THEN [Angle] = 0;", "[Angle]", "not a condition"),
            ("[Angle] IN {};", "}", "at least one value"),
            ("[Angle = 0;", "[Angle = 0;", "no closing `]`"),
            ("[Angle] = 0;\nLate: 1, 2", "Late: 1, 2", "a parameter follows a constraint"),
            ("[Angle] = 0;\n{ Angle }", "{ Angle }", "a sub-model follows a constraint"),
        ],
    );
}

#[test]
fn a_missing_semicolon_is_shown_where_it_belongs() {
    let fault = fault(&format!("{HEAD}[Angle] > 0\n\nIF [Angle] = 45 THEN [Colour] = \"red\";"));
    assert_eq!((fault.line(), fault.column()), (Some(3), Some(12)));
    assert!(fault.message().contains("`;`"));
}

#[test]
fn type_errors_say_why_a_parameter_has_its_type() {
    check(
        Kind::Type,
        &[
            (r#"[Angle] = "0";"#, r#""0""#, "without quotes"),
            ("[Colour] IN {1};", "1", "because `red` is no number"),
            ("[Colour] = [Angle];", "[Colour] = [Angle]", "`Angle` is numeric"),
            ("[Angle] = [angle];", "[Angle] = [angle]", "with itself"),
            (r#"[Angle] LIKE "4*";"#, "[Angle]", "needs a text"),
            ("[Colour] + 1 > 2;", "[Colour]", "arithmetic needs"),
            ("[Angle] * 1e300 > 2;", "1e300", "38 digits"),
            ("[Angle] + 1 IN {1};", "[Angle] + 1", "before `IN`"),
        ],
    );
}

#[test]
fn unknown_names_get_a_near_one() {
    check(
        Kind::UnknownName,
        &[
            ("[Angel] = 0;", "[Angel]", "did you mean `Angle`"),
            ("IF IsNegative(Color) THEN [Angle] = 0;", "IsNegative(Color)", "`Colour`"),
            ("{ Colour, Angel } @ 2", "Angel", "did you mean `Angle`"),
        ],
    );
}

#[test]
fn faults_in_declarations_are_not_syntax_errors() {
    check(
        Kind::Model,
        &[
            ("Empty:", "Empty:", "no values"),
            ("// note", "// note", "comments start with `#`"),
            ("Bad: ~a, ~b", "Bad", "is negative"),
            ("{ Colour, Angle", "{ Colour, Angle", "no closing"),
            ("{ Colour, Angle } @ 3", "@ 3", "write `@ 2`"),
            ("{ Colour } @ 0", "@ 0", "at least 1"),
            ("{ Colour }\nLate: 1", "Late: 1", "move it above"),
        ],
    );
    check(Kind::Duplicate, &[("ANGLE: 1", "ANGLE", "`Angle` on line 2")]);
}

#[test]
fn a_value_that_is_not_there_is_a_warning() {
    for (rule, marked, words) in [
        (r#"[Colour] <> "blue";"#, r#""blue""#, r#"write `"\"blue\""`"#),
        (r#"[Colour] <> "~none";"#, r#""~none""#, r#"write `"none"`"#),
        (r#"[Colour] IN {"red", "gray"};"#, r#""gray""#, r#"first name: write `"grey"`"#),
        (r#"[Colour] NOT LIKE "x*";"#, r#""x*""#, "no value"),
        (r#"[Colour] <> "redd";"#, r#""redd""#, r#"did you mean `"red"`"#),
        ("[Angle] <> 450;", "450", "did you mean `45`"),
    ] {
        let text = format!("{HEAD}{rule}");
        let [warning] = &read(&text).diagnostics[..] else { panic!("not one warning: {rule}") };
        assert_says(&text, warning, marked, words);
    }
}

#[test]
fn warnings_are_capped_and_counted() {
    let warnings = read(&format!("{HEAD}{}", "[Angle] <> 1;".repeat(130))).diagnostics;
    assert_eq!(warnings.len(), 101);
    assert!(warnings[100].message().ends_with(": 30"));
}

#[test]
fn nesting_is_limited_and_long_chains_are_not() {
    let nested = |open: &str, close: &str, depth| {
        format!("{HEAD}{}[Angle] = 0{};", open.repeat(depth), close.repeat(depth))
    };
    for (open, close) in [("(", ")"), ("NOT ", ""), ("([Angle] = 0 OR [Angle] > 0 AND ", ")")] {
        assert_eq!(read(&nested(open, close, limits::DEPTH)).model.rules().len(), 1);
        assert_eq!(fault(&nested(open, close, limits::DEPTH + 1)).kind(), Kind::Limit);
    }
    for open in ["(", "-", "1 + "] {
        assert_eq!(fault(&nested(open, "", 100_000)).kind(), Kind::Limit);
    }
    assert_eq!(read(&nested("[Angle] = 45 OR ", "", 10_000)).model.rules().len(), 1);
}

#[test]
fn references_cannot_multiply_without_limit() {
    let doubling = (1..40).map(|n| format!("P{n}: <P{0}>, <P{0}>\n", n - 1)).collect::<String>();
    for first in ["x".to_owned(), "x".repeat(1 << 20)] {
        let fault = read_with(&lenient(), &format!("P0: {first}\n{doubling}")).unwrap_err();
        assert_eq!(fault.kind(), Kind::Limit);
    }
}
