use tway_formats::ModelFormat::*;
use tway_formats::{Kind, ModelFormat, ModelReader, SuiteFormat, limits};

use crate::support::*;

#[test]
fn the_content_decides_before_the_name() {
    let featureide = "<?xml version='1.0'?><!-- <System> -->\
                      <featureModel><struct><feature name='R'/></struct></featureModel>";
    for (name, text, format) in [
        ("a.model", "-- old\n[Parameter]\na (int): 1", Acts),
        ("a.txt", include_str!("fixtures/kettle.xml"), ActsXml),
        ("a.txt", include_str!("fixtures/model-v1.json"), Json),
        ("a.pict", "Model m Parameters: a: Boolean", CtWedge),
        ("a.txt", "// [Parameter]\nnamespace n\n\nfeatures\n\tR", Uvl),
        ("a.xml", featureide, FeatureIde),
        ("a.csv", "features\nradio\nheating", Csv),
        ("a.txt", "namespace: a, b\nfeatures: c, d", Pict),
        ("a.txt", "1 1 2", Casa),
        ("a.txt", "c x\np  cnf 1 0", Dimacs),
        ("a.txt", "a\tb\n1\t2", Csv),
        ("a.txt", "a;b\n1,5;2", Csv),
        ("a.csv", "a,b\n1,2", Csv),
        ("a.csv", "a: 1,2\nb: 1,2", Pict),
        ("a.model", "Model: a, b\nParameters: c, d", Pict),
        ("a.txt", "Model name: a, b\nParameters: c, d", Pict),
        ("a.txt", "c: 1, 2\np cnf: 3", Pict),
        ("a.txt", "a:\t1,\t2\nSystem: 1, 2\nIF [a] = 1 THEN\n[System]\n= 2;", Pict),
    ] {
        assert_eq!(read_as(name, text).format(), format, "{text}");
    }
}

#[test]
fn a_grid_of_commas_is_not_guessed_silently() {
    let text = "a,b\n1,2\n3,4";
    assert!(
        read(text)
            .diagnostics()
            .iter()
            .any(|warning| warning.to_string().contains("--model-format csv"))
    );
    let file = ModelReader::new().format(Csv).read_str("-", text).unwrap();
    assert_eq!((outline(file.model()).as_str(), file.diagnostics()), ("a: 1|3; b: 2|4", &[][..]));
}

#[test]
fn an_empty_file_is_an_error_in_every_format() {
    for &format in ModelFormat::ALL {
        let error = ModelReader::new().format(format).read("nothing", &b"\n"[..]).unwrap_err();
        assert_eq!(error.file(), Some("nothing"), "{format:?}");
    }
}

#[test]
fn an_endless_stream_stops_at_the_limit() {
    let error = ModelReader::new().read("-", std::io::repeat(b'a')).unwrap_err();
    assert_eq!(error.kind(), Kind::Limit);
    assert!(error.message().contains(&format!("{} MiB", limits::MODEL_BYTES >> 20)));
}

#[test]
fn formats_are_found_by_name_and_extension() {
    assert!(ModelFormat::ALL.iter().all(|&format| format.name().parse() == Ok(format)));
    assert!(SuiteFormat::ALL.iter().all(|&format| format.name().parse() == Ok(format)));
    assert!("xls".parse::<SuiteFormat>().unwrap_err().to_string().contains("xlsx"));
    assert_eq!(SuiteFormat::from_path("out/Tests.XLSX"), Some(SuiteFormat::Xlsx));
    assert_eq!(SuiteFormat::from_path("tests.txt"), None);
}
