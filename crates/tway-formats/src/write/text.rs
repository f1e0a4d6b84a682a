//! The text formats. Each is its punctuation and its way to encode a cell.

use std::io::{self, Write};

use super::formula;
use super::grid::{Grid, Punctuation};
use crate::table::delimited::{DELIMITERS, Verbatim, has_signature, quote};
use crate::table::markdown;

/// The version of the JSON document.
pub(crate) const JSON_VERSION: u32 = 1;

const fn line(open: &'static str, between_cells: &'static str, close: &'static str) -> Punctuation {
    Punctuation { open, between_cells, close, between_rows: "" }
}

pub(super) fn tsv(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    let verbatim = Verbatim::of(grid.suite.parameters());
    grid.print_with_header(out, &line("", "\t", "\n"), |_, text| {
        quote_if(verbatim.needs_quotes(text), grid, text)
    })
}

pub(super) fn csv(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    grid.print_with_header(out, &line("", ",", "\n"), |_, text| csv_cell(grid, text))
}

pub(super) fn safe_csv(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    // Without a byte-order mark, Excel reads CSV in the system's code page.
    if !grid.texts().all(str::is_ascii) {
        out.write_all("\u{FEFF}".as_bytes())?;
    }
    let defuser = formula::Defuser::new(grid);
    grid.print_with_header(out, &line("", ",", "\n"), |_, text| {
        csv_cell(grid, &defuser.defuse(text))
    })
}

/// Any delimiter is quoted, because a spreadsheet splits at the one of its own locale.
fn csv_cell(grid: &Grid<'_>, text: &str) -> String {
    let special = |c| DELIMITERS.contains(&c) || matches!(c, '"' | '\n' | '\r');
    quote_if(text.contains(special) || has_signature(text) || text.trim() != text, grid, text)
}

/// An empty text alone in its row is always quoted, or it would be an empty line.
fn quote_if(needed: bool, grid: &Grid<'_>, text: &str) -> String {
    if needed || (text.is_empty() && grid.names.len() == 1) { quote(text) } else { text.into() }
}

pub(super) fn json(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    let names: Vec<String> = grid.suite.parameters().iter().map(|p| string(p.name())).collect();
    let names = names.join(", ");
    write!(
        out,
        "{{\n  \"version\": {JSON_VERSION},\n  \"parameters\": [{names}],\n  \"tests\": ["
    )?;
    objects(grid, out, &Punctuation { between_rows: ",", ..line("\n    {", ", ", "}") }, ": ")?;
    out.write_all(b"\n  ]\n}\n")
}

pub(super) fn json_lines(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    objects(grid, out, &line("{", ",", "}\n"), ":")
}

pub(super) fn github(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"{\"include\":[")?;
    objects(grid, out, &Punctuation { between_rows: ",", ..line("{", ",", "}") }, ":")?;
    out.write_all(b"]}\n")
}

fn objects(
    grid: &Grid<'_>,
    out: &mut impl Write,
    marks: &Punctuation,
    colon: &str,
) -> io::Result<()> {
    grid.print_tests(out, marks, |column, text| {
        [&string(&grid.names[column]), colon, &string(text)].concat()
    })
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(super) fn markdown(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    let marks = line("| ", " | ", " |\n");
    grid.print_header(out, &marks, |_, name| markdown::escape(name))?;
    grid.print_header(out, &marks, |_, _| "---".into())?;
    grid.print_tests(out, &marks, |_, text| markdown::escape(text))
}
