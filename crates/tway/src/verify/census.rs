//! Counting one slice's interactions as covered, missing or impossible.

use std::sync::{Mutex, PoisonError};

use super::sweep::{BLOCK_WORDS, Stem, Sweep};
use crate::bits::ones;
use crate::constraint::{Rules, Solver};
use crate::control::Control;
use crate::problem::{Demand, Slice};
use crate::table::{Cell, Table, given_cells};
use crate::{Error, Interaction, Model};

/// The counts, and the first few interactions of each kind that no row holds.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) covered: u64,
    pub(super) missing: u64,
    pub(super) missing_examples: Vec<Interaction>,
    pub(super) impossible_examples: Vec<Interaction>,
}

impl Tally {
    pub(super) fn absorb(&mut self, other: Self, most_examples: usize) {
        self.covered += other.covered;
        self.missing += other.missing;
        self.missing_examples.extend(other.missing_examples);
        self.missing_examples.truncate(most_examples);
        self.impossible_examples.extend(other.impossible_examples);
        self.impossible_examples.truncate(most_examples);
    }
}

pub(super) struct Census<'a> {
    slice: &'a Slice,
    rules: Rules,
    /// `None` if the slice has no valid row.
    solver: Option<Mutex<Solver>>,
    alive: Vec<Vec<bool>>,
    rows: Table,
    most_examples: usize,
    control: &'a Control,
}

/// Sets of values, as bits in the order of one sweep.
struct Masks {
    alive: Vec<u64>,
    /// Those in columns that some rule mentions.
    bound: Vec<u64>,
}

impl<'a> Census<'a> {
    /// A census of those among the model's valid `rows` that belong to the slice.
    pub(super) fn new<'r>(
        (model, slice): (&Model, &'a Slice),
        rows: impl Iterator<Item = &'r [u16]>,
        most_examples: usize,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let rules = Rules::new(model, &slice.kept);
        let mut solver = Solver::new(&rules, control)?;
        let mut own = Table::new(slice.kept.len());
        let mut alive: Vec<Vec<bool>> = slice.kept.iter().map(|v| vec![false; v.len()]).collect();
        let (mut row, mut cells) = (Vec::new(), Vec::new());
        for original in rows.filter(|row| slice.negative.is_none_or(|(c, value)| row[c] == value)) {
            if !slice.renumber(original, &mut row) {
                continue;
            }
            cells.clear();
            cells.extend(given_cells(&row));
            // An incomplete row may be valid only with a negative value, and then covers nothing.
            let is_complete = cells.len() == row.len();
            if is_complete || solver.as_mut().map_or(Ok(false), |solver| solver.possible(&cells))? {
                cells.iter().for_each(|&(column, value)| alive[column][usize::from(value)] = true);
                own.push(&row);
            }
        }
        match &mut solver {
            Some(solver) => {
                for (column, values) in alive.iter_mut().enumerate() {
                    for (alive, value) in values.iter_mut().zip(0..).filter(|(seen, _)| !**seen) {
                        *alive = solver.possible(&[(column, value)])?;
                    }
                }
            }
            None if own.is_empty() => {}
            None => return Err(Error::Internal("the solver refutes a valid row".into())),
        }
        let solver = solver.map(Mutex::new);
        Ok(Self { slice, rules, solver, alive, rows: own, most_examples, control })
    }

    pub(super) fn has_valid_rows(&self) -> bool {
        self.solver.is_some()
    }

    pub(super) fn take(&self) -> Result<Tally, Error> {
        let mut total = Tally::default();
        if self.slice.demands_a_row {
            match self.rows.is_empty() {
                true => self.note(&mut total, &[], self.has_valid_rows()),
                false => total.covered += 1,
            }
        }
        let sizes = self.slice.sizes();
        for (index, demand) in self.slice.demands.list().iter().enumerate() {
            let sweep = Sweep::new(demand, &sizes, &[&self.rows]);
            let masks = Masks {
                alive: sweep.mask(|cell| self.is_alive(cell)),
                bound: sweep.mask(|(column, _)| self.rules.binds(column)),
            };
            let visit = |tally: &mut Tally, stem: &Stem| {
                let mut wanted = [0; BLOCK_WORDS];
                let wanted = &mut wanted[..stem.later.len()];
                wanted.copy_from_slice(stem.later);
                for earlier in self.slice.demands.earlier_with(index, stem.columns) {
                    leave_to(earlier, stem, wanted);
                }
                self.count(tally, stem, wanted, &masks)
            };
            let collect = |tally| total.absorb(tally, self.most_examples);
            sweep.run(self.control, Tally::default, visit, collect)?;
        }
        Ok(total)
    }

    fn is_alive(&self, (column, value): Cell) -> bool {
        self.alive[column][usize::from(value)]
    }

    fn count(
        &self,
        tally: &mut Tally,
        stem: &Stem,
        wanted: &[u64],
        masks: &Masks,
    ) -> Result<(), Error> {
        let each: u64 = wanted.iter().map(|word| u64::from(word.count_ones())).sum();
        tally.covered += each * stem.combinations as u64;
        for combination in 0..stem.combinations {
            let gaps =
                wanted.iter().zip(stem.held(0, combination)).map(|(wanted, held)| wanted & !held);
            if gaps.clone().fold(0, |any, gaps| any | gaps) != 0 {
                self.judge(tally, stem, combination, gaps, masks)?;
            }
        }
        Ok(())
    }

    /// Sorts the values that no row has with one combination into missing and impossible.
    fn judge(
        &self,
        tally: &mut Tally,
        stem: &Stem,
        combination: usize,
        gaps: impl Iterator<Item = u64>,
        masks: &Masks,
    ) -> Result<(), Error> {
        let mut cells = Vec::new();
        stem.decode(combination, &mut cells);
        let is_tied = cells.iter().any(|&(column, _)| self.rules.binds(column));
        let solver = self.solver.as_ref().filter(|_| is_tied);
        let mut solver = solver.map(|solver| solver.lock().unwrap_or_else(PoisonError::into_inner));
        let mut ask = |cells: &[Cell]| solver.as_mut().map_or(Ok(true), |s| s.possible(cells));
        let is_seen = stem.held(0, combination).iter().any(|&word| word != 0);
        let is_possible = is_seen || cells.iter().all(|&cell| self.is_alive(cell)) && ask(&cells)?;
        for (word, gaps) in gaps.enumerate() {
            tally.covered -= u64::from(gaps.count_ones());
            let at = stem.first_bit / 64 + word;
            let mut missing = if is_possible { gaps & masks.alive[at] } else { 0 };
            // A live value goes with any possible combination, unless rules bind both.
            for bit in ones(if is_tied { missing & masks.bound[at] } else { 0 }) {
                cells.push(stem.cell(word * 64 + bit));
                missing &= !(u64::from(!ask(&cells)?) << bit);
                cells.pop();
            }
            tally.missing += u64::from(missing.count_ones());
            let kinds = [
                (&mut tally.missing_examples, missing),
                (&mut tally.impossible_examples, gaps & !missing),
            ];
            for (examples, bits) in kinds {
                for bit in ones(bits).take(self.most_examples - examples.len()) {
                    examples.push(
                        self.interaction(cells.iter().copied().chain([stem.cell(word * 64 + bit)])),
                    );
                }
            }
        }
        Ok(())
    }

    fn note(&self, tally: &mut Tally, cells: &[Cell], is_possible: bool) {
        tally.missing += u64::from(is_possible);
        let examples =
            if is_possible { &mut tally.missing_examples } else { &mut tally.impossible_examples };
        examples.push(self.interaction(cells.iter().copied()));
    }

    fn interaction(&self, cells: impl Iterator<Item = Cell>) -> Interaction {
        let cells =
            cells.map(|cell| (cell.0, self.slice.model_value(cell))).chain(self.slice.negative);
        let mut interaction: Interaction =
            cells.map(|(column, value)| (column, value.into())).collect();
        interaction.sort_unstable();
        interaction
    }
}

/// Takes from `wanted` the columns of an earlier demand that also has the stem.
fn leave_to(earlier: &Demand, stem: &Stem, wanted: &mut [u64]) {
    for (word, bits) in wanted.iter_mut().enumerate() {
        for bit in ones(*bits).filter(|bit| earlier.contains(stem.cell(word * 64 + bit).0)) {
            *bits &= !(1 << bit);
        }
    }
}
