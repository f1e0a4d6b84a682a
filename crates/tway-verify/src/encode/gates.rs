//! Tseitin's encoding: each gate has a variable that is true exactly when the gate is.

use std::collections::HashMap;

use batsat::{Lit, Solver, SolverInterface, SolverOpts};
use tway_runtime::{Control, Watchdog};

pub(crate) struct Gates {
    pub(crate) solver: Solver<Watchdog>,
    /// A literal that is always true.
    pub(crate) yes: Lit,
    disjunctions: HashMap<Vec<Lit>, Lit>,
}

impl Gates {
    pub(super) fn new(control: &Control) -> Self {
        // Solutions that differ at random are witnesses of more interactions.
        let options = SolverOpts { rnd_pol: true, min_learnts_lim: 1000, ..Default::default() };
        let mut solver = Solver::new(options, Watchdog::new(control));
        let yes = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![yes]);
        Self { solver, yes, disjunctions: HashMap::new() }
    }

    pub(super) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(super) fn clause(&mut self, literals: impl Into<Vec<Lit>>) {
        self.solver.add_clause_reuse(&mut literals.into());
    }

    pub(super) fn or(&mut self, inputs: impl Into<Vec<Lit>>) -> Lit {
        let mut inputs: Vec<Lit> = inputs.into();
        if inputs.contains(&self.yes) {
            return self.yes;
        }
        inputs.retain(|&input| input != !self.yes);
        if inputs.len() < 2 {
            return inputs.pop().unwrap_or(!self.yes);
        }
        if let Some(&known) = self.disjunctions.get(&inputs) {
            return known;
        }
        let gate = self.variable();
        inputs.iter().for_each(|&input| self.clause([!input, gate]));
        self.clause([&inputs[..], &[!gate]].concat());
        self.disjunctions.insert(inputs, gate);
        gate
    }

    pub(super) fn and(&mut self, left: Lit, right: Lit) -> Lit {
        !self.or([!left, !right])
    }

    pub(super) fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        for (constant, other) in [(left, right), (right, left)] {
            if constant.var() == self.yes.var() {
                return other ^ (constant == self.yes);
            }
        }
        let gate = self.variable();
        for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
            self.clause([left ^ a, right ^ b, gate ^ (a == b)]);
        }
        gate
    }

    /// So many literals, of which exactly one is true (Sinz's sequential counter).
    pub(super) fn one_of(&mut self, count: usize) -> Vec<Lit> {
        let (mut literals, mut any_earlier) = (Vec::with_capacity(count), !self.yes);
        for _ in 1..count {
            let literal = self.variable();
            self.clause([!any_earlier, !literal]);
            any_earlier = self.or([any_earlier, literal]);
            literals.push(literal);
        }
        literals.push(!any_earlier);
        literals
    }
}
