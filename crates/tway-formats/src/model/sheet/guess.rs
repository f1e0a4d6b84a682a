//! Whether a table without a telling header reads better by rows than by columns.
//!
//! The values of one parameter tend to look alike and to leave no gaps, and its name is no number.
//! Each reading is charged for what goes against that.

use std::collections::BTreeMap;

use tway::Number;

use super::grid::{Cell, Row};
use super::list;
use crate::text::names::truth;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Number,
    Truth,
    LowerCase,
    Other,
}

pub(super) fn rows_are_likelier(rows: &[Row<'_>]) -> bool {
    if rows.len() < 2 || rows[0].iter().any(Cell::heads_rules) {
        return false;
    }
    if rows.iter().any(|row| row[0].heads_rules() && row.len() > 1) || has_lists(rows) {
        return true;
    }
    let mut columns: BTreeMap<usize, Vec<(usize, Look)>> = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        row.iter()
            .for_each(|cell| columns.entry(cell.column).or_default().push((index, look(cell))));
    }
    let places: Vec<usize> = columns.keys().copied().collect();
    let place = |cell: &Cell<'_>| (places.partition_point(|&at| at < cell.column), look(cell));
    let by_rows: usize = rows.iter().map(|row| cost(&Vec::from_iter(row.iter().map(place)))).sum();
    let by_columns: usize = columns.values().map(|column| cost(column)).sum();
    2 * by_rows + 1 < by_columns
}

/// Whether each row is a name and a list.
fn has_lists(rows: &[Row<'_>]) -> bool {
    rows.iter().all(|row| row.len() == 2 && list::is_list(&row[1]))
}

/// The cost of reading these cells, each with its place, as a name and its values.
fn cost(cells: &[(usize, Look)]) -> usize {
    let Some(((_, name), values)) = cells.split_first() else { return 0 };
    let looks = [Look::Number, Look::Truth, Look::LowerCase, Look::Other];
    let alike = looks.map(|look| values.iter().filter(|(_, own)| *own == look).count());
    let has_gap = cells.last().is_some_and(|&(place, _)| place >= cells.len());
    let faults = [has_gap, values.is_empty(), matches!(name, Look::Number | Look::Truth)];
    let unlike = values.len() - alike.into_iter().max().unwrap_or(0);
    unlike + 2 * faults.into_iter().filter(|&fault| fault).count()
}

fn look(cell: &Cell<'_>) -> Look {
    let is_truth =
        |text: &str| ["yes", "no", "on", "off"].iter().any(|t| t.eq_ignore_ascii_case(text));
    match cell.text {
        text if Number::parse(text).is_some() => Look::Number,
        text if truth(text).is_some() || is_truth(text) => Look::Truth,
        text if text.starts_with(char::is_lowercase) && !text.contains(char::is_uppercase) => {
            Look::LowerCase
        }
        _ => Look::Other,
    }
}
