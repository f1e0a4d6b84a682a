//! The verifier's questions to the SAT solver, and the solutions that are worth keeping.
//!
//! Every yes rests on one of the solver's solutions, and every no on one of its refutations or on
//! its unit propagation.

use batsat::{EmptyTheory, Lit, SolverInterface, lbool};
use tway_model::Error;
use tway_runtime::Watchdog;

use crate::encode::Gates;

/// Past this many solutions, looking through them takes as long as finding another.
const MOST_WITNESSES: usize = 65_536;
/// The bits that one prover may keep of solutions.
const MOST_BITS: usize = 1 << 30;

/// A value, and the caller's tag for it.
pub(crate) type Candidate = (usize, usize);

/// A solver for one component, with its earlier solutions. It takes values by their numbers.
pub(crate) struct Prover {
    gates: Gates,
    literals: Vec<Lit>,
    /// For each 64 solutions and each value, those of them that hold it.
    witnesses: Vec<Vec<u64>>,
    solutions: usize,
}

impl Prover {
    pub(crate) fn new(gates: Gates, literals: Vec<Lit>) -> Self {
        Self { gates, literals, witnesses: Vec::new(), solutions: 0 }
    }

    pub(crate) fn clauses(&self) -> u64 {
        self.gates.solver.num_clauses()
    }

    /// Whether a valid row holds these values.
    pub(crate) fn allows(&mut self, values: &[usize]) -> Result<bool, Error> {
        Ok(self.witnesses.iter().any(|word| holding(word, values) != 0) || self.solve(values)?)
    }

    /// The tags of the candidates that no valid row holds beside the `stem`. `learn` hears of these
    /// values, and of all others that turn out to be excluded on the way. `try_in` gets each new
    /// solution, and may drop candidates that it shows to be possible.
    pub(crate) fn refute(
        &mut self,
        stem: &[usize],
        mut candidates: Vec<Candidate>,
        mut learn: Option<impl FnMut(usize)>,
        try_in: impl Fn(&mut dyn Iterator<Item = usize>, &mut Vec<Candidate>) -> Result<(), Error>,
    ) -> Result<Vec<usize>, Error> {
        for word in &self.witnesses {
            match holding(word, stem) {
                _ if candidates.is_empty() => break,
                0 => {}
                with_stem => candidates.retain(|&(value, _)| word[value] & with_stem == 0),
            }
        }
        // What the solver learns from a refutation lets propagation reach further.
        let (mut refuted, mut has_learnt) = (Vec::new(), true);
        while !candidates.is_empty() {
            if has_learnt {
                self.propagate(stem, |prover| {
                    let is_false = |v: usize| prover.value_of(v) == lbool::FALSE;
                    refuted.extend(candidates.extract_if(.., |it| is_false(it.0)).map(|it| it.1));
                    if let Some(learn) = &mut learn {
                        (0..prover.literals.len()).filter(|&v| is_false(v)).for_each(learn);
                    }
                });
            }
            let Some((value, tag)) = candidates.pop() else { break };
            has_learnt = !self.solve(&[stem, &[value]].concat())?;
            if has_learnt {
                refuted.push(tag);
                learn.iter_mut().for_each(|learn| learn(value));
            } else {
                let solver = &self.gates.solver;
                candidates.retain(|it| solver.value_lit(self.literals[it.0]) != lbool::TRUE);
                try_in(&mut self.solution(), &mut candidates)?;
            }
        }
        Ok(refuted)
    }

    /// The values of the solution that was just found.
    pub(crate) fn solution(&self) -> impl Iterator<Item = usize> {
        let is_true = |&v: &usize| self.gates.solver.value_lit(self.literals[v]) == lbool::TRUE;
        (0..self.literals.len()).filter(is_true)
    }

    /// Asks the solver whether a valid row holds these values.
    pub(crate) fn solve(&mut self, values: &[usize]) -> Result<bool, Error> {
        let assumptions = Vec::from_iter(values.iter().map(|&value| self.literals[value]));
        let solver = &mut self.gates.solver;
        let conflicts = solver.num_conflicts();
        if !Watchdog::solve(solver, &assumptions)? {
            // A part of the question that took a search to refute will recur in other questions.
            if solver.num_conflicts() > conflicts && solver.unsat_core().len() < values.len() {
                let clause = solver.unsat_core().to_vec();
                self.gates.clause(clause);
            }
            return Ok(false);
        }
        if self.solutions < MOST_WITNESSES.min(MOST_BITS / self.literals.len().max(1)) {
            let (at, bit) = (self.solutions / 64, self.solutions % 64);
            self.witnesses.resize_with(at + 1, || vec![0; self.literals.len()]);
            for (word, &literal) in self.witnesses[at].iter_mut().zip(&self.literals) {
                *word |= u64::from(solver.value_lit(literal) == lbool::TRUE) << bit;
            }
            self.solutions += 1;
        }
        Ok(true)
    }

    /// Calls `read` while the solver holds just what follows from the values by propagation.
    fn propagate(&mut self, values: &[usize], read: impl FnOnce(&Self)) {
        // The last assumption fails at once, which leaves what the others imply on the trail.
        let assumptions = values.iter().map(|&value| self.literals[value]).chain([!self.gates.yes]);
        let (assumptions, theory) = (Vec::from_iter(assumptions), &mut EmptyTheory::new());
        if self.gates.solver.solve_limited_preserving_trail_th(theory, &assumptions) == lbool::FALSE
        {
            read(self);
        }
        self.gates.solver.pop_model(theory);
    }

    fn value_of(&self, value: usize) -> lbool {
        self.gates.solver.raw_value_lit(self.literals[value])
    }
}

/// Those of a word's solutions that hold all the values.
fn holding(word: &[u64], values: &[usize]) -> u64 {
    values.iter().fold(!0, |all, &value| all & word[value])
}
