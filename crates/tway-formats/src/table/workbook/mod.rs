//! Workbooks in the formats xlsx, xls and ods, as the texts that a person typed.

mod book;
mod cell;
mod merges;
mod ods;
mod panics;
mod refusal;
mod sheet;
mod xls;
mod xlsx;

use std::io::{self, Cursor, Read};

pub(crate) use book::Workbook;
pub(crate) use cell::Oddity;
pub(crate) use merges::{Filled, Spread};
pub(crate) use sheet::{COLUMNS, ROWS, Sheet};

use crate::Diagnostic;
use crate::text::require_size;
use refusal::{Refusal, Room};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files, and of any workbook with a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// Unpacked, the workbook may have `limit` bytes.
pub(crate) fn read(name: &str, bytes: &[u8], limit: u64) -> Result<Workbook, Diagnostic> {
    let read = if bytes.starts_with(COMPOUND_FILE) {
        panics::as_refusal(|| xls::read(bytes))
    } else {
        let (archive, size) = unpack(bytes, limit).map_err(|e| Refusal::from(e).explain(name))?;
        require_size(name, size, limit)?;
        panics::as_refusal(|| match archive.index_for_name(ods::CONTENT) {
            Some(_) => ods::read(bytes, archive),
            None => xlsx::read(bytes),
        })
    };
    read.map_err(|refusal| refusal.explain(name))
}

/// Counts by unpacking, up to just past `limit`, because the sizes in an archive may be false.
fn unpack(bytes: &[u8], limit: u64) -> io::Result<(ods::Archive<'_>, u64)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(&mut archive.by_index(index)?.take(limit + 1 - size), &mut io::sink())?;
    }
    Ok((archive, size))
}
