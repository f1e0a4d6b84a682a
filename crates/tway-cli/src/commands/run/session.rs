//! One run from the suite's first test to the last extra one.

use tway::{Cancel, Diagnosis, Locator, Model, Suite};
use tway_report::diagnosis::test_in_words;

use super::pool::Pool;
use super::progress::Progress;
use super::template::Template;
use crate::failure::Failure;
use crate::results::{self, Journal, Outcome, Record};

/// One test to run.
struct Job {
    /// Its place in the suite, from 1, unless it is an extra run.
    number: Option<usize>,
    test: Vec<usize>,
}

/// Its model has no aliases, so a test's indices say exactly what the command gets.
pub(super) struct Session<'a> {
    model: &'a Model,
    suite: &'a Suite,
    journal: Option<Journal>,
    locator: Locator<'a>,
    /// For each test of the suite, how it went.
    pub(super) outcomes: Vec<Option<Outcome>>,
    pub(super) extra_runs: usize,
}

impl<'a> Session<'a> {
    pub(super) fn new(model: &'a Model, suite: &'a Suite, journal: Option<Journal>) -> Self {
        let (locator, outcomes) = (Locator::new(model), vec![None; suite.len()]);
        Self { model, suite, journal, locator, outcomes, extra_runs: 0 }
    }

    /// Takes in a run from an earlier session, or says why it does not fit.
    pub(super) fn replay(&mut self, record: Record) -> Result<(), String> {
        let test = results::indices(self.model, &record.test)?;
        if let Some(number) = record.number {
            let planned = self.suite.tests().nth(number.wrapping_sub(1));
            if !planned.is_some_and(|planned| planned.indices().eq(test.iter().copied())) {
                return Err(format!("this is not test {number} of the suite"));
            }
        }
        self.note(record.number, &test, record.outcome).map_err(|error| error.to_string())
    }

    /// Runs what is left of the suite, and then extra tests up to a total of `most_extra_runs`.
    pub(super) fn run(
        &mut self,
        template: &Template,
        pool: &Pool,
        most_extra_runs: usize,
        show_output: bool,
    ) -> Result<(), Failure> {
        let done = self.outcomes.iter().flatten().count();
        let mut progress = Progress::new(done, self.suite.len(), show_output);
        let left = self.suite.tests().zip(1..).filter(|(_, n)| self.outcomes[n - 1].is_none());
        let jobs =
            left.map(|(test, number)| Job { number: Some(number), test: test.indices().collect() });
        self.run_jobs(jobs.collect(), template, pool, &mut progress)?;

        progress.start_isolating(self.extra_runs);
        while self.extra_runs < most_extra_runs && !pool.cancel.is_cancelled() {
            let wanted = pool.jobs.min(most_extra_runs - self.extra_runs);
            let tests = match self.diagnose(wanted, pool.cancel.clone()) {
                Err(tway::Error::Cancelled) => break,
                diagnosis => diagnosis?.next_tests,
            };
            if tests.is_empty() {
                break;
            }
            let jobs = tests.into_iter().map(|test| Job { number: None, test });
            self.run_jobs(jobs.collect(), template, pool, &mut progress)?;
        }
        match &mut self.journal {
            Some(journal) if !pool.cancel.is_cancelled() => journal.finish(),
            _ => Ok(()),
        }
    }

    pub(super) fn diagnose(&self, tests: usize, cancel: Cancel) -> Result<Diagnosis, tway::Error> {
        self.locator.clone().cancel(cancel).diagnose(tests)
    }

    fn run_jobs(
        &mut self,
        jobs: Vec<Job>,
        template: &Template,
        pool: &Pool,
        progress: &mut Progress,
    ) -> Result<(), Failure> {
        let commands = jobs.iter().map(|job| (job, template.command(&job.test)));
        pool.run(commands, |&Job { number, ref test }, mut outcome| {
            progress.finished(number, &test_in_words(self.model, test), &outcome);
            if outcome.passed() {
                outcome.output = String::new();
            }
            if let Some(journal) = &mut self.journal {
                let test = results::named(self.model, texts(self.model, test));
                journal.record(&Record { number, test, outcome: outcome.clone(), line: 0 })?;
            }
            Ok(self.note(number, test, outcome)?)
        })
    }

    fn note(
        &mut self,
        number: Option<usize>,
        test: &[usize],
        outcome: Outcome,
    ) -> Result<(), tway::Error> {
        self.locator.record(test, outcome.passed())?;
        match number {
            Some(number) => self.outcomes[number - 1] = Some(outcome),
            None => self.extra_runs += 1,
        }
        Ok(())
    }
}

fn texts<'a>(model: &'a Model, test: &[usize]) -> impl Iterator<Item = &'a str> {
    model.parameters().iter().zip(test).map(|(parameter, &value)| parameter.values()[value].text())
}
