//! From passes and failures to the combinations that cause them.
//!
//! The working assumption is that a test fails when it holds a *cause*. A combination that some
//! failed test holds, and no passed test, is a *suspect*. Each analysis starts afresh from the
//! results, so it does not matter who ran the tests, or whether they were the ones asked for:
//!
//! 1. [`explain`] picks a few suspects that account for every failure: the *hypotheses*. They come
//!    from [`suspects`], or from [`bisect`] when they are larger than the strength.
//! 2. [`challenge`] asks for tests that could refute each one. Those that survive are causes.
//! 3. [`sweep`] asks for tests that give every other suspect a chance to pass, since one cause
//!    can hide another.

mod bisect;
mod cell;
mod challenge;
mod diagnosis;
mod evidence;
mod explain;
mod inseparable;
mod space;
mod suspects;
mod sweep;

pub use diagnosis::{Cause, Diagnosis, Suspect};

use tway_model::{evaluate, require_fit};
use tway_runtime::Control;

use crate::{Cancel, Error, Interaction, Model};
use cell::{cells_of, is_negative};
use challenge::Standing;
use evidence::Evidence;
use space::Space;

/// Finds the minimal combinations of values that make tests fail. It runs nothing itself.
///
/// ```
/// use tway::{Locator, Model};
///
/// let model = Model::from_levels("3^6")?;
/// let passes = |test: &[usize]| !(test[1] == 2 && test[4] == 0);
///
/// let mut locator = Locator::new(&model);
/// let mut tests: Vec<Vec<usize>> =
///     tway::generate(&model)?.tests().map(|test| test.indices().collect()).collect();
/// let causes = loop {
///     for test in &tests {
///         locator.record(test, passes(test))?;
///     }
///     let diagnosis = locator.diagnose(1)?;
///     if diagnosis.next_tests.is_empty() {
///         break diagnosis.causes;
///     }
///     tests = diagnosis.next_tests;
/// };
/// assert_eq!(causes[0].cells, [(1, 2), (4, 0)]);
/// # Ok::<(), tway::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'m> {
    evidence: Evidence<'m>,
    cancel: Cancel,
}

impl<'m> Locator<'m> {
    /// A locator without results. The model's strength and groups say up to which size it looks
    /// for causes that hide behind others.
    pub fn new(model: &'m Model) -> Self {
        Self { evidence: Evidence::new(model), cancel: Cancel::new() }
    }

    /// Makes [`Locator::diagnose`] stop with [`Error::Cancelled`] when the flag is raised.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Notes one run of a test, given as value indices. A test may be run any number of times.
    /// One that the model does not allow is refused.
    pub fn record(&mut self, test: &[usize], passed: bool) -> Result<(), Error> {
        let model = self.evidence.model;
        require_fit(model, self.evidence.len(), test.iter().map(|&value| Some(value)))?;
        if let Some(rule) =
            model.rules().iter().find(|rule| !evaluate::holds(rule.expr(), &|p| test[p]))
        {
            return Err(Error::InvalidInput(format!("the test breaks the rule {}", rule.text())));
        }
        if cells_of(test).filter(|&cell| is_negative(model, cell)).count() > 1 {
            return Err(Error::InvalidInput("the test has several negative values".into()));
        }
        self.evidence.record(test, passed);
        Ok(())
    }

    /// What the results show so far, with up to `tests` tests to run next, and at least one unless
    /// the search is over. Asking for one at a time takes the fewest runs; asking for more takes
    /// fewer rounds.
    pub fn diagnose(&self, tests: usize) -> Result<Diagnosis, Error> {
        let (evidence, wanted) = (&self.evidence, tests.max(1));
        Control::new(self.cancel.clone()).check()?;
        let space = Space::new(evidence.model, self.cancel.clone());
        let (suspects, largest_suspect) = suspects::enumerate(evidence, &self.cancel)?;
        let explanation = explain::explain(evidence, &space, &suspects)?;

        let (mut survivors, mut open, mut requests) = (Vec::new(), Vec::new(), Vec::new());
        for hypothesis in explanation.hypotheses(evidence) {
            let room = wanted.saturating_sub(requests.len());
            match hypothesis.challenge(&space, &suspects, room)? {
                Standing::Confirmed => survivors.push(hypothesis),
                Standing::Open(tests) => {
                    open.push(hypothesis.cells.clone());
                    requests.push(tests);
                }
            }
        }
        requests.push(explanation.pending.iter().cloned().collect());

        // While other failures are unexplained, whatever causes those may have caused these too.
        let rate = evidence.rate_without(survivors.iter().map(|hypothesis| hypothesis.cells));
        let (sure, unsure): (Vec<_>, Vec<_>) =
            survivors.into_iter().partition(|hypothesis| hypothesis.beats_chance(rate));
        open.splice(..0, unsure.iter().map(|hypothesis| hypothesis.cells.clone()));
        let causes = sure.into_iter().map(|hypothesis| hypothesis.into_cause(&space, &suspects));
        let causes = causes.collect::<Result<Vec<_>, _>>()?;

        let confirmed: Vec<&Interaction> = causes.iter().map(|cause| &cause.cells).collect();
        let mut next_tests = take_in_turns(&requests, wanted);
        if next_tests.is_empty() {
            next_tests = sweep::sweep(&space.without(&confirmed), &suspects, wanted)?;
        }
        let suspects = diagnosis::rank(evidence, &space, &confirmed, &open, &suspects)?;
        Ok(Diagnosis {
            causes,
            suspects,
            flaky: evidence.flaky_tests(),
            next_tests,
            largest_suspect,
        })
    }
}

/// The first test of each list, then the second of each, and so on, without repeats.
fn take_in_turns(lists: &[Vec<Vec<usize>>], wanted: usize) -> Vec<Vec<usize>> {
    let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
    let mut taken = Vec::new();
    for test in (0..longest).flat_map(|turn| lists.iter().filter_map(move |list| list.get(turn))) {
        if taken.len() < wanted && !taken.contains(test) {
            taken.push(test.clone());
        }
    }
    taken
}
