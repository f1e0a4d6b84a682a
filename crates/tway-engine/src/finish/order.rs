//! Rows are ordered by the greedy rule for maximum coverage: each adds the most to those before it.
//! A row's gain only falls, so it is updated lazily in a bucket queue.

use tway_model::table::Table;
use tway_runtime::Rng;

use crate::coverage::SetIndex;
use crate::problem::Problem;
use crate::tuning::FEWEST_SAMPLED_SETS;

/// Reorders the rows after the given ones, greedily, and returns about how many interactions each
/// adds. Where the rows have over `most_held` interactions between them, a sample of sets decides.
pub(super) fn order(
    problem: &Problem,
    rows: &mut Table,
    most_held: u128,
    rng: &mut Rng,
) -> Vec<f64> {
    let (given, all_sets) = (problem.given.len(), problem.stated.sets());
    let affordable = affordable_sets(problem, rows, most_held);
    if all_sets <= 1 || affordable < FEWEST_SAMPLED_SETS.min(all_sets) {
        return vec![all_sets.max(1) as f64; rows.len() - given];
    }
    let mut index = SetIndex::new(&problem.sizes);
    match affordable >= all_sets {
        true => problem.stated.each_set(|set| index.add(set)),
        false => sample_sets(problem, affordable, rng, &mut index),
    }
    let scale = if affordable >= all_sets { 1.0 } else { all_sets as f64 / index.sets() as f64 };
    let (sequence, gains): (Vec<usize>, Vec<usize>) =
        greedy(&index, rows, given).into_iter().unzip();
    *rows = rows.select(sequence);
    gains[given..].iter().map(|&gain| gain as f64 * scale).collect()
}

/// Whether [`order`] reads every interaction. With one column set, any order is as good as another.
pub(super) fn is_exact(problem: &Problem, rows: &Table, most_held: u128) -> bool {
    problem.stated.sets() <= affordable_sets(problem, rows, most_held).max(1)
}

fn affordable_sets(problem: &Problem, rows: &Table, most_held: u128) -> u128 {
    let largest = problem.stated.list().iter().map(|it| it.largest_set(&problem.sizes)).max();
    most_held / largest.unwrap_or(0).max(rows.len() as u128).max(1)
}

fn sample_sets(problem: &Problem, count: u128, rng: &mut Rng, index: &mut SetIndex) {
    let (all_sets, mut passed) = (problem.stated.sets(), 0);
    for requirement in problem.stated.list() {
        let mut columns = requirement.columns.clone();
        passed += requirement.sets();
        while (index.sets() as u128) < count * passed / all_sets {
            for place in 0..requirement.strength {
                columns.swap(place, place + rng.below(requirement.columns.len() - place));
            }
            index.add(&columns[..requirement.strength]);
        }
    }
}

/// Each row with its gain, in the order taken: the first `fixed` as they are, then the best each
/// time.
pub(super) fn greedy(index: &SetIndex, rows: &Table, fixed: usize) -> Vec<(usize, usize)> {
    // The rows of interaction `i` are `holders[ends[i]..ends[i + 1]]`.
    let held: Vec<u32> = rows
        .rows()
        .flat_map(|row| (0..index.sets()).map(move |set| index.held(set, row) as u32))
        .collect();
    let mut ends = vec![0u32; index.interactions() + 2];
    held.iter().for_each(|&interaction| ends[interaction as usize + 2] += 1);
    (2..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
    let mut holders = vec![0u32; held.len()];
    for (interactions, row) in held.chunks(index.sets()).zip(0..) {
        for &interaction in interactions {
            holders[ends[interaction as usize + 1] as usize] = row;
            ends[interaction as usize + 1] += 1;
        }
    }
    let (mut gains, mut is_covered) =
        (vec![index.sets(); rows.len()], vec![false; index.interactions()]);
    // A row waits under the gain that it had when last seen. Gains only fall, so it moves down.
    let mut waiting = vec![Vec::new(); index.sets() + 1];
    waiting[index.sets()] = (0..rows.len()).rev().collect();
    let mut taken = Vec::with_capacity(rows.len());
    for level in (0..waiting.len()).rev() {
        while let Some(row) = waiting[level].pop() {
            if gains[row] < level && row >= fixed {
                waiting[gains[row]].push(row);
                continue;
            }
            taken.push((row, gains[row]));
            for interaction in
                held[row * index.sets()..][..index.sets()].iter().map(|&i| i as usize)
            {
                if !std::mem::replace(&mut is_covered[interaction], true) {
                    let sharing =
                        &holders[ends[interaction] as usize..ends[interaction + 1] as usize];
                    sharing.iter().for_each(|&other| gains[other as usize] -= 1);
                }
            }
        }
    }
    taken
}
