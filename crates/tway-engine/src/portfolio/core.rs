//! The part of a problem that a uniform array can stand in for: the large columns of the hardest
//! demand. Growth fits the other columns, demands and rules around it.

use tway_model::table::{FREE, Table};

use crate::problem::Problem;

pub(super) struct Core<'a> {
    problem: &'a Problem,
    pub(super) strength: usize,
    /// The largest first.
    columns: Vec<usize>,
    pub(super) sizes: Vec<usize>,
}

impl<'a> Core<'a> {
    /// `None` where growth is already exact: at strength 1, and at full strength.
    pub(super) fn new(problem: &'a Problem) -> Option<Self> {
        let demand = problem.dominant_demand()?;
        let columns = demand.largest_first(&problem.sizes);
        let sizes = columns.iter().map(|&column| problem.sizes[column]).collect();
        (2..columns.len()).contains(&demand.strength).then_some(Self {
            problem,
            strength: demand.strength,
            columns,
            sizes,
        })
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len()
    }

    /// How many columns have at least this many values.
    pub(super) fn width_from(&self, least: usize) -> usize {
        self.sizes.partition_point(|&size| size >= least)
    }

    /// Whether an array that covers all the core's columns is a complete suite.
    pub(super) fn is_everything(&self) -> bool {
        self.problem.rules.is_empty()
            && self.problem.given.is_empty()
            && self.problem.demands.list().len() == 1
    }

    /// How many of the first columns rules mention.
    pub(super) fn bound_among(&self, width: usize) -> usize {
        self.columns[..width].iter().filter(|&&column| self.problem.rules.binds(column)).count()
    }

    /// The first `width` columns of an array as rows of the problem. Values that a column lacks
    /// become open cells, and rows with too few cells left to cover anything are dropped.
    pub(super) fn embed(&self, array: &Table, width: usize) -> Table {
        let mut rows = Table::new(self.problem.width());
        let mut row = vec![FREE; rows.width()];
        for source in array.rows() {
            let mut kept = 0;
            for ((&column, &size), &value) in
                self.columns.iter().zip(&self.sizes).zip(&source[..width])
            {
                row[column] = if usize::from(value) < size { value } else { FREE };
                kept += usize::from(row[column] != FREE);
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
