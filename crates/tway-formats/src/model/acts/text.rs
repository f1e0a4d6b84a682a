//! The text format: sections of parameters, relations, rules and tests.

use tway::{Group, Model};

use super::parameter::{self, enclosed, split_once};
use crate::diagnostic::report;
use crate::model::Parsed;
use crate::model::values::Declarations;
use crate::rule::lexer::{Dialect, Lexer, Symbol, is_dash_comment};
use crate::rule::{self, Scope};
use crate::table::{Table, delimited};
use crate::text::names::fold;
use crate::text::typography::{plain, trim};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind, SuiteFile, suite};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::model) enum Section {
    System,
    Parameters,
    Relations,
    Constraints,
    Tests,
    /// CTLog's variables that rules use but suites do not cover.
    Auxiliary,
}

impl Section {
    /// The section that a trimmed line opens.
    pub(in crate::model) fn opened_by(line: &str) -> Option<Self> {
        let bracketed = Some(line).filter(|line| line.starts_with(|c| plain(c) == '['))?;
        let name = enclosed(trim(bracketed.split("--").next()?), '[', ']')?;
        Some(match fold(name).replace([' ', '_'], "").trim_end_matches('s') {
            "system" => Self::System,
            "parameter" => Self::Parameters,
            "relation" => Self::Relations,
            "constraint" => Self::Constraints,
            "testset" | "test" => Self::Tests,
            "auxiliar" | "auxiliary" => Self::Auxiliary,
            _ => return None,
        })
    }
}

pub(in crate::model) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let sections = sections(source)?;
    let bodies = |wanted| {
        sections.iter().filter(move |(section, _)| *section == wanted).map(|(_, body)| *body)
    };
    let lines =
        |wanted| bodies(wanted).flat_map(str::lines).map(trim).filter(|line| !is_comment(line));

    if let Some(line) = lines(Section::Auxiliary).next() {
        let error = source.error(
            Kind::Model,
            source.span_of(line),
            "auxiliary variables are not supported",
        );
        return Err(
            error.with_help("declare them under `[Parameter]`, or write the rules without them")
        );
    }
    let mut declarations = Declarations::new(source);
    lines(Section::Parameters)
        .try_for_each(|line| parameter::read(&mut declarations, uncommented(line)))?;
    let mut parsed = super::finish(declarations)?;

    for line in lines(Section::System)
        .filter(|line| split_once(line, ':').is_none_or(|(key, _)| fold(key) != "name"))
    {
        let warning =
            || source.warning(Kind::Syntax, source.span_of(line), "this line is not read");
        report(&mut parsed.diagnostics, || {
            warning().with_help("`[System]` holds only `Name: ...`")
        });
    }
    let scope = Scope::new(&parsed.model);
    let relations =
        lines(Section::Relations).map(|line| relation(source, &scope, uncommented(line)));
    super::relate(source, &mut parsed, relations.collect::<Result<_, _>>()?)?;
    bodies(Section::Constraints).try_for_each(|body| rules(source, &scope, body, &mut parsed))?;

    parsed.tests = tests(source, &parsed.model, lines(Section::Tests))?;
    Ok(parsed)
}

fn is_comment(line: &str) -> bool {
    line.is_empty() || is_dash_comment(line) || line.starts_with("//")
}

/// A line without the comment at its end. Dashes between quotes are text.
fn uncommented(line: &str) -> &str {
    let mut in_quotes = false;
    let start = line.char_indices().find(|&(at, c)| {
        in_quotes ^= plain(c) == '"';
        !in_quotes && c.is_whitespace() && line[at + c.len_utf8()..].starts_with("-- ")
    });
    start.map_or(line, |(at, _)| trim(&line[..at]))
}

/// Each section with its text.
fn sections(source: &Source) -> Result<Vec<(Section, &str)>, Diagnostic> {
    let mut sections: Vec<(Section, Span)> = Vec::new();
    for line in source.text().lines().map(trim) {
        let span = source.span_of(line);
        let open = sections.last_mut();
        match (Section::opened_by(line), open) {
            (Some(section), _) => sections.push((section, span.end..span.end)),
            (None, open)
                if enclosed(line, '[', ']').is_some()
                    && open.as_ref().is_none_or(|open| open.0 != Section::Tests) =>
            {
                let known = ["[System]", "[Parameter]", "[Relation]", "[Constraint]", "[Test Set]"];
                let error = source.error(Kind::Syntax, span, format!("unknown section `{line}`"));
                return Err(error
                    .with_help(format!("the sections are {}", known.join(", ")))
                    .suggest(line, known));
            }
            (None, Some((_, body))) => body.end = span.end,
            (None, None) if is_comment(line) || line.starts_with('#') => {}
            (None, None) => {
                let error =
                    source.error(Kind::Syntax, span, "expected `[System]` or `[Parameter]`");
                return Err(error.with_help("a comment starts with `--`"));
            }
        }
    }
    Ok(sections.into_iter().map(|(section, body)| (section, &source.text()[body])).collect())
}

/// Reads `R1 : (a, b, c, 3)`.
fn relation(source: &Source, scope: &Scope, line: &str) -> Result<(Group, Span), Diagnostic> {
    let span = source.span_of(line);
    let list = split_once(line, ':').map_or(line, |(_, list)| list);
    let list = enclosed(list, '(', ')').unwrap_or(list);
    let mut items: Vec<&str> = list.split(|c| plain(c) == ',').map(trim).collect();
    let Some(strength) = items.pop().and_then(|last| fold(last).parse().ok()) else {
        let error = source.error(Kind::Syntax, span, "a relation ends with its strength");
        return Err(error.with_help("write it as `R1 : (a, b, c, 3)`"));
    };
    let members = items.iter().map(|name| scope.require(source, name, source.span_of(name)));
    Ok((Group::new(strength, members.collect::<Result<Vec<_>, _>>()?), span))
}

/// A rule ends where no operator continues it, so it may span lines or share one.
fn rules(
    source: &Source,
    scope: &Scope,
    body: &str,
    parsed: &mut Parsed,
) -> Result<(), Diagnostic> {
    let mut lexer = Lexer::new(source, source.span_of(body), Dialect::Acts);
    while !lexer.at(Symbol::End) {
        let has_label = lexer.at(Symbol::Word) && lexer.peek().at(Symbol::Mark(':'));
        if has_label {
            lexer = lexer.peek().peek();
        }
        let (expr, span) = rule::parse(&mut lexer, scope, &mut parsed.diagnostics)?;
        parsed.add_rule(source, expr, span)?;
        if !(lexer.eat(Symbol::Mark(';')) || lexer.token.starts_line || lexer.at(Symbol::End)) {
            if !matches!(lexer.token.symbol, Symbol::Word | Symbol::Not | Symbol::Mark('(')) {
                return Err(lexer.expected("an operator or the end of the line"));
            }
            let warning = || {
                source.warning(Kind::Syntax, lexer.token.span.clone(), "a second rule starts here")
            };
            report(&mut parsed.diagnostics, || {
                warning().with_help("give it its own line, or add the missing operator")
            });
        }
    }
    Ok(())
}

fn tests<'a>(
    source: &Source,
    model: &Model,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Option<SuiteFile>, Diagnostic> {
    let mut table = Table::default();
    for line in lines {
        let cells = delimited::split_line(line);
        table
            .push_row(source.line(source.span_of(line).start), cells.iter().map(|cell| trim(cell)));
    }
    (!table.is_empty()).then(|| suite::embedded(model, source.name(), table)).transpose()
}
