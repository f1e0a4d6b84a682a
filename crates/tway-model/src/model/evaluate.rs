//! What a rule means. Every encoding of the rules is held against these definitions.

use super::{Comparison, Expr, Number, Term, apply};

/// Whether the condition holds in the test whose values `value_of` gives.
pub fn holds(expr: &Expr, value_of: &impl Fn(usize) -> usize) -> bool {
    match expr {
        Expr::Constant(truth) => *truth,
        Expr::In(parameter, values) => values.contains(&value_of(*parameter)),
        Expr::Not(inner) => !holds(inner, value_of),
        Expr::All(parts) => parts.iter().all(|part| holds(part, value_of)),
        Expr::Any(parts) => parts.iter().any(|part| holds(part, value_of)),
        Expr::Iff(left, right) => holds(left, value_of) == holds(right, value_of),
        Expr::Compare(left, comparison, right) => compares(left, *comparison, right, value_of),
    }
}

/// Whether both terms are defined and compare in this way.
pub fn compares(
    left: &Term,
    comparison: Comparison,
    right: &Term,
    value_of: &impl Fn(usize) -> usize,
) -> bool {
    let sides = number(left, value_of).zip(number(right, value_of));
    sides.is_some_and(|(left, right)| comparison.holds(left.cmp(&right)))
}

/// The term's number, unless it is undefined.
pub fn number(term: &Term, value_of: &impl Fn(usize) -> usize) -> Option<Number> {
    match term {
        Term::Constant(number) => Some(*number),
        Term::Parameter(parameter, numbers) => Some(numbers[value_of(*parameter)]),
        Term::Apply(left, operation, right) => {
            apply(number(left, value_of)?, *operation, number(right, value_of)?)
        }
    }
}

/// Calls `visit` for each mention of a parameter in the term.
pub fn each_parameter(term: &Term, visit: &mut impl FnMut(usize)) {
    match term {
        Term::Constant(_) => {}
        Term::Parameter(parameter, _) => visit(*parameter),
        Term::Apply(left, _, right) => {
            each_parameter(left, visit);
            each_parameter(right, visit);
        }
    }
}
