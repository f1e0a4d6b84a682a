mod declarations;
mod faults;
mod meaning;
mod random;

use std::collections::BTreeSet;

use tway::{Model, Row};

use super::PictOptions;
use crate::Diagnostic;
use crate::parsed::Parsed;
use crate::text::Source;

fn read_with(options: &PictOptions, text: &str) -> Result<Parsed, Diagnostic> {
    super::read(&Source::new("model", text), options)
}

fn read(text: &str) -> Parsed {
    read_with(&PictOptions::new(), text).unwrap_or_else(|fault| panic!("{fault}"))
}

fn lenient() -> PictOptions {
    PictOptions::new().lenient(true)
}

fn fault(text: &str) -> Diagnostic {
    read_with(&PictOptions::new(), text).expect_err(text)
}

/// Every valid test of the model, each as its values joined by spaces.
fn valid_tests(model: &Model) -> BTreeSet<String> {
    let rows = model.parameters().iter().fold(vec![Row::new()], |rows, parameter| {
        let values = (0..parameter.values().len()).map(Some);
        values.flat_map(|value| rows.iter().map(move |row| [row, &[value][..]].concat())).collect()
    });
    let invalid = tway::verify(model, &rows).unwrap().invalid_rows;
    let spell = |row: &Row| {
        let cells = model.parameters().iter().zip(row.iter().flatten());
        cells
            .map(|(parameter, &value)| parameter.values()[value].text())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let valid = (0..rows.len()).filter(|&index| invalid.iter().all(|row| row.row != index));
    valid.map(|index| spell(&rows[index])).collect()
}

/// Asserts that the valid tests are exactly those listed, with `;` between them.
#[track_caller]
fn assert_allows(parsed: &Parsed, tests: &str) {
    let expected = tests.split(';').map(|test| test.trim().to_owned()).collect();
    assert_eq!(valid_tests(&parsed.model), expected);
}
