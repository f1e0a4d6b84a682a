//! Repacking is Culberson's iterated greedy colouring. A *class* is the listed interactions that
//! one row took. The suite is packed again, class by class in another order, and each new row is
//! opened for what is left of one class. So no round needs more rows for them than the last.
//!
//! Only interactions that few rows hold are listed. Before a suite counts as complete it is
//! scanned, and whatever it lacks joins the list.

use tway_model::table::Table;
use tway_runtime::Rng;

use super::backlog::Backlog;
use super::row::RowPacker;
use crate::constraint::{Propagator, RowClauses};
use crate::construct::FeasibilitySource;
use crate::cost;
use crate::coverage::{BitmapIndex, Interactions};
use crate::reference::SearchContext;
use crate::tuning::{OFFERED_PER_ROW, SHUFFLE_ONE_IN};

pub(crate) struct Repacker<'a> {
    context: SearchContext<'a>,
    clauses: &'a RowClauses,
    propagator: Propagator,
    list: Interactions,
    /// The given rows' classes come first.
    classes: Vec<Vec<u32>>,
    /// Listed interactions that are in no class yet.
    unplaced: Vec<u32>,
    rng: Rng,
}

impl<'a> Repacker<'a> {
    pub(crate) fn new(
        context: SearchContext<'a>,
        (clauses, propagator): (&'a RowClauses, &Propagator),
        list: Interactions,
        rng: Rng,
    ) -> Self {
        let (propagator, classes, unplaced) = (propagator.fork(), Vec::new(), Vec::new());
        Self { context, clauses, propagator, list, classes, unplaced, rng }
    }

    pub(crate) fn work(&self) -> u64 {
        self.propagator.work
    }

    /// About the work of one round on a suite of `size` rows, or less.
    pub(crate) fn least_work(&self, size: usize) -> u64 {
        cost::propagate(0, 0) * size as u64 * u64::from(self.clauses.cnf.variables())
    }

    /// Takes its classes from a complete suite, if that has fewer.
    fn adopt(&mut self, suite: &Table) {
        if !self.classes.is_empty() && self.classes.len() <= suite.len() {
            return;
        }
        let bitmaps = BitmapIndex::new(suite, &self.context.problem.sizes);
        (self.classes, self.unplaced) = (vec![Vec::new(); suite.len()], Vec::new());
        let mut cells = Vec::new();
        for (values, id) in self.list.iter().zip(0..) {
            self.clauses.numbering.write_cells(values, &mut cells);
            bitmaps.first_with(&cells).into_iter().for_each(|row| self.classes[row].push(id));
        }
    }

    /// Repacks for about `work`, and returns the smallest complete suite that it met, if that beats
    /// the `suite`.
    pub(crate) fn run(&mut self, work: u64, (bound, suite): (usize, &Table)) -> Option<Table> {
        self.adopt(suite);
        let (end, mut size, mut best) = (self.propagator.work + work, suite.len(), None);
        while self.propagator.work < end && size > bound {
            let Some(rows) = self.round() else { break };
            if rows.len() < size {
                let Some(missing) = self.context.missing(&rows) else { break };
                self.propagator.work += self.context.scan_cost(rows.len());
                self.unplaced.extend((self.list.len() as u32..).take(missing.len()));
                self.list.extend(missing.iter());
                if missing.is_empty() {
                    (size, best) = (rows.len(), Some(rows));
                }
            }
        }
        best
    }

    /// Packs all classes again. `None` if it was stopped.
    fn round(&mut self) -> Option<Table> {
        let SearchContext { problem, reference, control } = self.context;
        let (numbering, given) = (&self.clauses.numbering, problem.given.len());
        let mut order = self.classes.clone();
        match self.rng.one_in(SHUFFLE_ONE_IN) {
            true => self.rng.shuffle(&mut order[given..]),
            false => order[given..].reverse(),
        }
        let queue = Vec::from_iter(self.unplaced.iter().chain(order.iter().flatten()).copied());
        self.propagator.work += cost::LIST_INTERACTION * self.list.len() as u64;
        let mut backlog = Backlog::new(self.list.clone(), numbering.len());
        let (rules, source) =
            ((self.clauses, &mut self.propagator), FeasibilitySource::Suite(reference));
        let mut packer = RowPacker::new(problem, rules, source, self.rng.fork());
        let (mut classes, mut passed) = (Vec::new(), self.unplaced.len());
        let singles = self.unplaced.iter().map(std::slice::from_ref);
        for (index, class) in order.iter().map(Vec::as_slice).chain(singles).enumerate() {
            passed = queue.len().min(passed + class.len());
            let waiting = class.iter().filter(|&&id| backlog.is_waiting(id));
            let mut required = Vec::from_iter(waiting.flat_map(|&id| backlog.get(id)).copied());
            if index < given {
                required.extend(numbering.of_row(problem.given.row(index)));
            } else if required.is_empty() {
                continue;
            }
            required.sort_unstable();
            required.dedup();
            let later = queue[passed..].iter().filter(|&&id| backlog.is_waiting(id));
            let first = self.unplaced.iter().filter(|&&id| backlog.is_waiting(id));
            let offered = Vec::from_iter(first.chain(later).copied().take(OFFERED_PER_ROW));
            packer.propagator.work +=
                cost::PASS_LITERAL * (queue.len() - passed).min(4 * OFFERED_PER_ROW) as u64;
            if control.is_over() || packer.add_row(&required, &offered, &mut backlog) != Ok(true) {
                return None;
            }
            classes.push(std::mem::take(&mut packer.covered));
        }
        (self.classes, self.unplaced) = (classes, Vec::new());
        Some(packer.rows)
    }
}
