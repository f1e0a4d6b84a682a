use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use tway_formats::{Encoding, Kind, ModelReader};

use crate::support::*;

fn acts(name: &str, one: &str, other: &str) -> String {
    format!("[Parameter]\n{name} (enum): {one}, {other}\n[Constraint]\n{name} != \"{one}\"\n")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_forms_and_line_ends_give_the_same_model() {
    let text = acts("表示", "café", "🙂");
    let marked = format!("\u{FEFF}{text}");
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("{text}\u{1A}").into_bytes(),
    ];
    for bytes in forms {
        let file = read_as("model", bytes);
        assert_eq!((file.model(), file.diagnostics()), (read(&text).model(), &[][..]));
    }
}

#[test]
fn a_guess_is_right_and_is_reported() {
    let cases = [
        (WINDOWS_1252, acts("Größe", "très petit", "énorme")),
        (SHIFT_JIS, acts("表示の色", "あかい", "予約あり")),
        (GBK, acts("操作系统", "服务器版本", "个人电脑")),
    ];
    let legacy =
        cases.iter().map(|(codec, text)| (codec.name(), text, codec.encode(text).0.into_owned()));
    let unmarked = [
        ("UTF-16LE", &cases[1].1, utf16(&cases[1].1, u16::to_le_bytes)),
        ("UTF-16BE", &cases[0].1, utf16(&cases[0].1, u16::to_be_bytes)),
    ];
    for (name, text, bytes) in legacy.chain(unmarked) {
        let file = read_as("model", &bytes);
        assert_eq!(file.model(), read(text).model());
        assert!(file.diagnostics()[0].message().contains(name));

        let chosen = ModelReader::new().encoding(name.parse::<Encoding>().unwrap());
        let file = chosen.read("model", &bytes[..]).unwrap();
        assert_eq!((file.model(), file.diagnostics()), (read(text).model(), &[][..]));
    }
}

#[test]
fn the_model_settles_the_guess_for_a_suite() {
    for (codec, value) in [(SHIFT_JIS, "有"), (GBK, "红"), (WINDOWS_1251, "я"), (WINDOWS_1252, "¼")]
    {
        let text = format!("a\n{value}\n");
        assert_eq!(
            read_suite(&model(&[("a", &["x", value])]), codec.encode(&text).0).rows(),
            [[Some(1)]]
        );
    }
}

#[test]
fn an_xml_declaration_is_believed() {
    let xml =
        include_str!("fixtures/kettle.xml").replace("UTF-8", "windows-1251").replace("open", "я");
    let file = read_as("model", WINDOWS_1251.encode(&xml).0);
    assert_eq!(file.model().parameters()[0].values()[0].text(), "я");
    assert!(file.diagnostics().iter().all(|note| note.kind() != Kind::Encoding));
}

#[test]
fn bad_bytes_are_shown_and_never_replaced() {
    let damaged = [acts("表示", "赤", "青").as_bytes(), b"-- caf\xE9\n"].concat();
    assert_says(&refuse_as("model", damaged), 5, "not valid in the encoding UTF-8");
    assert_eq!(refuse_as("model", b"\x7FELF\0\0\0\0\x01").kind(), Kind::Encoding);
    assert!("klingon".parse::<Encoding>().is_err());
}

#[test]
fn an_error_after_a_guess_names_the_guess() {
    assert_says(
        &refuse_as("model", b"[Parameter]\na (int): caf\xE9 cr\xE8me"),
        2,
        "guessed as windows-1252",
    );
}
