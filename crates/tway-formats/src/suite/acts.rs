//! Tests from ACTS that are not a plain table: the test set of a model, its default output, which
//! lists each configuration, and its numeric output.

use std::collections::HashMap;

use tway::limits::CELLS;
use tway::{Model, Parameter};

use crate::table::Table;
use crate::text::Source;
use crate::text::names::fold;
use crate::text::typography::{is_blank, trim, words};
use crate::{Diagnostic, ExtraColumn, Kind, ModelReader, Severity};

/// The lines among which an output's first one is sought.
const PREAMBLE: usize = 10;

/// The tests of an ACTS file, under the names of that file's own parameters.
pub(super) fn test_set(source: &Source, notes: &mut Vec<Diagnostic>) -> Result<Table, Diagnostic> {
    let file = ModelReader::new().read_str(source.name(), source.text())?;
    let none =
        || Diagnostic::error(Kind::Suite, "this ACTS model has no test set").in_file(source.name());
    let (tests, parameters) = (file.tests().ok_or_else(none)?, file.model().parameters());
    // What concerns single cells is found again against the caller's model.
    let of_rows =
        |found: &&Diagnostic| found.severity() == Severity::Warning && found.kind() == Kind::Suite;
    notes.extend(tests.diagnostics().iter().filter(of_rows).cloned());
    let (extra, mut table) = (tests.extra_columns(), Table::default());
    table.push_row(
        1,
        parameters.iter().map(Parameter::name).chain(extra.iter().map(ExtraColumn::name)),
    );
    for row in 0..tests.rows().len() {
        let own = (0..parameters.len()).map(|parameter| tests.text(row, parameter));
        table
            .push_row(tests.line(row), own.chain(extra.iter().map(|column| &*column.cells()[row])));
    }
    Ok(table)
}

/// The tests in the default or the numeric output, if the text is either.
pub(super) fn output(
    model: &Model,
    source: &Source,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Table>, Diagnostic> {
    let filled = source.text().lines().map(trim).filter(|line| !line.is_empty());
    let lines = filled.clone().filter(|line| !is_ruled(line));
    let is_output =
        |line| figure(line).is_some_and(|(key, _)| key == "degree of interaction coverage");
    if !lines.clone().take(PREAMBLE).any(|line| is_output(line) || opens_configuration(line)) {
        return Ok(None);
    }
    let is_preamble = |line: &&str| line.starts_with('#') || figure(line).is_some();
    let (table, preamble) = if lines.clone().any(opens_configuration) {
        let body = lines.clone().skip_while(|line| !opens_configuration(line));
        (configurations(source, body)?, lines.take_while(|line| !opens_configuration(line)).count())
    } else if lines.clone().find(|line| !is_preamble(line)).is_some_and(is_numeric) {
        let announced = announced(lines.clone().take_while(is_preamble), &["number of parameters"]);
        let table = numbers(model, source, announced, lines.clone().skip_while(is_preamble))?;
        let message = "each number is read as the place of a value in the model's order, from 0";
        notes.push(Diagnostic::note(Kind::Suite, message).in_file(source.name()));
        (table, lines.take_while(is_preamble).count())
    } else {
        return Ok(None);
    };
    let (lines, found) = (filled.take(preamble + 1), table.len() - 1);
    if let Some((line, count)) = announced(lines, &["number of configurations", "number of tests"])
        && count != found
    {
        let message = format!("the file announces {count} tests, but has {found}");
        let warning = source.warning(Kind::Suite, source.span_of(line), message);
        notes.push(warning.with_help("check that the file is whole"));
    }
    Ok(Some(table))
}

/// A line of dashes, perhaps around a heading.
fn is_ruled(line: &str) -> bool {
    line.starts_with("---") && line.ends_with("---")
}

/// The key, folded, and the value of a line such as `# Number of parameters: 4`.
fn figure(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.trim_start_matches('#').split_once(':')?;
    Some((fold(key), trim(value)))
}

/// The first of the lines that gives a number under one of the keys, and that number.
fn announced<'t>(
    mut lines: impl Iterator<Item = &'t str>,
    keys: &[&str],
) -> Option<(&'t str, usize)> {
    lines.find_map(|line| {
        let (_, value) = figure(line).filter(|(key, _)| keys.contains(&key.as_str()))?;
        Some((line, value.parse().ok()?))
    })
}

fn opens_configuration(line: &str) -> bool {
    let number = line.strip_prefix("Configuration #").and_then(|rest| rest.strip_suffix(':'));
    number.is_some_and(|number| number.parse::<u64>().is_ok())
}

fn is_numeric(line: &str) -> bool {
    line.chars().all(|c| c.is_ascii_digit() || c == '*' || is_blank(c))
}

/// Reads blocks of `Configuration #1:`, then `1 = OS=linux` or `2 = (don't care)` for each cell.
fn configurations<'t>(
    source: &Source,
    lines: impl Iterator<Item = &'t str>,
) -> Result<Table, Diagnostic> {
    let (mut names, mut columns) = (Vec::new(), HashMap::new());
    let mut tests: Vec<(usize, Vec<(usize, &str)>)> = Vec::new();
    for line in lines {
        let span = source.span_of(line);
        if opens_configuration(line) {
            tests.push((source.line(span.start), Vec::new()));
            continue;
        }
        let numbered =
            line.split_once('=').filter(|(number, _)| trim(number).parse::<u64>().is_ok());
        let setting = numbered.map(|(_, setting)| trim(setting));
        if setting.is_some_and(|setting| fold(setting) == "(don't care)") {
            continue;
        }
        let (Some((name, value)), Some((_, cells))) =
            (setting.and_then(|setting| setting.split_once('=')), tests.last_mut())
        else {
            let message = "expected `1 = name=value` or `Configuration #1:`";
            return Err(source.error(Kind::Syntax, span, message));
        };
        let column = *columns.entry(trim(name)).or_insert_with(|| {
            names.push(trim(name));
            names.len() - 1
        });
        cells.push((column, value));
    }
    if tests.len() as u64 * names.len() as u64 > CELLS {
        let message = format!("the suite has more than {CELLS} cells");
        return Err(Diagnostic::error(Kind::Limit, message).in_file(source.name()));
    }
    let mut table = Table::default();
    table.push_row(1, &names);
    for (line, settings) in tests {
        let mut cells = vec![None; names.len()];
        for (column, value) in settings {
            if cells[column].replace(trim(value)).is_some() {
                let message =
                    format!("this configuration already has a value of `{}`", names[column]);
                return Err(source.error(Kind::Duplicate, source.span_of(value), message));
            }
        }
        table.push_row(line, cells.into_iter().map(Option::unwrap_or_default));
    }
    Ok(table)
}

/// Reads rows of value indices, or `*` for an open cell. Further cells are output parameters.
fn numbers<'t>(
    model: &Model,
    source: &Source,
    announced: Option<(&str, usize)>,
    lines: impl Iterator<Item = &'t str>,
) -> Result<Table, Diagnostic> {
    const ORDER: &str = "numeric output fits only the model that it came from; export CSV instead";
    let parameters = model.parameters();
    let misfit =
        |part, message| source.error(Kind::Suite, source.span_of(part), message).with_help(ORDER);
    if let Some((line, count)) = announced.filter(|&(_, count)| count != parameters.len()) {
        let message = format!("the model has {} parameters, not {count}", parameters.len());
        return Err(misfit(line, message));
    }
    let mut table = Table::default();
    table.push_row(1, parameters.iter().map(Parameter::name));
    for line in lines {
        let text = |(column, word): (usize, &'t str)| {
            let Some(parameter) = parameters.get(column) else { return Ok(word) };
            let (name, values) = (parameter.name(), parameter.values());
            match word.parse().ok().and_then(|index: usize| values.get(index)) {
                Some(value) => Ok(value.text()),
                None if word == "*" => Ok(""),
                None => Err(misfit(
                    word,
                    format!("the values of `{name}` run from 0 to {}", values.len() - 1),
                )),
            }
        };
        let cells: Vec<&str> = words(line).enumerate().map(text).collect::<Result<_, _>>()?;
        table.push_row(source.line(source.span_of(line).start), cells);
    }
    Ok(table)
}
