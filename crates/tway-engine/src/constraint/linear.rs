//! A term is linear if it is a constant plus one number for each column, chosen by its value.
//!
//! Each part of the term is brought to whole numerators over one denominator. Both stay within 60
//! bits in every row, so the model's 128-bit arithmetic cannot overflow, and the two agree. A term
//! that is larger, or undefined in some row, does not count as linear.

use std::collections::BTreeMap;

use num_integer::gcd;
use tway_model::evaluate::{each_parameter, number};
use tway_model::{Arithmetic, Term, fraction};

/// Leaves room to add a few totals and bounds in 64 bits.
const LARGEST: i128 = 1 << 60;

pub(super) struct LinearTerm {
    constant: i64,
    /// By column, what each value adds.
    tables: BTreeMap<usize, Vec<i64>>,
    /// Positive.
    denominator: i64,
    /// At least the magnitude of the constant plus the greatest in each table.
    magnitude: i64,
}

impl LinearTerm {
    /// `left - right`, where column `c` has `size(c)` values.
    pub(super) fn difference(
        left: &Term,
        right: &Term,
        size: &impl Fn(usize) -> usize,
    ) -> Option<Self> {
        Self::new(left, size)?.plus(Self::new(right, size)?.times(-1, 1)?)
    }

    fn new(term: &Term, size: &impl Fn(usize) -> usize) -> Option<Self> {
        let Term::Apply(left, operation, right) = term else { return Self::tabulate(term, size) };
        let scaled = |term: &Term, (above, below)| Self::new(term, size)?.times(above, below);
        match operation {
            Arithmetic::Add => Self::new(left, size)?.plus(Self::new(right, size)?),
            Arithmetic::Subtract => Self::difference(left, right, size),
            _ => match (operation, as_fraction(left), as_fraction(right)) {
                (Arithmetic::Multiply, Some(factor), _) => scaled(right, factor),
                (Arithmetic::Multiply, _, Some(factor)) => scaled(left, factor),
                (Arithmetic::Divide, _, Some((above, below))) if above != 0 => {
                    scaled(left, (below * above.signum(), above.abs()))
                }
                _ => Self::tabulate(term, size),
            },
        }
    }

    /// Any term that mentions at most one column.
    fn tabulate(term: &Term, size: &impl Fn(usize) -> usize) -> Option<Self> {
        let columns = columns_of(term);
        let count = match columns[..] {
            [] => 1,
            [column] => size(column),
            _ => return None,
        };
        let fractions = (0..count).map(|value| number(term, &|_| value).map(fraction));
        let fractions: Vec<(i128, i128)> = fractions.collect::<Option<_>>()?;
        let denominator =
            fractions.iter().try_fold(1, |common, &(_, below)| lcm(common, small(below)?))?;
        let numerator =
            |&(above, below): &(i128, i128)| product(small(above)?, denominator / small(below)?);
        let table: Vec<i64> = fractions.iter().map(numerator).collect::<Option<_>>()?;
        let magnitude = table.iter().map(|numerator| numerator.abs()).max()?;
        let (constant, tables) = match columns.first() {
            Some(&column) => (0, [(column, table)].into()),
            None => (table[0], BTreeMap::new()),
        };
        Some(Self { constant, tables, denominator, magnitude })
    }

    /// The product with `above / below`, of which the second is positive.
    fn times(mut self, above: i128, below: i128) -> Option<Self> {
        let above = small(above)?;
        self.denominator = product(self.denominator, small(below)?)?;
        if above != 1 {
            self.magnitude = product(self.magnitude, above.abs())?;
            self.constant *= above;
            self.tables.values_mut().flatten().for_each(|numerator| *numerator *= above);
        }
        Some(self)
    }

    fn plus(self, other: Self) -> Option<Self> {
        let common = lcm(self.denominator, other.denominator)?;
        let expand = |term: Self| {
            let factor = (common / term.denominator).into();
            term.times(factor, factor)
        };
        let (mut sum, other) = (expand(self)?, expand(other)?);
        sum.magnitude = small((sum.magnitude + other.magnitude).into())?;
        sum.constant += other.constant;
        for (column, table) in other.tables {
            let own = sum.tables.entry(column).or_insert_with(|| vec![0; table.len()]);
            own.iter_mut().zip(table).for_each(|(own, more)| *own += more);
        }
        Some(sum)
    }

    /// The numerator as a constant plus a positive unit times the columns' weights. Each column's
    /// least weight is 0, and columns that make no difference are left out.
    pub(super) fn into_weights(mut self) -> (i64, i64, BTreeMap<usize, Vec<i64>>) {
        for table in self.tables.values_mut() {
            let least = table.iter().copied().min().unwrap_or(0);
            table.iter_mut().for_each(|numerator| *numerator -= least);
            self.constant += least;
        }
        self.tables.retain(|_, table| table.iter().any(|&numerator| numerator > 0));
        let unit = self.tables.values().flatten().copied().fold(0, gcd).max(1);
        self.tables.values_mut().flatten().for_each(|numerator| *numerator /= unit);
        (self.constant, unit, self.tables)
    }
}

/// The columns that the term mentions. If it is only one, then once.
fn columns_of(term: &Term) -> Vec<usize> {
    let mut columns = Vec::new();
    each_parameter(term, &mut |column| columns.push(column));
    columns.dedup();
    columns
}

/// The term's number, if it is defined and mentions no column.
fn as_fraction(term: &Term) -> Option<(i128, i128)> {
    columns_of(term).is_empty().then(|| number(term, &|_| 0).map(fraction))?
}

fn small(number: i128) -> Option<i64> {
    (-LARGEST..=LARGEST).contains(&number).then_some(number as i64)
}

fn product(a: i64, b: i64) -> Option<i64> {
    small(i128::from(a) * i128::from(b))
}

fn lcm(a: i64, b: i64) -> Option<i64> {
    product(a / gcd(a, b), b)
}
