//! A rule as it is written. Chains of one operator are flat, so only brackets, `NOT` and signs
//! make a tree deep.

use tway::{Arithmetic, Comparison};

use crate::pict::number::Numeric;
use crate::text::Span;

/// `IF premise THEN consequence ELSE alternative;`, or a consequence alone.
pub(super) struct Statement {
    pub(super) premise: Option<Node>,
    pub(super) consequence: Node,
    pub(super) alternative: Option<Node>,
    pub(super) span: Span,
}

/// A condition or an operand. Brackets may hold either, so the parser cannot keep them apart.
pub(super) struct Node {
    pub(super) shape: Box<Shape>,
    pub(super) span: Span,
}

pub(super) enum Shape {
    Name(String),
    Text(String),
    Number(Numeric),
    Minus(Node),
    /// Operations of one precedence, from left to right.
    Chain(Node, Vec<(Arithmetic, Node)>),

    Compare(Node, Comparison, Node),
    In(Node, Vec<Node>),
    Like(Node, Node),
    /// The named parameter has a negative value; any parameter, if the name is empty.
    IsNegative(String),
    Not(Node),
    All(Vec<Node>),
    Any(Vec<Node>),
}

impl Node {
    pub(super) fn is_literal(&self) -> bool {
        matches!(*self.shape, Shape::Text(_) | Shape::Number(_))
    }

    pub(super) fn is_condition(&self) -> bool {
        !self.is_literal()
            && !matches!(*self.shape, Shape::Name(_) | Shape::Minus(_) | Shape::Chain(..))
    }
}
