//! Averages and rank tests.
//!
//! The tests are two-sided, by the normal approximation with corrections for ties and continuity.

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    sum / count
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(values.into_iter().map(f64::ln)).exp()
}

/// The median of at least one value.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let values = sorted(values);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// The p-value of the Mann-Whitney test that two independent samples have one distribution.
pub fn mann_whitney(a: &[f64], b: &[f64]) -> f64 {
    let all = sorted(a.iter().chain(b).copied());
    let (m, n, total) = (a.len() as f64, b.len() as f64, all.len() as f64);
    let middle = (total + 1.0) / 2.0;
    let spread: f64 = all.iter().map(|&x| (rank(&all, x) - middle).powi(2)).sum();
    let excess = a.iter().map(|&x| rank(&all, x) - middle).sum();
    p_value(excess, m * n * spread / (total * (total - 1.0)))
}

/// The p-value of Wilcoxon's signed-rank test that paired differences centre on zero.
pub fn wilcoxon(differences: &[f64]) -> f64 {
    let nonzero = || differences.iter().filter(|&&difference| difference != 0.0);
    let sizes = sorted(nonzero().map(|difference| difference.abs()));
    let halves = || nonzero().map(|d| d.signum() * rank(&sizes, d.abs()) / 2.0);
    p_value(halves().sum(), halves().map(|half| half * half).sum())
}

/// The indices of the p-values that stay significant at `level` under Holm's correction.
pub fn holm(p_values: &[f64], level: f64) -> Vec<usize> {
    let mut order: Vec<_> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let remaining = (1..=p_values.len()).rev();
    let passes = |&(index, left): &(usize, usize)| p_values[index] * left as f64 <= level;
    order.into_iter().zip(remaining).take_while(passes).map(|(index, _)| index).collect()
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

/// The rank of `value` from 1; equal values share the mean of their ranks.
fn rank(sorted: &[f64], value: f64) -> f64 {
    let below = sorted.partition_point(|&x| x < value);
    (below + 1 + sorted.partition_point(|&x| x <= value)) as f64 / 2.0
}

/// For a rank sum that is `excess` above its expectation.
fn p_value(excess: f64, variance: f64) -> f64 {
    let distance = excess.abs() - 0.5;
    if distance > 0.0 { libm::erfc(distance / (2.0 * variance).sqrt()) } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are SciPy's, with its asymptotic method and continuity correction.
    #[test]
    fn the_rank_tests_match_a_reference() {
        let a = [15.0, 15.0, 16.0, 15.0, 17.0, 16.0, 15.0];
        let b = [16.0, 17.0, 17.0, 18.0, 16.0, 15.0];
        assert!((mann_whitney(&a, &b) - 0.115_169).abs() < 1e-6);
        let differences = [1.0, -2.0, 2.0, 0.0, 3.0, 4.0, 4.0, -1.0, 5.0, 6.0];
        assert!((wilcoxon(&differences) - 0.043_455).abs() < 1e-6);
    }

    #[test]
    fn identical_samples_are_not_significant() {
        assert_eq!((mann_whitney(&[9.0; 5], &[9.0; 5]), wilcoxon(&[0.0; 5])), (1.0, 1.0));
    }

    #[test]
    fn holm_stops_at_the_first_failure() {
        assert_eq!(holm(&[0.04, 0.001, 0.03, 0.015], 0.05), [1, 3]);
    }

    #[test]
    fn averages() {
        assert_eq!((median([9.0, 1.0, 2.0]), median([4.0, 1.0])), (2.0, 2.5));
        assert!((geometric_mean([0.5, 8.0]) - 2.0).abs() < 1e-12);
    }
}
