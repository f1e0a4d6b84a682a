//! Possible interactions of which no two fit into one valid row need a row each. That is a clique
//! in the graph of exclusions, and Sammy's lower bound.
//!
//! Two interactions exclude each other if propagation of one sets a literal that propagation of
//! the other denies. The whole graph is too large, so each round searches among the clique's
//! members and the interactions that exclude most of them.

use std::cmp::Reverse;

use batsat::Lit;
use tway_model::table::OPEN;
use tway_runtime::Rng;

use super::clique::{self, unite};
use super::pool::Pool;
use crate::constraint::{Propagator, RowClauses};
use crate::cost;
use crate::coverage::Interactions;
use crate::reference::SearchContext;
use crate::tuning::{
    CLIQUE_MOVES_PER_VERTEX, CLIQUE_NOISES, IDLE_CLIQUE_ROUNDS, QUICK_VERTICES_PER_ROW,
    VERTEX_COUNTS, VERTICES_PER_ROW,
};

pub(crate) struct CliqueBound<'a> {
    context: SearchContext<'a>,
    clauses: &'a RowClauses,
    propagator: Propagator,
    members: Interactions,
    /// Whether interactions that several rows hold may join.
    is_wide: bool,
    /// The rounds since the clique last grew.
    idle: usize,
    last_round: u64,
    rng: Rng,
}

/// What a clique proves.
#[derive(Clone, Default)]
pub(crate) struct Clique {
    /// The members that no given row can hold.
    pub(crate) outside: Interactions,
    /// The rows that every complete suite needs.
    pub(crate) rows: usize,
}

/// For each literal, the interactions whose propagation sets it, as bits. Empty if there is none.
type Setters = Vec<Vec<u64>>;

impl<'a> CliqueBound<'a> {
    pub(crate) fn new(
        context: SearchContext<'a>,
        (clauses, propagator): (&'a RowClauses, &Propagator),
        rng: Rng,
    ) -> Self {
        let (propagator, members) = (propagator.fork(), Interactions::default());
        Self { context, clauses, propagator, members, is_wide: false, idle: 0, last_round: 0, rng }
    }

    pub(crate) fn work(&self) -> u64 {
        self.propagator.work
    }

    /// The work that the last round took.
    pub(crate) fn last_round(&self) -> u64 {
        self.last_round
    }

    /// Teaches the propagator the impossible pairs that it does not see. The reference suite shows
    /// them among the columns of any one requirement of strength 2 or more.
    pub(crate) fn learn_impossible_pairs(&mut self) {
        let (SearchContext { problem, reference, control }, clauses) = (self.context, self.clauses);
        let paired = problem.requirements.list().iter().filter(|it| it.strength > 1);
        let Some(widest) = paired.max_by_key(|it| it.columns.len()) else { return };
        let bound = widest.columns.iter().filter(|&&column| problem.rules.binds(column));
        let values = Vec::from_iter(bound.flat_map(|&column| clauses.numbering.of_column(column)));
        let rows_of = |&value: &u32| reference.bitmaps.of(clauses.numbering.cell(value));
        let rows = Vec::from_iter(values.iter().map(rows_of));
        let literals = Vec::from_iter(clauses.literals(&values));
        for (&literal, own) in literals.iter().zip(&rows).take_while(|_| !control.is_over()) {
            let never_meet = |at: usize| own.iter().zip(rows[at]).all(|(own, its)| own & its == 0);
            self.propagator.learn_exclusions(literal, &literals, never_meet);
        }
    }

    /// One round, for a suite of `size` rows. When the clique has stopped growing the pool is
    /// widened, and when it stops again the search starts afresh.
    pub(crate) fn improve(&mut self, pool: &Pool, size: usize) -> Clique {
        if self.idle == IDLE_CLIQUE_ROUNDS {
            if self.is_wide {
                self.members = Interactions::default();
            }
            (self.is_wide, self.idle) = (!self.is_wide, 0);
        }
        let (before, [fewest, most]) = (self.members.len(), VERTICES_PER_ROW);
        let count = VERTEX_COUNTS[0].clamp(fewest * size, most * size).min(VERTEX_COUNTS[1]);
        let start = self.work();
        self.round(pool, count);
        self.last_round = self.work() - start;
        self.idle = if self.members.len() > before { 0 } else { self.idle + 1 };
        self.beside_given_rows()
    }

    /// Starts afresh in a new pool, unless the clique is still growing.
    pub(crate) fn change_pool(&mut self) {
        if self.is_wide || self.idle > 0 {
            (self.members, self.is_wide, self.idle) = (Interactions::default(), false, 0);
        }
    }

    /// A new clique in the pool, quickly found, where `size` rows hold all of that.
    pub(crate) fn quick(&mut self, pool: &Pool, size: usize) -> Interactions {
        self.is_wide = true;
        (0..2).for_each(|_| self.round(pool, QUICK_VERTICES_PER_ROW * size));
        std::mem::take(&mut self.members)
    }

    fn beside_given_rows(&mut self) -> Clique {
        let (given, clauses) = (&self.context.problem.given, self.clauses);
        let (mut is_outside, mut hosts) = (vec![true; self.members.len()], 0);
        for row in given.rows().filter(|row| row.contains(&OPEN)) {
            self.propagator.restart();
            self.propagator.assume(clauses.numbering.of_row(row).map(|it| clauses.literal(it)));
            self.propagator.work += cost::OFFER_INTERACTION * is_outside.len() as u64;
            let mut is_host = false;
            for (member, is_outside) in self.members.iter().zip(&mut is_outside) {
                if !clauses.literals(member).any(|literal| self.propagator.is_false(literal)) {
                    (is_host, *is_outside) = (true, false);
                }
            }
            hosts += usize::from(is_host);
        }
        let outside = self.members.select((0..is_outside.len()).filter(|&at| is_outside[at]));
        // A given row takes one member at most.
        let rows = given.len() + outside.len().max(self.members.len().saturating_sub(hosts));
        Clique { outside, rows }
    }

    /// Searches among the members and `count` others.
    fn round(&mut self, pool: &Pool, count: usize) {
        let vertices = self.vertices(pool, count);
        let (mut implied, words) = (Vec::new(), vertices.len().div_ceil(64));
        let setters = self.setters(&vertices, |literals| implied.push(literals.to_vec()));
        let non_neighbours = implied.into_iter().map(|literals| {
            let mut excluded = vec![0; words];
            let deniers = literals.iter().map(|&literal| &setters[(!literal).idx() as usize]);
            for deniers in deniers.filter(|deniers| !deniers.is_empty()) {
                unite(&mut excluded, deniers);
                self.propagator.work += cost::unite(words);
            }
            excluded.into_iter().map(|word| !word).collect()
        });
        let graph: Vec<Vec<u64>> = non_neighbours.collect();
        let moves = CLIQUE_MOVES_PER_VERTEX * graph.len();
        self.propagator.work += cost::clique_moves(moves, words);
        let members = clique::search(&graph, self.members.len(), moves, &mut self.rng);
        self.members = vertices.select(members);
    }

    /// The members, and then the `count` interactions that exclude the most of them.
    fn vertices(&mut self, pool: &Pool, count: usize) -> Interactions {
        let (clauses, members) = (self.clauses, self.members.clone());
        let (setters, words) = (self.setters(&members, |_| ()), members.len().div_ceil(64));
        let noise = CLIQUE_NOISES[self.rng.below(CLIQUE_NOISES.len())];
        let (mut ranked, mut excluded) = (Vec::new(), vec![0; words]);
        for ((values, rivals), index) in pool.list.iter().zip(&pool.rivals).zip(0u32..) {
            let Some(rivals) = (if self.is_wide { Some(1) } else { *rivals }) else { continue };
            excluded.fill(0);
            let deniers = clauses.literals(values).map(|it| &setters[(!it).idx() as usize]);
            deniers.for_each(|deniers| unite(&mut excluded, deniers));
            let excluded = excluded.iter().map(|word| word.count_ones() as usize).sum::<usize>();
            // Chance mixes in some that are a little further away.
            let merit = excluded + usize::from(!members.is_empty() && self.rng.one_in(2));
            let tie = u64::from(rivals) * (1000 + self.rng.below(1000 * noise) as u64);
            ranked.push((Reverse(merit), tie, index));
        }
        self.propagator.work += cost::rank_vertex(words) * ranked.len() as u64;
        if ranked.len() > count {
            ranked.select_nth_unstable(count);
            ranked.truncate(count);
        }
        ranked.sort_unstable();
        let others = ranked.iter().map(|&(.., index)| pool.list.get(index as usize));
        members.iter().chain(others).collect()
    }

    /// Propagates each interaction, and shows `visit` the literals that it sets.
    fn setters(&mut self, list: &Interactions, mut visit: impl FnMut(&[Lit])) -> Setters {
        let mut setters = vec![Vec::new(); 2 * self.clauses.cnf.variables() as usize];
        self.propagator.work += cost::PACK_VALUE * setters.len() as u64;
        for (index, values) in list.iter().enumerate() {
            self.propagator.restart();
            self.propagator.assume(self.clauses.literals(values));
            for literal in self.propagator.consequences() {
                let bits: &mut Vec<u64> = &mut setters[literal.idx() as usize];
                bits.resize(list.len().div_ceil(64), 0);
                bits[index / 64] |= 1 << (index % 64);
            }
            visit(self.propagator.consequences());
            self.propagator.work += cost::NOTE_SETTER * self.propagator.consequences().len() as u64;
        }
        setters
    }
}
