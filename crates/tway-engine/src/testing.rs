//! Small problems, and plain recounts of what rows cover, for property tests.

use std::collections::BTreeSet;

use tway_model::table::{Cell, OPEN, Table, given_cells};
use tway_model::{Expr, Model, Requirement, Rule};
use tway_runtime::{Control, Rng};
use tway_testing::{Shape, all_rows, can_cover, random_model};

use crate::constraint::{Propagator, RowClauses, Solver};
use crate::construct::{FeasibilitySource, Ipog};
use crate::coverage::{Requirements, Subsets};
use crate::problem::{Problem, Slice};

/// The model's part without negative values, if it has a valid row.
pub(crate) fn problem(model: &Model) -> Option<(Problem, Solver)> {
    let slice = Slice::all(model, &Requirements::new(Requirement::all_of(model))).next()?;
    Problem::new(model, slice, &Control::default()).unwrap()
}

/// That part, with a complete suite for it.
pub(crate) fn solved(model: &Model) -> Option<(Problem, Table)> {
    let ((problem, mut solver), control) = (problem(model)?, Control::default());
    let ipog = Ipog::new(&problem, FeasibilitySource::Solver(&mut solver), Rng::new(0), &control);
    let (suite, _) = ipog.unwrap().run().unwrap();
    Some((problem, suite))
}

/// The required interactions that the rows hold.
pub(crate) fn interactions_of(problem: &Problem, rows: &Table) -> BTreeSet<Vec<Cell>> {
    let mut held = BTreeSet::new();
    problem.stated.each_set(|set| {
        held.extend(
            rows.rows().map(|row| set.iter().map(|&column| (column, row[column])).collect()),
        );
    });
    held
}

/// How many column sets of a uniform array lack an interaction among the first `values` values.
pub(crate) fn incomplete_sets(array: &Table, values: usize, strength: usize) -> usize {
    let (mut subsets, mut incomplete) = (Subsets::new(array.width(), strength), 0);
    while let Some((set, _)) = subsets.advance() {
        let held =
            array.rows().map(|row| set.iter().map(|&column| row[column]).collect::<Vec<_>>());
        let held: BTreeSet<_> =
            held.filter(|tuple| tuple.iter().all(|&v| usize::from(v) < values)).collect();
        incomplete += usize::from(held.len() < values.pow(strength as u32));
    }
    incomplete
}

/// A small model whose values often force or exclude each other, sometimes with a group or a cover.
pub(crate) fn tight_model(rng: &mut Rng) -> Model {
    let shape = Shape { parameters: 6, values: 3, strength: 3, rules: 1, ..Shape::POSITIVE };
    let mut model = random_model(shape, rng);
    let sizes = model.sizes();
    for _ in 0..rng.below(2 * sizes.len()) {
        let mut test = || {
            let column = rng.below(sizes.len());
            Expr::is(column, rng.below(sizes[column]))
        };
        let [first, second, third] = [test(), test(), test()];
        let rule = match rng.below(6) {
            0 => Expr::Iff(Box::new(first), Box::new(second)),
            1 | 2 => first.implies(second),
            3 | 4 => first.implies(!second),
            _ => !Expr::All(vec![first, second, third]),
        };
        model.add_rule(Rule::new(rule, "")).unwrap();
    }
    model
}

/// A reduced problem with all that the methods under rules need, and its valid rows.
pub(crate) struct TightCase {
    pub(crate) problem: Problem,
    pub(crate) clauses: RowClauses,
    pub(crate) propagator: Propagator,
    pub(crate) solver: Solver,
    pub(crate) valid: Table,
}

impl TightCase {
    /// Every third case has given rows, some of them with open cells.
    pub(crate) fn all(count: u64) -> impl Iterator<Item = (Self, Rng)> {
        (0..count).filter_map(|seed| {
            // The harness shows this only when the test fails.
            println!("seed {seed}");
            let mut rng = Rng::new(seed);
            let mut case = Self::new(&tight_model(&mut rng))?;
            for _ in 0..if seed % 3 == 0 { 1 + rng.below(3) } else { 0 } {
                let (row, openness) = (case.valid.row(rng.below(case.valid.len())), rng.below(3));
                let cells = row.iter().map(|&it| if rng.below(3) < openness { OPEN } else { it });
                case.problem.given.push(&Vec::from_iter(cells));
            }
            Some((case, rng))
        })
    }

    pub(crate) fn new(model: &Model) -> Option<Self> {
        let (mut problem, solver) = problem(model)?;
        let clauses = RowClauses::new(&problem.rules, &Control::default()).unwrap();
        let mut propagator = Propagator::new(&clauses.cnf);
        problem.reduce(&clauses, &mut propagator);
        let rows =
            all_rows(&problem.sizes).into_iter().map(|row| row.into_iter().map(|v| v as u16));
        let valid = rows.map(Vec::from_iter).filter(|row| problem.rules.allow(row));
        let valid = Table::from_cells(problem.width(), valid.flatten().collect());
        Some(Self { problem, clauses, propagator, solver, valid })
    }

    /// The given rows, each with its first completion, and then all valid rows.
    pub(crate) fn exhaustive_suite(&self) -> Table {
        let first = self.problem.given.rows().filter_map(|row| self.completions(row).next());
        let cells = first.chain(self.valid.rows()).flatten().copied();
        Table::from_cells(self.problem.width(), cells.collect())
    }

    fn completions<'a>(&'a self, row: &'a [u16]) -> impl Iterator<Item = &'a [u16]> {
        self.valid.rows().filter(|valid| given_cells(row).all(|(c, value)| valid[c] == value))
    }

    /// The suite must be valid, start with the given rows, and cover what was stated.
    pub(crate) fn assert_complete(&self, suite: &Table) {
        let problem = &self.problem;
        assert!(suite.rows().all(|row| problem.rules.allow(row)));
        for (index, given) in problem.given.rows().enumerate() {
            assert!(self.completions(given).any(|row| row == suite.row(index)));
        }
        assert_eq!(interactions_of(problem, suite), interactions_of(problem, &self.valid));
    }

    /// The size of the smallest complete suite, if the case is small enough to try them all.
    pub(crate) fn optimum(&self) -> Option<usize> {
        let all = interactions_of(&self.problem, &self.valid);
        if all.is_empty() || all.len() > 128 || self.valid.len() > 18 {
            return None;
        }
        let held = |row: &[u16]| {
            let holds = |cells: &Vec<Cell>| cells.iter().all(|&(column, it)| row[column] == it);
            all.iter().fold(0, |bits, cells| bits << 1 | u128::from(holds(cells)))
        };
        let given = self.problem.given.rows().map(|row| self.completions(row).map(held).collect());
        let (given, valid) = (Vec::from_iter(given), Vec::from_iter(self.valid.rows().map(held)));
        let missing = u128::MAX >> (128 - all.len());
        (0..).find(|&more| can_cover(&given, &valid, more, missing)).map(|more| given.len() + more)
    }
}
