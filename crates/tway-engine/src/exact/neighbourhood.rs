//! A step of the large-neighbourhood search takes some rows out of a complete suite, and asks for
//! one row fewer that holds what only they held.
//!
//! A clique among those interactions shows a hopeless choice at once, and otherwise fixes its
//! members to rows. The neighbourhood grows after a "no", and shrinks when the solver gives up.

use tway_model::table::Table;
use tway_runtime::Rng;

use super::question::{Answer, Question};
use crate::bound::{Clique, CliqueBound, Pool};
use crate::constraint::{Propagator, RowClauses};
use crate::cost;
use crate::coverage::{BitmapIndex, Interactions};
use crate::reference::SearchContext;
use crate::tuning::{FIRST_NEIGHBOURHOOD, NEIGHBOURHOOD_LOADS};

pub(crate) struct NeighbourhoodSearch<'a> {
    context: SearchContext<'a>,
    clauses: &'a RowClauses,
    clique: CliqueBound<'a>,
    /// How many rows a step takes out.
    removed: usize,
    rng: Rng,
}

impl<'a> NeighbourhoodSearch<'a> {
    pub(crate) fn new(
        context: SearchContext<'a>,
        rules: (&'a RowClauses, &Propagator),
        mut rng: Rng,
    ) -> Self {
        let clique = CliqueBound::new(context, rules, rng.fork());
        Self { context, clauses: rules.0, clique, removed: FIRST_NEIGHBOURHOOD, rng }
    }

    /// The least work with which a step on a suite of `size` rows is worth trying.
    pub(crate) fn least_work(&self, size: usize) -> u64 {
        2 * self.context.scan_cost(size) + 4 * Question::cost(self.clauses, self.removed.min(size))
    }

    /// Searches from a complete suite for about `work`, and returns a smaller one if it finds any,
    /// with the work that it did.
    pub(crate) fn run(&mut self, work: u64, suite: &Table, known: &Clique) -> (Option<Table>, u64) {
        let (mut best, mut spent) = (None, 0);
        while spent < work && !self.context.control.is_over() {
            let suite = best.as_ref().unwrap_or(suite);
            if suite.len() <= known.rows {
                break;
            }
            let kept = self.rows_to_keep(suite, &known.outside);
            let count = suite.len() - kept.len() - 1;
            spent += self.context.scan_cost(suite.len()) + cost::index_rows(suite);
            let Some(list) = self.context.missing(&kept) else { break };
            let (answer, used) = self.ask((&list, &kept), count, work);
            spent += used;
            match answer {
                Answer::Rows(rows) => {
                    let mut smaller = kept;
                    rows.rows().for_each(|row| smaller.push(row));
                    best = Some(smaller);
                }
                Answer::Impossible => self.removed = count + 2 + count / 8,
                Answer::Unknown => self.removed = (count - count / 4).max(2),
            }
        }
        (best, spent)
    }

    /// All but some of the rows that are not given. Half of those hold no member of the clique, if
    /// there are enough, since the rows that do can never become fewer.
    fn rows_to_keep(&mut self, suite: &Table, clique: &Interactions) -> Table {
        let (problem, numbering) = (self.context.problem, &self.clauses.numbering);
        let bitmaps = BitmapIndex::new(suite, &problem.sizes);
        let mut is_needed = vec![false; suite.len()];
        let mut cells = Vec::new();
        for member in clique.iter() {
            numbering.write_cells(member, &mut cells);
            bitmaps.first_with(&cells).into_iter().for_each(|row| is_needed[row] = true);
        }
        let mut movable = Vec::from_iter(problem.given.len()..suite.len());
        self.rng.shuffle(&mut movable);
        let mut spare = 0;
        for at in 0..movable.len() {
            if !is_needed[movable[at]] && spare < self.removed.div_ceil(2) {
                movable.swap(spare, at);
                spare += 1;
            }
        }
        let mut kept = movable.split_off(self.removed.min(movable.len()));
        kept.sort_unstable();
        suite.select((0..problem.given.len()).chain(kept))
    }

    /// Whether `count` rows can hold the list, and the work of finding out.
    fn ask(
        &mut self,
        (list, kept): (&Interactions, &Table),
        count: usize,
        most_work: u64,
    ) -> (Answer, u64) {
        let before = self.clique.work();
        let members = self.clique.quick(&Pool::new(self.context, list, kept), count + 1);
        let (searched, load) = (self.clique.work() - before, Question::cost(self.clauses, count));
        if members.len() > count {
            return (Answer::Impossible, searched);
        }
        if load > most_work {
            return (Answer::Unknown, searched);
        }
        let mut question = Question::new(self.clauses, count, &members);
        let end = most_work.min(NEIGHBOURHOOD_LOADS * load);
        let answer = question.ask(list, end, &mut self.rng, self.context.control);
        (answer, searched + question.work())
    }
}
