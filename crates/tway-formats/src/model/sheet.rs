//! A model in a spreadsheet: a column for each parameter, with its name above its values.

use tway::Value;

use super::Parsed;
use super::values::Declarations;
use crate::rule::Scope;
use crate::table::{Sheet, Table, delimited};
use crate::text::names::fold;
use crate::text::typography::trim;
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// A cell that is not blank.
struct Cell<'t> {
    column: usize,
    text: &'t str,
    /// Its place in the sheet as [`draw`] shows it.
    span: Span,
}

/// Reads delimited text, by the delimiter that splits the most rows.
pub(super) fn read_text(name: &str, text: &str) -> Result<(Parsed, Source), Diagnostic> {
    let split_rows = |delimiter: &char| {
        let sample = delimited::read(text, *delimiter, &Default::default(), delimited::SAMPLE);
        (0..sample.len()).filter(|&row| sample.row(row).len() > 1).count()
    };
    // Of equal candidates the last wins.
    let delimiter = delimited::DELIMITERS.into_iter().rev().max_by_key(split_rows).unwrap_or(',');
    read(name, &delimited::read(text, delimiter, &Default::default(), usize::MAX), delimiter)
}

/// Reads the first sheet that looks like a table, and says so if there are others.
pub(super) fn read_workbook(name: &str, sheets: &[Sheet]) -> Result<(Parsed, Source), Diagnostic> {
    let is_table = |sheet: &&Sheet| {
        let filled =
            |row: &usize| sheet.table.row(*row).filter(|cell| !trim(cell).is_empty()).count() > 1;
        (0..sheet.table.len()).filter(filled).nth(1).is_some()
    };
    let Some(sheet) = sheets.iter().find(is_table).or(sheets.first()) else {
        return Err(Diagnostic::error(Kind::Model, "the workbook is empty").in_file(name));
    };
    let (mut parsed, source) = read(name, &sheet.table, ',')?;
    if sheets.len() > 1 {
        let message = format!("of {} sheets, only `{}` is read", sheets.len(), sheet.name);
        let help =
            "the model is the first sheet that holds a table; rules go in its column `[Rules]`";
        parsed
            .diagnostics
            .push(Diagnostic::warning(Kind::Model, message).in_file(name).with_help(help));
    }
    if let Some((line, date)) = &sheet.first_date {
        let message = format!("a cell holds a date or time, which is read as `{date}`");
        let help = "if the spreadsheet made it of a text such as 1-2, format the column as text and retype it";
        parsed
            .diagnostics
            .push(source.warning(Kind::Type, source.line_span(*line), message).with_help(help));
    }
    Ok((parsed, source))
}

fn read(name: &str, table: &Table, delimiter: char) -> Result<(Parsed, Source), Diagnostic> {
    let (source, rows) = draw(name, table, delimiter);
    let mut declarations = Declarations::new(&source);
    let (titles, rows) = rows.split_at(titles(&source, &rows));
    if let Some(title) = titles.first() {
        let note =
            Diagnostic::note(Kind::Syntax, "this is read as a title above the parameters' names");
        declarations.diagnostics.push(note.at(&source, title[0].span.clone()));
    }
    let mut rules = Vec::new();
    for (heading, cells) in columns(&source, rows)? {
        if matches!(fold(heading.text).as_str(), "[rules]" | "[constraints]" | "[constraint]") {
            rules.extend(cells);
            continue;
        }
        declarations.diagnostics.extend(warn_of_rules_as_values(&source, heading, &cells));
        for cell in cells {
            declarations.value(Value::new(cell.text), cell.span.clone())?;
        }
        declarations.parameter(heading.text, heading.span.clone())?;
    }
    let mut parsed = declarations.finish()?;
    let scope = Scope::new(&parsed.model);
    for cell in rules {
        parsed.add_rule_text(&source, &scope, cell.text, cell.span.clone())?;
    }
    Ok((parsed, source))
}

/// A parameter may well be named `Rules`, but then its values do not read like conditions.
fn warn_of_rules_as_values(
    source: &Source,
    heading: &Cell<'_>,
    cells: &[&Cell<'_>],
) -> Option<Diagnostic> {
    let has_any = |cell: &Cell<'_>, parts: &[&str]| {
        let text = fold(cell.text);
        parts.iter().any(|part| text.contains(part))
    };
    let operators = ["=", "<", ">", "[", "&&", "||", " and ", " or "];
    let is_suspect = has_any(heading, &["rule", "constraint"])
        && cells.iter().any(|cell| has_any(cell, &operators));
    is_suspect.then(|| {
        let message = format!("`{}` is read as a parameter, and not as rules", heading.text);
        let warning = source.warning(Kind::Model, heading.span.clone(), message);
        warning.with_help("head a column of rules `[Rules]`, with the brackets")
    })
}

/// The sheet as text for diagnostics to show, each row on the line of its number, and the cells
/// of the rows that are not blank.
fn draw<'t>(name: &str, table: &'t Table, delimiter: char) -> (Source, Vec<Vec<Cell<'t>>>) {
    let (mut drawing, mut line, mut rows) = (String::new(), 1, Vec::new());
    for row in 0..table.len() {
        drawing.extend((line..table.line(row)).map(|_| '\n'));
        line = line.max(table.line(row));
        let mut cells = Vec::new();
        for (column, text) in table.row(row).map(trim).enumerate() {
            drawing.extend((column > 0).then_some(delimiter));
            let start = drawing.len();
            drawing += &text.replace(['\n', '\r'], " ");
            cells.extend((!text.is_empty()).then_some(Cell {
                column,
                text,
                span: start..drawing.len(),
            }));
        }
        rows.extend((!cells.is_empty()).then_some(cells));
    }
    (Source::new(name, drawing), rows)
}

/// How many rows stand above the header. A title is narrower than the table, and is a single
/// cell or is set off by a blank line.
fn titles(source: &Source, rows: &[Vec<Cell<'_>>]) -> usize {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let narrow = rows.iter().take_while(|row| row.len() < width).count();
    let line = |row: usize| source.line(rows[row][0].span.start);
    let set_off = (0..narrow).rfind(|&row| line(row + 1) > line(row) + 1).map_or(0, |row| row + 1);
    set_off + rows[set_off..narrow].iter().take_while(|row| row.len() == 1).count()
}

type Column<'r, 't> = (&'r Cell<'t>, Vec<&'r Cell<'t>>);

/// Each heading with the cells below it.
fn columns<'r, 't>(
    source: &Source,
    rows: &'r [Vec<Cell<'t>>],
) -> Result<Vec<Column<'r, 't>>, Diagnostic> {
    let mut columns: Vec<Column<'_, '_>> =
        rows.iter().take(1).flatten().map(|cell| (cell, Vec::new())).collect();
    for cell in rows.iter().skip(1).flatten() {
        let Ok(index) = columns.binary_search_by_key(&cell.column, |(heading, _)| heading.column)
        else {
            let error = source.error(
                Kind::Syntax,
                cell.span.clone(),
                "this value has no parameter's name above it",
            );
            return Err(
                error.with_help("name the column, or quote a value that holds the delimiter")
            );
        };
        columns[index].1.push(cell);
    }
    Ok(columns)
}
