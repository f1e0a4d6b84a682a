//! A tree of features, and the model that it stands for: a boolean parameter for each feature.
//!
//! A results file records the text of each rule, so the wording here is part of that format.

use std::collections::HashMap;

use tway::{Comparison, Expr, Parameter, Rule};

use super::count::{at_most_one, count_is, deselected, selected};
use crate::parsed::{Parsed, require_parameters};
use crate::text::typography::{describe, plain};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// The alternatives of a group up to this size exclude each other by a clause for each pair, which
/// is the quickest to search and the most exact as a cause.
const MOST_PAIRED: usize = 32;
/// The text of a rule is for people. Past this length it would only multiply the file's size.
const LONGEST_TEXT: usize = 400;

/// How many members of a group are selected when its parent is.
#[derive(Clone, Copy)]
pub(super) enum Cardinality {
    Mandatory,
    Between(usize, usize),
}

impl Cardinality {
    pub(super) const OPTIONAL: Self = Self::Between(0, usize::MAX);
    pub(super) const OR: Self = Self::Between(1, usize::MAX);
    pub(super) const ALTERNATIVE: Self = Self::Between(1, 1);
}

struct Feature {
    name: String,
    span: Span,
    is_abstract: bool,
}

struct Group {
    parent: usize,
    cardinality: Cardinality,
    members: Vec<usize>,
    span: Span,
}

/// Features and groups are numbered in the order added. The first feature is the root.
pub(super) struct Tree<'s> {
    source: &'s Source,
    features: Vec<Feature>,
    groups: Vec<Group>,
    numbers: HashMap<String, usize>,
}

impl<'s> Tree<'s> {
    pub(super) fn new(source: &'s Source) -> Self {
        Self { source, features: Vec::new(), groups: Vec::new(), numbers: HashMap::new() }
    }

    /// Adds a member to a group, or else the root.
    pub(super) fn add_feature(
        &mut self,
        group: Option<usize>,
        name: &str,
        span: Span,
        is_abstract: bool,
    ) -> Result<usize, Diagnostic> {
        let (source, number) = (self.source, self.features.len());
        require_parameters(source, number + 1, &span)?;
        if name.is_empty() {
            return Err(source.error(Kind::Syntax, span, "this feature has no name"));
        }
        if let Some(first) = self.numbers.insert(name.into(), number) {
            let line = source.line(self.features[first].span.start);
            let error =
                source.error(Kind::Duplicate, span, format!("two features are named `{name}`"));
            return Err(error.with_help(format!("the first is on line {line}; rename one")));
        }
        match group {
            Some(group) => self.groups[group].members.push(number),
            None if number == 0 => {}
            None => {
                let error = source.error(Kind::Syntax, span, format!("`{name}` is a second root"));
                return Err(error.with_help("put it in a group under the first"));
            }
        }
        self.features.push(Feature { name: name.into(), span, is_abstract });
        Ok(number)
    }

    pub(super) fn add_group(
        &mut self,
        parent: usize,
        cardinality: Cardinality,
        span: Span,
    ) -> usize {
        self.groups.push(Group { parent, cardinality, members: Vec::new(), span });
        self.groups.len() - 1
    }

    /// The condition that the feature which is named at `span` is selected.
    pub(super) fn named(&self, name: &str, span: Span) -> Result<Expr, Diagnostic> {
        self.numbers.get(name).copied().map(selected).ok_or_else(|| {
            let message = format!("no feature is named `{name}`");
            let error = self.source.error(Kind::UnknownName, span, message);
            let names = self.features.iter().map(|feature| feature.name.as_str());
            match names.clone().find_map(|other| Some((other, lookalike(name, other)?))) {
                Some((other, c)) => {
                    error.with_help(format!("it differs from `{other}` by {}", describe(c)))
                }
                None => error.suggest(name, names),
            }
        })
    }

    /// The model with the tree's own rules, which covers the features that are not abstract.
    pub(super) fn model(&self) -> Result<Parsed, Diagnostic> {
        let source = self.source;
        let Some(root) = self.features.first() else {
            return Err(source.error(Kind::Model, 0..0, "the model has no features"));
        };
        let declare = |it: &Feature| (Parameter::new(&it.name, [false, true]), it.span.clone());
        let mut parsed = Parsed::new(source, self.features.iter().map(declare).collect())?;
        let concrete = (0..self.features.len()).filter(|&at| !self.features[at].is_abstract);
        if concrete.clone().next().is_some() {
            parsed.model.set_cover(concrete)?;
        } else {
            let message = "every feature is abstract, so all are covered";
            parsed.diagnostics.push(source.note(Kind::Cover, root.span.clone(), message));
        }
        let text = format!("{} is the root", self.list(&[0], ""));
        parsed.add_rule_as(source, Rule::new(selected(0), text), root.span.clone())?;
        for group in &self.groups {
            self.add_rules(group, &mut parsed)?;
        }
        Ok(parsed)
    }

    fn add_rules(&self, group: &Group, parsed: &mut Parsed) -> Result<(), Diagnostic> {
        let &Group { parent, cardinality, ref members, ref span } = group;
        let size = members.len();
        let (least, most) = match cardinality {
            Cardinality::Mandatory => (size, size),
            Cardinality::Between(least, most) => (least, most),
        };
        if least > size {
            let message = format!("this group asks for {least} of its features, but has {size}");
            return Err(self.source.error(Kind::Model, span.clone(), message));
        }
        let mut add = |expr, text: String, span: &Span| {
            parsed.add_rule_as(self.source, Rule::new(expr, text), span.clone())
        };
        for &member in members {
            let both_ways = [(member, parent), (parent, member)];
            for (from, to) in both_ways.into_iter().take(if least == size { 2 } else { 1 }) {
                let expr = Expr::Any(vec![deselected(from), selected(to)]);
                add(expr, self.list(&[from, to], " => "), &self.features[member].span)?;
            }
        }

        let (name, all) = (self.list(&[parent], ""), self.list(members, ", "));
        let each_selected = || members.iter().copied().map(selected);
        if least == 1 && size > 1 {
            let expr = Expr::Any([deselected(parent)].into_iter().chain(each_selected()).collect());
            add(expr, format!("{name} => {}", self.list(members, " | ")), span)?;
        } else if (1..size).contains(&least) {
            let enough = count_is(members, Comparison::GreaterOrEqual, least);
            let expr = Expr::Any(vec![deselected(parent), enough]);
            add(expr, format!("{name} => at least {least} of {all}"), span)?;
        }

        // Each member implies the parent, so the upper bound holds without it too.
        if most == 1 && size <= MOST_PAIRED {
            for (at, &first) in members.iter().enumerate() {
                for &second in &members[at + 1..] {
                    let expr = Expr::Any(vec![deselected(first), deselected(second)]);
                    add(expr, self.list(&[first, second], " => !"), span)?;
                }
            }
        } else if most < size {
            let expr = match most {
                1 => at_most_one(&Vec::from_iter(each_selected())),
                _ => count_is(members, Comparison::LessOrEqual, most),
            };
            add(expr, format!("at most {most} of {all}"), span)?;
        }
        Ok(())
    }

    /// The features' names, as far as the text of a rule has room.
    fn list(&self, features: &[usize], separator: &str) -> String {
        let mut text = String::new();
        for (at, &feature) in features.iter().enumerate() {
            text += if at == 0 { "" } else { separator };
            if !push_name(&mut text, &self.features[feature].name) {
                break;
            }
        }
        text
    }
}

/// The character that keeps two names apart, if it only stands in for an ASCII one.
fn lookalike(first: &str, second: &str) -> Option<char> {
    let (a, b) = first.chars().zip(second.chars()).find(|(a, b)| a != b)?;
    first.chars().map(plain).eq(second.chars().map(plain)).then(|| a.max(b))
}

/// Writes a name into the text of a rule, in quotes unless it is one word. If there is no room, it
/// writes `...` and returns false.
pub(super) fn push_name(text: &mut String, name: &str) -> bool {
    let fits = text.len() + name.len() <= LONGEST_TEXT;
    let is_word = || name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match fits {
        true if is_word() => *text += name,
        true => text.extend(["\"", name, "\""]),
        false => *text += "...",
    }
    fits
}
