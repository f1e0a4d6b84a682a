//! CASA: a `.model` file of sizes, and a `.constraints` file of clauses.

use std::path::{Path, PathBuf};

use tway::{Expr, Rule};

use crate::parsed::{Declarations, Parsed, require_parameters};
use crate::text::typography::{is_blank, plain};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// The files beside a model that may hold its rules, the likeliest first. In the published set,
/// `NAME_2way.model` and `NAME_3way.model` share `NAME.constraints`.
pub(super) fn companions(model: &Path) -> Vec<PathBuf> {
    let stem = model.file_stem().and_then(|stem| stem.to_str()).and_then(without_strength);
    // With an extension of its own, a dot in the stem is not taken for one.
    let shared = stem.map(|stem| model.with_file_name(format!("{stem}.model")));
    let beside =
        |model: &Path| ["constraints", "constraint"].map(|ending| model.with_extension(ending));
    let mut own: Vec<PathBuf> =
        beside(model).into_iter().filter(|p| p.exists() && p != model).collect();
    if own.is_empty() {
        own.extend(shared.as_deref().into_iter().flat_map(beside).filter(|path| path.exists()));
    }
    own
}

fn without_strength(stem: &str) -> Option<&str> {
    let rest = ["way", "Way", "WAY", "wise"].iter().find_map(|word| stem.strip_suffix(word))?;
    let rest = rest.trim_end_matches(['-', '_']).strip_suffix(|c: char| c.is_ascii_digit())?;
    rest.strip_suffix(['_', '-', '.'])
}

/// Reads the strength, the number of parameters, and the number of values of each.
pub(super) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut numbers = Numbers::new(source);
    let (strength, strength_span) = numbers.next("the strength")?;
    let (count, span) = numbers.next("the number of parameters")?;
    require_parameters(source, count, &span)?;
    let mut declarations = Declarations::new(source);
    for parameter in 1..=count {
        let (size, span) =
            numbers.next(&format!("the number of values of parameter {parameter} of {count}"))?;
        if size > 0 {
            declarations.range(0, i64::try_from(size - 1).unwrap_or(i64::MAX), 1, span.clone())?;
        }
        declarations.parameter(&format!("P{parameter}"), span)?;
    }
    numbers.end(&format!("the {count} sizes"))?;
    let mut parsed = declarations.finish()?;
    parsed.set_strength(source, strength, strength_span)?;
    // From here on, spans point into the constraints file.
    parsed.parameter_spans.clear();
    Ok(parsed)
}

/// Reads the number of clauses, then each one's length and its signed values, which are numbered
/// from 0 across all parameters.
pub(super) fn read_constraints(source: &Source, parsed: &mut Parsed) -> Result<(), Diagnostic> {
    let sizes = parsed.model.parameters().iter().map(|parameter| parameter.values().len());
    let cells: Vec<(usize, usize)> = sizes
        .enumerate()
        .flat_map(|(parameter, size)| (0..size).map(move |value| (parameter, value)))
        .collect();
    let mut numbers = Numbers::new(source);
    let count = if numbers.rest.is_empty() { 0 } else { numbers.next("the number of clauses")?.0 };
    for clause in 1..=count {
        let (length, mut whole) =
            numbers.next(&format!("the length of clause {clause} of {count}"))?;
        let (mut literals, mut words) = (Vec::new(), Vec::new());
        for position in 0..length {
            let (positive, sign) = numbers.sign()?;
            let (number, span) = numbers.next("the number of a value")?;
            let Some(&(parameter, value)) = cells.get(number) else {
                let message =
                    format!("there is no value {number}: they run from 0 to {}", cells.len() - 1);
                return Err(source.error(Kind::UnknownValue, span, message));
            };
            whole = if position == 0 { sign.start } else { whole.start }..span.end;
            let cell = Expr::is(parameter, value);
            literals.push(if positive { cell } else { !cell });
            words.push(format!("P{} {} {value}", parameter + 1, if positive { "=" } else { "!=" }));
        }
        parsed.add_rule_as(source, Rule::new(Expr::Any(literals), words.join(" || ")), whole)?;
    }
    numbers.end(&format!("the {count} clauses"))
}

struct Numbers<'a> {
    source: &'a Source,
    rest: &'a str,
}

impl<'a> Numbers<'a> {
    fn new(source: &'a Source) -> Self {
        Self { source, rest: source.text().trim_start_matches(is_blank) }
    }

    fn next(&mut self, what: &str) -> Result<(usize, Span), Diagnostic> {
        let length = self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.expected(what));
        }
        // A number too long to parse is past every limit, which the caller reports.
        Ok((self.rest[..length].parse().unwrap_or(usize::MAX), self.take(length)))
    }

    fn sign(&mut self) -> Result<(bool, Span), Diagnostic> {
        match self.rest.chars().next().filter(|&c| matches!(plain(c), '+' | '-')) {
            Some(sign) => Ok((plain(sign) == '+', self.take(sign.len_utf8()))),
            None => Err(self.expected("`+` or `-`")),
        }
    }

    fn end(&self, after: &str) -> Result<(), Diagnostic> {
        match self.rest {
            "" => Ok(()),
            _ => {
                Err(self.expected(&format!("the end of the file after {after} that it announces")))
            }
        }
    }

    fn take(&mut self, length: usize) -> Span {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(is_blank);
        self.source.span_of(taken)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let word = self.rest.split(is_blank).next().unwrap_or(self.rest);
        self.source.error(Kind::Syntax, self.source.span_of(word), format!("expected {what}"))
    }
}
