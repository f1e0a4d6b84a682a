//! The text of a cell that holds a number, a truth value, a date or a time.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

const DAY: u64 = 86_400_000;

/// Why the text of a cell may not be what a person sees in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Oddity {
    Date,
    /// Its format shows the number otherwise: as `50%`, `3.10` or `007`.
    Formatted,
    /// It holds an error, such as `#REF!`.
    Error,
    /// Its formula was never calculated. Its text is the formula.
    Unsaved,
    /// Its formula gives no text. In an xls file, that is also how a formula is left uncalculated.
    EmptyResult,
    /// Every formula of the sheet gives 0, which some libraries save in place of a value.
    ZeroResult,
}

pub(super) struct Shown {
    pub(super) text: String,
    pub(super) oddity: Option<Oddity>,
}

/// `format` is the code of the cell's number format, where the reader knows it.
pub(super) fn show(value: Data, format: Option<&str>, is_1904: bool) -> Shown {
    let code = || format.map(placeholders);
    let number = |text: String| {
        let is_reformatted = code().is_some_and(|code| shows_otherwise(&text, &code));
        (text, is_reformatted.then_some(Oddity::Formatted))
    };
    let (text, oddity) = match value {
        Data::Empty => (String::new(), None),
        Data::String(text) => (text, None),
        Data::Bool(truth) => (truth.to_string(), None),
        Data::Int(integer) => number(integer.to_string()),
        // A spreadsheet shows 15 digits, which hides the error of binary fractions.
        Data::Float(float) => number(format!("{float:.14e}").parse().unwrap_or(float).to_string()),
        Data::DateTime(moment) => (date(&moment, code().as_deref(), is_1904), Some(Oddity::Date)),
        Data::DateTimeIso(text) => (iso_date(&text), Some(Oddity::Date)),
        Data::DurationIso(text) => (iso_duration(&text).map_or(text, clock), Some(Oddity::Date)),
        Data::Error(error) => (error.to_string(), Some(Oddity::Error)),
    };
    Shown { text, oddity }
}

/// The first section of a format's code, in lower case, without literal texts, colours and locales.
fn placeholders(format: &str) -> String {
    let (mut code, mut characters) = (String::new(), format.chars());
    while let Some(c) = characters.next() {
        match c {
            ';' => break,
            '"' => _ = characters.find(|&c| c == '"'),
            '[' => _ = characters.find(|&c| c == ']'),
            '\\' | '_' | '*' => _ = characters.next(),
            _ => code.push(c.to_ascii_lowercase()),
        }
    }
    code
}

/// Whether the format shows other digits than `text` has.
fn shows_otherwise(text: &str, code: &str) -> bool {
    let count = |part: &str, marks: &[char]| part.matches(marks).count();
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let (before, after) = code.split_once('.').unwrap_or((code, ""));
    let decimals = count(after, &['0'])..=count(after, &['0', '#', '?']);
    code.contains(['0', '#'])
        && (code.contains('%')
            || count(before, &['0']) > whole.trim_start_matches('-').len()
            || !decimals.contains(&fraction.len()))
}

/// ISO 8601, without the parts that are zero. It is rounded to the second, which hides the error
/// of binary fractions, unless the format shows more.
fn date(moment: &ExcelDateTime, code: Option<&str>, is_1904: bool) -> String {
    /// The serial number of the year 10000.
    const END: f64 = 2_958_466.0;
    let serial = moment.as_f64();
    if !(0.0..END).contains(&serial) {
        return serial.to_string();
    }
    let step = if code.is_some_and(|code| code.contains("s.0")) { 1 } else { 1000 };
    let milliseconds = (serial * (DAY / step) as f64).round() as u64 * step;
    // Day 0 is a real date only in the epoch of 1904, where it is also the day of a bare time.
    let shows_day = code.map_or(serial == 0.0, |code| code.contains(['y', 'd']));
    if moment.is_duration() {
        return clock(milliseconds);
    } else if serial < 1.0 && !(is_1904 && shows_day) {
        return clock(milliseconds % DAY);
    }
    let day = ExcelDateTime::new((milliseconds / DAY) as f64, ExcelDateTimeType::DateTime, is_1904);
    let (year, month, day, ..) = day.to_ymd_hms_milli();
    match milliseconds % DAY {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

fn clock(milliseconds: u64) -> String {
    let (minutes, rest) = (milliseconds / 60_000, milliseconds % 60_000);
    let clock = format!("{:02}:{:02}", minutes / 60, minutes % 60);
    match (rest / 1000, rest % 1000) {
        (0, 0) => clock,
        (second, 0) => format!("{clock}:{second:02}"),
        (second, part) => format!("{clock}:{second:02}.{part:03}").trim_end_matches('0').into(),
    }
}

/// `2024-01-31T08:30:00` as [`date`] writes it.
fn iso_date(text: &str) -> String {
    match text.split_once('T') {
        Some((day, "00:00:00")) => day.into(),
        Some((day, time)) if time.len() == "00:00:00".len() => {
            format!("{day} {}", time.strip_suffix(":00").unwrap_or(time))
        }
        _ => text.replacen('T', " ", 1),
    }
}

/// The milliseconds in `PT08H30M00S`.
fn iso_duration(text: &str) -> Option<u64> {
    let mut parts = text.strip_prefix("PT")?.split_inclusive(['H', 'M', 'S']);
    let seconds = parts.try_fold(0.0, |sum, part| {
        let in_unit = |(unit, seconds): (char, f64)| {
            Some(part.strip_suffix(unit)?.parse::<f64>().ok().filter(|n| *n >= 0.0)? * seconds)
        };
        Some(sum + [('H', 3600.0), ('M', 60.0), ('S', 1.0)].into_iter().find_map(in_unit)?)
    });
    seconds.map(|seconds| (seconds * 1000.0).round() as u64)
}
