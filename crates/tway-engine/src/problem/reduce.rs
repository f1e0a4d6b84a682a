//! A column is *determined* by another if each value of that one forces one of its values, as with
//! equivalent features. A requirement that has both need not combine the determined one: each of
//! its interactions is implied by one with the other column in its place.

use std::cmp::Reverse;

use super::Problem;
use crate::constraint::{Propagator, RowClauses};

impl Problem {
    /// Takes the determined columns out of what the searches must cover.
    pub(crate) fn reduce(&mut self, clauses: &RowClauses, propagator: &mut Propagator) {
        let owners = self.requirements.by_column(self.width());
        let is_candidate = |&c: &usize| self.rules.binds(c) && !owners[c].is_empty();
        let mut columns = Vec::from_iter((0..self.width()).filter(is_candidate));
        columns.sort_by_key(|&column| Reverse(self.sizes[column]));
        let mut is_determined = vec![false; self.width()];
        for column in columns {
            if is_determined[column] {
                continue;
            }
            for other in determined_by(column, clauses, propagator) {
                is_determined[other] |= owners[other].iter().all(|it| owners[column].contains(it));
            }
        }
        self.requirements = self.requirements.only(|column| !is_determined[column]);
    }
}

fn determined_by(column: usize, clauses: &RowClauses, propagator: &mut Propagator) -> Vec<usize> {
    let (numbering, mut common) = (&clauses.numbering, None::<Vec<usize>>);
    for value in numbering.of_column(column) {
        propagator.restart();
        propagator.assume([clauses.literal(value)]);
        let is_set = |&other: &usize| {
            numbering.of_column(other).any(|value| propagator.is_true(clauses.literal(value)))
        };
        let columns = common.get_or_insert_with(|| {
            let forced = propagator.consequences().iter().filter_map(|&set| clauses.value(set));
            forced.map(|value| numbering.cell(value).0).filter(|&other| other != column).collect()
        });
        columns.retain(is_set);
        if columns.is_empty() {
            break;
        }
    }
    common.unwrap_or_default()
}
