//! A constructor learns which interactions are possible from the solver, or more quickly from a
//! complete suite, where an interaction is possible exactly if it is there.

use tway_model::Error;
use tway_model::table::Cell;

use crate::constraint::Solver;
use crate::reference::ReferenceSuite;

pub(crate) enum FeasibilitySource<'a> {
    Solver(&'a mut Solver),
    Suite(&'a ReferenceSuite),
}

impl FeasibilitySource<'_> {
    /// Some valid row.
    pub(super) fn example(&self) -> &[u16] {
        match self {
            Self::Solver(solver) => solver.example(),
            Self::Suite(suite) => suite.rows.row(0),
        }
    }

    /// Whether a valid row can hold an interaction that some requirement has.
    pub(super) fn is_possible(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        match self {
            Self::Solver(solver) => solver.possible(cells),
            Self::Suite(suite) => Ok(suite.is_possible(cells)),
        }
    }

    /// Whether the cells are known not to go together, without solving.
    pub(super) fn knows_impossible(&mut self, cells: &[Cell]) -> bool {
        match self {
            Self::Solver(solver) => solver.knows_impossible(cells),
            Self::Suite(suite) => !suite.is_possible(cells),
        }
    }

    /// Makes a valid row hold the cells, if this source knows a way.
    pub(super) fn complete(&mut self, cells: &[Cell], row: &mut [u16]) -> Result<bool, Error> {
        match self {
            Self::Solver(solver) => solver.complete(cells, row),
            Self::Suite(suite) => {
                let holder = suite.bitmaps.first_with(cells);
                Ok(holder.map(|holder| row.copy_from_slice(suite.rows.row(holder))).is_some())
            }
        }
    }

    /// The solver's work so far.
    pub(super) fn work(&self) -> u64 {
        if let Self::Solver(solver) = self { solver.work() } else { 0 }
    }
}
