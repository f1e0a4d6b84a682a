//! A uniform array can stand in for the large columns of the hardest requirement. Its rows are only
//! a start: IPOG fits the other columns, requirements and rules around them.

use tway_model::table::{OPEN, Table};

use crate::problem::Problem;

pub(super) struct UniformPart<'a> {
    problem: &'a Problem,
    pub(super) strength: usize,
    /// The largest first.
    columns: Vec<usize>,
    pub(super) sizes: Vec<usize>,
}

impl<'a> UniformPart<'a> {
    /// `None` where IPOG is already exact: at strength 1, and at full strength.
    pub(super) fn new(problem: &'a Problem) -> Option<Self> {
        let requirement = problem.dominant_requirement()?;
        let columns = requirement.largest_first(&problem.sizes);
        let sizes = columns.iter().map(|&column| problem.sizes[column]).collect();
        let strength = requirement.strength;
        (2..columns.len()).contains(&strength).then_some(Self { problem, strength, columns, sizes })
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len()
    }

    /// How many columns have at least this many values.
    pub(super) fn width_from(&self, least: usize) -> usize {
        self.sizes.partition_point(|&size| size >= least)
    }

    /// Whether an array that covers all the part's columns is a complete suite.
    pub(super) fn is_everything(&self) -> bool {
        self.problem.rules.is_empty()
            && self.problem.given.is_empty()
            && self.problem.requirements.list().len() == 1
    }

    /// How many of the first columns rules mention.
    pub(super) fn bound_among(&self, width: usize) -> usize {
        self.columns[..width].iter().filter(|&&column| self.problem.rules.binds(column)).count()
    }

    /// The first `width` columns of an array as rows of the problem. Values that a column lacks
    /// become open cells, and rows with too few cells left to cover anything are dropped.
    pub(super) fn embed(&self, array: &Table, width: usize) -> Table {
        let mut rows = Table::new(self.problem.width());
        let mut row = vec![OPEN; rows.width()];
        for source in array.rows() {
            let mut kept = 0;
            for ((&column, &size), &value) in
                self.columns.iter().zip(&self.sizes).zip(&source[..width])
            {
                row[column] = if usize::from(value) < size { value } else { OPEN };
                kept += usize::from(row[column] != OPEN);
            }
            if kept >= self.strength {
                rows.push(&row);
            }
        }
        rows
    }
}

/// Rows to grow suites from, the most promising first, and the work of finding them.
#[derive(Default)]
pub(super) struct Starts {
    pub(super) rows: Vec<Table>,
    pub(super) work: u64,
}
