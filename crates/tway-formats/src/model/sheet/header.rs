//! The header of a sheet with a row for each parameter, such as `Factor, Level 1, Level 2`.
//!
//! Any heading may also be the name of a parameter, so a header decides the layout only if it could
//! hardly be a row of such names. One that is merely likely gets a warning.

use super::grid::Row;
use super::list;
use crate::text::names::fold;

/// Headings in the singular. The unsure ones are common names of parameters too.
const SURE_NAMES: [&str; 10] = [
    "factor",
    "parameter",
    "param",
    "variable",
    "faktor",
    "paramètre",
    "因子",
    "因素",
    "パラメータ",
    "パラメーター",
];
const UNSURE_NAMES: [&str; 9] = [
    "name",
    "category",
    "attribute",
    "field",
    "dimension",
    "input",
    "characteristic",
    "feature",
    "項目",
];
const VALUES: [&str; 11] = [
    "level", "value", "option", "choice", "wert", "stufe", "valeur", "niveau", "水準", "水平", "値",
];
/// These head values only with a number, as in `L1`.
const SHORT_VALUES: [&str; 4] = ["l", "lv", "v", "val"];
/// Words that may stand before a heading without changing it.
const QUALIFIERS: [&str; 7] =
    ["test ", "input ", "possible ", "valid ", "allowed ", "parameter ", "factor "];
const REMARKS: [&str; 11] =
    ["#", "no", "no.", "nr.", "id", "description", "note", "comment", "remark", "type", "備考"];

/// What a heading says of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Names {
        is_sure: bool,
    },
    /// `Level 2` or `Value B`.
    NumberedValue,
    /// `2`.
    Number,
    Values,
    Value,
    Remarks,
    Other,
}

impl Heading {
    pub(super) fn of(text: &str) -> Self {
        let folded = fold(text).replace("(s)", "s").replace('_', " ");
        let unqualified = QUALIFIERS.iter().find_map(|word| folded.strip_prefix(word));
        let of_names = ["name", "names"].iter().find_map(|word| folded.strip_suffix(word));
        let word = unqualified.unwrap_or(&folded);
        let is_among = |word: &str, words: &[&str]| {
            let singular = word.strip_suffix(['s', 'e', 'n', 'x']);
            words.contains(&word) || singular.is_some_and(|singular| words.contains(&singular))
        };
        let without_letter = word.rsplit_once(' ').filter(|(_, last)| last.len() == 1);
        let stem = without_letter.map_or(word, |(stem, _)| stem).trim_end_matches(char::is_numeric);
        if stem.len() < word.len() {
            let stem = stem.trim_end_matches([' ', '-', '#']);
            return match is_among(stem, &VALUES) || SHORT_VALUES.contains(&stem) {
                true => Self::NumberedValue,
                false if stem.is_empty() => Self::Number,
                false => Self::Other,
            };
        }
        match word {
            _ if is_among(of_names.map_or(word, str::trim_end), &SURE_NAMES) => {
                Self::Names { is_sure: true }
            }
            _ if is_among(word, &UNSURE_NAMES) => Self::Names { is_sure: false },
            _ if VALUES.contains(&word) => Self::Value,
            _ if is_among(word, &VALUES) => Self::Values,
            _ if is_among(word, &REMARKS) => Self::Remarks,
            _ => Self::Other,
        }
    }

    pub(super) fn is_numbered(self) -> bool {
        matches!(self, Self::NumberedValue | Self::Number)
    }
}

pub(super) struct Header {
    /// The lowest of its rows.
    pub(super) row: usize,
    /// The column of the parameters' names.
    pub(super) names: usize,
    pub(super) is_decisive: bool,
}

impl Header {
    /// Looks at the first row after the `titles`, and at those, since a header may be narrow too.
    pub(super) fn find(rows: &[Row<'_>], titles: usize) -> Option<Self> {
        let candidates = (0..rows.len().min(titles + 1)).rev();
        let mut candidates = candidates.filter_map(|row| Self::at(rows, row));
        let mut header = candidates.find(|header| header.is_decisive || header.row == titles)?;
        let continues = |row: &&Row<'_>| {
            row.iter().any(|cell| cell.column == header.names && cell.spread.from_above)
        };
        header.row += rows[header.row + 1..].iter().take_while(continues).count();
        Some(header)
    }

    fn at(rows: &[Row<'_>], row: usize) -> Option<Self> {
        use Heading::{Names, NumberedValue, Other, Remarks, Value, Values};
        let own = rows[row].iter().filter(|cell| !cell.spread.from_left && !cell.heads_rules());
        let all = own.map(|cell| (cell.column, Heading::of(cell.text)));
        let (columns, headings): (Vec<usize>, Vec<Heading>) =
            all.filter(|(_, heading)| *heading != Remarks).unzip();
        let count = |wanted: Heading| headings.iter().filter(|&&found| found == wanted).count();
        let numbered = headings.iter().filter(|heading| heading.is_numbered()).count();
        let sure = headings.iter().position(|&heading| heading == Names { is_sure: true });
        let names = *columns.get(sure.unwrap_or(0))?;
        let below = rows.get(row + 1).and_then(|next| next.iter().find(|c| c.column == names));
        // `Level 1` under `Factor` labels a row of a sheet that has a column for each parameter.
        if below.is_some_and(|cell| Heading::of(cell.text) == NumberedValue)
            && numbered == 0
            && count(Values) == 0
        {
            return None;
        }
        let is_decisive = match headings[..] {
            [Names { is_sure: true }, Values, ..] => true,
            [Names { is_sure: true }, Value]
            | [Names { .. }, Values]
            | [Values, Names { is_sure: true }] => has_rows_of_values(&rows[row..], names),
            _ => sure.is_some() && numbered > usize::from(count(Other) > 0),
        };
        let is_likely = sure == Some(0) && headings.len() > 1
            || matches!(headings[..], [Names { .. }, Values] | [Values, Names { is_sure: true }])
            || count(NumberedValue) > 1
                && numbered + 1 == headings.len()
                && !headings[0].is_numbered();
        (is_decisive || is_likely).then_some(Self { row, names, is_decisive })
    }
}

/// Whether the rows under a header have what columns of values would not: a name that is repeated
/// or has a gap above it, cells past the header's end, or a list in most rows.
fn has_rows_of_values(rows: &[Row<'_>], names: usize) -> bool {
    let (end, body) = (rows[0].last().map_or(0, |cell| cell.column), &rows[1..]);
    let name = |row: &Row<'_>| row.iter().find(|c| c.column == names).map(|c| c.text.to_owned());
    let has_list = |row: &&Row<'_>| row.iter().any(|c| c.column != names && list::is_list(c));
    body.windows(2).any(|pair| {
        let (upper, lower) = (name(&pair[0]), name(&pair[1]));
        lower.is_some() && (upper.is_none() || upper == lower)
    }) || body.iter().flatten().any(|cell| cell.column > end)
        || 2 * body.iter().filter(has_list).count() > body.len()
}
