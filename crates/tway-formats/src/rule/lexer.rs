//! The tokens of ACTS rules and of CTWedge files. Typographic stand-ins count as their ASCII.

use tway::{Arithmetic, Comparison};

use crate::text::typography::{describe, is_blank, plain};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// The two languages accept each other's operators, and differ in little else.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `--` starts a comment too. Values are quoted, so a word is first of all a parameter.
    Acts,
    /// Values are bare, so a word is first of all a value. Line ends mean nothing, and `^` before
    /// a keyword makes it a name.
    CtWedge,
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Implies,
    Iff,
    Or,
    And,
    Compare(Comparison),
    Calculate(Arithmetic),
}

pub(crate) const MINUS: Symbol = Symbol::Binary(Operator::Calculate(Arithmetic::Subtract));
pub(crate) const PLUS: Symbol = Symbol::Binary(Operator::Calculate(Arithmetic::Add));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// A name, a number or a bare value.
    Word,
    Quoted,
    Binary(Operator),
    Not,
    /// `..`
    Range,
    /// Any other single character, in its ASCII form if it has one.
    Mark(char),
    /// A quote or a comment that does not end.
    Unclosed,
    End,
}

/// Where one spelling starts another, the longer comes first.
const SPELLINGS: &[(&[&str], Symbol)] = {
    use {Arithmetic::*, Comparison::*, Operator::*, Symbol::Binary};
    &[
        (&["<=>", "<->", "⇔", "↔"], Binary(Iff)),
        (&["=>", "->", "⇒", "→"], Binary(Implies)),
        (&["||", "|", "∨"], Binary(Or)),
        (&["&&", "&", "∧"], Binary(And)),
        (&["==", "="], Binary(Compare(Equal))),
        (&["!=", "<>", "≠"], Binary(Compare(NotEqual))),
        (&["<=", "≤"], Binary(Compare(LessOrEqual))),
        (&[">=", "≥"], Binary(Compare(GreaterOrEqual))),
        (&["<"], Binary(Compare(Less))),
        (&[">"], Binary(Compare(Greater))),
        (&["+"], PLUS),
        (&["-"], MINUS),
        (&["*", "×"], Binary(Calculate(Multiply))),
        (&["/"], Binary(Calculate(Divide))),
        (&["%"], Binary(Calculate(Remainder))),
        (&["!", "~", "¬"], Symbol::Not),
        (&["..", "…"], Symbol::Range),
    ]
};

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) symbol: Symbol,
    pub(crate) span: Span,
    /// Never set in CTWedge.
    pub(crate) starts_line: bool,
    is_escaped: bool,
}

/// A cursor over the tokens in part of a source. Clone it to look ahead.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub(crate) source: &'a Source,
    pub(crate) token: Token,
    end: usize,
    pub(super) dialect: Dialect,
    /// Whether `--` after a token starts a comment, and is not two minus signs.
    has_trailing_comments: bool,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: &'a Source, span: Span, dialect: Dialect) -> Self {
        let (symbol, start) = (Symbol::End, span.start..span.start);
        let token = Token { symbol, span: start, starts_line: true, is_escaped: false };
        let mut lexer = Self { source, token, end: span.end, dialect, has_trailing_comments: true };
        lexer.token = lexer.scan(true);
        lexer
    }

    /// A cursor from the current token to the offset `end`, for which `--` is two minus signs.
    pub(super) fn without_comments_up_to(&self, end: usize) -> Self {
        Self { end, has_trailing_comments: false, ..self.clone() }
    }

    /// Moves on to the first token after the offset `position`.
    pub(crate) fn skip_to(&mut self, position: usize) {
        self.token.span = position..position;
        self.advance();
    }

    /// The text from the offset `start` to the end of its line.
    pub(crate) fn line_from(&self, start: usize) -> &'a str {
        let line_end = self.source.line_span(self.source.line(start)).end;
        &self.source.text()[start..line_end.min(self.end).max(start)]
    }

    /// The current token's text, as written.
    pub(crate) fn text(&self) -> &'a str {
        &self.source.text()[self.token.span.clone()]
    }

    /// The text between the current token's quotes.
    pub(crate) fn unquoted(&self) -> String {
        let mut inner = self.text().chars();
        inner.next();
        inner.next_back();
        let (mut inner, mut text) = (inner.peekable(), String::new());
        while let Some(c) = inner.next() {
            text.push(inner.next_if(|next| c == '\\' && "\"'\\".contains(*next)).unwrap_or(c));
        }
        text
    }

    /// Moves on, and returns the span of the token that was current.
    pub(crate) fn advance(&mut self) -> Span {
        let next = self.scan(false);
        std::mem::replace(&mut self.token, next).span
    }

    /// The cursor one token further on.
    pub(crate) fn peek(&self) -> Self {
        Self { token: self.scan(false), ..*self }
    }

    pub(crate) fn at(&self, symbol: Symbol) -> bool {
        self.token.symbol == symbol
    }

    pub(crate) fn at_word(&self, word: &str) -> bool {
        self.at(Symbol::Word) && !self.token.is_escaped && self.text().eq_ignore_ascii_case(word)
    }

    /// Moves on if the current token is `symbol`.
    pub(crate) fn eat(&mut self, symbol: Symbol) -> bool {
        self.at(symbol).then(|| self.advance()).is_some()
    }

    pub(crate) fn expect(&mut self, symbol: Symbol, what: &str) -> Result<Span, Diagnostic> {
        if self.at(symbol) { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// The error that `what` should stand where the current token does.
    pub(crate) fn expected(&self, what: &str) -> Diagnostic {
        let message = match (self.token.symbol, self.text().chars().next()) {
            (Symbol::Unclosed, Some('/')) => "this comment is never closed".into(),
            (Symbol::Unclosed, _) => "this quote is not closed on its line".into(),
            (Symbol::Mark(_), Some(c)) => format!("expected {what}, found {}", describe(c)),
            (_, Some(_)) => format!("expected {what}, found `{}`", self.text()),
            (_, None) => format!("expected {what}, but nothing follows"),
        };
        self.source.error(Kind::Syntax, self.token.span.clone(), message)
    }

    fn scan(&self, first: bool) -> Token {
        let previous_end = self.token.span.end;
        let (mut rest, mut starts_line) = (&self.source.text()[previous_end..self.end], first);
        while let Some(skipped) = self.trivia(rest, starts_line) {
            starts_line |= rest[..skipped].contains('\n');
            rest = &rest[skipped..];
        }
        let is_ctwedge = self.dialect == Dialect::CtWedge;
        let name = rest.strip_prefix('^').filter(|name| is_ctwedge && name.starts_with(is_word));
        let (rest, is_escaped) = (name.unwrap_or(rest), name.is_some());
        let (symbol, length) = symbol(rest);
        let start = if symbol == Symbol::End { previous_end } else { self.end - rest.len() };
        Token {
            symbol,
            span: start..start + length,
            starts_line: starts_line && !is_ctwedge,
            is_escaped,
        }
    }

    /// The length of the blanks or the comment that `rest` starts with.
    fn trivia(&self, rest: &str, starts_line: bool) -> Option<usize> {
        let blanks = rest.len() - rest.trim_start_matches(is_blank).len();
        // Within a line, `a--1` is a subtraction.
        let dashes = match starts_line {
            true => is_dash_comment(rest),
            false => self.has_trailing_comments && rest.starts_with("-- "),
        };
        if blanks > 0 {
            Some(blanks)
        } else if rest.starts_with("//") || (self.dialect == Dialect::Acts && dashes) {
            Some(rest.find('\n').unwrap_or(rest.len()))
        } else {
            Some(rest.strip_prefix("/*")?.find("*/")? + "/**/".len())
        }
    }
}

/// Whether a line starts with `--`, or with the dash that a word processor makes of it.
pub(crate) fn is_dash_comment(line: &str) -> bool {
    line.starts_with("--")
        || line
            .strip_prefix(['–', '—'])
            .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// The symbol that `rest` starts with, and its length.
fn symbol(rest: &str) -> (Symbol, usize) {
    let Some(first) = rest.chars().next() else { return (Symbol::End, 0) };
    if rest.starts_with("/*") {
        return (Symbol::Unclosed, 2);
    }
    if matches!(plain(first), '"' | '\'') {
        return quoted_length(rest, first)
            .map_or((Symbol::Unclosed, first.len_utf8()), |n| (Symbol::Quoted, n));
    }
    if is_word(first) {
        // A dot belongs to a word only between its characters: `1.5`, but `1..5`.
        let ends = |&(at, c): &(usize, char)| {
            !(is_word(c) || c == '.' && rest[at + 1..].starts_with(is_word))
        };
        return (Symbol::Word, rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at));
    }
    let spelt = |spelling: &&str| {
        let mut characters = rest.chars();
        let matches = spelling.chars().all(|c| characters.next().map(plain) == Some(c));
        matches.then(|| rest.len() - characters.as_str().len())
    };
    SPELLINGS
        .iter()
        .find_map(|(spellings, symbol)| Some((*symbol, spellings.iter().find_map(spelt)?)))
        .unwrap_or((Symbol::Mark(plain(first)), first.len_utf8()))
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || unicode_normalization::char::is_combining_mark(c)
}

/// A straight quote ends only at its twin, so that a value may hold curly ones.
fn quoted_length(rest: &str, open: char) -> Option<usize> {
    let mut characters = rest.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    loop {
        let (at, c) = characters.next()?;
        if c == '\\' {
            characters.next()?;
        } else if c == open || (!open.is_ascii() && plain(c) == plain(open)) {
            return Some(at + c.len_utf8());
        }
    }
}
