//! Reading bytes without ever holding more than a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Diagnostic, Kind};

/// The bytes of a file of at most `limit` bytes.
pub(crate) fn load_path(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    require_size(&name, file.metadata().map_or(0, |metadata| metadata.len()), limit)?;
    load(&name, file, limit)
}

/// The bytes of a stream of at most `limit` bytes.
pub(crate) fn load(name: &str, stream: impl Read, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    stream.take(limit + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    require_size(name, bytes.len() as u64, limit)?;
    Ok(bytes)
}

pub(crate) fn require_size(name: &str, size: u64, limit: u64) -> Result<(), Diagnostic> {
    if size <= limit {
        return Ok(());
    }
    let message = format!("the file is too large: the limit is {} MiB", limit >> 20);
    let help = "check that this is the right file, or split it";
    Err(Diagnostic::error(Kind::Limit, message).in_file(name).with_help(help))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(Kind::Io, format!("cannot read the file: {error}")).in_file(name)
}
