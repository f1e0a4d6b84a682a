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

/// Exactly one of some values.
pub(super) struct Choice {
    pub(super) is: Vec<Lit>,
    /// For each value, and for the end: that an earlier one is chosen.
    pub(super) is_before: Vec<Lit>,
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

    pub(crate) fn clause(&mut self, literals: impl Into<Vec<Lit>>) {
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

    /// A choice among so many values, by Sinz's sequential counter.
    pub(super) fn choice(&mut self, count: usize) -> Choice {
        let (mut is, mut is_before) = (Vec::new(), vec![!self.yes]);
        for value in 0..count - 1 {
            is.push(self.variable());
            self.clause([!is_before[value], !is[value]]);
            is_before.push(self.or([is_before[value], is[value]]));
        }
        is.push(!is_before[count - 1]);
        is_before.push(self.yes);
        Choice { is, is_before }
    }
}
