//! Workbooks, as models and as suites.
//!
//! A changed byte in an archive only breaks its checksum. So an input that starts with `@` is the
//! parts of an archive, each as a line `@NAME` and its content, and is packed here.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn pack(parts: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for line in parts.split(|&byte| byte == b'\n') {
        match line.strip_prefix(b"@") {
            Some(name) => archive.start_file(String::from_utf8_lossy(name), options).ok()?,
            None => archive.write_all(line).ok()?,
        }
    }
    Some(archive.finish().ok()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let packed = bytes.starts_with(b"@").then(|| pack(bytes)).flatten();
    let bytes = packed.as_deref().unwrap_or(bytes);
    // Anything else would be read as text, which has a target of its own.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        tway_fuzz::read_as_table(tway_formats::ModelFormat::Xlsx, bytes);
    }
});
