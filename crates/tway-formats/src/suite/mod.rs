//! Reading suites: any format becomes a table, which is then matched to the model.

mod cells;
mod dates;
mod file;
mod header;
mod json;
mod readings;
mod rows;

use std::io::Read;
use std::path::Path;

pub use file::{ExtraColumn, SuiteFile};
use tway::Model;

use crate::limits::SUITE_BYTES;
use crate::model::detect;
use crate::table::delimited::{self, Verbatim};
use crate::table::{Table, markdown, workbook};
use crate::text::json::looks_like_json;
use crate::text::names::all_texts;
use crate::text::typography::trim;
use crate::text::{self, Source};
use crate::{Diagnostic, Encoding, Kind, ModelFormat, ModelReader};
use header::{Headings, Layout};

/// Reads tests from TSV, CSV, a workbook, JSON, JSON Lines, a Markdown table or an ACTS file
/// with a test set. The format is detected from the content.
#[derive(Clone, Debug)]
#[must_use]
pub struct SuiteReader<'m> {
    model: &'m Model,
    encoding: Option<Encoding>,
}

impl<'m> SuiteReader<'m> {
    /// A reader of tests for this model.
    pub fn new(model: &'m Model) -> Self {
        Self { model, encoding: None }
    }

    /// Decodes text in this encoding, unless it starts with a byte-order mark.
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Reads a file.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<SuiteFile, Diagnostic> {
        let path = path.as_ref();
        self.read_bytes(&path.display().to_string(), &text::load_path(path, SUITE_BYTES)?)
    }

    /// Reads a stream, such as standard input or a byte slice. Diagnostics call it `name`.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<SuiteFile, Diagnostic> {
        self.read_bytes(name, &text::load(name, stream, SUITE_BYTES)?)
    }

    fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<SuiteFile, Diagnostic> {
        let (headings, mut notes) = (Headings::new(self.model), Vec::new());
        let (table, has_more) = match workbook::is_workbook(bytes) {
            true => (best_sheet(name, bytes, &headings, &mut notes)?, true),
            false => {
                let parameters = self.model.parameters().iter();
                let expected: Vec<&str> = parameters.flat_map(all_texts).collect();
                let text = text::decode(name, bytes, self.encoding, &expected, &mut notes)?;
                self.text_table(name, &text, &headings).map_err(|error| error.after(&notes))?
            }
        };
        let fit = headings.best(&table);
        let layout = if fit.named < self.model.parameters().len() && headings.is_positional(&table)
        {
            let message = "the file has no header, so its columns are read in the model's order";
            notes.push(Diagnostic::note(Kind::Suite, message).in_file(name));
            Layout::positional(self.model)
        } else if fit.named > 0 {
            headings.layout(name, &table, fit.row.0)?
        } else {
            return Err(headings.missing(name, &table).after(&notes));
        };
        let mut file = rows::read(self.model, name, table, layout)?;
        file.other_content |= has_more;
        file.diagnostics.splice(..0, notes);
        Ok(file)
    }

    /// The table in a text, and whether the text holds more than the table shows.
    fn text_table(
        &self,
        name: &str,
        text: &str,
        headings: &Headings<'_>,
    ) -> Result<(Table, bool), Diagnostic> {
        let verbatim = Verbatim::of(self.model.parameters());
        let rate = |delimiter| {
            let sample = delimited::read(text, delimiter, &verbatim, delimited::SAMPLE);
            let fit = headings.best(&sample);
            ((fit, fit.named == 0 && headings.is_positional(&sample)), delimiter)
        };
        // Of equal candidates the last wins.
        let rated =
            delimited::DELIMITERS.into_iter().rev().map(rate).max_by_key(|(rating, _)| *rating);
        let ((fit, _), delimiter) = rated.unwrap_or_default();

        // A name or a title may start with a bracket too, so that alone does not make it JSON.
        let starts_with_names = fit.named == self.model.parameters().len() && fit.row.0 == 0;
        if trim(text).starts_with(['{', '[']) || looks_like_json(text) {
            match json::read(&Source::new(name, text)) {
                Ok(read) if headings.best(&read.0).named >= fit.named => return Ok(read),
                Err(error) if looks_like_json(text) && !starts_with_names => return Err(error),
                _ => {}
            }
        }

        if !starts_with_names || delimiter == '|' {
            let source = Source::new(name, text);
            if matches!(detect(&source), ModelFormat::Acts | ModelFormat::ActsXml) {
                return Ok((test_set(&source)?, true));
            }
            if let Some(table) =
                markdown::read(&source).filter(|table| headings.best(table).named >= fit.named)
            {
                // One line rules off the header.
                let lines = text.lines().filter(|line| !trim(line).is_empty()).count();
                let has_prose = lines > table.len() + 1;
                return Ok((table, has_prose));
            }
        }
        Ok((delimited::read(text, delimiter, &verbatim, usize::MAX), false))
    }
}

/// The test set of an ACTS model, whose header is optional.
pub(crate) fn embedded(model: &Model, name: &str, table: Table) -> Result<SuiteFile, Diagnostic> {
    let headings = Headings::new(model);
    let fit = headings.best(&table);
    let has_header = fit.named > 0 && fit.row.0 == 0 && !headings.is_positional(&table);
    let layout =
        if has_header { headings.layout(name, &table, 0)? } else { Layout::positional(model) };
    rows::read(model, name, table, layout)
}

/// The tests of an ACTS file, under the names of that file's own parameters.
fn test_set(source: &Source) -> Result<Table, Diagnostic> {
    let file = ModelReader::new().read_str(source.name(), source.text())?;
    let none =
        || Diagnostic::error(Kind::Suite, "this ACTS model has no test set").in_file(source.name());
    let (tests, parameters) = (file.tests().ok_or_else(none)?, file.model().parameters());
    let mut table = Table::default();
    table.push_row(1, parameters.iter().map(tway::Parameter::name));
    for row in 0..tests.rows().len() {
        table.push_row(
            tests.line(row),
            (0..parameters.len()).map(|parameter| tests.text(row, parameter)),
        );
    }
    Ok(table)
}

/// The first of the sheets that name the most parameters.
fn best_sheet(
    name: &str,
    bytes: &[u8],
    headings: &Headings<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Table, Diagnostic> {
    let sheets = workbook::read(name, bytes, SUITE_BYTES)?;
    let count = sheets.len();
    let best = sheets.into_iter().rev().max_by_key(|sheet| headings.best(&sheet.table).named);
    if let Some(sheet) = best.as_ref().filter(|_| count > 1) {
        let message = format!("of {count} sheets, only `{}` is read", sheet.name);
        notes.push(Diagnostic::warning(Kind::Suite, message).in_file(name));
    }
    Ok(best.map(|sheet| sheet.table).unwrap_or_default())
}
