//! The suite as the page shows it: for each column, its distinct texts and which one each row has.

use std::collections::HashMap;

use serde::Serialize;
use tway::{Model, Suite};
use tway_formats::{ExtraColumn, SuiteFile};

/// A page holds the first rows up to this many cells, about 10 MB.
const MOST_CELLS: usize = 4_000_000;

#[derive(Serialize)]
pub(crate) struct Table<'a> {
    /// How many rows each column has.
    rows: usize,
    columns: Vec<Column<'a>>,
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    texts: Vec<&'a str>,
    cells: Vec<u32>,
    #[serde(skip)]
    positions: HashMap<&'a str, u32>,
}

impl<'a> Table<'a> {
    pub(crate) fn of_suite(suite: &'a Suite, extra: &'a [ExtraColumn]) -> Self {
        let names = suite.parameters().iter().map(|parameter| parameter.name());
        Self::new(names, suite.tests().map(|test| test.texts()), extra)
    }

    pub(crate) fn of_file(model: &'a Model, file: &'a SuiteFile) -> Self {
        let names = model.parameters().iter().map(|parameter| parameter.name());
        let texts = |row| (0..model.parameters().len()).map(move |column| file.text(row, column));
        Self::new(names, (0..file.rows().len()).map(texts), file.extra_columns())
    }

    fn new(
        names: impl Iterator<Item = &'a str>,
        rows: impl Iterator<Item = impl Iterator<Item = &'a str>>,
        extra: &'a [ExtraColumn],
    ) -> Self {
        let mut columns: Vec<_> =
            names.chain(extra.iter().map(ExtraColumn::name)).map(Column::new).collect();
        for (row, texts) in rows.take(MOST_CELLS / columns.len()).enumerate() {
            let extra =
                extra.iter().map(|column| column.cells().get(row).map_or("", String::as_str));
            columns.iter_mut().zip(texts.chain(extra)).for_each(|(column, text)| column.push(text));
        }
        Self { rows: columns[0].cells.len(), columns }
    }
}

impl<'a> Column<'a> {
    fn new(name: &'a str) -> Self {
        Self { name, texts: Vec::new(), cells: Vec::new(), positions: HashMap::new() }
    }

    fn push(&mut self, text: &'a str) {
        let position = self.positions.entry(text).or_insert_with(|| {
            self.texts.push(text);
            self.texts.len() as u32 - 1
        });
        self.cells.push(*position);
    }
}
