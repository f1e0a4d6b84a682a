//! Logic gates become clauses by Tseitin's encoding: a gate's literal is true exactly when the gate
//! is. Constants are folded, and equal gates are shared.

use std::collections::HashMap;

use batsat::Lit;

use crate::constraint::sat::Sat;

pub(super) struct Circuit {
    pub(super) sat: Sat,
    truth: Lit,
    conjunctions: HashMap<Vec<Lit>, Lit>,
}

/// A variable with one of several values. `at_least[i]` says that it has the `i`th or a later one,
/// so a run of values costs one gate however long it is.
#[derive(Clone)]
pub(super) struct OrderEncoding {
    pub(super) at_least: Vec<Lit>,
    pub(super) is: Vec<Lit>,
}

impl Circuit {
    pub(super) fn new(mut sat: Sat) -> Self {
        let truth = sat.fresh();
        sat.add([truth]);
        Self { sat, truth, conjunctions: HashMap::new() }
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        self.truth ^ !value
    }

    /// Adds a clause, unless it plainly holds.
    pub(super) fn clause<const N: usize>(&mut self, literals: [Lit; N]) {
        if !literals.iter().any(|&literal| literal == self.truth || literals.contains(&!literal)) {
            self.sat.add(literals.into_iter().filter(|&literal| literal != !self.truth));
        }
    }

    pub(super) fn all(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Vec<Lit> = inputs.into_iter().filter(|&lit| lit != self.truth).collect();
        inputs.sort_unstable();
        inputs.dedup();
        if inputs.contains(&!self.truth) || inputs.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !self.truth;
        }
        match inputs[..] {
            [] => self.truth,
            [only] => only,
            _ => *self.conjunctions.entry(inputs).or_insert_with_key(|inputs| {
                let output = self.sat.fresh();
                inputs.iter().for_each(|&input| self.sat.add([!output, input]));
                self.sat.add(inputs.iter().map(|&input| !input).chain([output]));
                output
            }),
        }
    }

    pub(super) fn any(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(inputs.into_iter().map(|input| !input))
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub(super) fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let branches = [self.all([condition, then]), self.all([!condition, otherwise])];
        self.any(branches)
    }

    pub(super) fn differ(&mut self, left: Lit, right: Lit) -> Lit {
        self.choose(left, !right, right)
    }

    pub(super) fn order_encoding(&mut self, size: usize) -> OrderEncoding {
        let mut at_least = vec![self.truth];
        at_least.extend((1..size).map(|_| self.sat.fresh()));
        at_least.push(!self.truth);
        at_least.windows(2).for_each(|step| self.sat.add([!step[1], step[0]]));
        let is = at_least.windows(2).map(|step| self.all([step[0], !step[1]])).collect();
        OrderEncoding { at_least, is }
    }

    /// That the variable has one of these ascending values.
    pub(super) fn among(&mut self, order: &OrderEncoding, values: &[usize]) -> Lit {
        let runs = values
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| self.all([order.at_least[run[0]], !order.at_least[run[run.len() - 1] + 1]]));
        let runs: Vec<Lit> = runs.collect();
        self.any(runs)
    }
}
