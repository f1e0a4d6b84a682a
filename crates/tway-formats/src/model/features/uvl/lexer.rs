//! UVL's tokens. A line ends only outside brackets, and blank lines and comments are skipped.

use crate::text::typography::{describe, is_blank, plain};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// A tab advances to the next multiple of this, as in UVL's own parser.
const TAB: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'s> {
    /// A bare name, a keyword or digits.
    Word(&'s str),
    /// A name in double quotes, without them.
    Quoted(&'s str),
    /// A string in single quotes.
    Text,
    Implies,
    Iff,
    /// Any other character, in its ASCII form.
    Mark(char),
    LineEnd,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'s> {
    pub(super) source: &'s Source,
    pub(super) token: Token<'s>,
    pub(super) span: Span,
    /// Where the token before this one ends.
    pub(super) last_end: usize,
    /// How many brackets are open, this token included.
    brackets: usize,
    /// The first of them.
    outermost: Span,
    line_start: usize,
}

impl<'s> Lexer<'s> {
    pub(super) fn new(source: &'s Source) -> Result<Self, Diagnostic> {
        let (token, span, outermost) = (Token::LineEnd, 0..0, 0..0);
        let mut lexer =
            Self { source, token, span, last_end: 0, brackets: 0, outermost, line_start: 0 };
        lexer.advance().map(|()| lexer)
    }

    pub(super) fn advance(&mut self) -> Result<(), Diagnostic> {
        self.last_end = self.span.end;
        let start = self.skip_blanks()?;
        let (token, length) = self.token_at(start)?;
        (self.token, self.span) = (token, start..start + length);
        match token {
            Token::Mark('(' | '[' | '{') => {
                if self.brackets == 0 {
                    self.outermost = self.span.clone();
                }
                self.brackets += 1;
            }
            Token::Mark(')' | ']' | '}') => self.brackets = self.brackets.saturating_sub(1),
            Token::LineEnd => self.line_start = self.span.end,
            _ => {}
        }
        Ok(())
    }

    /// Whether the token is this keyword, in any letter case.
    pub(super) fn is_at(&self, keyword: &str) -> bool {
        matches!(self.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    /// Advances if the token is this one.
    pub(super) fn eat(&mut self, token: Token<'_>) -> Result<bool, Diagnostic> {
        if self.token == token { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, token: Token<'_>, what: &str) -> Result<(), Diagnostic> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(what)) }
    }

    pub(super) fn end_line(&mut self) -> Result<(), Diagnostic> {
        self.expect(Token::LineEnd, "the end of the line")
    }

    /// The token after this one, if it can be read.
    pub(super) fn peek(&self) -> Option<Token<'s>> {
        let mut next = self.clone();
        next.advance().ok().map(|()| next.token)
    }

    /// The blanks that start the token's line.
    pub(super) fn indentation(&self) -> &'s str {
        let line = &self.source.text()[self.line_start..];
        &line[..line.len() - line.trim_start_matches(|c| c != '\n' && is_blank(c)).len()]
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error(Kind::Syntax, self.span.clone(), message)
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let text = &self.source.text()[self.span.clone()];
        let found = match self.token {
            Token::LineEnd if self.brackets == 0 => "the end of the line".into(),
            Token::LineEnd | Token::End => "the end of the file".into(),
            Token::Mark(_) => text.chars().map(describe).collect(),
            _ => format!("`{text}`"),
        };
        let error = self.error(format!("expected {what}, found {found}"));
        let opened = self.source.line(self.outermost.start);
        match self.brackets > 0 && opened < self.source.line(self.span.start) {
            true => error.with_help(format!("the bracket on line {opened} is still open")),
            false => error,
        }
    }

    /// Where the next token starts.
    fn skip_blanks(&mut self) -> Result<usize, Diagnostic> {
        let (text, mut at) = (self.source.text(), self.span.end);
        let ends_line = self.brackets == 0 && self.token != Token::LineEnd;
        loop {
            let rest = &text[at..];
            at += match rest.chars().next() {
                Some('\n') if ends_line => return Ok(at),
                Some('\n') => {
                    self.line_start = at + 1;
                    1
                }
                Some(blank) if is_blank(blank) => blank.len_utf8(),
                Some('/') if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                Some('/') if rest.starts_with("/*") => {
                    let open =
                        || self.source.error(Kind::Syntax, at..at + 2, "this comment has no `*/`");
                    rest[2..].find("*/").ok_or_else(open)? + 4
                }
                _ => return Ok(at),
            };
        }
    }

    /// The token that starts here, and its length.
    fn token_at(&self, start: usize) -> Result<(Token<'s>, usize), Diagnostic> {
        let rest = &self.source.text()[start..];
        let Some(first) = rest.chars().next() else {
            let is_ended = matches!(self.token, Token::LineEnd | Token::End);
            return Ok((if is_ended { Token::End } else { Token::LineEnd }, 0));
        };
        for (marks, token) in [("<=>", Token::Iff), ("=>", Token::Implies)] {
            let written = rest.chars().take(marks.len());
            if written.clone().map(plain).eq(marks.chars()) {
                return Ok((token, written.map(char::len_utf8).sum()));
            }
        }
        Ok(match plain(first) {
            '\n' => (Token::LineEnd, 1),
            quote @ ('"' | '\'') => {
                // Between straight quotes, a curly one is part of the text.
                let closes = |c: char| c == quote || first != quote && plain(c) == quote;
                let inner = &rest[first.len_utf8()..];
                let end = inner.char_indices().find(|&(_, c)| c == '\n' || closes(c));
                let Some((end, last)) = end.filter(|&(_, c)| c != '\n') else {
                    let span = start..start + first.len_utf8();
                    return Err(self.source.error(Kind::Syntax, span, "this quote is not closed"));
                };
                let token = if quote == '"' { Token::Quoted(&inner[..end]) } else { Token::Text };
                (token, first.len_utf8() + end + last.len_utf8())
            }
            _ if first.is_alphanumeric() || first == '_' => {
                let end = rest.find(|c| !continues_word(c)).unwrap_or(rest.len());
                (Token::Word(&rest[..end]), end)
            }
            mark => (Token::Mark(mark), first.len_utf8()),
        })
    }
}

/// The grammar allows these marks in a bare name. Combining accents belong to their letters.
fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || "_#§%?\\';".contains(c) || ('\u{300}'..='\u{36F}').contains(&c)
}

/// How many columns the blanks take.
pub(super) fn width(indentation: &str) -> usize {
    indentation.chars().fold(0, |width, blank| match blank {
        '\t' => (width / TAB + 1) * TAB,
        _ => width + usize::from(blank.is_whitespace()),
    })
}
