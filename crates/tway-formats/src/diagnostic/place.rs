//! Places in a file. Their text is cut to size and made harmless before it reaches a terminal.

use std::ops::Range;

/// Characters shown on either side of the pointer, and under it.
const CONTEXT: usize = 70;
pub(super) const MARKED: usize = 160;

/// A place in a file, with just enough of its first line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) span: Range<usize>,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) excerpt: String,
    pub(super) mark: Range<usize>,
    /// Whether the excerpt does not start as its line does.
    pub(super) cut: bool,
}

impl Place {
    /// The three texts make up the line on which `span` starts.
    pub(crate) fn new(span: Range<usize>, line: usize, [before, marked, after]: [&str; 3]) -> Self {
        let shown_from = before.char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let cut = shown_from > 0;
        let mut excerpt = String::from(if cut { "..." } else { "" });
        excerpt.extend(before[shown_from..].chars().map(harmless));
        let mark_start = excerpt.len();
        excerpt += &shorten(marked, MARKED);
        let mark = mark_start..excerpt.len();
        excerpt += &shorten(after, CONTEXT);
        Self { span, line, column: before.chars().count() + 1, excerpt, mark, cut }
    }

    pub(crate) fn with_excerpt_of(self, other: &Self) -> Self {
        Self { excerpt: other.excerpt.clone(), mark: other.mark.clone(), cut: true, ..self }
    }
}

pub(super) fn shorten(text: &str, most: usize) -> String {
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
