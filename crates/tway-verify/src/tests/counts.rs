use std::collections::BTreeSet;

use tway_model::counting::sum_of_products;
use tway_model::{
    Comparison, Error, Expr, Group, Model, Number, Parameter, Row, Rule, Term, Value,
    with_only_groups,
};
use tway_runtime::Rng;
use tway_testing::{Shape, Truth, random_model, random_row};

use super::{on, threaded, verify};
use crate::{Coverage, Subject};

#[test]
fn counts_and_examples_match_brute_force() {
    let mut rng = Rng::new(1);
    for case in 0..3000 {
        let model = random_model(Shape { rules: 4 + case % 5, ..Shape::SMALL }, &mut rng);
        let truth = Truth::new(&model);
        let open = [4, usize::MAX][case % 2];
        let rows: Vec<Row> =
            (0..rng.below(30)).map(|_| random_row(&model, open, &mut rng)).collect();
        let found = match verify(&model, &rows, usize::MAX) {
            Err(Error::Contradiction { .. }) if truth.valid.is_empty() => continue,
            other => other.unwrap(),
        };
        let invalid = (0..rows.len()).filter(|&row| truth.completions(&rows[row]).next().is_none());
        assert!(found.invalid_rows.iter().map(|invalid| invalid.row).eq(invalid), "case {case}");
        let covered = truth.covered(&rows);
        let expected = Coverage {
            required: truth.required.len() as u64,
            covered: covered.len() as u64,
            impossible: (truth.interactions() - truth.required.len()) as u64,
        };
        assert_eq!(found.coverage, expected, "case {case}");
        assert!(found.missing.iter().eq(truth.required.difference(&covered)), "case {case}");
        assert!(found.impossible.iter().all(|interaction| !truth.required.contains(interaction)));
    }
}

/// Wide and large enough that the count needs several blocks, and columns straddle them.
#[test]
fn wide_models_match_a_plain_recount() {
    let mut rng = Rng::new(2);
    for (levels, strength) in
        [("700 300 2^9", 2), ("3^400", 2), ("40^14 3^5", 3), ("600^2", 1), ("2^40", 3)]
    {
        let mut model = Model::from_levels(levels).unwrap();
        model.set_strength(strength).unwrap();
        let rows: Vec<Row> = (0..12).map(|_| random_row(&model, 9, &mut rng)).collect();
        let (width, mut covered) = (model.parameters().len(), 0);
        let longer = |set: Vec<usize>| {
            (set.last().map_or(0, |last| last + 1)..width).map(move |p| [&set[..], &[p]].concat())
        };
        let grow = |sets: Vec<Vec<usize>>, _| sets.into_iter().flat_map(longer).collect();
        for set in (0..strength).fold(vec![Vec::new()], grow) {
            let held = rows
                .iter()
                .filter_map(|row| set.iter().map(|&p| row[p]).collect::<Option<Vec<_>>>());
            covered += held.collect::<BTreeSet<_>>().len() as u64;
        }
        let coverage = verify(&model, &rows, 0).unwrap().coverage;
        assert_eq!((coverage.covered, coverage.impossible), (covered, 0), "{levels}");
    }
}

/// The columns of a chain `a <= b <= c` straddle blocks, and most of its conflicts are implied.
#[test]
fn conflicts_among_large_domains_are_counted_exactly() {
    let mut model = Model::from_levels("400^3").unwrap();
    let number = |column| Box::new(Term::Parameter(column, (0..400).map(Number::from).collect()));
    for column in 0..2 {
        let chain = Expr::Compare(number(column), Comparison::LessOrEqual, number(column + 1));
        model.add_rule(Rule::new(chain, "")).unwrap();
    }
    let pairs = (0..400).flat_map(|low| (low..400).map(move |high| (low, high)));
    let rows = pairs.flat_map(|(low, high)| [[low, low, high], [low, high, high]]);
    let mut rows: Vec<Row> = rows.map(|row| row.map(Some).to_vec()).collect();
    rows.retain(|row| (row[0], row[2]) != (Some(7), Some(300)));
    let found = verify(&model, &rows, 5).unwrap();
    assert_eq!((found.coverage.required, found.coverage.impossible), (3 * 80_200, 3 * 79_800));
    assert_eq!(found.missing, [[(0, 7), (1, 300)], [(0, 7), (2, 300)], [(1, 7), (2, 300)]]);
}

#[test]
fn a_negative_value_that_two_groups_require_counts_once() {
    let port = Parameter::with_values("Port", [Value::new("80"), Value::new("~0").negative()]);
    let model = Model::new([port, Parameter::new("Mode", 0..2)]).unwrap();
    let model = with_only_groups(&model, vec![Group::new(1, [0]), Group::new(1, [0, 1])]);
    let coverage = verify(&model, &[], 0).unwrap().coverage;
    assert_eq!(coverage, Coverage { required: 4, covered: 0, impossible: 0 });
}

/// Free columns push those of a small model across the end of a block.
#[test]
fn rules_across_blocks_are_counted_alike_on_any_threads() {
    let (mut rng, mut impossible) = (Rng::new(3), 0);
    for case in 0..40 {
        let mut small =
            random_model(Shape { rules: 8, groups: 0, cover: false, ..Shape::POSITIVE }, &mut rng);
        let (strength, free) = (2 + case % 2, [vec![50; 11 + case % 2], vec![5]].concat());
        let valid = Truth::new(&small).valid;
        if valid.is_empty() {
            continue;
        }
        let padding =
            free.iter().enumerate().map(|(at, &n)| Parameter::new(format!("F{at}"), 0..n));
        let mut model = Model::new(small.parameters().iter().cloned().chain(padding)).unwrap();
        small.rules().iter().for_each(|rule| model.add_rule(rule.clone()).unwrap());
        model.set_strength(strength).unwrap();
        let mut required = sum_of_products(&free, strength);
        for own in 1..=strength.min(small.parameters().len()) {
            small.set_strength(own).unwrap();
            let possible = Truth::new(&small).required.len() as u128;
            required += possible * sum_of_products(&free, strength - own);
        }
        let row = |_| {
            let mut row = random_row(&model, 20, &mut rng);
            row.iter_mut().zip(&valid[rng.below(valid.len())]).for_each(|(at, &v)| *at = Some(v));
            row
        };
        let rows = Vec::from_iter((0..case).map(row));
        let found = verify(&model, &rows, 20).unwrap();
        assert_eq!(u128::from(found.coverage.required), required, "case {case}");
        let control = &threaded();
        let again = on(&model, &rows, |subject| crate::verify(Subject { control, ..subject }, 20));
        assert_eq!(again.unwrap(), found, "case {case}");
        impossible += found.coverage.impossible;
    }
    assert!(impossible > 0);
}

/// Absent values of large columns are tried in the suite's rows before the solver is asked.
#[test]
fn large_domains_under_rules_match_brute_force() {
    let mut rng = Rng::new(4);
    for case in 0..12 {
        let value = |v: usize| match Value::new(v.to_string()) {
            value if v == 3 && case % 4 > 1 => value.negative(),
            value => value,
        };
        let parameter = |(name, size)| Parameter::with_values(name, (0..size).map(value));
        let mut model = Model::new([("A", 33), ("B", 34), ("C", 4)].map(parameter)).unwrap();
        model.set_strength(2 + case % 2).unwrap();
        for _ in 0..6 {
            let some = |(p, size)| Expr::In(p, (0..size).filter(|_| rng.one_in(2)).collect());
            let parts = model.sizes().into_iter().enumerate().map(some).collect();
            model.add_rule(Rule::new(!Expr::All(parts), "")).unwrap();
        }
        let rows = Vec::from_iter((0..10).map(|_| random_row(&model, 10, &mut rng)));
        let (truth, found) = (Truth::new(&model), verify(&model, &rows, usize::MAX).unwrap());
        let covered = truth.covered(&rows);
        assert!(found.missing.iter().eq(truth.required.difference(&covered)), "case {case}");
    }
}

/// The values of large columns are tried in rows, and a broken rule may refute them at once.
#[test]
fn large_columns_under_rules_match_brute_force() {
    let (mut rng, mut impossible) = (Rng::new(5), 0);
    for case in 0..150 {
        let shape = Shape { parameters: 3, values: 14, rules: 5, groups: 0, ..Shape::POSITIVE };
        let model = random_model(shape, &mut rng);
        let truth = Truth::new(&model);
        if let Some(valid) = truth.valid.get(rng.below(truth.valid.len())) {
            let found = verify(&model, &[valid.iter().copied().map(Some).collect()], 0).unwrap();
            assert_eq!(found.coverage.required as usize, truth.required.len(), "case {case}");
            impossible += found.coverage.impossible;
        }
    }
    assert!(impossible > 1000, "{impossible}");
}
