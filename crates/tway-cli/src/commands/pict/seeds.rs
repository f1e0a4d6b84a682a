//! The rows of `/e`. Like PICT, this skips what does not fit the model, and packs partial rows
//! together where it can.

use std::collections::HashSet;
use std::path::Path;

use tway::{Error, Group, Model, Oracle, Parameter, Row, Value, Verifier};
use tway_formats::{Kind, ModelFile, Severity, SuiteFile, SuiteReader};
use tway_report::{Flaw, words};

use super::flags::Flags;
use crate::failure::{Exit, Failure};
use crate::{interrupt, terminal};

/// Warnings shown of one kind.
const MOST: usize = 20;

#[derive(Default)]
pub(super) struct Seeds {
    rows: Vec<Row>,
    skipped: usize,
    any_joined: bool,
}

impl Seeds {
    pub(super) fn read(path: &Path, file: &ModelFile, flags: &Flags) -> Result<Self, Failure> {
        let model = file.model();
        let suite = match SuiteReader::new(model).encoding(flags.encoding).read_path(path) {
            Ok(suite) => suite,
            // The file is empty, or has no column for this model.
            Err(fault) if fault.kind() == Kind::Suite => {
                terminal::diagnostic(&fault.with_severity(Severity::Warning));
                terminal::warn("no seeding row is used");
                return Ok(Self::default());
            }
            Err(fault) => return Err(Failure::from(fault).exiting(Exit::PictSeeds)),
        };
        suite.diagnostics().iter().for_each(terminal::diagnostic);
        warn(suite.extra_columns().iter().map(|column| {
            format!("the seeding column `{}` is no parameter, and is skipped", column.name())
        }));
        let rows = recognise(model, &suite, flags.negative_prefix);
        Self::of_valid(model, &suite, rows).map_err(|error| super::exit::failure(file, &error))
    }

    fn of_valid(model: &Model, suite: &SuiteFile, mut rows: Vec<Row>) -> Result<Self, Error> {
        let verifier = Verifier::new().only(Group::new(1, [0])).cancel(interrupt::cancel());
        let invalid = verifier.examples(0).verify(model, &rows)?.invalid_rows;
        warn(invalid.iter().map(|invalid| {
            let reasons = Flaw::new(suite, invalid.row, Some(invalid.fault.clone())).reasons(model);
            format!("{} is skipped: {}", place(suite, invalid.row), reasons.join("; "))
        }));
        invalid.iter().for_each(|invalid| rows[invalid.row].fill(None));
        let given: HashSet<Row> = rows.iter().cloned().collect();
        let mut rows = pack(model, rows)?;
        let any_joined = rows.iter().any(|row| !given.contains(row));
        let needed = needed(model, &rows)?;
        if needed < rows.len() {
            terminal::warn(format_args!(
                "the first {} cover everything, so the other {} left out, as in PICT; `tway generate --extend` keeps them",
                words::count(needed, "seeding row"),
                if rows.len() - needed == 1 { "one is" } else { "ones are" },
            ));
            rows.truncate(needed);
        }
        Ok(Self { rows, skipped: invalid.len(), any_joined })
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(super) fn any_skipped(&self) -> bool {
        self.skipped > 0
    }

    pub(super) fn any_joined(&self) -> bool {
        self.any_joined
    }

    /// Says which of a suite's tests come from the seeds and which are new.
    pub(super) fn account(&self, tests: usize) -> String {
        match self.rows.len() {
            0 => "all tests are new".into(),
            seeded if seeded == tests => "all tests come from the seeding rows".into(),
            seeded => format!(
                "the seeding rows make the first {}; those from test {} on are new",
                words::count(seeded, "test"),
                seeded + 1
            ),
        }
    }
}

/// The file's rows, in which a negative value may have any mark or none, and without results.
fn recognise(model: &Model, suite: &SuiteFile, negative_prefix: char) -> Vec<Row> {
    let mut rows = suite.rows().to_vec();
    let mut unknown = Vec::new();
    for &(row, index) in suite.unknown_cells() {
        let (parameter, text) = (&model.parameters()[index], suite.text(row, index));
        let unmarked = || parameter.position(text.strip_prefix(negative_prefix)?);
        rows[row][index] =
            parameter.position(&format!("{negative_prefix}{text}")).or_else(unmarked);
        if rows[row][index].is_none() && !super::results::is_result(parameter) {
            unknown.push((row, parameter.name(), text));
        }
    }
    warn(unknown.into_iter().map(|(row, name, text)| {
        format!("{}: `{text}` is not a value of {name}, and is skipped", place(suite, row))
    }));
    // An expected result follows from the rules, so an old one must not cost the row.
    for (index, parameter) in model.parameters().iter().enumerate() {
        if super::results::is_result(parameter) {
            rows.iter_mut().for_each(|row| row[index] = None);
        }
    }
    rows
}

/// Drops empty and repeated rows, and joins each other to the first that it can share a test with.
fn pack(model: &Model, rows: Vec<Row>) -> Result<Vec<Row>, Error> {
    let mut oracle = Oracle::new(model, interrupt::cancel())?;
    let (mut packed, mut seen) = (Vec::<Row>::new(), HashSet::new());
    // Two rows with the same open cells agree only if they are the same row.
    let open_cells = |row: &Row| row.iter().map(Option::is_none).collect::<Vec<_>>();
    let can_join = rows.iter().any(|row| open_cells(row) != open_cells(&rows[0]));
    'rows: for row in rows.iter().filter(|&row| row.iter().any(Option::is_some) && seen.insert(row))
    {
        for earlier in packed.iter_mut().take_while(|_| can_join) {
            if let Some(cells) = joined(model, earlier, row)
                && oracle.allows(&cells)?
            {
                cells.into_iter().for_each(|(parameter, value)| earlier[parameter] = Some(value));
                continue 'rows;
            }
        }
        packed.push(row.clone());
    }
    Ok(packed)
}

/// How many of the first rows cover the model, or all if they do not.
fn needed(model: &Model, rows: &[Row]) -> Result<usize, Error> {
    let verifier = Verifier::new().examples(0).cancel(interrupt::cancel());
    let covers = |count: usize| Ok::<_, Error>(verifier.verify(model, &rows[..count])?.is_ok());
    let (mut too_few, mut enough) = (0, rows.len());
    // The verifier does not know what bundled sub-models promise.
    if rows.is_empty() || !model.groups().is_empty() || !covers(enough)? {
        return Ok(enough);
    }
    while too_few + 1 < enough {
        let middle = too_few.midpoint(enough);
        *if covers(middle)? { &mut enough } else { &mut too_few } = middle;
    }
    Ok(enough)
}

/// The cells of both rows, if they agree and a negative value in one would not mask the other.
fn joined(model: &Model, a: &Row, b: &Row) -> Option<Vec<(usize, usize)>> {
    let is_negative = |row: &Row| {
        let value = |(parameter, cell): (&Parameter, &Option<usize>)| {
            cell.is_some_and(|value| Value::is_negative(&parameter.values()[value]))
        };
        model.parameters().iter().zip(row).any(value)
    };
    let agree = a.iter().zip(b).all(|(a, b)| a.is_none() || b.is_none() || a == b);
    (agree && is_negative(a) == is_negative(b))
        .then(|| (0..a.len()).filter_map(|p| Some((p, a[p].or(b[p])?))).collect())
}

fn place(suite: &SuiteFile, row: usize) -> String {
    format!("seeding row {} (line {})", row + 1, suite.line(row))
}

fn warn(messages: impl ExactSizeIterator<Item = String>) {
    let unlisted = messages.len().saturating_sub(MOST);
    messages.take(MOST).for_each(terminal::warn);
    if unlisted > 0 {
        terminal::warn(format_args!("and {} more of the same kind", words::number(unlisted)));
    }
}
