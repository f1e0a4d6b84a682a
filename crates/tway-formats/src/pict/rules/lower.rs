//! From a rule's tree to conditions on value indices. Names and types are settled here.

use std::collections::BTreeSet;

use tway::{Comparison, Expr, Value};
use wildmatch::WildMatch;

use super::column::{Column, Key, is_ordering};
use super::lookup::{Lookup, Lowered, NUMBER_COST};
use super::tree::{Node, Shape};
use super::{arithmetic, surprises};
use crate::rule::compare::{self, mirrored};
use crate::rule::surprise::MOST_VALUES;
use crate::text::Span;
use crate::{Diagnostic, Kind};

pub(super) fn condition(lookup: &Lookup, node: &Node) -> Lowered {
    let each = |parts: &[Node]| parts.iter().map(|p| condition(lookup, p)).collect::<Lowered<_>>();
    match &*node.shape {
        Shape::All(parts) => each(parts).map(Expr::All),
        Shape::Any(parts) => each(parts).map(Expr::Any),
        Shape::Not(inner) => condition(lookup, inner).map(|inner| !inner),
        Shape::Compare(left, comparison, right) => compare(lookup, left, *comparison, right),
        Shape::In(subject, members) => member(lookup, subject, members),
        Shape::Like(subject, pattern) => like(lookup, subject, pattern),
        Shape::IsNegative(name) => is_negative(lookup, name, &node.span),
        _ => Err(lookup.mistyped(&node.span, "expected a condition").into()),
    }
}

fn compare(lookup: &Lookup, left: &Node, comparison: Comparison, right: &Node) -> Lowered {
    match (&*left.shape, &*right.shape) {
        (Shape::Name(a), Shape::Name(b)) => {
            let (a, b) = (lookup.column(a, &left.span)?, lookup.column(b, &right.span)?);
            compare_columns(lookup, a, comparison, b, &(left.span.start..right.span.end))
        }
        (Shape::Name(name), _) if right.is_literal() => {
            compare_literal(lookup, (name, &left.span), comparison, right)
        }
        (_, Shape::Name(name)) if left.is_literal() => {
            compare_literal(lookup, (name, &right.span), mirrored(comparison), left)
        }
        _ => arithmetic::compare(lookup, left, comparison, right),
    }
}

fn compare_literal(
    lookup: &Lookup,
    (name, span): (&str, &Span),
    comparison: Comparison,
    literal: &Node,
) -> Lowered {
    if is_ordering(comparison) {
        let column = lookup.column(name, span)?;
        let key = literal_key(lookup, column, literal)?;
        surprises::against_literal(lookup.context, column, comparison, literal, &key);
        return Ok(compare::select(column.index, &column.keys, |it| it.compares(comparison, &key)));
    }
    let column = lookup.column_to_search(name, span)?;
    lookup.context.spend(column.keys.len().min(MOST_VALUES), span)?;
    let equal = equal_values(lookup, column, comparison, literal)?;
    Ok(match comparison {
        Comparison::Equal => Expr::In(column.index, equal.into()),
        // Thousands of rules would each list nearly all values of a large parameter.
        _ if column.keys.len() > MOST_VALUES => !Expr::In(column.index, equal.into()),
        _ => {
            let others = (0..column.keys.len()).filter(|value| equal.binary_search(value).is_err());
            Expr::In(column.index, others.collect())
        }
    })
}

/// The values that equal a literal, which is compared by `=` or `<>`.
fn equal_values<'c>(
    lookup: &Lookup,
    column: &'c Column,
    comparison: Comparison,
    literal: &Node,
) -> Lowered<&'c [usize]> {
    let key = literal_key(lookup, column, literal)?;
    let equal = column.values_with(&key);
    if equal.is_empty() {
        warn_of_missing(lookup, column, literal);
    }
    // Any number of values may share a key.
    lookup.context.spend(equal.len().saturating_sub(MOST_VALUES), &literal.span)?;
    surprises::against_literal(lookup.context, column, comparison, literal, &key);
    Ok(equal)
}

fn compare_columns(
    lookup: &Lookup,
    a: &Column,
    comparison: Comparison,
    b: &Column,
    span: &Span,
) -> Lowered {
    require_comparable(lookup, a, b, span)?;
    lookup.context.spend(NUMBER_COST * (a.keys.len() + b.keys.len()), span)?;
    surprises::between(lookup.context, a, comparison, b, span);
    let ranks = compare::keys((a.index, &a.keys), comparison, (b.index, &b.keys));
    if !is_ordering(comparison) || !a.keys.iter().chain(&b.keys).any(Key::is_nan) {
        return Ok(ranks);
    }
    let ordered = |column: &Column| compare::select(column.index, &column.keys, |k| !k.is_nan());
    Ok(Expr::All(vec![ordered(a), ordered(b), ranks]))
}

fn require_comparable(lookup: &Lookup, a: &Column, b: &Column, span: &Span) -> Lowered<()> {
    if a.index == b.index {
        return Err(lookup
            .mistyped(span, format!("`{}` is compared with itself", a.name()))
            .into());
    }
    if a.is_numeric() != b.is_numeric() {
        let help = format!("{}; {}", a.describe_type(), b.describe_type());
        return Err(lookup
            .mistyped(span, "a number is compared with a text")
            .with_help(help)
            .into());
    }
    Ok(())
}

fn member(lookup: &Lookup, subject: &Node, members: &[Node]) -> Lowered {
    let column = lookup.column_to_search(name_before(lookup, "IN", subject)?, &subject.span)?;
    lookup.context.spend(column.keys.len().min(MOST_VALUES), &subject.span)?;
    let mut wanted = BTreeSet::new();
    for member in members {
        wanted.extend(equal_values(lookup, column, Comparison::Equal, member)?);
    }
    Ok(Expr::In(column.index, wanted.into_iter().collect()))
}

fn like(lookup: &Lookup, subject: &Node, pattern: &Node) -> Lowered {
    let column = lookup.column(name_before(lookup, "LIKE", subject)?, &subject.span)?;
    if column.is_numeric() {
        let message = format!("`LIKE` needs a text, and {}", column.describe_type());
        let fault = lookup.mistyped(&subject.span, message);
        return Err(fault.with_help("compare numbers with `=`, `<`, `>` or `IN`").into());
    }
    match &*pattern.shape {
        Shape::Text(text) => {
            let matching = select_matching(lookup, column, text, &pattern.span)?;
            if matches!(&matching, Expr::In(_, values) if values.is_empty()) {
                warn_of_missing(lookup, column, pattern);
            }
            Ok(matching)
        }
        Shape::Name(name) => {
            let patterns = lookup.column(name, &pattern.span)?;
            require_comparable(lookup, column, patterns, &(subject.span.start..pattern.span.end))?;
            let case = |(value, text): (usize, &&str)| {
                let matching = select_matching(lookup, column, text, &pattern.span)?;
                Ok(Expr::All(vec![Expr::is(patterns.index, value), matching]))
            };
            patterns.texts.iter().enumerate().map(case).collect::<Lowered<_>>().map(Expr::Any)
        }
        _ => Err(lookup.mistyped(&pattern.span, "expected a pattern in double quotes").into()),
    }
}

fn select_matching(lookup: &Lookup, column: &Column, pattern: &str, span: &Span) -> Lowered {
    // At worst, a match takes the product of the two lengths.
    let steps = |text: &&str| 1 + text.len().saturating_mul(pattern.len()) / 16;
    lookup.context.spend(column.texts.iter().map(steps).fold(0, usize::saturating_add), span)?;
    let pattern = WildMatch::new(&lookup.context.options.fold(pattern));
    let matches = |key: &Key| matches!(key, Key::Text(text) if pattern.matches(text));
    Ok(compare::select(column.index, &column.keys, matches))
}

fn is_negative(lookup: &Lookup, name: &str, span: &Span) -> Lowered {
    let parameters = lookup.model.parameters();
    let negative = |p: usize| compare::select(p, parameters[p].values(), Value::is_negative);
    if name.is_empty() {
        let cost = parameters.iter().map(|p| NUMBER_COST + p.values().len()).sum();
        lookup.context.spend(cost, span)?;
        let has_negative = |&p: &usize| parameters[p].values().iter().any(Value::is_negative);
        return Ok(Expr::Any((0..parameters.len()).filter(has_negative).map(negative).collect()));
    }
    let bracketed = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let name = bracketed.filter(|_| lookup.names.find(name).is_none()).unwrap_or(name);
    Ok(negative(lookup.column(name, span)?.index))
}

/// The parameter before `IN` or `LIKE`.
fn name_before<'n>(lookup: &Lookup, operator: &str, node: &'n Node) -> Lowered<&'n str> {
    let Shape::Name(name) = &*node.shape else {
        let message = format!("only a `[Parameter]` may stand before `{operator}`");
        return Err(lookup.mistyped(&node.span, message).into());
    };
    Ok(name)
}

/// The key of a literal, which must have the column's type.
fn literal_key(lookup: &Lookup, column: &Column, literal: &Node) -> Result<Key, Diagnostic> {
    let written = lookup.context.text(&literal.span);
    let (found, mend) = match (&*literal.shape, column.is_numeric()) {
        (Shape::Number(number), true) => return Ok(Key::Number(*number)),
        (Shape::Text(text), false) => return Ok(column.key_of(text, lookup.context.options)),
        (_, true) => ("text", "write a number, without quotes".into()),
        (_, false) => ("number", format!("write `\"{written}\"` to compare texts")),
    };
    let message = format!("`{}` is compared with a {found}", column.name());
    let help = format!("{}; {mend}", column.describe_type());
    Err(lookup.mistyped(&literal.span, message).with_help(help))
}

fn warn_of_missing(lookup: &Lookup, column: &Column, literal: &Node) {
    lookup.context.warn(|| {
        let written = lookup.context.text(&literal.span);
        let message = format!("no value of `{}` matches `{written}`", column.name());
        let warning = lookup.context.warning(Kind::UnknownValue, written, message);
        let wrong = if let Shape::Text(text) = &*literal.shape { text } else { written };
        let advice = column.advice(wrong, lookup.context.options);
        advice.into_iter().fold(warning, Diagnostic::with_help)
    });
}
