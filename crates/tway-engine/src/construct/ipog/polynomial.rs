//! In Bush's orthogonal array, a row lists the values of a polynomial of degree below `t` over a
//! prime field. Its first `t` cells fix the polynomial, and so each later cell.
//!
//! Where columns are large and about equally so, greedy choices waste many rows. Rows that follow
//! the polynomial share no tuple, so IPOG tries that value first.

use tway_model::table::OPEN;

use crate::construct::algebra::field::prime_powers;

/// The next column's value, as a linear form in a row's first cells.
pub(super) struct Extrapolation {
    prime: u64,
    /// The first `t` columns, each with its factor.
    factors: Vec<(usize, u64)>,
}

impl Extrapolation {
    /// For the column after the `earlier` ones, if they fix a polynomial and the field has a point
    /// left for it.
    pub(super) fn new(earlier: &[usize], strength: usize, sizes: &[usize]) -> Option<Self> {
        let first = earlier.get(..strength).filter(|_| strength > 1)?;
        let largest = first.iter().map(|&column| sizes[column]).max()?;
        let prime = (largest..).find(|&number| prime_powers(number) == [(number, number)])?;
        let (point, prime) = (earlier.len() as u64, prime as u64);
        // Lagrange's basis polynomial for one of the points 0 to t - 1, at the new point.
        let basis = |own: u64| {
            (0..strength as u64).filter(|&other| other != own).try_fold(1, |product, other| {
                let inverse = (1..prime).find(|it| it * (prime + own - other) % prime == 1)?;
                Some(product * (point - other) % prime * inverse % prime)
            })
        };
        if point >= prime {
            return None;
        }
        let factors = first.iter().zip(0..).map(|(&column, own)| Some((column, basis(own)?)));
        Some(Self { prime, factors: factors.collect::<Option<_>>()? })
    }

    /// The value for a row whose first cells are settled. The column may be too small to have it.
    pub(super) fn value(&self, row: &[u16]) -> Option<usize> {
        let term = |&(column, factor): &(usize, u64)| {
            (row[column] != OPEN).then(|| factor * u64::from(row[column]))
        };
        Some((self.factors.iter().map(term).sum::<Option<u64>>()? % self.prime) as usize)
    }
}
