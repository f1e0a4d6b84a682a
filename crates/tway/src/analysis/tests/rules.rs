use super::{for_each_case, is_valid};
use crate::analysis::idle::trigger;
use crate::analysis::rows::{given, is_negative};
use crate::analysis::{Fate, IdleRule, Idleness, dead_values, idle_rules, reconcile};
use crate::testing::all_rows;
use crate::{Cancel, Expr, Model, Oracle, Row, Rule};

fn without(rules: &[usize], rule: usize) -> Vec<usize> {
    rules.iter().copied().filter(|&other| other != rule).collect()
}

fn with_cell(row: &Row, parameter: usize, cell: Option<usize>) -> Row {
    let mut row = row.clone();
    row[parameter] = cell;
    row
}

/// Whether the condition is true in a test that keeps these rules and has at most one negative.
fn arises(model: &Model, condition: &Expr, rules: &[usize]) -> bool {
    all_rows(&model.sizes()).iter().any(|test| {
        let holds = |expr: &Expr| expr.holds(&|parameter| test[parameter]);
        test.iter().copied().enumerate().filter(|&cell| is_negative(model, cell)).count() <= 1
            && holds(condition)
            && rules.iter().all(|&rule| holds(model.rules()[rule].expr()))
    })
}

#[test]
fn dead_values_are_those_of_no_valid_test() {
    for_each_case(|model, truth, _| {
        let sizes = model.sizes().into_iter().enumerate();
        let cells =
            sizes.flat_map(|(parameter, size)| (0..size).map(move |value| (parameter, value)));
        let dead: Vec<_> =
            cells.filter(|&(p, v)| truth.valid.iter().all(|test| test[p] != v)).collect();
        let mut oracle = Oracle::new(model, Cancel::new()).unwrap();
        assert_eq!(dead_values(model, &mut oracle).unwrap(), dead);
    });
}

#[test]
fn idle_rules_and_their_causes_match_their_definitions() {
    let mut preempted = 0;
    for_each_case(|model, _, _| {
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

#[test]
fn old_rows_lose_only_what_they_must() {
    let mut changed = 0;
    for_each_case(|model, truth, rows| {
        let reconciled = reconcile(model, rows, &Cancel::new()).unwrap();
        let mut survivors = reconciled.rows.iter();
        for (old, fate) in rows.iter().zip(&reconciled.fates) {
            let cells = given(old);
            assert_eq!(*fate == Fate::Kept, is_valid(truth, old) && !cells.is_empty());
            match fate {
                Fate::Kept => assert_eq!(survivors.next(), Some(old)),
                Fate::Changed { opened, .. } => {
                    let new = opened.iter().fold(old.clone(), |row, &p| with_cell(&row, p, None));
                    assert_eq!(survivors.next(), Some(&new));
                    assert!(is_valid(truth, &new));
                    assert!(opened.iter().all(|&p| !is_valid(truth, &with_cell(&new, p, old[p]))));
                    let one_will_do =
                        cells.iter().any(|&(p, _)| is_valid(truth, &with_cell(old, p, None)));
                    assert_eq!(opened.len() == 1, one_will_do);
                    changed += 1;
                }
                Fate::Superseded { by, .. } => assert_eq!(reconciled.fates[*by], Fate::Kept),
                Fate::Empty(_) => {
                    assert!(
                        cells.iter().all(|&(p, v)| truth.valid.iter().all(|test| test[p] != v))
                    );
                }
            }
        }
        assert_eq!(survivors.next(), None);
    });
    assert!(changed > 100);
}

#[test]
fn one_early_cell_goes_rather_than_many_later_ones() {
    let mut model = Model::from_levels("2^5").unwrap();
    for other in ["P2", "P3", "P4", "P5"] {
        model.forbid([("P1", "1"), (other, "1")]).unwrap();
    }
    let rows = reconcile(&model, &[vec![Some(1); 5]], &Cancel::new()).unwrap().rows;
    let expected: Row = vec![None, Some(1), Some(1), Some(1), Some(1)];
    assert_eq!(rows, [expected]);
}
