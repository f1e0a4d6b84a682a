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

/// The warning for a second table, which [`read`] takes for prose.
pub(crate) fn warn_of_later_table(source: &Source) -> Option<Diagnostic> {
    let lines = source.text().lines().map(trim);
    // A row of dashes within a table is a test, and has a row two lines above it.
    let above = std::iter::once("").chain(lines.clone());
    let mut rules =
        above.zip(lines.skip(1)).filter(|(above, line)| is_rule(line) && !above.contains('|'));
    let (_, second) = rules.nth(1)?;
    let message = "only the first table is read, and not this one";
    Some(source.warning(Kind::Suite, source.span_of(second), message).with_help("join the tables"))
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
