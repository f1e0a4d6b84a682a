//! Simulated annealing changes a few starter rows until they meet every orbit. The count of unmet
//! orbits equals a recount after every move.

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use super::orbits::{EXEMPT, Orbits};
use crate::cost;
use crate::coverage::CoverCounts;
use crate::tuning::{STARTER_STAGES, STARTER_TEMPERATURES};

pub(super) struct Starters {
    pub(super) rows: Table,
    values: usize,
    /// For each orbit, how many of the starters' interactions lie in it.
    counts: CoverCounts,
    pub(super) unmet: usize,
    /// Scratch: the orbits that a move leaves and enters.
    shifts: Vec<(u32, u32)>,
}

impl Starters {
    pub(super) fn random(
        orbits: &Orbits,
        (count, width): (usize, usize),
        values: usize,
        rng: &mut Rng,
    ) -> Self {
        let cells = (0..count * width).map(|_| rng.below(values) as u16).collect();
        Self::new(orbits, Table::from_cells(width, cells), values)
    }

    pub(super) fn new(orbits: &Orbits, rows: Table, values: usize) -> Self {
        let mut counts = CoverCounts::new(orbits.count);
        counts.add(EXEMPT as usize, 0);
        for (row, set) in
            rows.rows().flat_map(|row| (0..orbits.index.sets()).map(move |set| (row, set)))
        {
            counts.add(orbits.of[orbits.index.held(set, row)] as usize, 0);
        }
        let unmet = (0..orbits.count).filter(|&orbit| counts[orbit].rows() == 0).count();
        Self { rows, values, counts, unmet, shifts: Vec::new() }
    }

    /// Anneals for about `work`, or until no orbit is unmet. Returns the fewest that were.
    pub(super) fn anneal(
        &mut self,
        orbits: &Orbits,
        work: u64,
        rng: &mut Rng,
        control: &Control,
    ) -> usize {
        let moves = work / cost::starter_move(orbits.index.load(0));
        let ((hot, cold), mut fewest) = (STARTER_TEMPERATURES, self.unmet);
        for stage in (0..STARTER_STAGES).take_while(|_| !control.is_over()) {
            let temperature = hot + (cold - hot) * stage as f64 / (STARTER_STAGES - 1) as f64;
            let chances: [u64; 16] = std::array::from_fn(|loss| {
                (libm::exp(-(loss as f64) / temperature) * u64::MAX as f64) as u64
            });
            for _ in 0..=moves / STARTER_STAGES {
                if self.unmet == 0 {
                    return 0;
                }
                let luck = rng.bits();
                let allowance = chances.iter().take_while(|&&chance| luck <= chance).count() - 1;
                self.try_move(orbits, allowance, rng);
                fewest = fewest.min(self.unmet);
            }
        }
        fewest
    }

    /// Changes a random cell, unless that leaves over `allowance` more orbits unmet.
    fn try_move(&mut self, orbits: &Orbits, allowance: usize, rng: &mut Rng) {
        let (index, column) = (rng.below(self.rows.len()), rng.below(self.rows.width()));
        let row = self.rows.row_mut(index);
        let old = usize::from(row[column]);
        let new = (old + 1 + rng.below(self.values - 1)) % self.values;
        let (counts, shifts, mut gain) = (&mut self.counts, &mut self.shifts, 0);
        shifts.clear();
        orbits.index.each_through(column, row, |base, stride| {
            let (from, to) = (orbits.of[base + old * stride], orbits.of[base + new * stride]);
            gain += counts.shift(from as usize, to as usize);
            shifts.push((from, to));
        });
        match gain + allowance as i64 >= 0 {
            true => (row[column], self.unmet) = (new as u16, (self.unmet as i64 - gain) as usize),
            false => {
                shifts.iter().for_each(|&(from, to)| _ = counts.shift(to as usize, from as usize))
            }
        }
    }
}
