//! Rules in the syntax that ACTS and CTWedge share.

pub(crate) mod compare;
mod equality;
pub(crate) mod lexer;
mod meaning;
mod parser;
mod scope;

pub(crate) use parser::parse;
pub(crate) use scope::Scope;
use tway::{Expr, Model, Rule};

use crate::text::Source;
use crate::{Diagnostic, Kind, Severity, pict};
use lexer::{Dialect, Lexer, Symbol};

/// Parses one rule about `model`: in PICT's syntax if it holds a `[Name]`, and otherwise in that
/// of ACTS and CTWedge. Naming a value that the parameter does not have is an error.
///
/// ```
/// use tway::{Model, Parameter};
///
/// let mut model = Model::new([Parameter::new("a", 1..4), Parameter::new("b", 1..4)])?;
/// model.add_rule(tway_formats::parse_rule(&model, "a + b <= 4")?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_rule(model: &Model, text: &str) -> Result<Rule, Diagnostic> {
    let expr = parse_any(&Source::new("rule", text), model, &Scope::new(model))?;
    Ok(Rule::new(expr, text.trim()))
}

/// Parses a source that is one rule, in either syntax.
pub(crate) fn parse_any(source: &Source, model: &Model, scope: &Scope) -> Result<Expr, Diagnostic> {
    let mut lexer = Lexer::new(source, 0..source.text().len(), Dialect::Acts);
    while !matches!(lexer.token.symbol, Symbol::End | Symbol::Unclosed) {
        if lexer.at(Symbol::Mark('[')) {
            return pict::parse_rule(source, model);
        }
        lexer.advance();
    }
    let mut warnings = Vec::new();
    let expr = parse_whole(source, scope, &mut warnings)?;
    match warnings.into_iter().find(|warning| warning.kind() == Kind::UnknownValue) {
        Some(warning) => Err(warning.with_severity(Severity::Error)),
        None => Ok(expr),
    }
}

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
