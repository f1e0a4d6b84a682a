//! A suite and its extra columns as one grid of texts, and the loop that prints it.

use std::collections::HashSet;
use std::io::{self, Write};

use tway::{Parameter, Suite};

use crate::ExtraColumn;

pub(super) struct Grid<'a> {
    pub(super) suite: &'a Suite,
    /// The headings, all different, so that they can be keys.
    pub(super) names: Vec<String>,
    extra: &'a [ExtraColumn],
}

/// The texts around and between the cells of a row, and between rows.
pub(super) struct Punctuation {
    pub(super) open: &'static str,
    pub(super) between_cells: &'static str,
    pub(super) close: &'static str,
    pub(super) between_rows: &'static str,
}

impl<'a> Grid<'a> {
    pub(super) fn new(suite: &'a Suite, extra: &'a [ExtraColumn]) -> Self {
        let wanted = suite
            .parameters()
            .iter()
            .map(Parameter::name)
            .chain(extra.iter().map(ExtraColumn::name));
        let mut taken = HashSet::new();
        let unique = |(name, column): (&str, usize)| {
            let mut name = name.to_owned();
            while !taken.insert(name.clone()) {
                name = format!("{name} ({column})");
            }
            name
        };
        Self { suite, names: wanted.zip(1..).map(unique).collect(), extra }
    }

    /// The texts of each test.
    pub(super) fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &'a str>> {
        self.suite.tests().enumerate().map(|(row, test)| test.texts().chain(self.extra_cells(row)))
    }

    /// Every text, the headings first.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.names
            .iter()
            .map(String::as_str)
            .chain(self.rows().flatten().map(|text| -> &str { text }))
    }

    /// Prints the headings and then the tests. `encode` takes a column and a text.
    pub(super) fn print_with_header(
        &self,
        out: &mut impl Write,
        marks: &Punctuation,
        encode: impl Fn(usize, &str) -> String,
    ) -> io::Result<()> {
        self.print_header(out, marks, &encode)?;
        self.print_tests(out, marks, encode)
    }

    pub(super) fn print_header(
        &self,
        out: &mut impl Write,
        marks: &Punctuation,
        encode: impl Fn(usize, &str) -> String,
    ) -> io::Result<()> {
        let cells: Vec<String> =
            self.names.iter().enumerate().map(|(column, name)| encode(column, name)).collect();
        write!(out, "{}{}{}", marks.open, cells.join(marks.between_cells), marks.close)
    }

    /// Each value is encoded once, so that printing a cell only copies bytes.
    pub(super) fn print_tests(
        &self,
        out: &mut impl Write,
        marks: &Punctuation,
        encode: impl Fn(usize, &str) -> String,
    ) -> io::Result<()> {
        let cell = |column: usize, text: &str| {
            [if column == 0 { marks.open } else { marks.between_cells }, &encode(column, text)]
                .concat()
        };
        let prepare = |(column, parameter): (usize, &Parameter)| {
            let values = parameter.values().iter();
            values
                .map(|value| value.aliases().is_empty().then(|| cell(column, value.text())))
                .collect()
        };
        let prepared: Vec<Vec<Option<String>>> =
            self.suite.parameters().iter().enumerate().map(prepare).collect();
        for (row, test) in self.suite.tests().enumerate() {
            if row > 0 {
                out.write_all(marks.between_rows.as_bytes())?;
            }
            for (column, (value, text)) in test.indices().zip(test.texts()).enumerate() {
                match &prepared[column][value] {
                    Some(encoded) => out.write_all(encoded.as_bytes())?,
                    None => out.write_all(cell(column, text).as_bytes())?,
                }
            }
            for (text, column) in self.extra_cells(row).zip(prepared.len()..) {
                out.write_all(cell(column, text).as_bytes())?;
            }
            out.write_all(marks.close.as_bytes())?;
        }
        Ok(())
    }

    fn extra_cells(&self, row: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.extra.iter().map(move |column| column.cells().get(row).map_or("", String::as_str))
    }
}
