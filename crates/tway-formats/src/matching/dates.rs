//! Dates and times as spreadsheets print them. All texts here are in lower case.

use tway::Number;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Whether a cell looks like a date, as `1-2` does after a spreadsheet has had it.
pub(super) fn is_date(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    let day_and_month = |day: &str, name| day.parse::<u8>().is_ok() && month(name).is_some();
    cell.split_once('-').is_some_and(|(a, b)| day_and_month(a, b) || day_and_month(b, a))
        || !serials(&cell).is_empty()
}

/// The moments that a date, with or without a time, may mean: `1/2/2024` is both 1 February and
/// 2 January. Each is a spreadsheet's serial number, which a cell shows once it loses its format.
pub(super) fn serials(text: &str) -> Vec<Number> {
    let start_of_time = text.find(':').and_then(|colon| text[..colon].rfind([' ', 't']));
    let (date, time) = start_of_time.map_or((text, "0:00"), |at| (&text[..at], &text[at + 1..]));
    let serial = |date| {
        let fraction = f64::from(second_of_day(time)?) / 86_400.0;
        Number::parse(&format!("{:.6}", f64::from(day_number(date)?) + fraction))
    };
    dates(date).into_iter().filter_map(serial).collect()
}

/// The readings of a date as year, month and day.
fn dates(text: &str) -> Vec<[u32; 3]> {
    let words: Vec<&str> =
        text.split(['-', '/', '.', ' ', ',']).filter(|word| !word.is_empty()).take(4).collect();
    let [first, second, third] = words[..] else { return Vec::new() };
    // A spreadsheet reads a year of two digits as one from 1930 to 2029.
    let full = |year| {
        year + if year < 30 {
            2000
        } else if year < 100 {
            1900
        } else {
            0
        }
    };
    match [first, second, third].map(|word| word.parse::<u32>().ok()) {
        [Some(year @ 1900..), Some(month), Some(day)] => vec![[year, month, day]],
        [Some(day), Some(month), Some(year @ 1900..)] if text.contains('.') => {
            vec![[year, month, day]]
        }
        [Some(a), Some(b), Some(year @ 1900..)] => vec![[year, a, b], [year, b, a]],
        [Some(day), None, Some(year)] => {
            month(second).map(|month| [full(year), month, day]).into_iter().collect()
        }
        [None, Some(day), Some(year)] => {
            month(first).map(|month| [full(year), month, day]).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn month(word: &str) -> Option<u32> {
    MONTHS
        .iter()
        .zip(1..)
        .find(|(name, _)| word.len() >= 3 && name.starts_with(word))
        .map(|(_, number)| number)
}

/// The days since 30 December 1899.
fn day_number(date: [u32; 3]) -> Option<u32> {
    let [year, month, day] = date;
    let date = rust_xlsxwriter::ExcelDateTime::from_ymd(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    );
    date.ok().map(|date| date.to_excel() as u32)
}

pub(super) fn second_of_day(text: &str) -> Option<u32> {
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
