//! `--extend`: the old suite, and what of it goes into the new one.

mod changes;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub(super) use changes::Changes;
use tway::analysis::{self, Reconciled};
use tway::{Model, Row, Suite};
use tway_formats::{ExtraColumn, SuiteFile};

use crate::args::Loaded;
use crate::failure::Failure;
use crate::{interrupt, terminal, words};

/// An old suite, fitted to today's model.
pub(super) struct Old<'a> {
    model: &'a Model,
    file: SuiteFile,
    reconciled: Reconciled,
    /// For each row that survives, its index in the file.
    survivors: Vec<usize>,
}

impl<'a> Old<'a> {
    pub(super) fn new(loaded: &'a Loaded, file: SuiteFile) -> Result<Self, Failure> {
        let model = loaded.model();
        let reconciled = analysis::reconcile(model, file.rows(), &interrupt::cancel())
            .map_err(|error| loaded.failure(error))?;
        let fates = &reconciled.fates;
        let survivors: Vec<_> = (0..fates.len()).filter(|&row| fates[row].survives()).collect();
        if survivors.is_empty() && !file.unknown_cells().is_empty() {
            return Err(Failure::new("no row of the suite to extend has a value of this model")
                .help("check that the suite and the model belong together"));
        }
        remark_on_columns(model, &file);
        Ok(Self { model, file, reconciled, survivors })
    }

    /// The rows that the new suite starts with.
    pub(super) fn rows(&self) -> &[Row] {
        &self.reconciled.rows
    }

    /// The user's own columns, with a cell for each row that survives.
    pub(super) fn extra_columns(&self) -> Vec<ExtraColumn> {
        select_cells(self.file.extra_columns(), |row| self.reconciled.fates[row].survives())
    }

    /// Before the file at `path` is replaced, saves a copy if the new suite has no place for some
    /// of the user's own work.
    pub(super) fn back_up(&self, path: &Path) -> Result<(), Failure> {
        let drops_rows = self.survivors.len() < self.file.rows().len();
        let loss = if self.file.has_other_content() {
            "titles, formatting, other sheets and JSON's other keys and types"
        } else if drops_rows && !self.file.extra_columns().is_empty() {
            "the extra columns of dropped rows"
        } else {
            return Ok(());
        };
        let mut names = (1..).map(|number| backup_name(path, number));
        let copy =
            names.find(|name| name.symlink_metadata().is_err()).expect("some number is free");
        let shown = copy.display();
        std::fs::copy(path, &copy)
            .map_err(|error| Failure::new(format!("cannot write {shown}: {error}")))?;
        terminal::warn(format_args!("{loss} are not carried over, so the old file is now {shown}"));
        Ok(())
    }

    /// Gives the old rows of `suite` the aliases that they had, and says how the suites differ.
    pub(super) fn carry_over(&self, suite: &mut Suite) -> Changes<'_> {
        for (test, (row, &origin)) in self.rows().iter().zip(&self.survivors).enumerate() {
            for (parameter, cell) in row.iter().enumerate() {
                let values = self.model.parameters()[parameter].values();
                if let Some(value) =
                    cell.map(|value| &values[value]).filter(|v| !v.aliases().is_empty())
                {
                    suite.respell(
                        test,
                        parameter,
                        spelling(value, self.file.text(origin, parameter)),
                    );
                }
            }
        }
        Changes::new(self, suite)
    }
}

/// The columns with only the cells of the rows that `keep` accepts.
pub(super) fn select_cells(
    columns: &[ExtraColumn],
    keep: impl Fn(usize) -> bool,
) -> Vec<ExtraColumn> {
    let select = |column: &ExtraColumn| {
        let cells = column.cells().iter().enumerate().filter(|&(row, _)| keep(row));
        ExtraColumn::new(column.name(), cells.map(|(_, cell)| cell))
            .before_parameters(column.is_before_parameters())
    };
    columns.iter().map(select).collect()
}

/// `suite.old.xlsx`, then `suite.old2.xlsx` and so on.
fn backup_name(path: &Path, number: usize) -> PathBuf {
    let mut extension =
        OsString::from(if number == 1 { "old".into() } else { format!("old{number}") });
    if let Some(own) = path.extension() {
        extension.extend([".".as_ref(), own]);
    }
    path.with_extension(extension)
}

/// The name of `value` that a cell used, which a spreadsheet may have rewritten.
fn spelling<'v>(value: &'v tway::Value, cell: &str) -> &'v str {
    let names = || std::iter::once(value.text()).chain(value.aliases().iter().map(String::as_str));
    let cell = cell.trim();
    let number = tway::Number::parse(cell);
    let is_alike = |name: &&str| {
        name.to_lowercase() == cell.to_lowercase()
            || number.is_some() && number == tway::Number::parse(name)
    };
    names().find(|&name| name == cell).or_else(|| names().find(is_alike)).unwrap_or(value.text())
}

fn remark_on_columns(model: &Model, file: &SuiteFile) {
    let missing = file.missing_columns();
    if !missing.is_empty() {
        terminal::note(format_args!(
            "the old rows get values for {}",
            words::parameters(model, &missing)
        ));
    }
    if !file.extra_columns().is_empty() {
        let names = words::list(file.extra_columns().iter().map(ExtraColumn::name), 6);
        terminal::note(format_args!(
            "columns that are not parameters are carried over, and left empty in new rows: {names}"
        ));
    }
}
