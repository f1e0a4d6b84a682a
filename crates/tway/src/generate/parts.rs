//! A model as independent problems, and their suites as one again.

use crate::constraint::Solver;
use crate::control::Control;
use crate::problem::{Demands, Problem, Slice};
use crate::table::{Table, given_cells};
use crate::{Error, Model, Oracle};

/// One problem, with the positions that its given rows have in the whole suite.
pub(super) struct Part {
    pub(super) problem: Problem,
    pub(super) given_at: Vec<usize>,
}

/// The problems that have valid rows, and a solver for each. A given row goes to the first that
/// can complete it, so it gains a negative value only if it must.
pub(super) fn split(
    model: &Model,
    demands: &Demands,
    given: &Table,
    control: &Control,
) -> Result<Vec<(Part, Solver)>, Error> {
    let mut parts = Vec::new();
    let mut unplaced: Vec<usize> = (0..given.len()).collect();
    let mut row = Vec::new();
    for slice in Slice::all(model, demands) {
        control.check()?;
        let Some((mut problem, mut solver)) = Problem::new(model, slice, control)? else {
            continue;
        };
        let mut given_at = Vec::new();
        for index in std::mem::take(&mut unplaced) {
            if problem.slice.renumber(given.row(index), &mut row)
                && is_completable(&problem, &mut solver, &row)?
            {
                problem.given.push(&row);
                given_at.push(index);
            } else {
                unplaced.push(index);
            }
        }
        parts.push((Part { problem, given_at }, solver));
    }
    if parts.is_empty() {
        return Err(Oracle::contradiction(model, control));
    }
    match unplaced.first() {
        Some(index) => {
            Err(Error::InvalidInput(format!("given row {} is in no valid test", index + 1)))
        }
        None => Ok(parts),
    }
}

fn is_completable(problem: &Problem, solver: &mut Solver, row: &[u16]) -> Result<bool, Error> {
    let cells: Vec<_> = given_cells(row).collect();
    if cells.len() == row.len() { Ok(problem.rules.allow(row)) } else { solver.possible(&cells) }
}

impl Part {
    /// Whether a suite needs anything from this part. A negative value in no demand needs no test.
    pub(super) fn is_wanted(&self) -> bool {
        let slice = &self.problem.slice;
        slice.demands_a_row || !slice.demands.list().is_empty() || !self.given_at.is_empty()
    }
}

/// The values that no part has.
pub(super) fn dead_values<'a>(
    model: &Model,
    parts: impl Iterator<Item = &'a Part>,
) -> Vec<(usize, usize)> {
    let mut alive: Vec<Vec<bool>> =
        model.sizes().into_iter().map(|size| vec![false; size]).collect();
    for part in parts {
        for (alive, kept) in alive.iter_mut().zip(&part.problem.slice.kept) {
            kept.iter().for_each(|&value| alive[usize::from(value)] = true);
        }
    }
    let dead = alive.iter().enumerate().flat_map(|(parameter, values)| {
        (0..values.len()).filter(|&value| !values[value]).map(move |value| (parameter, value))
    });
    dead.collect()
}

/// One table in the model's numbering: the given rows in their places, then the other rows, taken
/// from the parts in the order of `turns`.
pub(super) fn join(parts: &[Part], suites: &[Table], turns: &[usize], width: usize) -> Table {
    let given: usize = parts.iter().map(|part| part.given_at.len()).sum();
    let mut joined = Table::open(width, given + turns.len());
    let mut next = vec![0; parts.len()];
    let given_turns =
        parts.iter().enumerate().flat_map(|(p, part)| part.given_at.iter().map(move |&at| (p, at)));
    for (part, at) in given_turns.chain(turns.iter().copied().zip(given..)) {
        let row = suites[part].row(next[part]);
        next[part] += 1;
        for (target, cell) in joined.row_mut(at).iter_mut().zip(given_cells(row)) {
            *target = parts[part].problem.slice.model_value(cell);
        }
    }
    joined
}
