//! The limits that keep a hard question to the SAT solver from hanging the caller.

use std::time::Duration;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, lbool};
use tway_model::{Error, limits};

use crate::Control;

/// The clock is read once in this many conflicts, so easy questions never see it.
const CONFLICTS_PER_LOOK: u64 = 64;

/// Stops a solver when its work is cancelled, out of time, or past [`limits::CONFLICTS`].
pub struct Watchdog {
    control: Control,
    conflicts: u64,
    last_look: Option<Duration>,
    overtime: Duration,
    verdict: Option<Error>,
}

impl Watchdog {
    /// The watchdog for a new solver.
    pub fn new(control: &Control) -> Self {
        let (control, overtime) = (control.clone(), Duration::ZERO);
        Self { control, conflicts: 0, last_look: None, overtime, verdict: None }
    }

    /// Whether the solver's clauses have a solution in which all `assumptions` are true.
    pub fn solve(solver: &mut Solver<Self>, assumptions: &[Lit]) -> Result<bool, Error> {
        solver.cb().control.check()?;
        match solver.solve_limited(assumptions) {
            answer if answer == lbool::TRUE => Ok(true),
            answer if answer == lbool::FALSE => Ok(false),
            _ => Err(solver.cb().verdict.clone().unwrap_or(Error::TimedOut)),
        }
    }

    fn look(&mut self) -> Result<(), Error> {
        self.control.check()?;
        if self.control.deadline.is_none() && self.conflicts > limits::CONFLICTS {
            return Err(Error::TimedOut);
        }
        if self.control.is_over() {
            let now = self.control.now();
            self.overtime += now.saturating_sub(self.last_look.replace(now).unwrap_or(now));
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

    #[inline]
    fn stop(&self) -> bool {
        self.verdict.is_some()
    }
}
