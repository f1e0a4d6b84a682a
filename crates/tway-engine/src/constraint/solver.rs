//! A feasibility query asks whether a valid row can hold some cells, and is answered exactly.
//!
//! Components share no column, so cells are possible together exactly if those in each component
//! are. The [`QueryCache`] answers most queries without the SAT solver.

use tway_model::Error;
use tway_model::table::Cell;
use tway_runtime::Control;

use super::Rules;
use super::encode::Encoding;
use super::query_cache::QueryCache;

pub(crate) struct Solver {
    component_of: Vec<Option<usize>>,
    components: Vec<Encoding>,
    cache: QueryCache,
    /// A valid row.
    example: Vec<u16>,
    /// Scratch: the cells of a question that lie in one component.
    part: Vec<Cell>,
    work: u64,
}

impl Solver {
    /// A solver for the rules, or `None` if they contradict each other.
    pub(crate) fn new(rules: &Rules, control: &Control) -> Result<Option<Self>, Error> {
        let sizes = (0..rules.width()).map(|column| rules.size(column));
        let mut solver = Self {
            component_of: (0..rules.width()).map(|column| rules.component_of(column)).collect(),
            components: Vec::new(),
            cache: QueryCache::new(sizes, rules.components.len()),
            example: vec![0; rules.width()],
            part: Vec::new(),
            work: 0,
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

    /// The SAT solver's work on all queries so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Some valid row.
    pub(crate) fn example(&self) -> &[u16] {
        &self.example
    }

    /// Whether some valid row holds all these cells, which lie in different columns.
    pub(crate) fn possible(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        if cells.iter().any(|&cell| self.cache.knows_dead(cell)) {
            return Ok(false);
        }
        self.each_part(cells, |solver, component| {
            let known = solver.cache.recall(&solver.part);
            known.map_or_else(|| solver.solve_part(component, cells.len()), Ok)
        })
    }

    /// Whether earlier answers show that no valid row holds these cells.
    pub(crate) fn knows_impossible(&mut self, cells: &[Cell]) -> bool {
        let may_be = |solver: &mut Self, _| Ok(solver.cache.recall(&solver.part) != Some(false));
        matches!(self.each_part(cells, may_be), Ok(false))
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

    /// Asks the SAT solver about `self.part`, which came from a question of `asked` cells.
    fn solve_part(&mut self, component: usize, asked: usize) -> Result<bool, Error> {
        let encoding = &mut self.components[component];
        let assumptions: Vec<_> = self.part.iter().map(|&cell| encoding.literal(cell)).collect();
        let before = encoding.sat().work();
        let is_possible = encoding.sat().solve(&assumptions)?;
        self.work += encoding.sat().work() - before;
        if is_possible {
            self.cache.keep_solution(component, encoding);
            return Ok(true);
        }
        let blamed =
            self.part.iter().zip(assumptions).filter(|&(_, is)| encoding.sat().is_in_core(is));
        let core: Vec<Cell> = blamed.map(|(&cell, _)| cell).collect();
        self.cache.keep_core(core, asked, encoding);
        Ok(false)
    }
}
