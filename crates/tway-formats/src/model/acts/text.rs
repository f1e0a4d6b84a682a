//! The text format: sections of parameters, relations, rules and tests.

use std::collections::HashSet;

use tway::{Expr, Group, Model, Value};

use super::parameter::{self, enclosed, split_once, uncommented};
use super::section::{self, Section, is_comment};
use crate::diagnostic::report;
use crate::parsed::{Declarations, Parsed};
use crate::rule::lexer::{Dialect, Lexer, Symbol};
use crate::rule::{self, Scope, UnknownValues};
use crate::table::{Table, delimited};
use crate::text::names::fold;
use crate::text::typography::{plain, trim};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind, SuiteFile, matching};

pub(in crate::model) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let sections = section::split(source)?;
    let bodies = |wanted| {
        sections.iter().filter(move |(section, _)| *section == wanted).map(|(_, body)| *body)
    };
    let lines = |wanted| bodies(wanted).flat_map(content);

    if let Some(line) = lines(Section::Auxiliary).next() {
        let message = "auxiliary variables are not supported";
        let help = "declare them under `[Parameter]`, or write the rules without them";
        return Err(source.error(Kind::Model, source.span_of(line), message).with_help(help));
    }
    let mut declarations = Declarations::new(source);
    let semicolons_separate = lines(Section::Parameters).any(parameter::is_listed_by_semicolons);
    for &(section, body) in &sections {
        match section {
            Section::Parameters => content(body).try_for_each(|line| {
                parameter::read(&mut declarations, line, semicolons_separate)
            })?,
            Section::Group => parameter::read_group(&mut declarations, content(body))?,
            _ => {}
        }
    }
    let mut parsed = super::finish(declarations)?;

    note_invalid_values(source, &mut parsed);
    for line in lines(Section::System)
        .filter(|line| split_once(line, ':').is_none_or(|(key, _)| fold(key) != "name"))
    {
        let (message, help) = ("this line is not read", "`[System]` holds only `Name: ...`");
        let warning = || source.warning(Kind::Syntax, source.span_of(line), message);
        report(&mut parsed.diagnostics, || warning().with_help(help));
    }
    for line in bodies(Section::Unused).filter_map(|body| content(body).next()) {
        let message = "this section has no effect on the tests";
        let note = || source.note(Kind::Syntax, source.span_of(line), message);
        report(&mut parsed.diagnostics, note);
    }
    let scope = Scope::new(&parsed.model, UnknownValues::Warn);
    let relations =
        lines(Section::Relations).map(|line| relation(source, &scope, uncommented(line)));
    super::relate(source, &mut parsed, relations.collect::<Result<_, _>>()?)?;
    bodies(Section::Constraints).try_for_each(|body| rules(source, &scope, body, &mut parsed))?;

    parsed.tests = tests(source, &parsed.model, bodies(Section::Tests).flat_map(str::lines))?;
    Ok(parsed)
}

/// ACTS 2 takes `;` for a comma. It has no base choices, so a file with those leaves no doubt.
fn note_invalid_values(source: &Source, parsed: &mut Parsed) {
    let first_with = |wanted: fn(&Value) -> bool| {
        parsed.model.parameters().iter().position(|p| p.values().iter().any(wanted))
    };
    if let (Some(first), None) = (first_with(Value::is_negative), first_with(|v| v.weight() > 1)) {
        let message =
            "values after a `;` are read as invalid ones, of which a test has at most one";
        let note = source.note(Kind::Model, parsed.parameter_spans[first].clone(), message);
        parsed.diagnostics.push(note.with_help("put `,` between valid values"));
    }
}

/// The lines that are neither blank nor comments.
fn content(body: &str) -> impl Iterator<Item = &str> {
    body.lines().map(trim).filter(|line| !is_comment(line))
}

/// Reads `R1 : (a, b, c, 3)`.
fn relation(source: &Source, scope: &Scope, line: &str) -> Result<(Group, Span), Diagnostic> {
    let span = source.span_of(line);
    let list = split_once(line, ':').map_or(line, |(_, list)| list);
    let list = enclosed(list, '(', ')').unwrap_or(list);
    let mut items: Vec<&str> = list.split(|c| matches!(plain(c), ',' | ';')).map(trim).collect();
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
        let (expr, span) = labelled_rule(&mut lexer, scope, &mut parsed.diagnostics)?;
        parsed.add_rule(source, expr, span)?;
        if !(lexer.eat(Symbol::Mark(';')) || lexer.token.starts_line || lexer.at(Symbol::End)) {
            if !matches!(lexer.token.symbol, Symbol::Word | Symbol::Not | Symbol::Mark('(')) {
                return Err(lexer.expected("an operator or the end of the line"));
            }
            let message = "a second rule starts here";
            let help = "give it its own line, or add the missing operator";
            let warning = || source.warning(Kind::Syntax, lexer.token.span.clone(), message);
            report(&mut parsed.diagnostics, || warning().with_help(help));
        }
    }
    Ok(())
}

/// In ACTS, all of a line up to its first colon is a label. One with an operator, a quote or a
/// comment in it may be a rule instead, so it counts as a label only if it cannot be read as that.
fn labelled_rule(
    lexer: &mut Lexer<'_>,
    scope: &Scope,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Expr, Span), Diagnostic> {
    let (source, start) = (lexer.source, lexer.token.span.start);
    if lexer.at(Symbol::Word) && lexer.peek().at(Symbol::Mark(':')) {
        *lexer = lexer.peek().peek();
        return rule::parse(lexer, scope, warnings);
    }
    let line = if lexer.token.starts_line { lexer.line_from(start) } else { "" };
    // A rule after `#` was meant to be switched off, so it must not pass for a labelled one.
    let is_hashed = lexer.at(Symbol::Mark('#'));
    let Some((label, rest)) = line.split_once(|c| plain(c) == ':').filter(|_| !is_hashed) else {
        return rule::parse(lexer, scope, warnings);
    };
    let mut after_label = lexer.clone();
    after_label.skip_to(source.span_of(rest).start);
    let is_plain = !label.contains(|c| "=<>&|!;\"≠≤≥⇒→".contains(plain(c)))
        && ["--", "//", "/*"].iter().all(|comment| !label.contains(comment))
        && !fold(label).split(' ').any(|word| matches!(word, "and" | "or" | "not"));
    if !is_plain {
        let (known, unlabelled) = (warnings.len(), rule::parse(lexer, scope, warnings));
        let is_label = (unlabelled.is_err() || lexer.at(Symbol::Mark(':')))
            && rule::parse(&mut after_label.clone(), scope, &mut Vec::new()).is_ok();
        if !is_label {
            return unlabelled;
        }
        warnings.truncate(known);
        let message = "this is read as the label of the rule after the colon";
        report(warnings, || source.warning(Kind::Syntax, source.span_of(label), message));
    }
    *lexer = after_label;
    rule::parse(lexer, scope, warnings)
}

fn tests<'a>(
    source: &Source,
    model: &Model,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Option<SuiteFile>, Diagnostic> {
    // A test may start with a value such as `--force`.
    let values = model.parameters().iter().flat_map(tway::Parameter::values).map(Value::text);
    let like_comments: HashSet<&str> = values.filter(|text| is_comment(text)).collect();
    let mut table = Table::default();
    for line in lines.map(trim).filter(|line| !line.is_empty()) {
        let cells = delimited::split_line(line);
        if !is_comment(line) || like_comments.contains(trim(&cells[0])) {
            let number = source.line(source.span_of(line).start);
            table.push_row(number, cells.iter().map(|cell| trim(cell)));
        }
    }
    (!table.is_empty()).then(|| matching::embedded(model, source.name(), table)).transpose()
}
