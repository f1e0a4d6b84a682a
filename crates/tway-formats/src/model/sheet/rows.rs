//! A row for each parameter, with its name beside its values. The values may also be listed in one
//! cell, or go on in the rows below, under a name that is blank, merged or repeated.

use std::collections::HashSet;

use super::grid::{Cell, Entry, Row, note_titles};
use super::header::{Header, Heading};
use super::list;
use crate::diagnostic::report;
use crate::text::Source;
use crate::{Diagnostic, Kind};

pub(super) fn read<'t>(
    source: &Source,
    rows: &[Row<'t>],
    header: Option<Header>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Entry<'t>>, Diagnostic> {
    let titles = rows.iter().take_while(|row| row.len() == 1).count();
    let (titles, rows) = rows.split_at(header.as_ref().map_or(titles, |header| header.row));
    notes.extend(note_titles(source, titles));
    let (headings, body) = rows.split_at(usize::from(header.is_some()));
    let leftmost = || body.iter().map(|row| row[0].column).min().unwrap_or(0);
    let names = header.map_or_else(leftmost, |header| header.names);

    // Beside `Level 1` and `Level 2`, a column `Levels` holds their number.
    let is_numbered = headings.iter().flatten().any(|cell| Heading::of(cell.text).is_numbered());
    let is_for_values = |cell: &&Cell<'_>| match Heading::of(cell.text) {
        Heading::Value | Heading::Values => !is_numbered,
        heading => heading.is_numbered(),
    };
    let others = headings.iter().flatten().filter(|c| c.column != names && !is_for_values(c));
    let others: Vec<&Cell<'t>> = others.collect();
    notes.extend(warn_of_unread(source, &others));

    let (mut entries, mut rules) = (Vec::<Entry<'t>>::new(), Vec::new());
    let mut seen = HashSet::new();
    for row in body {
        let name = row.iter().find(|cell| cell.column == names);
        if let Some(name) = name.filter(|n| entries.last().is_none_or(|e| e.name.text != n.text)) {
            entries.push(Entry { name: name.clone(), cells: Vec::new() });
            seen.clear();
        }
        for cell in row.iter().filter(|cell| cell.column != names && !cell.spread.from_left) {
            if let Ok(index) = others.binary_search_by_key(&cell.column, |other| other.column) {
                let is_rule = others[index].heads_rules() && !cell.spread.from_above;
                rules.extend(is_rule.then(|| cell.clone()));
            } else if let Some(entry) = entries.last_mut() {
                let is_new = seen.insert(cell.text) || !cell.spread.from_above;
                entry.cells.extend(is_new.then(|| cell.clone()));
            } else {
                let message = "this value has no parameter's name before it";
                return Err(source.error(Kind::Syntax, cell.span.clone(), message));
            }
        }
    }
    split_lists(source, &mut entries, is_numbered, notes);
    let name = others.into_iter().find(|cell| cell.heads_rules());
    entries.extend(name.map(|name| Entry { name: name.clone(), cells: rules }));
    Ok(entries)
}

fn warn_of_unread(source: &Source, headings: &[&Cell<'_>]) -> Option<Diagnostic> {
    let unread = headings.iter().filter(|cell| !cell.heads_rules());
    let first = unread.clone().next()?.span.clone();
    let listed = Vec::from_iter(unread.map(|cell| format!("`{}`", cell.text))).join(", ");
    let warning =
        source.warning(Kind::Syntax, first, format!("these columns are not read: {listed}"));
    Some(warning.with_help("head each column of values `Value 1`, `Value 2` and so on"))
}

/// A sheet either lists values or gives each a cell, in which case a comma is part of its value.
/// Most of the parameters decide, and a cell that goes against them gets a warning.
fn split_lists(
    source: &Source,
    entries: &mut [Entry<'_>],
    is_numbered: bool,
    notes: &mut Vec<Diagnostic>,
) {
    let mut entries: Vec<_> =
        entries.iter_mut().filter(|entry| !entry.name.heads_rules()).collect();
    let has_list = |entry: &Entry<'_>| entry.cells.iter().any(list::is_list);
    let listed = entries.iter().filter(|entry| has_list(entry)).count();
    let apart = entries.iter().filter(|entry| entry.cells.len() > 1 && !has_list(entry)).count();
    let is_listed = !is_numbered && (listed > apart || apart == 0);
    for entry in &mut entries {
        if is_listed {
            entry.cells = entry.cells.iter().flat_map(list::split).collect();
        }
        let is_doubtful = |cell: &&Cell<'_>| list::is_list(cell) && cell.text.contains([' ', '\n']);
        if let Some(cell) = entry.cells.iter().find(is_doubtful)
            && (is_listed || entry.cells.len() == 1)
        {
            let warning =
                source.warning(Kind::Syntax, cell.span.clone(), "this is read as one value");
            report(notes, || warning.with_help("separate all values of the sheet in the same way"));
        }
    }
}
