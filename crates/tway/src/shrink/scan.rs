//! Finding the column sets that deserve watching, by a sweep over all of them.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Reference;
use crate::Error;
use crate::bits::ones;
use crate::control::Control;
use crate::problem::Problem;
use crate::table::{Cell, Table};
use crate::verify::sweep::{Stem, Sweep};

/// More sets than this are not worth watching.
pub(super) const MOST_SETS: usize = 3_000_000;
const LAYERS: usize = 4;

/// The sets with an interaction that few rows hold: all of them are in one quarter of the rows.
/// That is always so for a single row. `None` if there are over `most`, or the work was cancelled.
pub(super) fn fragile_sets(
    problem: &Problem,
    rows: &Table,
    most: usize,
    control: &Control,
) -> Option<Vec<Vec<usize>>> {
    let layers: Vec<Table> =
        (0..LAYERS).map(|first| rows.select((first..rows.len()).step_by(LAYERS))).collect();
    let in_one_layer = |stem: &Stem, combination: usize, word: usize| {
        let held = (0..LAYERS).map(|layer| stem.held(layer, combination)[word]);
        let (once, twice) =
            held.fold((0, 0), |(once, twice), held| (once | held, twice | once & held));
        once & !twice
    };
    sets_where(
        problem,
        &layers.iter().collect::<Vec<_>>(),
        in_one_layer,
        |_| true,
        most.min(MOST_SETS),
        control,
    )
}

/// The sets in which the rows lack an interaction of the reference.
pub(super) fn broken_sets(
    problem: &Problem,
    rows: &Table,
    reference: &Reference,
    control: &Control,
) -> Option<Vec<Vec<usize>>> {
    // Where rules are dense most absent interactions are impossible, and sweeping the reference
    // along is quicker than looking each of them up.
    if has_dense_rules(problem) {
        let lost = |stem: &Stem, combination: usize, word: usize| {
            stem.held(1, combination)[word] & !stem.held(0, combination)[word]
        };
        return sets_where(problem, &[rows, &reference.rows], lost, |_| true, MOST_SETS, control);
    }
    let absent = |stem: &Stem, combination: usize, word: usize| !stem.held(0, combination)[word];
    let is_possible = |cells: &[Cell]| reference.holders.first_with(cells).is_some();
    sets_where(problem, &[rows], absent, is_possible, MOST_SETS, control)
}

fn has_dense_rules(problem: &Problem) -> bool {
    2 * (0..problem.width()).filter(|&column| problem.rules.binds(column)).count() > problem.width()
}

/// About what one sweep costs.
pub(super) fn cost(problem: &Problem, rows: usize) -> u64 {
    let rows = if has_dense_rules(problem) { 2 * rows } else { rows };
    let each = problem.demands.list().iter().map(|demand| {
        let stems = demand.sets() * demand.strength as u128 / demand.columns.len() as u128;
        let values: usize = demand.columns.iter().map(|&column| problem.sizes[column]).sum();
        stems * (2 * rows as u128 + 60) * (1 + values as u128 / 1024)
    });
    each.sum::<u128>().min(u128::from(u64::MAX / 16)) as u64
}

/// The sets, each once and ascending, with an interaction that `suspects` marks and that `counts`.
fn sets_where(
    problem: &Problem,
    layers: &[&Table],
    suspects: impl Fn(&Stem, usize, usize) -> u64 + Sync,
    counts: impl Fn(&[Cell]) -> bool + Sync,
    most: usize,
    control: &Control,
) -> Option<Vec<Vec<usize>>> {
    let (mut sets, found) = (Vec::new(), AtomicUsize::new(0));
    let visit = |sets: &mut Vec<Vec<usize>>, stem: &Stem| {
        let (mut cells, mut columns) = (Vec::new(), Vec::new());
        for combination in 0..stem.combinations {
            cells.clear();
            for (word, later) in stem.later.iter().enumerate() {
                for bit in ones(suspects(stem, combination, word) & later) {
                    if cells.is_empty() {
                        stem.decode(combination, &mut cells);
                    }
                    cells.push(stem.cell(word * 64 + bit));
                    columns.extend(counts(&cells).then_some(cells[cells.len() - 1].0));
                    cells.pop();
                }
            }
        }
        columns.sort_unstable();
        columns.dedup();
        if found.fetch_add(columns.len(), Ordering::Relaxed) + columns.len() > most {
            return Err(Error::Cancelled);
        }
        sets.extend(columns.into_iter().map(|column| [stem.columns, &[column]].concat()));
        Ok(())
    };
    for demand in problem.demands.list() {
        let sweep = Sweep::new(demand, &problem.sizes, layers);
        sweep.run(control, Vec::new, visit, |more| sets.extend(more)).ok()?;
    }
    sets.iter_mut().for_each(|set| set.sort_unstable());
    sets.sort_unstable();
    sets.dedup();
    Some(sets)
}
