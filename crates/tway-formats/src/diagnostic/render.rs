//! Drawing a diagnostic. All text is cut to size and made harmless before it reaches a terminal.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::text::{Source, Span};

/// Characters shown on either side of the pointer, and under it.
const CONTEXT: usize = 70;
const MARKED: usize = 160;
/// Characters shown of a message.
const MESSAGE: usize = 1000;
/// Places shown of one diagnostic.
const PLACES: usize = 20;

/// A place in a file, with just enough of its first line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) span: Span,
    pub(super) line: usize,
    pub(super) column: usize,
    excerpt: String,
    mark: Span,
    /// Whether the excerpt does not start as its line does.
    cut: bool,
}

impl Place {
    pub(super) fn new(source: &Source, span: Span) -> Self {
        let text = source.text();
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        // The end of the file is shown as the end of its last line.
        let start = boundary(span.start).unwrap_or(0).min(text.trim_end().len());
        let line = source.line(start);
        let whole = source.line_span(line);
        let start = start.min(whole.end);
        let end = boundary(span.end).unwrap_or(0).clamp(start, whole.end);

        let before = &text[whole.start..start];
        let shown_from = before.char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let cut = shown_from > 0;
        let mut excerpt = String::from(if cut { "..." } else { "" });
        excerpt.extend(before[shown_from..].chars().map(harmless));
        let mark_start = excerpt.len();
        excerpt += &shorten(&text[start..end], MARKED);
        let mark = mark_start..excerpt.len();
        excerpt += &shorten(&text[end..whole.end], CONTEXT);
        Self { span, line, column: before.chars().count() + 1, excerpt, mark, cut }
    }

    /// Where `outer` holds the text with escapes, the excerpt stays, as it is easier to read.
    pub(super) fn move_into(&mut self, inner: &Source, outer: &Source, span: &Span) {
        *self = match outer.text()[span.clone()].find(inner.text()).map(|at| span.start + at) {
            Some(shift) => Self::new(outer, self.span.start + shift..self.span.end + shift),
            None => {
                let (excerpt, mark) = (self.excerpt.clone(), self.mark.clone());
                Self { excerpt, mark, cut: true, ..Self::new(outer, span.clone()) }
            }
        };
    }
}

pub(super) fn render(diagnostic: &Diagnostic, colour: bool) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(paragraph(diagnostic.message())));
    let file = diagnostic.file().map(|file| shorten(file, MESSAGE));
    let places = &diagnostic.0.places;
    // A snippet counts columns in its own text, which is wrong for an excerpt.
    let needs_origin = places.first().is_none_or(|place| place.cut);
    if let Some(file) = file.clone().filter(|_| needs_origin) {
        let origin = diagnostic.line().into_iter().fold(Origin::path(file), Origin::line);
        group = group.element(diagnostic.column().into_iter().fold(origin, Origin::char_column));
    }
    for place in places.iter().take(PLACES) {
        let snippet = Snippet::source(&place.excerpt)
            .line_start(place.line)
            .path(file.clone().filter(|_| !place.cut))
            .annotation(AnnotationKind::Primary.span(place.mark.clone()));
        group = group.element(snippet);
    }
    if places.len() > PLACES {
        group = group.element(Level::NOTE.message(format!("and {} more", places.len() - PLACES)));
    }
    if let Some(help) = diagnostic.help() {
        group = group.element(Level::HELP.message(paragraph(help)));
    }
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(8 * MARKED).render(&[group])
}

fn paragraph(text: &str) -> String {
    let lines: Vec<_> = text.lines().take(PLACES).map(|line| shorten(line, MESSAGE)).collect();
    lines.join("\n")
}

fn shorten(text: &str, most: usize) -> String {
    let mut characters = text.chars();
    let mut short: String = characters.by_ref().take(most).map(harmless).collect();
    if characters.next().is_some() {
        short += "...";
    }
    short
}

/// Replaces what would steer a terminal or reorder the line.
fn harmless(c: char) -> char {
    match c {
        '\t' => ' ',
        '\0'..='\u{1F}' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(' '),
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => c,
    }
}
