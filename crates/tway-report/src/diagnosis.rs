//! A diagnosis as `run` and `locate` report it: in words, and as JSON.

use serde_json::{Value, json};
use tway::{Cause, Diagnosis, Model};

use crate::json::{VERSION, interaction};
use crate::words::{count, list, printable};

/// How many suspects, flaky tests or alternatives are spelled out in words.
const MOST: usize = 10;

/// A diagnosis, with the model in which it was made.
pub struct Findings<'a> {
    /// The model.
    pub model: &'a Model,
    /// The diagnosis.
    pub diagnosis: &'a Diagnosis,
}

impl Findings<'_> {
    /// The causes, the flaky tests and the suspects, each line with its line end.
    pub fn text(&self) -> String {
        let causes = self.diagnosis.causes.iter().flat_map(|cause| self.cause_lines(cause));
        let lines = causes.chain(self.flaky_lines()).chain(self.suspect_lines());
        let lines = lines.chain(self.diagnosis.largest_suspect.map(|size| {
            let size = count(size, "value");
            format!("the model is too large to list suspects of over {size}, so a larger cause may hide behind another")
        }));
        lines.map(|line| line + "\n").collect()
    }

    /// `fails whenever OS=iOS and Database=Oracle`.
    pub fn headline(&self, cause: &Cause) -> String {
        let mut values = self.model.parameters().iter().flat_map(tway::Parameter::values);
        match (cause.cells.is_empty(), values.any(tway::Value::is_negative)) {
            (false, _) => format!("fails whenever {}", self.condition(&cause.cells)),
            (true, false) => "fails whatever the values".into(),
            (true, true) => "fails whenever no value is negative".into(),
        }
    }

    fn cause_lines(&self, cause: &Cause) -> Vec<String> {
        let mut lines =
            vec![format!("{} ({})", self.headline(cause), count(cause.failed_tests, "test"))];
        if !cause.inseparable.is_empty() {
            lines.push("  no valid test tells that from:".into());
            let others = cause.inseparable.iter().map(|cells| self.condition(cells));
            lines.extend(indented(others, 4));
        }
        if !cause.forced.is_empty() {
            let forced = list(cause.forced.iter().map(|&cell| self.condition(&[cell])), MOST);
            lines.push(format!("  the rules then force {forced}, which may be part of the cause"));
        }
        lines
    }

    fn flaky_lines(&self) -> Vec<String> {
        let tests = &self.diagnosis.flaky;
        let Some(first) = tests.first() else { return Vec::new() };
        let mut lines =
            vec![format!("flaky: {} both passed and failed", count(tests.len(), "test"))];
        lines.extend(indented(tests.iter().map(|test| test_in_words(self.model, test)), 2));
        let in_all = |&(p, value): &(usize, usize)| {
            self.model.parameters()[p].values().len() > 1 && tests.iter().all(|t| t[p] == value)
        };
        let shared: Vec<_> = first.iter().copied().enumerate().filter(in_all).collect();
        if tests.len() > 2 && !shared.is_empty() {
            let shared = list(shared.iter().map(|&cell| self.condition(&[cell])), MOST);
            lines.push(format!("  all of them have {shared}"));
        }
        lines
    }

    fn suspect_lines(&self) -> Vec<String> {
        let suspects = &self.diagnosis.suspects;
        if suspects.is_empty() {
            return Vec::new();
        }
        let describe = |(suspect, rank): (&tway::Suspect, usize)| {
            let evidence = match suspect.failed_tests {
                0 => "only in tests that hold a cause".into(),
                tests => format!("in {}", count(tests, "failed test")),
            };
            format!("{rank:>4}. {} ({evidence})", self.condition(&suspect.cells))
        };
        let heading = "suspects, not confirmed, the likeliest first:".to_owned();
        [heading].into_iter().chain(suspects.iter().zip(1..=MOST).map(describe)).collect()
    }

    fn condition(&self, cells: &[(usize, usize)]) -> String {
        let parts = cells.iter().map(|&cell| crate::words::interaction(self.model, &[cell]));
        match cells {
            [] => "any test".into(),
            _ => parts.collect::<Vec<_>>().join(" and "),
        }
    }

    /// The document for programs.
    pub fn json(&self) -> Value {
        let diagnosis = self.diagnosis;
        let cells = |cells: &Vec<(usize, usize)>| interaction(self.model, cells);
        let test = |test: &Vec<usize>| cells(&test.iter().copied().enumerate().collect());
        let causes = diagnosis.causes.iter().map(|cause| {
            json!({
                "values": cells(&cause.cells),
                "failed_tests": cause.failed_tests,
                "inseparable": Vec::from_iter(cause.inseparable.iter().map(cells)),
                "forced": cells(&cause.forced),
            })
        });
        let suspects = diagnosis.suspects.iter().map(
            |suspect| json!({ "values": cells(&suspect.cells), "failed_tests": suspect.failed_tests }),
        );
        json!({
            "version": VERSION,
            "settled": diagnosis.next_tests.is_empty(),
            "causes": Vec::from_iter(causes),
            "suspects": Vec::from_iter(suspects),
            "largest_suspect": diagnosis.largest_suspect,
            "flaky": Vec::from_iter(diagnosis.flaky.iter().map(test)),
            "next_tests": Vec::from_iter(diagnosis.next_tests.iter().map(test)),
        })
    }
}

/// A whole test on one line. A wide one is cut short.
pub fn test_in_words(model: &Model, test: &[usize]) -> String {
    const MOST_VALUES: usize = 20;
    let cells = model.parameters().iter().zip(test);
    let cells = cells.map(|(p, &value)| format!("{}={}", p.name(), p.values()[value].text()));
    printable(&list(cells, MOST_VALUES)).into_owned()
}

fn indented(items: impl ExactSizeIterator<Item = String>, spaces: usize) -> Vec<String> {
    let rest = items.len().saturating_sub(MOST);
    let rest = (rest > 0).then(|| format!("and {rest} more"));
    items.take(MOST).chain(rest).map(|item| format!("{:spaces$}{item}", "")).collect()
}
