//! One step of the weighted local search that closes gaps.
//!
//! Pick a gap and look at the rows that lack just one of its cells. Make the best change, unless it
//! loses too much weight; then the gap gets heavier, until closing it pays. A changed cell rests
//! for a move or two, so that a move is not undone at once. Under rules a change may drag other
//! cells along, which a local repair finds; no step calls the solver.

use tway_model::bits::ones;
use tway_model::table::{Cell, FREE};
use tway_runtime::Rng;

use super::Reference;
use super::board::Board;
use crate::constraint::{Repair, Repairer};
use crate::problem::Problem;

/// The choices that one repair may take back.
const GUESSES: usize = 6;
const TOLERANCE: i64 = 2;
const MOST_FAR_ROWS: usize = 64;

/// A row that could take the gap, and what that would win if no rule objects.
#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    /// The one cell that it lacks, or `None` if it lacks more.
    cell: Option<Cell>,
    score: i64,
}

#[derive(Clone)]
pub(super) struct Search<'a> {
    problem: &'a Problem,
    reference: &'a Reference,
    pub(super) rng: Rng,
    repairer: Repairer<'a>,
    moves: u64,
    /// By row and column: the number of moves from which the cell may change. Given cells never do.
    rests_until: Vec<u64>,
    // Scratch space.
    target: Vec<Cell>,
    candidates: Vec<Candidate>,
    draft: Vec<u16>,
    changes: Vec<Cell>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        reference: &'a Reference,
        rows: usize,
        mut rng: Rng,
    ) -> Self {
        let given =
            problem.given.rows().flatten().map(|&cell| if cell == FREE { 0 } else { u64::MAX });
        let mut rests_until: Vec<u64> = given.collect();
        rests_until.resize(rows * problem.width(), 0);
        Self {
            problem,
            reference,
            repairer: Repairer::new(&problem.rules, rng.fork()),
            rng,
            moves: 0,
            rests_until,
            target: Vec::new(),
            candidates: Vec::new(),
            draft: Vec::new(),
            changes: Vec::new(),
        }
    }

    /// Tries to close one gap.
    pub(super) fn step(&mut self, board: &mut Board) {
        let gap = self.rng.below(board.gaps().len());
        self.target.clear();
        self.target.extend(board.gaps().cells(gap));
        self.target.dedup();
        self.candidates.clear();
        self.list_near_rows(board);
        let is_bound = self.target.iter().any(|&(column, _)| self.problem.rules.binds(column));
        // Under rules a move changes several cells anyway, so a far row can be the cheaper.
        if self.candidates.is_empty() || is_bound && self.rng.one_in(8) {
            self.list_far_rows(board, gap);
        }
        match self.choose(board, is_bound, -TOLERANCE) {
            Some(row) => self.apply(board, row),
            None => self.insist(board, gap, is_bound),
        }
        board.work += 90 + 22 * self.repairer.take_work();
    }

    /// No move paid, so the gap gets heavier: at once under rules, where moves cost much more.
    fn insist(&mut self, board: &mut Board, gap: usize, is_bound: bool) {
        if is_bound || self.rng.one_in(4) {
            board.raise(gap);
        }
        if is_bound && self.rng.one_in(200) {
            self.borrow_from_reference(board);
        }
        // Resting cells may be all that is in the way, so time passes even without a move.
        self.moves += u64::from(self.rng.one_in(8));
    }

    fn may_change(&self, row: usize, column: usize) -> bool {
        self.rests_until[row * self.problem.width() + column] <= self.moves
    }

    /// Lists the rows that lack one cell of the target, each with its exact score.
    fn list_near_rows(&mut self, board: &mut Board) {
        let (gaps, holders) = (board.gaps(), board.holders());
        let mut work = 0;
        for &cell in &self.target {
            let start = self.candidates.len();
            let mut note = |row: usize| {
                if self.rests_until[row * self.problem.width() + cell.0] <= self.moves {
                    self.candidates.push(Candidate {
                        row,
                        cell: Some(cell),
                        score: -board.losses(row)[cell.0],
                    });
                }
            };
            if self.target.len() == 1 {
                board.present().iter().copied().for_each(&mut note);
            } else {
                for word in 0..holders.words() {
                    let others = self.target.iter().filter(|&&other| other != cell);
                    let rows = others.fold(!0, |rows, &other| rows & holders.of(other)[word]);
                    ones(rows).for_each(|bit| note(word * 64 + bit));
                }
            }
            work +=
                holders.words() * (2 + self.target.len()) + 14 * (self.candidates.len() - start);
            if self.candidates.len() == start {
                continue;
            }
            for (cells, weight) in gaps.iter().filter(|(cells, _)| cells.contains(&cell)) {
                for candidate in &mut self.candidates[start..] {
                    let row = board.row(candidate.row);
                    let closes = cells
                        .iter()
                        .fold(true, |all, &(c, value)| all & (c == cell.0 || row[c] == value));
                    candidate.score += i64::from(closes) * i64::from(weight);
                }
                work += 20 + (self.candidates.len() - start) * (1 + self.target.len());
            }
            work += gaps.len() * (2 + self.target.len());
        }
        board.work += work as u64;
    }

    /// Lists some rows that lack several cells, scored as if they closed no other gap.
    fn list_far_rows(&mut self, board: &mut Board, gap: usize) {
        let present = board.present();
        let (first, count) = (self.rng.below(present.len()), present.len().min(MOST_FAR_ROWS));
        for &row in present[first..].iter().chain(present).take(count) {
            let lacking =
                self.target.iter().filter(|&&(column, value)| board.row(row)[column] != value);
            let lacking = lacking.map(|&(column, _)| column);
            if lacking.clone().count() > 1
                && lacking.clone().all(|column| self.may_change(row, column))
            {
                let loss: i64 = lacking.map(|column| board.losses(row)[column]).sum();
                let score = i64::from(board.gaps().weight(gap)) - loss;
                self.candidates.push(Candidate { row, cell: None, score });
            }
        }
        board.work += (6 * count * self.target.len()) as u64;
    }

    /// The best row that scores at least `floor`, with `self.changes` set for it.
    fn choose(&mut self, board: &mut Board, is_bound: bool, mut floor: i64) -> Option<usize> {
        let mut best = None;
        // A repair seldom improves on a candidate's score, so the scores bound what is left to find.
        while let Some(candidate) = self.take_best(floor) {
            if !is_bound {
                self.changes.clear();
                self.changes.extend(
                    self.target.iter().filter(|&&(c, value)| board.row(candidate.row)[c] != value),
                );
                return Some(candidate.row);
            }
            if let Some(score) = self.try_repair(board, candidate, floor) {
                (best, floor) = (Some(candidate.row), score + 1);
            }
        }
        best
    }

    /// Removes the best candidate that scores at least `floor`, a random one among equals.
    fn take_best(&mut self, floor: i64) -> Option<Candidate> {
        let top = self
            .candidates
            .iter()
            .map(|candidate| candidate.score)
            .max()
            .filter(|&top| top >= floor)?;
        let equals = || (0..self.candidates.len()).filter(|&at| self.candidates[at].score == top);
        let at = equals().nth(self.rng.below(equals().count()))?;
        Some(self.candidates.swap_remove(at))
    }

    /// If the row can take the target validly for a score of at least `floor`, sets `self.changes`.
    fn try_repair(&mut self, board: &mut Board, candidate: Candidate, floor: i64) -> Option<i64> {
        let (row, losses) = (board.row(candidate.row), board.losses(candidate.row));
        self.draft.clear();
        self.draft.extend(row);
        let (rests_until, moves) = (&self.rests_until[candidate.row * row.len()..], self.moves);
        let price = |column: usize| (rests_until[column] <= moves).then(|| losses[column] as u64);
        let ceiling = (candidate.score - floor) as u64;
        let outcome = self.repairer.force(&mut self.draft, &self.target, price, ceiling, GUESSES);
        let mut work = 80 + row.len() / 16 + 2 * self.candidates.len();
        let changed =
            self.repairer.replaced().iter().filter(|&&(column, old)| self.draft[column] != old);
        let score = match (outcome, candidate.cell) {
            (Repair::Done, Some(_)) if changed.clone().count() == 1 => Some(candidate.score),
            (Repair::Done, _) => {
                let closed = board
                    .gaps()
                    .iter()
                    .filter(|(cells, _)| cells.iter().all(|&(c, v)| self.draft[c] == v));
                let gain: i64 = closed.map(|(_, weight)| i64::from(weight)).sum();
                work += 3 * board.gaps().len();
                Some(gain - changed.clone().map(|&(column, _)| losses[column]).sum::<i64>())
            }
            _ => None,
        };
        board.work += work as u64;
        let score = score.filter(|&score| score >= floor)?;
        self.changes.clear();
        self.changes.extend(changed.map(|&(column, _)| (column, self.draft[column])));
        Some(score)
    }

    /// The way out when no local repair closes a gap: a row takes the tied cells of the reference's
    /// row that holds it, if the gap has become heavy enough to pay for that.
    fn borrow_from_reference(&mut self, board: &mut Board) {
        let Some(source) = self.reference.holders.first_with(&self.target) else { return };
        let source = self.reference.rows.row(source);
        let mut columns: Vec<usize> = self.target.iter().map(|&(column, _)| column).collect();
        columns
            .extend(self.target.iter().flat_map(|&(column, _)| self.problem.rules.tied_to(column)));
        columns.sort_unstable();
        columns.dedup();
        let differing = |row: usize| {
            let cells = board.row(row);
            columns.iter().copied().filter(move |&column| cells[column] != source[column])
        };
        let loss = |row: usize| differing(row).map(|column| board.losses(row)[column]).sum::<i64>();
        let movable = board.present().iter().filter(|&&row| row >= self.problem.given.len());
        let Some(&row) = movable.min_by_key(|&&row| loss(row)) else { return };
        let closed = board
            .gaps()
            .iter()
            .filter(|(cells, _)| cells.iter().all(|cell| self.target.contains(cell)));
        let pays = closed.map(|(_, weight)| i64::from(weight)).sum::<i64>() >= loss(row);
        self.changes.clear();
        self.changes.extend(differing(row).map(|column| (column, source[column])));
        board.work += (board.present().len() * columns.len()) as u64;
        if pays {
            self.apply(board, row);
        }
    }

    fn apply(&mut self, board: &mut Board, row: usize) {
        self.moves += 1;
        let rest = 1 + self.rng.below(2) as u64;
        for &cell in &self.changes {
            board.set(row, cell);
            self.rests_until[row * self.problem.width() + cell.0] = self.moves + rest;
        }
    }
}
