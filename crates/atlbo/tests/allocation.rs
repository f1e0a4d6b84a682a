//! A run allocates nothing.

use atlbo::{Method, Optimizer, Settings};

#[test]
fn a_run_does_not_allocate() {
    for method in [Method::Atlbo, Method::Tlbo] {
        let mut optimizer = Optimizer::new(vec![0..=9; 12], Settings::new(method)).unwrap();
        let allocations = allocation_counter::measure(|| {
            optimizer.maximize(&mut |x: &[u8]| x.iter().copied().map(f64::from).sum());
        });
        assert_eq!(allocations.count_total, 0);
    }
}
