use batsat::SolverInterface;
use tway_model::Arithmetic::*;
use tway_model::Comparison::*;
use tway_model::evaluate::holds;
use tway_model::{Expr, Model, Number, Term};
use tway_runtime::{Control, Rng, Watchdog};
use tway_testing::{all_rows, random_term};

use crate::encode::Encoding;

fn constant(text: &str) -> Term {
    Term::Constant(Number::parse(text).unwrap())
}

/// A sum with factors, whose addends may be fractions or undefined, and may overflow.
fn random_sum(model: &Model, depth: usize, rng: &mut Rng) -> Term {
    const FACTORS: [&str; 10] = ["2", "3", "-1", "-4", "0.5", "0.3", "7", "0", "2e9", "1e37"];
    if depth == 0 {
        return random_term(model, usize::from(rng.one_in(5)), rng);
    }
    let (inner, factor) = (random_sum(model, depth - 1, rng), constant(FACTORS[rng.below(10)]));
    match rng.below(9) {
        0 => factor.apply(Multiply, inner),
        1 => inner.apply([Multiply, Divide][rng.below(2)], factor),
        _ => inner.apply([Add, Subtract][rng.below(2)], random_sum(model, depth - 1, rng)),
    }
}

#[test]
fn sums_mean_what_the_model_says() {
    let (model, mut rng) = (Model::from_levels("4 2 3 2").unwrap(), Rng::new(9));
    let kept = Vec::from_iter(model.sizes().into_iter().map(|size| Vec::from_iter(0..size)));
    for case in 0..1200 {
        let how = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual][case % 6];
        let [left, right] = [3, case / 6 % 2].map(|depth| random_sum(&model, depth, &mut rng));
        let (expr, truth) = (Expr::compare(left, how, right), rng.one_in(2));
        let mut encoding = Encoding::new(&kept, &Control::default());
        encoding.most_pairs = usize::MAX;
        encoding.require(&expr, truth).unwrap();
        for row in all_rows(&model.sizes()) {
            let cells = [0, 1, 2, 3].map(|parameter| encoding.values(parameter)[row[parameter]]);
            assert_eq!(
                Watchdog::solve(&mut encoding.gates.solver, &cells).unwrap(),
                holds(&expr, &|parameter| row[parameter]) == truth,
                "case {case}: {row:?} in {expr:?}"
            );
        }
    }
}

#[test]
fn propagation_refutes_what_a_bound_on_a_sum_excludes() {
    let (kept, mut rng) = (vec![vec![0, 1, 2]; 40], Rng::new(10));
    for case in 0..30 {
        let weights = Vec::from_iter((0..40).map(|_| 1 + rng.below(1 + case) as i64));
        let addend =
            |p: usize| Term::Parameter(p, [0, 1, 2].map(|v| (v * weights[p]).into()).into());
        let sum = (1..40).fold(addend(0), |sum, p| sum.apply(Add, addend(p)));
        let chosen = [rng.below(10), 10 + rng.below(20), 30 + rng.below(10)];
        let bound = Term::Constant((chosen.iter().map(|&p| weights[p]).sum::<i64>() - 1).into());
        let mut encoding = Encoding::new(&kept, &Control::default());
        encoding.require(&Expr::compare(sum, [LessOrEqual, Equal][case % 2], bound), true).unwrap();
        let cells = [0, 1, 2].map(|at| encoding.values(chosen[(at + case) % 3])[1]);
        let solver = &mut encoding.gates.solver;
        assert!(!Watchdog::solve(solver, &cells).unwrap());
        assert!(case % 2 == 1 || solver.num_conflicts() == 0, "case {case}");
    }
}

#[test]
fn a_count_costs_clauses_only_up_to_its_bound() {
    let kept = vec![vec![0, 1]; 200];
    let addend = |parameter| Term::Parameter(parameter, vec![0.into(), 1.into()]);
    let sum = (1..200).fold(addend(0), |sum, parameter| sum.apply(Add, addend(parameter)));
    let mut encoding = Encoding::new(&kept, &Control::default());
    encoding.require(&Expr::compare(sum, Equal, constant("1")), true).unwrap();
    assert!(encoding.gates.solver.num_clauses() < 200 * 10);
    let cells = [150, 17].map(|parameter| encoding.values(parameter)[1]);
    assert!(!Watchdog::solve(&mut encoding.gates.solver, &cells).unwrap());
    assert_eq!(encoding.gates.solver.num_conflicts(), 0);
}

/// The weights have too many sums to list within the budget, so they are added in binary.
#[test]
fn a_sum_in_binary_keeps_its_meaning() {
    let (kept, mut rng) = (vec![vec![0, 1]; 20], Rng::new(11));
    for case in 0..6 {
        let how = [LessOrEqual, Less, Equal, NotEqual, Greater, GreaterOrEqual][case % 6];
        let weights = Vec::from_iter((0..20).map(|_| 50_000 + rng.below(50_000) as i64));
        let addend = |p: usize| Term::Parameter(p, vec![0.into(), weights[p].into()]);
        let sum = (1..20).fold(addend(0), |sum, p| sum.apply(Add, addend(p)));
        let expr =
            Expr::compare(sum, how, Term::Constant(weights[..10].iter().sum::<i64>().into()));
        let mut encoding = Encoding::new(&kept, &Control::default());
        encoding.most_pairs = 400;
        encoding.require(&expr, true).unwrap();
        for ones in (0..300).map(|_| rng.below(1 << 20)).chain([0x3ff]) {
            let cells = Vec::from_iter((0..20).map(|p| encoding.values(p)[ones >> p & 1]));
            let found = Watchdog::solve(&mut encoding.gates.solver, &cells).unwrap();
            assert_eq!(found, holds(&expr, &|p| ones >> p & 1), "case {case}: {ones:b}");
        }
    }
}

#[test]
fn a_sum_in_binary_is_bounded_by_propagation() {
    let (kept, mut rng) = (vec![vec![0, 1]; 60], Rng::new(12));
    let weights = Vec::from_iter((0..60).map(|_| rng.below(100_000) as i64));
    let addend = |p: usize| Term::Parameter(p, vec![0.into(), weights[p].into()]);
    let sum = (1..60).fold(addend(0), |sum, p| sum.apply(Add, addend(p)));
    let bound = Term::Constant((weights[..10].iter().sum::<i64>() * 9 / 10).into());
    let mut encoding = Encoding::new(&kept, &Control::default());
    encoding.most_pairs = 12_000;
    encoding.require(&Expr::compare(sum, LessOrEqual, bound), true).unwrap();
    let cells = Vec::from_iter((0..10).map(|parameter| encoding.values(parameter)[1]));
    assert!(!Watchdog::solve(&mut encoding.gates.solver, &cells).unwrap());
    assert_eq!(encoding.gates.solver.num_conflicts(), 0);
}
