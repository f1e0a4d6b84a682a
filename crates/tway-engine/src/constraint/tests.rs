use tway_model::table::Cell;
use tway_model::{Arithmetic, Comparison, Expr, Model, Number, Row, Rule, Term, cells_of};
use tway_runtime::{Cancel, Control, Rng};
use tway_testing::{Shape, Truth, all_rows, is_valid, random_model, random_row, random_term};

use super::encode::Encoding;
use super::*;

pub(super) fn rules_of(model: &Model) -> Rules {
    let kept: Vec<Vec<u16>> =
        model.sizes().iter().map(|&size| (0..size as u16).collect()).collect();
    Rules::new(model, &kept)
}

pub(super) fn narrow(row: &[usize]) -> Vec<u16> {
    row.iter().map(|&value| value as u16).collect()
}

#[test]
fn simplified_rules_accept_the_same_rows() {
    let mut rng = Rng::new(1);
    for case in 0..300 {
        let model = random_model(Shape::SMALL, &mut rng);
        let rules = rules_of(&model);
        for mut row in all_rows(&model.sizes()) {
            assert_eq!(rules.allow(&narrow(&row)), is_valid(&model, &row), "case {case}");
            if is_valid(&model, &row) {
                let column = rng.below(row.len());
                row[column] = rng.below(rules.size(column));
                assert_eq!(rules.allow_change(&narrow(&row), column), is_valid(&model, &row));
            }
        }
    }
}

/// Many clauses over few columns begin alike, so runs of them are skipped.
#[test]
fn skipping_runs_of_clauses_misses_no_broken_one() {
    let (mut rng, mut skipped) = (Rng::new(5), 0);
    for _ in 0..20 {
        let mut model = Model::from_levels("2^6 3").unwrap();
        for _ in 0..150 {
            let columns: Vec<usize> = (0..7).filter(|_| !rng.one_in(5)).collect();
            let tests = columns.into_iter().map(|column| Expr::is(column, rng.below(2)));
            model.add_rule(Rule::new(Expr::Any(tests.collect()), "")).unwrap();
        }
        let rules = rules_of(&model);
        for (row, column) in all_rows(&model.sizes()).iter().zip((0..7).cycle()) {
            let (row, mut found, mut listed) = (narrow(row), Vec::new(), 0);
            let evaluated = rules.each_broken(&row, column, |id| found.push(id));
            let mut expected = Vec::new();
            for (conjunct, id) in rules.conjuncts.iter().zip(0..) {
                let mut can_break = false;
                conjunct.formula.each_mention(&mut |mentioned, safe| {
                    can_break |= mentioned == column && !safe.unwrap().contains(row[column]);
                });
                listed += u64::from(can_break);
                expected.extend((can_break && !conjunct.formula.holds(&row)).then_some(id));
            }
            assert_eq!(found, expected);
            skipped += listed - evaluated;
        }
    }
    assert!(skipped > 10_000, "{skipped}");
}

/// In large columns, clauses are found through guards and passed over by blockers.
#[test]
fn guards_and_blockers_miss_no_broken_clause() {
    let (mut rng, mut refused, mut checks) = (Rng::new(6), 0, 0);
    let mut model = Model::from_levels("300 200 70 3").unwrap();
    let sizes = model.sizes();
    for _ in 0..900 {
        let mut test = |column: usize, kind: usize| match kind {
            0 => Expr::In(column, (0..sizes[column]).filter(|_| !rng.one_in(3)).collect()),
            1 => !Expr::In(column, (0..sizes[column]).filter(|_| rng.one_in(30)).collect()),
            _ => !Expr::is(column, rng.below(sizes[column])),
        };
        let index = model.rules().len();
        let (guard, other) = (index % 2, (index % 2 + 1 + index / 2 % 2) % 3);
        let mut parts = vec![test(guard, 2), test(other, index / 4 % 3)];
        parts.extend(index.is_multiple_of(5).then(|| test(3, 2)));
        model.add_rule(Rule::new(Expr::Any(parts), "")).unwrap();
    }
    let rules = rules_of(&model);
    let mut row = Solver::new(&rules, &Control::default()).unwrap().unwrap().example().to_vec();
    for _ in 0..20_000 {
        let (mut changed, column) = (row.clone(), rng.below(4));
        changed[column] = rng.below(sizes[column]) as u16;
        assert_eq!(rules.allow_change(&changed, column), rules.allow(&changed));
        checks += rules.each_broken(&changed, column, |_| ());
        match rules.allow(&changed) {
            true => row = changed,
            false => refused += 1,
        }
    }
    assert!(refused > 1000 && checks < 20_000 * 30, "{refused} {checks}");
}

#[test]
fn arithmetic_is_encoded_exactly_by_cases_and_in_binary() {
    use Comparison::*;
    let mut rng = Rng::new(2);
    for case in 0..400 {
        let mut model = Model::from_levels("4 3 4").unwrap();
        let comparison = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual][case % 6];
        let expr = Expr::compare(
            random_term(&model, 3, &mut rng),
            comparison,
            random_term(&model, 1, &mut rng),
        );
        model.add_rule(Rule::new(if rng.one_in(2) { expr } else { !expr }, "")).unwrap();
        let rules = rules_of(&model);
        for most_pairs in [0, 8, usize::MAX] {
            let mut encoding = Encoding::new(&rules, &[0, 1, 2], &Control::default());
            encoding.most_pairs = most_pairs;
            rules.conjuncts.iter().for_each(|c| encoding.require(&c.formula, None).unwrap());
            for row in all_rows(&model.sizes()) {
                let cells: Vec<_> =
                    narrow(&row).into_iter().enumerate().map(|c| encoding.literal(c)).collect();
                let solved = encoding.sat().solve(&cells).unwrap();
                assert_eq!(
                    solved,
                    is_valid(&model, &row),
                    "case {case}, {most_pairs} pairs, {row:?}"
                );
            }
        }
    }
}

#[test]
fn a_product_of_large_domains_is_not_expanded() {
    let mut model = Model::from_levels("1000^4").unwrap();
    let number = |column| Term::Parameter(column, (0..1000).map(Number::from).collect());
    let product = (1..4).fold(number(0), |all, c| all.apply(Arithmetic::Multiply, number(c)));
    let limit = Term::Constant(Number::from(500_000_000_000));
    model.add_rule(Rule::new(Expr::compare(product, Comparison::Greater, limit), "")).unwrap();
    let mut oracle = Oracle::new(&model, Cancel::new()).unwrap();
    // 999³ · 502 is the first such product above the limit.
    assert!(oracle.allows(&[(1, 502)]).unwrap());
    assert!(!oracle.allows(&[(0, 999), (1, 501), (2, 999)]).unwrap());
}

#[test]
fn an_unlimited_repair_succeeds_exactly_when_a_row_exists() {
    let mut rng = Rng::new(3);
    for _ in 0..400 {
        assert_repairs_are_exact(
            &random_model(Shape { rules: 7, ..Shape::SMALL }, &mut rng),
            &mut rng,
        );
    }
}

pub(super) fn assert_repairs_are_exact(model: &Model, rng: &mut Rng) {
    let (truth, rules) = (Truth::new(model), rules_of(model));
    let mut repairer = Repairer::new(&rules, rng.fork());
    for _ in 0..truth.valid.len().min(10) {
        let start = &truth.valid[rng.below(truth.valid.len())];
        let mut wanted = random_row(model, 2, rng);
        let forced: Vec<Cell> = cells_of(&wanted).into_iter().map(|(c, v)| (c, v as u16)).collect();
        let locked = rng.below(start.len());
        wanted[locked].get_or_insert(start[locked]);
        let mut row = narrow(start);
        let (price, ceiling) = (|c| (c != locked).then_some(1), rng.below(start.len() + 2));
        let outcome = repairer.force(&mut row, &forced, price, ceiling as u64, usize::MAX);
        let is_near = |valid: &&Vec<usize>| {
            let changed = (0..start.len()).filter(|&c| wanted[c].is_none() && valid[c] != start[c]);
            changed.count() <= ceiling
        };
        let mut near = truth.completions(&wanted).filter(is_near).peekable();
        if near.peek().is_some() {
            assert_eq!(outcome, Repair::Done);
            assert!(near.any(|valid| narrow(valid) == row));
            repairer.undo(&mut row);
        } else {
            assert_eq!(outcome, Repair::Refuted);
        }
        assert_eq!(row, narrow(start));
    }
}

#[test]
fn the_oracle_agrees_with_brute_force() {
    let mut rng = Rng::new(4);
    for case in 0..300 {
        let model = random_model(Shape { rules: 6, ..Shape::SMALL }, &mut rng);
        let (truth, mut oracle) = (Truth::new(&model), Oracle::new(&model, Cancel::new()).unwrap());
        for _ in 0..12 {
            let (mut wanted, wishes) =
                (random_row(&model, 2, &mut rng), random_row(&model, 2, &mut rng));
            let (cells, wishes) = (cells_of(&wanted), cells_of(&wishes));
            let is_possible = truth.completions(&wanted).next().is_some();
            assert_eq!(oracle.allows(&cells).unwrap(), is_possible, "case {case}");
            match oracle.explain(&cells).unwrap() {
                Some(blamed) => assert_minimal(&model, &wanted, &blamed),
                None => assert!(is_possible),
            }
            for &(column, value) in &wishes {
                let before = wanted.clone();
                wanted[column].get_or_insert(value);
                if truth.completions(&wanted).next().is_none() {
                    wanted = before;
                }
            }
            match oracle.complete(&cells, &wishes).unwrap() {
                Some(row) => {
                    assert!(truth.completions(&wanted).any(|valid| *valid == row), "case {case}")
                }
                None => assert!(!is_possible),
            }
        }
    }
}

fn assert_minimal(model: &Model, wanted: &Row, blamed: &[usize]) {
    let is_possible_without = |left_out: Option<usize>| {
        let mut part = Model::new(model.parameters().to_vec()).unwrap();
        let kept = blamed.iter().filter(|&&rule| Some(rule) != left_out);
        kept.for_each(|&rule| part.add_rule(model.rules()[rule].clone()).unwrap());
        let fits =
            |row: &Vec<usize>| wanted.iter().zip(row).all(|(cell, v)| cell.is_none_or(|c| c == *v));
        all_rows(&model.sizes()).iter().any(|row| fits(row) && is_valid(&part, row))
    };
    assert!(!is_possible_without(None));
    assert!(blamed.iter().all(|&rule| is_possible_without(Some(rule))));
}
