//! What the XML formats share: parsing, and diagnostics that point at elements.

use quick_xml::events::Event;
use roxmltree::{Document, Node};

use crate::diagnostic::report;
use crate::text::typography::{describe, is_blank, trim};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// The name of the first element, even if the rest of the text is damaged.
pub(super) fn root_name(text: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().into()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(super) fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

pub(super) fn children<'a, 'i>(
    node: Node<'a, 'i>,
    name: &str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| is(*child, name))
}

/// The elements inside the children called `name`, whatever their own names.
pub(super) fn grandchildren<'a, 'i>(
    node: Node<'a, 'i>,
    name: &str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    children(node, name).flat_map(|child| child.children()).filter(Node::is_element)
}

pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|a| a.name().eq_ignore_ascii_case(name)).map(|a| trim(a.value()))
}

/// The text of an element, which a comment may split.
pub(super) fn content(node: Node<'_, '_>) -> String {
    let parts = node.children().filter(Node::is_text).filter_map(|part| part.text());
    trim(&parts.collect::<String>()).into()
}

/// A source that holds an XML document.
pub(super) struct Xml<'s> {
    pub(super) source: &'s Source,
    /// Where the document starts in the source.
    offset: usize,
}

impl<'s> Xml<'s> {
    pub(super) fn parse(source: &'s Source) -> Result<(Self, Document<'s>), Diagnostic> {
        // XML allows nothing before its declaration, but a pasted file often has blank lines there.
        let text = source.text().trim_start_matches(is_blank);
        let xml = Self { source, offset: source.span_of(text).start };
        let document = Document::parse(text).map_err(|error| xml.malformed(&error))?;
        Ok((xml, document))
    }

    pub(super) fn warn_of_unread(
        &self,
        warnings: &mut Vec<Diagnostic>,
        parent: Node<'_, '_>,
        known: &[&str],
    ) {
        for node in parent
            .children()
            .filter(|node| node.is_element() && !known.iter().any(|name| is(*node, name)))
        {
            let name = node.tag_name().name();
            let message = format!("`<{name}>` is not read");
            let warning = || self.source.warning(Kind::Syntax, self.span(node), message);
            report(warnings, || warning().suggest(name, known.iter().copied()));
        }
    }

    /// The items of a list. Any other element in it is refused, as it may be a misspelt item.
    pub(super) fn list<'a, 'i>(
        &self,
        parent: Node<'a, 'i>,
        list: &str,
        item: &str,
    ) -> Result<Vec<Node<'a, 'i>>, Diagnostic> {
        let check = |node| {
            if is(node, item) {
                Ok(node)
            } else {
                Err(self.error(node, format!("expected `<{item}>`")))
            }
        };
        grandchildren(parent, list).map(check).collect()
    }

    pub(super) fn required<'a>(
        &self,
        node: Node<'a, '_>,
        name: &str,
    ) -> Result<&'a str, Diagnostic> {
        attribute(node, name)
            .ok_or_else(|| self.error(node, format!("the attribute `{name}` is missing")))
    }

    pub(super) fn span(&self, node: Node<'_, '_>) -> Span {
        self.offset + node.range().start..self.offset + node.range().end
    }

    pub(super) fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> Diagnostic {
        self.source.error(Kind::Syntax, self.span(node), message)
    }

    fn malformed(&self, error: &roxmltree::Error) -> Diagnostic {
        let position = error.pos();
        let line = self.source.line_span(self.source.line(self.offset) + position.row as usize - 1);
        let text = &self.source.text()[line.start.max(self.offset)..];
        let found = text.char_indices().nth(position.col as usize - 1);
        let at = self.source.span_of(text).start + found.map_or(text.len(), |(at, _)| at);
        let cause = error.to_string().replace(&format!(" at {position}"), "");
        let diagnostic = self.source.error(Kind::Syntax, at..at, format!("malformed XML: {cause}"));
        match found {
            Some((_, '&' | '<')) => {
                diagnostic.with_help("within a text, write `&` as `&amp;` and `<` as `&lt;`")
            }
            Some((_, c)) if !c.is_ascii() => {
                diagnostic.with_help(format!("XML does not allow {} here", describe(c)))
            }
            _ => diagnostic,
        }
    }
}
