//! The comments that name variables: `c 12 NAME`. Converters of feature models write `c 12$ NAME`
//! for the variables that they add.

use std::collections::HashSet;

use crate::diagnostic::report;
use crate::text::Source;
use crate::text::typography::{trim, words};
use crate::{Diagnostic, Kind};

/// The name of each variable. Names end at the first clause, where prose such as `c 2 clauses
/// follow` begins, unless the file names all its variables after that and none before.
pub(super) fn read<'a>(
    source: &Source,
    comments: impl Iterator<Item = &'a str>,
    first_clause: Option<&str>,
    variables: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Option<&'a str>> {
    let end = first_clause.map_or(usize::MAX, |line| source.span_of(line).start);
    let entries: Vec<_> = comments.filter_map(|line| entry(line, variables)).collect();
    let is_kconfig = entries.iter().any(|(_, text)| symbol_before_type(text, false).is_some());
    let entries = entries
        .into_iter()
        .map(|(index, text)| (index, symbol_before_type(text, is_kconfig).unwrap_or(text)));
    let (before, after): (Vec<_>, Vec<_>) =
        entries.partition(|(_, name)| source.span_of(name).start < end);
    let named: HashSet<usize> = after.iter().map(|&(index, _)| index).collect();
    let is_whole = variables > 1 && named.len() == variables;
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
        let message = "after the first clause, a comment names nothing";
        warnings.push(source.note(Kind::Syntax, source.span_of(name), message));
    }
    names
}

/// The index of the variable that a comment is about, and the text after its number.
fn entry(line: &str, variables: usize) -> Option<(usize, &str)> {
    let number = words(line).nth(1)?;
    let index = number.trim_end_matches('$').parse::<usize>().ok()?.checked_sub(1)?;
    let text = trim(line.split_once(number)?.1);
    (index < variables && !text.is_empty()).then_some((index, text))
}

/// Exports of Kconfig models follow a symbol with its type, and perhaps a default. A type that is
/// an everyday word counts only in a file that `is_kconfig` by its other lines.
fn symbol_before_type(text: &str, is_kconfig: bool) -> Option<&str> {
    let symbol = words(text).next()?;
    let is_symbol = is_kconfig || symbol.contains('_') || !symbol.contains(char::is_lowercase);
    let is_type = |word: &str| {
        matches!(word.rsplit('_').next(), Some("bool" | "nonbool" | "tristate"))
            || (is_kconfig || symbol.starts_with("CONFIG_"))
                && matches!(word, "boolean" | "string" | "int" | "hex")
    };
    let ends_with_type = words(text).skip(1).last().is_some_and(is_type);
    (ends_with_type || is_symbol && words(text).nth(1).is_some_and(is_type)).then_some(symbol)
}
