//! Markdown tables.

use super::Table;
use crate::text::Source;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

const ENTITIES: [(char, &str); 4] = [('\n', "<br>"), ('<', "&lt;"), ('>', "&gt;"), ('&', "&amp;")];

/// `text` as a cell that shows just that text.
pub(crate) fn escape(text: &str) -> String {
    let mut cell = String::new();
    for c in text.replace("\r\n", "\n").replace('\r', "\n").chars() {
        match ENTITIES.iter().find(|(plain, _)| *plain == c) {
            Some((_, entity)) => cell += entity,
            None if "\\|`*_~[]$".contains(c) => cell.extend(['\\', c]),
            None if c.is_control() && c != '\t' => cell += &format!("&#{};", u32::from(c)),
            None => cell.push(c),
        }
    }
    cell
}

/// The first table of a document. Every other line that has text becomes a comment.
pub(crate) fn read(source: &Source) -> Option<Table> {
    let lines = || source.text().lines().map(trim).zip(1..);
    let (_, rule) = lines().find(|&(line, number)| number > 1 && is_rule(line))?;
    let end = lines()
        .skip(rule)
        .find(|(line, _)| !line.contains('|'))
        .map_or(usize::MAX, |(_, number)| number);
    let mut table = Table::default();
    for (line, number) in lines().filter(|&(line, number)| number != rule && !line.is_empty()) {
        match (rule - 1..end).contains(&number) {
            true => table.push_row(number, cells(line)),
            false => table.push_row(number, ["#"]),
        }
    }
    Some(table)
}

/// The warning for rows after the end of the first table, which [`read`] takes for prose.
pub(crate) fn warn_of_later_rows(source: &Source) -> Option<Diagnostic> {
    let from_rule = source.text().lines().map(trim).skip(1).skip_while(|line| !is_rule(line));
    let mut after_table = from_rule.skip_while(|line| line.contains('|'));
    let later = after_table.find(|line| line.starts_with('|') || is_rule(line))?;
    let message = "only the first table is read, and it has ended above this row";
    let help = "join the rows, with no other line between them";
    Some(source.warning(Kind::Suite, source.span_of(later), message).with_help(help))
}

/// Whether this is the line under the header, such as `| --- | :-: |`.
fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains("--") && line.chars().all(|c| "|-: ".contains(c))
}

fn cells(line: &str) -> Vec<String> {
    let (mut cells, mut cell) = (Vec::new(), String::new());
    let mut characters = line.strip_prefix('|').unwrap_or(line).chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '|' => cells.push(std::mem::take(&mut cell)),
            _ => cell.push(
                characters.next_if(|next| c == '\\' && next.is_ascii_punctuation()).unwrap_or(c),
            ),
        }
    }
    cells.extend((!cell.is_empty()).then_some(cell));
    let unescape = |cell: &String| {
        ENTITIES.iter().fold(trim(cell).to_owned(), |text, (plain, entity)| {
            text.replace(entity, &plain.to_string())
        })
    };
    cells.iter().map(unescape).collect()
}
