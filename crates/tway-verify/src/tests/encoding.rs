use batsat::SolverInterface;
use tway_model::evaluate::holds;
use tway_model::{Arithmetic, Comparison, Expr, Model, Number, Rule, Term};
use tway_runtime::{Control, Rng, Watchdog};
use tway_testing::{all_rows, random_term};

use super::verify;
use crate::encode::Encoding;

#[test]
fn comparisons_mean_what_the_model_says_by_cases_and_in_binary() {
    use Comparison::*;
    let (model, mut rng) = (Model::from_levels("4 3 4").unwrap(), Rng::new(6));
    let kept = [vec![0, 1, 2, 3], vec![0, 2], vec![1, 2, 3]];
    for case in 0..1800 {
        let how = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual][case % 6];
        let sides = [3, 1].map(|depth| random_term(&model, depth, &mut rng));
        let (expr, truth) = (Expr::compare(sides[0].clone(), how, sides[1].clone()), rng.one_in(2));
        let mut encoding = Encoding::new(&kept, &Control::default());
        encoding.most_pairs = [0, 6, usize::MAX][case / 6 % 3];
        encoding.require(&expr, truth).unwrap();
        for places in all_rows(&[4, 2, 3]) {
            let cells = [0, 1, 2].map(|parameter| encoding.values(parameter)[places[parameter]]);
            assert_eq!(
                Watchdog::solve(&mut encoding.gates.solver, &cells).unwrap(),
                holds(&expr, &|parameter| kept[parameter][places[parameter]]) == truth,
                "case {case}: {places:?} in {expr:?}"
            );
        }
    }
}

#[test]
fn a_product_of_large_domains_is_decided_without_listing_it() {
    let mut model = Model::from_levels("300^4").unwrap();
    let number = |column| Term::Parameter(column, (0..300).map(Number::from).collect());
    let product = (1..4).fold(number(0), |all, c| all.apply(Arithmetic::Multiply, number(c)));
    let least = Term::Constant(Number::from(299 * 299 * 299 * 298));
    let rule = Expr::compare(product, Comparison::GreaterOrEqual, least);
    model.add_rule(Rule::new(rule, "")).unwrap();
    // Every value is 299, but for at most one that is 298.
    assert_eq!(verify(&model, &[], 0).unwrap().coverage.required, 6 * 3);
}

#[test]
fn arithmetic_that_cannot_matter_is_not_refused_as_too_large() {
    let mut model = Model::from_levels("151 1 151").unwrap();
    let huge = |value| Number::parse(&format!("{value}e17")).unwrap();
    let number = |column| Term::Parameter(column, (0..151).map(huge).collect());
    let five = Term::Parameter(1, vec![Number::from(5)]);
    let exceeds = |other| {
        let product = number(0).apply(Arithmetic::Multiply, number(other));
        Expr::compare(product, Comparison::Greater, five.clone())
    };
    // The first rule has one parameter that can vary, and the second always holds.
    model.add_rule(Rule::new(exceeds(0), "")).unwrap();
    model.add_rule(Rule::new(Expr::Any(vec![exceeds(2), Expr::is(1, 0)]), "")).unwrap();
    model.set_strength(1).unwrap();
    let dead = verify(&model, &[], 200).unwrap().impossible;
    // The square of 131e17 and of what follows overflows, and so is undefined.
    assert!(dead.iter().map(|cells| cells[0]).eq([0].into_iter().chain(131..151).map(|v| (0, v))));
}

#[test]
fn a_range_of_values_costs_a_few_clauses() {
    let kept = [Vec::from_iter(0..1000)];
    let mut encoding = Encoding::new(&kept, &Control::default());
    encoding.values(0);
    let before = encoding.gates.solver.num_clauses();
    encoding.require(&Expr::In(0, (300..700).collect()), false).unwrap();
    assert!(encoding.gates.solver.num_clauses() - before < 5);
    for (value, is_allowed) in [(299, true), (300, false), (699, false), (700, true)] {
        let cell = [encoding.values(0)[value]];
        assert_eq!(Watchdog::solve(&mut encoding.gates.solver, &cell).unwrap(), is_allowed);
    }
}
