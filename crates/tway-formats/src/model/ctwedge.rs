//! CTWedge: `Model NAME`, `Parameters:`, and `Constraints:` with each rule between two `#`.

use tway::Value;

use crate::Diagnostic;
use crate::parsed::{Declarations, Parsed};
use crate::rule::lexer::{Dialect, Lexer, MINUS, PLUS, Symbol};
use crate::rule::{self, Scope, UnknownValues};
use crate::text::names::truth;
use crate::text::{Source, Span};

const COLON: Symbol = Symbol::Mark(':');

pub(super) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut lexer = after_heading(source)?;
    let mut declarations = Declarations::new(source);
    while !lexer.at(Symbol::End) && !at_constraints(&lexer) {
        parameter(&mut lexer, &mut declarations)?;
    }
    let mut parsed = declarations.finish()?;
    lexer.eat(Symbol::Word);
    lexer.eat(COLON);
    let scope = Scope::new(&parsed.model, UnknownValues::Warn);
    while !lexer.at(Symbol::End) {
        lexer.expect(Symbol::Mark('#'), "`#` before a rule")?;
        let (expr, span) = rule::parse(&mut lexer, &scope, &mut parsed.diagnostics)?;
        lexer.expect(Symbol::Mark('#'), "an operator or the closing `#`")?;
        lexer.eat(Symbol::Mark(';'));
        parsed.add_rule(source, expr, span)?;
    }
    Ok(parsed)
}

/// A lexer that has passed `Model NAME Parameters:`.
pub(super) fn after_heading(source: &Source) -> Result<Lexer<'_>, Diagnostic> {
    let mut lexer = Lexer::new(source, 0..source.text().len(), Dialect::CtWedge);
    if !lexer.at_word("Model") {
        return Err(lexer.expected("`Model` and a name"));
    }
    while !(lexer.at_word("Parameters") && lexer.peek().at(COLON)) {
        if !matches!(lexer.token.symbol, Symbol::Word | Symbol::Quoted | MINUS) {
            return Err(lexer.expected("`Parameters:`"));
        }
        lexer.advance();
    }
    Ok(lexer.peek().peek())
}

/// A parameter may be called `constraints`, and is then followed by its values.
fn at_constraints(lexer: &Lexer<'_>) -> bool {
    lexer.at_word("Constraints") && {
        let after = lexer.peek().peek();
        !(matches!(after.token.symbol, Symbol::Mark('{' | '[')) || after.at_word("Boolean"))
    }
}

fn parameter(lexer: &mut Lexer<'_>, declarations: &mut Declarations<'_>) -> Result<(), Diagnostic> {
    let name = lexer.text();
    let span = lexer.expect(Symbol::Word, "a parameter's name or `Constraints:`")?;
    lexer.expect(COLON, "`:`")?;
    if lexer.at_word("Boolean") {
        let span = lexer.advance();
        declarations.value(Value::new("true"), span.clone())?;
        declarations.value(Value::new("false"), span)?;
    } else if lexer.eat(Symbol::Mark('{')) {
        enumeration(lexer, declarations)?;
    } else {
        range(lexer, declarations)?;
    }
    lexer.eat(Symbol::Mark(';'));
    declarations.parameter(name, span)
}

/// The elements are texts, except in `{ TRUE, FALSE }`, which is another way to write `Boolean`.
fn enumeration(
    lexer: &mut Lexer<'_>,
    declarations: &mut Declarations<'_>,
) -> Result<(), Diagnostic> {
    let mut ahead = lexer.clone();
    let mut take_truth = || {
        let truth = truth(ahead.text()).filter(|_| ahead.eat(Symbol::Word));
        ahead.eat(Symbol::Mark(','));
        truth
    };
    let is_boolean = take_truth().is_some_and(|first| take_truth() == Some(!first))
        && ahead.at(Symbol::Mark('}'));
    while !lexer.eat(Symbol::Mark('}')) {
        let (text, span) = element(lexer, "a value or `}`")?;
        let value = Value::new(text);
        declarations.value(if is_boolean { value } else { value.textual() }, span)?;
        lexer.eat(Symbol::Mark(','));
    }
    Ok(())
}

fn range(lexer: &mut Lexer<'_>, declarations: &mut Declarations<'_>) -> Result<(), Diagnostic> {
    let open = lexer.expect(Symbol::Mark('['), "`Boolean`, `{` or `[`")?;
    let low = integer(lexer)?;
    lexer.expect(Symbol::Range, "`..`")?;
    let high = integer(lexer)?;
    let close = lexer.expect(Symbol::Mark(']'), "`]`")?;
    let has_step = lexer.at_word("step") && !lexer.peek().at(COLON) && lexer.eat(Symbol::Word);
    let step = if has_step { integer(lexer)? } else { 1 };
    declarations.range(low, high, step, open.start..close.end)
}

fn integer(lexer: &mut Lexer<'_>) -> Result<i64, Diagnostic> {
    const WHAT: &str = "an integer of at most 18 digits";
    let before = lexer.clone();
    element(lexer, WHAT)?.0.parse().map_err(|_| before.expected(WHAT))
}

fn element(lexer: &mut Lexer<'_>, what: &str) -> Result<(String, Span), Diagnostic> {
    if lexer.at(Symbol::Quoted) {
        return Ok((lexer.unquoted(), lexer.advance()));
    }
    let start = lexer.token.span.start;
    let signed = lexer.peek().text().starts_with(|c: char| c.is_ascii_digit());
    let sign = [(MINUS, "-"), (PLUS, "+")].into_iter().find(|&(sign, _)| signed && lexer.eat(sign));
    let text = format!("{}{}", sign.map_or("", |(_, sign)| sign), lexer.text());
    let end = lexer.expect(Symbol::Word, what)?.end;
    // Commas are optional, so `utf-8` would otherwise pass as the two values `utf` and `-8`.
    if matches!(lexer.token.symbol, MINUS | PLUS) && lexer.token.span.start == end {
        return Err(lexer
            .expected("`,`")
            .with_help("put a value with punctuation in double quotes"));
    }
    Ok((text, start..end))
}
