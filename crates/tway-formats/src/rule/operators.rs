//! What each operator makes of its operands.

use tway::limits::DEPTH;
use tway::{Arithmetic, Expr};

use super::lexer::Operator;
use super::meaning::{Meaning, Operand, Quantity, Shape};
use crate::text::Span;
use crate::{Diagnostic, Kind};

/// The tallest tree that a model accepts. Chains of `+` or `=>` grow one without any brackets.
const HEIGHT: usize = 4 * DEPTH;

impl Meaning<'_> {
    pub(super) fn join(
        &mut self,
        left: Operand,
        operator: Operator,
        right: Operand,
    ) -> Result<Operand, Diagnostic> {
        let span = left.span.start..right.span.end;
        let extends_chain = matches!(
            (operator, &left.shape),
            (Operator::And, Shape::Condition(Expr::All(_)))
                | (Operator::Or, Shape::Condition(Expr::Any(_)))
        );
        let height = (left.height + usize::from(!extends_chain)).max(right.height + 1);
        if height > HEIGHT {
            return Err(self.too_deep(right.span));
        }
        let shape = match operator {
            Operator::Compare(comparison) => {
                Shape::Condition(self.compare(left, comparison, right)?)
            }
            Operator::Calculate(operation) => self.calculate(left, operation, right)?,
            _ => Shape::Condition(connect(self.condition(left)?, operator, self.condition(right)?)),
        };
        Ok(Operand { shape, span, height })
    }

    pub(super) fn not(&self, sign: Span, operand: Operand) -> Result<Operand, Diagnostic> {
        let (span, height) = (sign.start..operand.span.end, operand.height + 1);
        let condition = self.condition(operand).map_err(|error| match error.kind() {
            Kind::Type => {
                error.with_help("`!` binds tighter than `=`: write `!(a = b)` or `a != b`")
            }
            _ => error,
        })?;
        Ok(Operand { shape: Shape::Condition(!condition), span, height })
    }

    pub(super) fn signed(
        &mut self,
        sign: Span,
        minus: bool,
        operand: Operand,
    ) -> Result<Operand, Diagnostic> {
        // A signed literal stays a word, because it may be a value of a parameter of texts.
        if let Some(digits) =
            operand.literal().filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
        {
            let word = format!("{}{digits}", if minus { '-' } else { '+' });
            return Ok(Operand::new(Shape::Word(word), sign.start..operand.span.end));
        }
        let operation = if minus { Arithmetic::Subtract } else { Arithmetic::Add };
        let zero = Operand::new(Shape::Word("0".into()), sign);
        self.join(zero, Operator::Calculate(operation), operand)
    }

    fn calculate(
        &self,
        left: Operand,
        operation: Arithmetic,
        right: Operand,
    ) -> Result<Shape, Diagnostic> {
        let (mut left, right) = (self.number(left)?, self.number(right)?);
        let whole = left.whole && right.whole;
        let truncates = whole && operation == Arithmetic::Divide;
        let term =
            left.term.apply(if truncates { Arithmetic::Quotient } else { operation }, right.term);
        left.guards.extend(right.guards);
        Ok(Shape::Number(Box::new(Quantity { term, whole, guards: left.guards })))
    }
}

/// Joins two conditions. Chains of `&&` and of `||` stay flat.
fn connect(left: Expr, operator: Operator, right: Expr) -> Expr {
    let with_right = |mut parts: Vec<Expr>, right| {
        parts.push(right);
        parts
    };
    match (operator, left) {
        (Operator::And, Expr::All(parts)) => Expr::All(with_right(parts, right)),
        (Operator::And, left) => Expr::All(vec![left, right]),
        (Operator::Or, Expr::Any(parts)) => Expr::Any(with_right(parts, right)),
        (Operator::Or, left) => Expr::Any(vec![left, right]),
        (Operator::Implies, left) => left.implies(right),
        (_, left) => Expr::Iff(Box::new(left), Box::new(right)),
    }
}
