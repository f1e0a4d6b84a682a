//! Packing builds a suite row by row, as graph colouring builds one class after the other. It
//! follows the first phase of Sammy (Fekete, Keldenich, Krupke and Perk).
//!
//! Under tight rules a suite's size is set by interactions that exclude each other, and whole rows
//! have to be planned for those. Each row is opened for one interaction, so it either covers that
//! or proves it impossible, and the construction ends.

mod backlog;
mod pending;
mod repack;
mod row;
#[cfg(test)]
mod tests;

use tway_model::table::Table;
use tway_model::{Error, limits};
use tway_runtime::{Control, Rng};

use self::backlog::Backlog;
use self::pending::Pending;
use self::row::RowPacker;
use super::FeasibilitySource;
use crate::constraint::{Propagator, RowClauses};
use crate::cost;
use crate::coverage::Interactions;
use crate::problem::Problem;
use crate::tuning::{BACKLOG, HARD_COMPLETIONS, MOST_PACKED_ROWS, MOST_PACKING_WORK};

pub(crate) use self::repack::Repacker;

/// What packing a problem takes at least.
#[derive(Clone, Copy)]
pub(crate) struct PackingSize {
    rows: u128,
    stems: u128,
    bytes: u128,
}

impl PackingSize {
    pub(crate) fn of(problem: &Problem) -> Self {
        let rows = problem.dominant_requirement().map_or(1, |it| it.largest_set(&problem.sizes));
        let (stems, bytes) = Pending::size(problem);
        Self { rows, stems, bytes }
    }

    /// Each stem is propagated once, and then looked at for each row.
    pub(crate) fn least_work(self) -> u64 {
        let each = u128::from(cost::OPEN_STEM) + self.rows * u128::from(cost::PASS_STEM);
        self.stems.saturating_mul(each).try_into().unwrap_or(u64::MAX)
    }

    pub(crate) fn is_within_reach(self) -> bool {
        self.rows <= MOST_PACKED_ROWS
            && self.least_work() <= MOST_PACKING_WORK
            && self.bytes <= limits::TABLE_BYTES.into()
    }
}

/// A complete suite, unless it would not have fewer rows or less work than the `limits`, or the
/// rules turn out too hard to complete rows by propagation.
pub(crate) fn pack<'a>(
    problem: &'a Problem,
    rules: (&'a RowClauses, &'a mut Propagator),
    (feasibility, limits): (FeasibilitySource<'a>, (usize, u64)),
    rng: Rng,
    control: &Control,
) -> Result<Option<Table>, Error> {
    pack_within(problem, rules, (feasibility, limits), (BACKLOG, rng), control)
}

/// The backlog has about `most_waiting` interactions, and is filled up when half of them are gone.
fn pack_within<'a>(
    problem: &'a Problem,
    (clauses, propagator): (&'a RowClauses, &'a mut Propagator),
    (feasibility, (most_rows, most_work)): (FeasibilitySource<'a>, (usize, u64)),
    (most_waiting, rng): (usize, Rng),
    control: &Control,
) -> Result<Option<Table>, Error> {
    let mut pending = Pending::new(problem, (clauses, propagator), control)?;
    let mut packer = RowPacker::new(problem, (clauses, propagator), feasibility, rng);
    let (numbering, all) = (&clauses.numbering, pending.len().max(1) as f64);
    let mut backlog = Backlog::new(Interactions::default(), numbering.len());
    loop {
        control.check()?;
        let index = packer.rows.len();
        let is_too_hard = packer.given_up > HARD_COMPLETIONS.0 + index / HARD_COMPLETIONS.1;
        if index >= most_rows || packer.propagator.work > most_work || is_too_hard {
            return Ok(None);
        }
        if 2 * backlog.len() < most_waiting && pending.len() > 0 {
            let mut list = backlog.waiting();
            pending.draw(most_waiting - list.len(), &mut list, &mut packer.rng);
            packer.propagator.work += cost::LIST_INTERACTION * list.len() as u64;
            backlog = Backlog::new(list, numbering.len());
            // The rare interactions come last and take most of the rows.
            let left = libm::log((pending.len() + backlog.len() as u64) as f64) / libm::log(all);
            control.report("building", 1.0 - left, None);
            continue;
        }
        if index < problem.given.len() || index == 0 && backlog.len() == 0 {
            let given = problem.given.rows().nth(index).unwrap_or(&[]);
            if !packer.add_row(&Vec::from_iter(numbering.of_row(given)), &[], &mut backlog)? {
                return Err(Error::Internal("a possible row has no completion".into()));
            }
        } else if backlog.len() == 0 {
            return Ok(Some(packer.rows));
        } else {
            add_row_for_hardest(&mut packer, &mut backlog)?;
        }
        if packer.rows.len() > index {
            limits::require_rows(packer.rows.len() as u128, problem.width())?;
            packer.propagator.work += cost::PASS_STEM * pending.stems();
            pending.cover(&packer.bits);
        }
    }
}

/// Opens a row for the first of the hardest interactions that is possible, and drops those before.
fn add_row_for_hardest(packer: &mut RowPacker<'_>, backlog: &mut Backlog) -> Result<(), Error> {
    let (hardest, mut refuted) = (backlog.hardest(), 0);
    for &id in &hardest {
        let values = backlog.get(id).to_vec();
        if packer.add_row(&values, &[], backlog)? {
            break;
        }
        refuted += 1;
    }
    backlog.remove(&hardest[..refuted]);
    Ok(())
}
