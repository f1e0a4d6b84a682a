//! This lists the changes that could mend a broken formula. Every row that keeps the formula, and
//! differs from the present one only in open columns, makes at least one of them. So an empty list
//! is a refutation, and a single change is forced.

use std::ops::RangeInclusive;

use tway_model::table::Cell;
use tway_runtime::Rng;

use super::Rules;
use super::formula::Formula;
use super::sum::{Addend, Sum};
use crate::cost;

/// One way towards mending a formula.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) cell: Cell,
    /// Whether it is a step of a sum towards its bounds. Only then is the shortfall known at once.
    pub(super) is_step: bool,
    /// How far the formula then still is from holding.
    pub(super) shortfall: u64,
    /// Set by the search, for as long as the change waits to be tried.
    pub(super) price: Option<u64>,
}

impl Change {
    fn new(cell: Cell) -> Self {
        Self { cell, is_step: false, shortfall: 0, price: None }
    }
}

pub(super) struct Mending<'a, P> {
    pub(super) rules: &'a Rules,
    pub(super) row: &'a [u16],
    /// What a change to a column costs, if it is open.
    pub(super) price: P,
    pub(super) budget: u64,
    /// Where more of one column's values would do, only so many are listed.
    pub(super) most_values: usize,
    pub(super) rng: &'a mut Rng,
    pub(super) changes: &'a mut Vec<Change>,
    pub(super) rule_checks: &'a mut u64,
}

impl<P: Fn(usize) -> Option<u64>> Mending<'_, P> {
    pub(super) fn list(&mut self, broken: &Formula) {
        let row = self.row;
        match broken {
            Formula::In(column, set) => {
                if (self.price)(*column).is_some() {
                    let size = self.rules.size(*column);
                    let start = if size > self.most_values { self.rng.below(size) } else { 0 };
                    let values = set.values_from(start).take(self.most_values);
                    self.changes.extend(values.map(|value| Change::new((*column, value))));
                }
            }
            Formula::Any(parts) => parts.iter().for_each(|part| self.list(part)),
            // Every false part must be mended, so the one with the fewest changes will do.
            Formula::All(parts) => {
                let (start, mut fewest) = (self.changes.len(), usize::MAX);
                for part in parts.iter().filter(|part| !part.holds(row)) {
                    let end = self.changes.len();
                    self.list(part);
                    let count = self.changes.len() - end;
                    self.changes.drain(if count < fewest { start..end } else { end..end + count });
                    fewest = fewest.min(count);
                }
            }
            Formula::Sum(sum) => sum.accepted().for_each(|totals| self.list_steps(sum, totals)),
            other => other.each_mention(&mut |column, _| {
                if (self.price)(column).is_some() {
                    let values = (0..self.rules.size(column) as u16).filter(|&v| v != row[column]);
                    self.changes.extend(values.map(|value| Change::new((column, value))));
                }
            }),
        }
    }

    fn is_affordable(&self, addend: &Addend) -> bool {
        (self.price)(addend.column).is_some_and(|price| price <= self.budget)
    }

    /// Lists the changes that move the sum towards these totals, and after which the other open
    /// columns can still reach them.
    fn list_steps(&mut self, sum: &Sum, totals: RangeInclusive<i64>) {
        let (low, high, start) = (*totals.start(), *totals.end(), self.changes.len());
        // The total, and how far the open columns can lower and raise it.
        let (mut total, mut fall, mut rise) = (0, 0, 0);
        for addend in &sum.addends {
            let (weight, is_open) =
                (addend.weight(self.row[addend.column]), self.is_affordable(addend));
            total += weight;
            fall += i64::from(is_open) * weight;
            rise += i64::from(is_open) * (addend.span - weight);
        }
        let (is_heavy, is_in_reach) = (total > high, total - fall <= high && total + rise >= low);
        for addend in sum.addends.iter().take_while(|_| is_in_reach) {
            let weight = addend.weight(self.row[addend.column]);
            if weight == if is_heavy { 0 } else { addend.span } || !self.is_affordable(addend) {
                continue;
            }
            let others = total - weight;
            let (least, most) =
                (others - (fall - weight), others + (rise - (addend.span - weight)));
            let mut ranks = addend.ranks(match is_heavy {
                true => low - most..=(high - least).min(weight - 1),
                false => (low - most).max(weight + 1)..=high - least,
            });
            if ranks.len() > self.most_values {
                // Those are kept that mend the sum alone, or come nearest to that.
                let best = addend.ranks(low - others..=high - others);
                let middle = best.start + self.rng.below(best.len() + 1);
                let first = middle.saturating_sub(self.most_values / 2);
                let first = first.clamp(ranks.start, ranks.end - self.most_values);
                ranks = first..first + self.most_values;
            }
            self.changes.extend(ranks.map(|rank| {
                let value = addend.ranked[rank];
                let moved = others + addend.weight(value);
                let shortfall = (low - moved).max(moved - high).max(0) as u64;
                Change { is_step: true, shortfall, ..Change::new((addend.column, value)) }
            }));
        }
        let listed = self.changes.len() - start;
        *self.rule_checks += cost::checks_to_list_changes(sum.addends.len(), listed);
    }
}
