//! Reading suites: any format becomes a table, which is then matched to the model.

mod acts;
mod allpairs;
mod json;

use std::cell::LazyCell;
use std::io::Read;
use std::path::Path;

use tway::Model;

use crate::limits::SUITE_BYTES;
use crate::matching::{Cell, Headings, Layout, SuiteFile, Values, rows};
use crate::model::detect;
use crate::table::delimited::{self, Verbatim};
use crate::table::workbook::{self, Oddity, Sheet, Workbook};
use crate::table::{Table, markdown};
use crate::text::json::looks_like_json;
use crate::text::names::all_texts;
use crate::text::typography::trim;
use crate::text::{self, Source};
use crate::{Diagnostic, Encoding, Kind, ModelFormat};

/// Reads tests from TSV, CSV, a workbook, JSON, JSON Lines, a Markdown table, an ACTS file with
/// a test set, or the output of ACTS or ALLPAIRS. The format is detected from the content.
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
        let is_workbook = workbook::is_workbook(bytes);
        let (table, has_more) = match is_workbook {
            true => {
                let workbook = workbook::read(name, bytes, SUITE_BYTES)?;
                (best_sheet(name, &workbook, &headings, &mut notes)?, true)
            }
            false => {
                let parameters = self.model.parameters().iter();
                let expected: Vec<&str> = parameters.flat_map(all_texts).collect();
                let text = text::decode(name, bytes, self.encoding, &expected, &mut notes)?;
                let read = self.text_table(name, &text, &headings, &mut notes);
                read.map_err(|error| error.after(&notes))?
            }
        };
        let fit = headings.best(&table);
        let (fit, table, has_more) = match allpairs::tests(&headings, &table, fit) {
            Some(tests) => {
                let message = "this is read as the output of ALLPAIRS: `~` marks a value that any \
                               other could replace, and the pairing details are no tests";
                notes.push(Diagnostic::note(Kind::Suite, message).in_file(name));
                (headings.best(&tests), tests, true)
            }
            None => (fit, table, has_more),
        };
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
        let mut file = rows::read(self.model, name, table, layout, !is_workbook)?;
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
        notes: &mut Vec<Diagnostic>,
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
                Ok(read) if headings.best(&read.table).named >= fit.named => {
                    notes.extend(read.unread);
                    return Ok((read.table, read.has_more));
                }
                Err(error) if looks_like_json(text) && !starts_with_names => return Err(error),
                _ => {}
            }
        }

        if !starts_with_names || delimiter == '|' {
            let source = Source::new(name, text);
            if matches!(detect(&source), ModelFormat::Acts | ModelFormat::ActsXml) {
                return Ok((acts::test_set(&source, notes)?, true));
            }
            if let Some(table) = acts::output(self.model, &source, notes)? {
                return Ok((table, true));
            }
            if let Some(table) =
                markdown::read(&source).filter(|table| headings.best(table).named >= fit.named)
            {
                notes.extend(markdown::warn_of_later_rows(&source));
                // One line rules off the header.
                let lines = text.lines().filter(|line| !trim(line).is_empty()).count();
                let has_prose = lines > table.len() + 1;
                return Ok((table, has_prose));
            }
        }
        Ok((delimited::read(text, delimiter, &verbatim, usize::MAX), false))
    }
}

/// The first of the sheets that name the most parameters, with its merged cells filled in.
fn best_sheet<'w>(
    name: &str,
    workbook: &'w Workbook,
    headings: &Headings<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Table, Diagnostic> {
    let parameters = headings.model.parameters();
    let values = LazyCell::new(|| Vec::from_iter(parameters.iter().map(Values::new)));
    let is_value = |text: &str| values.iter().any(|values| values.find(text) != Cell::Unknown);
    let fill = |sheet: &'w Sheet| {
        // The header is filled in too only if it takes that to bring its names into one row.
        let (plain, whole) = (headings.best(&sheet.table), sheet.filled(name, None, is_value)?);
        let is_found = plain.named > 0 && plain.named >= headings.best(&whole.table).named;
        let filled =
            if is_found { sheet.filled(name, Some(plain.row.0), is_value)? } else { whole };
        Ok((sheet, filled.table))
    };
    let filled = workbook.sheets.iter().map(fill).collect::<Result<Vec<_>, Diagnostic>>()?;
    let best = filled.into_iter().rev().max_by_key(|(_, table)| headings.best(table).named);
    let Some((sheet, table)) = best else { return Ok(Table::default()) };
    notes.extend(workbook.remark_on_others(Kind::Suite, sheet).map(|others| others.in_file(name)));
    let oddities = [Oddity::Unsaved, Oddity::EmptyResult, Oddity::ZeroResult];
    notes.extend(oddities.into_iter().filter_map(|oddity| sheet.warn_of(oddity, name)));
    Ok(table.into_owned())
}
