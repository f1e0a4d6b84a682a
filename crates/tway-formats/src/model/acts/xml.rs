//! The XML format, which ACTS's graphical interface saves.

use std::collections::HashSet;

use roxmltree::{Document, Node};
use tway::{Group, Rule};

use super::{Role, Type, declare};
use crate::diagnostic::report;
use crate::parsed::{Declarations, Parsed};
use crate::rule::{self, Scope, UnknownValues};
use crate::table::Table;
use crate::text::typography::{describe, is_blank, trim};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind, matching};

const PARTS: [&str; 7] = [
    "Parameters",
    "OutputParameters",
    "Relations",
    "Constraints",
    "Testset",
    "Header",
    "Stat-Data",
];

pub(in crate::model) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    // XML allows nothing before its declaration, but a pasted file often has blank lines there.
    let text = source.text().trim_start_matches(is_blank);
    let reader = Reader { source, offset: source.span_of(text).start };
    let document = Document::parse(text).map_err(|error| reader.malformed(&error))?;
    let system = document.root_element();
    if !is(system, "System") {
        return Err(reader.error(system, "this is not an ACTS model: expected `<System>`"));
    }

    let mut declarations = Declarations::new(source);
    for node in reader.list(system, "Parameters", "Parameter")? {
        reader.parameter(&mut declarations, node)?;
    }
    let mut parsed = super::finish(declarations)?;
    let scope = Scope::new(&parsed.model, UnknownValues::Warn);
    reader.strengths(&mut parsed, &scope, system)?;
    for node in reader.list(system, "Constraints", "Constraint")? {
        reader.constraint(&mut parsed, &scope, node)?;
    }
    reader.tests(&mut parsed, system)?;
    if let Some(output) = grandchildren(system, "OutputParameters").next() {
        let message = "output parameters have no effect on the tests";
        parsed.diagnostics.push(source.note(Kind::Model, reader.span(output), message));
    }
    reader.warn_of_unread(&mut parsed.diagnostics, system, &PARTS);
    Ok(parsed)
}

fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| is(*child, name))
}

/// The elements inside the children called `name`, whatever their own names.
fn grandchildren<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    children(node, name).flat_map(|child| child.children()).filter(Node::is_element)
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|a| a.name().eq_ignore_ascii_case(name)).map(|a| trim(a.value()))
}

/// The text of an element, which a comment may split.
fn content(node: Node<'_, '_>) -> String {
    let parts = node.children().filter(Node::is_text).filter_map(|part| part.text());
    trim(&parts.collect::<String>()).into()
}

struct Reader<'s> {
    source: &'s Source,
    /// Where the document starts in the source.
    offset: usize,
}

impl Reader<'_> {
    fn parameter(
        &self,
        declarations: &mut Declarations<'_>,
        node: Node<'_, '_>,
    ) -> Result<(), Diagnostic> {
        let of = match attribute(node, "type") {
            Some("0") => Type::Number,
            Some("1") => Type::Enum,
            Some("2") => Type::Boolean,
            _ => Type::Inferred,
        };
        // An item counts with or without its list around it.
        let items = |list, item| grandchildren(node, list).chain(children(node, item));
        let values = || items("values", "value");
        let base_choices = || items("basechoices", "basechoice");
        let invalid_values = || items("invalidValues", "invalidValue");
        let listed: HashSet<_> = values().map(content).collect();
        let base: HashSet<_> = base_choices().map(content).collect();
        let invalid: HashSet<_> = invalid_values().map(content).collect();
        for choice in base_choices() {
            let text = content(choice);
            if !text.is_empty() && !listed.contains(&text) {
                let message = format!("the base choice `{text}` is none of the values");
                let warning =
                    || self.source.warning(Kind::UnknownValue, self.span(choice), message);
                report(&mut declarations.diagnostics, warning);
            }
        }
        let known =
            ["values", "value", "basechoices", "basechoice", "invalidValues", "invalidValue"];
        self.warn_of_unread(&mut declarations.diagnostics, node, &known);
        for value in values() {
            let text = content(value);
            let role = if base.contains(&text) { Role::BaseChoice } else { Role::Ordinary };
            if text.is_empty() || !invalid.contains(&text) {
                declare(declarations, of, role, &text, self.span(value))?;
            }
        }
        for value in invalid_values().filter(|value| !content(*value).is_empty()) {
            declare(declarations, of, Role::Invalid, &content(value), self.span(value))?;
        }
        declarations.parameter(self.required(node, "name")?, self.span(node))
    }

    /// The main strength is that of the default relation or, failing that, of the test set.
    fn strengths(
        &self,
        parsed: &mut Parsed,
        scope: &Scope,
        system: Node<'_, '_>,
    ) -> Result<(), Diagnostic> {
        let count = parsed.model.parameters().len();
        for node in children(system, "Testset") {
            let degree = attribute(node, "doi").and_then(|degree| degree.parse().ok());
            if let Some(degree) = degree.filter(|degree| (1..=count).contains(degree)) {
                parsed.set_strength(self.source, degree, self.span(node))?;
            }
        }
        let mut relations = Vec::new();
        for node in self.list(system, "Relations", "Relation")? {
            let strength = self.required(node, "Strength")?.parse();
            let strength =
                strength.map_err(|_| self.error(node, "`Strength` is not a positive integer"))?;
            let member = |member| {
                scope.require(self.source, self.required(member, "name")?, self.span(member))
            };
            let members: Vec<usize> = match attribute(node, "Default") {
                Some(flag) if flag.eq_ignore_ascii_case("true") => (0..count).collect(),
                _ => children(node, "Parameter").map(member).collect::<Result<_, _>>()?,
            };
            self.warn_of_unread(&mut parsed.diagnostics, node, &["Parameter"]);
            relations.push((Group::new(strength, members), self.span(node)));
        }
        super::relate(self.source, parsed, relations)
    }

    fn constraint(
        &self,
        parsed: &mut Parsed,
        scope: &Scope,
        node: Node<'_, '_>,
    ) -> Result<(), Diagnostic> {
        let (inner, span) = (Source::new("", self.required(node, "text")?), self.span(node));
        let parse = |warnings: &mut _| rule::parse_whole(&inner, scope, warnings);
        let expr = self.source.parse_inner(&inner, &span, &mut parsed.diagnostics, parse)?;
        parsed.add_rule_as(self.source, Rule::new(expr, inner.text()), span)
    }

    fn tests(&self, parsed: &mut Parsed, system: Node<'_, '_>) -> Result<(), Diagnostic> {
        let cases: Vec<_> = grandchildren(system, "Testset").collect();
        if cases.is_empty() {
            return Ok(());
        }
        let mut table = Table::default();
        let header =
            children(system, "Header").filter(|header| children(*header, "Value").count() > 1);
        for row in header.take(1).chain(cases) {
            // The first cell is the row's number.
            table.push_row(
                self.source.line(self.span(row).start),
                children(row, "Value").skip(1).map(content),
            );
        }
        parsed.tests = Some(matching::embedded(&parsed.model, self.source.name(), table)?);
        Ok(())
    }

    fn warn_of_unread(&self, warnings: &mut Vec<Diagnostic>, parent: Node<'_, '_>, known: &[&str]) {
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
    fn list<'a, 'i>(
        &self,
        system: Node<'a, 'i>,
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
        grandchildren(system, list).map(check).collect()
    }

    fn required<'a>(&self, node: Node<'a, '_>, name: &str) -> Result<&'a str, Diagnostic> {
        attribute(node, name)
            .ok_or_else(|| self.error(node, format!("the attribute `{name}` is missing")))
    }

    fn span(&self, node: Node<'_, '_>) -> Span {
        self.offset + node.range().start..self.offset + node.range().end
    }

    fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> Diagnostic {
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
