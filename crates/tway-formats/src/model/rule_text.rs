//! A text that is one rule, in the syntax of PICT or in that of ACTS and CTWedge.

use tway::{Expr, Model, Rule};

use crate::parsed::Parsed;
use crate::rule::lexer::{Dialect, Lexer, Symbol};
use crate::rule::{self, Scope, UnknownValues};
use crate::text::{Source, Span};
use crate::{Diagnostic, pict};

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

/// Adds the rule that a cell or a string at `span` holds as `text`.
pub(super) fn add(
    parsed: &mut Parsed,
    source: &Source,
    scope: &Scope,
    text: &str,
    span: Span,
) -> Result<(), Diagnostic> {
    let inner = Source::new("", text);
    let parse = |warnings: &mut _| parse_any(&inner, &parsed.model, scope, warnings);
    let expr = source.parse_inner(&inner, &span, &mut parsed.diagnostics, parse)?;
    parsed.add_rule_as(source, Rule::new(expr, text), span)
}

fn parse_any(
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
    rule::parse_whole(source, scope, warnings)
}
