//! A row for each parameter, with its name before its values. The values may also be listed in one
//! cell, or go on in the rows below, under a name that is blank, merged or repeated.

use super::grid::{Cell, Row, note_titles};
use super::{Entry, heads_rules};
use crate::table::workbook::COLUMNS;
use crate::text::Source;
use crate::text::names::fold;
use crate::text::typography::{plain, trim};
use crate::{Diagnostic, Kind};

/// Headings of the parameters' names, in the singular. The unsure ones may be parameters themselves.
const SURE_NAMES: [&str; 10] = [
    "factor",
    "parameter",
    "param",
    "variable",
    "faktor",
    "paramètre",
    "因子",
    "因素",
    "パラメータ",
    "パラメーター",
];
const UNSURE_NAMES: [&str; 8] =
    ["name", "category", "attribute", "field", "dimension", "input", "characteristic", "項目"];
const VALUES: [&str; 11] = [
    "level", "value", "option", "choice", "wert", "stufe", "valeur", "niveau", "水準", "水平", "値",
];
const REMARKS: [&str; 11] =
    ["#", "no", "no.", "nr.", "id", "description", "note", "comment", "remark", "type", "備考"];

/// What a heading says of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Names {
        is_sure: bool,
    },
    /// `Level 2`.
    NumberedValue,
    /// `2`.
    Number,
    Values,
    Value,
    Remarks,
    Other,
}

pub(super) fn heading(text: &str) -> Heading {
    let folded = fold(text).replace("(s)", "s");
    let stem = folded.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_numbered = stem.len() < folded.len();
    let word = if is_numbered { stem.trim_end_matches([' ', '_', '-', '#']) } else { stem };
    let is_among = |word: &str, words: &[&str]| {
        let singular = word.strip_suffix(['s', 'e', 'n', 'x']);
        words.contains(&word) || singular.is_some_and(|singular| words.contains(&singular))
    };
    let [first, last] = [word.split([' ', '_']).next(), word.rsplit([' ', '_']).next()];
    let (first, last) = (first.unwrap_or(word), last.unwrap_or(word));
    match is_numbered {
        true if word.is_empty() => Heading::Number,
        true if is_among(word, &VALUES) => Heading::NumberedValue,
        true => Heading::Other,
        false if VALUES.contains(&last) => Heading::Value,
        false if is_among(last, &VALUES) => Heading::Values,
        false
            if is_among(last, &SURE_NAMES)
                || is_among(first, &SURE_NAMES) && is_among(last, &["name"]) =>
        {
            Heading::Names { is_sure: true }
        }
        false if is_among(word, &UNSURE_NAMES) => Heading::Names { is_sure: false },
        false if is_among(word, &REMARKS) => Heading::Remarks,
        false => Heading::Other,
    }
}

/// A header such as `Factor, Level 1, Level 2` or `Parameter, Values`.
pub(super) struct Header {
    pub(super) row: usize,
    names: usize,
    /// Whether the headings could hardly be the names of parameters.
    pub(super) is_decisive: bool,
}

impl Header {
    /// Looks at the first row after the `titles`, and at those, since a header may be narrow too.
    pub(super) fn find(rows: &[Row<'_>], titles: usize) -> Option<Self> {
        (0..rows.len().min(titles + 1)).rev().find_map(|row| Self::at(rows, row))
    }

    fn at(rows: &[Row<'_>], row: usize) -> Option<Self> {
        let own = rows[row].iter().filter(|cell| !cell.spread.from_left && !heads_rules(cell));
        let mut headings = own.map(|cell| (cell.column, heading(cell.text)));
        let (names, first) = headings.find(|(_, heading)| *heading != Heading::Remarks)?;
        let Heading::Names { is_sure } = first else { return None };
        let rest: Vec<Heading> = headings.map(|(_, heading)| heading).collect();
        let count = |wanted: &[Heading]| rest.iter().filter(|found| wanted.contains(found)).count();
        let numbered = count(&[Heading::NumberedValue, Heading::Number]);
        let is_plain = count(&[Heading::Value, Heading::Values, Heading::Remarks]) == rest.len();
        let is_decisive =
            numbered > usize::from(!is_sure) || is_sure && rest.first() == Some(&Heading::Values);
        let may_be = is_plain && count(&[Heading::Value, Heading::Values]) == 1;
        let is_decisive = is_decisive || may_be && has_rows_of_values(&rows[row..], names);
        (is_decisive || may_be).then_some(Self { row, names, is_decisive })
    }
}

/// Whether the rows under a header have what columns of values would not: a name that is repeated
/// or has a gap above it, cells past the header's end, or a list in most rows.
fn has_rows_of_values(rows: &[Row<'_>], names: usize) -> bool {
    let (end, body) = (rows[0].last().map_or(0, |cell| cell.column), &rows[1..]);
    let name = |row: &Row<'_>| row.iter().find(|c| c.column == names).map(|c| c.text.to_owned());
    let has_list = |row: &&Row<'_>| row.iter().any(|c| c.column > names && split(c).len() > 1);
    body.windows(2).any(|pair| {
        let (upper, lower) = (name(&pair[0]), name(&pair[1]));
        lower.is_some() && (upper.is_none() || upper == lower)
    }) || body.iter().flatten().any(|cell| cell.column > end)
        || 2 * body.iter().filter(has_list).count() > body.len()
}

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

    let is_for_values = |cell: &&Cell<'_>| {
        use Heading::{Number, NumberedValue, Value, Values};
        cell.column == names
            || matches!(heading(cell.text), NumberedValue | Number | Values | Value)
    };
    let others: Vec<&Cell<'t>> = headings.iter().flatten().filter(|c| !is_for_values(c)).collect();
    let mut unread = others.iter().filter(|cell| !heads_rules(cell)).peekable();
    if let Some(first) = unread.peek().map(|cell| cell.span.clone()) {
        let listed = Vec::from_iter(unread.map(|cell| format!("`{}`", cell.text))).join(", ");
        let warning =
            source.warning(Kind::Syntax, first, format!("these columns are not read: {listed}"));
        notes.push(warning.with_help("head each column of values `Value 1`, `Value 2` and so on"));
    }

    let (mut entries, mut rules) = (Vec::<Entry<'t>>::new(), Vec::new());
    for cell in body.iter().flatten().filter(|cell| !cell.spread.from_left) {
        if let Ok(index) = others.binary_search_by_key(&cell.column, |other| other.column) {
            if heads_rules(others[index]) && !cell.spread.from_above {
                rules.push(cell.clone());
            }
        } else if cell.column == names {
            if entries.last().is_none_or(|entry| entry.name.text != cell.text) {
                entries.push(Entry { name: cell.clone(), cells: Vec::new() });
            }
        } else if let Some(entry) = entries.last_mut().filter(|_| cell.column > names) {
            let is_repeat = cell.spread.from_above
                && entry.cells.iter().rev().take(COLUMNS).any(|c| c.text == cell.text);
            entry.cells.extend((!is_repeat).then(|| cell.clone()));
        } else {
            let message = "this value has no parameter's name before it";
            return Err(source.error(Kind::Syntax, cell.span.clone(), message));
        }
    }
    let has_values = |entry: &&mut Entry<'_>| !heads_rules(&entry.name);
    // Where values have cells of their own, a comma in one is part of it.
    if entries.iter_mut().filter(has_values).all(|entry| entry.cells.len() <= 1) {
        for entry in entries.iter_mut().filter(has_values) {
            entry.cells = entry.cells.iter().flat_map(split).collect();
        }
    }
    let name = others.into_iter().find(|cell| heads_rules(cell));
    entries.extend(name.map(|name| Entry { name: name.clone(), cells: rules }));
    Ok(entries)
}

/// The values that a cell lists: on lines of their own, or else between semicolons or commas.
fn split<'t>(cell: &Cell<'t>) -> Vec<Cell<'t>> {
    let text = cell.text;
    let is_in_number = |at: usize| {
        let digits = text[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        digits == 3 && text[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    let is_spaced = text.contains(", ");
    let separator = ['\n', ';'].into_iter().find(|&mark| text.contains(|c| plain(c) == mark));
    let cuts = text.char_indices().filter(|&(at, c)| {
        plain(c) == separator.unwrap_or(',') && !(c == ',' && is_spaced && is_in_number(at))
    });
    let mut start = 0;
    let item = |(at, c): (usize, char)| {
        let part = &text[std::mem::replace(&mut start, at + c.len_utf8())..at];
        let item = trim(trim(part).trim_end_matches([',', ';']));
        let first = cell.span.start + (item.as_ptr().addr() - text.as_ptr().addr());
        (!item.is_empty()).then(|| Cell { text: item, span: first..first + item.len(), ..*cell })
    };
    cuts.chain([(text.len(), ',')]).filter_map(item).collect()
}
