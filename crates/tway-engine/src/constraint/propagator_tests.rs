use tway_runtime::{Control, Rng};

use super::cnf::Cnf;
use super::{Completion, Propagator, positive};
use crate::testing::TightCase;

#[test]
fn propagation_and_completion_agree_with_the_valid_rows() {
    let mut outcomes = [0; 2];
    for (TightCase { clauses, mut propagator, valid, .. }, mut rng) in TightCase::all(300) {
        let numbering = &clauses.numbering;
        for _ in 0..30 {
            let mut draw = |count| {
                Vec::from_iter((0..count).map(|_| rng.below(numbering.len() as usize) as u32))
            };
            let (required, wished) = (draw(2), draw(4));
            let has = |row: &[u16], value: u32| numbering.of_row(row).any(|held| held == value);
            let holders =
                Vec::from_iter(valid.rows().filter(|r| required.iter().all(|&v| has(r, v))));
            propagator.restart();
            if !propagator.assume(clauses.literals(&required)) {
                assert!(holders.is_empty());
            }
            for value in 0..numbering.len() {
                let literal = clauses.literal(value);
                assert!(!propagator.is_true(literal) || holders.iter().all(|row| has(row, value)));
                assert!(
                    !propagator.is_false(literal) || !holders.iter().any(|row| has(row, value))
                );
            }
            let [hard, soft] = [&required, &wished].map(|it| Vec::from_iter(clauses.literals(it)));
            let outcome = propagator.complete((&hard, &soft), usize::MAX, &mut rng);
            assert_eq!(outcome == Completion::Refuted, holders.is_empty());
            outcomes[usize::from(holders.is_empty())] += 1;
            // Each wish is granted if the earlier ones allow it.
            let granted = |row: &[u16]| Vec::from_iter(wished.iter().map(|&value| has(row, value)));
            if let Some(best) = holders.iter().map(|row| granted(row)).max() {
                let row = clauses.row(|literal| propagator.is_true(literal));
                assert!(holders.contains(&&row[..]) && granted(&row) == best);
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn learnt_clauses_stay_true_on_hard_formulas_and_when_some_are_forgotten() {
    let (mut rng, mut cnf, variables) = (Rng::new(1), Cnf::default(), 90);
    (0..variables).for_each(|_| _ = cnf.fresh());
    let mut draw = |count| {
        Vec::from_iter((0..count).map(|_| positive(rng.below(variables) as u32) ^ rng.one_in(2)))
    };
    // Each clause has a positive literal, so there is a solution.
    let clauses = (0..1000).map(|_| draw(4)).filter(|it| it.iter().any(|literal| literal.sign()));
    clauses.take(760).for_each(|clause| cnf.add(clause));
    let (mut propagator, mut sat) =
        (Propagator::new(&cnf), super::sat::Sat::new(&Control::default()));
    (0..variables).for_each(|_| _ = sat.fresh());
    cnf.clauses().for_each(|clause| sat.add(clause.iter().copied()));
    let mut outcomes = [0; 2];
    for _ in 0..300 {
        let required = draw(12);
        propagator.restart();
        let outcome = propagator.complete((&required, &[]), usize::MAX, &mut Rng::new(2));
        assert_eq!(outcome == Completion::Done, sat.solve(&required).unwrap());
        let is_kept = |clause: &[_]| clause.iter().any(|&literal| propagator.is_true(literal));
        assert!(outcome == Completion::Refuted || cnf.clauses().all(is_kept));
        outcomes[usize::from(outcome == Completion::Done)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 10) && propagator.has_forgotten(), "{outcomes:?}");
}
