//! What a text may have been before a spreadsheet rewrote it. Two texts that share a reading are
//! taken for the same value, unless that leaves a choice.

use tway::Number;

use crate::text::names::fold;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Text(String),
    Number(Number),
    Truth(bool),
    /// Year, month and day, and the second of that day. A bare time has no date.
    Moment(Option<[u32; 3]>, u32),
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
    readings.extend(moments(text));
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

/// A date, a time or both. `1/2/2024` is both 1 February and 2 January.
fn moments(text: &str) -> Vec<Reading> {
    if let Some(second) = second_of_day(text) {
        return vec![Reading::Moment(None, second)];
    }
    let (date, time) = text.split_once([' ', 't']).unwrap_or((text, "0:00"));
    let parts: Option<Vec<u32>> =
        date.split(['-', '/', '.']).map(|part| part.parse().ok()).collect();
    let dates = match parts.as_deref() {
        Some(&[year @ 1000..=9999, month, day]) => vec![[year, month, day]],
        Some(&[day, month, year @ 1000..=9999]) if date.contains('.') => vec![[year, month, day]],
        Some(&[a, b, year @ 1000..=9999]) => vec![[year, a, b], [year, b, a]],
        _ => Vec::new(),
    };
    let dates = dates.into_iter().filter(|date| matches!(date, [_, 1..=12, 1..=31]));
    dates.filter_map(|date| Some(Reading::Moment(Some(date), second_of_day(time)?))).collect()
}

fn second_of_day(text: &str) -> Option<u32> {
    let half = [(" am", 0), (" pm", 12)]
        .into_iter()
        .find_map(|(mark, hours)| Some((text.strip_suffix(mark)?, hours)));
    let parts: Option<Vec<u32>> =
        half.map_or(text, |(clock, _)| clock).split(':').map(|part| part.parse().ok()).collect();
    let (hour, minute, second) = match parts?[..] {
        [hour @ 0..24, minute @ 0..60] => (hour, minute, 0),
        [hour @ 0..24, minute @ 0..60, second @ 0..60] => (hour, minute, second),
        _ => return None,
    };
    Some((half.map_or(hour, |(_, hours)| hour % 12 + hours) * 60 + minute) * 60 + second)
}
