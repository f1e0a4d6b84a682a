//! Reading models: one module for each format.

mod acts;
mod casa;
mod ctwedge;
mod detect;
mod dimacs;
mod features;
mod file;
mod format;
mod json;
mod rule_text;
mod sheet;
mod xml;

use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) use detect::detect;
pub use file::ModelFile;
pub use format::{ModelFormat, SheetLayout};
pub use rule_text::{parse_rule, parse_rule_with_warnings};

use crate::limits::MODEL_BYTES;
use crate::parsed::Parsed;
use crate::table::workbook;
use crate::text::typography::trim;
use crate::text::{self, Source};
use crate::{Diagnostic, Encoding, Kind, PictOptions, pict};

/// Reads models. By default it detects the format and the encoding from the content.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ModelReader {
    format: Option<ModelFormat>,
    encoding: Option<Encoding>,
    pict: PictOptions,
    layout: Option<SheetLayout>,
    constraints: Option<PathBuf>,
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

    /// Reads a spreadsheet in this layout, whatever its header looks like.
    pub fn layout(self, layout: impl Into<Option<SheetLayout>>) -> Self {
        Self { layout: layout.into(), ..self }
    }

    /// Takes the rules of a CASA model from this file. With any other format it is an error.
    pub fn constraints(self, path: impl Into<Option<PathBuf>>) -> Self {
        Self { constraints: path.into(), ..self }
    }

    /// The file from which a CASA model at `path` would take its rules: the one that was named, or
    /// else `NAME.constraints` or `NAME.constraint` beside `NAME.model` or `NAME_2way.model`.
    pub fn constraints_for(&self, path: impl AsRef<Path>) -> Option<PathBuf> {
        self.constraints.clone().or_else(|| casa::companions(path.as_ref()).into_iter().next())
    }

    /// Reads a file. A CASA model takes its rules from [another](Self::constraints_for).
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<ModelFile, Diagnostic> {
        let path = path.as_ref();
        let bytes = text::load_path(path, MODEL_BYTES)?;
        self.read_bytes(&path.display().to_string(), &bytes, Some(path))
    }

    /// Reads a stream, such as standard input or a byte slice. Diagnostics call it `name`.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<ModelFile, Diagnostic> {
        self.read_bytes(name, &text::load(name, stream, MODEL_BYTES)?, None)
    }

    /// Reads text. Diagnostics call it `name`.
    pub fn read_str(&self, name: &str, text: &str) -> Result<ModelFile, Diagnostic> {
        text::require_size(name, text.len() as u64, MODEL_BYTES)?;
        let mut file =
            self.read_source(Source::new(name, text.trim_start_matches('\u{FEFF}')), None)?;
        file.has_utf8_mark = text.starts_with('\u{FEFF}');
        Ok(file)
    }

    fn read_bytes(
        &self,
        name: &str,
        bytes: &[u8],
        path: Option<&Path>,
    ) -> Result<ModelFile, Diagnostic> {
        if self.format.map_or(workbook::is_workbook(bytes), |format| format == ModelFormat::Xlsx) {
            self.require_no_constraints(name, ModelFormat::Xlsx)?;
            let workbook = workbook::read(name, bytes, MODEL_BYTES)?;
            let (parsed, source) = sheet::read_workbook(name, &workbook, self.layout)?;
            return Ok(ModelFile::new(ModelFormat::Xlsx, parsed, source));
        }
        let mut notes = Vec::new();
        let text = text::decode(name, bytes, self.encoding, &[], &mut notes)?;
        let mut file =
            self.read_source(Source::new(name, text), path).map_err(|error| error.after(&notes))?;
        file.parsed.diagnostics.splice(..0, notes);
        file.has_utf8_mark = bytes.starts_with("\u{FEFF}".as_bytes());
        Ok(file)
    }

    fn read_source(
        &self,
        mut source: Source,
        path: Option<&Path>,
    ) -> Result<ModelFile, Diagnostic> {
        let format = self.format.unwrap_or_else(|| detect(&source));
        if self.format.is_none() && trim(source.text()).is_empty() {
            return Err(Diagnostic::error(Kind::Model, "the file is empty").in_file(source.name()));
        }
        self.require_no_constraints(source.name(), format)?;
        let mut parsed;
        match format {
            ModelFormat::Pict => parsed = pict::read(&source, &self.pict)?,
            ModelFormat::Acts => parsed = acts::text::read(&source)?,
            ModelFormat::ActsXml => parsed = acts::xml::read(&source)?,
            ModelFormat::CtWedge => parsed = ctwedge::read(&source)?,
            ModelFormat::Dimacs => parsed = dimacs::read(&source)?,
            ModelFormat::Uvl => parsed = features::uvl::read(&source)?,
            ModelFormat::FeatureIde => parsed = features::featureide::read(&source)?,
            ModelFormat::Json => parsed = json::read(&source)?,
            ModelFormat::Casa => (parsed, source) = self.read_casa(source, path)?,
            ModelFormat::Csv => {
                (parsed, source) = sheet::read_text(source.name(), source.text(), self.layout)?
            }
            ModelFormat::Xlsx => {
                return Err(Diagnostic::error(Kind::Syntax, "a workbook is not text")
                    .in_file(source.name()));
            }
        }
        if self.format.is_none() && format == ModelFormat::Pict {
            parsed.diagnostics.extend(detect::warn_of_grid(&source));
        }
        if self.layout.is_some() && format != ModelFormat::Csv {
            let message = format!("the layout has no effect on the format `{}`", format.name());
            let warning = Diagnostic::warning(Kind::Other, message).in_file(source.name());
            parsed.diagnostics.push(warning.with_help("for a sheet, pass --model-format csv"));
        }
        Ok(ModelFile::new(format, parsed, source))
    }

    fn require_no_constraints(&self, name: &str, format: ModelFormat) -> Result<(), Diagnostic> {
        if self.constraints.is_none() || format == ModelFormat::Casa {
            return Ok(());
        }
        let message = format!(
            "only a CASA model has a file of constraints, and the format of this one is `{}`",
            format.name()
        );
        let error = Diagnostic::error(Kind::Model, message).in_file(name);
        Err(error.with_help("put the rules in the model"))
    }

    fn read_casa(
        &self,
        source: Source,
        path: Option<&Path>,
    ) -> Result<(Parsed, Source), Diagnostic> {
        let mut parsed = casa::read(&source)?;
        let mut warn = |message: String| {
            let warning = Diagnostic::warning(Kind::Model, message).in_file(source.name());
            parsed.diagnostics.push(warning.with_help("--constraints FILE names the rules' file"));
        };
        let found = match &self.constraints {
            Some(named) => vec![named.clone()],
            None => path.map(casa::companions).unwrap_or_default(),
        };
        let Some(path) = found.first() else {
            warn("no `.constraints` file lies beside this CASA model, so it has no rules".into());
            return Ok((parsed, source));
        };
        if let Some(other) = found.get(1) {
            let (path, other) = (path.display(), other.display());
            warn(format!("the rules come from {path}, and not from {other}"));
        }
        let (name, bytes) = (path.display().to_string(), text::load_path(path, MODEL_BYTES)?);
        let text = text::decode(&name, &bytes, self.encoding, &[], &mut parsed.diagnostics)?;
        let source = Source::new(name, text);
        casa::read_constraints(&source, &mut parsed)?;
        Ok((parsed, source))
    }
}
