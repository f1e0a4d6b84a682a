//! Negative values split a model into independent parts.
//!
//! A test has no negative value or exactly one, and a test with one counts only toward the
//! interactions that include it. So no test serves two parts: the smallest suite is the union of
//! the parts' smallest suites, and each part is an ordinary covering problem.

use tway_model::table::{Cell, FREE};
use tway_model::{Model, Requirement};

use super::Demands;

pub(crate) struct Slice {
    /// The values that each parameter may take: at least one, ascending.
    pub(crate) kept: Vec<Vec<u16>>,
    /// What is left to cover beside the negative value.
    pub(crate) demands: Demands,
    /// Whether the negative value on its own is an interaction to cover.
    pub(crate) demands_a_row: bool,
}

impl Slice {
    /// The part without negative values, then one for each of them.
    pub(crate) fn all<'a>(
        model: &Model,
        demands: &'a Demands,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let (mut ordinary, mut negatives) = (Vec::new(), vec![None]);
        for (column, parameter) in model.parameters().iter().enumerate() {
            let is_negative = |&value: &u16| parameter.values()[usize::from(value)].is_negative();
            let (negative, kept): (Vec<_>, _) =
                (0..parameter.values().len() as u16).partition(is_negative);
            negatives.extend(negative.into_iter().map(|value| Some((column, value))));
            ordinary.push(kept);
        }
        negatives
            .into_iter()
            .filter_map(move |negative| Self::new(negative, ordinary.clone(), demands))
    }

    fn new(negative: Option<Cell>, mut kept: Vec<Vec<u16>>, demands: &Demands) -> Option<Self> {
        let (mut list, mut demands_a_row) = (demands.list().to_vec(), false);
        if let Some((column, value)) = negative {
            kept[column] = vec![value];
            list.retain_mut(|demand: &mut Requirement| {
                let Ok(at) = demand.columns.binary_search(&column) else { return false };
                demand.columns.remove(at);
                demand.strength -= 1;
                demands_a_row |= demand.strength == 0;
                demand.strength > 0
            });
        }
        let has_rows = kept.iter().all(|values| !values.is_empty());
        has_rows.then(|| Self { kept, demands: Demands::new(list), demands_a_row })
    }

    /// Whether it has any interaction. A negative value that is in no demand needs no test.
    pub(crate) fn needs_a_row(&self) -> bool {
        self.demands_a_row || !self.demands.list().is_empty()
    }

    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.kept.iter().map(Vec::len).collect()
    }

    /// Writes a model's row in the slice's numbering, unless it has a value that the slice lacks.
    pub(crate) fn renumber(&self, row: &[u16], renumbered: &mut Vec<u16>) -> bool {
        renumbered.clear();
        renumbered.extend(row.iter().zip(&self.kept).map_while(|(&value, kept)| match value {
            FREE => Some(FREE),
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
