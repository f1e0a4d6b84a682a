//! Finding the header of a table, and each parameter's column in it.

use std::collections::HashSet;

use tway::Model;

use super::cells::{Cell, Values};
use crate::table::Table;
use crate::table::delimited::SAMPLE;
use crate::text::names::Names;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

/// Where the tests lie in a table.
pub(crate) struct Layout {
    /// The row of names, if there is one. The tests follow it.
    pub(crate) header: Option<usize>,
    /// For each parameter, its column.
    pub(crate) columns: Vec<Option<usize>>,
}

impl Layout {
    /// No header, and the columns in the model's order.
    pub(crate) fn positional(model: &Model) -> Self {
        Self { header: None, columns: (0..model.parameters().len()).map(Some).collect() }
    }
}

/// How well a row does as the header. The greater is the better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fit {
    /// How many parameters it names.
    pub(crate) named: usize,
    pub(crate) row: std::cmp::Reverse<usize>,
}

pub(crate) struct Headings<'m> {
    pub(crate) model: &'m Model,
    pub(crate) names: Names,
}

impl<'m> Headings<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        Self { model, names: Names::of_parameters(model.parameters()) }
    }

    /// The first of the top rows that name the most parameters.
    pub(crate) fn best(&self, table: &Table) -> Fit {
        let mut best = Fit::default();
        for row in 0..table.len().min(SAMPLE) {
            if table.row(row).len() > best.named && best.named < self.model.parameters().len() {
                let named: HashSet<usize> =
                    table.row(row).filter_map(|cell| self.parameter(cell)).collect();
                best = best.max(Fit { named: named.len(), row: std::cmp::Reverse(row) });
            }
        }
        best
    }

    /// Whether a table without a header starts with a value of each parameter, in order.
    pub(crate) fn is_positional(&self, table: &Table) -> bool {
        let parameters = self.model.parameters();
        if table.is_empty() || table.row(0).len() != parameters.len() {
            return false;
        }
        let cells = || {
            table.row(0).zip(parameters).map(|(cell, parameter)| Values::new(parameter).find(cell))
        };
        cells().all(|cell| cell != Cell::Unknown) && cells().any(|cell| cell != Cell::Open)
    }

    /// The columns under the header in `row`. An exact name beats one in another letter case.
    pub(crate) fn layout(
        &self,
        name: &str,
        table: &Table,
        row: usize,
    ) -> Result<Layout, Diagnostic> {
        let mut columns = vec![None; self.model.parameters().len()];
        let is_exact = |column| self.names.exact(table.cell(row, column)).is_some();
        let mut order: Vec<usize> = (0..table.row(row).len()).collect();
        order.sort_by_key(|&column| !is_exact(column));
        for column in order {
            let Some(parameter) = self.parameter(table.cell(row, column)) else { continue };
            let first = *columns[parameter].get_or_insert(column);
            if first != column && is_exact(first) == is_exact(column) {
                let heading = self.model.parameters()[parameter].name();
                let message =
                    format!("columns {} and {} are both named `{heading}`", first + 1, column + 1);
                let error =
                    Diagnostic::error(Kind::Duplicate, message).with_help("rename or remove one");
                return Err(error.in_file(name).on_line(table.line(row)));
            }
        }
        Ok(Layout { header: Some(row), columns })
    }

    /// The error for a table in which no row names a parameter.
    pub(crate) fn missing(&self, name: &str, table: &Table) -> Diagnostic {
        let names = || self.model.parameters().iter().map(tway::Parameter::name);
        let start = names().take(3).collect::<Vec<_>>().join(", ");
        let help = format!("a suite starts with a row of the parameters' names, such as {start}");
        if table.is_empty() {
            return Diagnostic::error(Kind::Suite, "the file is empty")
                .in_file(name)
                .with_help(help);
        }
        let error =
            Diagnostic::error(Kind::Suite, "no column is named after a parameter of the model");
        error
            .in_file(name)
            .on_line(table.line(0))
            .with_help(help)
            .suggest(table.cell(0, 0), names())
    }

    fn parameter(&self, cell: &str) -> Option<usize> {
        let unmarked = || self.names.find(trim(cell).trim_start_matches('\'')).one();
        self.names.find(cell).one().or_else(unmarked)
    }
}
