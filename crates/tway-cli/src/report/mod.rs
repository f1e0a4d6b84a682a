//! `--report`: one HTML page that needs no other file and no network.
//!
//! The page carries its data as JSON, and its scripts put that into the document only as text. So
//! there are just two places where a model's text could become markup, and both are here.

mod data;
mod table;

pub(crate) use table::Table;
use tway::{Model, Row, Statistics};

use crate::failure::Failure;
use crate::interrupt;
use crate::measure::Measurement;
use crate::output::Destination;

/// How many missing and how many impossible interactions a page lists.
pub(crate) const EXAMPLES: usize = 500;

const STYLE: &str = include_str!("page/style.css");
const SCRIPT: &str = concat!(
    include_str!("page/common.js"),
    include_str!("page/summary.js"),
    include_str!("page/curve.js"),
    include_str!("page/heatmap.js"),
    include_str!("page/suite.js"),
    include_str!("page/lists.js"),
);

/// What a page is about.
pub(crate) struct Report<'a> {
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

impl Report<'_> {
    pub(crate) fn write(&self, destination: &Destination) -> Result<(), Failure> {
        let data = data::Data::new(self, &interrupt::cancel())?;
        destination.write(|out| {
            // In JSON a `<` occurs only inside strings, and without one nothing ends the script.
            let data = serde_json::to_string(&data)?.replace('<', "\\u003c");
            write!(
                out,
                include_str!("page/page.html"),
                title = escape(&self.title),
                verdict = escape(&self.verdict),
                outcome = if self.passed { "good" } else { "bad" },
                version = env!("CARGO_PKG_VERSION"),
                style = STYLE,
                data = data,
                script = SCRIPT,
            )
        })
    }
}

/// Text that is safe between tags.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
