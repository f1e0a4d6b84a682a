//! A clique is sought in a pool of interactions that few rows of a good suite hold.
//!
//! If that suite is no larger than some clique, each row holds exactly one member. So the best
//! candidates are those that one row alone holds, and most of all where that row has few of them.

use tway_model::table::Table;

use crate::coverage::{BitmapIndex, Interactions};
use crate::reference::SearchContext;

/// Possible, required interactions that no given row holds in its given cells.
#[derive(Default)]
pub(crate) struct Pool {
    pub(super) list: Interactions,
    /// For each that one row alone holds: how many that row has. Otherwise `None`.
    pub(super) rivals: Vec<Option<u32>>,
}

impl Pool {
    /// The pool of some interactions that a `suite` holds or lacks.
    pub(crate) fn new(context: SearchContext<'_>, list: &Interactions, suite: &Table) -> Self {
        let (problem, numbering) = (context.problem, &context.reference.numbering);
        let [given, all] = [&problem.given, suite].map(|it| BitmapIndex::new(it, &problem.sizes));
        let (mut counts, mut cells) = (vec![0; suite.len()], Vec::new());
        let with_owner = list.iter().enumerate().filter_map(|(index, values)| {
            numbering.write_cells(values, &mut cells);
            let mut holders = all.rows_with(&cells);
            let owner = holders.next().filter(|_| holders.next().is_none());
            given.first_with(&cells).is_none().then_some((index, owner))
        });
        let (indices, owners): (Vec<usize>, Vec<Option<usize>>) = with_owner.unzip();
        owners.iter().flatten().for_each(|&row| counts[row] += 1);
        let rivals = owners.into_iter().map(|owner| Some(counts[owner?])).collect();
        Self { list: list.select(indices), rivals }
    }
}
