//! A model in a spreadsheet, with a column or a row for each parameter.

mod columns;
mod grid;
mod guess;
mod header;
mod list;
mod rows;

use tway::Value;

use super::{SheetLayout, rule_text};
use crate::parsed::{Declarations, Parsed};
use crate::rule::{Scope, UnknownValues};
use crate::table::delimited;
use crate::table::workbook::{Filled, Oddity, Sheet, Workbook};
use crate::text::Source;
use crate::text::names::fold;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind, Severity};
use grid::{Cell, Entry};
use header::Header;

/// Reads delimited text, by the delimiter that splits the most rows.
pub(super) fn read_text(
    name: &str,
    text: &str,
    layout: Option<SheetLayout>,
) -> Result<(Parsed, Source), Diagnostic> {
    let split_rows = |delimiter: &char| {
        let sample = delimited::read(text, *delimiter, &Default::default(), delimited::SAMPLE);
        (0..sample.len()).filter(|&row| sample.row(row).len() > 1).count()
    };
    // Of equal candidates the last wins.
    let delimiter = delimited::DELIMITERS.into_iter().rev().max_by_key(split_rows).unwrap_or(',');
    let table = delimited::read(text, delimiter, &Default::default(), usize::MAX);
    read(name, &Filled::without_merges(&table), delimiter, layout, None)
}

/// Reads the first sheet that looks like a table, and says so if there are others.
pub(super) fn read_workbook(
    name: &str,
    workbook: &Workbook,
    layout: Option<SheetLayout>,
) -> Result<(Parsed, Source), Diagnostic> {
    let is_table = |sheet: &&Sheet| {
        let filled =
            |row: &usize| sheet.table.row(*row).filter(|cell| !trim(cell).is_empty()).count() > 1;
        (0..sheet.table.len()).filter(filled).nth(1).is_some()
    };
    let Some(sheet) = workbook.sheets.iter().find(is_table).or(workbook.sheets.first()) else {
        let message = "no visible sheet of the workbook holds anything";
        return Err(Diagnostic::error(Kind::Model, message).in_file(name));
    };
    let help = "the model is the first sheet that holds a table; rules go there, under `[Rules]`";
    let others = workbook.remark_on_others(Kind::Model, sheet);
    let oddities =
        [Oddity::Date, Oddity::Formatted, Oddity::Error, Oddity::EmptyResult, Oddity::ZeroResult];
    let oddities = oddities.into_iter().filter_map(|oddity| sheet.warn_of(oddity, name));
    let remarks: Vec<_> = others
        .map(|others| others.in_file(name).with_help(help))
        .into_iter()
        .chain(oddities)
        .collect();
    let unsaved = sheet.warn_of(Oddity::Unsaved, name);
    let (mut parsed, source) =
        read(name, &sheet.filled(name, None, |_| false)?, ',', layout, unsaved)
            .map_err(|error| error.after(&remarks))?;
    parsed.diagnostics.extend(remarks);
    Ok((parsed, source))
}

/// `unsaved` warns of formulas without a value. It is an error if the model has such a cell.
fn read(
    name: &str,
    table: &Filled<'_>,
    delimiter: char,
    layout: Option<SheetLayout>,
    unsaved: Option<Diagnostic>,
) -> Result<(Parsed, Source), Diagnostic> {
    let (source, rows) = grid::draw(name, table, delimiter);
    let titles = grid::titles(&source, &rows);
    let header = Header::find(&rows, titles).filter(|_| layout != Some(SheetLayout::Columns));
    let mut notes = Vec::new();
    let (entries, doubt) = if layout == Some(SheetLayout::Rows)
        || header.as_ref().is_some_and(|header| header.is_decisive)
    {
        if let Some(header) = header.as_ref().filter(|_| layout.is_none()) {
            let message = "each row below is read as a parameter";
            let note = source.note(Kind::Syntax, rows[header.row][0].span.clone(), message);
            notes.push(note.with_help("if each column is one, pass --layout columns"));
        }
        (rows::read(&source, &rows, header, &mut notes), None)
    } else {
        let names = columns::header(&rows, titles);
        let is_doubtful =
            layout.is_none() && (header.is_some() || guess::rows_are_likelier(&rows[names..]));
        let doubt = is_doubtful.then(|| {
            let message = "each column is read as a parameter, but the rows look more like them";
            let help =
                "pass --layout rows if each row is a parameter, and otherwise --layout columns";
            source.warning(Kind::Syntax, rows[names][0].span.clone(), message).with_help(help)
        });
        (columns::read(&source, &rows, names, &mut notes), doubt)
    };
    let has_formula =
        |entry: &Entry<'_>| entry.name.is_formula() || entry.cells.iter().any(Cell::is_formula);
    match unsaved {
        Some(unsaved) if entries.as_ref().map_or(true, |all| all.iter().any(has_formula)) => {
            return Err(unsaved.with_severity(Severity::Error));
        }
        _ => notes.extend(unsaved.into_iter().chain(doubt.clone())),
    }
    let parsed = entries.and_then(|entries| declare(&source, entries, notes));
    Ok((parsed.map_err(|error| error.after(doubt.as_slice()))?, source))
}

fn declare(
    source: &Source,
    entries: Vec<Entry<'_>>,
    notes: Vec<Diagnostic>,
) -> Result<Parsed, Diagnostic> {
    let (mut declarations, mut rules) = (Declarations::new(source), Vec::new());
    declarations.diagnostics = notes;
    for Entry { name, cells } in entries {
        if name.heads_rules() {
            rules.extend(cells);
            continue;
        }
        declarations.diagnostics.extend(warn_of_rules_as_values(source, &name, &cells));
        for cell in cells {
            declarations.value(Value::new(cell.text), cell.span)?;
        }
        declarations.parameter(name.text, name.span)?;
    }
    let mut parsed = declarations.finish()?;
    let scope = Scope::new(&parsed.model, UnknownValues::Refuse);
    for cell in rules {
        rule_text::add(&mut parsed, source, &scope, cell.text, cell.span)?;
    }
    Ok(parsed)
}

/// A parameter may well be named `Rules`, but then its values do not read like conditions.
fn warn_of_rules_as_values(
    source: &Source,
    heading: &Cell<'_>,
    cells: &[Cell<'_>],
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
        warning.with_help("head the rules `[Rules]`, with the brackets")
    })
}
