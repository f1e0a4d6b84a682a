//! From bytes to text. In order of authority: a byte-order mark, the caller's choice, valid
//! UTF-8, an XML declaration, and a guess, which is always reported.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::Source;
use crate::{Diagnostic, Kind};

type Codec = &'static encoding_rs::Encoding;

const ADVICE: &str = "save the file as UTF-8, or name its encoding with --encoding";

/// A text encoding, parsed from a name such as `utf-16`, `windows-1252`, `shift_jis` or `gbk`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Codec);

impl FromStr for Encoding {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        let bare = name.to_ascii_lowercase().replace(['-', '_'], "");
        // The names that Windows and Python use, where the WHATWG standard lacks them.
        let label = match bare.as_str() {
            "utf8sig" | "utf8bom" | "cp65001" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "latin1" | "ansi" => "windows-1252",
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "eucjp" => "euc-jp",
            "macroman" => "macintosh",
            _ => name,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(
            || {
                Diagnostic::error(Kind::Encoding, format!("unknown encoding `{name}`"))
                    .with_help("try utf-8, utf-16le, utf-16be, windows-1252, shift_jis or gbk")
            },
        )
    }
}

/// Decodes a file, and adds a warning to `notes` if its encoding was guessed. `expected` holds
/// texts that are likely to occur in it, which settle a guess better than statistics do.
pub(crate) fn decode(
    name: &str,
    bytes: &[u8],
    chosen: Option<Encoding>,
    expected: &[&str],
    notes: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let mut text = if let Some(text) = utf32(bytes) {
        text
    } else if let Some((codec, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        strictly(name, &bytes[mark..], codec)?
    } else if let Some(codec) = chosen.map(|chosen| chosen.0).or_else(|| evident(bytes)) {
        strictly(name, bytes, codec)?
    } else {
        let codec = guess(bytes, expected);
        let message =
            format!("the file is not UTF-8; its encoding was guessed as {}", codec.name());
        let help = format!("if that is wrong, {ADVICE}");
        notes.push(Diagnostic::warning(Kind::Encoding, message).in_file(name).with_help(help));
        strictly(name, bytes, codec)?
    };
    // DOS tools end a file with Ctrl-Z, and some editors add a second byte-order mark.
    text.truncate(text.trim_end_matches(['\u{1A}', '\0']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    unfence(&mut text);
    if text.contains('\0') {
        let message = "the file holds NUL characters: it is not text, or it mixes encodings";
        return Err(Diagnostic::error(Kind::Encoding, message).in_file(name).with_help(ADVICE));
    }
    Ok(text)
}

/// Removes a Markdown code fence that was pasted with the text. Line numbers stay as they are.
fn unfence(text: &mut String) {
    let inside = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    let inside = inside.map(|inside| inside.trim_start_matches(|c: char| c.is_ascii_graphic()));
    if let Some(lines) = inside.filter(|s| s.starts_with(['\n', '\r']) && s.ends_with(['\n', '\r']))
    {
        *text = lines.to_owned();
    }
}

fn strictly(name: &str, bytes: &[u8], codec: Codec) -> Result<String, Diagnostic> {
    let mut decoder = codec.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes);
    loop {
        text.reserve(rest.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(rest, &mut text, true);
        rest = &rest[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => break,
        }
    }
    let place = text.len()..text.len() + char::REPLACEMENT_CHARACTER.len_utf8();
    let source = Source::verbatim(name, codec.decode_without_bom_handling(bytes).0);
    let message = format!("these bytes are not valid in the encoding {}", codec.name());
    Err(source.error(Kind::Encoding, place, message).with_help(ADVICE))
}

/// UTF-32 with a byte-order mark, which PowerShell can write and `encoding_rs` does not read.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let number = match units.first()? {
        [0xFF, 0xFE, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF] => u32::from_be_bytes,
        _ => return None,
    };
    units.iter().map(|&unit| char::from_u32(number(unit))).collect()
}

/// The encoding that the content leaves no doubt about.
fn evident(bytes: &[u8]) -> Option<Codec> {
    if unmarked_utf16(bytes).is_some() {
        return None;
    }
    if std::str::from_utf8(bytes).is_ok() {
        return Some(UTF_8);
    }
    declared_in_xml(bytes).or_else(|| is_damaged_utf8(bytes).then_some(UTF_8))
}

fn declared_in_xml(bytes: &[u8]) -> Option<Codec> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let Encoding(codec) = rest.split(['"', '\'']).nth(1)?.parse().ok()?;
    // An editor that saves in a code page leaves the declaration of Unicode as it was.
    (codec.output_encoding() != UTF_8 || codec == encoding_rs::GB18030).then_some(codec)
}

/// Legacy text seldom forms UTF-8 sequences by chance, so a clear majority of them is proof.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good > 3 * bad
}

/// Every format has ASCII separators, and in UTF-16 each has a zero byte on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<Codec> {
    let units = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let zeros = |side: usize| units.iter().filter(|u| u[side] == 0 && u[1 - side] != 0).count();
    let (codec, count) =
        if zeros(1) >= zeros(0) { (UTF_16LE, zeros(1)) } else { (UTF_16BE, zeros(0)) };
    (count > 1 && count * 16 > units.len()).then_some(codec)
}

fn guess(bytes: &[u8], expected: &[&str]) -> Codec {
    use encoding_rs::{BIG5, EUC_KR, GBK, MACINTOSH, SHIFT_JIS};
    use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    if let Some(codec) = unmarked_utf16(bytes) {
        return codec;
    }
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
    let sample = &bytes[first..bytes.len().min(first + (1 << 18))];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    let likeliest = detector.guess(None, Utf8Detection::Deny);

    let telling: Vec<&str> = expected.iter().copied().filter(|t| !t.is_ascii()).take(64).collect();
    let hits = |codec: &Codec| {
        let (text, _) = codec.decode_without_bom_handling(sample);
        telling.iter().filter(|&wanted| text.contains(wanted)).count()
    };
    // Of equal candidates the last wins.
    [MACINTOSH, BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1250, WINDOWS_1252, likeliest]
        .into_iter()
        .max_by_key(hits)
        .unwrap_or(likeliest)
}
