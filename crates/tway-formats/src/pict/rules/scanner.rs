//! The words and marks of a rule. Outside names and texts, letter case does not count, and curly
//! or full-width characters stand for their ASCII twins.

use crate::pict::context::Context;
use crate::pict::number::Numeric;
use crate::text::Span;
use crate::text::typography::{describe, is_blank, plain};
use crate::{Diagnostic, Kind};

pub(in crate::pict) const FUNCTIONS: [&str; 2] = ["IsNegative", "IsPositive"];
pub(super) const KEYWORDS: [&str; 10] =
    ["IF", "THEN", "ELSE", "AND", "OR", "NOT", "IN", "LIKE", FUNCTIONS[0], FUNCTIONS[1]];

/// The text after `symbol`, if it starts with that.
fn strip_symbol<'t>(text: &'t str, symbol: &str) -> Option<&'t str> {
    let mut rest = text.chars();
    let matches =
        |wanted: char| rest.next().is_some_and(|c| plain(c).eq_ignore_ascii_case(&wanted));
    symbol.chars().all(matches).then_some(rest.as_str())
}

/// The text after `keyword`, if it starts with that word. PICT needs no space between keywords.
pub(in crate::pict) fn strip_keyword<'t>(text: &'t str, keyword: &str) -> Option<&'t str> {
    strip_symbol(text, keyword).filter(|rest| {
        !rest.starts_with(char::is_alphabetic)
            || KEYWORDS.iter().any(|next| strip_symbol(rest, next).is_some())
    })
}

/// A position in the text, which is always at the start of a token or at the end.
pub(super) struct Scanner<'c, 's> {
    pub(super) context: &'c Context<'s>,
    rest: &'s str,
    /// The offset at which the last token ends.
    end: usize,
}

impl<'c, 's> Scanner<'c, 's> {
    pub(super) fn new(context: &'c Context<'s>, start: usize) -> Self {
        let mut scanner = Self { context, rest: "", end: start };
        scanner.advance_to(&context.source.text()[start..]);
        scanner
    }

    /// The text from the next token on.
    pub(super) fn rest(&self) -> &'s str {
        self.rest
    }

    /// The offset of the next token.
    pub(super) fn position(&self) -> usize {
        self.offset_of(self.rest)
    }

    /// The span from `start` to the end of the last token.
    pub(super) fn since(&self, start: usize) -> Span {
        start..self.end.max(start)
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next().map(plain)
    }

    pub(super) fn symbol(&mut self, symbol: &str) -> bool {
        strip_symbol(self.rest, symbol).map(|rest| self.advance_to(rest)).is_some()
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> bool {
        strip_keyword(self.rest, keyword).map(|rest| self.advance_to(rest)).is_some()
    }

    /// Takes the first of the symbols that is next, and returns its meaning.
    pub(super) fn one_of<T: Copy>(&mut self, symbols: &[(&str, T)]) -> Option<T> {
        symbols.iter().find(|(symbol, _)| self.symbol(symbol)).map(|&(_, meaning)| meaning)
    }

    /// Takes the longest number that is next, with its sign.
    pub(super) fn number(&mut self) -> Option<Numeric> {
        /// No number is longer, and the search below is quadratic.
        const LONGEST: usize = 400;
        let mut takes_sign = true;
        let is_part = |&c: &char| {
            let is_sign = matches!(c, '+' | '-') && takes_sign;
            takes_sign = matches!(c, 'e' | 'E');
            is_sign || c.is_ascii_alphanumeric() || c == '.'
        };
        let run: String = self.rest.chars().map(plain).take_while(is_part).take(LONGEST).collect();
        let (length, number) = (1..=run.len())
            .rev()
            .find_map(|length| Some((length, Numeric::parse(&run[..length])?)))?;
        // The start of `information` is not the number `inf`.
        let (taken, after) = run.split_at(length);
        if !taken.contains(|c: char| c.is_ascii_digit()) && after.starts_with(char::is_alphanumeric)
        {
            return None;
        }
        let bytes: usize = self.rest.chars().take(length).map(char::len_utf8).sum();
        self.advance_to(&self.rest[bytes..]);
        Some(number)
    }

    /// Takes the opening mark that is next, and returns the text up to `close` without escapes.
    pub(super) fn enclosed(&mut self, close: char) -> Result<String, Diagnostic> {
        let mut characters = self.rest.chars();
        // Between ASCII marks, their look-alikes are ordinary text.
        let is_ascii = characters.next().is_some_and(|open| open.is_ascii());
        let mut text = String::new();
        loop {
            let here = characters.as_str();
            match characters.next() {
                Some(c) if c == close || (!is_ascii && plain(c) == close) => break,
                Some('\\') => match characters.next() {
                    Some(c) if matches!(plain(c), '\\' | '"' | ']') => text.push(c),
                    _ => {
                        let message = r#"a backslash may stand only before `\`, `"` or `]`"#;
                        let fault = self.context.error(Kind::Syntax, &here[..1], message);
                        return Err(fault.with_help(r"write `\\` for a backslash"));
                    }
                },
                Some(c) if c != '\n' || close == ')' => text.push(c),
                _ => return Err(self.unclosed(&self.rest[..self.rest.len() - here.len()], close)),
            }
        }
        self.advance_to(characters.as_str());
        Ok(text)
    }

    fn unclosed(&self, opened: &str, close: char) -> Diagnostic {
        let fault =
            self.context.error(Kind::Syntax, opened, format!("this has no closing `{close}`"));
        match opened.chars().skip(1).find(|&c| c != close && plain(c) == close) {
            Some(twin) => fault.with_help(format!("write `{close}` for {}", describe(twin))),
            None => fault,
        }
    }

    /// Ends a token where `rest` starts, and skips the blanks and comments after it.
    fn advance_to(&mut self, mut rest: &'s str) {
        self.end = self.offset_of(rest);
        loop {
            rest = rest.trim_start_matches(|c: char| is_blank(c) || c.is_control());
            if strip_symbol(rest, "#").is_none() {
                break;
            }
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        }
        self.rest = rest;
    }

    fn offset_of(&self, rest: &str) -> usize {
        self.context.source.text().len() - rest.len()
    }
}
