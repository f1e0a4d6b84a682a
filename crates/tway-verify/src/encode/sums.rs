//! Comparisons of sums, as bounds on their partial sums.
//!
//! A literal says that the first addends reach a threshold, and only thresholds that can decide the
//! comparison get one. Unit propagation then finds every value that a bound excludes (Abío and
//! others, "A New Look at BDDs for Pseudo-Boolean Constraints", 2012).

use std::cmp::Ordering;

use batsat::Lit;
use tway_model::{Arithmetic, Comparison, Number, Term, apply, fraction};

use super::gates::Gates;
use super::terms::Cases;

/// Factors and the common denominator stay below this, and the scaled sum below its square. So no
/// step of the model's 128-bit arithmetic overflows, and the order of the steps does not matter.
const SMALL: i128 = 1 << 31;

/// Adds terms with factors whose sum is `factor` times this term, and is defined when it is.
pub(super) fn split_sum<'a>(term: &'a Term, factor: Number, parts: &mut Vec<(&'a Term, Number)>) {
    let Term::Apply(left, operation, right) = term else { return parts.push((term, factor)) };
    let scaled = |operation, by: Number| {
        let is_small = |(above, below): (i128, i128)| above != 0 && above.abs().max(below) < SMALL;
        apply(factor, operation, by).filter(|&product| is_small(fraction(product)))
    };
    let (inner, scaled) = match (&**left, *operation, &**right) {
        (_, Arithmetic::Add | Arithmetic::Subtract, _) => {
            let sign = Number::from(if *operation == Arithmetic::Add { 1 } else { -1 });
            let signed = scaled(Arithmetic::Multiply, sign);
            signed.iter().for_each(|_| split_sum(left, factor, parts));
            (&**right, signed)
        }
        (inner, Arithmetic::Multiply | Arithmetic::Divide, Term::Constant(by))
        | (Term::Constant(by), Arithmetic::Multiply, inner) => (inner, scaled(*operation, *by)),
        _ => (term, None),
    };
    match scaled {
        Some(factor) => split_sum(inner, factor, parts),
        None => parts.push((term, factor)),
    }
}

/// A sum of whole numbers, less a bound, that has the sign of the sum that it stands for.
pub(super) struct Sum {
    /// The cases of each addend that varies, ascending from 0.
    addends: Vec<Vec<(i128, Lit)>>,
    bound: i128,
    /// The literals that say that an addend is undefined.
    undefined: Vec<Lit>,
}

impl Sum {
    /// The sum of the cases times their factors, if its numbers are small.
    pub(super) fn new(parts: &[(Cases, Number)]) -> Option<Self> {
        let (mut fractions, mut denominator) = (Vec::new(), 1);
        for (cases, factor) in parts {
            let mut scaled = Vec::new();
            for (number, &is) in cases.iter().filter_map(|(number, is)| number.zip(Some(is))) {
                let (above, below) = fraction(apply(number, Arithmetic::Multiply, *factor)?);
                if above.abs() >= SMALL * SMALL || below >= SMALL {
                    return None;
                }
                denominator *= below / common_divisor(denominator, below);
                (denominator < SMALL).then(|| scaled.push((above, below, is)))?;
            }
            fractions.push(scaled);
        }
        let (mut addends, mut bound, mut magnitude) = (Vec::new(), 0, 0);
        for cases in fractions {
            let whole = cases.iter().map(|&(above, below, is)| (above * (denominator / below), is));
            let mut cases = Vec::from_iter(whole);
            cases.sort_unstable();
            let (least, most) = (cases.first()?.0, cases.last()?.0);
            cases.iter_mut().for_each(|case| case.0 -= least);
            (bound, magnitude) = (bound - least, magnitude + least.abs().max(most.abs()));
            addends.extend((cases.len() > 1).then_some(cases));
        }
        // With the largest addends last, the partial sums stay small.
        addends.sort_by_key(|cases| (cases[cases.len() - 1].0, cases.len()));
        let undefined = parts.iter().filter_map(|(cases, _)| cases.get(&None).copied()).collect();
        (magnitude < SMALL * SMALL).then_some(Self { addends, bound, undefined })
    }

    /// The sum in larger units, with its addends rounded up or down and its bound the other way.
    fn rounded(&self, unit: i128, is_up: bool) -> Self {
        let round = |n: i128, is_up| (n + if is_up { unit - 1 } else { 0 }).div_euclid(unit);
        let addend = |cases: &Vec<_>| cases.iter().map(|&(n, is)| (round(n, is_up), is)).collect();
        let (addends, bound) =
            (self.addends.iter().map(addend).collect(), round(self.bound, !is_up));
        Self { addends, bound, undefined: self.undefined.clone() }
    }

    fn most(&self) -> i128 {
        self.addends.iter().map(|cases| cases[cases.len() - 1].0).sum()
    }

    /// For each count of first addends, the ascending thresholds that they may or may not reach and
    /// that matter to the `targets` of the whole sum. It tries at most `budget` cases on them.
    fn thresholds(&self, targets: &[i128], mut budget: usize) -> Option<Vec<Vec<i128>>> {
        let mut most = self.most();
        let open = |most: i128| move |threshold: &i128| (1..=most).contains(threshold);
        let mut levels = vec![Vec::from_iter(targets.iter().copied().filter(open(most)))];
        for cases in self.addends.iter().skip(1).rev() {
            let after = &levels[levels.len() - 1];
            budget = budget.checked_sub(after.len().saturating_mul(cases.len()))?;
            most -= cases[cases.len() - 1].0;
            let rests = cases.iter().flat_map(|case| after.iter().map(|goal| goal - case.0));
            let mut before = Vec::from_iter(rests.filter(open(most)));
            before.sort();
            before.dedup();
            levels.push(before);
        }
        levels.reverse();
        Some(levels)
    }
}

fn common_divisor(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl Gates {
    /// That the sum is defined and compares with zero in this way, if `budget` cases suffice.
    pub(super) fn compare_sum(&mut self, sum: &Sum, how: Comparison, budget: usize) -> Option<Lit> {
        use Comparison::*;
        let targets = match how {
            Less | GreaterOrEqual => &[sum.bound][..],
            LessOrEqual | Greater => &[sum.bound + 1],
            Equal | NotEqual => &[sum.bound, sum.bound + 1],
        };
        let (mut reached, yes) = (Vec::new(), self.yes);
        for (cases, thresholds) in sum.addends.iter().zip(sum.thresholds(targets, budget)?) {
            reached = self.add_addend(&reached, cases, &thresholds);
        }
        let [reaches, exceeds] = [0, 1].map(|more| reaching(&reached, sum.bound + more, yes));
        let is_accepted = match how {
            Less | GreaterOrEqual => reaches ^ (how == Less),
            LessOrEqual | Greater => exceeds ^ (how == LessOrEqual),
            Equal | NotEqual => self.and(reaches, !exceeds) ^ (how == NotEqual),
        };
        let is_undefined = self.or(&sum.undefined[..]);
        Some(self.and(is_accepted, !is_undefined))
    }

    /// Adds that the sum in larger units decides the `comparison`, where it is clearly above or
    /// below zero. That is implied, but hard for the solver to see in binary adders.
    pub(super) fn decide_roughly(
        &mut self,
        sum: &Sum,
        how: Comparison,
        comparison: Lit,
        budget: usize,
    ) {
        let steps = budget / sum.addends.iter().map(Vec::len).sum::<usize>().max(1);
        let unit = sum.bound.min(sum.most() - sum.bound).max(0) / steps.max(1) as i128 + 1;
        for (side, ordering) in
            [(Comparison::Greater, Ordering::Greater), (Comparison::Less, Ordering::Less)]
        {
            let rough = sum.rounded(unit, ordering.is_lt());
            if let Some(is_clear) = self.compare_sum(&rough, side, budget.saturating_mul(2)) {
                self.clause([!is_clear, comparison ^ !how.holds(ordering)]);
            }
        }
    }

    /// For each threshold, that an addend and the partial sum `before` it reach that together.
    fn add_addend(
        &mut self,
        before: &[(i128, Lit)],
        cases: &[(i128, Lit)],
        thresholds: &[i128],
    ) -> Vec<(i128, Lit)> {
        // For each case, and for the end: that the addend is at least that.
        let mut at_least = vec![!self.yes; cases.len() + 1];
        for (at, &(_, is)) in cases.iter().enumerate().rev() {
            self.clause([!is, !at_least[at + 1]]);
            at_least[at] = if at == 0 { self.yes } else { self.or([is, at_least[at + 1]]) };
        }
        let (mut after, mut last_rests) = (Vec::<(i128, Lit)>::new(), Vec::new());
        for &threshold in thresholds {
            if before.is_empty() {
                after.push((threshold, at_least[cases.partition_point(|it| it.0 < threshold)]));
                continue;
            }
            let rests = cases.iter().map(|case| reaching(before, threshold - case.0, self.yes));
            let (rests, lower) = (Vec::from_iter(rests), after.last().map_or(self.yes, |it| it.1));
            // Two thresholds with no possible sum between them share a literal.
            let reaches = if rests == last_rests { lower } else { self.variable() };
            if reaches != lower {
                self.clause([!reaches, lower]);
                for (at, &rest) in rests.iter().enumerate() {
                    if at == 0 || rests[at - 1] != rest {
                        self.clause([!at_least[at], !rest, reaches]);
                    }
                    if rests.get(at + 1) != Some(&rest) {
                        self.clause([at_least[at + 1], rest, !reaches]);
                    }
                }
            }
            after.push((threshold, reaches));
            last_rests = rests;
        }
        after
    }
}

/// That a partial sum reaches a threshold. One without a literal is reached always or never.
fn reaching(sum: &[(i128, Lit)], threshold: i128, yes: Lit) -> Lit {
    sum.binary_search_by_key(&threshold, |it| it.0).map_or(yes ^ (threshold > 0), |at| sum[at].1)
}
