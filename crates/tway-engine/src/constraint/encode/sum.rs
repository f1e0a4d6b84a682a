//! A sum becomes a reduced decision diagram, after Abío, Nieuwenhuis, Oliveras and
//! Rodríguez-Carbonell. A node says that the addends from some one on weigh at most so much.
//!
//! Unit propagation then removes every value that a bound rules out. Only the nodes that the bounds
//! lead to exist, so "at most k of n" has about `k · n`. Where varied weights would make too many,
//! the sum is added up in binary.

use std::ops::Range;

use batsat::Lit;
use tway_model::Error;

use super::circuit::{Circuit, OrderEncoding};
use crate::constraint::sum::{Addend, Sum};

/// An addend's distinct weights, ascending, and for each the literal that the column has it.
pub(super) struct Levels {
    weights: Vec<i64>,
    is: Vec<Lit>,
    /// That it has this weight or a greater one, with a false literal at the end.
    at_least: Vec<Lit>,
}

/// The nodes of one addend. `limits` ascend, and lie in `0..most`, outside which no node is needed.
struct Layer {
    limits: Vec<i64>,
    /// What this addend and the later ones can weigh.
    most: i64,
}

impl Levels {
    fn span(&self) -> i64 {
        self.weights[self.weights.len() - 1]
    }

    /// The levels at which it depends on the later addends, of up to `rest`, whether the total is
    /// within `limit`. At the lighter ones it is, and at the heavier ones it is not.
    fn undecided(&self, limit: i64, rest: i64) -> Range<usize> {
        let up_to = |end: i64| self.weights.partition_point(|&weight| weight <= end);
        up_to(limit - rest)..up_to(limit)
    }
}

impl Circuit {
    pub(super) fn levels(&mut self, addend: &Addend, order: &OrderEncoding) -> Levels {
        let groups: Vec<&[u16]> = addend.levels().collect();
        let values = |group: &[u16]| group.iter().map(|&v| usize::from(v)).collect::<Vec<_>>();
        let is: Vec<Lit> = groups.iter().map(|group| self.among(order, &values(group))).collect();
        let rises = addend.weights.is_sorted();
        let falls = addend.weights.is_sorted_by(|a, b| a >= b);
        let mut at_least = vec![self.constant(true); groups.len()];
        at_least.push(self.constant(false));
        for (level, group) in groups.iter().enumerate().skip(1).rev() {
            at_least[level] = match (rises, falls) {
                (true, _) => order.at_least[usize::from(group[0])],
                (_, true) => !order.at_least[usize::from(group[group.len() - 1]) + 1],
                _ => self.any([is[level], at_least[level + 1]]),
            };
        }
        self.clause([is[0], at_least[1]]);
        Levels {
            weights: groups.iter().map(|group| addend.weight(group[0])).collect(),
            is,
            at_least,
        }
    }

    /// That the total is within the sum's bounds, by a diagram if that has at most `most_edges`.
    pub(super) fn within(
        &mut self,
        sum: &Sum,
        addends: &[Levels],
        most_edges: usize,
    ) -> Result<Lit, Error> {
        let (low, high) = (*sum.bounds.start(), *sum.bounds.end());
        if let [first, second] = addends
            && low == high
        {
            return Ok(self.add_up_to(first, second, low));
        }
        let limits = [low - 1, high];
        let [too_light, light_enough] = match layers(addends, sum.most, limits, most_edges) {
            Some(layers) => self.diagram(addends, &layers, limits),
            None => self.at_most_in_binary(addends, limits)?,
        };
        Ok(self.all([!too_light, light_enough]))
    }

    /// That two addends have this total. Unlike bounds, it also propagates that they do not.
    fn add_up_to(&mut self, first: &Levels, second: &Levels, total: i64) -> Lit {
        let output = self.sat.fresh();
        for (own, other, is_first) in [(first, second, true), (second, first, false)] {
            for (weight, &is) in own.weights.iter().zip(&own.is) {
                let partner = other.weights.binary_search(&(total - weight));
                let partner = partner.map_or(self.constant(false), |level| other.is[level]);
                self.clause([!output, !is, partner]);
                if is_first {
                    self.clause([output, !is, !partner]);
                }
            }
        }
        output
    }

    /// For each of the limits, that the total is at most that.
    fn diagram(&mut self, addends: &[Levels], layers: &[Layer], limits: [i64; 2]) -> [Lit; 2] {
        let truth = self.constant(true);
        let find = |layer: &Layer, nodes: &[Lit], limit: i64| {
            layer.limits.binary_search(&limit).map_or(truth ^ (limit < 0), |at| nodes[at])
        };
        let mut below: Vec<Lit> = Vec::new();
        for (addend, pair) in addends.iter().zip(layers.windows(2)).rev() {
            let (layer, next) = (&pair[0], &pair[1]);
            let (mut nodes, mut last_edges) = (Vec::new(), None);
            for &limit in &layer.limits {
                let levels = addend.undecided(limit, next.most);
                let weights = addend.weights[levels.clone()].iter();
                let children = weights.map(|weight| find(next, &below, limit - weight));
                let edges = (levels.start, children.collect::<Vec<_>>());
                let last = nodes.last().copied();
                let node = last.filter(|_| last_edges.as_ref() == Some(&edges));
                let node = node.unwrap_or_else(|| self.node(addend, edges.0, &edges.1));
                // What is within one limit is within the next, which shortens refutations.
                last.into_iter().for_each(|last| self.clause([!last, node]));
                nodes.push(node);
                last_edges = Some(edges);
            }
            below = nodes;
        }
        limits.map(|limit| find(&layers[0], &below, limit))
    }

    /// A literal that is true below level `first`, equals the `children` from there on, each of
    /// which implies the one before, and is false beyond them.
    fn node(&mut self, addend: &Levels, first: usize, children: &[Lit]) -> Lit {
        let at_least = &addend.at_least[first..=first + children.len()];
        if children.is_empty() {
            return !at_least[0];
        }
        let node = self.sat.fresh();
        self.clause([node, at_least[0]]);
        for (&child, level) in children.iter().zip(at_least.windows(2)) {
            self.clause([!node, !level[0], child]);
            self.clause([node, level[1], !child]);
        }
        self.clause([!node, !at_least[children.len()]]);
        node
    }

    fn at_most_in_binary(
        &mut self,
        addends: &[Levels],
        limits: [i64; 2],
    ) -> Result<[Lit; 2], Error> {
        let mut words = std::collections::VecDeque::new();
        for addend in addends {
            let weights = addend.weights.iter().map(|&weight| i128::from(weight));
            words
                .push_back(self.word(&weights.zip(addend.is.iter().copied()).collect::<Vec<_>>())?);
        }
        // A balanced tree of adders keeps the words short.
        while words.len() > 1 {
            let sum = self.sum(&words[0], &words[1], false)?;
            words.drain(..2);
            words.push_back(sum);
        }
        let most: i64 = addends.iter().map(Levels::span).sum();
        let mut at_most = |limit: i64| {
            if !(0..most).contains(&limit) {
                return Ok(self.constant(limit >= 0));
            }
            let beyond = self.word(&[(i128::from(limit) + 1, self.constant(true))])?;
            self.sum(&words[0], &beyond, true).map(|difference| difference.sign())
        };
        Ok([at_most(limits[0])?, at_most(limits[1])?])
    }
}

/// A layer for each addend and an empty one, unless they have over `most_edges`. The edges from the
/// first layer do not count, since they are only as many as the column's values.
fn layers(
    addends: &[Levels],
    most: i64,
    limits: [i64; 2],
    most_edges: usize,
) -> Option<Vec<Layer>> {
    let limits = limits.into_iter().filter(|limit| (0..most).contains(limit)).collect();
    let (mut layers, mut edges) = (vec![Layer { limits, most }], 0);
    for (index, addend) in addends.iter().enumerate() {
        let (most, mut limits) = (layers[index].most - addend.span(), Vec::new());
        for &limit in &layers[index].limits {
            let weights = &addend.weights[addend.undecided(limit, most)];
            edges += if index == 0 { 0 } else { weights.len() };
            if edges > most_edges {
                return None;
            }
            limits.extend(weights.iter().map(|weight| limit - weight));
        }
        limits.sort_unstable();
        limits.dedup();
        layers.push(Layer { limits, most });
    }
    Some(layers)
}
