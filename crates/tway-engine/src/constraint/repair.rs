//! A repair forces cells into a valid row and mends what breaks. It is a depth-first search with
//! propagation, as in DPLL, that starts from the row as it stands.
//!
//! It takes a broken conjunct, tries each change that could mend it, and never changes a column
//! twice. Any valid row must differ from the present one in one of those ways, so a search that
//! runs out of options proves that none exists. The row is valid before and after every call.

use tway_model::table::Cell;
use tway_runtime::Rng;

use super::Rules;
use super::formula::Formula;
use crate::cost;

/// How an attempt ended. Unless it is `Done`, the row is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    Done,
    /// No valid row has the forced cells and the locked ones at a price within the ceiling.
    Refuted,
    GaveUp,
}

/// Working space for repairs, kept between them.
#[derive(Clone)]
pub(crate) struct Repairer<'r> {
    rules: &'r Rules,
    rng: Rng,
    /// The columns settled so far, each with the value that it had.
    trail: Vec<Cell>,
    settled: Vec<bool>,
    /// Conjuncts that were broken when noted; some have been mended since.
    broken: Vec<u32>,
    /// The changes that each open level of the search may try.
    options: Vec<Cell>,
    guesses_left: usize,
    rule_checks: u64,
}

/// What a change to a column costs, or `None` if it is locked.
trait Price: Fn(usize) -> Option<u64> {}
impl<F: Fn(usize) -> Option<u64>> Price for F {}

impl<'r> Repairer<'r> {
    pub(crate) fn new(rules: &'r Rules, rng: Rng) -> Self {
        Self {
            rules,
            rng,
            trail: Vec::new(),
            settled: vec![false; rules.width()],
            broken: Vec::new(),
            options: Vec::new(),
            guesses_left: 0,
            rule_checks: 0,
        }
    }

    /// Writes `cells` into a valid, complete `row` and keeps it valid. Other columns change only
    /// where `price` gives a cost, and for at most `ceiling` in all. The search makes at most
    /// `guesses` choices that it may have to take back.
    pub(crate) fn force(
        &mut self,
        row: &mut [u16],
        cells: &[Cell],
        price: impl Fn(usize) -> Option<u64>,
        ceiling: u64,
        guesses: usize,
    ) -> Repair {
        self.trail.drain(..).for_each(|(column, _)| self.settled[column] = false);
        self.broken.clear();
        self.guesses_left = guesses;
        cells.iter().for_each(|&cell| self.settle(row, cell));
        for (index, &cell) in cells.iter().enumerate() {
            if self.trail[index] != cell {
                self.note_broken(row, cell);
            }
        }
        let outcome = self.mend(row, 0, &price, ceiling);
        if outcome != Repair::Done {
            self.undo(row);
        }
        outcome
    }

    /// The columns that the last successful repair set, each with the value that it had.
    pub(crate) fn replaced(&self) -> &[Cell] {
        &self.trail
    }

    /// Takes back the last repair.
    pub(crate) fn undo(&mut self, row: &mut [u16]) {
        self.unwind(row, 0);
    }

    /// The number of rule checks since the last call.
    pub(crate) fn take_rule_checks(&mut self) -> u64 {
        std::mem::take(&mut self.rule_checks)
    }

    fn settle(&mut self, row: &mut [u16], (column, value): Cell) {
        self.trail.push((column, std::mem::replace(&mut row[column], value)));
        self.settled[column] = true;
    }

    fn unwind(&mut self, row: &mut [u16], length: usize) {
        for (column, old) in self.trail.drain(length..).rev() {
            row[column] = old;
            self.settled[column] = false;
        }
    }

    fn note_broken(&mut self, row: &[u16], (column, _): Cell) {
        self.rule_checks += self.rules.each_broken(row, column, |id| self.broken.push(id));
    }

    /// Makes one change if `budget` pays for it, and returns what is left.
    fn change(
        &mut self,
        row: &mut [u16],
        cell: Cell,
        price: &impl Price,
        budget: u64,
    ) -> Option<u64> {
        let left = budget.checked_sub(price(cell.0)?)?;
        self.settle(row, cell);
        self.note_broken(row, cell);
        Some(left)
    }

    /// Mends the conjuncts noted from `first` on; the earlier ones hold, or are noted again.
    fn mend(
        &mut self,
        row: &mut [u16],
        first: usize,
        price: &impl Price,
        mut budget: u64,
    ) -> Repair {
        // Changes that have no alternative come first, since they need no guess.
        let mut next = first;
        while next < self.broken.len() {
            let start = self.options.len();
            if self.list_options(self.broken[next], row, price) {
                let (count, only) = (self.options.len() - start, self.options.get(start).copied());
                self.options.truncate(start);
                if count <= 1 {
                    let Some(left) = only.and_then(|cell| self.change(row, cell, price, budget))
                    else {
                        return Repair::Refuted;
                    };
                    budget = left;
                }
            }
            next += 1;
        }
        self.guess(row, first, price, budget)
    }

    /// Tries each way to mend the first conjunct that is still broken, the most promising first.
    fn guess(&mut self, row: &mut [u16], first: usize, price: &impl Price, budget: u64) -> Repair {
        let start = self.options.len();
        let mut unsettled = first..self.broken.len();
        let Some(at) = unsettled.find(|&at| self.list_options(self.broken[at], row, price)) else {
            return Repair::Done;
        };
        let formula = &self.rules.conjuncts[self.broken[at] as usize].formula;
        self.rng.shuffle(&mut self.options[start..]);
        self.options[start..].sort_by_cached_key(|&(column, value)| {
            let old = std::mem::replace(&mut row[column], value);
            let still_broken = !formula.holds(row);
            row[column] = old;
            (still_broken, price(column))
        });
        self.rule_checks += (self.options.len() - start) as u64;
        let (trail, broken) = (self.trail.len(), self.broken.len());
        let mut outcome = Repair::Refuted;
        for option in start..self.options.len() {
            if self.guesses_left == 0 {
                outcome = Repair::GaveUp;
                break;
            }
            if let Some(left) = self.change(row, self.options[option], price, budget) {
                self.guesses_left -= 1;
                outcome = self.mend(row, at, price, left);
                if outcome != Repair::Refuted {
                    break;
                }
                self.unwind(row, trail);
                self.broken.truncate(broken);
            }
        }
        self.options.truncate(start);
        outcome
    }

    /// If the conjunct is broken, pushes changes of which every mended row makes at least one.
    fn list_options(&mut self, id: u32, row: &[u16], price: &impl Price) -> bool {
        let formula = &self.rules.conjuncts[id as usize].formula;
        self.rule_checks += cost::CHECKS_TO_LIST_OPTIONS;
        let is_broken = !formula.holds(row);
        if is_broken {
            self.push_options(formula, row, price);
        }
        is_broken
    }

    fn push_options(&mut self, broken: &Formula, row: &[u16], price: &impl Price) {
        let is_open = |settled: &[bool], column: usize| !settled[column] && price(column).is_some();
        match broken {
            Formula::In(column, set) => {
                if is_open(&self.settled, *column) {
                    self.options.extend(set.values().map(|value| (*column, value)));
                }
            }
            Formula::Any(parts) => parts.iter().for_each(|p| self.push_options(p, row, price)),
            // Every false part must be mended, so the one with the fewest options will do.
            Formula::All(parts) => {
                let (start, mut fewest) = (self.options.len(), usize::MAX);
                for part in parts.iter().filter(|part| !part.holds(row)) {
                    let end = self.options.len();
                    self.push_options(part, row, price);
                    let count = self.options.len() - end;
                    self.options.drain(if count < fewest { start..end } else { end..end + count });
                    fewest = fewest.min(count);
                }
            }
            other => other.each_mention(&mut |column, _| {
                if is_open(&self.settled, column) {
                    let values = (0..self.rules.size(column) as u16).filter(|&v| v != row[column]);
                    self.options.extend(values.map(|value| (column, value)));
                }
            }),
        }
    }
}
