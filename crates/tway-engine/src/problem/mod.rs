//! A problem is what the searches work on: integer columns, column sets to cover, and rules. It has
//! no negative and no dead value, so no search has to know of either.

mod slice;

use tway_model::table::Table;
use tway_model::{Error, Model, Requirement};
use tway_runtime::{Control, Rng};

use crate::constraint::{Repair, Repairer, Rules, Solver};
use crate::coverage::Requirements;
use crate::tuning::LIVE_VALUE_GUESSES;

pub(crate) use slice::Slice;

/// One [`Slice`] of a model, without its dead values. Some row is valid, and each value is in one.
pub(crate) struct Problem {
    /// The number of values in each column. The columns are the model's parameters.
    pub(crate) sizes: Vec<usize>,
    /// They leave out the columns with one value, which every row covers. There may be none.
    pub(crate) requirements: Requirements,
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
        let without_constants = slice.requirements.list().iter().filter_map(|requirement| {
            let columns: Vec<usize> =
                requirement.columns.iter().copied().filter(|&c| sizes[c] > 1).collect();
            let strength = requirement.strength.min(columns.len());
            (strength > 0).then_some(Requirement { strength, columns })
        });
        let requirements = Requirements::new(without_constants.collect());
        let weights = slice.kept.iter().zip(model.parameters()).map(|(kept, parameter)| {
            kept.iter().map(|&value| parameter.values()[usize::from(value)].weight()).collect()
        });
        let (given, weights) = (Table::new(sizes.len()), weights.collect());
        Ok(Some((Self { sizes, requirements, rules, given, weights, slice }, solver)))
    }

    pub(crate) fn width(&self) -> usize {
        self.sizes.len()
    }

    /// The requirement that needs the most rows, and so shapes the suite.
    pub(crate) fn dominant_requirement(&self) -> Option<&Requirement> {
        let need = |requirement: &&Requirement| {
            (requirement.largest_set(&self.sizes), requirement.columns.len())
        };
        self.requirements.list().iter().max_by_key(need)
    }
}

/// Returns whether there were any.
fn drop_dead_values(
    kept: &mut [Vec<u16>],
    rules: &Rules,
    solver: &mut Solver,
) -> Result<bool, Error> {
    let (mut repairer, mut row) = (Repairer::new(rules, Rng::new(0)), solver.example().to_vec());
    let mut dropped = false;
    for (column, values) in kept.iter_mut().enumerate() {
        let mut alive = Vec::with_capacity(values.len());
        for (&value, renumbered) in values.iter().zip(0..) {
            let cell = [(column, renumbered)];
            if repairer.force(&mut row, &cell, |_| Some(0), 0, LIVE_VALUE_GUESSES) == Repair::Done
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
