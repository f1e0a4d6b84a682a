//! Suites in every text format, and models with a column for each parameter.
#![no_main]

use tway::{Model, Parameter};
use tway_formats::{ModelFormat, SuiteReader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    tway_fuzz::read_as(&[Some(ModelFormat::Csv)], bytes);
    let a = Parameter::new("a", ["x", "X", "\"q", "é", "true"]);
    let model = Model::new([a, Parameter::new("b", ["1", "1.5", "2024-01-02", "8:00"])]).unwrap();
    match SuiteReader::new(&model).read("suite", bytes) {
        Ok(file) => {
            file.diagnostics().iter().for_each(tway_fuzz::check_diagnostic);
            assert!(tway::verify(&model, file.rows()).unwrap().invalid_rows.is_empty());
            assert!(file.extra_columns().iter().all(|c| c.cells().len() == file.rows().len()));
        }
        Err(error) => tway_fuzz::check_diagnostic(&error),
    }
});
