//! What a text may have been before a spreadsheet rewrote it. Two texts that share a reading are
//! taken for the same value, unless that leaves a choice.

use tway::Number;

use super::dates;
use crate::text::names::fold;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Text(String),
    Number(Number),
    Truth(bool),
    /// The second of a day.
    Time(u32),
}

/// `TRUE` and `FALSE` as spreadsheets write them in various languages.
const TRUTHS: [(bool, &[&str]); 2] = [
    (
        true,
        &["true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "prawda", "истина"],
    ),
    (false, &["false", "falsch", "faux", "falso", "onwaar", "fałsz", "ложь"]),
];

pub(super) fn readings(text: &str) -> Vec<Reading> {
    let folded = fold(text);
    // `="007"` and `'007` keep a text from being rewritten. A spreadsheet drops PICT's quotes.
    let unwrapped =
        folded.strip_prefix('=').filter(|rest| rest.starts_with('"')).unwrap_or(&folded);
    let unquoted = unwrapped.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let text = unquoted.unwrap_or(unwrapped).trim_start_matches('\'');

    let truth = TRUTHS.iter().filter(|(_, words)| words.contains(&text)).map(|&(truth, _)| truth);
    let mut readings = vec![Reading::Text(text.into())];
    readings.extend(truth.map(Reading::Truth));
    readings.extend(numbers(text).map(Reading::Number));
    readings.extend(dates::second_of_day(text).map(Reading::Time));
    readings.extend(dates::serials(text).into_iter().map(Reading::Number));
    readings
}

/// The number with a decimal point, and with a decimal comma: `1,000` is both 1000 and 1.
fn numbers(text: &str) -> impl Iterator<Item = Number> {
    let (text, scale) = text.strip_suffix('%').map_or((text, ""), |text| (text.trim_end(), "e-2"));
    [('.', ','), (',', '.')].into_iter().filter_map(move |(point, thousands)| {
        let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
        let groups: Vec<&str> = whole.split([thousands, ' ', '\'']).collect();
        let (first, rest) = groups.split_first()?;
        let digits = first.trim_start_matches(['+', '-']);
        let leads = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
        let grouped = rest.is_empty() || (leads && rest.iter().all(|group| group.len() == 3));
        let point = if fraction.is_empty() { "" } else { "." };
        Number::parse(&format!("{}{point}{fraction}{scale}", groups.concat())).filter(|_| grouped)
    })
}
