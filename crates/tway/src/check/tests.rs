use tway_model::evaluate::holds;
use tway_testing::{Shape, all_rows, for_each_case_of, negatives};

use super::idle::{idle_rules, trigger};
use crate::{Cancel, Checker, Expr, IdleRule, Idleness, Model, Rule};

fn without(rules: &[usize], rule: usize) -> Vec<usize> {
    rules.iter().copied().filter(|&other| other != rule).collect()
}

/// Whether the condition is true in a test that keeps these rules and has at most one negative.
fn arises(model: &Model, condition: &Expr, rules: &[usize]) -> bool {
    all_rows(&model.sizes()).iter().any(|test| {
        let holds = |expr: &Expr| holds(expr, &|parameter| test[parameter]);
        negatives(model, test.iter().copied().enumerate()) <= 1
            && holds(condition)
            && rules.iter().all(|&rule| holds(model.rules()[rule].expr()))
    })
}

#[test]
fn dead_values_are_those_of_no_valid_test() {
    for_each_case_of(Shape::SMALL, |model, truth, _| {
        let sizes = model.sizes().into_iter().enumerate();
        let cells =
            sizes.flat_map(|(parameter, size)| (0..size).map(move |value| (parameter, value)));
        let dead: Vec<_> =
            cells.filter(|&(p, v)| truth.valid.iter().all(|test| test[p] != v)).collect();
        let check = Checker::new().explanations(1).check(model).unwrap();
        assert_eq!(check.interactions.required, truth.required.len() as u64);
        assert_eq!((check.causes.len(), check.dead_values), (dead.len().min(1), dead));
    });
}

#[test]
fn idle_rules_and_their_causes_match_their_definitions() {
    let mut preempted = 0;
    for_each_case_of(Shape::SMALL, |model, _, _| {
        let all: Vec<_> = (0..model.rules().len()).collect();
        let found = idle_rules(model, usize::MAX, usize::MAX, &Cancel::new()).unwrap();
        for (index, rule) in model.rules().iter().enumerate() {
            let applies = |rules: &[usize]| arises(model, &trigger(rule.expr()), rules);
            let idleness = found.iter().find(|idle| idle.rule == index).map(|idle| &idle.idleness);
            if !arises(model, &!rule.expr().clone(), &[]) {
                assert_eq!(idleness, Some(&Idleness::AlwaysTrue));
            } else if applies(&without(&all, index)) {
                assert_eq!(idleness, None);
            } else {
                let Some(Idleness::Preempted(Some(causes))) = idleness else {
                    panic!("{idleness:?}")
                };
                assert!(!causes.contains(&index) && !applies(causes));
                assert!(causes.iter().all(|&cause| applies(&without(causes, cause))));
                preempted += 1;
            }
        }
    });
    assert!(preempted > 5);
}

#[test]
fn an_idle_rule_is_found_past_the_first_batch() {
    let mut model = Model::from_levels("2^1200").unwrap();
    let mut add = |expr| model.add_rule(Rule::new(expr, "")).unwrap();
    (1..1199).for_each(|p| add(!Expr::All(vec![Expr::is(p, 1), Expr::is(p + 1, 1)])));
    add(Expr::is(0, 1).implies(Expr::is(5, 0)));
    add(Expr::is(0, 0));
    let expected = IdleRule { rule: 1198, idleness: Idleness::Preempted(Some(vec![1199])) };
    assert_eq!(idle_rules(&model, 1199, 1, &Cancel::new()).unwrap(), [expected]);
    assert_eq!(idle_rules(&model, 1198, 1, &Cancel::new()).unwrap(), []);
}
