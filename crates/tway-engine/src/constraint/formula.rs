//! A formula is a rule in negation normal form, restricted to some of each parameter's values. It
//! holds in exactly the rows in which the rule does.
//!
//! Negation is pushed down to the leaves, so a false `All` or `Any` can only be mended by making
//! one of its false parts true. Constants are folded away, and the tests on one column are merged.

use tway_model::evaluate::{compares, each_parameter};
use tway_model::{Comparison, Expr, Term};

use super::linear::LinearTerm;
use super::sum::Sum;
use super::value_set::ValueSet;
use crate::cost;
use crate::tuning::MOST_CONDITION_TESTS;

#[derive(Clone, Debug)]
pub(super) enum Formula {
    /// The column has one of these values: neither none nor all of them.
    In(usize, ValueSet),
    /// True when empty.
    All(Vec<Formula>),
    /// False when empty.
    Any(Vec<Formula>),
    Iff(Box<[Formula; 2]>),
    /// A linear comparison of at least two columns.
    Sum(Box<Sum>),
    /// Any other comparison.
    Compare(Box<Relation>),
    /// At most one part is true.
    AtMostOne(Vec<Formula>),
}

/// One part of a rule.
#[derive(Clone, Debug)]
pub(super) struct Conjunct {
    pub(super) formula: Formula,
    /// The model's rule that it came from; none for the limit on negative values.
    pub(super) rule: Option<usize>,
    /// How many rule checks one evaluation counts as.
    pub(super) checks: u64,
}

impl Conjunct {
    pub(super) fn new(formula: Formula, rule: Option<usize>) -> Self {
        let (mut addends, mut operands) = (0, 0);
        formula.each_leaf(&mut |leaf| match leaf {
            Formula::Sum(sum) => addends += sum.addends.len(),
            Formula::Compare(relation) => relation.each_column(&mut |_| operands += 1),
            _ => {}
        });
        Self { formula, rule, checks: cost::conjunct_checks(addends, operands) }
    }
}

/// A comparison that spans several columns, and the truth that it must have.
#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub(super) left: Term,
    pub(super) comparison: Comparison,
    pub(super) right: Term,
    pub(super) truth: bool,
}

impl Relation {
    fn holds(&self, value_of: &impl Fn(usize) -> usize) -> bool {
        compares(&self.left, self.comparison, &self.right, value_of) == self.truth
    }

    fn each_column(&self, visit: &mut impl FnMut(usize)) {
        each_parameter(&self.left, visit);
        each_parameter(&self.right, visit);
    }
}

impl Formula {
    /// The formula that says `expr` has this `truth`. Column `c` has the model's values `kept[c]`,
    /// which ascend and are numbered anew from 0.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn new(expr: &Expr, truth: bool, kept: &[Vec<u16>]) -> Self {
        let lower = |parts: &[Expr]| parts.iter().map(|p| Self::new(p, truth, kept)).collect();
        match expr {
            Expr::Constant(constant) => Self::constant(*constant == truth),
            Expr::In(column, values) => {
                let kept = &kept[*column];
                let renumbered =
                    values.iter().filter_map(|&v| kept.binary_search(&(v as u16)).ok());
                let set = ValueSet::new(kept.len(), renumbered);
                Self::test(*column, if truth { set } else { set.complement() })
            }
            Expr::Not(inner) => Self::new(inner, !truth, kept),
            Expr::All(parts) => Self::join(truth, lower(parts)),
            Expr::Any(parts) => Self::join(!truth, lower(parts)),
            Expr::Iff(left, right) => {
                let left = Self::new(left, truth, kept);
                match left.as_constant() {
                    Some(constant) => Self::new(right, constant, kept),
                    None => Self::Iff(Box::new([left, Self::new(right, true, kept)])),
                }
            }
            Expr::Compare(left, comparison, right) => {
                let (left, right) = (restrict(left, kept), restrict(right, kept));
                Self::relation(Relation { left, comparison: *comparison, right, truth }, kept)
            }
            _ => unreachable!("the crates of one release know the same variants"),
        }
    }

    fn constant(truth: bool) -> Self {
        if truth { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub(super) fn as_test(&self) -> Option<(usize, &ValueSet)> {
        if let Self::In(column, set) = self { Some((*column, set)) } else { None }
    }

    fn test(column: usize, set: ValueSet) -> Self {
        match (set.len(), set.excluded()) {
            (0, _) => Self::constant(false),
            (_, 0) => Self::constant(true),
            _ => Self::In(column, set),
        }
    }

    fn relation(relation: Relation, kept: &[Vec<u16>]) -> Self {
        let mut columns = Vec::new();
        relation.each_column(&mut |column| columns.push(column));
        columns.dedup();
        match columns[..] {
            [] => Self::constant(relation.holds(&|_| 0)),
            [column] => {
                let size = kept[column].len();
                let values = (0..size).filter(|&value| relation.holds(&|_| value));
                Self::test(column, ValueSet::new(size, values))
            }
            _ => {
                match LinearTerm::difference(&relation.left, &relation.right, &|c| kept[c].len()) {
                    Some(linear) => {
                        Self::sum(Sum::new(linear, relation.comparison, relation.truth))
                    }
                    None => Self::Compare(Box::new(relation)),
                }
            }
        }
    }

    fn sum(sum: Sum) -> Self {
        match (sum.as_constant(), &sum.addends[..]) {
            (Some(truth), _) => Self::constant(truth),
            (None, [only]) => {
                let size = only.weights.len();
                let holds = |&v: &usize| sum.accepts(only.weights[v]);
                Self::test(only.column, ValueSet::new(size, (0..size).filter(holds)))
            }
            (None, _) => Self::Sum(Box::new(sum)),
        }
    }

    /// `All` of the parts, or `Any` of them. The cheap tests on single columns come first.
    fn join(all: bool, mut pending: Vec<Self>) -> Self {
        let (mut tests, mut others) = (Vec::new(), Vec::new());
        while let Some(part) = pending.pop() {
            match part {
                Self::In(column, set) => tests.push((column, set)),
                Self::All(parts) if all => pending.extend(parts),
                Self::Any(parts) if !all => pending.extend(parts),
                other => others.push(other),
            }
        }
        tests.sort_by_key(|(column, _)| *column);
        tests.dedup_by(|(column, set), (earlier_column, earlier)| {
            let same = column == earlier_column;
            if same {
                earlier.merge(set, |a, b| if all { a & b } else { a | b });
            }
            same
        });
        let tests = tests.into_iter().map(|(column, set)| Self::test(column, set));
        let mut parts: Vec<Self> = tests.chain(others.into_iter().rev()).collect();
        if parts.iter().any(|part| part.as_constant() == Some(!all)) {
            return Self::constant(!all);
        }
        match parts.len() {
            1 => parts.remove(0),
            _ if all => Self::All(parts),
            _ => Self::Any(parts),
        }
    }

    /// Adds to `conjuncts` formulas that together say the same. "If a then b and c" becomes two,
    /// so that a changed cell wakes only the part that concerns it.
    pub(super) fn split(self, conjuncts: &mut Vec<Self>) {
        match self {
            Self::All(parts) => parts.into_iter().for_each(|part| part.split(conjuncts)),
            Self::Any(parts) => match &parts[..] {
                [tests @ .., Self::All(consequences)]
                    if tests.len() <= MOST_CONDITION_TESTS
                        && tests.iter().all(|test| matches!(test, Self::In(..))) =>
                {
                    for consequence in consequences {
                        let clause = tests.iter().chain([consequence]).cloned().collect();
                        Self::join(false, clause).split(conjuncts);
                    }
                }
                _ => conjuncts.push(Self::Any(parts)),
            },
            other => conjuncts.push(other),
        }
    }

    /// Whether the formula holds in a complete row.
    #[inline]
    pub(super) fn holds(&self, row: &[u16]) -> bool {
        match self {
            Self::In(column, set) => set.contains(row[*column]),
            compound => compound.compound_holds(row),
        }
    }

    /// It stays out of line, so that the test of a single column needs no call.
    #[inline(never)]
    fn compound_holds(&self, row: &[u16]) -> bool {
        match self {
            Self::In(column, set) => set.contains(row[*column]),
            Self::All(parts) => parts.iter().all(|part| part.holds(row)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(row)),
            Self::Iff(sides) => sides[0].holds(row) == sides[1].holds(row),
            Self::Sum(sum) => sum.accepts(sum.total(row)),
            Self::Compare(relation) => relation.holds(&|column| row[column].into()),
            Self::AtMostOne(parts) => parts.iter().filter(|part| part.holds(row)).nth(1).is_none(),
        }
    }

    /// Calls `visit` for each test and comparison.
    fn each_leaf(&self, visit: &mut dyn FnMut(&Self)) {
        let parts = match self {
            Self::All(parts) | Self::Any(parts) | Self::AtMostOne(parts) => &parts[..],
            Self::Iff(sides) => &sides[..],
            Self::In(..) | Self::Sum(_) | Self::Compare(_) => return visit(self),
        };
        parts.iter().for_each(|part| part.each_leaf(visit));
    }

    /// The most addends in any of its sums.
    pub(super) fn longest_sum(&self) -> usize {
        let mut longest = 0;
        self.each_leaf(&mut |leaf| {
            if let Self::Sum(sum) = leaf {
                longest = longest.max(sum.addends.len());
            }
        });
        longest
    }

    /// Calls `visit` for each mention of a column. With a set, only a change to a value outside it
    /// can make the formula false through that mention; without one, any change can.
    pub(super) fn each_mention(&self, visit: &mut dyn FnMut(usize, Option<&ValueSet>)) {
        let mut either_way = |parts: &[Self]| {
            parts.iter().for_each(|part| part.each_mention(&mut |column, _| visit(column, None)));
        };
        match self {
            Self::Iff(sides) => either_way(&sides[..]),
            Self::AtMostOne(parts) => either_way(parts),
            Self::In(column, set) => visit(*column, Some(set)),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|p| p.each_mention(visit)),
            Self::Sum(sum) => sum.addends.iter().for_each(|it| visit(it.column, it.safe.as_ref())),
            Self::Compare(relation) => relation.each_column(&mut |column| visit(column, None)),
        }
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn restrict(term: &Term, kept: &[Vec<u16>]) -> Term {
    match term {
        Term::Constant(_) => term.clone(),
        Term::Parameter(column, numbers) => match &kept[*column][..] {
            [only] => Term::Constant(numbers[usize::from(*only)]),
            values => {
                Term::Parameter(*column, values.iter().map(|&v| numbers[usize::from(v)]).collect())
            }
        },
        Term::Apply(left, operation, right) => {
            restrict(left, kept).apply(*operation, restrict(right, kept))
        }
        _ => unreachable!("the crates of one release know the same variants"),
    }
}
