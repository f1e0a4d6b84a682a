//! What the searches work on: integer columns, column sets to cover, and rules.

mod demand;
mod holders;
mod index;
mod slice;
mod subsets;

use tway_model::table::Table;
use tway_model::{Error, Model, Requirement};
use tway_runtime::{Control, Rng};

use crate::constraint::{Repair, Repairer, Rules, Solver};
pub(crate) use demand::Demands;
pub(crate) use holders::Holders;
pub(crate) use index::{Family, SetIndex, locate, with_strength};
pub(crate) use slice::Slice;
pub(crate) use subsets::Subsets;

/// One [`Slice`] of a model, without its dead values. Some row is valid, and each value is in one.
pub(crate) struct Problem {
    /// The number of values in each column. The columns are the model's parameters.
    pub(crate) sizes: Vec<usize>,
    /// They leave out the columns with one value, which every row covers. There may be none.
    pub(crate) demands: Demands,
    pub(crate) rules: Rules,
    /// The rows that every suite starts with. Their open cells can be filled validly.
    pub(crate) given: Table,
    /// For each column, its values' weights.
    pub(crate) weights: Vec<Vec<u32>>,
    /// The way back to the model's values.
    pub(crate) slice: Slice,
}

impl Problem {
    /// The slice's problem and a solver for it, or `None` if the slice has no valid row.
    pub(crate) fn new(
        model: &Model,
        mut slice: Slice,
        control: &Control,
    ) -> Result<Option<(Self, Solver)>, Error> {
        let (rules, solver) = loop {
            let rules = Rules::new(model, &slice.kept);
            let Some(mut solver) = Solver::new(&rules, control)? else { return Ok(None) };
            // Without its dead values a model often falls into smaller components.
            if !drop_dead_values(&mut slice.kept, &rules, &mut solver)? {
                break (rules, solver);
            }
        };
        let sizes = slice.sizes();
        let without_constants = slice.demands.list().iter().filter_map(|demand| {
            let columns: Vec<usize> =
                demand.columns.iter().copied().filter(|&c| sizes[c] > 1).collect();
            let strength = demand.strength.min(columns.len());
            (strength > 0).then_some(Requirement { strength, columns })
        });
        let demands = Demands::new(without_constants.collect());
        let weights = slice.kept.iter().zip(model.parameters()).map(|(kept, parameter)| {
            kept.iter().map(|&value| parameter.values()[usize::from(value)].weight()).collect()
        });
        let (given, weights) = (Table::new(sizes.len()), weights.collect());
        Ok(Some((Self { sizes, demands, rules, given, weights, slice }, solver)))
    }

    pub(crate) fn width(&self) -> usize {
        self.sizes.len()
    }

    /// The demand that needs the most rows, and so shapes the suite.
    pub(crate) fn dominant_demand(&self) -> Option<&Requirement> {
        let need = |demand: &&Requirement| (demand.largest_set(&self.sizes), demand.columns.len());
        self.demands.list().iter().max_by_key(need)
    }
}

/// Returns whether there were any.
fn drop_dead_values(
    kept: &mut [Vec<u16>],
    rules: &Rules,
    solver: &mut Solver,
) -> Result<bool, Error> {
    /// A local repair shows most values to be alive, at far less cost than the solver.
    const GUESSES: usize = 4;
    let (mut repairer, mut row) = (Repairer::new(rules, Rng::new(0)), solver.example().to_vec());
    let mut dropped = false;
    for (column, values) in kept.iter_mut().enumerate() {
        let mut alive = Vec::with_capacity(values.len());
        for (&value, renumbered) in values.iter().zip(0..) {
            let cell = [(column, renumbered)];
            if repairer.force(&mut row, &cell, |_| Some(0), 0, GUESSES) == Repair::Done
                || solver.possible(&cell)?
            {
                alive.push(value);
            }
        }
        dropped |= alive.len() < values.len();
        *values = alive;
    }
    Ok(dropped)
}
