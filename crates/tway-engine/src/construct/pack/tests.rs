use std::collections::BTreeSet;

use super::*;
use crate::reference::{ReferenceSuite, SearchContext};
use crate::testing::{TightCase, interactions_of};

#[test]
fn a_packed_suite_is_complete_however_small_the_backlog() {
    let mut reduced = 0;
    for (mut case, mut rng) in TightCase::all(600) {
        let (rules, source) =
            ((&case.clauses, &mut case.propagator), FeasibilitySource::Solver(&mut case.solver));
        let backlog = [1, 7, BACKLOG][rng.below(3)];
        let (plan, control) = ((source, (usize::MAX, u64::MAX)), &Control::default());
        let suite = pack_within(&case.problem, rules, plan, (backlog, rng), control);
        case.assert_complete(&suite.unwrap().unwrap());
        reduced += usize::from(case.problem.requirements.list() != case.problem.stated.list());
    }
    assert!(reduced > 30, "{reduced}");
}

#[test]
fn each_pending_interaction_is_drawn_once_unless_a_row_holds_it() {
    let mut model = tway_model::Model::from_levels("40 30 3 2").unwrap();
    model.set_strength(3).unwrap();
    model.forbid([("P1", "39"), ("P2", "29")]).unwrap();
    let TightCase { problem, clauses, mut propagator, valid, .. } = TightCase::new(&model).unwrap();
    let (numbering, mut rng) = (&clauses.numbering, Rng::new(1));
    let mut pending =
        Pending::new(&problem, (&clauses, &mut propagator), &Control::default()).unwrap();
    let rows = valid.select((0..500).map(|_| rng.below(valid.len())));
    for row in rows.rows() {
        let mut bits = [0; 2];
        numbering.of_row(row).for_each(|value| bits[value as usize / 64] |= 1 << (value % 64));
        pending.cover(&bits);
    }
    let mut list = Interactions::default();
    pending.draw(1000, &mut list, &mut rng);
    assert!((700..1100).contains(&list.len()), "{}", list.len());
    while pending.len() > 0 {
        pending.draw(1000, &mut list, &mut rng);
    }
    let cells = |values: &[u32]| Vec::from_iter(values.iter().map(|&it| numbering.cell(it)));
    let drawn = BTreeSet::from_iter(list.iter().map(cells));
    assert_eq!(drawn.len(), list.len());
    assert_eq!(drawn, &interactions_of(&problem, &valid) - &interactions_of(&problem, &rows));
}

#[test]
fn repacking_gives_only_complete_suites_that_are_smaller() {
    let mut smaller = 0;
    for (case, rng) in TightCase::all(400) {
        let (problem, start, control) =
            (&case.problem, case.exhaustive_suite(), &Control::default());
        let reference = &ReferenceSuite::new(problem, &start).unwrap();
        let context = SearchContext { problem, reference, control };
        let (rules, list) = ((&case.clauses, &case.propagator), context.fragile(&start).unwrap());
        if let Some(suite) = Repacker::new(context, rules, list, rng).run(300_000, (1, &start)) {
            case.assert_complete(&suite);
            assert!(suite.len() < start.len());
            smaller += 1;
        }
    }
    assert!(smaller > 100, "{smaller}");
}
