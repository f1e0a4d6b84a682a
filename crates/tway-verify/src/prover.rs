//! The verifier's questions to the SAT solver, and the answers that are worth keeping.
//!
//! Every yes rests on one of the solver's solutions, and every no on one of its refutations or on
//! its unit propagation.

use std::collections::HashSet;

use batsat::{EmptyTheory, Lit, SolverInterface, lbool};
use tway_model::Error;
use tway_model::bits::ones;
use tway_runtime::Watchdog;

use crate::encode::Gates;

/// Past this many solutions, looking through them takes as long as finding another.
const MOST_WITNESSES: usize = 16_384;
/// The bits that one component may keep of solutions, and again of propagations.
const MOST_BITS: usize = 1 << 31;
/// A question has its subsets looked up among the cores only up to this length.
const LONGEST_LOOKUP: usize = 7;

/// A solver for one component, with its earlier answers. It takes values by their numbers.
pub(crate) struct Prover {
    gates: Gates,
    literals: Vec<Lit>,
    facts: Vec<Facts>,
    /// Ascending values that no valid row holds together.
    cores: HashSet<Vec<usize>>,
    solutions: usize,
    /// How many values have been propagated.
    propagated: usize,
}

/// What is known of one value. Both lists are sets of bits.
#[derive(Clone, Default)]
struct Facts {
    in_solutions: Vec<u64>,
    excludes: Vec<u64>,
    refutations: u32,
}

impl Prover {
    pub(crate) fn new(gates: Gates, literals: Vec<Lit>) -> Self {
        let (cores, facts) = (HashSet::new(), vec![Facts::default(); literals.len()]);
        Self { gates, literals, facts, cores, solutions: 0, propagated: 0 }
    }

    /// Whether a valid row holds these ascending values, if earlier answers tell.
    pub(crate) fn recall(&self, values: &[usize]) -> Option<bool> {
        let word = |bits: &[u64], at: usize| bits.get(at).copied().unwrap_or(0);
        let excludes =
            |a: usize, b: usize| word(&self.facts[a].excludes, b / 64) >> (b % 64) & 1 == 1;
        let is_short = values.len() <= LONGEST_LOOKUP;
        if is_short && values.iter().any(|&a| values.iter().any(|&b| excludes(a, b))) {
            return Some(false);
        }
        let with_all =
            |at| values.iter().fold(!0, |all, &v| all & word(&self.facts[v].in_solutions, at));
        if (0..self.solutions.div_ceil(64)).any(|at| with_all(at) != 0) {
            return Some(true);
        }
        let mut subset = Vec::new();
        let mut is_core = |members: usize| {
            subset.clear();
            subset.extend(ones(members as u64).map(|at| values[at]));
            self.cores.contains(&subset)
        };
        (is_short && !self.cores.is_empty() && (1..1 << values.len()).any(&mut is_core))
            .then_some(false)
    }

    /// Asks the solver. A question that is only a part of an interaction `may_recur`.
    pub(crate) fn solve(&mut self, values: &[usize], may_recur: bool) -> Result<bool, Error> {
        let solver = &mut self.gates.solver;
        if Watchdog::solve(solver, &Vec::from_iter(values.iter().map(|&v| self.literals[v])))? {
            if self.solutions < MOST_WITNESSES.min(MOST_BITS / self.literals.len().max(1)) {
                for (facts, &literal) in self.facts.iter_mut().zip(&self.literals) {
                    if solver.value_lit(literal) == lbool::TRUE {
                        insert(&mut facts.in_solutions, self.solutions);
                    }
                }
                self.solutions += 1;
            }
            return Ok(true);
        }
        let mut core = values.to_vec();
        core.retain(|&value| solver.unsat_core_contains_lit(!self.literals[value]));
        if core.len() == 2 {
            core.iter().for_each(|&value| self.note_refutation(value));
        }
        if may_recur || core.len() < values.len() {
            self.cores.insert(core);
        }
        Ok(false)
    }

    /// Finds all values that propagation excludes beside this one. It does so again whenever the
    /// value's refutations have doubled, since learnt clauses let propagation reach further.
    fn note_refutation(&mut self, value: usize) {
        let (facts, gates) = (&mut self.facts[value], &mut self.gates);
        facts.refutations = facts.refutations.saturating_add(1);
        self.propagated += usize::from(facts.refutations == 1);
        let fits = self.propagated.saturating_mul(self.literals.len()) <= MOST_BITS;
        if !fits || !facts.refutations.is_power_of_two() {
            return;
        }
        // The second assumption fails at once, which leaves what the first implies on the trail.
        let (assumptions, mut theory) = ([self.literals[value], !gates.yes], EmptyTheory::new());
        if gates.solver.solve_limited_preserving_trail_th(&mut theory, &assumptions) == lbool::FALSE
        {
            for (other, &literal) in self.literals.iter().enumerate().rev() {
                if gates.solver.raw_value_lit(literal) == lbool::FALSE {
                    insert(&mut facts.excludes, other);
                }
            }
        }
        gates.solver.pop_model(&mut theory);
    }
}

fn insert(bits: &mut Vec<u64>, bit: usize) {
    bits.resize(bits.len().max(bit / 64 + 1), 0);
    bits[bit / 64] |= 1 << (bit % 64);
}
