use tway_model::evaluate::holds;
use tway_model::table::{OPEN, Table};
use tway_model::{Expr, Model, Rule};
use tway_runtime::Rng;
use tway_testing::{Shape, random_model, random_row};

use super::threaded;
use crate::rows::Judge;

/// Holds the judge against the definition, and returns how many breaches there are.
fn check(model: &Model, rows: &Table) -> usize {
    let mut expected = Vec::new();
    for (row, cells) in rows.rows().enumerate().filter(|(_, cells)| !cells.contains(&OPEN)) {
        let is_broken = |&rule: &usize| !holds(model.rules()[rule].expr(), &|p| cells[p].into());
        expected.extend((0..model.rules().len()).filter(is_broken).map(|rule| (row, rule)));
    }
    assert_eq!(Judge::new(model).broken_rules(rows, &threaded()).unwrap(), expected);
    expected.len()
}

#[test]
fn broken_rules_are_those_that_do_not_hold() {
    let (mut rng, mut breaches) = (Rng::new(7), 0);
    for _ in 0..500 {
        let model = random_model(Shape { rules: 8, ..Shape::SMALL }, &mut rng);
        let rows = Vec::from_iter((0..rng.below(200)).map(|_| random_row(&model, 30, &mut rng)));
        breaches += check(&model, &Table::of_rows(&model, &rows).unwrap());
    }
    assert!(breaches > 1000);
}

/// A condition on the first five values of each parameter.
fn on_few_values(depth: usize, rng: &mut Rng) -> Expr {
    let parts = |rng: &mut Rng| (0..rng.below(4)).map(|_| on_few_values(depth - 1, rng)).collect();
    match rng.below(if depth == 0 { 3 } else { 8 }) {
        0 | 1 => Expr::In(rng.below(4), (0..1 + rng.below(2)).map(|_| rng.below(5)).collect()),
        2 => !on_few_values(depth, rng),
        3 | 4 => Expr::Any(parts(rng)),
        _ => Expr::All(parts(rng)),
    }
}

#[test]
fn rules_on_rare_values_are_tried_wherever_they_can_break() {
    let (mut model, mut rng) = (Model::from_levels("500 300 70 6").unwrap(), Rng::new(8));
    for _ in 0..400 {
        model.add_rule(Rule::new(!on_few_values(2, &mut rng), "")).unwrap();
    }
    let rows = Table::from_cells(4, (0..4 * 1500).map(|_| rng.below(6) as u16).collect());
    assert!(check(&model, &rows) > 1000);
}
