//! Rules in the syntax that ACTS and CTWedge share.

pub(crate) mod compare;
mod equality;
pub(crate) mod lexer;
mod meaning;
mod operators;
mod parser;
mod scope;
pub(crate) mod surprise;
mod versions;

pub(crate) use parser::parse;
pub(crate) use scope::{Scope, UnknownValues};
use tway::Expr;

use crate::Diagnostic;
use crate::text::Source;
use lexer::{Dialect, Lexer, Symbol};

/// Parses a source that is one rule.
pub(crate) fn parse_whole(
    source: &Source,
    scope: &Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let mut lexer = Lexer::new(source, 0..source.text().len(), Dialect::Acts);
    let (expr, _) = parse(&mut lexer, scope, warnings)?;
    lexer.eat(Symbol::Mark(';'));
    lexer.expect(Symbol::End, "an operator or the end of the rule")?;
    Ok(expr)
}
