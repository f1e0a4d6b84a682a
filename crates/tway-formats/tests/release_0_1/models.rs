//! Reading models and rules.

use std::path::Path;

use tway::{Group, Model, Rule, Value};
use tway_formats::{
    Diagnostic, Encoding, Kind, ModelFile, ModelFormat, ModelReader, PictOptions, Severity,
    SuiteFile, SuiteFormat, SuiteWriter, parse_rule,
};

const XML: &str = r#"<System name="s"><Parameters>
    <Parameter name="A" type="0"><values><value>1</value><value>2</value></values></Parameter>
    <Parameter name="B" type="0"><values><value>3</value><value>4</value></values></Parameter>
    </Parameters></System>"#;
const JSON: &str = r#"{"version": 1,
    "parameters": [{"name": "A", "values": [1, 2]}, {"name": "B", "values": [3, 4]}]}"#;

fn workbook() -> Vec<u8> {
    let suite = tway::Suite::new(&Model::from_levels("2^2").unwrap(), [[0, 0], [1, 1]]).unwrap();
    let mut bytes = Vec::new();
    SuiteWriter::new(SuiteFormat::Xlsx).write(&suite, &mut bytes).unwrap();
    bytes
}

fn read_pict(options: PictOptions, text: &str) -> Result<ModelFile, Diagnostic> {
    ModelReader::new().pict(options).read_str("model", text)
}

#[test]
fn every_format_has_its_name_and_is_detected() -> Result<(), Diagnostic> {
    let ctwedge = b"Model m\nParameters:\nA: Boolean\nB: { x, y }\n";
    let formats: [(ModelFormat, &str, &[u8]); 9] = [
        (ModelFormat::Pict, "pict", b"A: 1, 2\nB: 3, 4\n"),
        (ModelFormat::Acts, "acts", b"[Parameter]\nA (int): 1, 2\nB (enum): x, y\n"),
        (ModelFormat::ActsXml, "acts-xml", XML.as_bytes()),
        (ModelFormat::CtWedge, "ctwedge", ctwedge),
        (ModelFormat::Casa, "casa", b"2\n2\n2 2\n"),
        (ModelFormat::Dimacs, "dimacs", b"p cnf 2 1\n1 2 0\n"),
        (ModelFormat::Json, "json", JSON.as_bytes()),
        (ModelFormat::Csv, "csv", b"A;B\n1;3\n2;4\n"),
        (ModelFormat::Xlsx, "xlsx", &workbook()),
    ];
    let all: &'static [ModelFormat] = ModelFormat::ALL;
    for (format, name, bytes) in formats {
        assert!(all.contains(&format));
        assert_eq!((format.name(), name.parse()), (name, Ok(format)));
        let detected = ModelReader::default().format(None).read("model", bytes)?;
        assert_eq!(detected.format(), format);
        let sizes = detected.model().parameters().iter().map(|p| p.values().len());
        assert_eq!(Vec::from_iter(sizes), [2, 2], "{name}");
        let told = ModelReader::new().format(format).read("model", bytes)?;
        assert_eq!(told.model(), detected.model());
    }
    assert!("no such format".parse::<ModelFormat>().is_err());
    assert!(ModelReader::new().format(ModelFormat::Json).read_str("model", "A: 1, 2\n").is_err());
    Ok(())
}

#[test]
fn a_casa_model_takes_its_rules_from_the_file_beside_it() -> Result<(), Diagnostic> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release_0_1.model");
    std::fs::write(&path, "2\n2\n2 2\n").unwrap();
    std::fs::write(path.with_extension("constraints"), "1\n2\n- 0 - 3\n").unwrap();
    let model: Model = ModelReader::new().read_path(path)?.into_model();
    assert_eq!(tway::verify(&model, &[])?.impossible, [[(0, 0), (1, 1)]]);
    Ok(())
}

#[test]
fn a_named_encoding_decodes_the_text() -> Result<(), Diagnostic> {
    for (name, bytes, text) in [
        ("windows-1252", &b"A: \xE9\n"[..], "é"),
        ("shift_jis", b"A: \x82\xA0\n", "あ"),
        ("gbk", b"A: \xD6\xD0\n", "中"),
        ("utf-16", b"A\0:\0\xE9\0", "é"),
        ("utf-16le", b"A\0:\0\xE9\0", "é"),
    ] {
        let encoding: Encoding = name.parse()?;
        let file = ModelReader::new().encoding(None).encoding(encoding).read("model", bytes)?;
        assert_eq!(file.model().parameters()[0].values()[0].text(), text);
    }
    assert!("no such encoding".parse::<Encoding>().is_err());
    Ok(())
}

#[test]
fn pict_options_choose_the_marks_and_whether_case_counts() -> Result<(), Diagnostic> {
    let marks = PictOptions::new().separator(';').alias_separator('/').negative_prefix('!');
    let file = read_pict(marks, "A: 1,5/one; !0\n")?;
    let expected = [Value::new("1,5").with_aliases(["one"]), Value::new("!0").negative()];
    assert_eq!(file.model().parameters()[0].values(), expected);

    let twins = "a: 1, 2\nA: 3, 4\n";
    assert!(read_pict(PictOptions::default(), twins).is_err());
    assert!(read_pict(PictOptions::new().case_sensitive(true), twins).is_ok());
    Ok(())
}

#[test]
fn pict_options_choose_the_strength() -> Result<(), Diagnostic> {
    let text = "A: 1, 2\nB: 1, 2\nC: 1, 2\n";
    assert_eq!(read_pict(PictOptions::new().order(1), text)?.model().strength(), 1);
    assert_eq!(read_pict(PictOptions::new().order(9), text)?.model().strength(), 3);
    assert_eq!(read_pict(PictOptions::new().max_order(), text)?.model().strength(), 3);
    assert!(read_pict(PictOptions::new().order(9).lenient(true), text).is_err());
    assert!(!read_pict(PictOptions::new(), text)?.has_submodels());

    let file = read_pict(PictOptions::new(), &format!("{text}{{ A, B, C }} @ 3\n"))?;
    assert!(file.has_submodels());
    assert_eq!(file.model().groups(), [Group::new(3, 0..3)]);
    Ok(())
}

#[test]
fn lenient_reading_skips_a_rule_with_an_unknown_name() -> Result<(), Diagnostic> {
    let text = "A: 1, 2\nB: 1, 2\n[C] = 1;\n";
    assert!(read_pict(PictOptions::new(), text).is_err());
    let file = read_pict(PictOptions::new().lenient(true), text)?;
    let diagnostics: &[Diagnostic] = file.diagnostics();
    assert!(diagnostics.iter().any(|d| (d.severity(), d.line()) == (Severity::Warning, Some(3))));
    assert_eq!(file.model().rules(), []);
    Ok(())
}

#[test]
fn a_file_gives_its_own_tests_and_explains_a_contradiction() -> Result<(), Diagnostic> {
    let text = "[Parameter]\nA (int): 1, 2\nB (int): 3, 4\n[Constraint]\nA = 2\n[Test Set]\n2,*\n";
    let mut file = ModelReader::new().read_str("model", text)?;
    assert_eq!(file.tests().map(SuiteFile::rows), Some(&[vec![Some(1), None]][..]));

    file.model_mut().forbid([("A", "2")])?;
    let error: Diagnostic = file.explain(&tway::generate(file.model()).unwrap_err());
    assert_eq!((error.kind(), error.line()), (Kind::Contradiction, Some(5)));
    Ok(())
}

#[test]
fn a_model_built_in_code_makes_a_file() -> Result<(), Diagnostic> {
    let model = Model::from_levels("2^2")?;
    let file = ModelFile::from(model.clone());
    assert_eq!((file.format(), file.model()), (ModelFormat::Json, &model));
    assert!(file.tests().is_none());
    Ok(())
}

#[test]
fn a_rule_is_parsed_in_either_syntax() -> Result<(), Diagnostic> {
    for text in ["P1 + P2 < 2", "IF [P1] = 1 THEN [P2] = 0;"] {
        let mut model = Model::from_levels("2^2")?;
        let rule: Rule = parse_rule(&model, text)?;
        assert_eq!(rule.text(), text);
        model.add_rule(rule)?;
        assert_eq!(tway::verify(&model, &[])?.impossible, [[(0, 1), (1, 1)]]);
    }
    Ok(())
}
