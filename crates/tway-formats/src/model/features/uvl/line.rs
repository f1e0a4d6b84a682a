//! The lines of UVL's tree: a feature with its attributes, or the heading of a group.

use super::lexer::{Lexer, Token};
use crate::model::features::tree::Cardinality;
use crate::text::Span;
use crate::{Diagnostic, Kind};

const GROUPS: [(&str, Cardinality); 4] = [
    ("mandatory", Cardinality::Mandatory),
    ("optional", Cardinality::OPTIONAL),
    ("or", Cardinality::OR),
    ("alternative", Cardinality::ALTERNATIVE),
];

pub(super) struct Feature<'s> {
    pub(super) name: &'s str,
    pub(super) span: Span,
    pub(super) is_abstract: bool,
    /// Where each constraint among its attributes starts. One may name a later feature, so they
    /// are read when the tree is whole.
    pub(super) constraints: Vec<Lexer<'s>>,
}

pub(super) fn group(lexer: &mut Lexer<'_>) -> Result<(Cardinality, Span), Diagnostic> {
    let start = lexer.span.start;
    let cardinality = match GROUPS.iter().find(|(keyword, _)| lexer.is_at(keyword)) {
        Some(&(_, cardinality)) => lexer.advance().map(|()| cardinality)?,
        None if lexer.eat(Token::Mark('['))? => range(lexer, start)?,
        None => {
            let error = lexer.expected("`mandatory`, `optional`, `or`, `alternative` or `[1..2]`");
            return Err(
                error.with_help("under a feature comes a group, and under that its features")
            );
        }
    };
    let span = start..lexer.last_end;
    lexer.end_line().map(|()| (cardinality, span))
}

/// The rest of `[2]`, `[1..3]` or `[1..*]`.
fn range(lexer: &mut Lexer<'_>, start: usize) -> Result<Cardinality, Diagnostic> {
    let least = number(lexer)?;
    let mut most = least;
    if lexer.eat(Token::Mark('.'))? {
        lexer.expect(Token::Mark('.'), "`..`")?;
        most = if lexer.eat(Token::Mark('*'))? { usize::MAX } else { number(lexer)? };
    }
    lexer.expect(Token::Mark(']'), "`]`")?;
    if least > most {
        let message = format!("no count is at least {least} and at most {most}");
        return Err(lexer.source.error(Kind::Model, start..lexer.last_end, message));
    }
    Ok(Cardinality::Between(least, most))
}

fn number(lexer: &mut Lexer<'_>) -> Result<usize, Diagnostic> {
    let number = if let Token::Word(word) = lexer.token { word.parse().ok() } else { None };
    let number = number.ok_or_else(|| lexer.expected("a number of features"))?;
    lexer.advance().map(|()| number)
}

pub(super) fn feature<'s>(lexer: &mut Lexer<'s>) -> Result<Feature<'s>, Diagnostic> {
    if let Token::Word(kind @ ("Boolean" | "Integer" | "Real" | "String")) = lexer.token
        && matches!(lexer.peek(), Some(Token::Word(_) | Token::Quoted(_)))
    {
        if kind != "Boolean" {
            let error = lexer.error(format!("features of the type `{kind}` are not supported"));
            return Err(error.with_help("list the values to test in an `alternative` group"));
        }
        lexer.advance()?;
    }
    let name = match lexer.token {
        Token::Word(word) if word == "constraints" || GROUPS.iter().any(|it| it.0 == word) => {
            let help = "check its indentation; a feature of this name needs double quotes";
            return Err(lexer.expected("a feature").with_help(help));
        }
        Token::Word(name) | Token::Quoted(name) => name,
        _ => return Err(lexer.expected("a feature")),
    };
    let span = lexer.span.clone();
    let mut feature = Feature { name, span, is_abstract: false, constraints: Vec::new() };
    lexer.advance()?;
    match lexer.token {
        Token::Word("cardinality") => {
            let error = lexer.error("cardinalities of features are not supported");
            Err(error.with_help("declare each copy as a feature of its own"))
        }
        Token::Mark('.') => {
            let error = lexer.error("imported features are not supported");
            Err(error.with_help("a name with a dot needs double quotes"))
        }
        Token::Mark('{') => attributes(lexer, &mut feature),
        Token::LineEnd => Ok(()),
        _ => {
            let error = lexer.expected("`{` or the end of the line");
            Err(error.with_help("a name with spaces or punctuation needs double quotes"))
        }
    }?;
    lexer.end_line().map(|()| feature)
}

/// Reads from `{` to its `}`. Only `abstract` and constraints have an effect, but every other
/// attribute is checked, so that neither is lost after a missing comma or bracket.
fn attributes<'s>(lexer: &mut Lexer<'s>, feature: &mut Feature<'s>) -> Result<(), Diagnostic> {
    // The closing bracket of each open list. Lists may nest deeply, so this is no recursion.
    let mut open = vec!['}'];
    lexer.advance()?;
    while let Some(&close) = open.last() {
        if lexer.eat(Token::Mark(close))? {
            open.pop();
        } else if (close == ']' || key(lexer, feature, open.len() == 1)?)
            && let Some(inner) = value(lexer)?
        {
            open.push(inner);
            continue;
        }
        if let Some(&close) = open.last().filter(|&&close| lexer.token != Token::Mark(close)) {
            lexer.expect(Token::Mark(','), &format!("`,` or `{close}`"))?;
        }
    }
    Ok(())
}

/// Reads the name of an attribute, or all of one that has an effect. Returns whether a value is
/// left to read.
fn key<'s>(
    lexer: &mut Lexer<'s>,
    feature: &mut Feature<'s>,
    is_own: bool,
) -> Result<bool, Diagnostic> {
    let key @ (Token::Word(name) | Token::Quoted(name)) = lexer.token else {
        return Err(lexer.expected("the name of an attribute"));
    };
    lexer.advance()?;
    match key {
        Token::Word("constraint") => defer_constraint(lexer, feature)?,
        Token::Word("constraints") => {
            lexer.expect(Token::Mark('['), "`[`")?;
            while !lexer.eat(Token::Mark(']'))? {
                defer_constraint(lexer, feature)?;
                if lexer.token != Token::Mark(']') {
                    lexer.expect(Token::Mark(','), "`,` or `]`")?;
                }
            }
        }
        _ if is_own && name.eq_ignore_ascii_case("abstract") => {
            feature.is_abstract = true;
            if let Token::Word(word) = lexer.token {
                let truth = word.to_ascii_lowercase().parse();
                feature.is_abstract =
                    truth.map_err(|_| lexer.expected("`true`, `false` or `}`"))?;
                lexer.advance()?;
            }
        }
        _ => return Ok(!matches!(lexer.token, Token::Mark(',' | '}'))),
    }
    Ok(false)
}

/// Skips a plain value, or opens a list and returns its closing bracket.
fn value(lexer: &mut Lexer<'_>) -> Result<Option<char>, Diagnostic> {
    for (open, close) in [('{', '}'), ('[', ']')] {
        if lexer.eat(Token::Mark(open))? {
            return Ok(Some(close));
        }
    }
    let is_number = |token| match token {
        Token::Word(word) => word.starts_with(|c: char| c.is_ascii_digit()),
        _ => matches!(token, Token::Mark('-' | '.')),
    };
    match lexer.token {
        Token::Text | Token::Quoted(_) => lexer.advance()?,
        Token::Word(word) if word.to_ascii_lowercase().parse::<bool>().is_ok() => {
            lexer.advance()?
        }
        token if is_number(token) => {
            while is_number(lexer.token) {
                lexer.advance()?;
            }
        }
        _ => return Err(lexer.expected("a value")),
    }
    Ok(None)
}

fn defer_constraint<'s>(
    lexer: &mut Lexer<'s>,
    feature: &mut Feature<'s>,
) -> Result<(), Diagnostic> {
    feature.constraints.push(lexer.clone());
    let mut open = 0;
    loop {
        match lexer.token {
            Token::Mark('(') => open += 1,
            Token::Mark(')') => open -= 1,
            Token::Mark(',') if open > 0 => {}
            token if ends_attribute(token) || token == Token::LineEnd => return Ok(()),
            _ => {}
        }
        lexer.advance()?;
    }
}

/// Whether a constraint among the attributes stops at this token.
pub(super) fn ends_attribute(token: Token<'_>) -> bool {
    matches!(token, Token::Mark(',' | ']' | '}'))
}
