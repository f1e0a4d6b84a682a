//! A question has one copy of the rules for each row, and asks that some row holds each of a list
//! of interactions. An interaction is added only when a solution has missed it, so the formula
//! stays small. A refutation of a part of the list refutes the whole.
//!
//! Interactions on columns that the formula already combines are added first, and then those that
//! the fewest rows can hold. That makes it grow around a hard core.

use std::cmp::Reverse;

use batsat::Lit;
use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use crate::constraint::{CountedSat, RowClauses, positive};
use crate::cost;
use crate::coverage::Interactions;
use crate::tuning::{ADDED_SHARE, FEWEST_ADDED, MOST_RANKED};

pub(super) enum Answer {
    /// These rows hold the whole list.
    Rows(Table),
    Impossible,
    /// The work ran out. The question can be asked again.
    Unknown,
}

pub(super) struct Question<'a> {
    clauses: &'a RowClauses,
    sat: CountedSat,
    rows: u32,
    /// How many interactions the formula has.
    added: usize,
    /// For each column, how many of those have it.
    uses: Vec<u32>,
}

impl<'a> Question<'a> {
    /// The work of [`Question::new`].
    pub(super) fn cost(clauses: &RowClauses, rows: usize) -> u64 {
        rows as u64 * cost::load(clauses.cnf.variables() as usize, clauses.cnf.len())
    }

    /// A question on so many rows, of which the first have the `fixed` values.
    pub(super) fn new(clauses: &'a RowClauses, rows: usize, fixed: &Interactions) -> Self {
        let mut question = Self {
            clauses,
            sat: CountedSat::new(),
            rows: rows as u32,
            added: 0,
            uses: vec![0; clauses.numbering.columns()],
        };
        (0..question.rows * clauses.cnf.variables()).for_each(|_| _ = question.sat.fresh());
        for (values, row) in fixed.iter().zip(0..question.rows) {
            clauses.literals(values).for_each(|it| question.sat.add([in_row(clauses, it, row)]));
        }
        for row in 0..question.rows {
            for clause in clauses.cnf.clauses() {
                question.sat.add(clause.iter().map(|&literal| in_row(clauses, literal, row)));
            }
        }
        question
    }

    /// Requires that the rows from `first` on ascend lexicographically in the `values`. That loses
    /// no solution if those rows are interchangeable.
    pub(super) fn order_rows(&mut self, first: usize, values: &[u32]) {
        for row in first as u32 + 1..self.rows {
            let mut is_tied: Option<Lit> = None;
            for literal in self.clauses.literals(values) {
                let [above, below] = [row - 1, row].map(|row| in_row(self.clauses, literal, row));
                let (unless, still_tied) = (is_tied.map(|it| !it), self.sat.fresh());
                for clause in [[!above, below], [!above, still_tied], [below, still_tied]] {
                    self.sat.add(clause.into_iter().chain(unless));
                }
                is_tied = Some(still_tied);
            }
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.sat.work
    }

    /// Goes on until its work reaches `end`.
    pub(super) fn ask(
        &mut self,
        list: &Interactions,
        end: u64,
        rng: &mut Rng,
        control: &Control,
    ) -> Answer {
        let (clauses, words) = (self.clauses, (self.rows as usize).div_ceil(64));
        loop {
            match self.sat.solve(end, control) {
                Some(true) => {}
                Some(false) => return Answer::Impossible,
                None => return Answer::Unknown,
            }
            let is_true = |literal, row| self.sat.value(in_row(clauses, literal, row));
            let mut holders = vec![0u64; clauses.numbering.len() as usize * words];
            for value in 0..clauses.numbering.len() {
                for row in (0..self.rows).filter(|&row| is_true(clauses.literal(value), row)) {
                    holders[value as usize * words + row as usize / 64] |= 1 << (row % 64);
                }
            }
            let is_held = |values: &[u32]| {
                let of = |value: u32, word| holders[value as usize * words + word];
                (0..words).any(|word| values.iter().fold(!0, |all, &v| all & of(v, word)) != 0)
            };
            let mut missed = Vec::from_iter(list.iter().filter(|values| !is_held(values)));
            if missed.is_empty() {
                let rows = (0..self.rows).map(|row| clauses.row(|literal| is_true(literal, row)));
                let cells = rows.flatten().collect();
                return Answer::Rows(Table::from_cells(clauses.numbering.columns(), cells));
            }
            self.sat.work += cost::CHECK_SOLUTION * (holders.len() * 8 + list.len()) as u64;
            rng.shuffle(&mut missed);
            missed.truncate(MOST_RANKED);
            self.sat.work += cost::CHECK_SOLUTION * missed.len() as u64 * u64::from(self.rows) / 4;
            missed.sort_by_cached_key(|values| {
                let uses = values.iter().map(|&value| self.uses[clauses.numbering.cell(value).0]);
                (
                    Reverse(uses.min()),
                    (0..self.rows).filter(|&it| self.may_host(it, values)).count(),
                )
            });
            missed.truncate((self.added / ADDED_SHARE).max(FEWEST_ADDED));
            missed.into_iter().for_each(|values| self.require(values));
        }
    }

    /// Requires that some row holds the interaction.
    fn require(&mut self, values: &[u32]) {
        let mut hosts = Vec::new();
        for row in (0..self.rows).filter(|&row| self.may_host(row, values)).collect::<Vec<_>>() {
            let literals = self.clauses.literals(values).map(|it| in_row(self.clauses, it, row));
            let lacking = Vec::from_iter(literals.filter(|&literal| !self.sat.is_never(!literal)));
            let is_host = if let [only] = lacking[..] { only } else { self.sat.fresh() };
            if lacking.len() != 1 {
                lacking.iter().for_each(|&literal| self.sat.add([!is_host, literal]));
                self.sat.add(lacking.iter().map(|&literal| !literal).chain([is_host]));
            }
            hosts.push(is_host);
        }
        self.sat.add(hosts);
        self.added += 1;
        values.iter().for_each(|&value| self.uses[self.clauses.numbering.cell(value).0] += 1);
    }

    fn may_host(&self, row: u32, values: &[u32]) -> bool {
        !self.clauses.literals(values).any(|it| self.sat.is_never(in_row(self.clauses, it, row)))
    }
}

/// One row's copy of a literal.
#[inline]
fn in_row(clauses: &RowClauses, literal: Lit, row: u32) -> Lit {
    positive(row * clauses.cnf.variables() + literal.var().idx()) ^ !literal.sign()
}
