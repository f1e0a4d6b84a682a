//! The lower bound is a counting argument, so no complete suite has fewer rows.
//!
//! Rows that differ on a stem of columns are different rows. So for each possible combination on
//! the stem, count the rows that must have it, and add up. Two counts are sound: the values that
//! one further column can take with it, and, without rules, what the further columns need pairwise.

use std::collections::BTreeSet;

use tway_model::Requirement;
use tway_model::counting::count_subsets;
use tway_model::table::{OPEN, Table};

use crate::construct::binary_rows;
use crate::coverage::Subsets;
use crate::problem::Problem;
use crate::tuning::{BOUND_CELLS, MOST_COMPARED_COLUMNS, MOST_COMPARED_ROWS};

/// A lower bound for the suites that hold those given rows which `is_held` marks. The complete
/// `suite` starts with all given rows, and shows exactly which interactions are possible.
pub(crate) fn lower_bound(problem: &Problem, suite: &Table, is_held: &[bool]) -> usize {
    let requirements = problem.requirements.list();
    let held = is_held.iter().filter(|&&is_held| is_held).count();
    let mut bound = held.max(usize::from(problem.slice.needs_a_row()));
    for requirement in requirements {
        bound = bound.max(without_rules(problem, requirement, suite));
    }
    if !problem.rules.is_empty() || held > 0 {
        for requirement in requirements {
            if bound < suite.len() {
                bound = bound.max(by_stems(problem, requirement, suite, is_held));
            }
        }
    }
    bound
}

/// The bound from columns in which all combinations are possible. Either no rule ties them to each
/// other, or the suite has all their pairs.
fn without_rules(problem: &Problem, requirement: &Requirement, suite: &Table) -> usize {
    let mut taken = vec![Vec::new(); problem.width()];
    let has_all_pairs = |first: usize, second: usize| {
        let pairs = problem.sizes[first] * problem.sizes[second];
        requirement.strength == 2
            && (pairs..=MOST_COMPARED_ROWS).contains(&suite.len())
            && BTreeSet::from_iter(suite.rows().map(|row| (row[first], row[second]))).len() == pairs
    };
    let mut columns = requirement.largest_first(&problem.sizes);
    columns.retain(|&column| match problem.rules.tied_to(column).first() {
        Some(&leader) => {
            let others = &mut taken[leader];
            let is_free = others.is_empty()
                || problem.sizes[column] > 2
                    && others.len() < MOST_COMPARED_COLUMNS
                    && others.iter().all(|&other| has_all_pairs(other, column));
            others.extend(is_free.then_some(column));
            is_free
        }
        None => true,
    });
    let sizes: Vec<usize> = columns.iter().map(|&column| problem.sizes[column]).collect();
    let strength = requirement.strength.min(sizes.len());
    let Some(stem) = strength.checked_sub(2) else { return sizes[0] };
    sizes[..stem].iter().product::<usize>() * pairwise(&sizes[stem..])
}

/// The rows that at least two columns of these descending sizes need at strength 2.
fn pairwise(sizes: &[usize]) -> usize {
    let largest = sizes[0];
    // Exactly v² rows would be an orthogonal array.
    let too_many = sizes.iter().filter(|&&size| size == largest).count() > most_orthogonal(largest);
    (largest * sizes[1] + usize::from(too_many)).max(binary_rows(sizes.len()))
}

/// No orthogonal array of strength 2 has more columns of this size. Four columns of six values
/// would be two orthogonal Latin squares of order 6, which Tarry (1900) showed not to exist.
pub(super) fn most_orthogonal(size: usize) -> usize {
    if size == 6 { 3 } else { size + 1 }
}

/// The best count over the stems that the budget reaches, the largest first.
fn by_stems(
    problem: &Problem,
    requirement: &Requirement,
    suite: &Table,
    is_held: &[bool],
) -> usize {
    let budget = BOUND_CELLS / problem.requirements.list().len();
    let columns = requirement.largest_first(&problem.sizes);
    let stem_length = requirement.strength - 1;
    let stems = if stem_length == 0 { 1 } else { (budget / (suite.len() * columns.len())).max(1) };
    // The fewest leading columns that give that many stems.
    let enough = |n: &usize| count_subsets(*n, stem_length) >= stems as u128;
    let reach = (stem_length..columns.len()).find(enough).unwrap_or(columns.len());
    let (mut subsets, mut bound) = (Subsets::new(reach, stem_length), 0);
    while let Some((members, _)) = subsets.advance() {
        let stem: Vec<usize> = members.iter().map(|&member| columns[member]).collect();
        let others: Vec<usize> = columns.iter().copied().filter(|c| !stem.contains(c)).collect();
        bound = bound.max(count_stem(problem, &stem, &others, suite, is_held));
    }
    bound
}

fn count_stem(
    problem: &Problem,
    stem: &[usize],
    others: &[usize],
    suite: &Table,
    is_held: &[bool],
) -> usize {
    let combination =
        |row: &[u16]| stem.iter().fold(0, |at, &c| at * problem.sizes[c] + usize::from(row[c]));
    let mut rows: Vec<(usize, usize)> = suite.rows().map(combination).zip(0..).collect();
    rows.sort_unstable();
    let is_given = |index: usize, column: usize| {
        is_held.get(index) == Some(&true)
            && stem.iter().chain([&column]).all(|&c| problem.given.row(index)[c] != OPEN)
    };
    let mut seen = vec![usize::MAX; others.iter().map(|&c| problem.sizes[c]).max().unwrap_or(0)];
    let mut visit = 0;
    let mut need = |alike: &[(usize, usize)], column: usize| {
        visit += 1;
        // Given rows come first, and each counts even if it repeats a value.
        let counts = |&&(_, index): &&(usize, usize)| {
            let is_new =
                std::mem::replace(&mut seen[usize::from(suite.row(index)[column])], visit) != visit;
            is_new || is_given(index, column)
        };
        let given = alike.iter().filter(|&&(_, index)| is_given(index, column));
        let free = alike.iter().filter(|&&(_, index)| !is_given(index, column));
        given.chain(free).filter(counts).count()
    };
    let groups = rows.chunk_by(|a, b| a.0 == b.0);
    groups.map(|alike| others.iter().map(|&column| need(alike, column)).max().unwrap_or(0)).sum()
}
