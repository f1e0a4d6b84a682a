//! A few suspects that together account for every failure.

use super::bisect::{self, Step};
use super::challenge::Hypothesis;
use super::evidence::{Evidence, Tests};
use super::space::Space;
use super::suspects::Candidate;
use crate::{Error, Interaction};

pub(super) struct Explanation {
    /// Each of these has a failed test that holds none of the others.
    chosen: Vec<Candidate>,
    /// The test that bisection waits for, while some failure has no explanation.
    pub pending: Option<Vec<usize>>,
}

/// Covers the failed tests greedily with `suspects`, and bisects those that hold none.
pub(super) fn explain(
    evidence: &Evidence,
    space: &Space,
    suspects: &[Candidate],
) -> Result<Explanation, Error> {
    let mut explanation = Explanation { chosen: Vec::new(), pending: None };
    let mut unexplained = evidence.failed().clone();
    while let Some(best) = widest(suspects, &unexplained) {
        unexplained.difference_with(&best.failed);
        explanation.chosen.push(best.clone());
    }
    while let Some(lead) = next_lead(evidence, &unexplained) {
        let known: Vec<_> = explanation.chosen.iter().map(|chosen| &chosen.cells).collect();
        match bisect::isolate(evidence, &space.without(&known), lead)? {
            Step::Found(cells) => {
                let found = Candidate::new(evidence, cells);
                unexplained.difference_with(&found.failed);
                explanation.chosen.push(found);
            }
            Step::Run(test) => {
                explanation.pending = Some(test);
                break;
            }
        }
    }
    explanation.drop_the_redundant();
    Ok(explanation)
}

/// The first suspect among those in the most of these tests.
fn widest<'a>(suspects: &'a [Candidate], tests: &Tests) -> Option<&'a Candidate> {
    let counted = suspects.iter().rev().map(|s| (s.failed.intersection_count(tests), s));
    counted.filter(|&(count, _)| count > 0).max_by_key(|&(count, _)| count).map(|(_, best)| best)
}

/// The earliest failure. One with a negative value comes last, as that value may not be to blame.
fn next_lead(evidence: &Evidence, unexplained: &Tests) -> Option<usize> {
    evidence.in_scope(unexplained.clone(), &[]).minimum().or(unexplained.minimum())
}

impl Explanation {
    /// The failed tests that only the hypothesis at `index` accounts for.
    fn witnesses(&self, index: usize) -> Tests {
        let mut tests = self.chosen[index].failed.clone();
        self.others(index).for_each(|other| tests.difference_with(&other.failed));
        tests
    }

    fn others(&self, index: usize) -> impl Iterator<Item = &Candidate> {
        self.chosen[..index].iter().chain(&self.chosen[index + 1..])
    }

    fn drop_the_redundant(&mut self) {
        for index in (0..self.chosen.len()).rev() {
            if self.witnesses(index).is_clear() {
                self.chosen.remove(index);
            }
        }
    }

    pub fn hypotheses<'a>(
        &'a self,
        evidence: &'a Evidence,
    ) -> impl Iterator<Item = Hypothesis<'a>> {
        self.chosen.iter().enumerate().map(move |(index, chosen)| {
            let others: Vec<&Interaction> = self.others(index).map(|other| &other.cells).collect();
            Hypothesis::new(evidence, &chosen.cells, others, self.witnesses(index))
        })
    }
}
