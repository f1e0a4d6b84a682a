//! PICT's three outputs, laid out as PICT lays them out.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use tway::{Parameter, Suite, Test};
use tway_formats::ModelFile;

use super::results;
use crate::failure::Failure;
use crate::terminal;

const LINE_END: &str = if cfg!(windows) { "\r\n" } else { "\n" };

/// A suite as it is printed.
pub(super) struct Table<'a> {
    suite: &'a Suite,
    undecided: HashSet<(usize, usize)>,
    /// Excel reads the text as UTF-8 only if it has a byte-order mark.
    has_mark: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(file: &ModelFile, suite: &'a Suite) -> Result<Self, Failure> {
        let undecided = results::undecided(file.model(), suite);
        let undecided = undecided.map_err(|error| super::exit::failure(file, &error))?;
        Ok(Self { suite, undecided, has_mark: file.has_utf8_mark() })
    }

    /// PICT quotes nothing, so a tab in a text looks like the end of its cell.
    pub(super) fn warn_of_tabs(&self) {
        let has_tab = |parameter: &&Parameter| {
            let values = parameter.values().iter();
            let names =
                values.flat_map(|v| v.aliases().iter().map(String::as_str).chain([v.text()]));
            names.chain([parameter.name()]).any(|text| text.contains('\t'))
        };
        if let Some(parameter) = self.suite.parameters().iter().find(has_tab) {
            let name = parameter.name();
            terminal::warn(format_args!("a tab in `{name}` shifts the columns; /f:json is safe"));
        }
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let is_terminal = io::stdout().is_terminal();
        if self.has_mark {
            out.write_all("\u{FEFF}".as_bytes())?;
        }
        let mut write_line = |cells: &mut dyn Iterator<Item = &str>| {
            for (column, cell) in cells.enumerate() {
                let cell = if is_terminal {
                    tway_report::words::printable(cell)
                } else {
                    Cow::Borrowed(cell)
                };
                out.write_all(if column == 0 { b"" } else { b"\t" })?;
                out.write_all(cell.as_bytes())?;
            }
            out.write_all(LINE_END.as_bytes())
        };
        write_line(&mut self.suite.parameters().iter().map(Parameter::name))?;
        let mut tests = self.suite.tests().enumerate();
        tests.try_for_each(|(row, test)| write_line(&mut self.cells(row, test)))
    }

    /// A list of tests, each a list of keys and values. PICT leaves out the negative marks here.
    pub(super) fn write_json(&self, out: &mut dyn Write, negative_prefix: char) -> io::Result<()> {
        let tests = self.suite.tests().enumerate().map(|(row, test)| {
            let cells =
                self.suite.parameters().iter().zip(test.indices()).zip(self.cells(row, test));
            let entry = |((parameter, index), text): ((&'a Parameter, usize), &'a str)| {
                let is_negative = parameter.values()[index].is_negative();
                let value = text.strip_prefix(negative_prefix).filter(|_| is_negative);
                Entry { key: parameter.name(), value: value.unwrap_or(text) }
            };
            cells.map(entry).collect::<Vec<_>>()
        });
        serde::Serializer::collect_seq(&mut serde_json::Serializer::pretty(&mut *out), tests)?;
        writeln!(out)
    }

    fn cells(&self, row: usize, test: Test<'a>) -> impl Iterator<Item = &'a str> {
        let shown = move |(column, text)| match self.undecided.contains(&(row, column)) {
            true => "?",
            false => text,
        };
        test.texts().enumerate().map(shown)
    }
}

#[derive(serde::Serialize)]
struct Entry<'a> {
    key: &'a str,
    value: &'a str,
}

pub(super) fn statistics(
    out: &mut dyn Write,
    combinations: u64,
    tests: usize,
    time: Duration,
) -> io::Result<()> {
    let (hours, minutes, seconds) =
        (time.as_secs() / 3600, time.as_secs() / 60 % 60, time.as_secs() % 60);
    write!(out, "Combinations:   {combinations}{LINE_END}")?;
    write!(out, "Generated tests:{tests}{LINE_END}")?;
    write!(out, "Generation time:{hours}:{minutes:02}:{seconds:02}{LINE_END}")
}
