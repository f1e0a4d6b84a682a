//! Checking any suite with the independent verifier.

use tway_model::table::Table;
use tway_model::{Requirement, cells_of, require_group_fit};
use tway_verify::Subject;

use crate::{
    Cancel, Error, Fault, Group, InvalidRow, Model, Oracle, Pair, Profile, Row, Verification, host,
};

/// Checks that the rows are valid and cover the model, with the default options.
pub fn verify(model: &Model, rows: &[Row]) -> Result<Verification, Error> {
    Verifier::new().verify(model, rows)
}

/// Checks suites. An incomplete row is valid if some completion is, and covers its given cells.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verifier {
    examples: usize,
    pub(crate) only: Option<Group>,
    threads: usize,
    pub(crate) thorough: bool,
    cancel: Cancel,
}

impl Default for Verifier {
    fn default() -> Self {
        Self { examples: 100, only: None, threads: 0, thorough: false, cancel: Cancel::new() }
    }
}

impl Verifier {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many missing and how many impossible interactions are listed. The default is 100.
    pub fn examples(self, examples: usize) -> Self {
        Self { examples, ..self }
    }

    /// Measures this group alone, in place of the model's strength, cover and groups.
    pub fn only(self, group: Group) -> Self {
        Self { only: Some(group), ..self }
    }

    /// Makes [`Verifier::measure`] profile the rows even where that takes long.
    pub fn thorough(self, thorough: bool) -> Self {
        Self { thorough, ..self }
    }

    /// Sets the number of threads. The default, 0, uses every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops with [`Error::Cancelled`] when the flag is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Checks the rows.
    pub fn verify(&self, model: &Model, rows: &[Row]) -> Result<Verification, Error> {
        self.on(model, rows, |subject| {
            let mut found = tway_verify::verify(subject, self.examples)?;
            self.explain(model, rows, &mut found.invalid_rows)?;
            Ok(found)
        })
    }

    /// The coverage of each pair among the model's first `parameters` covered parameters, in
    /// lexicographic order, whatever the model's strength.
    pub fn pairs(
        &self,
        model: &Model,
        rows: &[Row],
        parameters: usize,
    ) -> Result<Vec<Pair>, Error> {
        let group = Group::new(2, model.covered().iter().copied().take(parameters));
        match group.parameters().len() {
            0 | 1 => Ok(Vec::new()),
            _ => self.clone().only(group).on(model, rows, tway_verify::pairs),
        }
    }

    pub(crate) fn profile(&self, model: &Model, rows: &[Row]) -> Result<Profile, Error> {
        self.on(model, rows, tway_verify::profile)
    }

    pub(crate) fn requirements(&self, model: &Model) -> Result<Vec<Requirement>, Error> {
        let Some(group) = &self.only else { return Ok(Requirement::all_of(model)) };
        require_group_fit(model, group).map(|()| vec![group.into()])
    }

    /// Does one of the verifier's jobs, and names the rules of a contradiction that it finds.
    fn on<T: Send>(
        &self,
        model: &Model,
        rows: &[Row],
        job: impl FnOnce(Subject<'_>) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let requirements = &self.requirements(model)?;
        let rows = &Table::of_rows(model, rows)?;
        host::run(self.threads, &self.cancel, |control| {
            job(Subject { model, requirements, rows, control: &control }).map_err(|error| {
                let Error::Contradiction { .. } = error else { return error };
                tway_engine::contradiction(model, &control)
            })
        })
    }

    /// Names the rules that leave an incomplete row no completion. That it has none is the
    /// verifier's verdict; the engine only explains it.
    fn explain(
        &self,
        model: &Model,
        rows: &[Row],
        invalid: &mut [InvalidRow],
    ) -> Result<(), Error> {
        let mut unexplained = invalid.iter_mut().filter(|it| it.fault == Fault::Rules(Vec::new()));
        let Some(first) = unexplained.next() else { return Ok(()) };
        let mut oracle = Oracle::new(model, self.cancel.clone())?;
        for invalid in [first].into_iter().chain(unexplained) {
            invalid.fault = match oracle.explain(&cells_of(&rows[invalid.row]))? {
                Some(rules) if rules.is_empty() => Fault::SeveralNegatives,
                Some(rules) => Fault::Rules(rules),
                None => return Err(Error::Internal("two encodings of the rules disagree".into())),
            };
        }
        Ok(())
    }
}
