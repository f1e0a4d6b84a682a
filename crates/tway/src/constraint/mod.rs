//! Rules as clauses, and the questions that a solver answers about them.

use crate::{Cancel, Error, Model};

/// Answers which tests the rules allow. A valid test keeps every rule and has at most one
/// negative value. Cells are `(parameter, value)` indices.
pub struct Oracle<'m> {
    model: &'m Model,
}

impl<'m> Oracle<'m> {
    /// An oracle for the model, whose calls fail with [`Error::Cancelled`] once `cancel` is raised.
    pub fn new(model: &'m Model, _cancel: Cancel) -> Result<Self, Error> {
        Ok(Self { model })
    }

    /// Whether some valid test holds all these cells.
    pub fn allows(&mut self, _cells: &[(usize, usize)]) -> Result<bool, Error> {
        Err(Error::Internal("the solver is not written yet".into()))
    }

    /// A valid test that holds `cells`, if there is one. It also takes as many of the `wishes` as
    /// it can, the earlier first. Its other cells are negative only if they must be.
    pub fn complete(
        &mut self,
        _cells: &[(usize, usize)],
        _wishes: &[(usize, usize)],
    ) -> Result<Option<Vec<usize>>, Error> {
        Err(Error::Internal("the solver is not written yet".into()))
    }

    /// A minimal set of rules, by index, that no test with these cells keeps; `None` if a valid
    /// test holds the cells. The set is empty when the negative values alone are the cause.
    pub fn explain(&mut self, _cells: &[(usize, usize)]) -> Result<Option<Vec<usize>>, Error> {
        Err(Error::Internal("the solver is not written yet".into()))
    }
}
