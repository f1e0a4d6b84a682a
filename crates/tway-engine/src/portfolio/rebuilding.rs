//! Under tight rules, repacking and the neighbourhood search take turns to lower the size. Both
//! start from the best suite that any method has found.

use tway_model::table::Table;
use tway_runtime::Rng;

use super::share::{Share, Turn, Yield};
use crate::bound::Clique;
use crate::constraint::{Propagator, RowClauses};
use crate::construct::Repacker;
use crate::coverage::Interactions;
use crate::exact::NeighbourhoodSearch;
use crate::reference::SearchContext;
use crate::tuning::REBUILD_HALVINGS;

pub(super) struct Rebuilding<'a> {
    repacker: (Repacker<'a>, Share),
    neighbourhoods: (NeighbourhoodSearch<'a>, Share),
}

impl<'a> Rebuilding<'a> {
    /// It starts from the `fragile` interactions of some complete suite.
    pub(super) fn new(
        context: SearchContext<'a>,
        rules: (&'a RowClauses, &Propagator),
        fragile: Interactions,
        rng: &mut Rng,
    ) -> Self {
        let share = || Share::new(REBUILD_HALVINGS);
        Self {
            repacker: (Repacker::new(context, rules, fragile, rng.fork()), share()),
            neighbourhoods: (NeighbourhoodSearch::new(context, rules, rng.fork()), share()),
        }
    }

    pub(super) fn turn(&mut self, turn: u64, best: &Table, clique: &Clique) -> Turn {
        let ((repacker, share), mut repacked) = (&mut self.repacker, None);
        let repacking = share.spend(turn / 2, repacker.least_work(best.len()), |credit| {
            let start = repacker.work();
            repacked = repacker.run(credit, (clique.rows, best));
            Yield { work: repacker.work() - start, has_gained: repacked.is_some() }
        });
        let ((search, share), mut smaller) = (&mut self.neighbourhoods, None);
        let searching = share.spend(turn / 2, search.least_work(best.len()), |credit| {
            let work;
            (smaller, work) = search.run(credit, repacked.as_ref().unwrap_or(best), clique);
            Yield { work, has_gained: smaller.is_some() }
        });
        Turn { work: repacking + searching, suite: smaller.or(repacked) }
    }
}
