use tway_model::table::Table;
use tway_runtime::Control;

use super::*;
use crate::bound::{Clique, CliqueBound, Pool};
use crate::coverage::Interactions;
use crate::reference::{ReferenceSuite, SearchContext};
use crate::testing::TightCase;

/// Checks each small case, with its least size and a complete suite that is far from that.
fn for_each_case(mut check: impl FnMut(&TightCase, SearchContext<'_>, usize, tway_runtime::Rng)) {
    let mut cases = 0;
    for (case, rng) in TightCase::all(900) {
        let Some(optimum) = case.optimum() else { continue };
        let (problem, control) = (&case.problem, &Control::default());
        let reference = &ReferenceSuite::new(problem, &case.exhaustive_suite()).unwrap();
        check(&case, SearchContext { problem, reference, control }, optimum, rng);
        cases += 1;
    }
    assert!(cases > 300, "{cases}");
}

#[test]
fn the_prover_ends_at_the_least_size_with_a_suite_of_that_size() {
    for_each_case(|case, context, optimum, mut rng| {
        let (suite, rules) = (&context.reference.rows, (&case.clauses, &case.propagator));
        let all = context.missing(&Table::new(suite.width())).unwrap();
        let clique = match optimum > 8 || rng.one_in(2) {
            true => CliqueBound::new(context, rules, rng.fork())
                .improve(&Pool::new(context, &all, suite), optimum),
            false => Clique { rows: case.problem.given.len().max(1), ..Clique::default() },
        };
        let mut prover =
            Prover::new(context, &case.clauses, (Interactions::default(), u64::MAX), rng);
        // Short turns make it resume its questions.
        let mut bound = clique.rows.max(1);
        let found = (0..10_000).find_map(|_| {
            assert!(bound <= optimum);
            let work = prover.least_work(bound) + 1;
            prover.run(work, (&mut bound, optimum + 1), &clique.outside)
        });
        let found = found.unwrap();
        case.assert_complete(&found);
        assert_eq!((bound, found.len()), (optimum, optimum));
    });
}

#[test]
fn neighbourhoods_grow_until_the_suite_is_the_smallest() {
    for_each_case(|case, context, optimum, rng| {
        let (start, rules) = (&context.reference.rows, (&case.clauses, &case.propagator));
        let known = Clique { rows: optimum, ..Clique::default() };
        let (found, _) =
            NeighbourhoodSearch::new(context, rules, rng).run(20_000_000, start, &known);
        let suite = found.as_ref().unwrap_or(start);
        case.assert_complete(suite);
        // It keeps the given rows as they were completed, so it may need more beside them.
        assert!(suite.len() == optimum || !case.problem.given.is_empty());
    });
}
