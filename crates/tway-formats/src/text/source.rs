//! Decoded text with its name, and the lines in it.

use std::sync::OnceLock;

use crate::{Diagnostic, Kind};

/// A range of bytes in a [`Source`].
pub(crate) type Span = std::ops::Range<usize>;

/// Text that diagnostics can point into.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// A source in which every line end is `\n`.
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            // `\r\r\n` is what a second conversion to Windows line ends leaves.
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        Self::verbatim(name, text)
    }

    /// A source that keeps its line ends, for formats whose quoted cells may hold them.
    pub(crate) fn verbatim(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), line_starts: OnceLock::new() }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Where `part`, which must be a slice of [`Source::text`], lies.
    pub(crate) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        debug_assert!(start <= self.text.len(), "not a slice of this source");
        start..start.saturating_add(part.len())
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The span of a line, counted from 1, without its line end.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let start_of = |index| self.line_starts().get(index).copied().unwrap_or(self.text.len());
        let start = start_of(line.saturating_sub(1));
        start..start + self.text[start..start_of(line)].trim_end_matches(['\n', '\r']).len()
    }

    /// An error that points at `span`.
    pub(crate) fn error(&self, kind: Kind, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(kind, message).at(self, span)
    }

    /// A warning that points at `span`.
    pub(crate) fn warning(&self, kind: Kind, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(kind, message).at(self, span)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| match bytes[at] {
                b'\r' => bytes.get(at + 1) != Some(&b'\n'),
                byte => byte == b'\n',
            };
            std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect()
        })
    }
}
