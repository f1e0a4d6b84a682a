use tway_model::table::Table;
use tway_runtime::{Control, Rng};
use tway_testing::{all_rows, can_cover};

use super::*;
use crate::reference::{ReferenceSuite, SearchContext};
use crate::testing::TightCase;

#[test]
fn the_clique_search_finds_a_largest_clique_of_a_small_graph() {
    let mut rng = Rng::new(1);
    for _ in 0..200 {
        let (count, density) = (1 + rng.below(12), 2 + rng.below(3));
        let mut graph = Vec::from_iter((0..count).map(|vertex| vec![1u64 << vertex]));
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if rng.one_in(density) {
                graph[a][0] |= 1 << b;
                graph[b][0] |= 1 << a;
            }
        }
        let is_clique =
            |set: &u64| (0..count).all(|v| set >> v & 1 == 0 || graph[v][0] & set == 1 << v);
        let largest = (0..1 << count).filter(is_clique).map(u64::count_ones).max();
        let found = clique::search(&graph, 0, 500, &mut rng).iter().map(|v| 1 << v).sum();
        assert!(is_clique(&found) && Some(found.count_ones()) == largest);
    }
}

#[test]
fn no_clique_is_larger_than_the_smallest_suite() {
    let (mut cases, mut exact, mut above_stems) = (0, 0, 0);
    for (case, rng) in TightCase::all(1200) {
        let Some(optimum) = case.optimum() else { continue };
        let (problem, suite, control) =
            (&case.problem, case.exhaustive_suite(), &Control::default());
        let reference = &ReferenceSuite::new(problem, &suite).unwrap();
        let context = SearchContext { problem, reference, control };
        let all = context.missing(&Table::new(problem.width())).unwrap();
        let pool = Pool::new(context, &all, &suite);
        let mut search = CliqueBound::new(context, (&case.clauses, &case.propagator), rng);
        search.learn_impossible_pairs();
        let rows = (0..6).map(|_| search.improve(&pool, suite.len()).rows).max().unwrap();
        let by_stems = lower_bound(problem, &suite, &vec![true; problem.given.len()]);
        assert!(rows.max(by_stems) <= optimum);
        cases += 1;
        exact += usize::from(rows == optimum);
        above_stems += usize::from(rows > by_stems);
    }
    assert!(cases > 400 && 2 * exact > cases && above_stems > 15, "{cases} {exact} {above_stems}");
}

#[test]
fn no_latin_square_of_order_six_has_an_orthogonal_mate() {
    /// How many squares with an ascending first row and column have a mate, and how many there are.
    fn count(rows: &mut Vec<Vec<usize>>, orders: &[Vec<usize>]) -> (usize, usize) {
        let size = orders[0].len();
        if rows.len() == size {
            // A mate splits the cells into transversals, each with every row, column and symbol.
            let symbols =
                |order: &&Vec<usize>| (0..size).fold(0, |s, r| s | 1 << rows[r][order[r]]);
            let cells = |order: &Vec<usize>| (0..size).map(|r| 1 << (r * size + order[r])).sum();
            let transversals = orders.iter().filter(|order| symbols(order) == (1 << size) - 1);
            let transversals = Vec::from_iter(transversals.map(cells));
            return (can_cover(&[], &transversals, size, (1 << (size * size)) - 1).into(), 1);
        }
        let mut total = (0, 0);
        for next in orders {
            if next[0] == rows.len() && rows.iter().all(|row| (0..size).all(|c| row[c] != next[c]))
            {
                rows.push(next.clone());
                let (mated, all) = count(rows, orders);
                total = (total.0 + mated, total.1 + all);
                rows.pop();
            }
        }
        total
    }
    let squares = |size: usize| {
        let mut orders = all_rows(&vec![size; size]);
        orders.retain(|order| (0..size).all(|value| order.contains(&value)));
        count(&mut vec![orders[0].clone()], &orders)
    };
    assert_eq!([squares(5), squares(6)], [(6, 56), (0, 9408)]);
    assert_eq!([5, 6].map(stems::most_orthogonal), [6, 3]);
}
