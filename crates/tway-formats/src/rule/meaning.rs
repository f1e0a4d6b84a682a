//! Types and names. A word has no meaning until an operator asks for a condition or a number, or
//! compares it with a parameter.

use tway::limits::DEPTH;
use tway::{Expr, Number, Term};

use super::lexer::Dialect;
use super::{Scope, compare};
use crate::limits::RULE_VALUES;
use crate::text::names::{fold, truth};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

pub(super) enum Shape {
    Word(String),
    Quoted(String),
    Condition(Expr),
    Number(Box<Quantity>),
}

pub(super) struct Quantity {
    pub(super) term: Term,
    /// Whether it is always an integer, so that division truncates.
    pub(super) whole: bool,
    /// Under these conditions alone is it a number: a negative value may be any text.
    pub(super) guards: Vec<Expr>,
}

pub(super) struct Operand {
    pub(super) shape: Shape,
    pub(super) span: Span,
    pub(super) height: usize,
}

impl Operand {
    pub(super) fn new(shape: Shape, span: Span) -> Self {
        Self { shape, span, height: 0 }
    }

    /// The text of a word or a quoted value.
    pub(super) fn literal(&self) -> Option<&str> {
        match &self.shape {
            Shape::Word(text) | Shape::Quoted(text) => Some(text),
            _ => None,
        }
    }
}

pub(super) struct Meaning<'a> {
    pub(super) source: &'a Source,
    pub(super) dialect: Dialect,
    pub(super) scope: &'a Scope,
    pub(super) warnings: &'a mut Vec<Diagnostic>,
}

impl Meaning<'_> {
    /// The parameter that a word names. A number or a truth value never names one.
    pub(super) fn parameter(&self, operand: &Operand) -> Option<usize> {
        let Shape::Word(word) = &operand.shape else { return None };
        self.scope.find(word).filter(|_| Number::parse(word).is_none() && truth(word).is_none())
    }

    pub(super) fn condition(&self, operand: Operand) -> Result<Expr, Diagnostic> {
        if let Some(parameter) = self.parameter(&operand) {
            let Some(truths) = &self.scope.domain(parameter).truths else {
                let name = self.scope.name(parameter);
                let message = format!("`{name}` is not a boolean parameter, so it is no condition");
                let help = format!("compare it with a value: `{name} = ...`");
                return Err(self.source.error(Kind::Type, operand.span, message).with_help(help));
            };
            return Ok(compare::select(parameter, truths, |&truth| truth == Some(true)));
        }
        match operand.shape {
            Shape::Condition(condition) => Ok(condition),
            _ => operand.literal().and_then(truth).map(Expr::Constant).ok_or_else(|| {
                self.misfit(&operand, "a condition", "compare each value in full: `a = 1 || a = 2`")
            }),
        }
    }

    pub(super) fn number(&self, operand: Operand) -> Result<Quantity, Diagnostic> {
        if let Some(parameter) = self.parameter(&operand) {
            return self.numeric_parameter(parameter, operand.span);
        }
        if let Shape::Number(quantity) = operand.shape {
            return Ok(*quantity);
        }
        let text = operand.literal().map(fold).unwrap_or_default();
        let Some(number) = Number::parse(&text) else {
            let help = match operand.shape {
                Shape::Condition(_) => "join comparisons with `&&`: `1 < a && a < 5`",
                _ => "a number is written in decimals and has at most 38 digits",
            };
            return Err(self.misfit(&operand, "a number", help));
        };
        let whole = number.is_integer() && !text.contains('.');
        Ok(Quantity { term: Term::Constant(number), whole, guards: Vec::new() })
    }

    fn numeric_parameter(&self, parameter: usize, span: Span) -> Result<Quantity, Diagnostic> {
        self.spend(parameter, &span)?;
        let Some(numbers) = &self.scope.domain(parameter).numbers else {
            let text = self.scope.texts(parameter).find(|text| Number::parse(text).is_none());
            let (name, text) = (self.scope.name(parameter), text.unwrap_or_default());
            let message = format!("`{name}` is not numeric: it has the value `{text}`");
            let help = "texts can be compared only with `=` and `!=`";
            return Err(self.source.error(Kind::Type, span, message).with_help(help));
        };
        let guard =
            numbers.contains(&None).then(|| compare::select(parameter, numbers, Option::is_some));
        let whole = numbers.iter().flatten().all(|number| number.is_integer())
            && !self
                .scope
                .texts(parameter)
                .zip(numbers)
                .any(|(text, n)| n.is_some() && text.contains('.'));
        let numbers = numbers.iter().map(|number| number.unwrap_or(Number::from(0))).collect();
        Ok(Quantity {
            term: Term::Parameter(parameter, numbers),
            whole,
            guards: guard.into_iter().collect(),
        })
    }

    /// The error for an operand that is not `wanted`. A word is then most likely a misspelt name.
    fn misfit(&self, operand: &Operand, wanted: &str, help: &str) -> Diagnostic {
        let span = operand.span.clone();
        match &operand.shape {
            Shape::Word(word)
                if word.starts_with(|c: char| !c.is_numeric() && c != '-')
                    && truth(word).is_none() =>
            {
                self.scope.unknown(self.source, word, span)
            }
            _ => self
                .source
                .error(Kind::Type, span, format!("expected {wanted} here"))
                .with_help(help),
        }
    }

    pub(super) fn spend(&self, parameter: usize, span: &Span) -> Result<(), Diagnostic> {
        if self.scope.spend(parameter) {
            return Ok(());
        }
        let message = format!("the rules range over more than {RULE_VALUES} values in all");
        let help = "give the parameters that rules compare fewer values";
        Err(self.source.error(Kind::Limit, span.clone(), message).with_help(help))
    }

    pub(super) fn too_deep(&self, span: Span) -> Diagnostic {
        let message = format!("this rule is nested too deeply: the limit is {DEPTH} levels");
        self.source.error(Kind::Limit, span, message).with_help("split the rule")
    }
}
