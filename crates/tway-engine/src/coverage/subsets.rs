//! This lists the subsets of a fixed size, each once and in lexicographic order.

/// The subsets of `0..n` with a given size, in lexicographic order, without allocating for each.
pub(crate) struct Subsets {
    n: usize,
    members: Vec<usize>,
    started: bool,
}

impl Subsets {
    pub(crate) fn new(n: usize, size: usize) -> Self {
        Self { n, members: (0..size).collect(), started: false }
    }

    /// The next subset, ascending, and how many leading members it shares with the last one.
    #[inline]
    pub(crate) fn advance(&mut self) -> Option<(&[usize], usize)> {
        let spare = self.n.checked_sub(self.members.len())?;
        if !std::mem::replace(&mut self.started, true) {
            return Some((&self.members, 0));
        }
        let moved = (0..self.members.len()).rfind(|&at| self.members[at] < spare + at)?;
        let first = self.members[moved] + 1;
        self.members[moved..].iter_mut().zip(first..).for_each(|(member, next)| *member = next);
        Some((&self.members, moved))
    }
}

#[cfg(test)]
mod tests {
    use tway_model::counting::{count_subsets, sum_of_products};

    use super::*;

    #[test]
    fn subsets_and_their_sum_match_bit_masks() {
        let factors = [2, 3, 1, 5, 4, 7];
        for size in 0..=7 {
            let members =
                |mask: u32| (0..6).filter(|bit| mask >> bit & 1 == 1).collect::<Vec<usize>>();
            let mut expected: Vec<_> = (0..64).map(members).filter(|m| m.len() == size).collect();
            expected.sort();
            let (mut subsets, mut found) = (Subsets::new(6, size), Vec::new());
            while let Some((subset, _)) = subsets.advance() {
                found.push(subset.to_vec());
            }
            assert_eq!(found, expected);
            assert_eq!(count_subsets(6, size), expected.len() as u128);
            let products =
                expected.iter().map(|m| m.iter().map(|&i| factors[i]).product::<usize>());
            assert_eq!(sum_of_products(&factors, size), products.sum::<usize>() as u128);
        }
    }
}
