//! Sums are held against the model's own arithmetic, and against brute force.

use tway_model::Arithmetic::{Add, Divide, Multiply, Subtract};
use tway_model::Comparison::*;
use tway_model::table::Cell;
use tway_model::{Comparison, Expr, Model, Number, Rule, Term};
use tway_runtime::{Control, Rng};
use tway_testing::{all_rows, is_valid, random_term};

use super::encode::Encoding;
use super::formula::Formula;
use super::tests::{assert_repairs_are_exact, narrow, rules_of};
use super::*;

fn constant(text: &str) -> Term {
    Term::Constant(Number::parse(text).unwrap())
}

fn index_of(model: &Model, column: usize) -> Term {
    Term::Parameter(column, (0..model.sizes()[column] as i64).map(Number::from).collect())
}

/// Mostly linear, and now and then undefined or near the end of the arithmetic.
fn random_sum(model: &Model, length: usize, rng: &mut Rng) -> Term {
    let addend = |rng: &mut Rng| match rng.below(8) {
        0 => random_term(model, 1, rng),
        1 | 2 => random_term(model, 0, rng),
        _ => index_of(model, rng.below(model.parameters().len())),
    };
    let first = addend(rng);
    (1..length).fold(first, |sum, _| {
        let factors = ["2", "-3", "0.5", "0.3", "7", "-1", "0", "1e17", "1e-17", "1e37"];
        let choices = if rng.one_in(4) { factors.len() } else { 6 };
        let factor = constant(factors[rng.below(choices)]);
        match rng.below(8) {
            0 => sum.apply([Multiply, Divide][rng.below(2)], factor),
            1 | 2 => sum.apply(Add, factor.apply(Multiply, addend(rng))),
            3 | 4 => sum.apply(Subtract, addend(rng)),
            _ => sum.apply(Add, addend(rng)),
        }
    })
}

fn random_model(levels: &str, rules: usize, rng: &mut Rng) -> Model {
    let mut model = Model::from_levels(levels).unwrap();
    for _ in 0..rules {
        let comparison = |rng: &mut Rng| {
            let how = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual][rng.below(6)];
            let left = random_sum(&model, 1 + rng.below(7), rng);
            let holds = Expr::compare(left, how, random_sum(&model, 1 + rng.below(2), rng));
            if rng.one_in(3) { !holds } else { holds }
        };
        let (first, second) = (comparison(rng), comparison(rng));
        let expr = match rng.below(7) {
            0 => Expr::is(0, 0).implies(first),
            1 => Expr::Any(vec![first, Expr::All(vec![second, Expr::is(1, 1)])]),
            2 => Expr::Iff(Box::new(first), Box::new(second)),
            _ => first,
        };
        model.add_rule(Rule::new(expr, "")).unwrap();
    }
    model
}

fn count(levels: &str, comparison: Comparison, total: &str) -> Model {
    let mut model = Model::from_levels(levels).unwrap();
    let addends = (0..model.parameters().len()).map(|column| index_of(&model, column));
    let sum = addends.reduce(|sum, addend| sum.apply(Add, addend)).unwrap();
    model.add_rule(Rule::new(Expr::compare(sum, comparison, constant(total)), "")).unwrap();
    model
}

fn encoded(rules: &Rules, most_edges: usize) -> Encoding {
    let columns: Vec<usize> = (0..rules.width()).collect();
    let mut encoding = Encoding::new(rules, &columns, &Control::default());
    encoding.most_edges = most_edges;
    rules.conjuncts.iter().for_each(|it| encoding.require(&it.formula, None).unwrap());
    encoding
}

#[test]
fn a_sum_accepts_the_rows_that_the_model_does() {
    let (mut rng, mut sums) = (Rng::new(1), 0);
    for case in 0..1000 {
        let model = random_model("4 3 2 2 3", 1, &mut rng);
        let rules = rules_of(&model);
        sums += rules.conjuncts.iter().filter(|it| it.formula.longest_sum() > 0).count();
        for mut row in all_rows(&model.sizes()) {
            assert_eq!(rules.allow(&narrow(&row)), is_valid(&model, &row), "case {case}");
            if is_valid(&model, &row) {
                let column = rng.below(row.len());
                row[column] = rng.below(rules.size(column));
                let is_allowed = rules.allow_change(&narrow(&row), column);
                assert_eq!(is_allowed, is_valid(&model, &row), "case {case}");
            }
        }
    }
    assert!(sums > 500, "{sums}");
}

#[test]
fn a_sum_that_overflows_on_the_way_stays_undefined() {
    let mut model = Model::from_levels("2 2").unwrap();
    let sum = index_of(&model, 0).apply(Add, index_of(&model, 1));
    let sum = sum.apply(Multiply, constant("1e38")).apply(Divide, constant("1e38"));
    model.add_rule(Rule::new(Expr::compare(sum, Greater, constant("0")), "")).unwrap();
    let rules = rules_of(&model);
    assert!(matches!(rules.conjuncts[0].formula, Formula::Compare(_)));
    assert!(rules.allow(&[0, 1]) && !rules.allow(&[1, 1]));
}

#[test]
fn a_sum_is_encoded_exactly_as_a_diagram_and_in_binary() {
    let mut rng = Rng::new(2);
    for case in 0..400 {
        let model = random_model("4 3 2 2 3", 1, &mut rng);
        let rules = rules_of(&model);
        if rules.conjuncts.iter().any(|it| it.formula.longest_sum() == 0 || it.checks > 1) {
            continue;
        }
        for most_edges in [0, usize::MAX] {
            let mut encoding = encoded(&rules, most_edges);
            for row in all_rows(&model.sizes()) {
                let cells = narrow(&row).into_iter().enumerate();
                let cells: Vec<_> = cells.map(|cell| encoding.literal(cell)).collect();
                let solved = encoding.sat().solve(&cells).unwrap();
                assert_eq!(solved, is_valid(&model, &row), "case {case}, {most_edges} edges");
            }
        }
    }
}

#[test]
fn a_count_propagates_fully_from_few_clauses() {
    let excluded = |model: &Model, fixed: &[Cell], cell: Cell| {
        let (mut encoding, mut found) = (encoded(&rules_of(model), usize::MAX), Vec::new());
        assert!(encoding.sat().clauses() < 20 * model.sizes().iter().sum::<usize>() as u64);
        for &cell in fixed {
            let literal = encoding.literal(cell);
            encoding.sat().add([literal]);
        }
        encoding.each_excluded(cell, |cell| found.push(cell));
        found
    };
    let ones_in = |set: &[usize]| -> Vec<Cell> {
        (0..40).map(|column| (column, u16::from(!set.contains(&column)))).collect()
    };
    let (one, three) = (count("2^40", Equal, "1"), count("2^40", LessOrEqual, "3"));
    for column in 0..40 {
        assert_eq!(excluded(&one, &[], (column, 1)), ones_in(&[column]));
        let zeros: Vec<Cell> = (0..40).filter(|&c| c != column).map(|c| (c, 0)).collect();
        assert_eq!(excluded(&one, &zeros[1..], zeros[0]), ones_in(&[column]));
        let set = [column, (column + 7) % 40, (column + 29) % 40];
        assert_eq!(excluded(&three, &[(set[0], 1), (set[1], 1)], (set[2], 1)), ones_in(&set));
    }
    assert!(excluded(&count("500^2", NotEqual, "400"), &[], (0, 150)).contains(&(1, 250)));
}

#[test]
fn an_unlimited_repair_of_sums_succeeds_exactly_when_a_row_exists() {
    let mut rng = Rng::new(3);
    for _ in 0..600 {
        assert_repairs_are_exact(&random_model("4 3 2 2 3", 1 + rng.below(3), &mut rng), &mut rng);
    }
}

/// Only some of a large column's values are listed, which must never pass for a proof.
#[test]
fn a_short_repair_in_large_columns_refutes_only_what_is_impossible() {
    let (mut rng, mut outcomes) = (Rng::new(4), [0; 3]);
    for _ in 0..60 {
        let mut model = random_model("150 140 2", 1, &mut rng);
        for _ in 0..2 {
            let rare = Expr::In(1, (0..140).filter(|_| rng.one_in(60)).collect());
            let many = Expr::In(0, (0..150).filter(|_| !rng.one_in(50)).collect());
            model
                .add_rule(Rule::new(many.implies(Expr::Any(vec![rare, Expr::is(2, 0)])), ""))
                .unwrap();
        }
        let rules = rules_of(&model);
        let mut valid: Vec<Vec<u16>> =
            all_rows(&model.sizes()).iter().map(|it| narrow(it)).collect();
        valid.retain(|row| rules.allow(row));
        let mut repairer = Repairer::new(&rules, rng.fork());
        for _ in 0..valid.len().min(50) {
            let (mut row, column) = (valid[rng.below(valid.len())].clone(), rng.below(3));
            let value = rng.below(rules.size(column)) as u16;
            let outcome = repairer.force(&mut row, &[(column, value)], |_| Some(0), 0, 70);
            match outcome {
                Repair::Done => assert!(rules.allow(&row) && row[column] == value),
                Repair::Refuted => assert!(valid.iter().all(|row| row[column] != value)),
                Repair::GaveUp => {}
            }
            outcomes[outcome as usize] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}

#[test]
fn a_repair_takes_many_steps_for_one_guess_and_counts_them() {
    let rules = rules_of(&count("100 2^200", Equal, "99"));
    let (mut repairer, mut row) = (Repairer::new(&rules, Rng::new(0)), vec![0; 201]);
    row[0] = 99;
    assert_eq!(repairer.force(&mut row, &[(0, 0)], |_| Some(1), 99, 1), Repair::Done);
    assert_eq!(row.iter().sum::<u16>(), 99);
    assert!(repairer.take_rule_checks() > 99 * 100);
}
