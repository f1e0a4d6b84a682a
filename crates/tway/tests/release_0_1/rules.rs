//! Rules, their arithmetic, and the oracle that answers for them.

use std::cmp::Ordering;

use tway::{
    Arithmetic, Cancel, Comparison, Error, Expr, Model, Number, Oracle, Parameter, Rule, Term,
};

use crate::support::{levels, phones, raised, row};

/// The rows of two binary parameters that keep the condition, as `00`, `01`, `10` and `11`.
fn kept_by(expr: Expr) -> String {
    let mut model = levels("2^2");
    model.add_rule(Rule::new(expr, "the rule")).unwrap();
    let mut oracle = Oracle::new(&model, Cancel::new()).unwrap();
    let rows = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
    let kept = rows.filter(|&(a, b)| oracle.allows(&[(0, a), (1, b)]).unwrap());
    Vec::from_iter(kept.map(|(a, b)| format!("{a}{b}"))).join(" ")
}

fn number(text: &str) -> Term {
    Term::Constant(Number::parse(text).unwrap())
}

/// A parameter whose two values stand for these numbers.
fn parameter(index: usize, numbers: [i64; 2]) -> Term {
    Term::Parameter(index, numbers.map(Number::from).to_vec())
}

#[test]
fn each_kind_of_condition_keeps_its_rows() {
    let (a, b) = (|| Expr::is(0, 1), || Expr::is(1, 1));
    let (left, right) = (Box::new(parameter(0, [1, 5])), Box::new(parameter(1, [0, 3])));
    for (expr, kept) in [
        (Expr::Constant(true), "00 01 10 11"),
        (Expr::Constant(false), ""),
        (Expr::In(1, vec![0]), "00 10"),
        (Expr::Not(Box::new(a())), "00 01"),
        (!b(), "00 10"),
        (Expr::All(vec![a(), b()]), "11"),
        (Expr::Any(vec![a(), b()]), "01 10 11"),
        (Expr::Iff(Box::new(a()), Box::new(b())), "00 11"),
        (a().implies(b()), "00 01 11"),
        (Expr::Compare(left, Comparison::Less, right), "01"),
    ] {
        assert_eq!(kept_by(expr.clone()), kept, "{expr:?}");
    }
}

#[test]
fn the_six_comparisons_are_all_there_are() {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};

    for comparison in [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual] {
        // A caller's `match` needs no wildcard, so a new variant would break it.
        let expected = match comparison {
            Equal => [false, true, false],
            NotEqual => [true, false, true],
            Less => [true, false, false],
            LessOrEqual => [true, true, false],
            Greater => [false, false, true],
            GreaterOrEqual => [false, true, true],
        };
        let orderings = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        assert_eq!(orderings.map(|ordering| comparison.holds(ordering)), expected);
    }
}

#[test]
fn arithmetic_is_exact() {
    for (operation, result) in [
        (Arithmetic::Add, "-5"),
        (Arithmetic::Subtract, "-9"),
        (Arithmetic::Multiply, "-14"),
        (Arithmetic::Divide, "-3.5"),
        (Arithmetic::Quotient, "-3"),
        (Arithmetic::Remainder, "-1"),
    ] {
        let term = parameter(0, [-7, 8]).apply(operation, number("2"));
        let kept = kept_by(Expr::compare(term, Comparison::Equal, number(result)));
        assert_eq!(kept, "00 01", "{operation:?}");
    }
}

#[test]
fn a_comparison_with_an_undefined_number_is_false() {
    let (one, divisor) = (Box::new(number("1")), Box::new(parameter(0, [0, 1])));
    let quotient = Term::Apply(one, Arithmetic::Divide, divisor);
    assert_eq!(kept_by(Expr::compare(quotient, Comparison::NotEqual, number("9"))), "10 11");
}

#[test]
fn numbers_are_read_from_decimal_notation() {
    assert_eq!(Number::parse("1e3"), Some(Number::from(1000)));
    assert_eq!(Number::parse("-12"), Some(Number::from(-12i64)));
    assert_eq!(Number::parse("twelve"), None);
    let half = Number::parse(".5").unwrap();
    assert_eq!(Number::parse("+0.5"), Some(half));
    assert!(half < Number::from(1) && !half.is_integer() && Number::from(1).is_integer());
}

#[test]
fn a_model_keeps_its_rules_in_order() -> Result<(), Error> {
    let mut model = phones();
    let expr: Expr = model.is("Cores", "8")?;
    assert_eq!(expr, Expr::is(2, 1));
    let rule = Rule::new(expr.clone(), "many cores");
    assert_eq!((rule.expr(), rule.text(), rule.line()), (&expr, "many cores", None));

    model.add_rule(rule.at_line(7))?;
    assert!(model.add_rule(Rule::new(Expr::is(3, 0), "no such parameter")).is_err());
    assert!(model.is("Cores", "3").is_err() && model.forbid([("Screen", "big")]).is_err());
    let rules: &[Rule] = model.rules();
    assert_eq!(Vec::from_iter(rules.iter().map(Rule::line)), [None, Some(7usize)]);
    Ok(())
}

#[test]
fn the_oracle_allows_completes_and_explains() -> Result<(), Error> {
    let model = phones();
    let mut oracle: Oracle<'_> = Oracle::new(&model, Cancel::new())?;
    let forbidden = [(0, 1), (1, 0)];
    assert!(oracle.allows(&[(0, 1)])? && !oracle.allows(&forbidden)?);
    assert_eq!(oracle.complete(&[(0, 1)], &[(1, 0), (2, 1)])?, Some(vec![1usize, 1, 1]));
    assert_eq!(oracle.complete(&forbidden, &[])?, None);
    assert_eq!(oracle.explain(&forbidden)?, Some(vec![0usize]));
    assert_eq!(oracle.explain(&[(0, 1)])?, None);

    let cancelled = Oracle::new(&model, raised()).and_then(|mut oracle| oracle.allows(&[(0, 1)]));
    assert_eq!(cancelled, Err(Error::Cancelled));
    Ok(())
}

#[test]
fn a_contradiction_names_the_rules_that_conflict() -> Result<(), Error> {
    let mut model = Model::new([Parameter::new("A", 0..2), Parameter::new("B", 0..2)])?;
    for cell in [("A", "0"), ("B", "0"), ("A", "1")] {
        model.forbid([cell])?;
    }
    let contradiction = Error::Contradiction { rules: vec![0usize, 2] };
    assert_eq!(tway::generate(&model), Err(contradiction.clone()));
    assert_eq!(tway::verify(&model, &[row([0, 1])]), Err(contradiction));
    Ok(())
}
