//! A formula in conjunctive normal form is plain data here, so that one encoding of the rules can
//! be loaded into a solver, a propagator, or once for each row of a suite.

use batsat::{Lit, Var};

#[derive(Clone, Default)]
pub(crate) struct Cnf {
    variables: u32,
    literals: Vec<Lit>,
    /// Where each clause ends among the literals.
    ends: Vec<usize>,
}

impl Cnf {
    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables += 1;
        positive(self.variables - 1)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }

    pub(crate) fn variables(&self) -> u32 {
        self.variables
    }

    /// The number of clauses.
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.literals[start..end])
    }

    /// Forgets the clauses, and keeps the variables.
    pub(super) fn clear(&mut self) {
        (self.literals, self.ends) = Default::default();
    }
}

/// The literal that says that a variable is true.
#[inline]
pub(crate) fn positive(variable: u32) -> Lit {
    Lit::new(Var::unsafe_from_idx(variable), true)
}
