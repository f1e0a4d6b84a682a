use tway::{Fault, Model, Parameter, Row, Suite};
use tway_formats::{
    Diagnostic, ModelFile, ModelReader, SuiteFile, SuiteFormat, SuiteReader, SuiteWriter,
};

#[track_caller]
pub fn read(text: &str) -> ModelFile {
    read_as("model", text)
}

#[track_caller]
pub fn read_as(name: &str, bytes: impl AsRef<[u8]>) -> ModelFile {
    match ModelReader::new().read(name, bytes.as_ref()) {
        Ok(file) => file,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub fn refuse(text: &str) -> Diagnostic {
    refuse_as("model", text)
}

#[track_caller]
pub fn refuse_as(name: &str, bytes: impl AsRef<[u8]>) -> Diagnostic {
    ModelReader::new().read(name, bytes.as_ref()).map(drop).expect_err("the model is read")
}

#[track_caller]
pub fn read_suite(model: &Model, bytes: impl AsRef<[u8]>) -> SuiteFile {
    match SuiteReader::new(model).read("suite", bytes.as_ref()) {
        Ok(file) => file,
        Err(error) => panic!("{error}"),
    }
}

pub fn write(format: SuiteFormat, suite: &Suite) -> Vec<u8> {
    let mut bytes = Vec::new();
    SuiteWriter::new(format).write(suite, &mut bytes).unwrap();
    bytes
}

pub fn model(parameters: &[(&str, &[&str])]) -> Model {
    Model::new(parameters.iter().map(|(name, values)| Parameter::new(*name, *values))).unwrap()
}

/// The parameters as `a: x|y; b: 1|2`.
pub fn outline(model: &Model) -> String {
    let one = |parameter: &Parameter| {
        let texts: Vec<_> = parameter.values().iter().map(tway::Value::text).collect();
        format!("{}: {}", parameter.name(), texts.join("|"))
    };
    model.parameters().iter().map(one).collect::<Vec<_>>().join("; ")
}

/// Every row that keeps the rules, as its texts with spaces between, the last column fastest.
pub fn allowed(model: &Model) -> Vec<String> {
    let mut rows: Vec<Row> = vec![Vec::new()];
    for parameter in model.parameters() {
        let longer = |row: &Row| {
            (0..parameter.values().len())
                .map(|value| [&row[..], &[Some(value)]].concat())
                .collect::<Vec<_>>()
        };
        rows = rows.iter().flat_map(longer).collect();
    }
    let invalid = match tway::verify(model, &rows) {
        Err(tway::Error::Contradiction { .. }) => return Vec::new(),
        verification => verification.unwrap().invalid_rows,
    };
    let breaks =
        |index| invalid.iter().any(|row| row.row == index && matches!(row.fault, Fault::Rules(_)));
    let text = |row: &Row| {
        let cells = row.iter().flatten().zip(model.parameters());
        cells
            .map(|(&value, parameter)| parameter.values()[value].text())
            .collect::<Vec<_>>()
            .join(" ")
    };
    (0..rows.len()).filter(|&index| !breaks(index)).map(|index| text(&rows[index])).collect()
}

/// The valid tests of a feature model, each as the names of its selected features, in order.
pub fn selections(model: &Model) -> Vec<String> {
    let selected = |row: &String| {
        let features = row.split(' ').zip(model.parameters()).filter(|(text, _)| *text == "true");
        features.map(|(_, feature)| feature.name()).collect::<String>()
    };
    let mut all = Vec::from_iter(allowed(model).iter().map(selected));
    all.sort();
    all
}

/// Asserts that the rendered diagnostic has these words, and is on this line.
#[track_caller]
pub fn assert_says(diagnostic: &Diagnostic, line: usize, words: &str) {
    assert!(diagnostic.to_string().contains(words), "no `{words}` in\n{diagnostic}");
    assert_eq!(diagnostic.line(), Some(line), "{diagnostic}");
}

/// The warnings and notes of a model's file, one after the other.
pub fn remarks(file: &ModelFile) -> String {
    file.diagnostics().iter().map(|diagnostic| format!("{diagnostic}\n")).collect()
}

/// Asserts that the file's only warning or note has these words, and is on this line.
#[track_caller]
pub fn assert_only_says(file: &ModelFile, line: usize, words: &str) {
    assert_eq!(file.diagnostics().len(), 1, "{}", remarks(file));
    assert_says(&file.diagnostics()[0], line, words);
}

/// Each test as the texts of its values, with `*` for an open cell and `?` for an unknown one.
pub fn tests_of(model: &Model, file: &SuiteFile) -> Vec<String> {
    let test = |(row, cells): (usize, &Row)| {
        let text = |(parameter, cell): (usize, &Option<usize>)| match cell {
            Some(value) => model.parameters()[parameter].values()[*value].text(),
            None if file.unknown_cells().contains(&(row, parameter)) => "?",
            None => "*",
        };
        cells.iter().enumerate().map(text).collect::<Vec<_>>().join(" ")
    };
    file.rows().iter().enumerate().map(test).collect()
}
