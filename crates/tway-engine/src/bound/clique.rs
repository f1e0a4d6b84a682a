//! This searches a graph for a large clique by additions and swaps under a tabu rule, as Pullan and
//! Hoos's dynamic local search does. The members are a clique after every move.

use multiversion::multiversion;
use tway_model::bits::{ones, positions};
use tway_runtime::Rng;

use crate::tuning::{CLIQUE_KICK_ONE_IN, CLIQUE_KICK_SAMPLE, CLIQUE_TENURES};

/// For each vertex, the vertices that are *not* its neighbours, itself included, as bits.
pub(super) type NonNeighbours = [Vec<u64>];

struct Search<'a> {
    graph: &'a NonNeighbours,
    members: Vec<u64>,
    size: usize,
    /// For each vertex, how many members are not its neighbours. Bit `i` of each count is in
    /// `planes[i]`, so that one operation counts for 64 vertices.
    planes: Vec<Vec<u64>>,
}

/// The largest clique found in about so many moves from the clique of the first `start` vertices.
/// Of equal ones it is the last, so that the next search starts elsewhere.
pub(super) fn search(
    graph: &NonNeighbours,
    start: usize,
    most_moves: usize,
    rng: &mut Rng,
) -> Vec<usize> {
    if graph.is_empty() {
        return Vec::new();
    }
    let words = graph.len().div_ceil(64);
    let planes = vec![vec![0; words]; (usize::BITS - graph.len().leading_zeros()) as usize];
    let mut search = Search { graph, members: vec![0; words], size: 0, planes };
    (0..start).for_each(|vertex| search.toggle(vertex));
    let (mut best, mut tabu_until) = ((start, search.members.clone()), vec![0; graph.len()]);
    let mut many = vec![0; words];
    for moves in 1usize.. {
        // The vertices that miss at most one member.
        many.copy_from_slice(&search.members);
        search.planes.iter().skip(1).for_each(|plane| unite(&mut many, plane));
        let mut pick = |is_swap: bool| {
            let first = rng.below(words);
            (first..words).chain(0..first).find_map(|word| {
                let few = search.planes[0][word] ^ if is_swap { 0 } else { !0 };
                let turn = if few & !many[word] == 0 { 0 } else { rng.below(64) };
                let bits = ones((few & !many[word]).rotate_right(turn as u32));
                let mut vertices = bits.map(|bit| 64 * word + (bit + turn) % 64);
                vertices.find(|&v| v < graph.len() && (!is_swap || tabu_until[v] <= moves))
            })
        };
        let addition = pick(false);
        if addition.is_none() && (moves > most_moves || search.size == graph.len()) {
            break;
        }
        let vertex = match addition.or_else(|| pick(true)) {
            Some(vertex) if addition.is_some() || !rng.one_in(CLIQUE_KICK_ONE_IN) => vertex,
            _ => search.nearest_outsider(rng),
        };
        for word in 0..words {
            for bit in ones(search.members[word] & graph[vertex][word]) {
                search.toggle(64 * word + bit);
                tabu_until[64 * word + bit] = moves + 2 + rng.below(CLIQUE_TENURES);
            }
        }
        search.toggle(vertex);
        if search.size >= best.0 {
            best.0 = search.size;
            best.1.copy_from_slice(&search.members);
        }
    }
    positions(best.1).collect()
}

impl Search<'_> {
    fn toggle(&mut self, vertex: usize) {
        let leaves = self.members[vertex / 64] >> (vertex % 64) & 1 == 1;
        self.members[vertex / 64] ^= 1 << (vertex % 64);
        self.size = if leaves { self.size - 1 } else { self.size + 1 };
        count(&mut self.planes, self.graph[vertex].clone(), leaves);
    }

    /// Of a few random vertices, the one that misses the fewest members.
    fn nearest_outsider(&self, rng: &mut Rng) -> usize {
        let misses = |&vertex: &usize| {
            let bit = |plane: &Vec<u64>| (plane[vertex / 64] >> (vertex % 64) & 1) as usize;
            self.planes.iter().rev().fold(0, |count, plane| 2 * count + bit(plane))
        };
        let is_outside = |&vertex: &usize| self.members[vertex / 64] >> (vertex % 64) & 1 == 0;
        let random = std::iter::repeat_with(|| rng.below(self.graph.len())).filter(is_outside);
        random.take(CLIQUE_KICK_SAMPLE).min_by_key(misses).unwrap_or(0)
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn unite(bits: &mut [u64], others: &[u64]) {
    bits.iter_mut().zip(others).for_each(|(word, other)| *word |= other);
}

/// Adds one to the counts of the vertices in `carry`, or takes one off.
#[multiversion(targets("x86_64+avx2"))]
fn count(planes: &mut [Vec<u64>], mut carry: Vec<u64>, is_down: bool) {
    let flip = if is_down { !0 } else { 0 };
    for plane in planes {
        let mut any = 0;
        for (word, carry) in plane.iter_mut().zip(&mut carry) {
            (*word, *carry) = (*word ^ *carry, (*word ^ flip) & *carry);
            any |= *carry;
        }
        if any == 0 {
            return;
        }
    }
}
