//! Rules: text is parsed to a tree, which is then lowered to conditions on value indices.

mod arithmetic;
mod column;
mod hints;
mod lookup;
mod lower;
mod parser;
mod scanner;
mod surprises;
mod tree;

use tway::{Expr, Model};

pub(super) use scanner::{FUNCTIONS, strip_keyword};

use super::context::Context;
use super::names::Names;
use crate::Diagnostic;
use crate::text::Span;
use lookup::{Lookup, Stop};
use parser::Parser;
use tree::{Node, Statement};

/// Reads the rules from the offset `start` to the end of the text.
pub(super) fn read(
    context: &Context,
    names: &Names,
    model: &Model,
    start: usize,
) -> Result<Vec<(Expr, Span)>, Diagnostic> {
    // Parsing comes first so that a parameter below the rules is reported as that, and not as an
    // unknown name in the rule that uses it.
    let statements = Parser::new(context, start).statements()?;
    let lookup = Lookup::new(context, names, model);
    let mut rules = Vec::new();
    for statement in statements {
        rules.extend(lower(&lookup, &statement)?.map(|expr| (expr, statement.span)));
    }
    Ok(rules)
}

/// Reads a text that holds one rule, with or without its `;`.
pub(super) fn read_one(
    context: &Context,
    names: &Names,
    model: &Model,
) -> Result<Expr, Diagnostic> {
    let statement = Parser::new(context, 0).only_statement()?;
    let expr = lower(&Lookup::new(context, names, model), &statement)?;
    Ok(expr.unwrap_or(Expr::Constant(true)))
}

/// The rule's condition, or `None` if lenient reading skips it. As in PICT, `THEN` and `ELSE` are
/// skipped one at a time.
fn lower(lookup: &Lookup, statement: &Statement) -> Result<Option<Expr>, Diagnostic> {
    let part = |node: &Node, name: &str| match lower::condition(lookup, node) {
        Ok(expr) => Ok(Some(expr)),
        Err(Stop::Fault(fault)) => Err(fault),
        Err(Stop::Unknown(unknown)) => {
            unknown.report(lookup.context, lookup.model, name).map(|()| None)
        }
    };
    let Some(premise) = &statement.premise else {
        return part(&statement.consequence, "rule");
    };
    let Some(premise) = part(premise, "rule")? else {
        return Ok(None);
    };
    let Some(alternative) = &statement.alternative else {
        return Ok(part(&statement.consequence, "rule")?.map(|then| premise.implies(then)));
    };
    let then = part(&statement.consequence, "THEN")?.map(|then| premise.clone().implies(then));
    let otherwise = part(alternative, "ELSE")?.map(|otherwise| (!premise).implies(otherwise));
    Ok(then.into_iter().chain(otherwise).reduce(|a, b| Expr::All(vec![a, b])))
}
