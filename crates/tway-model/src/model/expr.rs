//! The one expression tree that every syntax is read into.
//!
//! Readers settle names, types, letter case and patterns, so the tree holds only indices and
//! numbers. To compare the texts of two parameters, a reader numbers the texts.

use super::{Arithmetic, Number, Parameter};
use crate::{Error, limits};

/// A condition on one test. Parameters and values are indices into the model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// Always or never true.
    Constant(bool),
    /// The parameter has one of these values.
    In(usize, Vec<usize>),
    /// The condition is false.
    Not(Box<Expr>),
    /// Every condition is true.
    All(Vec<Expr>),
    /// At least one condition is true.
    Any(Vec<Expr>),
    /// Both conditions are true, or neither.
    Iff(Box<Expr>, Box<Expr>),
    /// Two numbers compare in this way. False when either is undefined, even for `NotEqual`.
    Compare(Box<Term>, Comparison, Box<Term>),
}

/// A number that depends on the test.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// A constant.
    Constant(Number),
    /// A parameter, with the number that each of its values stands for, in order.
    Parameter(usize, Vec<Number>),
    /// An operation on two terms.
    Apply(Box<Term>, Arithmetic, Box<Term>),
}

/// How two numbers are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

impl Comparison {
    /// Whether the comparison holds between two things that are ordered in this way.
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }
}

impl Expr {
    /// The parameter has this value.
    pub fn is(parameter: usize, value: usize) -> Self {
        Self::In(parameter, vec![value])
    }

    /// If `self` is true, so is `consequence`.
    #[must_use]
    pub fn implies(self, consequence: Self) -> Self {
        Self::Any(vec![!self, consequence])
    }

    /// The two terms compare in this way.
    pub fn compare(left: Term, comparison: Comparison, right: Term) -> Self {
        Self::Compare(Box::new(left), comparison, Box::new(right))
    }

    /// Checks indices and depth. The depth limit keeps every recursion over the tree safe.
    pub(super) fn validate(&self, parameters: &[Parameter], depth: usize) -> Result<(), Error> {
        require_depth(depth)?;
        let inner = |expr: &Self| expr.validate(parameters, depth + 1);
        match self {
            Self::Constant(_) => Ok(()),
            Self::In(parameter, values) => {
                require_fit(parameters, *parameter, |size| values.iter().all(|&v| v < size))
            }
            Self::Not(expr) => inner(expr),
            Self::All(parts) | Self::Any(parts) => parts.iter().try_for_each(inner),
            Self::Iff(left, right) => inner(left).and_then(|()| inner(right)),
            Self::Compare(left, _, right) => {
                left.validate(parameters, depth + 1)?;
                right.validate(parameters, depth + 1)
            }
        }
    }
}

impl std::ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}

impl Term {
    /// The operation applied to `self` and `right`.
    #[must_use]
    pub fn apply(self, operation: Arithmetic, right: Self) -> Self {
        Self::Apply(Box::new(self), operation, Box::new(right))
    }

    fn validate(&self, parameters: &[Parameter], depth: usize) -> Result<(), Error> {
        require_depth(depth)?;
        match self {
            Self::Constant(_) => Ok(()),
            Self::Parameter(parameter, numbers) => {
                require_fit(parameters, *parameter, |size| numbers.len() == size)
            }
            Self::Apply(left, _, right) => {
                left.validate(parameters, depth + 1)?;
                right.validate(parameters, depth + 1)
            }
        }
    }
}

fn require_depth(depth: usize) -> Result<(), Error> {
    // A reader may spend up to four nodes on one level of its syntax.
    let levels = depth as u128 / 4;
    limits::require("levels of nesting in a rule", levels, limits::DEPTH as u64, "split the rule")
}

fn require_fit(
    parameters: &[Parameter],
    index: usize,
    fits: impl Fn(usize) -> bool,
) -> Result<(), Error> {
    let message = match parameters.get(index) {
        Some(parameter) if fits(parameter.values().len()) => return Ok(()),
        Some(parameter) => format!("a rule does not fit the values of `{}`", parameter.name()),
        None => format!("a rule names the parameter with index {index}, which does not exist"),
    };
    Err(Error::InvalidModel(message))
}
