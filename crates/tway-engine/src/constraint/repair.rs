//! A repair forces cells into a valid row and mends what breaks. It is a depth-first search with
//! propagation, as in DPLL, that starts from the row as it stands.
//!
//! It takes a broken conjunct, tries each change that could mend it, and never changes a column
//! twice. Any valid row must differ from the present one in one of those ways, so a search that
//! runs out of options proves that none exists. The row is valid before and after every call.

use tway_model::table::Cell;
use tway_runtime::Rng;

use super::Rules;
use super::mending::{Change, Mending};
use crate::cost;
use crate::tuning::LISTED_CHANGES;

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
    options: Vec<Change>,
    movable: Vec<(usize, i64)>,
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
            movable: Vec::new(),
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
            if self.list_options(self.broken[next], row, price, budget) {
                let (count, only) = (self.options.len() - start, self.options.get(start).copied());
                self.options.truncate(start);
                if count <= 1 {
                    let Some(left) = only.and_then(|it| self.change(row, it.cell, price, budget))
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
        let is_broken = |&at: &usize| self.list_options(self.broken[at], row, price, budget);
        let Some(at) = unsettled.find(is_broken) else {
            return Repair::Done;
        };
        self.rng.shuffle(&mut self.options[start..]);
        self.rank_options(self.broken[at], start, row, price);
        let (trail, broken) = (self.trail.len(), self.broken.len());
        let (mut outcome, mut last) = (Repair::Refuted, None);
        while let Some(next) = self.next_best(start, last, budget) {
            let option = self.options[next];
            // A sum may need many steps, so its best step is no guess while more must follow.
            let is_guess = !(last.is_none() && option.is_step && option.shortfall > 0);
            last = Some(next);
            if is_guess && self.guesses_left == 0 {
                outcome = Repair::GaveUp;
                break;
            }
            if let Some(left) = self.change(row, option.cell, price, budget) {
                self.guesses_left -= usize::from(is_guess);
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

    /// Sets the price and the shortfall of the options from `start` on.
    fn rank_options(&mut self, id: u32, start: usize, row: &mut [u16], price: &impl Price) {
        let conjunct = &self.rules.conjuncts[id as usize];
        for option in &mut self.options[start..] {
            let (column, value) = option.cell;
            option.price = price(column).unwrap_or(u64::MAX);
            if !option.is_step {
                let old = std::mem::replace(&mut row[column], value);
                option.shortfall = (!conjunct.formula.holds(row)).into();
                row[column] = old;
                self.rule_checks += conjunct.checks;
            }
        }
    }

    /// The affordable option from `start` on that comes after the `last` by rank, then by place.
    /// Few ranks are reached, so this is quicker than sorting.
    fn next_best(&self, start: usize, last: Option<usize>, budget: u64) -> Option<usize> {
        let (options, end) = (&self.options, self.options.len());
        let rank = |at: &usize| (options[*at].shortfall, options[*at].price);
        let reached = last.as_ref().map(rank);
        let equal = last.and_then(|last| (last + 1..end).find(|at| Some(rank(at)) == reached));
        let is_left = |at: &usize| Some(rank(at)) > reached && options[*at].price <= budget;
        equal.or_else(|| (start..end).filter(is_left).min_by_key(rank))
    }

    /// If the conjunct is broken, pushes changes of which every mended row makes at least one.
    fn list_options(&mut self, id: u32, row: &[u16], price: &impl Price, budget: u64) -> bool {
        let conjunct = &self.rules.conjuncts[id as usize];
        self.rule_checks += cost::CHECKS_TO_LIST_OPTIONS * conjunct.checks;
        let mut mending = Mending {
            rules: self.rules,
            row,
            price: |column: usize| if self.settled[column] { None } else { price(column) },
            budget,
            // The search gives up before it has tried them all, so it proves nothing false.
            most_values: self.guesses_left.saturating_add(2).max(LISTED_CHANGES),
            rng: &mut self.rng,
            movable: &mut self.movable,
            changes: &mut self.options,
            rule_checks: &mut self.rule_checks,
        };
        mending.list_if_broken(&conjunct.formula)
    }
}
