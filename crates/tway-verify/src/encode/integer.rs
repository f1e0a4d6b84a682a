//! Integers as a sign and the bits of a magnitude, for arithmetic with too many cases to list.
//!
//! Every magnitude has room for its largest value, so nothing wraps. Zero may have either sign.

use batsat::Lit;
use tway_model::{Error, limits};

use super::gates::Gates;

#[derive(Clone)]
pub(super) struct Integer {
    pub(super) is_negative: Lit,
    /// The lowest first. Any bit past the end is 0.
    bits: Vec<Lit>,
    largest: u128,
}

impl Integer {
    pub(super) fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

impl Gates {
    /// The integer whose literal is true, of cases that exclude each other; 0 if none is.
    pub(super) fn integer(&mut self, cases: &[(i128, Lit)]) -> Result<Integer, Error> {
        let mut any = |has: &dyn Fn(i128) -> bool| {
            self.or(Vec::from_iter(cases.iter().filter(|case| has(case.0)).map(|case| case.1)))
        };
        let largest = cases.iter().map(|case| case.0.unsigned_abs()).max().unwrap_or(0);
        let bits = (0..width(largest)?).map(|bit| any(&|n| n.unsigned_abs() >> bit & 1 == 1));
        Ok(Integer { bits: bits.collect(), is_negative: any(&|number| number < 0), largest })
    }

    pub(super) fn is_nonzero(&mut self, integer: &Integer) -> Lit {
        self.or(&integer.bits[..])
    }

    pub(super) fn add(&mut self, left: &Integer, right: &Integer) -> Result<Integer, Error> {
        let largest = left.largest.saturating_add(right.largest);
        let subtracts = self.xor(left.is_negative, right.is_negative);
        let (bits, carry) = self.add_bits(&left.bits, &right.bits, subtracts, width(largest)?);
        // A subtraction without a carry has passed zero, so its result is negated.
        let is_reversed = self.and(subtracts, !carry);
        let (bits, _) = self.add_bits(&[], &bits, is_reversed, bits.len());
        Ok(Integer { is_negative: self.xor(left.is_negative, is_reversed), bits, largest })
    }

    pub(super) fn multiply(&mut self, left: &Integer, right: &Integer) -> Result<Integer, Error> {
        let largest = left.largest.saturating_mul(right.largest);
        let (width, mut bits) = (width(largest)?, Vec::new());
        for (shift, &digit) in right.bits.iter().enumerate() {
            let mut term = vec![!self.yes; shift];
            term.extend(left.bits.iter().map(|&bit| self.and(bit, digit)));
            bits = self.add_bits(&bits, &term, !self.yes, width).0;
        }
        Ok(Integer { is_negative: self.xor(left.is_negative, right.is_negative), bits, largest })
    }

    /// The quotient toward zero and its remainder. They mean nothing if the divisor is zero.
    pub(super) fn divide(&mut self, dividend: &Integer, divisor: &Integer) -> (Integer, Integer) {
        let (mut quotient, mut rest) = (dividend.clone(), Vec::new());
        for bit in quotient.bits.iter_mut().rev() {
            rest.insert(0, *bit);
            (_, *bit) = self.add_bits(&rest, &divisor.bits, self.yes, divisor.bits.len() + 1);
            let taken = Vec::from_iter(divisor.bits.iter().map(|&digit| self.and(digit, *bit)));
            rest = self.add_bits(&rest, &taken, self.yes, divisor.bits.len()).0;
        }
        quotient.is_negative = self.xor(dividend.is_negative, divisor.is_negative);
        let largest = divisor.largest;
        (quotient, Integer { is_negative: dividend.is_negative, bits: rest, largest })
    }

    /// The lowest `width` bits of a sum or, where `subtracts` is true, of a difference, and the
    /// carry. After a subtraction the carry says that `left` is at least `right`.
    fn add_bits(
        &mut self,
        left: &[Lit],
        right: &[Lit],
        subtracts: Lit,
        width: usize,
    ) -> (Vec<Lit>, Lit) {
        let (mut bits, mut carry) = (Vec::new(), subtracts);
        for place in 0..width {
            let [a, b] = [left, right].map(|bits| bits.get(place).copied().unwrap_or(!self.yes));
            let b = self.xor(b, subtracts);
            let odd = self.xor(a, b);
            bits.push(self.xor(odd, carry));
            let carries = [self.and(a, b), self.and(odd, carry)];
            carry = self.or(carries);
        }
        (bits, carry)
    }
}

fn width(largest: u128) -> Result<usize, Error> {
    Ok(limits::require_word(largest)? - 1)
}
