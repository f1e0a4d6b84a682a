//! Conditions as literals. Each value of a parameter has a literal of its own.

use std::collections::{BTreeMap, HashMap};

use batsat::{Lit, SolverInterface};
use tway_model::evaluate::{each_parameter, holds};
use tway_model::{Error, Expr, Term, limits};
use tway_runtime::Control;

use super::gates::Gates;
use super::terms::Quantity;

/// An operation is encoded case by case up to this many pairs of operands, and in binary beyond.
const MOST_PAIRS: usize = 20_000;

pub(crate) struct Encoding<'a> {
    pub(crate) gates: Gates,
    /// For each parameter, the model's values that it may take, ascending.
    kept: &'a [Vec<usize>],
    literals: HashMap<usize, Vec<Lit>>,
    pub(crate) most_pairs: usize,
}

#[deny(clippy::wildcard_enum_match_arm)]
impl<'a> Encoding<'a> {
    pub(crate) fn new(kept: &'a [Vec<usize>], control: &Control) -> Self {
        Self { gates: Gates::new(control), kept, literals: HashMap::new(), most_pairs: MOST_PAIRS }
    }

    /// The literals of the values that a parameter keeps.
    pub(crate) fn values(&mut self, parameter: usize) -> &[Lit] {
        let size = self.kept[parameter].len();
        self.literals.entry(parameter).or_insert_with(|| self.gates.one_of(size))
    }

    /// Requires that the condition has this `truth`.
    pub(crate) fn require(&mut self, expr: &Expr, truth: bool) -> Result<(), Error> {
        let clause = self.alternatives(expr, truth)?;
        self.gates.clause(clause);
        Ok(())
    }

    fn literal(&mut self, expr: &Expr, truth: bool) -> Result<Lit, Error> {
        let alternatives = self.alternatives(expr, truth)?;
        Ok(self.gates.or(alternatives))
    }

    /// Literals of which one is true exactly when the condition has this `truth`.
    fn alternatives(&mut self, expr: &Expr, truth: bool) -> Result<Vec<Lit>, Error> {
        let is_true = match expr {
            Expr::Not(inner) => return self.alternatives(inner, !truth),
            Expr::Any(parts) | Expr::All(parts) if matches!(expr, Expr::Any(_)) == truth => {
                let each = parts.iter().map(|part| self.alternatives(part, truth));
                return Ok(each.collect::<Result<Vec<_>, _>>()?.concat());
            }
            Expr::Any(_) | Expr::All(_) => self.literal(expr, !truth)? ^ truth,
            Expr::Constant(constant) => self.gates.yes ^ !constant,
            Expr::In(parameter, values) => {
                let kept = &self.kept[*parameter];
                let places = values.iter().filter_map(|value| kept.binary_search(value).ok());
                self.has_one_of(*parameter, places.collect())
            }
            Expr::Iff(left, right) => {
                let (left, right) = (self.literal(left, true)?, self.literal(right, true)?);
                !self.gates.xor(left, right)
            }
            Expr::Compare(left, comparison, right) => {
                let mut mentions = Vec::new();
                [left, right].iter().for_each(|t| each_parameter(t, &mut |p| mentions.push(p)));
                mentions.dedup();
                if let [only] = mentions[..] {
                    let kept = &self.kept[only];
                    let places = (0..kept.len()).filter(|&at| holds(expr, &|_| kept[at]));
                    self.has_one_of(only, places.collect())
                } else {
                    let (left, right) = (self.quantity(left)?, self.quantity(right)?);
                    self.gates.compare(left, *comparison, right)?
                }
            }
            _ => unreachable!("the crates of one release know the same variants"),
        };
        Ok(vec![is_true ^ !truth])
    }

    /// That the parameter has one of the kept values at these places.
    fn has_one_of(&mut self, parameter: usize, mut places: Vec<usize>) -> Lit {
        places.sort_unstable();
        let literals = self.values(parameter);
        // A long list is cheaper as the denial of the other values.
        let is_denial = 2 * places.len() > literals.len();
        if is_denial {
            places = (0..literals.len()).filter(|at| places.binary_search(at).is_err()).collect();
        }
        let listed = Vec::from_iter(places.into_iter().map(|at| literals[at]));
        self.gates.or(listed) ^ is_denial
    }

    fn quantity(&mut self, term: &Term) -> Result<Quantity, Error> {
        limits::require_clauses(self.gates.solver.num_clauses())?;
        match term {
            Term::Constant(number) => Ok(Quantity::Cases([(Some(*number), self.gates.yes)].into())),
            Term::Parameter(parameter, numbers) => {
                let mut places: BTreeMap<_, Vec<usize>> = BTreeMap::new();
                for (at, &value) in self.kept[*parameter].iter().enumerate() {
                    places.entry(Some(numbers[value])).or_default().push(at);
                }
                let case = |(number, places)| (number, self.has_one_of(*parameter, places));
                Ok(Quantity::Cases(places.into_iter().map(case).collect()))
            }
            Term::Apply(left, operation, right) => {
                let (left, right) = (self.quantity(left)?, self.quantity(right)?);
                self.gates.apply((left, *operation, right), self.most_pairs)
            }
            _ => unreachable!("the crates of one release know the same variants"),
        }
    }
}
