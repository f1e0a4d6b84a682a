//! Arithmetic and comparisons become circuits, one operation at a time. A result is undefined
//! exactly where the model's own arithmetic leaves it so.
//!
//! A quantity starts as a list of cases, one for each number that it can be, which propagates well.
//! Equal partial results share a case, so a long sum stays small. Where even the cases of two
//! operands are too many to pair, the quantity becomes a fraction of binary words.

use std::collections::BTreeMap;

use batsat::Lit;
use tway_model::{Arithmetic, Comparison, Error, Number, apply, fraction};

use super::circuit::Circuit;
use super::word::Word;

#[derive(Clone)]
pub(super) enum Quantity {
    /// Ascending numbers whose literals exclude each other. If none is true, it is undefined.
    Cases(Vec<(Number, Lit)>),
    Binary(Fraction),
}

/// Where it is defined, the denominator is positive.
#[derive(Clone)]
pub(super) struct Fraction {
    numerator: Word,
    denominator: Word,
    defined: Lit,
}

impl Circuit {
    /// `left operation right`, by cases if that pairs no more than `most_pairs` of them.
    pub(super) fn apply(
        &mut self,
        (left, operation, right): (Quantity, Arithmetic, Quantity),
        most_pairs: usize,
    ) -> Result<Quantity, Error> {
        if let (Quantity::Cases(left), Quantity::Cases(right)) = (&left, &right)
            && left.len().saturating_mul(right.len()) <= most_pairs
        {
            return Ok(Quantity::Cases(self.apply_to_cases(left, operation, right)));
        }
        let (left, right) = (self.fraction(left)?, self.fraction(right)?);
        self.apply_to_fractions(&left, operation, &right).map(Quantity::Binary)
    }

    fn apply_to_cases(
        &mut self,
        left: &[(Number, Lit)],
        operation: Arithmetic,
        right: &[(Number, Lit)],
    ) -> Vec<(Number, Lit)> {
        let mut sources: BTreeMap<Option<Number>, Vec<[Lit; 2]>> = BTreeMap::new();
        for &(a, is_a) in left {
            for &(b, is_b) in right {
                sources.entry(apply(a, operation, b)).or_default().push([!is_a, !is_b]);
            }
        }
        for operand in [left, right] {
            let defined = self.any(operand.iter().map(|&(_, literal)| literal));
            sources.entry(None).or_default().push([defined; 2]);
        }
        let result = self.order_encoding(sources.len());
        for (pairs, &outcome) in sources.values().zip(&result.is) {
            pairs.iter().for_each(|&[a, b]| self.sat.add([a, b, outcome]));
        }
        sources.into_keys().zip(result.is).filter_map(|(number, is)| Some((number?, is))).collect()
    }

    fn fraction(&mut self, quantity: Quantity) -> Result<Fraction, Error> {
        match quantity {
            Quantity::Binary(fraction) => Ok(fraction),
            Quantity::Cases(cases) => {
                let parts = cases.iter().map(|&(number, is)| (fraction(number), is));
                let (above, below): (Vec<_>, Vec<_>) =
                    parts.map(|((above, below), is)| ((above, is), (below, is))).unzip();
                let defined = self.any(cases.iter().map(|&(_, literal)| literal));
                let (numerator, denominator) = (self.word(&above)?, self.word(&below)?);
                Ok(Fraction { numerator, denominator, defined })
            }
        }
    }

    fn apply_to_fractions(
        &mut self,
        left: &Fraction,
        operation: Arithmetic,
        right: &Fraction,
    ) -> Result<Fraction, Error> {
        let mut defined = self.all([left.defined, right.defined]);
        let common = self.product(&left.denominator, &right.denominator)?;
        if operation == Arithmetic::Multiply {
            let numerator = self.product(&left.numerator, &right.numerator)?;
            return Ok(Fraction { numerator, denominator: common, defined });
        }
        // Both numerators over the common denominator.
        let a = self.product(&left.numerator, &right.denominator)?;
        let b = self.product(&right.numerator, &left.denominator)?;
        if !matches!(operation, Arithmetic::Add | Arithmetic::Subtract) {
            let by_zero = self.is_zero(&b);
            defined = self.all([defined, !by_zero]);
        }
        let (numerator, denominator) = match operation {
            Arithmetic::Divide => (self.negate_if(b.sign(), &a), self.negate_if(b.sign(), &b)),
            Arithmetic::Quotient => {
                (self.divide(&a, &b).0, self.word(&[(1, self.constant(true))])?)
            }
            Arithmetic::Remainder => (self.divide(&a, &b).1, common),
            _ => (self.sum(&a, &b, operation == Arithmetic::Subtract)?, common),
        };
        Ok(Fraction { numerator, denominator, defined })
    }

    /// That both are defined and compare in this way.
    pub(super) fn compare(
        &mut self,
        left: Quantity,
        comparison: Comparison,
        right: Quantity,
    ) -> Result<Lit, Error> {
        if let (Quantity::Cases(left), Quantity::Cases(right)) = (&left, &right) {
            return Ok(self.compare_cases(left, comparison, right));
        }
        let (left, right) = (self.fraction(left)?, self.fraction(right)?);
        let difference = self.apply_to_fractions(&left, Arithmetic::Subtract, &right)?;
        let (less, equal) = (difference.numerator.sign(), self.is_zero(&difference.numerator));
        let greater = self.all([!less, !equal]);
        let holds = self.accepted(comparison, [less, equal, greater]);
        Ok(self.all([difference.defined, holds]))
    }

    /// Linear in the number of cases: each left case meets a prefix and a suffix of the right.
    fn compare_cases(
        &mut self,
        left: &[(Number, Lit)],
        comparison: Comparison,
        right: &[(Number, Lit)],
    ) -> Lit {
        let never = self.constant(false);
        let (mut before, mut from) = (vec![never; right.len() + 1], vec![never; right.len() + 1]);
        for (low, high) in (0..right.len()).zip((0..right.len()).rev()) {
            before[low + 1] = self.any([before[low], right[low].1]);
            from[high] = self.any([from[high + 1], right[high].1]);
        }
        let cases = left.iter().map(|&(number, is)| {
            let outcomes = match right.binary_search_by_key(&number, |&(other, _)| other) {
                Ok(at) => [from[at + 1], right[at].1, before[at]],
                Err(at) => [from[at], never, before[at]],
            };
            let holds = self.accepted(comparison, outcomes);
            self.all([is, holds])
        });
        let cases: Vec<Lit> = cases.collect();
        self.any(cases)
    }

    /// Any of the outcomes "less", "equal" and "greater" that the comparison accepts.
    fn accepted(&mut self, comparison: Comparison, outcomes: [Lit; 3]) -> Lit {
        use std::cmp::Ordering::{Equal, Greater, Less};
        let outcomes = [Less, Equal, Greater].into_iter().zip(outcomes);
        self.any(outcomes.filter(|&(ordering, _)| comparison.holds(ordering)).map(|(_, is)| is))
    }
}
