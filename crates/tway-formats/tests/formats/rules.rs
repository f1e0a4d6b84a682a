//! The rule syntax of ACTS and CTWedge.

use fastrand::Rng;
use tway::limits::DEPTH;
use tway::{Expr, Model, Parameter, Value};
use tway_formats::{Kind, parse_rule};

use crate::support::*;

#[track_caller]
fn keeps(model: &Model, rule: &str) -> Vec<String> {
    let mut model = model.clone();
    model.add_rule(parse_rule(&model, rule).unwrap_or_else(|error| panic!("{error}"))).unwrap();
    allowed(&model)
}

/// A random expression as text with no more brackets than precedence needs, how tightly it binds,
/// and its value in each row, where `None` is undefined.
struct Sample<T>(String, u8, Vec<T>);

const NUMBERS: [i64; 4] = [-3, 0, 1, 2];

fn rows() -> impl Iterator<Item = (i64, i64, bool)> {
    NUMBERS
        .into_iter()
        .flat_map(|x| NUMBERS.into_iter().flat_map(move |y| [(x, y, true), (x, y, false)]))
}

fn join<A: Copy, B>(
    left: Sample<A>,
    operator: &str,
    level: u8,
    right: Sample<A>,
    apply: impl Fn(A, A) -> B,
) -> Sample<B> {
    let wrap = |sample: &Sample<A>, least| {
        if sample.1 < least { format!("({})", sample.0) } else { sample.0.clone() }
    };
    let text = format!("{} {operator} {}", wrap(&left, level), wrap(&right, level + 1));
    Sample(text, level, left.2.iter().zip(&right.2).map(|(&a, &b)| apply(a, b)).collect())
}

fn number(rng: &mut Rng, depth: u8) -> Sample<Option<i64>> {
    type Operation = fn(i64, i64) -> Option<i64>;
    let operations: [(&str, u8, Operation); 5] = [
        ("+", 6, i64::checked_add),
        ("-", 6, i64::checked_sub),
        ("*", 7, i64::checked_mul),
        ("/", 7, i64::checked_div),
        ("%", 7, i64::checked_rem),
    ];
    if depth > 0 && rng.bool() {
        let (operator, level, apply) = operations[rng.usize(..5)];
        return join(number(rng, depth - 1), operator, level, number(rng, depth - 1), |a, b| {
            apply(a?, b?)
        });
    }
    let (choice, constant) = (rng.usize(..4), NUMBERS[rng.usize(..4)]);
    let text = ["x", "y", "-x", &constant.to_string()][choice].to_owned();
    Sample(text, 8, rows().map(|(x, y, _)| Some([x, y, -x, constant][choice])).collect())
}

fn condition(rng: &mut Rng, depth: u8) -> Sample<bool> {
    type Table<T> = [(&'static str, u8, fn(T, T) -> bool); 6];
    let logic: Table<bool> = [
        ("=>", 1, |a, b| !a || b),
        ("<=>", 1, |a, b| a == b),
        ("||", 2, |a, b| a || b),
        ("&&", 3, |a, b| a && b),
        ("and", 3, |a, b| a && b),
        ("!=", 4, |a, b| a != b),
    ];
    let comparisons: Table<i64> = [
        ("=", 4, |a, b| a == b),
        ("!=", 4, |a, b| a != b),
        ("<", 5, |a, b| a < b),
        ("<=", 5, |a, b| a <= b),
        (">", 5, |a, b| a > b),
        (">=", 5, |a, b| a >= b),
    ];
    match rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 => Sample("b".into(), 8, rows().map(|row| row.2).collect()),
        1 | 2 => {
            let (operator, level, holds) = comparisons[rng.usize(..6)];
            join(number(rng, 2), operator, level, number(rng, 2), |a, b| {
                a.zip(b).is_some_and(|(a, b)| holds(a, b))
            })
        }
        3 => {
            let inner = condition(rng, depth - 1);
            Sample(format!("!({})", inner.0), 8, inner.2.iter().map(|truth| !truth).collect())
        }
        _ => {
            let (operator, level, apply) = logic[rng.usize(..6)];
            join(condition(rng, depth - 1), operator, level, condition(rng, depth - 1), apply)
        }
    }
}

#[test]
fn random_rules_mean_what_direct_evaluation_gives() {
    let parameters = [
        Parameter::new("x", NUMBERS),
        Parameter::new("y", NUMBERS),
        Parameter::new("b", [true, false]),
    ];
    let model = Model::new(parameters).unwrap();
    for seed in 0..500 {
        let Sample(text, _, truths) = condition(&mut Rng::with_seed(seed), 3);
        let kept = rows().zip(truths).filter(|(_, truth)| *truth);
        let expected: Vec<_> = kept.map(|((x, y, b), _)| format!("{x} {y} {b}")).collect();
        assert_eq!(keeps(&model, &text), expected, "{text}");
    }
}

#[test]
fn texts_are_compared_across_different_lists() {
    let trip = model(&[("from", &["Oslo", "New York"]), ("to", &["none", "new york", "Oslo"])]);
    assert_eq!(keeps(&trip, "from = to"), ["Oslo Oslo", "New York new york"]);
    assert_eq!(keeps(&trip, "FROM ≠ “New\u{A0}York” ＆＆ （to ＝ 'none'）"), ["Oslo none"]);
    assert_eq!(keeps(&trip, "[from] = \"Oslo\" AND [to] = \"none\""), ["Oslo none"]);
    let twins = model(&[("a", &["m", "M"]), ("b", &["M", "[x]"])]);
    assert_eq!(keeps(&twins, "a = b"), ["M M"]);
    assert_eq!(keeps(&twins, "a = m && b = \"[x]\""), ["m [x]"]);
}

#[test]
fn a_word_may_be_a_value_a_parameter_and_a_keyword() {
    let clash = model(&[("mode", &["fast", "not"]), ("fast", &["true", "false"])]);
    assert_eq!(keeps(&clash, "mode = fast and not fast"), ["fast false"]);
    assert_eq!(keeps(&clash, "mode = not and fast = 1"), ["not true"]);
}

#[test]
fn a_word_that_could_be_either_follows_the_language() {
    let acts = "[Parameter]\na (enum): b, none\nb (enum): none\n[Constraint]\na = b";
    assert_eq!(allowed(read(acts).model()), ["none none"]);
    let ctwedge = "Model m Parameters: a: {b, none} b: {none} Constraints: # a = b #";
    assert_eq!(allowed(read(ctwedge).model()), ["b none"]);
}

#[test]
fn only_integers_divide_by_truncation() {
    assert_eq!(keeps(&model(&[("n", &["6", "7"])]), "n / 2 = 3"), ["6", "7"]);
    assert_eq!(keeps(&model(&[("n", &["6", "7"])]), "n / 2.0 = 3"), ["6"]);
    assert_eq!(keeps(&model(&[("n", &["6.0", "7.0"])]), "n / 2 = 3"), ["6.0"]);
    assert_eq!(keeps(&model(&[("n", &["6.0", "07"])]), "n = 7"), ["07"]);
}

#[test]
fn a_negative_value_that_is_no_number_fails_every_comparison() {
    let values = [Value::new("1"), Value::new("~-1").negative(), Value::new("abc").negative()];
    let model = Model::new([Parameter::with_values("n", values)]).unwrap();
    assert_eq!(keeps(&model, "n < 5"), ["1", "~-1"]);
    assert_eq!(keeps(&model, "n != -1"), ["1", "abc"]);
}

#[test]
fn faults_name_their_cause() {
    let model = model(&[("size", &["1", "2"]), ("colour", &["red", "green"])]);
    for (rule, words) in [
        ("colour = gren", "did you mean `green`"),
        ("colour != \"blue\"", "its values are red, green"),
        ("size != sise", "did you mean `size`"),
        ("colour > 1", "not numeric"),
        ("size = 1 || 2", "`a = 1 || a = 2`"),
        ("0 < size < 2", "`1 < a && a < 5`"),
        ("!size = 1", "binds tighter"),
        ("size + 1", "expected a condition"),
        ("size =", "nothing follows"),
        ("(size = 1", "`)`"),
        ("colour = \"red", "quote is not closed"),
        ("size = 1 § 2", "`§` (U+00A7)"),
        ("size < 1e99", "38 digits"),
    ] {
        assert_says(&parse_rule(&model, rule).unwrap_err(), 1, words);
    }
}

#[test]
fn in_a_file_a_value_that_is_gone_is_a_warning() {
    let acts = |rule| format!("[Parameter]\ncolour (enum): red, green\n[Constraint]\n{rule}");
    for rule in ["colour != blue", "!(colour = \"blue\")"] {
        let file = read(&acts(rule));
        assert_eq!(allowed(file.model()), ["red", "green"]);
        assert_says(&file.diagnostics()[0], 4, "has no value `blue`");
    }
    assert_eq!(refuse(&acts("colour = blue")).kind(), Kind::UnknownValue);
    assert_eq!(refuse(&acts("colour != gren")).kind(), Kind::UnknownValue);
    assert_says(&read(&acts("true => false => true")).diagnostics()[0], 4, "(a => b) => c");
}

#[test]
fn long_chains_are_flat_and_deep_nesting_is_refused() {
    let model = model(&[("b", &["true", "false"]), ("n", &["1"])]);
    let chain = parse_rule(&model, &["b"; 5000].join(" || ")).unwrap();
    assert!(matches!(chain.expr(), Expr::Any(parts) if parts.len() == 5000));

    let nested = |depth| format!("{}b{}", "(b || b && b = ".repeat(depth), ")".repeat(depth));
    assert_eq!(keeps(&model, &nested(DEPTH)), ["true 1"]);
    let many = |text: &str| text.repeat(100_000 / text.len().pow(2));
    for rule in [
        nested(DEPTH + 1),
        many("("),
        many("!"),
        many("- "),
        many("n + "),
        many("b => "),
        many("b <=> "),
    ] {
        assert_eq!(parse_rule(&model, &rule).unwrap_err().kind(), Kind::Limit);
    }
}
