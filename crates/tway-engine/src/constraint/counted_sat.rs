//! This binding to `batsat` counts the solver's work, and stops when that runs out. The count
//! depends on the clauses alone, so a search that is cut short is still reproducible.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use tway_runtime::Control;

use crate::cost;
use crate::tuning::{FIRST_CONFLICTS, MOST_CONFLICTS_PER_CALL};

/// Stops the solver when it has learnt so many clauses.
struct ConflictsLeft(u64);

impl Callbacks for ConflictsLeft {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 = self.0.saturating_sub(matches!(kind, ClauseKind::Learnt).into());
    }

    #[inline]
    fn stop(&self) -> bool {
        self.0 == 0
    }
}

pub(crate) struct CountedSat {
    solver: batsat::Solver<ConflictsLeft>,
    clause: Vec<Lit>,
    /// By the cost model.
    pub(crate) work: u64,
}

impl CountedSat {
    pub(crate) fn new() -> Self {
        let options = SolverOpts { min_learnts_lim: 5000, ..SolverOpts::default() };
        Self { solver: batsat::Solver::new(options, ConflictsLeft(0)), clause: Vec::new(), work: 0 }
    }

    pub(crate) fn fresh(&mut self) -> Lit {
        self.work += cost::load(1, 0);
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.work += cost::load(0, 1);
        self.clause.clear();
        self.clause.extend(clause);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// Whether the clauses have a solution. `None` if the work reached `end` first.
    pub(crate) fn solve(&mut self, end: u64, control: &Control) -> Option<bool> {
        let mut conflicts = FIRST_CONFLICTS;
        while self.work < end && !control.is_over() {
            let before = self.work_of_search();
            self.solver.cb_mut().0 = conflicts;
            let answer = self.solver.solve_limited(&[]);
            let spent = self.work_of_search() - before
                + cost::START_VARIABLE * u64::from(self.solver.num_vars());
            self.work += spent;
            if answer != lbool::UNDEF {
                return Some(answer == lbool::TRUE);
            }
            // The solver cannot be stopped by work, so the next call gets the conflicts that fit.
            let fitting = end.saturating_sub(self.work) / spent.div_ceil(conflicts);
            conflicts = fitting.clamp(1, MOST_CONFLICTS_PER_CALL.min(2 * conflicts));
        }
        None
    }

    fn work_of_search(&self) -> u64 {
        let solver = &self.solver;
        cost::solve(solver.num_propagations(), solver.num_decisions(), solver.num_conflicts())
    }

    /// The literal's value in the last solution.
    pub(crate) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether the literal is known to be false in every solution.
    pub(crate) fn is_never(&self, literal: Lit) -> bool {
        self.solver.value_lvl_0(literal) == lbool::FALSE
    }
}
