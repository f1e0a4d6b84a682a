//! The oracle answers feasibility queries in the model's own numbering. It tries a repair before
//! the SAT solver, and every test that it returns is valid.

mod mus;

use tway_model::table::{Cell, OPEN, given_cells};
use tway_model::{Error, Model, is_negative, without_negatives};
use tway_runtime::{Cancel, Control, Rng};

use self::mus::MusExtractor;
use super::{Repair, Repairer, Rules, Solver};
use crate::tuning::ORACLE_GUESSES;

/// Answers which tests the rules allow. A valid test keeps every rule and has at most one
/// negative value. Cells are `(parameter, value)` indices.
pub struct Oracle<'m> {
    model: &'m Model,
    control: Control,
    rules: Rules,
    /// `None` if the rules contradict each other.
    solver: Option<Solver>,
    /// Built at the first call that needs it.
    extractor: Option<MusExtractor>,
    /// The same for the tests without a negative value, and also built when first needed.
    ordinary: Option<Option<Solver>>,
}

fn over_all_values(model: &Model) -> Rules {
    let values = model.parameters().iter().map(|p| (0..p.values().len() as u16).collect());
    Rules::new(model, &values.collect::<Vec<_>>())
}

/// The error for a model in which no row is valid, with a minimal set of rules that conflict.
pub fn contradiction(model: &Model, control: &Control) -> Error {
    match Oracle::with_control(model, control.clone()).and_then(|mut all| all.explain(&[])) {
        Ok(Some(rules)) => Error::Contradiction { rules },
        Ok(None) => Error::Internal("two encodings of the rules disagree".into()),
        Err(error) => error,
    }
}

impl<'m> Oracle<'m> {
    /// An oracle for the model, whose calls fail with [`Error::Cancelled`] once `cancel` is raised.
    pub fn new(model: &'m Model, cancel: Cancel) -> Result<Self, Error> {
        Self::with_control(model, Control::new(cancel))
    }

    pub(crate) fn with_control(model: &'m Model, control: Control) -> Result<Self, Error> {
        let rules = over_all_values(model);
        let solver = Solver::new(&rules, &control)?;
        Ok(Self { model, control, rules, solver, extractor: None, ordinary: None })
    }

    /// Whether some valid test holds all these cells.
    pub fn allows(&mut self, cells: &[(usize, usize)]) -> Result<bool, Error> {
        match (self.distinct(cells)?, &mut self.solver) {
            (Some(cells), Some(solver)) => solver.possible(&cells),
            _ => Ok(false),
        }
    }

    /// A valid test that holds `cells`, if there is one. It also takes as many of the `wishes` as
    /// it can, the earlier first. Its other cells are negative only if they must be.
    pub fn complete(
        &mut self,
        cells: &[(usize, usize)],
        wishes: &[(usize, usize)],
    ) -> Result<Option<Vec<usize>>, Error> {
        let wishes = self.checked(wishes)?;
        let (Some(cells), Some(solver)) = (self.distinct(cells)?, &mut self.solver) else {
            return Ok(None);
        };
        let mut draft = Draft {
            row: solver.example().to_vec(),
            kept: vec![OPEN; self.rules.width()],
            repairer: Repairer::new(&self.rules, Rng::new(0)),
            rules: &self.rules,
            solver,
        };
        if !draft.take(&cells)? {
            return Ok(None);
        }
        for wish in wishes {
            if draft.kept[wish.0] == OPEN {
                draft.take(&[wish])?;
            }
        }
        let kept: Vec<Cell> = given_cells(&draft.kept).collect();
        draft.avoid_negatives(self.model)?;
        let mut row = draft.row;
        // Settling one column at a time can force a negative value that another choice avoids.
        if given_cells(&row).any(|cell| is_negative(self.model, cell) && !kept.contains(&cell))
            && let Some(solver) = self.ordinary_solver()?
            && solver.possible(&kept)?
        {
            row = solver.example().to_vec();
            solver.complete(&kept, &mut row)?;
        }
        Ok(Some(row.into_iter().map(usize::from).collect()))
    }

    fn ordinary_solver(&mut self) -> Result<Option<&mut Solver>, Error> {
        if self.ordinary.is_none() {
            let model = without_negatives(self.model);
            self.ordinary = Some(Solver::new(&over_all_values(&model), &self.control)?);
        }
        Ok(self.ordinary.as_mut().and_then(Option::as_mut))
    }

    /// A minimal set of rules, by index, that no test with these cells keeps; `None` if a valid
    /// test holds the cells. The set is empty when the negative values alone are the cause.
    pub fn explain(&mut self, cells: &[(usize, usize)]) -> Result<Option<Vec<usize>>, Error> {
        if self.allows(cells)? {
            return Ok(None);
        }
        let Some(cells) = self.distinct(cells)? else { return Ok(Some(Vec::new())) };
        let extractor = match &mut self.extractor {
            Some(extractor) => extractor,
            unbuilt => unbuilt.insert(MusExtractor::new(&self.rules, &self.control)?),
        };
        extractor.minimal(&cells).map(Some)
    }

    fn checked(&self, cells: &[(usize, usize)]) -> Result<Vec<Cell>, Error> {
        let check = |&(parameter, value): &(usize, usize)| {
            let fits = parameter < self.rules.width() && value < self.rules.size(parameter);
            let cause = || {
                format!("the model has no value {value} in parameter {parameter}, counting from 0")
            };
            fits.then_some((parameter, value as u16)).ok_or_else(|| Error::InvalidInput(cause()))
        };
        cells.iter().map(check).collect()
    }

    /// The cells without repeats, or `None` if two give one parameter different values.
    fn distinct(&self, cells: &[(usize, usize)]) -> Result<Option<Vec<Cell>>, Error> {
        let mut cells = self.checked(cells)?;
        cells.sort_unstable();
        cells.dedup();
        Ok(cells.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(cells))
    }
}

/// A valid row, of which more and more cells are kept for good.
struct Draft<'a> {
    row: Vec<u16>,
    kept: Vec<u16>,
    rules: &'a Rules,
    repairer: Repairer<'a>,
    solver: &'a mut Solver,
}

impl Draft<'_> {
    /// Keeps these cells too, if a valid row can have them with those already kept.
    fn take(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        let price = |column: usize| (self.kept[column] == OPEN).then_some(0);
        let taken = match self.repairer.force(&mut self.row, cells, price, 0, ORACLE_GUESSES) {
            Repair::Done => true,
            Repair::Refuted => false,
            Repair::GaveUp => {
                let all: Vec<Cell> = given_cells(&self.kept).chain(cells.iter().copied()).collect();
                self.solver.complete(&all, &mut self.row)?
            }
        };
        if taken {
            cells.iter().for_each(|&(column, value)| self.kept[column] = value);
        }
        Ok(taken)
    }

    /// Settles each open column that has negative values on an ordinary one, where it can.
    fn avoid_negatives(&mut self, model: &Model) -> Result<(), Error> {
        for column in 0..self.rules.width() {
            let is_ordinary = |&value: &u16| !is_negative(model, (column, value));
            let values = 0..self.rules.size(column) as u16;
            if self.kept[column] != OPEN || values.clone().all(|value| is_ordinary(&value)) {
                continue;
            }
            for value in std::iter::once(self.row[column]).chain(values).filter(is_ordinary) {
                if self.take(&[(column, value)])? {
                    break;
                }
            }
        }
        Ok(())
    }
}
