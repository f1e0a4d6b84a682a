//! Bit-blasting turns integers into circuits. A word is in two's complement, and always wide enough
//! that nothing wraps.

use batsat::Lit;
use tway_model::{Error, limits};

use super::circuit::Circuit;

#[derive(Clone)]
pub(super) struct Word {
    /// From the lowest bit to the sign.
    bits: Vec<Lit>,
    /// No value's magnitude exceeds this.
    bound: u128,
}

impl Word {
    pub(super) fn sign(&self) -> Lit {
        self.bits[self.bits.len() - 1]
    }

    fn extended(&self, width: usize) -> Vec<Lit> {
        self.bits.iter().copied().chain(std::iter::repeat(self.sign())).take(width).collect()
    }
}

impl Circuit {
    /// The number whose literal is true, of cases that exclude each other.
    pub(super) fn word(&mut self, cases: &[(i128, Lit)]) -> Result<Word, Error> {
        let bound = cases.iter().map(|(number, _)| number.unsigned_abs()).max().unwrap_or(0);
        let bits = (0..limits::require_word(bound)?).map(|bit| {
            let set = cases.iter().filter(|(number, _)| number >> bit & 1 == 1);
            let set: Vec<Lit> = set.map(|&(_, literal)| literal).collect();
            if set.len() == cases.len() { self.constant(true) } else { self.any(set) }
        });
        Ok(Word { bits: bits.collect(), bound })
    }

    pub(super) fn is_zero(&mut self, word: &Word) -> Lit {
        !self.any(word.bits.iter().copied())
    }

    /// `left + right`, or `left - right` where `subtract` is true, in the width of `left`.
    fn ripple(&mut self, left: &[Lit], right: &[Lit], subtract: Lit) -> Vec<Lit> {
        let mut carry = subtract;
        let add = |(&left, &right): (&Lit, &Lit)| {
            let right = self.differ(right, subtract);
            let half = self.differ(left, right);
            let sum = self.differ(half, carry);
            carry = self.choose(half, carry, left);
            sum
        };
        left.iter().zip(right).map(add).collect()
    }

    pub(super) fn sum(&mut self, left: &Word, right: &Word, subtract: bool) -> Result<Word, Error> {
        let bound = left.bound.saturating_add(right.bound);
        let width = limits::require_word(bound)?;
        let subtract = self.constant(subtract);
        Ok(Word {
            bits: self.ripple(&left.extended(width), &right.extended(width), subtract),
            bound,
        })
    }

    pub(super) fn negate_if(&mut self, condition: Lit, word: &Word) -> Word {
        let zero = vec![self.constant(false); word.bits.len()];
        Word { bits: self.ripple(&zero, &word.bits, condition), bound: word.bound }
    }

    pub(super) fn product(&mut self, left: &Word, right: &Word) -> Result<Word, Error> {
        let bound = left.bound.saturating_mul(right.bound);
        let width = limits::require_word(bound)?;
        let (left, never) = (left.extended(width), self.constant(false));
        let mut bits = vec![never; width];
        for (shift, digit) in right.extended(width).into_iter().enumerate() {
            let row: Vec<Lit> =
                left[..width - shift].iter().map(|&b| self.all([b, digit])).collect();
            let high = self.ripple(&bits[shift..], &row, never);
            bits[shift..].copy_from_slice(&high);
        }
        Ok(Word { bits, bound })
    }

    /// The quotient toward zero and the remainder, by long division. Arbitrary for a zero divisor.
    pub(super) fn divide(&mut self, dividend: &Word, divisor: &Word) -> (Word, Word) {
        let digits = self.negate_if(dividend.sign(), dividend).bits;
        // One more bit than the divisor: the remainder is doubled before each subtraction.
        let step = self.negate_if(divisor.sign(), divisor).extended(divisor.bits.len() + 1);
        let mut remainder = vec![self.constant(false); step.len()];
        let mut quotient = digits.clone();
        for (place, &digit) in digits.iter().enumerate().rev() {
            remainder.pop();
            remainder.insert(0, digit);
            let reduced = self.ripple(&remainder, &step, self.constant(true));
            let fits = !reduced[reduced.len() - 1];
            for (bit, reduced) in remainder.iter_mut().zip(reduced) {
                *bit = self.choose(fits, reduced, *bit);
            }
            quotient[place] = fits;
        }
        let signs_differ = self.differ(dividend.sign(), divisor.sign());
        let quotient = Word { bits: quotient, bound: dividend.bound };
        let remainder = Word { bits: remainder, bound: divisor.bound };
        (self.negate_if(signs_differ, &quotient), self.negate_if(dividend.sign(), &remainder))
    }
}
