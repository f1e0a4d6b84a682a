//! The propagator holds a partial row that is closed under unit propagation, and learns a clause at
//! the first unique implication point of each conflict, as Chaff and MiniSat do.
//!
//! A SAT library cannot keep a partial assignment open between calls, which packing needs. Every
//! learnt clause follows from the rules alone, so it serves all later rows. There is no search
//! heuristic here: a completion that meets many conflicts is left to the SAT solver.

use batsat::Lit;
use tway_runtime::Rng;

use super::cnf::{Cnf, positive};
use crate::cost;
use crate::tuning::{LONGEST_KEPT_CLAUSE, MOST_LEARNT_LITERALS};

/// A clause. One of two literals is named by the literals themselves.
#[derive(Clone, Copy)]
enum Clause {
    Binary([Lit; 2]),
    Long(Span),
}

/// Where a long clause is among the literals of all.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    len: u32,
    /// Where the last search for a watch ended. Going on from there keeps long clauses linear.
    resume: u32,
}

impl Span {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// How an attempt to complete the row ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completion {
    Done,
    /// No valid row has the required literals.
    Refuted,
    GaveUp,
}

#[derive(Clone)]
pub(crate) struct Propagator {
    /// By literal.
    is_true: Vec<bool>,
    /// By literal: those that a binary clause makes true with it.
    implied: Vec<Vec<Lit>>,
    /// By literal: the long clauses that watch its negation, each with another of their literals.
    watchers: Vec<Vec<(Span, Lit)>>,
    /// A clause watches its first two literals. The learnt ones follow the `original` ones.
    long: Vec<Lit>,
    original: usize,
    forgets_at: usize,
    /// Learnt clauses of one literal that are not yet on the trail's first level.
    units: Vec<Lit>,
    trail: Vec<Lit>,
    /// Where each decision's level starts on the trail.
    levels: Vec<usize>,
    /// By variable: its level, and the clause that set it.
    origins: Vec<(u32, Option<Clause>)>,
    is_seen: Vec<bool>,
    /// By the cost model.
    pub(crate) work: u64,
}

impl Propagator {
    /// A propagator for clauses that have a solution.
    pub(crate) fn new(cnf: &Cnf) -> Self {
        let variables = cnf.variables() as usize;
        let mut propagator = Self {
            is_true: vec![false; 2 * variables],
            implied: vec![Vec::new(); 2 * variables],
            watchers: vec![Vec::new(); 2 * variables],
            long: Vec::new(),
            original: 0,
            forgets_at: 0,
            units: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            origins: vec![(0, None); variables],
            is_seen: vec![false; variables],
            work: 0,
        };
        for clause in cnf.clauses() {
            let mut clause = clause.to_vec();
            clause.sort_unstable();
            clause.dedup();
            propagator.attach(&clause);
        }
        propagator.original = propagator.long.len();
        propagator.forgets_at = propagator.original + MOST_LEARNT_LITERALS;
        propagator.restart();
        propagator
    }

    /// A copy with all that it has learnt, and no work done.
    pub(crate) fn fork(&self) -> Self {
        Self { work: 0, ..self.clone() }
    }

    #[inline]
    pub(crate) fn is_true(&self, literal: Lit) -> bool {
        self.is_true[literal.idx() as usize]
    }

    #[inline]
    pub(crate) fn is_false(&self, literal: Lit) -> bool {
        self.is_true(!literal)
    }

    /// The literals that the assumptions have made true, in the order in which they were set.
    pub(crate) fn consequences(&self) -> &[Lit] {
        &self.trail[self.levels.first().copied().unwrap_or(self.trail.len())..]
    }

    /// Takes back every assumption.
    pub(crate) fn restart(&mut self) {
        self.backtrack(0);
        if self.long.len() > self.forgets_at {
            self.forget_long_clauses();
        }
        while let Some(unit) = self.units.pop() {
            if !self.is_true(unit) {
                let conflict = self.set_and_propagate(unit, None);
                debug_assert!(conflict.is_none(), "the clauses have a solution");
            }
        }
    }

    /// Makes all the literals true, unless that leads to a conflict. Then only what the conflict
    /// shows to follow from the earlier assumptions is added.
    pub(crate) fn assume(&mut self, literals: impl IntoIterator<Item = Lit>) -> bool {
        let (level, mut forced) = (self.levels.len(), None);
        for literal in literals {
            if self.is_true(literal) {
                continue;
            }
            if !self.is_false(literal) {
                let Some(conflict) = self.decide(literal) else { continue };
                let (learnt, is_new) = self.analyse(conflict);
                if is_new {
                    self.attach(&learnt);
                }
                let is_earlier = learnt.get(1).is_none_or(|&second| self.level(second) <= level);
                forced = is_earlier.then_some(learnt[0]);
            }
            self.backtrack(level);
            // A conflict of the forced literal is left to the completion, which may undo choices.
            if forced.is_some_and(|literal| self.decide(literal).is_some()) {
                self.backtrack(level);
            }
            return false;
        }
        true
    }

    /// Learns that a literal, which some solution has, never goes with each of the `others` that
    /// `excludes` names by its index. That is asked only where propagation does not show it.
    pub(crate) fn learn_exclusions(
        &mut self,
        literal: Lit,
        others: &[Lit],
        excludes: impl Fn(usize) -> bool,
    ) {
        self.restart();
        self.assume([literal]);
        self.work += cost::OFFER_INTERACTION * others.len() as u64;
        for (index, &other) in others.iter().enumerate() {
            if !self.is_false(other) && excludes(index) {
                self.attach(&[!literal, !other]);
                self.assume([!other]);
            }
        }
    }

    /// Sets every variable. The `required` literals, which come before any other assumption, become
    /// true, and so does each of the `wished` ones that those before it allow.
    pub(crate) fn complete(
        &mut self,
        (required, wished): (&[Lit], &[Lit]),
        most_conflicts: usize,
        rng: &mut Rng,
    ) -> Completion {
        for _ in 0..=most_conflicts {
            let signs = rng.bits();
            let others =
                (0..self.origins.len() as u32).map(|v| positive(v) ^ (signs >> (v % 64) & 1 == 1));
            let mut conflict = None;
            for (place, literal) in required.iter().chain(wished).copied().chain(others).enumerate()
            {
                self.work += cost::PASS_LITERAL;
                if self.is_false(literal) && place < required.len() {
                    return Completion::Refuted;
                }
                if !self.is_true(literal) && !self.is_false(literal) {
                    conflict = self.decide(literal);
                    if conflict.is_some() {
                        break;
                    }
                }
            }
            if conflict.is_none() {
                return Completion::Done;
            }
            while let Some(clause) = conflict {
                let (learnt, _) = self.analyse(clause);
                self.backtrack(learnt.get(1).map_or(0, |&second| self.level(second)));
                let reason = self.attach(&learnt);
                conflict = self.set_and_propagate(learnt[0], reason);
            }
        }
        Completion::GaveUp
    }

    #[cfg(test)]
    pub(super) fn has_forgotten(&self) -> bool {
        self.forgets_at > self.original + MOST_LEARNT_LITERALS
    }

    fn level(&self, literal: Lit) -> usize {
        self.origins[literal.var().idx() as usize].0 as usize
    }

    fn attach(&mut self, literals: &[Lit]) -> Option<Clause> {
        match *literals {
            [] | [_] => {
                self.units.extend(literals);
                None
            }
            [first, second] => {
                self.implied[(!first).idx() as usize].push(second);
                self.implied[(!second).idx() as usize].push(first);
                Some(Clause::Binary([first, second]))
            }
            [first, second, ..] => {
                let (start, len) = (self.long.len() as u32, literals.len() as u32);
                let span = Span { start, len, resume: 2 };
                self.watchers[(!first).idx() as usize].push((span, second));
                self.watchers[(!second).idx() as usize].push((span, first));
                self.long.extend(literals);
                Some(Clause::Long(span))
            }
        }
    }

    /// Keeps the short learnt clauses. No reason on the first level is ever read again.
    fn forget_long_clauses(&mut self) {
        let (mut learnt, original) = (Vec::new(), self.original as u32);
        for watchers in &mut self.watchers {
            learnt.extend(watchers.extract_if(.., |it| it.0.start >= original).map(|it| it.0));
        }
        learnt.retain(|span| span.len as usize <= LONGEST_KEPT_CLAUSE);
        learnt.sort_unstable_by_key(|span| span.start);
        learnt.dedup_by_key(|span| span.start);
        let kept = Vec::from_iter(learnt.into_iter().map(|span| self.long[span.range()].to_vec()));
        self.long.truncate(self.original);
        kept.iter().for_each(|clause| _ = self.attach(clause));
        self.forgets_at = self.long.len() + MOST_LEARNT_LITERALS;
    }

    /// The number of levels, each of which starts with an assumption.
    pub(crate) fn depth(&self) -> usize {
        self.levels.len()
    }

    /// Takes back all but so many levels.
    pub(crate) fn backtrack(&mut self, level: usize) {
        if let Some(&start) = self.levels.get(level) {
            self.trail.drain(start..).for_each(|set| self.is_true[set.idx() as usize] = false);
            self.levels.truncate(level);
        }
    }

    fn decide(&mut self, literal: Lit) -> Option<Clause> {
        self.levels.push(self.trail.len());
        self.set_and_propagate(literal, None)
    }

    #[inline]
    fn set(&mut self, literal: Lit, reason: Option<Clause>) {
        self.is_true[literal.idx() as usize] = true;
        self.origins[literal.var().idx() as usize] = (self.levels.len() as u32, reason);
        self.trail.push(literal);
    }

    /// Returns a clause that has become false, if there is one.
    fn set_and_propagate(&mut self, first: Lit, reason: Option<Clause>) -> Option<Clause> {
        let mut next = self.trail.len();
        self.set(first, reason);
        while let Some(&literal) = self.trail.get(next) {
            next += 1;
            let index = literal.idx() as usize;
            self.work += cost::propagate(self.implied[index].len(), self.watchers[index].len());
            for at in 0..self.implied[index].len() {
                let other = self.implied[index][at];
                if !self.is_true(other) {
                    let clause = Some(Clause::Binary([other, !literal]));
                    if self.is_false(other) {
                        return clause;
                    }
                    self.set(other, clause);
                }
            }
            if !self.watchers[index].is_empty()
                && let Some(conflict) = self.visit_watchers(literal)
            {
                return Some(conflict);
            }
        }
        None
    }

    /// Finds another watch for each clause in which the literal has made one false, or else sets
    /// the clause's last literal.
    #[inline]
    fn visit_watchers(&mut self, literal: Lit) -> Option<Clause> {
        let mut watchers = std::mem::take(&mut self.watchers[literal.idx() as usize]);
        let (mut at, mut conflict) = (0, None);
        while let Some((span, other)) = watchers.get_mut(at) {
            at += 1;
            if self.is_true(*other) {
                continue;
            }
            let clause = &mut self.long[span.range()];
            *other = if clause[0] == !literal { clause[1] } else { clause[0] };
            if self.is_true[other.idx() as usize] {
                continue;
            }
            let (resume, mut passed) = (span.resume as usize, 0);
            let spare = (resume..clause.len()).chain(2..resume).find(|&place| {
                passed += 1;
                !self.is_true[(!clause[place]).idx() as usize]
            });
            self.work += cost::VISIT_CLAUSE + passed;
            if let Some(place) = spare {
                (clause[0], clause[1], clause[place]) = (*other, clause[place], !literal);
                span.resume = place as u32;
                at -= 1;
                self.watchers[(!clause[1]).idx() as usize].push(watchers.swap_remove(at));
            } else if self.is_false(*other) {
                conflict = Some(Clause::Long(*span));
                break;
            } else {
                self.set(*other, Some(Clause::Long(*span)));
            }
        }
        self.watchers[literal.idx() as usize] = watchers;
        conflict
    }

    /// The clause that a conflict teaches, and whether it differs from the one in conflict. Only
    /// its first literal is from the last level, and the second is from the highest other level.
    fn analyse(&mut self, conflict: Clause) -> (Vec<Lit>, bool) {
        let (mut learnt, mut marked) = (vec![positive(0)], Vec::new());
        let (mut clause, mut unresolved, mut at, mut steps) = (conflict, 0, self.trail.len(), 0);
        loop {
            let literals = match &clause {
                Clause::Binary(pair) => &pair[..],
                Clause::Long(span) => &self.long[span.range()],
            };
            self.work += cost::RESOLVE_LITERAL * literals.len() as u64;
            for &literal in literals {
                let variable = literal.var().idx() as usize;
                let level = self.origins[variable].0 as usize;
                if level > 0 && !std::mem::replace(&mut self.is_seen[variable], true) {
                    marked.push(variable);
                    match level == self.levels.len() {
                        true => unresolved += 1,
                        false => learnt.push(literal),
                    }
                }
            }
            let is_seen = |literal: &Lit| self.is_seen[literal.var().idx() as usize];
            at = self.trail[..at].iter().rposition(is_seen).expect("the last level has a part");
            unresolved -= 1;
            match self.origins[self.trail[at].var().idx() as usize].1 {
                Some(reason) if unresolved > 0 => (clause, steps) = (reason, steps + 1),
                _ => break,
            }
        }
        learnt[0] = !self.trail[at];
        marked.into_iter().for_each(|variable| self.is_seen[variable] = false);
        if let Some(highest) = (1..learnt.len()).max_by_key(|&at| self.level(learnt[at])) {
            learnt.swap(1, highest);
        }
        (learnt, steps > 0)
    }
}
