//! Delimited text, with quotes as in RFC 4180.
//!
//! The `csv` crate does not serve here. PICT prints values such as `"NA"` as they are, so whether
//! a quote opens a cell depends on the model, and a stray quote must not swallow the lines after it.

use std::borrow::Cow;
use std::collections::HashSet;

use tway::Parameter;

use super::{Table, workbook};
use crate::text::names::all_texts;

/// The delimiters that are recognised, the likeliest first.
pub(crate) const DELIMITERS: [char; 6] = ['\t', ';', ',', '|', '，', '；'];
/// The rows that are enough to choose a delimiter and find a header.
pub(crate) const SAMPLE: usize = 100;

/// The texts that start with a quote and yet stand in TSV as they are. Writer and reader both
/// derive the set from the model, so they agree.
#[derive(Default)]
pub(crate) struct Verbatim<'a>(HashSet<&'a str>);

impl<'a> Verbatim<'a> {
    pub(crate) fn of(parameters: &'a [Parameter]) -> Self {
        // A single column cannot be told from CSV, so it follows the same rules.
        if parameters.len() == 1 {
            return Self::default();
        }
        let texts = || parameters.iter().flat_map(all_texts);
        let mut quoted: Vec<&str> = texts().filter(|text| breaks_tsv(text)).collect();
        let mut verbatim: HashSet<&str> =
            texts().filter(|text| text.starts_with('"') && !breaks_tsv(text)).collect();
        // A text that looks like the start of a quoted one must be quoted itself.
        while let Some(text) = quoted.pop() {
            quoted.extend(
                quote(text).split(['\t', '\n', '\r']).next().and_then(|start| verbatim.take(start)),
            );
        }
        Self(verbatim)
    }

    /// Whether `text` must be quoted in TSV.
    pub(crate) fn needs_quotes(&self, text: &str) -> bool {
        breaks_tsv(text) || (text.starts_with('"') && !self.0.contains(text))
    }
}

fn breaks_tsv(text: &str) -> bool {
    text.contains(['\t', '\n', '\r']) || has_signature(text)
}

/// Whether a file that starts with `text` would be taken for another encoding or format.
pub(crate) fn has_signature(text: &str) -> bool {
    text.starts_with('\u{FEFF}') || workbook::is_workbook(text.as_bytes())
}

pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Reads at most `rows` rows. Empty lines are not rows.
pub(crate) fn read(text: &str, delimiter: char, verbatim: &Verbatim<'_>, rows: usize) -> Table {
    let mut scanner = Scanner { rest: text, delimiter, verbatim, line: 1 };
    let (mut table, mut cells) = (Table::default(), Vec::new());
    while !scanner.rest.is_empty() && table.len() < rows {
        let line = scanner.line;
        if !scanner.line_end() {
            scanner.row(&mut cells);
            table.push_row(line, cells.drain(..));
        }
    }
    table
}

/// The cells of one comma-separated line.
pub(crate) fn split_line(line: &str) -> Vec<Cow<'_, str>> {
    let mut cells = Vec::new();
    Scanner { rest: line, delimiter: ',', verbatim: &Verbatim::default(), line: 1 }.row(&mut cells);
    cells
}

struct Scanner<'t, 'v> {
    rest: &'t str,
    delimiter: char,
    verbatim: &'v Verbatim<'v>,
    line: usize,
}

impl<'t> Scanner<'t, '_> {
    fn row(&mut self, cells: &mut Vec<Cow<'t, str>>) {
        cells.push(self.cell());
        while let Some(rest) = self.rest.strip_prefix(self.delimiter) {
            self.rest = rest;
            cells.push(self.cell());
        }
    }

    fn line_end(&mut self) -> bool {
        let rest =
            ["\r\r\n", "\r\n", "\n", "\r"].iter().find_map(|end| self.rest.strip_prefix(end));
        self.rest = rest.unwrap_or(self.rest);
        self.line += usize::from(rest.is_some());
        rest.is_some()
    }

    fn cell(&mut self) -> Cow<'t, str> {
        let (bare, after) =
            self.rest.split_at(self.rest.find(|c| self.ends_cell(c)).unwrap_or(self.rest.len()));
        let is_tsv = self.delimiter == '\t';
        let opening = if is_tsv { self.rest } else { self.rest.trim_start_matches(' ') };
        let inside =
            opening.strip_prefix('"').filter(|_| !(is_tsv && self.verbatim.0.contains(bare)));
        if let Some((inner, after)) = inside.and_then(|inside| self.closed(inside)) {
            self.rest = after;
            self.line += inner.matches(['\n', '\r']).count() - inner.matches("\r\n").count();
            return inner.replace("\"\"", "\"").into();
        }
        self.rest = after;
        bare.into()
    }

    /// The text before the closing quote and the text after it, if the cell ends there.
    fn closed(&self, inside: &'t str) -> Option<(&'t str, &'t str)> {
        let mut end = inside.find('"')?;
        while inside[end + 1..].starts_with('"') {
            end += 2 + inside[end + 2..].find('"')?;
        }
        let after = inside[end + 1..].trim_start_matches(' ');
        after.chars().next().is_none_or(|c| self.ends_cell(c)).then_some((&inside[..end], after))
    }

    fn ends_cell(&self, c: char) -> bool {
        c == self.delimiter || c == '\n' || c == '\r'
    }
}
