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
    /// Set when the changes are ranked.
    pub(super) price: u64,
}

impl Change {
    fn new(cell: Cell) -> Self {
        Self { cell, is_step: false, shortfall: 0, price: 0 }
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
    /// Scratch: the addends that can move a sum the right way, with their weights.
    pub(super) movable: &'a mut Vec<(usize, i64)>,
    pub(super) changes: &'a mut Vec<Change>,
    pub(super) rule_checks: &'a mut u64,
}

impl<P: Fn(usize) -> Option<u64>> Mending<'_, P> {
    /// Whether the formula is broken. If so, it lists the changes.
    #[inline]
    pub(super) fn list_if_broken(&mut self, formula: &Formula) -> bool {
        if let Formula::Sum(sum) = formula {
            return self.list_sum(sum);
        }
        let is_broken = !formula.holds(self.row);
        if is_broken {
            self.list(formula);
        }
        is_broken
    }

    fn list(&mut self, broken: &Formula) {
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
            Formula::Sum(sum) => _ = self.list_sum(sum),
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

    /// Whether the sum is broken.
    fn list_sum(&mut self, sum: &Sum) -> bool {
        let total = sum.total(self.row);
        let is_broken = !sum.accepts(total);
        if is_broken {
            sum.accepted().for_each(|wanted| self.list_steps(sum, total, wanted));
        }
        is_broken
    }

    /// Finds the open addends that can move the total down, or up, and returns how far together.
    fn find_movable(&mut self, sum: &Sum, down: bool) -> i64 {
        let mut reach = 0;
        self.movable.clear();
        for (index, weight) in sum.weights(self.row).enumerate() {
            let room = if down { weight } else { sum.addends[index].span - weight };
            if room > 0 && self.is_affordable(&sum.addends[index]) {
                reach += room;
                self.movable.push((index, weight));
            }
        }
        reach
    }

    /// How far the open addends can take back a step down, or up, that goes too far. Twice the
    /// greatest span leaves enough for any step, so the count stops there.
    fn reach_back(&self, sum: &Sum, down: bool) -> i64 {
        let (mut reach, enough) = (0, 2 * sum.addends[0].span);
        for (addend, weight) in sum.addends.iter().zip(sum.weights(self.row)) {
            if reach >= enough {
                break;
            } else if self.is_affordable(addend) {
                reach += if down { addend.span - weight } else { weight };
            }
        }
        reach
    }

    /// Lists the changes that move the total towards those wanted, and after which the other open
    /// columns can still reach them.
    fn list_steps(&mut self, sum: &Sum, total: i64, wanted: RangeInclusive<i64>) {
        let (low, high, start) = (*wanted.start(), *wanted.end(), self.changes.len());
        let down = total > high;
        let reach = self.find_movable(sum, down);
        if reach < if down { total - high } else { low - total } {
            self.movable.clear();
        }
        let back = if self.movable.is_empty() { 0 } else { self.reach_back(sum, down) };
        let (fall, rise) = if down { (reach, back) } else { (back, reach) };
        for &(index, weight) in self.movable.iter() {
            let (addend, others) = (&sum.addends[index], total - weight);
            let least = others - (fall - weight).max(0);
            let most = others + (rise - (addend.span - weight)).max(0);
            let mut ranks = addend.ranks(match down {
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
        *self.rule_checks +=
            cost::checks_to_list_steps(sum.addends.len(), self.movable.len(), listed);
    }
}
