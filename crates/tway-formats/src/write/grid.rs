//! A suite and its extra columns as one grid of texts, and the loop that prints it.

use std::collections::HashSet;
use std::io::{self, Write};

use tway::{Parameter, Suite};

use crate::ExtraColumn;

pub(super) struct Grid<'a> {
    pub(super) suite: &'a Suite,
    /// The headings, all different, so that they can be keys.
    pub(super) names: Vec<String>,
    leading: Vec<&'a ExtraColumn>,
    trailing: Vec<&'a ExtraColumn>,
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
        let (leading, trailing): (Vec<_>, _) = extra.iter().partition(|c| c.is_before_parameters());
        let mut taken =
            suite.parameters().iter().map(|p| p.name().to_owned()).collect::<HashSet<_>>();
        let mut unique = |column: &&ExtraColumn| {
            let (mut name, mut number) = (column.name().to_owned(), 1);
            while !taken.insert(name.clone()) {
                number += 1;
                name = format!("{} ({number})", column.name());
            }
            name
        };
        let mut names: Vec<String> = leading.iter().map(&mut unique).collect();
        names.extend(suite.parameters().iter().map(|parameter| parameter.name().to_owned()));
        names.extend(trailing.iter().map(unique));
        Self { suite, names, leading, trailing }
    }

    /// The texts of each test.
    pub(super) fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &'a str>> {
        self.suite.tests().enumerate().map(|(row, test)| {
            cells(&self.leading, row).chain(test.texts()).chain(cells(&self.trailing, row))
        })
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
        let first = self.leading.len();
        let prepare = |(parameter, column): (&Parameter, usize)| {
            let values = parameter.values().iter();
            values
                .map(|value| value.aliases().is_empty().then(|| cell(column, value.text())))
                .collect()
        };
        let prepared: Vec<Vec<Option<String>>> =
            self.suite.parameters().iter().zip(first..).map(prepare).collect();
        for (row, test) in self.suite.tests().enumerate() {
            if row > 0 {
                out.write_all(marks.between_rows.as_bytes())?;
            }
            for (text, column) in cells(&self.leading, row).zip(0..) {
                out.write_all(cell(column, text).as_bytes())?;
            }
            for (parameter, (value, text)) in test.indices().zip(test.texts()).enumerate() {
                match &prepared[parameter][value] {
                    Some(encoded) => out.write_all(encoded.as_bytes())?,
                    None => out.write_all(cell(first + parameter, text).as_bytes())?,
                }
            }
            for (text, column) in cells(&self.trailing, row).zip(first + prepared.len()..) {
                out.write_all(cell(column, text).as_bytes())?;
            }
            out.write_all(marks.close.as_bytes())?;
        }
        Ok(())
    }
}

fn cells<'a>(columns: &[&'a ExtraColumn], row: usize) -> impl Iterator<Item = &'a str> {
    columns.iter().map(move |column| column.cells().get(row).map_or("", String::as_str))
}
