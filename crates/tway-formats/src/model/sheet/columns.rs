//! A column for each parameter, with its name above its values.

use super::grid::{Entry, Row, note_titles};
use super::header::Heading;
use crate::text::Source;
use crate::{Diagnostic, Kind};

/// The row of the names. It follows the `titles`, and any upper tiers of the header.
pub(super) fn header(rows: &[Row<'_>], titles: usize) -> usize {
    titles + rows[titles..].windows(2).take_while(|pair| is_upper_tier(&pair[0], &pair[1])).count()
}

pub(super) fn read<'t>(
    source: &Source,
    rows: &[Row<'t>],
    header: usize,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Entry<'t>>, Diagnostic> {
    let (titles, rows) = rows.split_at(header);
    notes.extend(note_titles(source, titles));
    let Some((header, body)) = rows.split_first() else { return Ok(Vec::new()) };

    if let Some(name) = header.iter().find(|name| name.spread.from_left) {
        let message =
            format!("`{}` is merged, so all its columns are read as its values", name.text);
        let warning = source.warning(Kind::Syntax, name.span.clone(), message);
        notes
            .push(warning.with_help("if it only groups the names in the next row, delete its row"));
    }
    let (mut entries, mut owners) = (Vec::new(), Vec::new());
    for name in header {
        if !name.spread.from_left || entries.is_empty() {
            entries.push(Entry { name: name.clone(), cells: Vec::new() });
        }
        owners.push(entries.len() - 1);
    }
    for cell in body.iter().flatten().filter(|cell| !cell.spread.from_above) {
        let Ok(index) = header.binary_search_by_key(&cell.column, |name| name.column) else {
            let message = "this value has no parameter's name above it";
            let help = "name the column, or quote a value that holds the delimiter";
            return Err(source.error(Kind::Syntax, cell.span.clone(), message).with_help(help));
        };
        if !(cell.spread.from_left && header[index].spread.from_left) {
            entries[owners[index]].cells.push(cell.clone());
        }
    }
    if entries.len() > 1 && only_labels_rows(&entries[0]) {
        let message = "this column only labels the rows, so it is no parameter";
        notes.push(source.note(Kind::Syntax, entries.remove(0).name.span, message));
    }
    Ok(entries)
}

/// In a header of two tiers, the upper groups some columns, and any other names span both.
fn is_upper_tier(upper: &Row<'_>, lower: &Row<'_>) -> bool {
    let is_in_group =
        |index: usize| upper[index..].iter().take(2).any(|cell| cell.spread.from_left);
    upper.iter().any(|cell| cell.spread.from_left)
        && (lower.iter().any(|cell| cell.spread.from_above) || (0..upper.len()).all(is_in_group))
}

/// `Factor` above `Level 1`, `Level 2` and so on.
fn only_labels_rows(entry: &Entry<'_>) -> bool {
    matches!(Heading::of(entry.name.text), Heading::Names { is_sure: true })
        && !entry.cells.is_empty()
        && entry.cells.iter().all(|cell| matches!(Heading::of(cell.text), Heading::NumberedValue))
}
