//! Tests in JSON: tway's document, JSON Lines, a GitHub Actions matrix, PICT's lists of keys and
//! values, and plain arrays of objects or of rows.

use std::collections::HashMap;

use tway::limits::CELLS;

use crate::table::Table;
use crate::text::Source;
use crate::text::json::Json;
use crate::write::JSON_VERSION;
use crate::{Diagnostic, Kind};

/// The parts of a file.
#[derive(Default)]
struct Outline<'a> {
    /// The parameters that it lists.
    names: Vec<String>,
    tests: Vec<Json<'a>>,
    other_keys: Vec<(String, Json<'a>)>,
}

pub(super) struct Tests {
    pub(super) table: Table,
    /// Whether the file holds more than the tests' texts: other keys, or other types.
    pub(super) has_more: bool,
    /// The warning for a list beside the tests, such as an axis or the `exclude` of a matrix.
    pub(super) unread: Option<Diagnostic>,
}

pub(super) fn read(source: &Source) -> Result<Tests, Diagnostic> {
    let Outline { names, tests, other_keys } = outline(Json::all(source)?)?;
    let mut has_more = !other_keys.is_empty();
    let unread = other_keys.iter().find(|(_, value)| value.is_array()).map(|(key, list)| {
        source.warning(Kind::Suite, list.span(), format!("the list `{key}` is not read"))
    });
    let mut columns: HashMap<String, usize> = names.iter().cloned().zip(0..).collect();
    let (mut names, mut body, mut size) = (names, Table::default(), 0);
    for test in tests {
        let mut cells = Vec::new();
        for (position, (key, value)) in entries(test)?.into_iter().enumerate() {
            let column = key.map_or(position, |key| {
                *columns.entry(key).or_insert_with_key(|key| {
                    names.push(key.clone());
                    names.len() - 1
                })
            });
            cells.resize(cells.len().max(names.len()).max(column + 1), String::new());
            if !cells[column].is_empty() {
                return Err(
                    value.error(Kind::Duplicate, "the test already has a value for this key")
                );
            }
            cells[column] = cell(value)?;
            has_more |= !value.is_string();
        }
        size += cells.len() as u64;
        if size > CELLS {
            return Err(test.error(Kind::Limit, format!("the suite has more than {CELLS} cells")));
        }
        body.push_row(test.line(), cells);
    }
    if names.is_empty() {
        return Ok(Tests { table: body, has_more, unread });
    }
    // The names are known only now, as any test may bring a new one.
    let mut table = Table::default();
    table.push_row(1, &names);
    for row in 0..body.len() {
        table.push_row(
            body.line(row),
            (0..names.len().max(body.row(row).len())).map(|column| body.cell(row, column)),
        );
    }
    Ok(Tests { table, has_more, unread })
}

fn outline(values: Vec<Json<'_>>) -> Result<Outline<'_>, Diagnostic> {
    let bare = |tests| Outline { tests, ..Outline::default() };
    let [only] = values[..] else { return Ok(bare(values)) };
    if only.is_array() {
        return Ok(bare(only.items()?));
    }
    let document = only.members()?;
    let list = |key| document.get(key).filter(|value| value.is_array());
    if list("tests").is_some() || list("parameters").is_some() {
        document.check_version(JSON_VERSION)?;
        document
            .require("tests")
            .map_err(|error| error.with_help("is this a model, and not a suite?"))?;
    }
    let key = if list("tests").is_some() { "tests" } else { "include" };
    let Some(tests) = list(key) else { return Ok(bare(values)) };
    let known = [key, "version", "parameters"];
    let others = document.members.iter().filter(|(key, _)| !known.contains(&key.as_str()));
    let names: Result<_, _> = document.list("parameters")?.into_iter().map(Json::string).collect();
    Ok(Outline { names: names?, tests: tests.items()?, other_keys: others.cloned().collect() })
}

/// The cells of a test, with their keys unless it is a plain row.
fn entries(test: Json<'_>) -> Result<Vec<(Option<String>, Json<'_>)>, Diagnostic> {
    if !test.is_array() {
        return Ok(test
            .members()?
            .members
            .into_iter()
            .map(|(key, value)| (Some(key), value))
            .collect());
    }
    test.items()?.into_iter().map(entry).collect()
}

fn entry(item: Json<'_>) -> Result<(Option<String>, Json<'_>), Diagnostic> {
    if !item.is_object() {
        return Ok((None, item));
    }
    let pair = item.members()?;
    Ok((Some(pair.require("key")?.string()?), pair.require("value")?))
}

fn cell(value: Json<'_>) -> Result<String, Diagnostic> {
    match value.raw() {
        "null" => Ok(String::new()),
        raw if raw.starts_with('"') => value.string(),
        raw => Ok(raw.into()),
    }
}
