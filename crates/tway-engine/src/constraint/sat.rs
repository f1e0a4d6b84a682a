//! This is the engine's binding to `batsat`, a port of MiniSat. It solves incrementally under
//! assumptions, so a learnt clause follows from the rules alone and serves every later query.

use batsat::{EmptyTheory, Lit, SolverInterface, SolverOpts, lbool};
use tway_model::Error;
use tway_runtime::{Control, Watchdog};

use super::cnf::Cnf;
use crate::cost;

pub(super) struct Sat {
    solver: batsat::Solver<Watchdog>,
    /// The clauses that the solver gets with the next question.
    unsolved: Cnf,
}

impl Sat {
    pub(super) fn new(control: &Control) -> Self {
        // Random polarity makes solutions differ, so that each vouches for many new interactions.
        let options = SolverOpts { rnd_pol: true, min_learnts_lim: 1000, ..SolverOpts::default() };
        Self {
            solver: batsat::Solver::new(options, Watchdog::new(control)),
            unsolved: Cnf::default(),
        }
    }

    pub(super) fn fresh(&mut self) -> Lit {
        self.unsolved.fresh()
    }

    pub(super) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.unsolved.add(clause);
    }

    /// All clauses, if no question has been asked.
    pub(super) fn take_unsolved(&mut self) -> Cnf {
        std::mem::take(&mut self.unsolved)
    }

    fn load(&mut self) {
        (self.solver.num_vars()..self.unsolved.variables())
            .for_each(|_| _ = self.solver.new_var_default());
        let mut literals = Vec::new();
        for clause in self.unsolved.clauses() {
            clause.clone_into(&mut literals);
            self.solver.add_clause_reuse(&mut literals);
        }
        self.unsolved.clear();
    }

    /// The work of all questions so far.
    pub(super) fn work(&self) -> u64 {
        let solver = &self.solver;
        cost::solve(solver.num_propagations(), solver.num_decisions(), solver.num_conflicts())
    }

    pub(super) fn clauses(&self) -> u64 {
        self.solver.num_clauses() + self.unsolved.len() as u64
    }

    /// Whether the clauses have a solution in which all `assumptions` are true.
    pub(super) fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Error> {
        self.load();
        Watchdog::solve(&mut self.solver, assumptions)
    }

    /// Propagates `assumption` alone, and lets `read` ask which literals that makes false.
    /// `never` is a literal that is always false: assuming it next ends the search right there.
    pub(super) fn propagate(
        &mut self,
        assumption: Lit,
        never: Lit,
        read: impl FnOnce(&dyn Fn(Lit) -> bool),
    ) {
        self.load();
        let mut theory = EmptyTheory::new();
        if self.solver.solve_limited_preserving_trail_th(&mut theory, &[assumption, never])
            == lbool::FALSE
        {
            read(&|literal| self.solver.raw_value_lit(literal) == lbool::FALSE);
        }
        self.solver.pop_model(&mut theory);
    }

    /// The literal's value in the last solution.
    pub(super) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether the last refutation used this assumption.
    pub(super) fn is_in_core(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(!assumption)
    }
}
