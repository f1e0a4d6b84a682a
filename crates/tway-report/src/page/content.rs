//! What a page is about.

use tway::{Measurement, Model, Row, Statistics};

use super::table::Table;

/// How many missing and how many impossible interactions a page lists.
pub const EXAMPLES: usize = 500;

pub(crate) struct Content<'a> {
    pub(crate) title: String,
    /// The result in one line.
    pub(crate) verdict: String,
    pub(crate) passed: bool,
    pub(crate) model: &'a Model,
    /// The rows that were measured.
    pub(crate) rows: &'a [Row],
    /// The same rows as they are shown.
    pub(crate) table: Table<'a>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) measurement: &'a Measurement,
    /// The figures of the run, if the suite was just generated.
    pub(crate) statistics: Option<&'a Statistics>,
}

/// A label on one row of the suite.
#[derive(serde::Serialize)]
pub(crate) struct Mark {
    pub(crate) row: usize,
    /// One word, by which rows can be filtered.
    pub(crate) kind: &'static str,
    pub(crate) reasons: Vec<String>,
}
