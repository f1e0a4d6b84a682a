//! The SAT solver, with the limits that keep a hard question from hanging the caller.

use std::time::{Duration, Instant};

use batsat::{Callbacks, ClauseKind, EmptyTheory, Lit, SolverInterface, SolverOpts, lbool};

use crate::control::Control;
use crate::{Error, limits};

/// The clock is read once in this many conflicts, so easy questions never see it.
const CONFLICTS_PER_LOOK: u64 = 64;

struct Watchdog {
    control: Control,
    conflicts: u64,
    last_look: Option<Instant>,
    overtime: Duration,
    verdict: Option<Error>,
}

impl Watchdog {
    fn look(&mut self) -> Result<(), Error> {
        self.control.check()?;
        if self.control.deadline.is_none() && self.conflicts > limits::CONFLICTS {
            return Err(Error::TimedOut);
        }
        if self.control.is_over() {
            let now = Instant::now();
            self.overtime += self.last_look.replace(now).map_or(Duration::ZERO, |last| now - last);
        }
        match self.overtime > self.control.grace() {
            false => Ok(()),
            true if self.control.cancel.is_cancelled() => Err(Error::Cancelled),
            true => Err(Error::TimedOut),
        }
    }
}

impl Callbacks for Watchdog {
    fn on_start(&mut self) {
        (self.conflicts, self.last_look, self.verdict) = (0, None, None);
    }

    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts += 1;
            if self.conflicts.is_multiple_of(CONFLICTS_PER_LOOK) {
                self.verdict = self.look().err();
            }
        }
    }

    fn stop(&self) -> bool {
        self.verdict.is_some()
    }
}

pub(super) struct Sat {
    solver: batsat::Solver<Watchdog>,
    clause: Vec<Lit>,
}

impl Sat {
    pub(super) fn new(control: &Control) -> Self {
        // Random polarity makes solutions differ, so that each vouches for many new interactions.
        let options = SolverOpts { rnd_pol: true, min_learnts_lim: 1000, ..SolverOpts::default() };
        let watchdog = Watchdog {
            control: control.clone(),
            conflicts: 0,
            last_look: None,
            overtime: Duration::ZERO,
            verdict: None,
        };
        Self { solver: batsat::Solver::new(options, watchdog), clause: Vec::new() }
    }

    pub(super) fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(super) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(clause);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub(super) fn clauses(&self) -> u64 {
        self.solver.num_clauses()
    }

    /// Whether the clauses have a solution in which all `assumptions` are true.
    pub(super) fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Error> {
        self.solver.cb().control.check()?;
        match self.solver.solve_limited(assumptions) {
            answer if answer == lbool::TRUE => Ok(true),
            answer if answer == lbool::FALSE => Ok(false),
            _ => Err(self.solver.cb().verdict.clone().unwrap_or(Error::TimedOut)),
        }
    }

    /// Propagates `assumption` alone, and lets `read` ask which literals that makes false.
    /// `never` is a literal that is always false: assuming it next ends the search right there.
    pub(super) fn propagate(
        &mut self,
        assumption: Lit,
        never: Lit,
        read: impl FnOnce(&dyn Fn(Lit) -> bool),
    ) {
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
    pub(super) fn blames(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(!assumption)
    }
}
