//! What the verifier found in a suite's file.

use std::collections::BTreeMap;

use tway::{Cancel, Error, Measurement, Model, Row, Verifier};
use tway_formats::SuiteFile;

use super::gate::Gate;
use crate::Flaw;
use crate::page::{Content, Mark, Page, Table};
use crate::words::{self, count};

/// A suite's file, measured.
pub struct Findings<'a> {
    pub(super) model: &'a Model,
    pub(super) file: &'a SuiteFile,
    /// The rows as they count. One with an unknown value is invalid, so it is empty here.
    rows: Vec<Row>,
    /// The invalid rows, by index.
    pub(super) invalid: BTreeMap<usize, Flaw>,
    /// What the valid rows cover.
    pub measurement: Measurement,
    pub(super) gate: Gate,
}

impl<'a> Findings<'a> {
    /// Measures the file, which passes if its rows are valid and its coverage reaches the `gate`.
    pub fn new(
        model: &'a Model,
        file: &'a SuiteFile,
        verifier: &Verifier,
        gate: Gate,
    ) -> Result<Self, Error> {
        let mut rows = file.rows().to_vec();
        file.unknown_cells().iter().for_each(|&(row, _)| rows[row].fill(None));
        let mut measurement = verifier.measure(model, &rows)?;
        let unknown =
            file.unknown_cells().chunk_by(|a, b| a.0 == b.0).map(|cells| (cells[0].0, None));
        let faulty = measurement.verification.invalid_rows.iter();
        let invalid: BTreeMap<_, _> = unknown
            .chain(faulty.map(|invalid| (invalid.row, Some(invalid.fault.clone()))))
            .map(|(row, fault)| (row, Flaw::new(file, row, fault)))
            .collect();
        if let Some(profile) = &mut measurement.profile {
            profile.redundant.retain(|row| !invalid.contains_key(row));
        }
        Ok(Self { model, file, rows, invalid, measurement, gate })
    }

    /// Whether the suite passes.
    pub fn passed(&self) -> bool {
        self.invalid.is_empty() && self.gate.admits(&self.measurement.verification.coverage)
    }

    /// The result in one line.
    pub(super) fn verdict(&self) -> String {
        let coverage = &self.measurement.verification.coverage;
        let validity = match self.invalid.len() {
            0 => "all valid".into(),
            invalid => format!("{} invalid", words::number(invalid)),
        };
        let mut verdict = format!("{}, {validity}; ", count(self.file.rows().len(), "row"));
        let share = words::percent(coverage);
        verdict += &match coverage.missing() {
            0 => "every combination is covered".into(),
            missing => format!("{share} covered, {} missing", count(missing, "combination")),
        };
        if !self.gate.is_full() {
            verdict += &format!(" (the minimum is {}%)", self.gate.percent());
        }
        verdict
    }

    /// The page about the suite.
    pub fn page(&self, title: String, cancel: &Cancel) -> Result<Page, Error> {
        let Self { model, file, rows, invalid, measurement, .. } = self;
        let mark = |(&row, flaw): (&usize, &Flaw)| Mark {
            row,
            kind: "invalid",
            reasons: flaw.reasons(model),
        };
        let (table, marks) = (Table::of_file(model, file), invalid.iter().map(mark).collect());
        let (verdict, passed, statistics) = (self.verdict(), self.passed(), None);
        let content =
            Content { title, verdict, passed, model, rows, table, marks, measurement, statistics };
        Page::new(content, cancel)
    }
}
