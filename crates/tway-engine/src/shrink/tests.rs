use std::collections::BTreeSet;

use tway_model::Model;
use tway_model::table::given_cells;
use tway_runtime::Control;
use tway_testing::{Shape, random_model};

use super::*;
use crate::reference::ReferenceSuite;
use crate::testing::{interactions_of, solved, tight_model};

/// Recounts the uncovered tuples and every cell's loss from the rows.
fn assert_scores_are_true(state: &SearchState, reference: &ReferenceSuite) {
    let index = state.index();
    let mut losses = vec![vec![0; reference.rows.width()]; state.present().len()];
    let (mut uncovered, mut cells) = (BTreeSet::new(), Vec::new());
    for set in 0..index.sets() {
        for interaction in index.span(set) {
            let holds = |row: &[u16]| index.held(set, row) == interaction;
            let bitmaps: Vec<usize> =
                (0..losses.len()).filter(|&at| holds(state.row(state.present()[at]))).collect();
            index.decode(set, interaction, &mut cells);
            match bitmaps[..] {
                _ if reference.is_implied(&cells) => {}
                [] if reference.rows.rows().any(holds) => {
                    uncovered.insert(BTreeSet::from_iter(cells.clone()));
                }
                [only] => cells
                    .iter()
                    .for_each(|cell| losses[only][cell.0] += i64::from(state.weight(interaction))),
                _ => {}
            }
        }
    }
    let listed = state.uncovered().iter().map(|(cells, _)| cells.iter().copied().collect());
    assert_eq!(listed.collect::<BTreeSet<BTreeSet<_>>>(), uncovered);
    for (&row, expected) in state.present().iter().zip(&losses) {
        assert_eq!(state.losses(row), expected);
        assert!(
            given_cells(state.row(row))
                .all(|cell| state.bitmaps().of(cell)[row / 64] >> (row % 64) & 1 == 1)
        );
    }
}

/// Shrinks in short runs, and checks the scores, the rules and the best suite after each.
fn shrink(model: &Model, runs: usize, work: u64, rng: &mut Rng) -> Option<(usize, usize, bool)> {
    let ((mut problem, suite), control) = (solved(model)?, Control::default());
    problem.is_tight = !problem.rules.is_empty() && rng.one_in(2);
    let reference = ReferenceSuite::new(&problem, &suite)?;
    let context = SearchContext { problem: &problem, reference: &reference, control: &control };
    let mut shrinker = Shrinker::new(context, &suite, u64::MAX, rng.fork())?;
    for _ in 0..runs {
        shrinker.run(work, 1);
        assert_scores_are_true(&shrinker.state, &reference);
        assert!(shrinker.state.suite().rows().all(|row| problem.rules.allow(row)));
        assert!(shrinker.best().rows().all(|row| problem.rules.allow(row)));
        assert_eq!(interactions_of(&problem, shrinker.best()), interactions_of(&problem, &suite));
    }
    Some((suite.len(), shrinker.best().len(), shrinker.schedule.is_some()))
}

#[test]
fn the_scores_match_a_recount() {
    let mut rng = Rng::new(1);
    let mut models = Vec::from_iter((0..150).map(|_| random_model(Shape::POSITIVE, &mut rng)));
    models.extend((0..150).map(|_| tight_model(&mut rng)));
    let sizes = models.iter().filter_map(|model| shrink(model, 3, 200_000, &mut rng));
    assert!(sizes.filter(|(before, after, _)| after < before).count() > 10);
}

#[test]
fn a_wide_model_stays_complete_though_most_sets_are_not_watched() {
    let mut model = Model::from_levels("4^3 3^3 2^16").unwrap();
    model.set_strength(3).unwrap();
    model.forbid([("P1", "0"), ("P2", "1")]).unwrap();
    model.forbid([("P4", "0"), ("P9", "1"), ("P10", "0")]).unwrap();
    let (before, after, scans) = shrink(&model, 4, 5_000_000, &mut Rng::new(2)).unwrap();
    assert!(scans && after < before, "{before} to {after}");
}

#[test]
fn tightly_tied_columns_move_together() {
    // Each second column copies the one before it, so no single cell can ever change.
    let mut model = Model::from_levels("3^8").unwrap();
    for (column, value) in
        (0..8).step_by(2).flat_map(|column| (0..3).map(move |value| (column, value)))
    {
        let copies =
            tway_model::Expr::is(column, value).implies(tway_model::Expr::is(column + 1, value));
        model.add_rule(tway_model::Rule::new(copies, "")).unwrap();
    }
    let (before, after, _) = shrink(&model, 1, 20_000_000, &mut Rng::new(3)).unwrap();
    assert_eq!((before > 9, after), (true, 9));
}
