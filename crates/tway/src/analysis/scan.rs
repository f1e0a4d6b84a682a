//! A walk over sets of columns that tells, for each, which rows hold the same interaction.
//!
//! Rows are sorted into classes one column at a time, so a set costs one pass over the rows on top
//! of its prefix, and memory grows with the rows, never with the interactions.

use std::collections::HashMap;

use super::rows::is_negative;
use crate::problem::{Demand, Demands, Subsets};
use crate::{Cancel, Error, Model, Row};

/// The class of a row that holds no interaction of the columns, and the value of an open cell.
const NONE: u32 = u32::MAX;
/// Classes are numbered by arithmetic while there are this few for each row, and by hashing beyond.
const DENSE_CLASSES_PER_ROW: usize = 8;

/// For each row, a number below `count` that two rows share when they agree on the columns.
#[derive(Clone, Default)]
pub(super) struct Classes {
    of_row: Vec<u32>,
    count: usize,
}

impl Classes {
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// `(row, class)` for each row that holds an interaction, in order.
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let held = self.of_row.iter().enumerate().filter(|&(_, &class)| class != NONE);
        held.map(|(row, &class)| (row, class as usize))
    }

    /// Becomes the classes of `prefix`, split by a column of `size` values.
    fn refine(&mut self, prefix: &Self, column: &[u32], size: usize) {
        let pairs = prefix.of_row.iter().zip(column);
        let is_open = |class, value| class == NONE || value == NONE;
        self.of_row.clear();
        self.count = prefix.count.saturating_mul(size);
        if self.count <= DENSE_CLASSES_PER_ROW * column.len() {
            self.of_row.extend(pairs.map(|(&class, &value)| match is_open(class, value) {
                true => NONE,
                false => class * size as u32 + value,
            }));
            return;
        }
        let mut numbers = HashMap::with_capacity(column.len());
        self.of_row.extend(pairs.map(|(&class, &value)| {
            let next = numbers.len() as u32;
            if is_open(class, value) {
                NONE
            } else {
                *numbers.entry((class, value)).or_insert(next)
            }
        }));
        self.count = numbers.len();
    }
}

/// Some rows that cover their cells, stored by column. They are numbered from 0 in the order chosen.
pub(super) struct Scan<'a> {
    model: &'a Model,
    cancel: &'a Cancel,
    columns: Vec<Vec<u32>>,
    /// `(row, column)` of each negative value.
    negatives: Vec<(usize, usize)>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        model: &'a Model,
        rows: &[Row],
        chosen: &[usize],
        cancel: &'a Cancel,
    ) -> Self {
        let mut columns = vec![Vec::with_capacity(chosen.len()); model.parameters().len()];
        let mut negatives = Vec::new();
        for (row, &index) in chosen.iter().enumerate() {
            for (column, &cell) in rows[index].iter().enumerate() {
                columns[column].push(cell.map_or(NONE, |value| value as u32));
                if cell.is_some_and(|value| is_negative(model, (column, value))) {
                    negatives.push((row, column));
                }
            }
        }
        Self { model, cancel, columns, negatives }
    }

    /// Visits each set of columns that is demanded, once.
    pub(super) fn run(
        &self,
        demands: &Demands,
        mut visit: impl FnMut(&[usize], &Classes),
    ) -> Result<(), Error> {
        for (index, demand) in demands.list().iter().enumerate() {
            self.walk(demand, |set, classes| {
                if demands.earlier_with(index, set).next().is_none() {
                    visit(set, classes);
                }
            })?;
        }
        Ok(())
    }

    fn walk(
        &self,
        demand: &Demand,
        mut visit: impl FnMut(&[usize], &Classes),
    ) -> Result<(), Error> {
        let strength = demand.strength;
        // The classes by the set's first 0, 1, 2, … columns.
        let mut levels = vec![Classes::default(); strength + 1];
        levels[0] = Classes { of_row: vec![0; self.columns[0].len()], count: 1 };
        let mut set = vec![0; strength];
        let mut subsets = Subsets::new(demand.columns.len(), strength);
        while let Some((members, kept)) = subsets.advance() {
            if self.cancel.is_cancelled() {
                return Err(Error::Cancelled);
            }
            for depth in kept..strength {
                let column = demand.columns[members[depth]];
                let size = self.model.parameters()[column].values().len();
                let (prefixes, rest) = levels.split_at_mut(depth + 1);
                rest[0].refine(&prefixes[depth], &self.columns[column], size);
                set[depth] = column;
            }
            // A row with a negative value counts only toward the interactions that include it.
            for &(row, _) in self.negatives.iter().filter(|(_, column)| !set.contains(column)) {
                levels[strength].of_row[row] = NONE;
            }
            visit(&set, &levels[strength]);
        }
        Ok(())
    }
}
