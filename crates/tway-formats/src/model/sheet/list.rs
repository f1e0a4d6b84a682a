//! Values that are listed in one cell.

use super::grid::Cell;
use crate::text::typography::{count_marks, plain, trim};

/// Whether the cell lists values. Digits and commas alone may be one number.
pub(super) fn is_list(cell: &Cell<'_>) -> bool {
    let is_number = cell.text.split(',').skip(1).all(|group| group.len() == 3)
        && cell.text.chars().all(|c| c.is_ascii_digit() || c == ',');
    !is_number && split(cell).len() > 1
}

/// The values on lines of their own, or else between semicolons, bars or commas. A separator in
/// brackets, or a comma that marks thousands, is part of its value.
pub(super) fn split<'t>(cell: &Cell<'t>) -> Vec<Cell<'t>> {
    let (text, is_spaced) = (cell.text, cell.text.contains(", "));
    let is_in_number = |at: usize| {
        let digits = text[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        let could_be_list = !is_spaced && !text[at + 1..].starts_with('0');
        digits == 3 && text[..at].ends_with(|c: char| c.is_ascii_digit()) && !could_be_list
    };
    let (is_balanced, mut depth) = (count_marks(text, "([{") == count_marks(text, ")]}"), 0_usize);
    let outside_brackets = text.char_indices().filter(|&(at, c)| {
        match plain(c) {
            '(' | '[' | '{' if is_balanced => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth == 0 || c == '\n') && !(c == ',' && is_in_number(at))
    });
    let marks: Vec<_> = outside_brackets.filter(|&(_, c)| "\n;|,".contains(plain(c))).collect();
    let separator = "\n;|,".chars().find(|&mark| marks.iter().any(|&(_, c)| plain(c) == mark));
    let cuts = marks.into_iter().filter(|&(_, c)| Some(plain(c)) == separator);
    let mut start = 0;
    let item = |(at, c): (usize, char)| {
        let part = &text[std::mem::replace(&mut start, at + c.len_utf8())..at];
        let item = trim(trim(part).trim_end_matches([',', ';']));
        let first = cell.span.start + (item.as_ptr().addr() - text.as_ptr().addr());
        (!item.is_empty()).then(|| Cell { text: item, span: first..first + item.len(), ..*cell })
    };
    cuts.chain([(text.len(), ',')]).filter_map(item).collect()
}
