use std::collections::BTreeSet;

use tway_model::Model;
use tway_model::table::given_cells;
use tway_testing::{Shape, random_model};

use super::*;
use crate::testing::{interactions_of, solved};

/// Recounts the gaps and every cell's loss from the rows.
fn assert_books_are_true(board: &Board, reference: &Table) {
    let index = board.index();
    let mut losses = vec![vec![0; reference.width()]; board.present().len()];
    let (mut gaps, mut cells) = (BTreeSet::new(), Vec::new());
    for set in 0..index.sets() {
        for interaction in index.span(set) {
            let holds = |row: &[u16]| index.held(set, row) == interaction;
            let holders: Vec<usize> =
                (0..losses.len()).filter(|&at| holds(board.row(board.present()[at]))).collect();
            index.decode(set, interaction, &mut cells);
            match holders[..] {
                [] if reference.rows().any(holds) => {
                    gaps.insert(BTreeSet::from_iter(cells.clone()));
                }
                [only] => cells
                    .iter()
                    .for_each(|cell| losses[only][cell.0] += i64::from(board.weight(interaction))),
                _ => {}
            }
        }
    }
    let listed = board.gaps().iter().map(|(cells, _)| cells.iter().copied().collect());
    assert_eq!(listed.collect::<BTreeSet<BTreeSet<_>>>(), gaps);
    for (&row, expected) in board.present().iter().zip(&losses) {
        assert_eq!(board.losses(row), expected);
        assert!(
            given_cells(board.row(row))
                .all(|cell| board.holders().of(cell)[row / 64] >> (row % 64) & 1 == 1)
        );
    }
}

/// Shrinks in short runs, and checks the books, the rules and the best suite after each.
fn shrink(model: &Model, runs: usize, work: u64, rng: &mut Rng) -> Option<(usize, usize, bool)> {
    let ((problem, suite), control) = (solved(model)?, Control::default());
    let reference = Reference::new(&problem, &suite)?;
    let arena = Arena { problem: &problem, reference: &reference, bound: 1, control: &control };
    let mut shrinker = Shrinker::new(arena, &suite, u64::MAX, rng.fork())?;
    for _ in 0..runs {
        shrinker.run(work);
        assert_books_are_true(&shrinker.board, &suite);
        assert!(shrinker.board.suite().rows().all(|row| problem.rules.allow(row)));
        assert!(shrinker.best().rows().all(|row| problem.rules.allow(row)));
        assert_eq!(interactions_of(&problem, shrinker.best()), interactions_of(&problem, &suite));
    }
    Some((suite.len(), shrinker.best().len(), shrinker.pace.is_some()))
}

#[test]
fn the_books_match_a_recount() {
    let mut rng = Rng::new(1);
    let sizes = (0..150)
        .filter_map(|_| shrink(&random_model(Shape::POSITIVE, &mut rng), 3, 200_000, &mut rng));
    assert!(sizes.filter(|(before, after, _)| after < before).count() > 10);
}

#[test]
fn a_wide_model_stays_complete_though_most_sets_are_not_watched() {
    let mut model = Model::from_levels("4^3 3^3 2^16").unwrap();
    model.set_strength(3).unwrap();
    model.forbid([("P1", "0"), ("P2", "1")]).unwrap();
    model.forbid([("P4", "0"), ("P9", "1"), ("P10", "0")]).unwrap();
    let (before, after, sweeps) = shrink(&model, 4, 5_000_000, &mut Rng::new(2)).unwrap();
    assert!(sweeps && after < before, "{before} to {after}");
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
