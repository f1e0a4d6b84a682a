//! Conditions on how many of some features are selected, none of them of quadratic size.

use tway::{Arithmetic, Comparison, Expr, Number, Term};

pub(super) fn selected(feature: usize) -> Expr {
    Expr::is(feature, 1)
}

pub(super) fn deselected(feature: usize) -> Expr {
    Expr::is(feature, 0)
}

/// At most one of the conditions holds. The positions of two would differ in some bit, so it is
/// enough that no bit is set for one and clear for another. Unlike a sum, this needs no arithmetic,
/// and a solver rules out all the others as soon as one holds.
pub(super) fn at_most_one(conditions: &[Expr]) -> Expr {
    let any_with = |bit: u32, state: usize| {
        let side = conditions.iter().enumerate().filter(|(at, _)| at >> bit & 1 == state);
        Expr::Any(side.map(|(_, condition)| condition.clone()).collect())
    };
    let bits = 0..conditions.len().next_power_of_two().ilog2();
    Expr::All(bits.map(|bit| Expr::Any(vec![!any_with(bit, 0), !any_with(bit, 1)])).collect())
}

/// The number of selected features, of which there is at least one, compares so with the bound.
pub(super) fn count_is(features: &[usize], comparison: Comparison, bound: usize) -> Expr {
    Expr::compare(sum(features), comparison, Term::Constant(Number::from(bound as i64)))
}

/// Balanced, to stay far from the limit on nesting.
fn sum(features: &[usize]) -> Term {
    if let [only] = *features {
        return Term::Parameter(only, vec![Number::from(0), Number::from(1)]);
    }
    let (left, right) = features.split_at(features.len() / 2);
    sum(left).apply(Arithmetic::Add, sum(right))
}
