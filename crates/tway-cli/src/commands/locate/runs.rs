//! The runs in a file: a table with a column of verdicts, or the results file of `tway run`.

use std::path::Path;

use tway::Model;
use tway_formats::{ExtraColumn, SuiteFile, SuiteReader, nearest};

use super::{Args, verdict};
use crate::args::is_standard;
use crate::failure::Failure;
use crate::results::{self, Results, at_line};

pub(super) struct Run {
    pub(super) line: usize,
    pub(super) test: Vec<usize>,
    pub(super) passed: bool,
}

pub(super) fn read(args: &Args, model: &Model, path: &Path) -> Result<Vec<Run>, Failure> {
    let Some(results) = Results::read(path)? else {
        return from_table(args, model, path);
    };
    let run = |record: &results::Record| {
        let (line, passed) = (record.line, record.outcome.passed());
        let test = results::indices(model, &record.test).map_err(|e| at_line(path, line, e))?;
        Ok(Run { line, test, passed })
    };
    results.records.iter().map(run).collect()
}

fn from_table(args: &Args, model: &Model, path: &Path) -> Result<Vec<Run>, Failure> {
    let file = args.model.read_suite(model, path)?;
    let mut verdicts = vec![Vec::new(); file.rows().len()];
    for column in columns(args, path, file.extra_columns())? {
        let read = verdict::read(column).map_err(|row| {
            let (cell, name) = (&column.cells()[row], column.name());
            let message = format!("`{cell}` under `{name}` is neither a pass nor a failure");
            at_line(path, file.line(row), message).help(verdict::advice(cell))
        })?;
        verdicts.iter_mut().zip(read).for_each(|(runs, verdict)| runs.extend(verdict.runs()));
    }
    require_known_values(model, path, &file, |row| !verdicts[row].is_empty())?;

    let mut runs = Vec::new();
    for (row, verdicts) in verdicts.iter().enumerate().filter(|(_, runs)| !runs.is_empty()) {
        let line = file.line(row);
        let value = |(cell, parameter): (&Option<usize>, &tway::Parameter)| match cell {
            None if parameter.values().len() == 1 => Ok(0),
            _ => cell.ok_or_else(|| {
                at_line(path, line, format!("the test has no value for `{}`", parameter.name()))
                    .help("any value may be the cause, so give the one that the test ran with")
            }),
        };
        let test = file.rows()[row].iter().zip(model.parameters()).map(value);
        let test: Vec<usize> = test.collect::<Result<_, _>>()?;
        runs.extend(verdicts.iter().map(|&passed| Run { line, test: test.clone(), passed }));
    }
    Ok(runs)
}

/// The columns that `--column` names. A file that has none of them, such as the next tests of an
/// earlier call, is searched for its own as long as it is not the first.
fn columns<'a>(
    args: &Args,
    path: &Path,
    extra: &'a [ExtraColumn],
) -> Result<Vec<&'a ExtraColumn>, Failure> {
    let find = |name: &str| extra.iter().find(|c| c.name().to_lowercase() == name.to_lowercase());
    let named: Vec<_> = args.columns.iter().filter_map(|name| find(name)).collect();
    if args.results[0] == path
        && let Some(name) = args.columns.iter().find(|name| find(name).is_none())
    {
        let failure = Failure::new(format!("{} has no column `{name}` of results", path.display()));
        return Err(match nearest(name, extra.iter().map(ExtraColumn::name)) {
            Some(near) => failure.help(format!("did you mean `{near}`?")),
            None => failure,
        });
    }
    if !named.is_empty() {
        return Ok(named);
    }
    let column = verdict::find(extra).map_err(|cause| {
        Failure::new(format!("{}: {cause}", path.display()))
            .help("give each test pass or fail in a column `Result`, or name yours with --column")
    })?;
    Ok(vec![column])
}

/// Fails if writing to `path` would destroy results. Whatever is typed beside a test counts, since
/// even a misspelt verdict took a run.
pub(super) fn require_none_in(model: &Model, path: &Path) -> Result<(), Failure> {
    if is_standard(path) || !path.is_file() {
        return Ok(());
    }
    let is_filled = |file: SuiteFile| {
        let mut cells = file.extra_columns().iter().flat_map(ExtraColumn::cells);
        cells.any(|cell| !cell.trim().is_empty())
    };
    if Results::read(path)?.is_none()
        && !SuiteReader::new(model).read_path(path).is_ok_and(is_filled)
    {
        return Ok(());
    }
    Err(Failure::new(format!("cannot write {}: it holds results", path.display()))
        .help("add it to the files of results and write to a new file, or delete it"))
}

/// Fails at the first cell of a `wanted` row that is none of its parameter's values.
pub(crate) fn require_known_values(
    model: &Model,
    path: &Path,
    file: &SuiteFile,
    wanted: impl Fn(usize) -> bool,
) -> Result<(), Failure> {
    let Some(&(row, column)) = file.unknown_cells().iter().find(|(row, _)| wanted(*row)) else {
        return Ok(());
    };
    let (parameter, text) = (&model.parameters()[column], file.text(row, column));
    let message = format!("`{}` has no value `{text}`", parameter.name());
    let failure = at_line(path, file.line(row), message);
    Err(match nearest(text, parameter.values().iter().map(tway::Value::text)) {
        Some(near) => failure.help(format!("did you mean `{near}`?")),
        None => failure,
    })
}
