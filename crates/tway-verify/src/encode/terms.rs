//! Arithmetic and comparisons: case by case where the cases are few, and otherwise as fractions.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use batsat::Lit;
use tway_model::{Arithmetic, Comparison, Error, Number, apply, fraction};

use super::gates::Gates;
use super::integer::Integer;

/// What a term can be. `None` stands for undefined, and exactly one literal is true.
pub(super) type Cases = BTreeMap<Option<Number>, Lit>;

pub(super) enum Quantity {
    Cases(Cases),
    /// A numerator, a denominator of either sign, and whether the fraction is defined.
    Fraction(Integer, Integer, Lit),
}

impl Gates {
    /// The result of an operation, by cases if that pairs no more than `most_pairs` of them.
    pub(super) fn apply(
        &mut self,
        step: (Quantity, Arithmetic, Quantity),
        most_pairs: usize,
    ) -> Result<Quantity, Error> {
        match step {
            (Quantity::Cases(left), operation, Quantity::Cases(right))
                if defined(&left).saturating_mul(defined(&right)) <= most_pairs =>
            {
                Ok(Quantity::Cases(self.apply_by_cases(&left, operation, &right)))
            }
            (left, operation, right) => self.apply_in_binary(left, operation, right),
        }
    }

    fn apply_by_cases(&mut self, left: &Cases, operation: Arithmetic, right: &Cases) -> Cases {
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
        let outcomes = Vec::from_iter(pairs.map(|((a, &is_a), (b, &is_b))| {
            (a.zip(*b).and_then(|(a, b)| apply(a, operation, b)), is_a, is_b)
        }));
        let mut cases: Cases = outcomes.iter().map(|outcome| (outcome.0, outcome.1)).collect();
        let literals = self.choice(cases.len()).is;
        cases.values_mut().zip(literals).for_each(|(case, literal)| *case = literal);
        outcomes.iter().for_each(|(result, a, b)| self.clause([!*a, !*b, cases[result]]));
        cases
    }

    fn in_binary(&mut self, quantity: Quantity) -> Result<(Integer, Integer, Lit), Error> {
        let cases = match quantity {
            Quantity::Fraction(above, below, is_defined) => return Ok((above, below, is_defined)),
            Quantity::Cases(cases) => cases,
        };
        let fractions = cases.iter().filter_map(|(number, &is)| Some((fraction((*number)?), is)));
        let (above, mut below): (Vec<_>, Vec<_>) =
            fractions.map(|((above, below), is)| ((above, is), (below, is))).unzip();
        if below.iter().all(|&(below, _)| below == 1) {
            below = vec![(1, self.yes)];
        }
        let is_defined = cases.get(&None).map_or(self.yes, |&is_undefined| !is_undefined);
        Ok((self.integer(&above)?, self.integer(&below)?, is_defined))
    }

    /// `a / b` and `c / d` under the operation, by the rules for fractions.
    fn apply_in_binary(
        &mut self,
        left: Quantity,
        operation: Arithmetic,
        right: Quantity,
    ) -> Result<Quantity, Error> {
        let ((a, b, has_left), (c, d, has_right)) = (self.in_binary(left)?, self.in_binary(right)?);
        let (has_both, bd) = (self.and(has_left, has_right), self.multiply(&b, &d)?);
        if operation == Arithmetic::Multiply {
            return Ok(Quantity::Fraction(self.multiply(&a, &c)?, bd, has_both));
        }
        let (ad, cb) = (self.multiply(&a, &d)?, self.multiply(&c, &b)?);
        let has_divisor = self.is_nonzero(&c);
        let (above, below, may_apply) = match operation {
            Arithmetic::Add => (self.add(&ad, &cb)?, bd, self.yes),
            Arithmetic::Subtract => (self.add(&ad, &cb.negated())?, bd, self.yes),
            Arithmetic::Divide => (ad, cb, has_divisor),
            Arithmetic::Quotient => {
                (self.divide(&ad, &cb).0, self.integer(&[(1, self.yes)])?, has_divisor)
            }
            Arithmetic::Remainder => (self.divide(&ad, &cb).1, bd, has_divisor),
            _ => unreachable!("the crates of one release know the same variants"),
        };
        Ok(Quantity::Fraction(above, below, self.and(has_both, may_apply)))
    }

    /// That both quantities are defined and compare in this way.
    pub(super) fn compare(
        &mut self,
        left: Quantity,
        how: Comparison,
        right: Quantity,
    ) -> Result<Lit, Error> {
        let accepted = |gates: &mut Gates, outcomes: [Lit; 3]| {
            let orderings = [Ordering::Less, Ordering::Equal, Ordering::Greater];
            let wanted = (0..3).filter(|&at| how.holds(orderings[at]));
            gates.or(Vec::from_iter(wanted.map(|at| outcomes[at])))
        };
        let (left, right) = match (left, right) {
            (Quantity::Cases(left), Quantity::Cases(right)) => (left, right),
            (left, right) => {
                let difference = self.apply_in_binary(left, Arithmetic::Subtract, right)?;
                let (above, below, is_defined) = self.in_binary(difference)?;
                let (differ, sign) =
                    (self.is_nonzero(&above), self.xor(above.is_negative, below.is_negative));
                let outcomes = [self.and(differ, sign), !differ, self.and(differ, !sign)];
                let is_accepted = accepted(self, outcomes);
                return Ok(self.and(is_defined, is_accepted));
            }
        };
        let no = !self.yes;
        if let Comparison::Equal | Comparison::NotEqual = how {
            return Ok(self.compare_for_equality(&left, how == Comparison::Equal, &right));
        }
        // For each number on the right: that the right side is at most that.
        let (mut at_most, mut so_far) = (BTreeMap::new(), no);
        for (&number, &is) in right.iter().filter(|(number, _)| number.is_some()) {
            so_far = self.or([so_far, is]);
            at_most.insert(number, so_far);
        }
        let result = self.variable();
        for (number, &is) in &left {
            let smaller = at_most.range(..number).next_back().map_or(no, |(_, &is)| is);
            let equal = right.get(number).copied().unwrap_or(no);
            let larger = self.and(so_far, !at_most.get(number).copied().unwrap_or(smaller));
            let then = number.map_or(no, |_| accepted(self, [larger, equal, smaller]));
            self.clause([!is, !then, result]);
            self.clause([!is, then, !result]);
        }
        Ok(result)
    }

    /// That both sides are defined, and that their being equal has this `truth`.
    fn compare_for_equality(&mut self, left: &Cases, truth: bool, right: &Cases) -> Lit {
        let are_equal = self.variable();
        let case = |cases: &Cases, number| cases.get(number).copied().unwrap_or(!self.yes);
        let numbers = left.keys().chain(right.keys().filter(|number| !left.contains_key(number)));
        for [a, b] in Vec::from_iter(numbers.map(|it| [case(left, it), case(right, it)])) {
            self.clause([!a, !b, are_equal]);
            self.clause([!a, b, !are_equal]);
            self.clause([a, !b, !are_equal]);
        }
        let undefined = [left, right].into_iter().filter_map(|cases| cases.get(&None).copied());
        let is_undefined = self.or(Vec::from_iter(undefined));
        self.and(are_equal ^ !truth, !is_undefined)
    }
}

fn defined(cases: &Cases) -> usize {
    cases.len() - usize::from(cases.contains_key(&None))
}
