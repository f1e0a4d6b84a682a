//! DIMACS CNF: a boolean parameter for each variable, and a rule for each clause.

mod names;
mod shown;

use std::collections::HashSet;

use tway::{Expr, Parameter, Rule};

use crate::parsed::{Parsed, require_parameters};
use crate::text::typography::{plain, trim, words};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

pub(super) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    // The files of SATLIB end at a `%`.
    let lines = source.text().lines().map(trim).take_while(|line| *line != "%");
    let mut content = lines.clone().filter(|line| !is_comment(line));
    let header = content.next().unwrap_or(source.text());
    let (variables, announced) = counts(source, header)?;
    let mut warnings = Vec::new();
    let comments = lines.filter(|line| is_comment(line));
    let names =
        names::read(source, comments.clone(), content.clone().next(), variables, &mut warnings);
    let mut parsed = Parsed::new(source, parameters(source, names, header))?;
    parsed.diagnostics = warnings;
    parsed.diagnostics.extend(shown::note(source, comments, variables));
    let mut after_end = source.text().lines().map(trim).skip_while(|line| *line != "%").skip(1);
    if let Some(line) = after_end.find(|line| !is_comment(line) && *line != "0") {
        let message = "the `%` above ends the file, so this line and those after it are not read";
        parsed.diagnostics.push(source.warning(Kind::Syntax, source.span_of(line), message));
    }

    let (mut literals, mut span) = (Vec::new(), 0..0);
    for word in content.flat_map(words) {
        let place = source.span_of(word);
        span = if literals.is_empty() { place.start } else { span.start }..place.end;
        match literal(source, word, variables)? {
            0 => add_clause(source, &mut parsed, &std::mem::take(&mut literals), span.clone())?,
            literal => literals.push(literal),
        }
    }
    if !literals.is_empty() {
        add_clause(source, &mut parsed, &literals, span)?;
    }
    let found = parsed.model.rules().len();
    if found != announced {
        let message = format!("the header announces {announced} clauses, but the file has {found}");
        let warning = source.warning(Kind::Syntax, source.span_of(header), message);
        parsed.diagnostics.push(warning.with_help("check that the file is whole"));
    }
    Ok(parsed)
}

pub(super) fn is_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with(['c', 'C'])
}

pub(super) fn is_header(line: &str) -> bool {
    words(line).take(2).map(str::to_ascii_lowercase).eq(["p", "cnf"])
}

fn counts(source: &Source, header: &str) -> Result<(usize, usize), Diagnostic> {
    let span = source.span_of(header);
    let counts: Vec<_> = words(header).skip(2).take(3).map(str::parse).collect();
    match counts[..] {
        [Ok(variables), Ok(clauses)] if is_header(header) => {
            require_parameters(source, variables, &span).map(|()| (variables, clauses))
        }
        _ => Err(source.error(Kind::Syntax, span, "expected `p cnf VARIABLES CLAUSES`")),
    }
}

/// Some files repeat a name, which then gets the variable's number.
fn parameters(source: &Source, given: Vec<Option<&str>>, header: &str) -> Vec<(Parameter, Span)> {
    let mut taken = HashSet::new();
    let parameter = |(given, number): (Option<&str>, usize)| {
        let mut name = given.map_or_else(|| format!("x{number}"), String::from);
        while !taken.insert(name.clone()) {
            name = format!("{name}_{number}");
        }
        (Parameter::new(name, [false, true]), source.span_of(given.unwrap_or(header)))
    };
    given.into_iter().zip(1..).map(parameter).collect()
}

fn literal(source: &Source, word: &str, variables: usize) -> Result<isize, Diagnostic> {
    let parsed =
        word.parse().or_else(|_| word.chars().map(plain).collect::<String>().parse::<isize>());
    let (kind, message) = match parsed {
        Ok(literal) if literal.unsigned_abs() <= variables => return Ok(literal),
        Ok(literal) => {
            let variable = literal.unsigned_abs();
            let message =
                format!("there is no variable {variable}: the header announces {variables}");
            (Kind::UnknownName, message)
        }
        Err(_) => (Kind::Syntax, format!("expected a variable's number or `0`, found `{word}`")),
    };
    Err(source.error(kind, source.span_of(word), message))
}

fn add_clause(
    source: &Source,
    parsed: &mut Parsed,
    literals: &[isize],
    span: Span,
) -> Result<(), Diagnostic> {
    /// The text of a rule is for people. Past this length it would only multiply the file's size.
    const LONGEST_TEXT: usize = 400;
    let mut text = String::new();
    for &literal in literals {
        let name = parsed.model.parameters()[literal.unsigned_abs() - 1].name();
        if text.len() + name.len() > LONGEST_TEXT {
            text += " ...";
            break;
        }
        text.extend([
            if text.is_empty() { "" } else { " || " },
            if literal < 0 { "!" } else { "" },
            name,
        ]);
    }
    let cells = literals
        .iter()
        .map(|&literal| Expr::is(literal.unsigned_abs() - 1, usize::from(literal > 0)));
    parsed.add_rule_as(source, Rule::new(Expr::Any(cells.collect()), text), span)
}
