//! A finished suite: complete rows of value indices, with the names to print them by.

use std::sync::Arc;

use crate::{Error, Model, Parameter, Value};

/// A test that may be incomplete: for each parameter, a value's index or `None` for "any".
pub type Row = Vec<Option<usize>>;

/// Values of different parameters, as `(parameter, value)` indices in parameter order.
pub type Interaction = Vec<(usize, usize)>;

/// The cells of a row that are not open.
pub fn cells_of(row: &Row) -> Interaction {
    row.iter().enumerate().filter_map(|(parameter, cell)| Some((parameter, (*cell)?))).collect()
}

/// A list of complete tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suite {
    parameters: Arc<[Parameter]>,
    cells: Vec<u16>,
    /// For each cell, which of its value's names is printed. Empty when no value has an alias.
    spellings: Vec<u16>,
}

impl Suite {
    /// A suite of the given rows of value indices. They must fit the parameters; whether they
    /// keep the rules is for `verify` to say.
    pub fn new(
        model: &Model,
        rows: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let mut cells = Vec::new();
        for (index, row) in rows.into_iter().enumerate() {
            require_fit(model, index, row.as_ref().iter().map(|&value| Some(value)))?;
            cells.extend(row.as_ref().iter().map(|&value| value as u16));
        }
        Ok(Self::from_cells(model, cells))
    }

    pub(crate) fn from_cells(model: &Model, cells: Vec<u16>) -> Self {
        let parameters = model.shared_parameters();
        let spellings = rotate_aliases(&parameters, &cells);
        Self { parameters, cells, spellings }
    }

    /// The parameters, in column order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The number of tests.
    pub fn len(&self) -> usize {
        self.cells.len() / self.parameters.len()
    }

    /// Whether there is no test.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// The tests, in order.
    pub fn tests(&self) -> impl ExactSizeIterator<Item = Test<'_>> + Clone {
        (0..self.len()).map(|index| Test { suite: self, start: index * self.parameters.len() })
    }

    /// The tests as rows, the form that `verify` and `Generator::extend` take.
    pub fn rows(&self) -> Vec<Row> {
        self.tests().map(|test| test.indices().map(Some).collect()).collect()
    }

    /// Prints one cell by the name `text`, if its value has that name. Returns whether it has.
    pub fn respell(&mut self, test: usize, parameter: usize, text: &str) -> bool {
        let width = self.parameters.len();
        if test >= self.len() || parameter >= width {
            return false;
        }
        let cell = test * width + parameter;
        let value = &self.parameters[parameter].values()[usize::from(self.cells[cell])];
        let mut names = std::iter::once(value.text()).chain(value.aliases().iter().map(|a| &**a));
        let found = names.position(|name| name == text).and_then(|n| u16::try_from(n).ok());
        if let Some((spelling, slot)) = found.zip(self.spellings.get_mut(cell)) {
            *slot = spelling;
        }
        found.is_some()
    }

    /// The tests whose index `keep` accepts, each printed as it is here.
    #[must_use]
    pub fn select(&self, keep: impl Fn(usize) -> bool) -> Self {
        let pick = |cells: &[u16]| {
            let rows = cells.chunks(self.parameters.len()).enumerate();
            rows.filter(|(index, _)| keep(*index)).flat_map(|(_, row)| row).copied().collect()
        };
        let parameters = Arc::clone(&self.parameters);
        Self { parameters, cells: pick(&self.cells), spellings: pick(&self.spellings) }
    }
}

/// Fails unless the row has one cell for each parameter, each in range.
pub fn require_fit(
    model: &Model,
    index: usize,
    row: impl ExactSizeIterator<Item = Option<usize>>,
) -> Result<(), Error> {
    let parameters = model.parameters();
    let fits = row.len() == parameters.len()
        && row.zip(parameters).all(|(cell, p)| cell.is_none_or(|value| value < p.values().len()));
    match fits {
        true => Ok(()),
        false => Err(Error::InvalidInput(format!("row {} does not fit the model", index + 1))),
    }
}

fn rotate_aliases(parameters: &[Parameter], cells: &[u16]) -> Vec<u16> {
    if parameters.iter().flat_map(Parameter::values).all(|value| value.aliases().is_empty()) {
        return Vec::new();
    }
    let mut turns: Vec<Vec<_>> = parameters.iter().map(spellings_in_turn).collect();
    let spell =
        |(&cell, column): (&u16, usize)| turns[column][usize::from(cell)].next().unwrap_or(0);
    cells.iter().zip((0..parameters.len()).cycle()).map(spell).collect()
}

/// For each value, an endless round of the names that are its alone.
fn spellings_in_turn(parameter: &Parameter) -> Vec<impl Iterator<Item = u16>> {
    let shared = parameter.shared_aliases();
    let round = |value: &Value| {
        let aliases = value.aliases().iter().zip(1..=u16::MAX);
        let own = aliases.filter(|(alias, _)| !shared.contains(alias.as_str())).map(|(_, n)| n);
        Vec::from_iter(std::iter::once(0).chain(own)).into_iter().cycle()
    };
    parameter.values().iter().map(round).collect()
}

/// One test of a [`Suite`]. `test["OS"]` is the text of that parameter's value.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    suite: &'a Suite,
    start: usize,
}

impl<'a> Test<'a> {
    /// The text of the named parameter's value.
    pub fn get(self, name: &str) -> Option<&'a str> {
        let column = self.suite.parameters.iter().position(|p| p.name() == name)?;
        Some(self.text(column))
    }

    /// The texts of the values, in column order.
    pub fn texts(self) -> impl ExactSizeIterator<Item = &'a str> {
        (0..self.suite.parameters.len()).map(move |column| self.text(column))
    }

    /// The indices of the values, in column order.
    pub fn indices(self) -> impl ExactSizeIterator<Item = usize> + 'a {
        self.suite.cells[self.start..][..self.suite.parameters.len()].iter().map(|&v| v.into())
    }

    fn text(self, column: usize) -> &'a str {
        let cell = self.start + column;
        let value = &self.suite.parameters[column].values()[usize::from(self.suite.cells[cell])];
        match self.suite.spellings.get(cell) {
            None | Some(0) => value.text(),
            Some(&alias) => &value.aliases()[usize::from(alias) - 1],
        }
    }
}

impl std::ops::Index<&str> for Test<'_> {
    type Output = str;

    fn index(&self, name: &str) -> &str {
        self.get(name).unwrap_or_else(|| panic!("the model has no parameter named `{name}`"))
    }
}

impl std::fmt::Debug for Test<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names = self.suite.parameters.iter().map(Parameter::name);
        formatter.debug_map().entries(names.zip(self.texts())).finish()
    }
}
