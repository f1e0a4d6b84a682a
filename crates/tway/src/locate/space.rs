//! The valid tests that hold none of some combinations.

use tway_model::{negative_values, without_negatives};

use super::cell::{Cell, negative_in};
use crate::{Cancel, Error, Expr, Model, Oracle, Rule};

/// A set of valid tests. As with the evidence, cells without a negative value are only ever
/// completed to a test without one.
pub(super) struct Space {
    with_negatives: Model,
    /// The same with negative values ruled out, if the model has any.
    ordinary: Option<Model>,
    cancel: Cancel,
}

impl Space {
    pub fn new(model: &Model, cancel: Cancel) -> Self {
        let ordinary = (!negative_values(model).is_empty()).then(|| without_negatives(model));
        Self { with_negatives: model.clone(), ordinary, cancel }
    }

    pub fn model(&self) -> &Model {
        &self.with_negatives
    }

    /// The tests of this space that hold none of the combinations.
    pub fn without(&self, combinations: &[impl AsRef<[Cell]>]) -> Self {
        let narrow = |model: &Model| {
            let mut model = model.clone();
            for cells in combinations {
                let cells = cells.as_ref().iter().map(|&(p, value)| Expr::is(p, value));
                let rule = Rule::new(!Expr::All(cells.collect()), "");
                model.add_rule(rule).expect("the cells come from this model");
            }
            model
        };
        Self {
            with_negatives: narrow(&self.with_negatives),
            ordinary: self.ordinary.as_ref().map(narrow),
            cancel: self.cancel.clone(),
        }
    }

    pub fn finder(&self) -> Finder<'_> {
        Finder { space: self, oracles: [None, None] }
    }
}

/// Finds tests in a [`Space`]. It starts a solver only when the first question comes.
pub(super) struct Finder<'s> {
    space: &'s Space,
    oracles: [Option<Oracle<'s>>; 2],
}

impl<'s> Finder<'s> {
    /// Whether some test of the space holds the cells.
    pub fn allows(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        self.oracle(cells)?.map_or(Ok(false), |oracle| oracle.allows(cells))
    }

    /// A test of the space with the cells, and as many wishes as it can take, the earlier first.
    pub fn find(&mut self, cells: &[Cell], wishes: &[Cell]) -> Result<Option<Vec<usize>>, Error> {
        self.oracle(cells)?.map_or(Ok(None), |oracle| oracle.complete(cells, wishes))
    }

    /// The solver for these cells, unless it is plain that the space is empty.
    fn oracle(&mut self, cells: &[Cell]) -> Result<Option<&mut Oracle<'s>>, Error> {
        let space = self.space;
        let negative = negative_in(space.model(), cells.iter().copied());
        let (slot, model) = match (&space.ordinary, negative) {
            (Some(ordinary), None) => (&mut self.oracles[0], ordinary),
            _ => (&mut self.oracles[1], space.model()),
        };
        if slot.is_none() {
            *slot = match Oracle::new(model, space.cancel.clone()) {
                Err(Error::Contradiction { .. }) => None,
                oracle => Some(oracle?),
            };
        }
        Ok(slot.as_mut())
    }
}
