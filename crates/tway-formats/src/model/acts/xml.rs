//! The XML format, which ACTS's graphical interface saves.

use std::collections::HashSet;

use roxmltree::Node;
use tway::{Group, Rule};

use super::{Role, Type, declare};
use crate::diagnostic::report;
use crate::model::xml::{Xml, attribute, children, content, grandchildren, is};
use crate::parsed::{Declarations, Parsed};
use crate::rule::{self, Scope, UnknownValues};
use crate::table::Table;
use crate::text::Source;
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
    let (xml, document) = Xml::parse(source)?;
    let reader = Reader { source, xml: &xml };
    let system = document.root_element();
    if !is(system, "System") {
        let error = xml.error(system, "this is not an ACTS model: expected `<System>`");
        return Err(error.with_help("tway also reads FeatureIDE's `<featureModel>`"));
    }

    let mut declarations = Declarations::new(source);
    for node in xml.list(system, "Parameters", "Parameter")? {
        reader.parameter(&mut declarations, node)?;
    }
    let mut parsed = super::finish(declarations)?;
    let scope = Scope::new(&parsed.model, UnknownValues::Warn);
    reader.strengths(&mut parsed, &scope, system)?;
    for node in xml.list(system, "Constraints", "Constraint")? {
        reader.constraint(&mut parsed, &scope, node)?;
    }
    reader.tests(&mut parsed, system)?;
    if let Some(output) = grandchildren(system, "OutputParameters").next() {
        let message = "output parameters have no effect on the tests";
        parsed.diagnostics.push(source.note(Kind::Model, xml.span(output), message));
    }
    xml.warn_of_unread(&mut parsed.diagnostics, system, &PARTS);
    Ok(parsed)
}

struct Reader<'a> {
    source: &'a Source,
    xml: &'a Xml<'a>,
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
                    || self.source.warning(Kind::UnknownValue, self.xml.span(choice), message);
                report(&mut declarations.diagnostics, warning);
            }
        }
        let known =
            ["values", "value", "basechoices", "basechoice", "invalidValues", "invalidValue"];
        self.xml.warn_of_unread(&mut declarations.diagnostics, node, &known);
        for value in values() {
            let text = content(value);
            let role = if base.contains(&text) { Role::BaseChoice } else { Role::Ordinary };
            if text.is_empty() || !invalid.contains(&text) {
                declare(declarations, of, role, &text, self.xml.span(value))?;
            }
        }
        for value in invalid_values().filter(|value| !content(*value).is_empty()) {
            declare(declarations, of, Role::Invalid, &content(value), self.xml.span(value))?;
        }
        declarations.parameter(self.xml.required(node, "name")?, self.xml.span(node))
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
                parsed.set_strength(self.source, degree, self.xml.span(node))?;
            }
        }
        let mut relations = Vec::new();
        for node in self.xml.list(system, "Relations", "Relation")? {
            let strength = self.xml.required(node, "Strength")?.parse();
            let strength = strength
                .map_err(|_| self.xml.error(node, "`Strength` is not a positive integer"))?;
            let member = |member| {
                scope.require(
                    self.source,
                    self.xml.required(member, "name")?,
                    self.xml.span(member),
                )
            };
            let members: Vec<usize> = match attribute(node, "Default") {
                Some(flag) if flag.eq_ignore_ascii_case("true") => (0..count).collect(),
                _ => children(node, "Parameter").map(member).collect::<Result<_, _>>()?,
            };
            self.xml.warn_of_unread(&mut parsed.diagnostics, node, &["Parameter"]);
            relations.push((Group::new(strength, members), self.xml.span(node)));
        }
        super::relate(self.source, parsed, relations)
    }

    fn constraint(
        &self,
        parsed: &mut Parsed,
        scope: &Scope,
        node: Node<'_, '_>,
    ) -> Result<(), Diagnostic> {
        let (inner, span) =
            (Source::new("", self.xml.required(node, "text")?), self.xml.span(node));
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
                self.source.line(self.xml.span(row).start),
                children(row, "Value").skip(1).map(content),
            );
        }
        parsed.tests = Some(matching::embedded(&parsed.model, self.source.name(), table)?);
        Ok(())
    }
}
