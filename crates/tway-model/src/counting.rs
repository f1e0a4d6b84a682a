//! How many subsets and interactions there are, without listing them.

/// How many subsets of this `size` a set of `n` has. It saturates.
pub fn count_subsets(n: usize, size: usize) -> u128 {
    sum_of_products(&vec![1; n], size)
}

/// Over all ways to choose `size` of the `factors`, the sum of their products. It saturates.
pub fn sum_of_products(factors: &[usize], size: usize) -> u128 {
    let Some(spare) = factors.len().checked_sub(size) else { return 0 };
    if size.min(spare) > 128 {
        return u128::MAX;
    }
    let mut sums = vec![0u128; size + 1];
    sums[0] = 1;
    for (seen, &factor) in factors.iter().enumerate() {
        // A choice that has already left out more than `spare` factors cannot be completed.
        for chosen in (seen.saturating_sub(spare)..=seen.min(size.saturating_sub(1))).rev() {
            if chosen < size {
                let more = sums[chosen].saturating_mul(factor as u128);
                sums[chosen + 1] = sums[chosen + 1].saturating_add(more);
            }
        }
    }
    sums[size]
}
