//! Comparisons that calculate. `/` rounds toward zero between whole numbers, and is exact
//! otherwise; which it does depends on the model's text, never on one test's values.

use tway::{Arithmetic, Comparison, Number, Term, limits};

use super::column::Key;
use super::lower::{Lowered, Lowering, NUMBER_COST};
use super::tree::{Node, Shape};
use crate::pict::number::Numeric;
use crate::rule;
use crate::text::Span;
use crate::{Diagnostic, Kind};

/// The most operations that may rest on each other. A chain is flat in the tree, but not as a term.
const HEIGHT: usize = 3 * limits::DEPTH;

struct Typed {
    term: Term,
    is_whole: bool,
    height: usize,
}

pub(super) fn compare(
    lowering: &Lowering,
    left: &Node,
    comparison: Comparison,
    right: &Node,
) -> Lowered {
    Ok(rule::compare::numbers(term(lowering, left)?.term, comparison, term(lowering, right)?.term))
}

fn term(lowering: &Lowering, node: &Node) -> Lowered<Typed> {
    match &*node.shape {
        Shape::Name(name) => parameter(lowering, name, &node.span),
        Shape::Number(number) => {
            let exact = exact(lowering, *number, lowering.context.text(&node.span), &node.span)?;
            Ok(Typed { term: Term::Constant(exact), is_whole: number.is_whole(), height: 0 })
        }
        Shape::Minus(inner) => {
            let zero = Typed { term: Term::Constant(0.into()), is_whole: true, height: 0 };
            apply(lowering, zero, Arithmetic::Subtract, inner)
        }
        Shape::Chain(first, steps) => {
            let step = |left, (operation, right): &(_, _)| apply(lowering, left, *operation, right);
            steps.iter().try_fold(term(lowering, first)?, step)
        }
        _ => Err(lowering.mistyped(&node.span, "expected a number or a numeric parameter").into()),
    }
}

fn apply(lowering: &Lowering, left: Typed, operation: Arithmetic, node: &Node) -> Lowered<Typed> {
    let right = term(lowering, node)?;
    let height = left.height.max(right.height) + 1;
    if height > HEIGHT {
        let message = format!("a calculation may chain at most {HEIGHT} operations");
        let fault = lowering.context.source.error(Kind::Limit, node.span.clone(), message);
        return Err(fault.with_help("group its terms in brackets").into());
    }
    let is_whole = left.is_whole && right.is_whole;
    let operation = match operation {
        Arithmetic::Divide if is_whole => Arithmetic::Quotient,
        other => other,
    };
    Ok(Typed { term: left.term.apply(operation, right.term), is_whole, height })
}

fn parameter(lowering: &Lowering, name: &str, span: &Span) -> Lowered<Typed> {
    let column = lowering.column(name, span)?;
    lowering.context.spend(NUMBER_COST * column.keys.len(), span)?;
    let (mut numbers, mut is_whole) = (Vec::new(), true);
    for (key, text) in column.keys.iter().zip(&column.texts) {
        let Key::Number(number) = key else {
            let fault = lowering.mistyped(span, "arithmetic needs a numeric parameter");
            return Err(fault.with_help(column.describe_type()).into());
        };
        numbers.push(exact(lowering, *number, text, span)?);
        is_whole &= number.is_whole();
    }
    Ok(Typed { term: Term::Parameter(column.index, numbers), is_whole, height: 0 })
}

fn exact(
    lowering: &Lowering,
    number: Numeric,
    text: &str,
    span: &Span,
) -> Result<Number, Diagnostic> {
    number.exact().ok_or_else(|| {
        let help = "arithmetic is exact, and holds finite numbers of up to 38 digits";
        lowering.mistyped(span, format!("arithmetic cannot use `{text}`")).with_help(help)
    })
}
