//! Negative values split a model into independent slices.
//!
//! A test has no negative value or exactly one, and a test with one counts only toward the
//! interactions that include it. So no test serves two slices: the smallest suite is the union of
//! the slices' smallest suites, and each slice is an ordinary covering problem.

use tway_model::table::{Cell, OPEN};
use tway_model::{Model, Requirement, is_negative, negative_values};

use crate::coverage::Requirements;

pub(crate) struct Slice {
    /// The values that each parameter may take: at least one, ascending.
    pub(crate) kept: Vec<Vec<u16>>,
    /// What is left to cover beside the negative value.
    pub(crate) requirements: Requirements,
    /// Whether the negative value on its own is an interaction to cover.
    pub(crate) requires_a_row: bool,
}

impl Slice {
    /// The slice without negative values, then one for each of them.
    pub(crate) fn all<'a>(
        model: &Model,
        requirements: &'a Requirements,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let ordinary = |(column, size): (usize, usize)| {
            (0..size as u16).filter(|&value| !is_negative(model, (column, value))).collect()
        };
        let ordinary: Vec<_> = model.sizes().into_iter().enumerate().map(ordinary).collect();
        let negatives =
            negative_values(model).into_iter().map(|(c, value)| Some((c, value as u16)));
        let all = [None].into_iter().chain(negatives);
        all.filter_map(move |negative| Self::new(negative, ordinary.clone(), requirements))
    }

    fn new(
        negative: Option<Cell>,
        mut kept: Vec<Vec<u16>>,
        requirements: &Requirements,
    ) -> Option<Self> {
        let (mut list, mut requires_a_row) = (requirements.list().to_vec(), false);
        if let Some((column, value)) = negative {
            kept[column] = vec![value];
            list.retain_mut(|requirement: &mut Requirement| {
                let Ok(at) = requirement.columns.binary_search(&column) else { return false };
                requirement.columns.remove(at);
                requirement.strength -= 1;
                requires_a_row |= requirement.strength == 0;
                requirement.strength > 0
            });
        }
        let has_rows = kept.iter().all(|values| !values.is_empty());
        has_rows.then(|| Self { kept, requirements: Requirements::new(list), requires_a_row })
    }

    /// Whether it has any interaction. A negative value that is in no requirement needs no test.
    pub(crate) fn needs_a_row(&self) -> bool {
        self.requires_a_row || !self.requirements.list().is_empty()
    }

    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.kept.iter().map(Vec::len).collect()
    }

    /// Writes a model's row in the slice's numbering, unless it has a value that the slice lacks.
    pub(crate) fn renumber(&self, row: &[u16], renumbered: &mut Vec<u16>) -> bool {
        renumbered.clear();
        renumbered.extend(row.iter().zip(&self.kept).map_while(|(&value, kept)| match value {
            OPEN => Some(OPEN),
            _ if kept.get(usize::from(value)) == Some(&value) => Some(value),
            _ => kept.binary_search(&value).ok().map(|at| at as u16),
        }));
        renumbered.len() == row.len()
    }

    /// One of the slice's cells in the model's numbering.
    pub(crate) fn model_value(&self, (column, value): Cell) -> u16 {
        self.kept[column][usize::from(value)]
    }
}
