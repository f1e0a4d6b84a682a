//! The grammar of a rule, by precedence climbing.
//!
//! CTWedge binds `<` tighter than `=`, and ACTS does not. Every rule in which that matters is
//! ill-typed in ACTS, so one table serves both.

use tway::limits::DEPTH;
use tway::{Arithmetic, Comparison, Expr};

use super::Scope;
use super::lexer::{Dialect, Lexer, MINUS, Operator, PLUS, Symbol};
use super::meaning::{Meaning, Operand, Shape};
use crate::diagnostic::report;
use crate::text::Span;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

/// Parses the longest rule that starts at the lexer's token, and stops after it.
///
/// In ACTS only a whole line is a comment, and `a > b -- 1` subtracts. So `--` after a rule starts
/// a comment only if the rest of the line cannot be read as more of the rule.
pub(crate) fn parse(
    lexer: &mut Lexer<'_>,
    scope: &Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Expr, Span), Diagnostic> {
    let (start, known) = (lexer.clone(), warnings.len());
    let parsed = parse_longest(lexer, scope, warnings);
    let end = parsed.as_ref().map_or(start.token.span.end, |(_, span)| span.end);
    let tail = lexer.line_from(end);
    let has_dashes =
        if parsed.is_ok() { trim(tail).starts_with("--") } else { tail.contains("--") };
    if lexer.dialect == Dialect::Acts && has_dashes {
        let (mut whole, mut own) = (start.without_comments_up_to(end + tail.len()), Vec::new());
        if let Ok(longer) = parse_longest(&mut whole, scope, &mut own)
            && whole.at(Symbol::End)
        {
            warnings.truncate(known);
            own.into_iter().for_each(|warning| report(warnings, || warning));
            let message = "`--` is read as two minus signs, as in ACTS, and not as a comment";
            let warning = || lexer.source.warning(Kind::Syntax, longer.1.clone(), message);
            report(warnings, || warning().with_help("write `+`, or give a comment its own line"));
            lexer.skip_to(longer.1.end);
            return Ok(longer);
        }
    }
    parsed
}

fn parse_longest(
    lexer: &mut Lexer<'_>,
    scope: &Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Expr, Span), Diagnostic> {
    let meaning = Meaning { source: lexer.source, dialect: lexer.dialect, scope, warnings };
    let mut parser = Parser { lexer, meaning, depth: 0 };
    let rule = parser.binary(0)?;
    let span = rule.span.clone();
    Ok((parser.meaning.condition(rule)?, span))
}

struct Parser<'p, 'a> {
    lexer: &'p mut Lexer<'a>,
    meaning: Meaning<'p>,
    /// The brackets and prefix operators that are open.
    depth: usize,
}

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Implies | Operator::Iff => 1,
        Operator::Or => 2,
        Operator::And => 3,
        Operator::Compare(Comparison::Equal | Comparison::NotEqual) => 4,
        Operator::Compare(_) => 5,
        Operator::Calculate(Arithmetic::Add | Arithmetic::Subtract) => 6,
        Operator::Calculate(_) => 7,
    }
}

impl Parser<'_, '_> {
    /// Operands joined, from the left, by operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Result<Operand, Diagnostic> {
        let mut left = self.unary()?;
        let mut previous = None;
        while let Some(operator) = self.operator(self.lexer).filter(|&o| precedence(o) > floor) {
            let span = self.lexer.advance();
            if operator == Operator::Implies && previous == Some(operator) {
                self.warn_of_chain(span);
            }
            let right = self.binary(precedence(operator))?;
            left = self.meaning.join(left, operator, right)?;
            previous = Some(operator);
        }
        Ok(left)
    }

    fn operator(&self, lexer: &Lexer<'_>) -> Option<Operator> {
        match lexer.token.symbol {
            // Rules have no terminator in ACTS, and the next one may start with a sign.
            MINUS if lexer.token.starts_line && self.depth == 0 && self.is_sign(lexer) => None,
            Symbol::Binary(operator) => Some(operator),
            _ if self.is_keyword(lexer, "or") => Some(Operator::Or),
            _ if self.is_keyword(lexer, "and") => Some(Operator::And),
            _ => None,
        }
    }

    fn is_sign(&self, lexer: &Lexer<'_>) -> bool {
        lexer.peek().token.span.start == lexer.token.span.end
    }

    /// A parameter may be called `or`; it then wins at the start of a line.
    fn is_keyword(&self, lexer: &Lexer<'_>, word: &str) -> bool {
        lexer.at_word(word) && !(lexer.token.starts_line && self.meaning.scope.find(word).is_some())
    }

    /// `not` is an operator only before an operand, because it may also be a value.
    fn at_not(&self) -> bool {
        let before_operand = || {
            let next = self.lexer.peek();
            matches!(next.token.symbol, Symbol::Word | Symbol::Not | Symbol::Mark('('))
                && !next.token.starts_line
                && self.operator(&next).is_none()
        };
        self.lexer.at(Symbol::Not) || (self.lexer.at_word("not") && before_operand())
    }

    fn unary(&mut self) -> Result<Operand, Diagnostic> {
        if self.at_not() {
            let (sign, operand) = self.nested(Self::unary)?;
            return self.meaning.not(sign, operand);
        }
        let shape = match self.lexer.token.symbol {
            Symbol::Word => Shape::Word(self.lexer.text().into()),
            Symbol::Quoted => Shape::Quoted(self.lexer.unquoted()),
            Symbol::Mark('(') => return self.bracketed(),
            symbol @ (MINUS | PLUS) => {
                let (sign, operand) = self.nested(Self::unary)?;
                return self.meaning.signed(sign, symbol == MINUS, operand);
            }
            _ => return Err(self.lexer.expected("a parameter, a value or `(`")),
        };
        Ok(Operand::new(shape, self.lexer.advance()))
    }

    fn bracketed(&mut self) -> Result<Operand, Diagnostic> {
        let (open, mut inner) = self.nested(|parser| parser.binary(0))?;
        if self.lexer.token.starts_line && !self.lexer.at(Symbol::Mark(')')) {
            let message = "this bracket is never closed";
            return Err(self.lexer.source.error(Kind::Syntax, open, message));
        }
        inner.span = open.start..self.lexer.expect(Symbol::Mark(')'), "an operator or `)`")?.end;
        Ok(inner)
    }

    /// Steps over the current token and parses what it opens.
    fn nested(
        &mut self,
        inner: fn(&mut Self) -> Result<Operand, Diagnostic>,
    ) -> Result<(Span, Operand), Diagnostic> {
        let opener = self.lexer.advance();
        if self.depth == DEPTH {
            return Err(self.meaning.too_deep(opener));
        }
        self.depth += 1;
        let operand = inner(self)?;
        self.depth -= 1;
        Ok((opener, operand))
    }

    fn warn_of_chain(&mut self, span: Span) {
        let message = "`a => b => c` is read as `(a => b) => c`";
        let help = "add brackets; for `a => (b => c)` you can also write `a && b => c`";
        let warning = || self.lexer.source.warning(Kind::Syntax, span, message).with_help(help);
        report(self.meaning.warnings, warning);
    }
}
