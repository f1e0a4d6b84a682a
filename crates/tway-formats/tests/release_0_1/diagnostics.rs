//! What a caller can learn from a diagnostic, and the limits on files.

use tway_formats::{Diagnostic, Kind, ModelReader, Severity, SuiteReader, limits, nearest};

fn refusal(text: &str) -> Diagnostic {
    ModelReader::new().read_str("model.txt", text).unwrap_err()
}

#[test]
fn a_diagnostic_can_be_built_without_a_place() {
    let note = Diagnostic::new(Severity::Note, Kind::Other, "the message");
    assert_eq!((note.severity(), note.kind()), (Severity::Note, Kind::Other));
    assert_eq!((note.message(), note.help()), ("the message", None));
    assert_eq!((note.file(), note.line(), note.column()), (None, None, None));

    let warning = note.with_help(String::from("the help")).with_severity(Severity::Warning);
    assert_eq!((warning.severity(), warning.help()), (Severity::Warning, Some("the help")));
    let text: String = warning.render(false);
    assert!(text.contains("the message") && text.contains("the help"), "{text}");
    assert_eq!(warning.to_string(), text);
    assert!(warning.render(true).contains('\x1b') && !text.contains('\x1b'));
}

#[test]
fn a_fault_in_a_file_has_its_place_and_a_suggestion() {
    let error = refusal("OS: iOS, Android\nCores: 2, 4\n[OS] = \"iOS\" OR [Core] > 2;\n");
    assert_eq!((error.severity(), error.kind()), (Severity::Error, Kind::UnknownName));
    assert_eq!((error.file(), error.line()), (Some("model.txt"), Some(3usize)));
    assert_eq!(error.column(), Some(17usize));
    assert!(error.help().unwrap().contains("Cores"));
    assert!(error.to_string().contains("[Core] > 2;"));
}

#[test]
fn each_fault_has_its_kind() {
    let reader = ModelReader::new();
    let model = tway::Model::from_levels("2^2").unwrap();
    let too_large =
        tway::Error::TooLarge { what: "tests", found: 2, limit: 1, advice: "use fewer" };
    for (error, kind) in [
        (reader.read_path("no such file").unwrap_err(), Kind::Io),
        (reader.read("model", &b"\xEF\xBB\xBFA: \xFF"[..]).unwrap_err(), Kind::Encoding),
        (refusal("A: 1, 2\nB: 1, 2\nIF [A] = 1 THEN;\n"), Kind::Syntax),
        (tway_formats::parse_rule(&model, "P1 = 7").unwrap_err(), Kind::UnknownValue),
        (refusal("A: x, y\nB: 1, 2\n[A] = [B];\n"), Kind::Type),
        (refusal("A: 1, 2\nA: 3, 4\n"), Kind::Duplicate),
        (too_large.into(), Kind::Limit),
        (tway::Error::Contradiction { rules: vec![0] }.into(), Kind::Contradiction),
        (tway::Error::InvalidModel("no parameters".into()).into(), Kind::Model),
        (SuiteReader::new(&model).read("suite", &b"a,b,c\n"[..]).unwrap_err(), Kind::Suite),
    ] {
        assert_eq!((error.severity(), error.kind()), (Severity::Error, kind), "{error}");
    }
}

#[test]
fn the_nearest_name_is_a_close_one() {
    assert_eq!(nearest("browsr", ["OS", "Browser"]), Some("Browser"));
    assert_eq!(nearest("Screen", vec!["OS", "Browser"]), None);
}

#[test]
fn no_limit_is_lowered() {
    let bytes: [(u64, u64); 2] = [(limits::MODEL_BYTES, 64 << 20), (limits::SUITE_BYTES, 1 << 30)];
    let counts: [(usize, usize); 2] =
        [(limits::WORKBOOK_CELLS, 10_000_000), (limits::RULE_VALUES, 20_000_000)];
    assert!(bytes.iter().all(|(now, released)| now >= released), "{bytes:?}");
    assert!(counts.iter().all(|(now, released)| now >= released), "{counts:?}");
}
