//! Comparisons in the simplest form that the engine has, for every syntax.

use tway::{Comparison, Expr, Number, Term};

/// The condition that a parameter has one of the values that `accepts` is true of.
pub(crate) fn select<T>(parameter: usize, values: &[T], accepts: impl Fn(&T) -> bool) -> Expr {
    Expr::In(parameter, (0..values.len()).filter(|&index| accepts(&values[index])).collect())
}

/// Compares two numbers. A parameter against a constant becomes a set of values.
pub(crate) fn numbers(left: Term, comparison: Comparison, right: Term) -> Expr {
    match (left, right) {
        (Term::Constant(a), Term::Constant(b)) => Expr::Constant(comparison.holds(a.cmp(&b))),
        (Term::Parameter(parameter, values), Term::Constant(constant)) => {
            select(parameter, &values, |value| comparison.holds(value.cmp(&constant)))
        }
        (Term::Constant(constant), Term::Parameter(parameter, values)) => {
            select(parameter, &values, |value| comparison.holds(constant.cmp(value)))
        }
        (left, right) => Expr::compare(left, comparison, right),
    }
}

/// Compares two parameters by a key for each of their values, such as its text in lower case.
pub(crate) fn keys<K: Ord>(
    left: (usize, &[K]),
    comparison: Comparison,
    right: (usize, &[K]),
) -> Expr {
    let mut order: Vec<&K> = left.1.iter().chain(right.1).collect();
    order.sort_unstable();
    order.dedup();
    let rank = |key: &K| Number::from(order.partition_point(|&other| other < key) as i64);
    let term = |(parameter, keys): (usize, &[K])| {
        Term::Parameter(parameter, keys.iter().map(rank).collect())
    };
    Expr::compare(term(left), comparison, term(right))
}

/// The comparison that says the same with its sides swapped.
pub(crate) fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        Comparison::Equal | Comparison::NotEqual => comparison,
    }
}
