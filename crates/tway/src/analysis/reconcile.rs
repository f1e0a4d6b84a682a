//! Fitting the rows of an old suite to a model that has changed since.

use super::rows;
use crate::{Cancel, Error, Fault, InvalidRow, Model, Oracle, Row};

/// How often the repair of one row starts over in search of a smaller change.
const REPAIR_ROUNDS: usize = 16;

/// What becomes of one old row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is valid and stays as it is, though it may have open cells.
    Kept,
    /// It is invalid, and stays without the values of some parameters.
    Changed {
        /// Why it is invalid.
        fault: Fault,
        /// The parameters whose cells are now open. None of them could have kept its value.
        opened: Vec<usize>,
    },
    /// It is invalid, and what is valid of it is all in a row that is kept.
    Superseded {
        /// Why it is invalid.
        fault: Fault,
        /// The index of that row among the old rows.
        by: usize,
    },
    /// It has no value that a valid test can hold: either none at all, or invalid ones.
    Empty(Option<Fault>),
}

impl Fate {
    /// Whether the row is in the new suite.
    pub fn survives(&self) -> bool {
        matches!(self, Self::Kept | Self::Changed { .. })
    }
}

/// Old rows, made fit for [`crate::Generator::extend`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reconciled {
    /// The rows that survive, in their order. Each has a valid completion.
    pub rows: Vec<Row>,
    /// The fate of each old row.
    pub fates: Vec<Fate>,
}

/// Keeps the valid rows, and opens as few cells as it can in the others. A value that the model no
/// longer has should come as an open cell.
pub fn reconcile(model: &Model, old: &[Row], cancel: &Cancel) -> Result<Reconciled, Error> {
    let is_empty = |row: &Row| row.iter().all(Option::is_none);
    let mut rows = old.to_vec();
    let mut fates: Vec<Fate> =
        old.iter().map(|row| if is_empty(row) { Fate::Empty(None) } else { Fate::Kept }).collect();
    let invalid = rows::invalid(model, old, cancel)?;
    if !invalid.is_empty() {
        let mut oracle = Oracle::new(model, cancel.clone())?;
        let valid = rows::valid(old, &invalid);
        for InvalidRow { row: index, fault } in invalid {
            let row = &mut rows[index];
            let opened = cells_to_open(&mut oracle, row)?;
            opened.iter().for_each(|&parameter| row[parameter] = None);
            let holder = valid.iter().copied().find(|&other| holds(&old[other], row));
            fates[index] = match holder {
                _ if is_empty(row) => Fate::Empty(Some(fault)),
                Some(by) => Fate::Superseded { fault, by },
                None => Fate::Changed { fault, opened },
            };
        }
    }
    let survivors = rows.into_iter().zip(&fates).filter(|(_, fate)| fate.survives());
    Ok(Reconciled { rows: survivors.map(|(row, _)| row).collect(), fates })
}

fn holds(row: &Row, part: &Row) -> bool {
    row.iter().zip(part).all(|(cell, wanted)| wanted.is_none() || cell == wanted)
}

/// A minimal set of parameters whose values must go for the row to have a valid completion.
///
/// The oracle grants earlier wishes first, so one early cell can cost many later ones. Each round
/// therefore moves the cells that lost to the front, until the one to blame loses instead.
fn cells_to_open(oracle: &mut Oracle<'_>, row: &Row) -> Result<Vec<usize>, Error> {
    let mut wishes = rows::given(row);
    let mut best: Vec<usize> = wishes.iter().map(|&(parameter, _)| parameter).collect();
    for _ in 0..REPAIR_ROUNDS {
        let Some(test) = oracle.complete(&[], &wishes)? else {
            return Err(Error::Contradiction { rules: oracle.explain(&[])?.unwrap_or_default() });
        };
        let (lost, granted): (Vec<_>, Vec<_>) = wishes.iter().partition(|&&(p, v)| test[p] != v);
        if lost.len() < best.len() {
            best = lost.iter().map(|&(parameter, _)| parameter).collect();
        }
        if best.len() <= 1 {
            break;
        }
        wishes = [lost, granted].concat();
    }
    best.sort_unstable();
    Ok(best)
}
