//! Numbers and parts of a model, as messages spell them.

use std::borrow::Cow;

use tway::{Coverage, Group, Measurement, Model};
use tway_formats::SuiteFile;
use tway_model::partial_cover;

/// The text on one line, with control characters and changes of direction spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match steers(character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    Cow::Owned(escaped)
}

/// A number with its thousands marked: `1,234,567`.
pub fn number(value: impl TryInto<u64>) -> String {
    let digits = value.try_into().unwrap_or(u64::MAX).to_string();
    let mut marked = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            marked.push(',');
        }
        marked.push(digit);
    }
    marked
}

/// A number of things whose plural ends in `s`: `1 test`, `2 tests`.
pub fn count(value: impl TryInto<u64>, noun: &str) -> String {
    let value = number(value);
    format!("{value} {noun}{}", if value == "1" { "" } else { "s" })
}

/// The covered share, rounded down so that `100%` means that nothing is missing.
pub(crate) fn percent(coverage: &Coverage) -> String {
    if coverage.missing() == 0 {
        return "100%".into();
    }
    let tenths = u128::from(coverage.covered) * 1000 / u128::from(coverage.required);
    format!("{}.{}%", tenths / 10, tenths % 10)
}

/// The first `most` items, and how many more there are: `a, b and 3 more`.
pub fn list(items: impl ExactSizeIterator<Item = impl ToString>, most: usize) -> String {
    let rest = items.len().saturating_sub(most);
    let shown = items.take(most).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if rest == 0 { shown } else { format!("{shown} and {} more", number(rest)) }
}

/// Values of several parameters: `OS=iOS, Browser=Opera`.
pub fn interaction(model: &Model, cells: &[(usize, usize)]) -> String {
    let spell = |&(parameter, value): &(usize, usize)| {
        let parameter = &model.parameters()[parameter];
        format!("{}={}", parameter.name(), parameter.values()[value].text())
    };
    printable(&list(cells.iter().map(spell), usize::MAX)).into_owned()
}

/// A group as PICT's language writes it: `{ OS, CPU, RAM } @ 3`.
pub(crate) fn group(model: &Model, group: &Group) -> String {
    format!("{{ {} }} @ {}", parameters(model, group.parameters()), group.strength())
}

/// A strength with its reach: `2`, or under a cover `2 over 5 of 8 parameters`.
pub(crate) fn strength(model: &Model, strength: usize) -> String {
    let Some(covered) = partial_cover(model) else { return strength.to_string() };
    let all = count(model.parameters().len(), "parameter");
    format!("{strength} over {} of {all}", number(covered.len()))
}

/// Each line of the coverage table: its label, its counts, and whether the model demands it.
pub(crate) fn coverage_table(model: &Model, of: &Measurement) -> Vec<(String, Coverage, bool)> {
    let strengths = of.by_strength.iter().map(|&(level, coverage)| {
        (format!("strength {}", strength(model, level)), coverage, level <= model.strength())
    });
    let groups = of.by_group.iter().map(|(each, coverage)| (group(model, each), *coverage, true));
    strengths.chain(groups).collect()
}

/// The note that only some of the model's groups have a line in that table.
pub fn unlisted_groups(model: &Model, measurement: &Measurement) -> Option<String> {
    let listed = measurement.by_group.len();
    let note =
        format!("only the first {listed} groups are measured one by one; the total counts all");
    (listed < model.groups().len()).then_some(note)
}

/// A rule on one line, with its place: `line 7: IF [A] = 1 THEN [B] = 2;`.
pub(crate) fn rule(model: &Model, index: usize) -> String {
    const LONGEST: usize = 200;
    let rule = &model.rules()[index];
    let mut text = rule.text().split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(end.., "…");
    }
    match rule.line() {
        Some(line) => format!("line {line}: {}", printable(&text)),
        None => format!("rule {}: {}", index + 1, printable(&text)),
    }
}

/// The rules that cause something, one for each line. No rules means that the limit of one
/// negative value in a test is the cause.
pub fn causes(model: &Model, rules: &[usize]) -> Vec<String> {
    match rules {
        [] => vec![ONE_NEGATIVE.into()],
        _ => rules.iter().map(|&index| rule(model, index)).collect(),
    }
}

/// The first few of these parameters, by name.
pub fn parameters(model: &Model, indices: &[usize]) -> String {
    list(indices.iter().map(|&index| printable(model.parameters()[index].name())), 6)
}

/// The names of a file's columns that are no parameters, if it has any.
pub fn extra_columns(file: &SuiteFile) -> Option<String> {
    let names = file.extra_columns().iter().map(|column| column.name());
    (names.len() > 0).then(|| list(names, 6))
}

/// A row of a file, with its place: `row 3 (line 4)`.
pub(crate) fn row(file: &SuiteFile, index: usize) -> String {
    format!("row {} (line {})", index + 1, file.line(index))
}

/// Ascending row indices as at most `most` ranges of row numbers: `rows 1-3, 7`.
pub(crate) fn rows(indices: &[usize], most: usize) -> String {
    let mut runs = indices.chunk_by(|a, b| a + 1 == *b);
    let spell = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let shown = runs.by_ref().take(most).map(spell).collect::<Vec<_>>().join(", ");
    let noun = if indices.len() == 1 { "row" } else { "rows" };
    match runs.flatten().count() {
        0 => format!("{noun} {shown}"),
        rest => format!("{noun} {shown} and {} more", number(rest)),
    }
}

/// Each line after a line break and `indent` spaces.
pub(crate) fn indented(lines: impl IntoIterator<Item = String>, indent: usize) -> String {
    lines.into_iter().map(|line| format!("\n{:indent$}{line}", "")).collect()
}

/// A heading over some of `total` findings, or nothing if there are none.
pub(crate) fn section(
    heading: &str,
    total: u64,
    shown: impl ExactSizeIterator<Item = String>,
) -> String {
    if total == 0 {
        return String::new();
    }
    let rest = total - shown.len() as u64;
    let more = (rest > 0).then(|| format!("and {} more; --show N lists more", number(rest)));
    format!("\n{heading} ({}){}\n", number(total), indented(shown.chain(more), 2))
}

/// The rule that every model has.
pub const ONE_NEGATIVE: &str = "a test holds at most one negative value";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_nouns_agree() {
        assert_eq!([0, 999, 1000, 1_234_567].map(number), ["0", "999", "1,000", "1,234,567"]);
        assert_eq!([0, 1, 1001].map(|n| count(n, "test")), ["0 tests", "1 test", "1,001 tests"]);
        assert_eq!(list(1..6, 2), "1, 2 and 3 more");
        assert_eq!(rows(&[0, 1, 2, 6, 8, 9], 2), "rows 1-3, 7 and 2 more");
        assert_eq!(rows(&[4], 2), "row 5");
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\tb\u{202e}\n"), r"a\u{1b}[2J\tb\u{202e}\n");
        assert_eq!(printable("日本語 \"é\" \\"), "日本語 \"é\" \\");
    }

    #[test]
    fn only_full_coverage_reads_as_a_hundred_percent() {
        let mut coverage = Coverage::default();
        (coverage.required, coverage.covered) = (1_000_000, 999_999);
        assert_eq!(percent(&coverage), "99.9%");
        coverage.covered += 1;
        assert_eq!(percent(&coverage), "100%");
    }
}
