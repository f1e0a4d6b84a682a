//! UVL's boolean constraints. From loosest to tightest: `<=>`, `=>`, `|`, `&` and `!`.

use tway::Expr;
use tway::limits::DEPTH;

use super::lexer::{Lexer, Token};
use crate::diagnostic::report;
use crate::model::features::tree::Tree;
use crate::parsed::Parsed;
use crate::text::Span;
use crate::{Diagnostic, Kind};

const ONLY_BOOLEAN: &str = "a constraint may join features with !, &, |, => and <=>";

/// Adds the constraint that starts at the lexer's token, and stops after it.
pub(super) fn add<'s>(
    lexer: &mut Lexer<'s>,
    tree: &Tree<'s>,
    parsed: &mut Parsed,
) -> Result<(), Diagnostic> {
    let start = lexer.span.start;
    let expr = Parser { lexer, tree, warnings: &mut parsed.diagnostics, depth: 0 }.equivalence()?;
    parsed.add_rule(lexer.source, expr, start..lexer.last_end)
}

struct Parser<'a, 's> {
    lexer: &'a mut Lexer<'s>,
    tree: &'a Tree<'s>,
    warnings: &'a mut Vec<Diagnostic>,
    /// The open brackets and negations, and the links that were added to any chain of `=>` or
    /// `<=>`. Such a link deepens all that stands before it, so it is never given back.
    depth: usize,
}

impl Parser<'_, '_> {
    fn equivalence(&mut self) -> Result<Expr, Diagnostic> {
        let mut expr = self.implication()?;
        while self.lexer.eat(Token::Iff)? {
            expr = Expr::Iff(Box::new(expr), Box::new(self.implication()?));
            if self.lexer.token == Token::Iff {
                self.deepen()?;
            }
        }
        Ok(expr)
    }

    fn implication(&mut self) -> Result<Expr, Diagnostic> {
        let mut expr = self.disjunction()?;
        while self.lexer.eat(Token::Implies)? {
            expr = expr.implies(self.disjunction()?);
            if self.lexer.token == Token::Implies {
                self.deepen()?;
                let Lexer { source, span, .. } = &*self.lexer;
                let message = "`a => b => c` is read as `(a => b) => c`";
                let warning = || source.warning(Kind::Syntax, span.clone(), message);
                report(self.warnings, || warning().with_help("add brackets"));
            }
        }
        Ok(expr)
    }

    fn disjunction(&mut self) -> Result<Expr, Diagnostic> {
        self.chain('|', Self::conjunction, Expr::Any)
    }

    fn conjunction(&mut self) -> Result<Expr, Diagnostic> {
        self.chain('&', Self::operand, Expr::All)
    }

    fn chain(
        &mut self,
        mark: char,
        part: fn(&mut Self) -> Result<Expr, Diagnostic>,
        join: fn(Vec<Expr>) -> Expr,
    ) -> Result<Expr, Diagnostic> {
        let mut parts = vec![part(self)?];
        while self.lexer.eat(Token::Mark(mark))? {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn operand(&mut self) -> Result<Expr, Diagnostic> {
        let Token::Mark(mark @ ('!' | '(')) = self.lexer.token else { return self.feature() };
        self.deepen()?;
        self.lexer.advance()?;
        let expr = if mark == '!' { !self.operand()? } else { self.equivalence()? };
        if mark == '(' {
            self.lexer.expect(Token::Mark(')'), "an operator or `)`")?;
        }
        self.depth -= 1;
        Ok(expr)
    }

    fn feature(&mut self) -> Result<Expr, Diagnostic> {
        let span = self.lexer.span.clone();
        let name = match self.lexer.token {
            Token::Word(name) | Token::Quoted(name) => name,
            Token::Text => return Err(self.unsupported(span, "strings")),
            Token::Mark('-') => return Err(self.unsupported(span, "arithmetic and comparisons")),
            _ => return Err(self.lexer.expected("a feature")),
        };
        self.lexer.advance()?;
        let span_with_next = span.start..self.lexer.span.end;
        let what = match self.lexer.token {
            Token::Mark('(') if matches!(name, "sum" | "avg" | "len" | "floor" | "ceil") => {
                &format!("functions such as `{name}`")
            }
            Token::Mark('.') if name.parse::<u64>().is_err() => "attributes and imported features",
            Token::Mark('.' | '=' | '<' | '>' | '+' | '-' | '*' | '/') => {
                "arithmetic and comparisons"
            }
            Token::Mark('!') if self.lexer.peek() == Some(Token::Mark('=')) => {
                "arithmetic and comparisons"
            }
            _ => return self.tree.named(name, span),
        };
        Err(self.unsupported(span_with_next, what))
    }

    fn unsupported(&self, span: Span, what: &str) -> Diagnostic {
        let message = format!("{what} are not supported in a constraint");
        self.lexer.source.error(Kind::Syntax, span, message).with_help(ONLY_BOOLEAN)
    }

    fn deepen(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth <= DEPTH {
            return Ok(());
        }
        let message = format!("this rule is nested too deeply: the limit is {DEPTH} levels");
        Err(self.lexer.source.error(Kind::Limit, self.lexer.span.clone(), message))
    }
}
