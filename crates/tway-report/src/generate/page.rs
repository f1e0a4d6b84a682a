//! The page about a generated suite.

use tway::{Cancel, Error, Measurement, Model, Outcome};
use tway_formats::ExtraColumn;

use super::remarks::summary;
use crate::extend::Changes;
use crate::page::{Content, Page, Table};

/// The page, given the suite's measurement against the model that it promises to cover.
pub fn page(
    title: String,
    (model, measurement): (&Model, &Measurement),
    (outcome, extra): (&Outcome, &[ExtraColumn]),
    changes: Option<&Changes<'_>>,
    cancel: &Cancel,
) -> Result<Page, Error> {
    let content = Content {
        title,
        verdict: summary(outcome, None),
        passed: outcome.statistics.coverage.missing() == 0,
        model,
        rows: &outcome.suite.rows(),
        table: Table::of_suite(&outcome.suite, extra),
        marks: changes.map(Changes::marks).unwrap_or_default(),
        measurement,
        statistics: Some(&outcome.statistics),
    };
    Page::new(content, cancel)
}
