use tway_testing::{Shape, random_model};

use super::*;
use crate::coverage::SetIndex;
use crate::testing::{interactions_of, solved};

#[test]
fn each_row_in_the_greedy_order_adds_the_most() {
    let mut rng = Rng::new(1);
    for _ in 0..100 {
        let Some((problem, rows)) = solved(&random_model(Shape::POSITIVE, &mut rng)) else {
            continue;
        };
        let mut index = SetIndex::new(&problem.sizes);
        problem.stated.each_set(|set| index.add(set));
        if index.sets() == 0 || rows.len() > 40 {
            continue;
        }
        let fixed = rng.below(rows.len().min(3));
        let (order, gains): (Vec<usize>, Vec<usize>) =
            order::greedy(&index, &rows, fixed).into_iter().unzip();
        assert!(order[..fixed].iter().copied().eq(0..fixed) && order.len() == rows.len());
        let covered = |rows_in: Vec<usize>| interactions_of(&problem, &rows.select(rows_in)).len();
        for place in fixed..order.len() {
            let with = |row: &usize| covered([&order[..place], &[*row]].concat());
            assert_eq!(
                order[place..].iter().map(with).max(),
                Some(covered(order[..place].to_vec()) + gains[place])
            );
        }
    }
}

#[test]
fn arranging_keeps_the_rules_and_the_coverage() {
    let mut rng = Rng::new(2);
    for case in 0..200 {
        let Some((problem, before)) = solved(&random_model(Shape::POSITIVE, &mut rng)) else {
            continue;
        };
        let mut rows = before.clone();
        let (gains, _) = arrange(&problem, &mut rows, [300, 1 << 20][case % 2], &mut rng);
        assert!(gains.len() == before.len() && gains.is_sorted_by(|a, b| a >= b));
        assert!(rows.rows().all(|row| problem.rules.allow(row)));
        assert_eq!(interactions_of(&problem, &rows), interactions_of(&problem, &before));
    }
}

#[test]
fn maximising_never_loses_and_often_gains() {
    let (mut rng, mut gained) = (Rng::new(3), 0);
    for _ in 0..100 {
        let Some((problem, complete)) = solved(&random_model(Shape::POSITIVE, &mut rng)) else {
            continue;
        };
        let mut rows = complete.select(0..complete.len() / 2);
        let before = interactions_of(&problem, &rows).len();
        maximise_coverage(&problem, &mut rows, 500_000, &mut rng, &Control::default());
        assert!(rows.rows().all(|row| problem.rules.allow(row)));
        let after = interactions_of(&problem, &rows).len();
        assert!(after >= before);
        gained += usize::from(after > before);
    }
    assert!(gained > 20, "{gained}");
}
