//! Rules in the syntax that ACTS and CTWedge share.

pub(crate) mod compare;
mod equality;
pub(crate) mod lexer;
mod meaning;
mod parser;
mod scope;
pub(crate) mod surprise;
mod versions;

pub(crate) use parser::parse;
pub(crate) use scope::{Scope, UnknownValues};
use tway::{Expr, Model, Rule};

use crate::text::Source;
use crate::{Diagnostic, pict};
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
    parse_rule_with_warnings(model, text).map(|(rule, _)| rule)
}

/// Like [`parse_rule`], with the warnings about what the rule may not be meant to say.
pub fn parse_rule_with_warnings(
    model: &Model,
    text: &str,
) -> Result<(Rule, Vec<Diagnostic>), Diagnostic> {
    let (scope, mut warnings) = (Scope::new(model, UnknownValues::Refuse), Vec::new());
    let expr = parse_any(&Source::new("rule", text), model, &scope, &mut warnings)?;
    Ok((Rule::new(expr, text.trim()), warnings))
}

/// Parses a source that is one rule, in either syntax.
pub(crate) fn parse_any(
    source: &Source,
    model: &Model,
    scope: &Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let mut lexer = Lexer::new(source, 0..source.text().len(), Dialect::Acts);
    while !matches!(lexer.token.symbol, Symbol::End | Symbol::Unclosed) {
        if lexer.at(Symbol::Mark('[')) {
            return pict::parse_rule(source, model, warnings);
        }
        lexer.advance();
    }
    parse_whole(source, scope, warnings)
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
