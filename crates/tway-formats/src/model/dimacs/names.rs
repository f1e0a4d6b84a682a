//! The comments that name variables: `c 12 NAME`. Converters of feature models write `c 12$ NAME`
//! for the variables that they add.

use super::{is_comment, words};
use crate::diagnostic::report;
use crate::text::Source;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

/// The name of each variable. Names end at the first clause, where prose such as `c 2 clauses
/// follow` begins, unless the file names all its variables after that and none before.
pub(super) fn read<'a>(
    source: &Source,
    lines: impl Iterator<Item = &'a str>,
    first_clause: Option<&str>,
    variables: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Option<&'a str>> {
    let end = first_clause.map_or(usize::MAX, |line| source.span_of(line).start);
    let entries = lines.filter(|line| is_comment(line)).filter_map(|line| entry(line, variables));
    let (before, after): (Vec<_>, Vec<_>) =
        entries.partition(|(_, name)| source.span_of(name).start < end);
    let is_whole = variables > 1 && after.iter().map(|&(index, _)| index).eq(0..variables);
    let (entries, unused) =
        if before.is_empty() && is_whole { (after, before) } else { (before, after) };

    let (mut names, mut expected) = (vec![None; variables], 0);
    for (index, name) in entries {
        // Of two comments on one variable, that which continues the list is not the prose.
        let (kept, dropped) = match names[index] {
            None => (name, None),
            Some(earlier) if index == expected => (name, Some(earlier)),
            Some(earlier) => (earlier, Some(name)),
        };
        (names[index], expected) = (Some(kept), index + 1);
        if let Some(dropped) = dropped.filter(|&dropped| dropped != kept) {
            let message = format!("variable {} is named `{kept}`, and not by this", index + 1);
            report(warnings, || source.warning(Kind::Duplicate, source.span_of(dropped), message));
        }
    }
    if let Some((_, name)) = unused.iter().find(|(index, _)| names[*index].is_none()) {
        let note =
            Diagnostic::note(Kind::Syntax, "after the first clause, a comment names nothing");
        warnings.push(note.at(source, source.span_of(name)));
    }
    names
}

/// The index of the variable that a comment names, and the name.
fn entry(line: &str, variables: usize) -> Option<(usize, &str)> {
    let mut words = words(line).skip(1);
    let number = words.next()?;
    let index = number.trim_end_matches('$').parse::<usize>().ok()?.checked_sub(1)?;
    let first = words.next().filter(|_| index < variables)?;
    let is_kconfig = words.any(|word| is_kconfig_type(first, word));
    let (_, rest) = line.split_once(number)?;
    Some((index, if is_kconfig { first } else { trim(rest) }))
}

/// Exports of Kconfig models follow a symbol with its type, and perhaps a default.
fn is_kconfig_type(symbol: &str, word: &str) -> bool {
    let is_symbol = symbol.starts_with("CONFIG_") || !symbol.contains(char::is_lowercase);
    matches!(word.rsplit('_').next(), Some("bool" | "nonbool" | "tristate"))
        || is_symbol && matches!(word, "boolean" | "string" | "int" | "hex" | "number")
}
