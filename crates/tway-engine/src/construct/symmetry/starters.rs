//! Annealing a few starter rows until they meet every orbit.

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use super::orbits::{EXEMPT, Orbits};

/// The first and the last temperature, in orbits.
const HOT: f64 = 0.65;
const COLD: f64 = 0.25;

/// The work of trying one change to a column whose sets have `load` cells in all.
pub(super) fn cost_to_move(load: u64) -> u64 {
    30 + 2 * load
}

pub(super) struct Starters {
    pub(super) rows: Table,
    values: usize,
    /// For each orbit, how many of the starters' interactions lie in it.
    hits: Vec<u32>,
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
        let mut hits = vec![0; orbits.count];
        hits[EXEMPT as usize] = 1;
        for row in rows.rows() {
            (0..orbits.index.sets())
                .for_each(|set| hits[orbits.of[orbits.index.held(set, row)] as usize] += 1);
        }
        let unmet = hits.iter().filter(|&&hits| hits == 0).count();
        Self { rows, values, hits, unmet, shifts: Vec::new() }
    }

    /// Anneals for about `work`, or until no orbit is unmet. Returns the fewest that were.
    pub(super) fn anneal(
        &mut self,
        orbits: &Orbits,
        work: u64,
        rng: &mut Rng,
        control: &Control,
    ) -> usize {
        const STAGES: u64 = 16;
        let moves = work / cost_to_move(orbits.index.load(0));
        let mut fewest = self.unmet;
        for stage in (0..STAGES).take_while(|_| !control.is_over()) {
            let temperature = HOT + (COLD - HOT) * stage as f64 / (STAGES - 1) as f64;
            let chances: [u64; 16] = std::array::from_fn(|loss| {
                (libm::exp(-(loss as f64) / temperature) * u64::MAX as f64) as u64
            });
            for _ in 0..=moves / STAGES {
                if self.unmet == 0 {
                    return 0;
                }
                let luck = rng.bits();
                self.try_move(
                    orbits,
                    chances.iter().take_while(|&&chance| luck <= chance).count() - 1,
                    rng,
                );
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
        let (hits, shifts) = (&mut self.hits[..], &mut self.shifts);
        shifts.clear();
        let (mut lost, mut won) = (0, 0);
        orbits.index.each_through(column, row, |base, stride| {
            let (from, to) = (orbits.of[base + old * stride], orbits.of[base + new * stride]);
            hits[from as usize] -= 1;
            lost += usize::from(hits[from as usize] == 0);
            won += usize::from(hits[to as usize] == 0);
            hits[to as usize] += 1;
            shifts.push((from, to));
        });
        if lost <= won + allowance {
            (row[column], self.unmet) = (new as u16, self.unmet + lost - won);
            return;
        }
        for &(from, to) in shifts.iter() {
            hits[from as usize] += 1;
            hits[to as usize] -= 1;
        }
    }
}
