//! Conditions as literals. Each value of a parameter has a literal of its own.

use std::collections::{BTreeMap, HashMap};

use batsat::{Lit, SolverInterface};
use tway_model::evaluate::{each_parameter, holds};
use tway_model::{Comparison, Error, Expr, Number, Term, limits};
use tway_runtime::Control;

use super::gates::{Choice, Gates};
use super::sums::{Sum, split_sum};
use super::terms::Quantity;

/// An operation is encoded case by case up to this many pairs of operands, and in binary beyond.
const MOST_PAIRS: usize = 20_000;
/// A whole sum may pair as many cases as this many operations, or as one once the solver has
/// `MANY_CLAUSES`. So many large sums do not exhaust the memory, but are added in binary.
const OPERATIONS_PER_SUM: usize = 25;
const MANY_CLAUSES: u64 = 2_000_000;

pub(crate) struct Encoding<'a> {
    pub(crate) gates: Gates,
    /// For each parameter, the model's values that it may take, ascending.
    kept: &'a [Vec<usize>],
    choices: HashMap<usize, Choice>,
    pub(crate) most_pairs: usize,
}

#[deny(clippy::wildcard_enum_match_arm)]
impl<'a> Encoding<'a> {
    pub(crate) fn new(kept: &'a [Vec<usize>], control: &Control) -> Self {
        Self { gates: Gates::new(control), kept, choices: HashMap::new(), most_pairs: MOST_PAIRS }
    }

    /// The literals of the values that a parameter keeps.
    pub(crate) fn values(&mut self, parameter: usize) -> &[Lit] {
        let size = self.kept[parameter].len();
        &self.choices.entry(parameter).or_insert_with(|| self.gates.choice(size)).is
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
                let each = Vec::from_iter(parts.iter().map(|part| self.alternatives(part, truth)));
                // Beside a part that always holds, one that is too large to encode does not matter.
                if each.iter().flatten().any(|literals| literals.contains(&self.gates.yes)) {
                    return Ok(vec![self.gates.yes]);
                }
                return Ok(each.into_iter().collect::<Result<Vec<_>, _>>()?.concat());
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
                let kept = self.kept;
                mentions.retain(|&parameter| kept[parameter].len() > 1);
                mentions.dedup();
                if let [] | [_] = mentions[..] {
                    let only = mentions.pop().unwrap_or(0);
                    let holds_at =
                        |&at: &usize| holds(expr, &|p| kept[p][if p == only { at } else { 0 }]);
                    self.has_one_of(only, (0..kept[only].len()).filter(holds_at).collect())
                } else {
                    self.compare(left, *comparison, right)?
                }
            }
            _ => unreachable!("the crates of one release know the same variants"),
        };
        Ok(vec![is_true ^ !truth])
    }

    /// That both terms are defined and compare in this way.
    fn compare(&mut self, left: &Term, how: Comparison, right: &Term) -> Result<Lit, Error> {
        let sum = self.difference(left, how, right)?;
        let has_room = self.gates.solver.num_clauses() < MANY_CLAUSES;
        let budget = self.most_pairs.saturating_mul(if has_room { OPERATIONS_PER_SUM } else { 1 });
        if let Some(literal) = sum.as_ref().and_then(|it| self.gates.compare_sum(it, how, budget)) {
            return Ok(literal);
        }
        let (left, right) = (self.quantity(left)?, self.quantity(right)?);
        let literal = self.gates.compare(left, how, right)?;
        if let Some(sum) = sum.filter(|_| has_room) {
            self.gates.decide_roughly(&sum, how, literal, self.most_pairs);
        }
        Ok(literal)
    }

    /// The sum `left - right`, where bounds on it suit the comparison.
    fn difference(
        &mut self,
        left: &Term,
        how: Comparison,
        right: &Term,
    ) -> Result<Option<Sum>, Error> {
        let mut terms = Vec::new();
        split_sum(left, Number::from(1), &mut terms);
        split_sum(right, Number::from(-1), &mut terms);
        // Bounds cannot take one value out of the middle of a range, as cases do.
        if terms.len() == 2 && matches!(how, Comparison::Equal | Comparison::NotEqual) {
            return Ok(None);
        }
        let has_few_cases = |term: &Term| {
            let mut cases = 1usize;
            each_parameter(term, &mut |p| cases = cases.saturating_mul(self.kept[p].len()));
            cases <= self.most_pairs
        };
        if !terms.iter().all(|(term, _)| has_few_cases(term)) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for (term, factor) in terms {
            let Quantity::Cases(cases) = self.quantity(term)? else { return Ok(None) };
            parts.push((cases, factor));
        }
        Ok(Sum::new(&parts))
    }

    /// That the parameter has one of the kept values at these places.
    fn has_one_of(&mut self, parameter: usize, mut places: Vec<usize>) -> Lit {
        places.sort_unstable();
        places.dedup();
        let size = self.kept[parameter].len();
        // A long list is cheaper as the denial of the other values.
        let is_denial = 2 * places.len() > size;
        if is_denial {
            places = (0..size).filter(|at| places.binary_search(at).is_err()).collect();
        }
        if places.is_empty() {
            return self.gates.yes ^ !is_denial;
        }
        self.values(parameter);
        let Choice { is, is_before } = &self.choices[&parameter];
        let runs = Vec::from_iter(places.chunk_by(|a, b| a + 1 == *b).map(|run| match *run {
            [first, .., last] => self.gates.and(!is_before[first], is_before[last + 1]),
            _ => is[run[0]],
        }));
        self.gates.or(runs) ^ is_denial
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
