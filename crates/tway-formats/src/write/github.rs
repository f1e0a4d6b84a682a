//! Where GitHub Actions takes a matrix otherwise than it looks.

use std::collections::HashMap;

use tway::Parameter;

use super::grid::Grid;
use crate::{Diagnostic, Kind};

/// The most jobs that one matrix may start.
const JOBS: usize = 256;

pub(super) fn warn(grid: &Grid<'_>) -> Vec<Diagnostic> {
    [size(grid.suite.len()), same_keys(&grid.names), falsehood(grid), negative_mark(grid)]
        .into_iter()
        .flatten()
        .collect()
}

fn size(tests: usize) -> Option<Diagnostic> {
    let (message, help) = match tests {
        0 => (
            "the matrix is empty, which GitHub takes for an error".into(),
            "use fewer shards, or skip the job when `fromJSON(...).include[0]` is null",
        ),
        1..=JOBS => return None,
        _ => (
            format!(
                "the suite has {tests} tests, and GitHub runs at most {JOBS} jobs of one matrix"
            ),
            "split it with --shard, or cut it with --max-tests",
        ),
    };
    Some(Diagnostic::warning(Kind::Limit, message).with_help(help))
}

fn same_keys(names: &[String]) -> Option<Diagnostic> {
    let mut seen = HashMap::new();
    let (first, second) =
        names.iter().find_map(|name| Some((seen.insert(name.to_lowercase(), name)?, name)))?;
    let message =
        format!("GitHub ignores letter case in keys, so `{first}` and `{second}` collide");
    Some(Diagnostic::warning(Kind::Duplicate, message).with_help("rename one"))
}

/// Every value is written as a string, and any string but the empty one is true in a condition.
fn falsehood(grid: &Grid<'_>) -> Option<Diagnostic> {
    let (parameter, text) = grid.suite.parameters().iter().find_map(|parameter| {
        let mut texts = parameter.values().iter().map(tway::Value::text);
        let is_false =
            |text: &&str| ["false", "null"].iter().any(|word| word.eq_ignore_ascii_case(text));
        Some((parameter, texts.find(is_false)?))
    })?;
    let key = key(parameter);
    let message =
        format!("`{text}` is written as a string, which GitHub takes for true in `if: {key}`");
    let mut texts = parameter.values().iter().map(tway::Value::text);
    let test = match texts.find(|text| text.eq_ignore_ascii_case("true")) {
        Some(truth) => format!("{key} == '{truth}'"),
        None => format!("{key} != '{text}'"),
    };
    Some(Diagnostic::warning(Kind::Type, message).with_help(format!("write `if: {test}`")))
}

fn negative_mark(grid: &Grid<'_>) -> Option<Diagnostic> {
    let (parameter, text) = grid.suite.parameters().iter().find_map(|parameter| {
        let mut values = parameter.values().iter();
        let marked = values.find(|value| value.is_negative() && value.text().starts_with('~'))?;
        Some((parameter, marked.text()))
    })?;
    let message = format!("the negative value `{text}` reaches the job with its `~`");
    let help = format!(
        "test for it with `startsWith({}, '~')`, and take it off before use",
        key(parameter)
    );
    Some(Diagnostic::warning(Kind::Type, message).with_help(help))
}

/// The parameter in a GitHub expression.
fn key(parameter: &Parameter) -> String {
    let name = parameter.name();
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    if is_word {
        format!("matrix.{name}")
    } else {
        format!("matrix['{}']", name.replace('\'', "''"))
    }
}
