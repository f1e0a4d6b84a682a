//! Exact answers to "can a valid row hold these cells?", asked millions of times.
//!
//! Three things keep most questions from the SAT solver. Components are asked apart. Every
//! solution is kept and vouches for all its combinations. Every refutation is kept as its core,
//! which rules out each combination that contains it.

use std::collections::HashSet;

use super::Rules;
use super::encode::Encoding;
use crate::Error;
use crate::control::Control;
use crate::table::{Cell, offsets};

/// Beyond this many solutions, scanning them costs as much as solving.
const MOST_WITNESSES: usize = 16_384;
/// The bits of all witnesses together.
const MOST_WITNESS_BITS: usize = 1 << 31;
/// Subsets of a question are looked up among the cores only for questions up to this long.
const LONGEST_LOOKUP: usize = 7;

pub(crate) struct Solver {
    component_of: Vec<Option<usize>>,
    components: Vec<Encoding>,
    offsets: Vec<usize>,
    /// For each value, numbered across columns, which of its component's solutions have it.
    witnesses: Vec<Vec<u64>>,
    witness_counts: Vec<usize>,
    dead: Vec<bool>,
    cores: HashSet<Vec<Cell>>,
    /// A valid row.
    example: Vec<u16>,
    /// Scratch: the cells of a question that lie in one component.
    part: Vec<Cell>,
}

impl Solver {
    /// A solver for the rules, or `None` if they contradict each other.
    pub(crate) fn new(rules: &Rules, control: &Control) -> Result<Option<Self>, Error> {
        let offsets = offsets((0..rules.width()).map(|column| rules.size(column)));
        let values = offsets[rules.width()];
        let mut solver = Self {
            component_of: (0..rules.width()).map(|column| rules.component_of(column)).collect(),
            components: Vec::new(),
            offsets,
            witnesses: vec![Vec::new(); values],
            witness_counts: vec![0; rules.components.len()],
            dead: vec![false; values],
            cores: HashSet::new(),
            example: vec![0; rules.width()],
            part: Vec::new(),
        };
        for component in &rules.components {
            let mut encoding = Encoding::new(rules, &component.columns, control);
            for &conjunct in &component.conjuncts {
                control.check()?;
                encoding.require(&rules.conjuncts[conjunct].formula, None)?;
            }
            if !encoding.sat().solve(&[])? {
                return Ok(None);
            }
            encoding.solution().for_each(|(column, value)| solver.example[column] = value);
            solver.components.push(encoding);
        }
        Ok(Some(solver))
    }

    /// Some valid row.
    pub(crate) fn example(&self) -> &[u16] {
        &self.example
    }

    /// Whether the cell is already known to be in no valid row.
    #[inline]
    pub(crate) fn knows_dead(&self, cell: Cell) -> bool {
        self.dead[self.number(cell)]
    }

    /// Whether some valid row holds all these cells, which lie in different columns.
    pub(crate) fn possible(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        if cells.iter().any(|&cell| self.knows_dead(cell)) {
            return Ok(false);
        }
        self.each_part(cells, |solver, component| {
            if solver.is_vouched() {
                return Ok(true);
            }
            if solver.contains_core() {
                return Ok(false);
            }
            solver.solve_part(component, cells.len())
        })
    }

    /// Makes a valid `row` hold `cells`, if a valid row can, by replacing the components that
    /// they touch. After a refusal the row is still valid, but may have changed.
    pub(crate) fn complete(&mut self, cells: &[Cell], row: &mut [u16]) -> Result<bool, Error> {
        let done = self.each_part(cells, |solver, component| {
            if solver.part.iter().all(|&(column, value)| row[column] == value) {
                return Ok(true);
            }
            let solved = solver.solve_part(component, 0)?;
            if solved {
                solver.components[component].solution().for_each(|(column, v)| row[column] = v);
            }
            Ok(solved)
        })?;
        if done {
            cells.iter().for_each(|&(column, value)| row[column] = value);
        }
        Ok(done)
    }

    /// Whether `accepts` says yes for each component that the cells touch, with `self.part` set.
    fn each_part(
        &mut self,
        cells: &[Cell],
        mut accepts: impl FnMut(&mut Self, usize) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        for (index, &(column, _)) in cells.iter().enumerate() {
            let Some(component) = self.component_of[column] else { continue };
            let is_inside = |cell: &&Cell| self.component_of[cell.0] == Some(component);
            if cells[..index].iter().rev().any(|cell| is_inside(&cell)) {
                continue;
            }
            self.part.clear();
            self.part.extend(cells[index..].iter().filter(is_inside));
            self.part.sort_unstable();
            if !accepts(self, component)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    fn number(&self, (column, value): Cell) -> usize {
        self.offsets[column] + usize::from(value)
    }

    fn is_vouched(&self) -> bool {
        let holders = self.part.iter().map(|&cell| &self.witnesses[self.number(cell)]);
        let words = holders.clone().map(Vec::len).min().unwrap_or(0);
        (0..words).any(|word| holders.clone().fold(!0, |rows, holder| rows & holder[word]) != 0)
    }

    fn contains_core(&self) -> bool {
        if self.cores.is_empty() || self.part.len() > LONGEST_LOOKUP {
            return false;
        }
        let mut subset = Vec::with_capacity(self.part.len());
        (1u32..1 << self.part.len()).filter(|chosen| chosen.count_ones() > 1).any(|chosen| {
            subset.clear();
            subset
                .extend(self.part.iter().zip(0..).filter(|c| chosen >> c.1 & 1 == 1).map(|c| *c.0));
            self.cores.contains(&subset)
        })
    }

    /// Asks the SAT solver about `self.part`, which came from a question of `asked` cells.
    fn solve_part(&mut self, component: usize, asked: usize) -> Result<bool, Error> {
        let encoding = &mut self.components[component];
        let assumptions: Vec<_> = self.part.iter().map(|&cell| encoding.literal(cell)).collect();
        if encoding.sat().solve(&assumptions)? {
            self.keep_witness(component);
            return Ok(true);
        }
        let blamed = self.part.iter().zip(assumptions).filter(|&(_, is)| encoding.sat().blames(is));
        let core: Vec<Cell> = blamed.map(|(&cell, _)| cell).collect();
        match core[..] {
            [cell] => {
                let number = self.number(cell);
                self.dead[number] = true;
            }
            // A core as long as its question could only answer that question again.
            _ if core.len() < asked => drop(self.cores.insert(core)),
            _ => {}
        }
        Ok(false)
    }

    fn keep_witness(&mut self, component: usize) {
        let index = self.witness_counts[component];
        if index >= MOST_WITNESSES.min(MOST_WITNESS_BITS / self.witnesses.len()) {
            return;
        }
        self.witness_counts[component] += 1;
        for (column, value) in self.components[component].solution() {
            let holders = &mut self.witnesses[self.offsets[column] + usize::from(value)];
            holders.resize(index / 64 + 1, 0);
            holders[index / 64] |= 1 << (index % 64);
        }
    }
}
