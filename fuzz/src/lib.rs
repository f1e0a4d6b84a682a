//! What must hold for any input: no panic, a diagnostic that is safe to print, and a model whose
//! suites read back unchanged.

use tway::{Model, Parameter, Suite};
use tway_formats::{
    Diagnostic, ModelFile, ModelFormat, ModelReader, SheetLayout, SuiteFormat, SuiteReader,
    SuiteWriter,
};

/// Larger models only slow the fuzzer down.
const MOST_VALUES: usize = 40;

/// Reads `bytes` in each of these formats, where `None` is the detected one.
pub fn read_as(formats: &[Option<ModelFormat>], bytes: &[u8]) {
    for &format in formats {
        check_model(ModelReader::new().format(format).read("input", bytes));
    }
}

/// Reads `bytes` as a model in this format of sheets, and as a suite.
pub fn read_as_table(format: ModelFormat, bytes: &[u8]) {
    for layout in [None, Some(SheetLayout::Rows)] {
        check_model(ModelReader::new().format(format).layout(layout).read("input", bytes));
    }
    let a = Parameter::new("a", ["x", "X", "\"q", "é", "true"]);
    let model = Model::new([a, Parameter::new("b", ["1", "1.5", "2024-01-02", "8:00"])]).unwrap();
    match SuiteReader::new(&model).read("suite", bytes) {
        Ok(file) => {
            file.diagnostics().iter().for_each(check_diagnostic);
            assert!(file.extra_columns().iter().all(|c| c.cells().len() == file.rows().len()));
            let fits = |row: &tway::Row| {
                let mut cells = row.iter().zip(model.parameters());
                row.len() == 2 && cells.all(|(cell, p)| cell.is_none_or(|v| v < p.values().len()))
            };
            assert!(file.rows().iter().all(fits));
        }
        Err(error) => check_diagnostic(&error),
    }
}

pub fn check_model(result: Result<ModelFile, Diagnostic>) {
    match result {
        Ok(file) => {
            file.diagnostics().iter().for_each(check_diagnostic);
            let rules = (0..file.model().rules().len().min(3)).collect();
            check_diagnostic(&file.explain(&tway::Error::Contradiction { rules }));
            check_round_trip(file.model());
        }
        Err(error) => check_diagnostic(&error),
    }
}

pub fn check_diagnostic(diagnostic: &Diagnostic) {
    assert!(diagnostic.to_string().chars().all(|c| c == '\n' || !c.is_control()), "{diagnostic:?}");
}

fn check_round_trip(model: &Model) {
    let sizes: Vec<usize> = model.parameters().iter().map(|p| p.values().len()).collect();
    if sizes.iter().sum::<usize>() > MOST_VALUES {
        return;
    }
    let row = |index: usize| sizes.iter().map(|size| index % size).collect::<Vec<_>>();
    let suite = Suite::new(model, (0..sizes.iter().copied().max().unwrap_or(0)).map(row)).unwrap();
    for format in [SuiteFormat::Tsv, SuiteFormat::Csv, SuiteFormat::Json] {
        let mut bytes = Vec::new();
        SuiteWriter::new(format).write(&suite, &mut bytes).unwrap();
        let file = SuiteReader::new(model).read("suite", &bytes[..]).unwrap();
        assert_eq!(file.rows(), suite.rows(), "{format:?} {:?}", model.parameters());
    }
}
