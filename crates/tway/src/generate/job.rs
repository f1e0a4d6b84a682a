//! One generation, stage by stage: split, build, shrink, arrange, verify.

use std::time::Instant;

use super::given::Given;
use super::parts::{self, Part};
use super::{Effort, Generator, Outcome, Shortcut, Statistics};
use crate::constraint::Solver;
use crate::construct::{learn, learning_settings};
use crate::control::Control;
use crate::portfolio::{self, Ablation, Budget, First, first_suite};
use crate::problem::{Demands, Problem};
use crate::rng::Rng;
use crate::table::Table;
use crate::{Algorithm, Error, Model, Suite, bound, finish, verify};

/// How many interactions, summed over rows, are read to order a suite: at fast effort, and else.
const MOST_ARRANGED: [u128; 2] = [50_000, 2_000_000];

pub(super) struct Job<'a> {
    options: &'a Generator,
    model: &'a Model,
    start: Instant,
    control: Control,
    rng: Rng,
    statistics: Statistics,
}

/// A part with its first suite and its lower bound.
struct Built {
    part: Part,
    first: First,
    /// For the suites that complete each of its given rows within this part.
    bound: usize,
}

/// The parts of a model with their first suites, and the values that no valid test can hold.
type Start = (Vec<Built>, Vec<(usize, usize)>);

impl<'a> Job<'a> {
    pub(super) fn new(options: &'a Generator, model: &'a Model) -> Self {
        let start = Instant::now();
        let deadline = options.time.and_then(|time| start.checked_add(time));
        let control = Control::observed(options.cancel.clone(), deadline, options.observer.clone());
        Self {
            options,
            model,
            start,
            control,
            rng: Rng::new(options.seed),
            statistics: Statistics::default(),
        }
    }

    pub(super) fn run(mut self) -> Result<Outcome, Error> {
        let demands = Demands::of(self.model);
        let room = self.room_after(self.options.given.len())?;
        let (built, dead_values) = self.build_all(&demands)?;
        let finishing = self.control.finishing(self.start.elapsed());
        // No complete suite can fit then, and a greedy one has the better first rows.
        let added = |built: &Built| built.bound - built.part.given_at.len();
        let is_hopeless = room < built.iter().map(added).sum();
        let (parts, mut suites) = match self.shrinks() && !is_hopeless {
            true => self.shrink(built),
            false => built.into_iter().map(|built| (built.part, built.first.rows)).unzip(),
        };
        let mut turns = self.arrange(&parts, &mut suites);
        let is_cut = turns.len() > room;
        if is_cut {
            turns.truncate(room);
            self.stretch(&parts, &mut suites, &turns);
            turns = self.arrange(&parts, &mut suites);
        }
        let rows = parts::join(&parts, &suites, &turns, self.model.parameters().len());
        drop(suites);
        self.verify(&demands, &rows, is_cut, &finishing)?;
        self.statistics.elapsed = self.start.elapsed();
        Ok(Outcome {
            suite: Suite::from_cells(self.model, rows.into_cells()),
            statistics: self.statistics,
            dead_values,
        })
    }

    /// The bound alone. It takes a first suite, which shows what is possible.
    pub(super) fn lower_bound(mut self) -> Result<usize, Error> {
        self.build_all(&Demands::of(self.model))?;
        Ok(self.statistics.lower_bound)
    }

    /// Builds a first suite for each part, and sets the lower bound.
    fn build_all(&mut self, demands: &Demands) -> Result<Start, Error> {
        demands.require_within_limits(&self.model.sizes())?;
        let (model, control, mut built) = (self.model, self.control.clone(), Vec::new());
        let given = Given::new(model, &self.options.given, &control)?;
        let dead_values = parts::split(model, demands, &given.rows, &control, |part, solver| {
            self.build(part, solver).map(|part| built.push(part))
        })?;
        self.statistics.lower_bound = bound_of_whole(&built, &given.is_movable);
        Ok((built, dead_values))
    }

    /// How many tests may follow the given ones.
    fn room_after(&self, given: usize) -> Result<usize, Error> {
        let most = self.options.max_tests.unwrap_or(usize::MAX);
        most.checked_sub(given).ok_or_else(|| {
            Error::InvalidInput(format!(
                "{given} tests are given, which is more than the limit of {most}"
            ))
        })
    }

    fn shrinks(&self) -> bool {
        let by_default =
            self.options.algorithm == Algorithm::Auto && self.options.effort == Effort::Normal;
        by_default || self.options.effort == Effort::High || self.options.time.is_some()
    }

    /// A first suite for a part.
    fn build(&mut self, part: Part, solver: &mut Solver) -> Result<Built, Error> {
        let Generator { algorithm, ablation, population, iterations, .. } = *self.options;
        let (problem, control) = (&part.problem, &self.control);
        let wants_atlbo = matches!(ablation, Ablation::WithAtlbo | Ablation::AtlboAlone);
        let settings = learning_settings(
            if wants_atlbo { Algorithm::Atlbo } else { algorithm },
            population,
            iterations,
        );
        let learn = |settings| {
            learn(problem, solver, settings, self.rng.fork(), control, &mut self.statistics)
        };
        let first = match settings.map(learn).transpose()? {
            Some(rows) if ablation != Ablation::WithAtlbo => {
                First { rows, growth_work: Some(0), rival: None }
            }
            rival => {
                First { rival, ..first_suite(problem, solver, ablation, &mut self.rng, control)? }
            }
        };
        let bound = bound::lower_bound(problem, &first.rows, &vec![true; problem.given.len()]);
        Ok(Built { part, first, bound })
    }

    /// The parts share one budget, by how many rows each could lose.
    fn shrink(&mut self, built: Vec<Built>) -> (Vec<Part>, Vec<Table>) {
        let excess = |built: &Built| (built.first.rows.len() - built.bound) as f64;
        let all_excess: f64 = built.iter().map(excess).sum();
        let mut excess_left = all_excess;
        let shrink = |built: Built| {
            let share = if self.control.deadline.is_some() { excess_left } else { all_excess };
            let (budget, control) =
                self.budget(&built.part.problem, excess(&built) / share.max(1.0));
            excess_left -= excess(&built);
            let is_auto = self.options.algorithm == Algorithm::Auto;
            let plan = (budget, if is_auto { self.options.ablation } else { Ablation::AtlboAlone });
            let (suite, shortcut) = portfolio::improve(
                &built.part.problem,
                (built.first, built.bound),
                plan,
                &mut self.rng,
                &control,
            );
            self.statistics.shortcuts.extend(shortcut);
            (built.part, suite)
        };
        built.into_iter().map(shrink).unzip()
    }

    /// A share of the effort's work, or of the time that is left, with a control that ends it.
    fn budget(&self, problem: &Problem, share: f64) -> (Budget, Control) {
        let mut control = self.control.clone();
        let Some(deadline) = control.deadline else {
            let whole = Budget::for_effort(problem, self.options.effort);
            return (Budget { work: (whole.work as f64 * share) as u64, ..whole }, control);
        };
        // A suite that may be cut keeps half of the time for what follows.
        let share = if self.options.max_tests.is_some() { share / 2.0 } else { share };
        let time = deadline.saturating_duration_since(Instant::now()).mul_f64(share.min(1.0));
        control.deadline = Some(Instant::now() + time);
        (Budget::for_time(time), control)
    }

    /// Orders each part's rows, and returns from which part each new row of the whole suite comes.
    fn arrange(&mut self, parts: &[Part], suites: &mut [Table]) -> Vec<usize> {
        let most_held =
            MOST_ARRANGED[usize::from(self.shrinks())] / parts.len().clamp(1, 8) as u128;
        let is_as_published = self.options.algorithm != Algorithm::Auto && !self.shrinks();
        let mut turns = Vec::new();
        for (index, (part, rows)) in parts.iter().zip(suites).enumerate() {
            let (gains, shortcuts) = match is_as_published {
                true => (vec![0.0; rows.len() - part.problem.given.len()], Vec::new()),
                false => finish::arrange(&part.problem, rows, most_held, &mut self.rng),
            };
            // At fast effort a rough finish is the usual one.
            if self.shrinks() {
                self.statistics.shortcuts.extend(shortcuts);
            }
            turns.extend(gains.into_iter().map(|gain| (gain, index)));
        }
        turns.sort_by(|a, b| b.0.total_cmp(&a.0));
        turns.into_iter().map(|(_, part)| part).collect()
    }

    /// Cuts each part to its rows among `turns`, and makes the most of those.
    fn stretch(&mut self, parts: &[Part], suites: &mut [Table], turns: &[usize]) {
        for (index, (part, rows)) in parts.iter().zip(suites).enumerate() {
            let kept = turns.iter().filter(|&&turn| turn == index).count();
            let was_cut = part.problem.given.len() + kept < rows.len();
            *rows = rows.select(0..part.problem.given.len() + kept);
            if was_cut && self.shrinks() {
                let (budget, control) =
                    self.budget(&part.problem, (kept + 1) as f64 / (turns.len() + 1) as f64);
                let work = budget.work / 2;
                if !finish::stretch(&part.problem, rows, work, &mut self.rng, &control) {
                    self.statistics.shortcuts.insert(Shortcut::NotMaximised);
                }
            }
        }
    }

    fn verify(
        &mut self,
        demands: &Demands,
        rows: &Table,
        may_fall_short: bool,
        control: &Control,
    ) -> Result<(), Error> {
        self.statistics.interrupted = self.control.cancel.is_cancelled();
        self.control.report("verifying", 0.0, Some(rows.len()));

        let found = verify::check(self.model, demands, rows, 1, control)?;
        if !found.invalid_rows.is_empty() || !found.is_ok() && !may_fall_short {
            let (invalid, missing) = (found.invalid_rows.len(), found.coverage.missing());
            return Err(Error::Internal(format!(
                "a suite has {invalid} invalid rows and lacks {missing} interactions"
            )));
        }
        self.statistics.coverage = found.coverage;
        Ok(())
    }
}

/// The parts' bounds add up, except that another suite may spend a movable row in another part.
/// Two sums allow for that. One treats such rows as if they were not given. The other takes one off
/// for each: adding a copy of each row in the part where tway has it would meet every part's bound.
fn bound_of_whole(built: &[Built], is_movable: &[bool]) -> usize {
    let without_movable = |Built { part, first, bound }: &Built| {
        let stays: Vec<bool> = part.given_at.iter().map(|&row| !is_movable[row]).collect();
        match stays.contains(&false) {
            true => bound::lower_bound(&part.problem, &first.rows, &stays),
            false => *bound,
        }
    };
    let movable = is_movable.iter().filter(|&&is_movable| is_movable).count();
    let less_movable = built.iter().map(|built| built.bound).sum::<usize>() - movable;
    built.iter().map(without_movable).sum::<usize>().max(less_movable).max(is_movable.len())
}
