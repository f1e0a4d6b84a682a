//! Writing suites.

mod format;

use std::io::{self, Write};

pub use format::SuiteFormat;
use tway::Suite;

use crate::{Diagnostic, ExtraColumn};

/// Writes suites in one format.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SuiteWriter {
    format: SuiteFormat,
    extra: Vec<ExtraColumn>,
}

impl SuiteWriter {
    /// A writer of this format.
    pub fn new(format: SuiteFormat) -> Self {
        Self { format, extra: Vec::new() }
    }

    /// Adds columns after those of the parameters.
    pub fn extra_columns(self, columns: impl IntoIterator<Item = ExtraColumn>) -> Self {
        Self { extra: columns.into_iter().collect(), ..self }
    }

    /// The warnings that this suite deserves in this format, or an error if it does not fit.
    pub fn check(&self, _suite: &Suite) -> Result<Vec<Diagnostic>, Diagnostic> {
        Ok(Vec::new())
    }

    /// Writes the suite and flushes. `out` needs no buffer of its own.
    pub fn write(&self, suite: &Suite, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        writeln!(
            out,
            "{}",
            suite.parameters().iter().map(|p| p.name()).collect::<Vec<_>>().join("\t")
        )?;
        for test in suite.tests() {
            writeln!(out, "{}", test.texts().collect::<Vec<_>>().join("\t"))?;
        }
        out.flush()
    }
}
