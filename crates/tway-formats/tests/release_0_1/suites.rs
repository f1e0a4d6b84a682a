//! Reading and writing suites.

use std::io::ErrorKind;
use std::path::Path;

use tway::{Model, Parameter, Row, Suite};
use tway_formats::{
    Diagnostic, Encoding, ExtraColumn, Kind, Severity, SuiteFile, SuiteFormat, SuiteReader,
    SuiteWriter,
};

fn model() -> Model {
    let drinks = Parameter::new("Drink", ["tea", "café"]);
    Model::new([drinks, Parameter::new("Cups", [1, 2]), Parameter::new("Hot", [true, false])])
        .unwrap()
}

fn suite() -> Suite {
    Suite::new(&model(), [[0, 1, 0], [1, 0, 1]]).unwrap()
}

fn written(writer: SuiteWriter) -> Vec<u8> {
    let mut bytes = Vec::new();
    writer.write(&suite(), &mut bytes).unwrap();
    bytes
}

#[test]
fn every_format_has_its_name_and_extensions_and_reads_back() -> Result<(), Diagnostic> {
    let formats: [(SuiteFormat, &str, &[&str]); 8] = [
        (SuiteFormat::Tsv, "tsv", &["s.tsv", "s.tab"]),
        (SuiteFormat::Csv, "csv", &["s.csv"]),
        (SuiteFormat::SafeCsv, "safe-csv", &[]),
        (SuiteFormat::Json, "json", &["s.json"]),
        (SuiteFormat::JsonLines, "jsonl", &["s.jsonl", "s.ndjson"]),
        (SuiteFormat::Xlsx, "xlsx", &["s.xlsx"]),
        (SuiteFormat::Markdown, "markdown", &["s.md"]),
        (SuiteFormat::GitHub, "github", &[]),
    ];
    let all: &'static [SuiteFormat] = SuiteFormat::ALL;
    for (format, name, paths) in formats {
        assert!(all.contains(&format));
        assert_eq!((format.name(), name.parse()), (name, Ok(format)));
        assert!(paths.iter().all(|path| SuiteFormat::from_path(path) == Some(format)), "{name}");
        let bytes = written(SuiteWriter::new(format));
        assert_eq!(SuiteReader::new(&model()).read(name, &bytes[..])?.rows(), suite().rows());
    }
    assert_eq!(SuiteFormat::from_path(Path::new("suite")), None);
    assert!("no such format".parse::<SuiteFormat>().is_err());
    Ok(())
}

#[test]
fn the_default_is_tab_separated() {
    assert_eq!(SuiteFormat::default(), SuiteFormat::Tsv);
    let expected = "Drink\tCups\tHot\ntea\t2\ttrue\ncafé\t1\tfalse\n";
    assert_eq!(written(SuiteWriter::default()), expected.as_bytes());
}

#[test]
fn extra_columns_stand_before_or_after_the_parameters() {
    let id = ExtraColumn::new("Id", ["a", "b"]).before_parameters(true);
    let short = ExtraColumn::new(String::from("Note"), vec![String::from("slow")]);
    let cells: &[String] = id.cells();
    assert_eq!((id.name(), cells), ("Id", &["a", "b"].map(String::from)[..]));
    assert!(id.is_before_parameters() && !short.is_before_parameters());

    let bytes = written(SuiteWriter::new(SuiteFormat::Csv).extra_columns([short, id]));
    assert_eq!(bytes, "Id,Drink,Cups,Hot,Note\na,tea,2,true,slow\nb,café,1,false,\n".as_bytes());
}

#[test]
fn a_file_tells_what_fits_the_model_and_what_does_not() -> Result<(), Diagnostic> {
    let text = "# Our tests\nId,cups,Drink\nfirst,2.0,TEA\nsecond,*,soup\n";
    let file: SuiteFile = SuiteReader::new(&model()).read("suite", text.as_bytes())?;
    let rows: &[Row] = file.rows();
    assert_eq!(rows, [[Some(0), Some(1), None], [None, None, None]]);
    assert_eq!((file.line(1), file.text(0, 0), file.text(0, 2)), (4usize, "TEA", ""));
    assert_eq!(file.unknown_cells(), [(1usize, 0usize)]);
    assert_eq!(file.missing_columns(), vec![2usize]);
    let id = ExtraColumn::new("Id", ["first", "second"]).before_parameters(true);
    assert_eq!(file.extra_columns(), [id]);
    assert!(file.has_other_content());
    let diagnostics: &[Diagnostic] = file.diagnostics();
    assert!(diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Note));
    Ok(())
}

#[test]
fn a_path_is_read_in_a_named_encoding() -> Result<(), Diagnostic> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release_0_1.csv");
    std::fs::write(&path, b"Drink,Cups,Hot\ncaf\xE9,1,true\n").unwrap();
    let (model, encoding) = (model(), "windows-1252".parse::<Encoding>()?);
    let file = SuiteReader::new(&model).encoding(None).encoding(encoding).read_path(&path)?;
    assert_eq!(file.rows(), [[Some(1), Some(0), Some(0)]]);
    assert!(!file.has_other_content());
    assert!(SuiteReader::new(&model).encoding("utf-8".parse().ok()).read_path(path).is_err());
    Ok(())
}

#[test]
fn a_writer_warns_of_a_formula_and_refuses_what_does_not_fit() -> Result<(), Diagnostic> {
    let only = |value: &str| Suite::new(&Model::new([Parameter::new("A", [value])])?, [[0]]);
    let warns_of_formula = |format| {
        let warnings: Vec<Diagnostic> = SuiteWriter::new(format).check(&only("=1+1")?)?;
        Ok::<_, Diagnostic>(warnings.iter().any(|warning| warning.kind() == Kind::Formula))
    };
    assert!(warns_of_formula(SuiteFormat::Csv)? && !warns_of_formula(SuiteFormat::Xlsx)?);

    let (writer, too_long) = (SuiteWriter::new(SuiteFormat::Xlsx), only(&"x".repeat(32_768))?);
    assert!(writer.check(&too_long).is_err());
    assert_eq!(writer.write(&too_long, Vec::new()).unwrap_err().kind(), ErrorKind::InvalidInput);
    Ok(())
}
