//! Carrying rules over to a model that is derived from theirs.

use crate::{Expr, Number, Term};

/// Where an original parameter is found in the derived model.
pub struct Place {
    /// The column that holds it.
    pub column: usize,
    /// Its value for each value of that column.
    pub values: Vec<usize>,
}

impl Place {
    /// The parameter as a term, given the number that each of its values stands for.
    pub fn term(&self, number: impl Fn(usize) -> Number) -> Term {
        Term::Parameter(self.column, self.values.iter().map(|&value| number(value)).collect())
    }
}

/// The same condition in the derived model, given the place of each original parameter.
pub fn rewrite(expr: &Expr, places: &[Place]) -> Expr {
    let inner = |expr: &Expr| rewrite(expr, places);
    match expr {
        Expr::Constant(truth) => Expr::Constant(*truth),
        Expr::In(parameter, values) => {
            let (place, mut wanted) = (&places[*parameter], values.clone());
            wanted.sort_unstable();
            let holds = |&index: &usize| wanted.binary_search(&place.values[index]).is_ok();
            Expr::In(place.column, (0..place.values.len()).filter(holds).collect())
        }
        Expr::Not(expr) => !inner(expr),
        Expr::All(parts) => Expr::All(parts.iter().map(inner).collect()),
        Expr::Any(parts) => Expr::Any(parts.iter().map(inner).collect()),
        Expr::Iff(left, right) => Expr::Iff(Box::new(inner(left)), Box::new(inner(right))),
        Expr::Compare(left, comparison, right) => {
            Expr::compare(rewrite_term(left, places), *comparison, rewrite_term(right, places))
        }
    }
}

fn rewrite_term(term: &Term, places: &[Place]) -> Term {
    match term {
        Term::Constant(number) => Term::Constant(*number),
        Term::Parameter(parameter, numbers) => places[*parameter].term(|value| numbers[value]),
        Term::Apply(left, operation, right) => {
            rewrite_term(left, places).apply(*operation, rewrite_term(right, places))
        }
    }
}
