//! Which rules complete rows break, worked out for 64 rows at a time.
//!
//! Each value has a word with a bit for each row that holds it, so the logic of a rule is a few
//! operations on words. A rule that only rare values can break is tried only where they occur.

use std::ops::Range;

use tway_model::bits::ones;
use tway_model::evaluate::{each_parameter, holds};
use tway_model::table::{OPEN, Table, offsets};
use tway_model::{Error, Expr, Model};
use tway_runtime::Control;

/// A task takes this many rows at least, so that it is worth a thread.
const FEWEST_ROWS: usize = 512;

/// A condition with its negations moved to the leaves. The values of all parameters are numbered
/// in a row.
enum Condition<'a> {
    /// Having the value has this truth.
    Has(usize, bool),
    All(Vec<Self>),
    Any(Vec<Self>),
    Differ(Box<[Self; 2]>),
    /// The expression, which is evaluated row by row, has this truth.
    Other(&'a Expr, bool),
}

/// A model's rules, made ready for many rows.
pub(crate) struct Judge<'a> {
    /// The number of each parameter's first value, and then the count of all.
    starts: Vec<usize>,
    /// For each rule, that it is broken.
    breaches: Vec<Condition<'a>>,
    /// The rules to try on all rows.
    always: Vec<usize>,
    /// For each value, the rules to try where it occurs. Each comes with a value that a row needs
    /// as well to break it, which spares most of them the evaluation.
    triggered: Vec<Vec<(usize, usize)>>,
}

impl Condition<'_> {
    /// A value other than this one that every row which meets the condition has.
    fn needed_beside(&self, other: usize) -> Option<usize> {
        match self {
            Self::Has(value, true) => (*value != other).then_some(*value),
            Self::All(parts) => parts.iter().find_map(|part| part.needed_beside(other)),
            Self::Any(parts) if parts.len() == 1 => parts[0].needed_beside(other),
            _ => None,
        }
    }
}

impl<'a> Judge<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let starts = offsets(model.sizes());
        let triggered = vec![Vec::new(); starts[starts.len() - 1]];
        let mut judge = Self { starts, breaches: Vec::new(), always: Vec::new(), triggered };
        for (index, rule) in model.rules().iter().enumerate() {
            let breach = judge.condition(rule.expr(), false);
            match judge.triggers(&breach) {
                Some((_, values)) => values.into_iter().for_each(|value| {
                    let needed = breach.needed_beside(value).unwrap_or(value);
                    judge.triggered[value].push((index, needed));
                }),
                None => judge.always.push(index),
            }
            judge.breaches.push(breach);
        }
        judge
    }

    /// The pairs of a complete row and a rule that it breaks, by index and ascending.
    pub(crate) fn broken_rules(
        &self,
        rows: &Table,
        control: &Control,
    ) -> Result<Vec<(usize, usize)>, Error> {
        let count = if self.breaches.is_empty() { 0 } else { rows.len() };
        let step = count.div_ceil(control.threads()).max(FEWEST_ROWS).next_multiple_of(64);
        let parts = (0..count).step_by(step).map(|start| start..count.min(start + step));
        let found = control.map(parts, |part| self.broken_among(rows, part, control));
        Ok(found.into_iter().collect::<Result<Vec<_>, Error>>()?.concat())
    }

    /// The same on this thread, for a part of the rows that ends at a word's end or with the last.
    pub(crate) fn broken_among(
        &self,
        rows: &Table,
        part: Range<usize>,
        control: &Control,
    ) -> Result<Vec<(usize, usize)>, Error> {
        let (mut holders, mut broken) = (vec![0; self.triggered.len()], Vec::new());
        for first in part.step_by(64) {
            control.check()?;
            self.judge_word(rows, first, &mut holders, &mut broken);
        }
        broken.sort_unstable();
        broken.dedup();
        Ok(broken)
    }

    /// That the expression has this `truth`.
    fn condition(&self, expr: &'a Expr, truth: bool) -> Condition<'a> {
        match expr {
            Expr::Not(inner) => self.condition(inner, !truth),
            Expr::Any(parts) | Expr::All(parts) => {
                let parts = parts.iter().map(|part| self.condition(part, truth)).collect();
                let is_any = matches!(expr, Expr::Any(_)) == truth;
                if is_any { Condition::Any(parts) } else { Condition::All(parts) }
            }
            Expr::Iff(left, right) => {
                let sides = [self.condition(left, true), self.condition(right, !truth)];
                Condition::Differ(Box::new(sides))
            }
            Expr::In(parameter, values) => match values[..] {
                [value] => Condition::Has(self.starts[*parameter] + value, truth),
                _ => {
                    let mut accepts = vec![!truth; self.size(*parameter)];
                    values.iter().for_each(|&value| accepts[value] = truth);
                    self.has_accepted(*parameter, &accepts)
                }
            },
            Expr::Compare(left, _, right) => {
                let mut mentions = Vec::new();
                [left, right].iter().for_each(|t| each_parameter(t, &mut |p| mentions.push(p)));
                mentions.dedup();
                let [only] = mentions[..] else { return Condition::Other(expr, truth) };
                let accepts = (0..self.size(only)).map(|value| holds(expr, &|_| value) == truth);
                self.has_accepted(only, &Vec::from_iter(accepts))
            }
            _ => Condition::Other(expr, truth),
        }
    }

    /// That the parameter has an accepted value. It lists those or the others, whichever are fewer.
    fn has_accepted(&self, parameter: usize, accepts: &[bool]) -> Condition<'a> {
        let truth = 2 * accepts.iter().filter(|&&accepts| accepts).count() <= accepts.len();
        let listed = (0..accepts.len()).filter(|&value| accepts[value] == truth);
        let parts = listed.map(|value| Condition::Has(self.starts[parameter] + value, truth));
        if truth { Condition::Any(parts.collect()) } else { Condition::All(parts.collect()) }
    }

    fn size(&self, parameter: usize) -> usize {
        self.starts[parameter + 1] - self.starts[parameter]
    }

    /// Values of which a row needs one to meet the condition, and how many of them 64 random rows
    /// hold on average. They are of use only if that is below 1.
    fn triggers(&self, condition: &Condition) -> Option<(f64, Vec<usize>)> {
        match condition {
            Condition::Has(value, true) => {
                let size = self.size(self.starts.partition_point(|start| start <= value) - 1);
                (size > 64).then(|| (64.0 / size as f64, vec![*value]))
            }
            Condition::All(parts) => {
                parts.iter().filter_map(|it| self.triggers(it)).min_by(|a, b| a.0.total_cmp(&b.0))
            }
            Condition::Any(parts) => parts.iter().try_fold((0.0, Vec::new()), |mut all, part| {
                let (mean, values) = self.triggers(part)?;
                all.1.extend(values);
                Some((all.0 + mean, all.1)).filter(|all| all.0 < 1.0)
            }),
            _ => None,
        }
    }

    /// Adds what the 64 rows from `first` on break. The `holders` are all zero between calls.
    fn judge_word(
        &self,
        rows: &Table,
        first: usize,
        holders: &mut [u64],
        broken: &mut Vec<(usize, usize)>,
    ) {
        let (mut complete, mut present) = (0, Vec::new());
        for (bit, row) in rows.rows().skip(first).take(64).enumerate() {
            if !row.contains(&OPEN) {
                complete |= 1 << bit;
                for (start, &cell) in self.starts.iter().zip(row) {
                    let value = start + usize::from(cell);
                    if holders[value] == 0 {
                        present.push(value);
                    }
                    holders[value] |= 1 << bit;
                }
            }
        }
        let word = Word { rows, first, holders };
        let mut try_rule = |rule: usize, among: u64| {
            let breakers = word.meeting(&self.breaches[rule], among);
            ones(breakers).for_each(|bit| broken.push((first + bit, rule)));
        };
        self.always.iter().for_each(|&rule| try_rule(rule, complete));
        for &value in &present {
            for &(rule, needed) in &self.triggered[value] {
                if holders[value] & holders[needed] != 0 {
                    try_rule(rule, holders[value]);
                }
            }
        }
        present.iter().for_each(|&value| holders[value] = 0);
    }
}

/// The 64 rows from `first` on, and for each value those that hold it.
struct Word<'a> {
    rows: &'a Table,
    first: usize,
    holders: &'a [u64],
}

impl Word<'_> {
    /// Those `among` the rows that meet the condition.
    #[inline]
    fn meeting(&self, condition: &Condition, among: u64) -> u64 {
        match *condition {
            Condition::Has(value, true) => among & self.holders[value],
            Condition::Has(value, false) => among & !self.holders[value],
            _ if among == 0 => 0,
            _ => self.meeting_compound(condition, among),
        }
    }

    fn meeting_compound(&self, condition: &Condition, among: u64) -> u64 {
        match condition {
            Condition::Has(..) => self.meeting(condition, among),
            Condition::All(parts) => parts.iter().fold(among, |all, it| self.meeting(it, all)),
            Condition::Any(parts) => {
                parts.iter().fold(0, |any, it| any | self.meeting(it, among & !any))
            }
            Condition::Differ(sides) => {
                self.meeting(&sides[0], among) ^ self.meeting(&sides[1], among)
            }
            Condition::Other(expr, truth) => ones(among).fold(0, |met, bit| {
                let row = self.rows.row(self.first + bit);
                met | u64::from(holds(expr, &|parameter| row[parameter].into()) == *truth) << bit
            }),
        }
    }
}
