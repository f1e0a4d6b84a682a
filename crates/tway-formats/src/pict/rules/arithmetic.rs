//! Comparisons that calculate. `/` rounds toward zero between whole numbers, and is exact
//! otherwise; which it does depends on the model's text, never on one test's values.

use tway::{Arithmetic, Comparison, Number, Term, limits};

use super::column::Key;
use super::lookup::{Lookup, Lowered, NUMBER_COST};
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
    lookup: &Lookup,
    left: &Node,
    comparison: Comparison,
    right: &Node,
) -> Lowered {
    Ok(rule::compare::numbers(term(lookup, left)?.term, comparison, term(lookup, right)?.term))
}

fn term(lookup: &Lookup, node: &Node) -> Lowered<Typed> {
    match &*node.shape {
        Shape::Name(name) => parameter(lookup, name, &node.span),
        Shape::Number(number) => {
            let exact = exact(lookup, *number, lookup.context.text(&node.span), &node.span)?;
            Ok(Typed { term: Term::Constant(exact), is_whole: number.is_whole(), height: 0 })
        }
        Shape::Minus(inner) => {
            let zero = Typed { term: Term::Constant(0.into()), is_whole: true, height: 0 };
            apply(lookup, zero, Arithmetic::Subtract, inner)
        }
        Shape::Chain(first, steps) => {
            let step = |left, (operation, right): &(_, _)| apply(lookup, left, *operation, right);
            steps.iter().try_fold(term(lookup, first)?, step)
        }
        _ => Err(lookup.mistyped(&node.span, "expected a number or a numeric parameter").into()),
    }
}

fn apply(lookup: &Lookup, left: Typed, operation: Arithmetic, node: &Node) -> Lowered<Typed> {
    let right = term(lookup, node)?;
    let height = left.height.max(right.height) + 1;
    if height > HEIGHT {
        let message = format!("a calculation may chain at most {HEIGHT} operations");
        let fault = lookup.context.source.error(Kind::Limit, node.span.clone(), message);
        return Err(fault.with_help("group its terms in brackets").into());
    }
    let is_whole = left.is_whole && right.is_whole;
    let operation = match operation {
        Arithmetic::Divide if is_whole => Arithmetic::Quotient,
        other => other,
    };
    Ok(Typed { term: left.term.apply(operation, right.term), is_whole, height })
}

fn parameter(lookup: &Lookup, name: &str, span: &Span) -> Lowered<Typed> {
    let column = lookup.column(name, span)?;
    lookup.context.spend(NUMBER_COST * column.keys.len(), span)?;
    let (mut numbers, mut is_whole) = (Vec::new(), true);
    for (key, text) in column.keys.iter().zip(&column.texts) {
        let Key::Number(number) = key else {
            let fault = lookup.mistyped(span, "arithmetic needs a numeric parameter");
            return Err(fault.with_help(column.describe_type()).into());
        };
        numbers.push(exact(lookup, *number, text, span)?);
        is_whole &= number.is_whole();
    }
    Ok(Typed { term: Term::Parameter(column.index, numbers), is_whole, height: 0 })
}

fn exact(lookup: &Lookup, number: Numeric, text: &str, span: &Span) -> Result<Number, Diagnostic> {
    number.exact().ok_or_else(|| {
        let help = "arithmetic is exact, and holds finite numbers of up to 38 digits";
        lookup.mistyped(span, format!("arithmetic cannot use `{text}`")).with_help(help)
    })
}
