//! Matching the rows of a table to a model. Whatever does not fit is kept or reported.

use std::collections::{HashMap, HashSet};

use tway::Model;
use tway::limits::CELLS;

use super::cells::{Cell, Values};
use super::dates::is_date;
use super::header::{Headings, Layout};
use super::{ExtraColumn, SuiteFile};
use crate::diagnostic::{report, require_at_most};
use crate::table::Table;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind, nearest};

/// The test set of an ACTS model, whose header is optional.
pub(crate) fn embedded(model: &Model, name: &str, table: Table) -> Result<SuiteFile, Diagnostic> {
    let headings = Headings::new(model);
    let fit = headings.best(&table);
    let has_header = fit.named > 0 && fit.row.0 == 0 && !headings.is_positional(&table);
    let layout =
        if has_header { headings.layout(name, &table, 0)? } else { Layout::positional(model) };
    read(model, name, table, layout, true)
}

/// `rows_are_whole` unless the format leaves out the blank cells at the end of a row.
pub(crate) fn read(
    model: &Model,
    name: &str,
    table: Table,
    layout: Layout,
    rows_are_whole: bool,
) -> Result<SuiteFile, Diagnostic> {
    let first = layout.header.map_or(0, |header| header + 1);
    let width = (layout.header.unwrap_or(0)..table.len())
        .map(|row| table.row(row).len())
        .max()
        .unwrap_or(0);
    let found = (table.len() - first) as u128 * width.max(layout.columns.len()) as u128;
    require_at_most("cells", found, CELLS, "split the suite").map_err(|e| e.in_file(name))?;

    let values = model.parameters().iter().map(Values::new).collect();
    let mut matcher = Matcher {
        model,
        name,
        table: &table,
        layout: &layout,
        values,
        odd: HashMap::new(),
        noted_respelling: false,
        diagnostics: Vec::new(),
    };
    let (mut origins, mut rows, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    for origin in first..table.len() {
        if matcher.is_test(origin) {
            let cell = |parameter| match matcher.cell(origin, parameter) {
                Cell::Value(value) | Cell::Rewritten(value) => Some(value),
                Cell::Open => None,
                Cell::Ambiguous(..) | Cell::Unknown => {
                    unknown.push((origins.len(), parameter));
                    None
                }
            };
            rows.push((0..layout.columns.len()).map(cell).collect());
            origins.push(origin);
        }
    }
    matcher.remark_on_titles();
    if rows_are_whole {
        matcher.warn_of_short_row(&origins);
    }
    let extra = matcher.extra_columns(&origins, width);
    let diagnostics = matcher.diagnostics;
    let other_content = origins.len() + usize::from(layout.header.is_some()) < filled_rows(&table);
    let columns = layout.columns;
    Ok(SuiteFile { table, origins, columns, rows, unknown, extra, other_content, diagnostics })
}

fn filled_rows(table: &Table) -> usize {
    (0..table.len()).filter(|&row| table.row(row).any(|cell| !trim(cell).is_empty())).count()
}

struct Matcher<'a> {
    model: &'a Model,
    name: &'a str,
    table: &'a Table,
    layout: &'a Layout,
    values: Vec<Values<'a>>,
    /// The texts met so far that are not spelt as in the model. Each is looked up and reported once.
    odd: HashMap<(usize, &'a str), Cell>,
    noted_respelling: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Matcher<'a> {
    fn text(&self, row: usize, parameter: usize) -> Option<&'a str> {
        self.layout.columns[parameter].map(|column| self.table.cell(row, column))
    }

    /// A row is a test unless it is blank, a comment, or the header again. A row of values always is.
    fn is_test(&mut self, row: usize) -> bool {
        let mut filled = self.table.row(row).map(trim).filter(|cell| !cell.is_empty());
        let is_comment =
            filled.next().is_none_or(|first| first.starts_with('#') && filled.next().is_none());
        let is_header = self.layout.header.is_some_and(|header| {
            let bare = |row| self.table.row(row).map(trim);
            bare(row).eq(bare(header))
        });
        let mut cells = (0..self.values.len())
            .filter_map(|parameter| Some((parameter, self.text(row, parameter)?)));
        let has_no_cell = cells.clone().all(|(_, text)| trim(text).is_empty());
        if !(is_comment || is_header || has_no_cell) {
            return true;
        }
        let is_value = |(parameter, text): (usize, &str)| {
            matches!(self.values[parameter].find(text), Cell::Value(_))
        };
        let is_partial =
            !is_header && cells.clone().any(|cell| !cell.1.is_empty() && is_value(cell));
        if is_partial || cells.all(is_value) {
            return true;
        }
        if !(is_comment || is_header) {
            self.warn(row, "this row has no parameter's value, so it is skipped");
        }
        false
    }

    fn cell(&mut self, row: usize, parameter: usize) -> Cell {
        let Some(text) = self.text(row, parameter) else { return Cell::Open };
        if let Some(&cell) = self.odd.get(&(parameter, text)) {
            return cell;
        }
        let cell = self.values[parameter].find(text);
        if !matches!(cell, Cell::Value(_) | Cell::Open) {
            self.explain(row, parameter, text, cell);
            self.odd.insert((parameter, text), cell);
        }
        cell
    }

    fn explain(&mut self, row: usize, parameter: usize, text: &str, cell: Cell) {
        const AS_TEXT: &str =
            "write it exactly as in the model; in a spreadsheet, format the column as text";
        let parameter = &self.model.parameters()[parameter];
        let (name, spelt) = (parameter.name(), |value: usize| parameter.values()[value].text());
        let diagnostic = match cell {
            Cell::Rewritten(value)
                if !text.eq_ignore_ascii_case(spelt(value)) && !self.noted_respelling =>
            {
                self.noted_respelling = true;
                let message =
                    format!("`{text}` is read as the value `{}` of `{name}`", spelt(value));
                Diagnostic::note(Kind::Suite, message + ", and other respelt cells likewise")
            }
            Cell::Ambiguous(one, other) => {
                let (one, other) = (spelt(one), spelt(other));
                let message =
                    format!("`{text}` could be the value `{one}` or `{other}` of `{name}`");
                Diagnostic::warning(Kind::UnknownValue, message).with_help(AS_TEXT)
            }
            Cell::Unknown if is_date(text) || matches!(text, "#NAME?" | "#VALUE!" | "#REF!") => {
                let message = format!(
                    "`{text}` under `{name}` looks like a value that a spreadsheet took for a date or a formula"
                );
                Diagnostic::warning(Kind::UnknownValue, message).with_help(AS_TEXT)
            }
            _ => return,
        };
        self.report(row, diagnostic);
    }

    /// The rows above the header are skipped, which calls for a warning if one is a whole test.
    fn remark_on_titles(&mut self) {
        let is_like_test = |&row: &usize| {
            let cells = (0..self.values.len()).filter_map(|p| Some((p, self.text(row, p)?)));
            let cells = Vec::from_iter(cells.map(|(p, text)| self.values[p].find(text)));
            !cells.contains(&Cell::Unknown) && cells.iter().any(|&cell| cell != Cell::Open)
        };
        if let Some(row) = (0..self.layout.header.unwrap_or(0)).find(is_like_test) {
            let message = "this row looks like a test, but the rows above the header are skipped";
            let warning = Diagnostic::warning(Kind::Suite, message);
            self.report(row, warning.with_help("move the header up"));
        }
    }

    /// The last row of a file that was cut off is short.
    fn warn_of_short_row(&mut self, origins: &[usize]) {
        let needed = self.layout.columns.iter().flatten().max().map_or(0, |column| column + 1);
        if let Some(&row) = origins.iter().find(|&&row| self.table.row(row).len() < needed) {
            let found = self.table.row(row).len();
            self.warn(
                row,
                &format!("this row has {found} of {needed} cells; the rest are left open"),
            );
        }
    }

    fn extra_columns(&mut self, origins: &[usize], width: usize) -> Vec<ExtraColumn> {
        /// Near names are sought among this many columns, as each is compared with each.
        const COMPARED: usize = 300;
        let (table, mut extra) = (self.table, Vec::new());
        let used: HashSet<usize> = self.layout.columns.iter().flatten().copied().collect();
        let first = used.iter().copied().min().unwrap_or(0);
        let parameters = self.model.parameters().iter().zip(&self.layout.columns);
        let absent: Vec<&str> = parameters
            .filter(|(_, column)| column.is_none())
            .map(|(p, _)| p.name())
            .take(COMPARED)
            .collect();
        for column in (0..width).filter(|column| !used.contains(column)) {
            let heading = self.layout.header.map_or("", |header| trim(table.cell(header, column)));
            let cells = origins.iter().map(|&row| table.cell(row, column));
            if let Some(header) = self.layout.header.filter(|_| !heading.is_empty()) {
                if let Some(near) =
                    nearest(heading, absent.iter().copied().filter(|_| extra.len() < COMPARED))
                {
                    let message = format!("no parameter is named `{heading}`");
                    let warning = Diagnostic::warning(Kind::UnknownName, message);
                    self.report(header, warning.with_help(format!("did you mean `{near}`?")));
                }
                extra.push(ExtraColumn::new(heading, cells).before_parameters(column < first));
            } else if let Some(at) = cells.clone().position(|cell| !trim(cell).is_empty()) {
                let name = format!("column {}", column + 1);
                self.warn(origins[at], &format!("{name} has cells but no heading"));
                extra.push(ExtraColumn::new(name, cells).before_parameters(column < first));
            }
        }
        extra
    }

    fn warn(&mut self, row: usize, message: &str) {
        self.report(row, Diagnostic::warning(Kind::Suite, message));
    }

    fn report(&mut self, row: usize, diagnostic: Diagnostic) {
        report(&mut self.diagnostics, || {
            diagnostic.in_file(self.name).on_line(self.table.line(row))
        });
    }
}
