//! Reading models: one module for each format.

mod file;
mod format;
mod parsed;

use std::io::Read;
use std::path::Path;

pub use file::ModelFile;
pub use format::ModelFormat;
pub(crate) use parsed::Parsed;

use crate::limits::MODEL_BYTES;
use crate::text::{self, Source};
use crate::{Diagnostic, Encoding, PictOptions, pict};

/// Reads models. By default it detects the format and the encoding from the content.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ModelReader {
    format: Option<ModelFormat>,
    encoding: Option<Encoding>,
    pict: PictOptions,
}

impl ModelReader {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the content looks like.
    pub fn format(self, format: impl Into<Option<ModelFormat>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Decodes text in this encoding, unless it starts with a byte-order mark.
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Sets how PICT's language is read.
    pub fn pict(self, pict: PictOptions) -> Self {
        Self { pict, ..self }
    }

    /// Reads a file.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<ModelFile, Diagnostic> {
        let path = path.as_ref();
        self.read(&path.display().to_string(), &text::load_path(path, MODEL_BYTES)?[..])
    }

    /// Reads a stream, such as standard input or a byte slice. Diagnostics call it `name`.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<ModelFile, Diagnostic> {
        let mut notes = Vec::new();
        let bytes = text::load(name, stream, MODEL_BYTES)?;
        let mut file =
            self.read_str(name, &text::decode(name, &bytes, self.encoding, &[], &mut notes)?)?;
        file.parsed.diagnostics.splice(..0, notes);
        Ok(file)
    }

    /// Reads text. Diagnostics call it `name`.
    pub fn read_str(&self, name: &str, text: &str) -> Result<ModelFile, Diagnostic> {
        let source = Source::new(name, text);
        let parsed = pict::read(&source, &self.pict)?;
        Ok(ModelFile { format: ModelFormat::Pict, parsed, source })
    }
}
