//! Drawing a diagnostic. All text is cut to size and made harmless before it reaches a terminal.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::details::{Details, Severity};
use super::place::{MARKED, shorten};

/// Characters shown of a message.
const MESSAGE: usize = 1000;
/// Places shown of one diagnostic.
const PLACES: usize = 20;

pub(super) fn render(details: &Details, colour: bool) -> String {
    let level = match details.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(paragraph(&details.message)));
    let file = details.file.as_deref().map(|file| shorten(file, MESSAGE));
    let places = &details.places;
    // A snippet counts columns in its own text, which is wrong for an excerpt.
    let needs_origin = places.first().is_none_or(|place| place.cut);
    if let Some(file) = file.clone().filter(|_| needs_origin) {
        let origin = details.line().into_iter().fold(Origin::path(file), Origin::line);
        group = group.element(places.iter().take(1).fold(origin, |o, p| o.char_column(p.column)));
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
    if let Some(help) = &details.help {
        group = group.element(Level::HELP.message(paragraph(help)));
    }
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(8 * MARKED).render(&[group])
}

fn paragraph(text: &str) -> String {
    let lines: Vec<_> = text.lines().take(PLACES).map(|line| shorten(line, MESSAGE)).collect();
    lines.join("\n")
}
