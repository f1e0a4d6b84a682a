//! From a rule's tree to conditions on value indices. Names and types are settled here.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use tway::{Comparison, Expr, Model, Number, Value};
use wildmatch::WildMatch;

use super::column::{Column, Key, is_ordering};
use super::tree::{Node, Shape};
use super::{arithmetic, surprises};
use crate::pict::context::Context;
use crate::pict::names::{Names, Unknown};
use crate::rule::compare::{self, mirrored};
use crate::text::Span;
use crate::{Diagnostic, Kind};

/// What the budget is charged for each value of a parameter that stands as a number.
pub(super) const NUMBER_COST: usize = size_of::<Number>() / 4;

/// Why a condition could not be lowered.
pub(super) enum Stop {
    /// Lenient reading goes on after this.
    Unknown(Unknown),
    Fault(Diagnostic),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Self {
        Self::Fault(fault)
    }
}

pub(super) type Lowered<T = Expr> = Result<T, Stop>;

pub(super) struct Lowering<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) model: &'a Model,
    names: &'a Names<'a>,
    columns: Vec<OnceCell<Column<'a>>>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(context: &'a Context<'a>, names: &'a Names<'a>, model: &'a Model) -> Self {
        let columns = model.parameters().iter().map(|_| OnceCell::new()).collect();
        Self { context, model, names, columns }
    }

    pub(super) fn condition(&self, node: &Node) -> Lowered {
        let each = |parts: &[Node]| parts.iter().map(|p| self.condition(p)).collect::<Lowered<_>>();
        match &*node.shape {
            Shape::All(parts) => each(parts).map(Expr::All),
            Shape::Any(parts) => each(parts).map(Expr::Any),
            Shape::Not(inner) => self.condition(inner).map(|inner| !inner),
            Shape::Compare(left, comparison, right) => self.compare(left, *comparison, right),
            Shape::In(subject, members) => self.member(subject, members),
            Shape::Like(subject, pattern) => self.like(subject, pattern),
            Shape::IsNegative(name) => self.is_negative(name, &node.span),
            _ => Err(self.mistyped(&node.span, "expected a condition").into()),
        }
    }

    /// The parameter with this name. Its use will visit each of its values.
    pub(super) fn column(&self, name: &str, span: &Span) -> Lowered<&Column<'a>> {
        let unknown = || Stop::Unknown(Unknown { name: name.into(), span: span.clone() });
        let index = self.names.find(name).ok_or_else(unknown)?;
        let parameter = &self.model.parameters()[index];
        self.context.spend(parameter.values().len(), span)?;
        Ok(self.columns[index].get_or_init(|| Column::new(index, parameter, self.context.options)))
    }

    pub(super) fn mistyped(&self, span: &Span, message: impl Into<String>) -> Diagnostic {
        self.context.source.error(Kind::Type, span.clone(), message)
    }

    fn compare(&self, left: &Node, comparison: Comparison, right: &Node) -> Lowered {
        match (&*left.shape, &*right.shape) {
            (Shape::Name(a), Shape::Name(b)) => {
                let (a, b) = (self.column(a, &left.span)?, self.column(b, &right.span)?);
                self.compare_columns(a, comparison, b, &(left.span.start..right.span.end))
            }
            (Shape::Name(name), _) if right.is_literal() => {
                self.compare_literal(self.column(name, &left.span)?, comparison, right)
            }
            (_, Shape::Name(name)) if left.is_literal() => {
                self.compare_literal(self.column(name, &right.span)?, mirrored(comparison), left)
            }
            _ => arithmetic::compare(self, left, comparison, right),
        }
    }

    fn compare_literal(&self, column: &Column, comparison: Comparison, literal: &Node) -> Lowered {
        let key = self.key(column, literal)?;
        if !is_ordering(comparison) && !column.keys.contains(&key) {
            self.warn_of_missing(column, literal);
        }
        surprises::against_literal(self.context, column, comparison, literal, &key);
        Ok(compare::select(column.index, &column.keys, |value| value.compares(comparison, &key)))
    }

    fn compare_columns(
        &self,
        a: &Column,
        comparison: Comparison,
        b: &Column,
        span: &Span,
    ) -> Lowered {
        self.require_comparable(a, b, span)?;
        self.context.spend(NUMBER_COST * (a.keys.len() + b.keys.len()), span)?;
        surprises::between(self.context, a, comparison, b, span);
        let ranks = compare::keys((a.index, &a.keys), comparison, (b.index, &b.keys));
        if !is_ordering(comparison) || !a.keys.iter().chain(&b.keys).any(Key::is_nan) {
            return Ok(ranks);
        }
        let ordered =
            |column: &Column| compare::select(column.index, &column.keys, |k| !k.is_nan());
        Ok(Expr::All(vec![ordered(a), ordered(b), ranks]))
    }

    fn require_comparable(&self, a: &Column, b: &Column, span: &Span) -> Result<(), Diagnostic> {
        if a.index == b.index {
            return Err(self.mistyped(span, format!("`{}` is compared with itself", a.name())));
        }
        if a.is_numeric() != b.is_numeric() {
            let help = format!("{}; {}", a.describe_type(), b.describe_type());
            return Err(self.mistyped(span, "a number is compared with a text").with_help(help));
        }
        Ok(())
    }

    fn member(&self, subject: &Node, members: &[Node]) -> Lowered {
        let column = self.subject(subject, "IN")?;
        let present: BTreeSet<&Key> = column.keys.iter().collect();
        let mut wanted = BTreeSet::new();
        for member in members {
            let key = self.key(column, member)?;
            if !present.contains(&key) {
                self.warn_of_missing(column, member);
            }
            surprises::against_literal(self.context, column, Comparison::Equal, member, &key);
            wanted.insert(key);
        }
        Ok(compare::select(column.index, &column.keys, |key| wanted.contains(key)))
    }

    fn like(&self, subject: &Node, pattern: &Node) -> Lowered {
        let column = self.subject(subject, "LIKE")?;
        if column.is_numeric() {
            let message = format!("`LIKE` needs a text, and {}", column.describe_type());
            let fault = self.mistyped(&subject.span, message);
            return Err(fault.with_help("compare numbers with `=`, `<`, `>` or `IN`").into());
        }
        match &*pattern.shape {
            Shape::Text(text) => {
                let matching = self.matching(column, text, &pattern.span)?;
                if matches!(&matching, Expr::In(_, values) if values.is_empty()) {
                    self.warn_of_missing(column, pattern);
                }
                Ok(matching)
            }
            Shape::Name(name) => {
                let patterns = self.column(name, &pattern.span)?;
                self.require_comparable(column, patterns, &(subject.span.start..pattern.span.end))?;
                let case = |(value, text): (usize, &&str)| {
                    let matching = self.matching(column, text, &pattern.span)?;
                    Ok(Expr::All(vec![Expr::is(patterns.index, value), matching]))
                };
                patterns.texts.iter().enumerate().map(case).collect::<Lowered<_>>().map(Expr::Any)
            }
            _ => Err(self.mistyped(&pattern.span, "expected a pattern in double quotes").into()),
        }
    }

    fn matching(&self, column: &Column, pattern: &str, span: &Span) -> Lowered {
        // At worst, a match takes the product of the two lengths.
        let steps = |text: &&str| 1 + text.len().saturating_mul(pattern.len()) / 16;
        self.context.spend(column.texts.iter().map(steps).fold(0, usize::saturating_add), span)?;
        let pattern = WildMatch::new(&self.context.options.fold(pattern));
        let matches = |key: &Key| matches!(key, Key::Text(text) if pattern.matches(text));
        Ok(compare::select(column.index, &column.keys, matches))
    }

    fn is_negative(&self, name: &str, span: &Span) -> Lowered {
        let parameters = self.model.parameters();
        let negative = |p: usize| compare::select(p, parameters[p].values(), Value::is_negative);
        if name.is_empty() {
            self.context
                .spend(parameters.iter().map(|p| NUMBER_COST + p.values().len()).sum(), span)?;
            let has_negative = |&p: &usize| parameters[p].values().iter().any(Value::is_negative);
            return Ok(Expr::Any(
                (0..parameters.len()).filter(has_negative).map(negative).collect(),
            ));
        }
        let bracketed = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let name = bracketed.filter(|_| self.names.find(name).is_none()).unwrap_or(name);
        Ok(negative(self.column(name, span)?.index))
    }

    /// The parameter before `IN` or `LIKE`.
    fn subject(&self, node: &Node, operator: &str) -> Lowered<&Column<'a>> {
        let Shape::Name(name) = &*node.shape else {
            let message = format!("only a `[Parameter]` may stand before `{operator}`");
            return Err(self.mistyped(&node.span, message).into());
        };
        self.column(name, &node.span)
    }

    /// The key of a literal, which must have the column's type.
    fn key(&self, column: &Column, literal: &Node) -> Result<Key, Diagnostic> {
        let written = self.context.text(&literal.span);
        let (found, mend) = match (&*literal.shape, column.is_numeric()) {
            (Shape::Number(number), true) => return Ok(Key::Number(*number)),
            (Shape::Text(text), false) => return Ok(column.key_of(text, self.context.options)),
            (_, true) => ("text", "write a number, without quotes".into()),
            (_, false) => ("number", format!("write `\"{written}\"` to compare texts")),
        };
        let message = format!("`{}` is compared with a {found}", column.name());
        let help = format!("{}; {mend}", column.describe_type());
        Err(self.mistyped(&literal.span, message).with_help(help))
    }

    fn warn_of_missing(&self, column: &Column, literal: &Node) {
        self.context.warn(|| {
            let written = self.context.text(&literal.span);
            let message = format!("no value of `{}` matches `{written}`", column.name());
            let warning = self.context.warning(Kind::UnknownValue, written, message);
            let wrong = if let Shape::Text(text) = &*literal.shape { text } else { written };
            let advice = column.advice(wrong, self.context.options);
            advice.into_iter().fold(warning, Diagnostic::with_help)
        });
    }
}
