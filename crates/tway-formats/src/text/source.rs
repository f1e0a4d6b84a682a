//! Decoded text with its name, and the lines in it.

use std::sync::OnceLock;

use crate::diagnostic::{Diagnostic, Kind, Place, report};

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
        self.point(Diagnostic::error(kind, message), span)
    }

    /// A warning that points at `span`.
    pub(crate) fn warning(&self, kind: Kind, span: Span, message: impl Into<String>) -> Diagnostic {
        self.point(Diagnostic::warning(kind, message), span)
    }

    /// A note that points at `span`.
    pub(crate) fn note(&self, kind: Kind, span: Span, message: impl Into<String>) -> Diagnostic {
        self.point(Diagnostic::note(kind, message), span)
    }

    /// Makes a diagnostic point at `span`, besides the places that it has.
    pub(crate) fn point(&self, diagnostic: impl Into<Diagnostic>, span: Span) -> Diagnostic {
        diagnostic.into().at(&self.name, self.place(span))
    }

    /// Parses `inner`, a text that this source holds at `span`, and moves its diagnostics here.
    pub(crate) fn parse_inner<T>(
        &self,
        inner: &Self,
        span: &Span,
        warnings: &mut Vec<Diagnostic>,
        parse: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let adopt = |diagnostic: Diagnostic| {
            let mut diagnostic = diagnostic.in_file(&self.name);
            for place in diagnostic.places_mut() {
                *place = match self.text[span.clone()].find(&inner.text).map(|at| span.start + at) {
                    Some(shift) => self.place(place.span.start + shift..place.span.end + shift),
                    // The text is held with escapes, so the old excerpt is easier to read.
                    None => self.place(span.clone()).with_excerpt_of(place),
                };
            }
            let has_place = diagnostic.column().is_some();
            if has_place { diagnostic } else { self.point(diagnostic, span.clone()) }
        };
        let mut found = Vec::new();
        let parsed = parse(&mut found).map_err(adopt)?;
        found.into_iter().for_each(|warning| report(warnings, || adopt(warning)));
        Ok(parsed)
    }

    fn place(&self, span: Span) -> Place {
        let text = self.text();
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        // The end of the file is shown as the end of its last line.
        let start = boundary(span.start).unwrap_or(0).min(text.trim_end().len());
        let line = self.line(start);
        let whole = self.line_span(line);
        let start = start.min(whole.end);
        let end = boundary(span.end).unwrap_or(0).clamp(start, whole.end);
        Place::new(span, line, [whole.start..start, start..end, end..whole.end].map(|r| &text[r]))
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
