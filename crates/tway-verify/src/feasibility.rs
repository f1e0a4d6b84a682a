//! Whether a valid row can hold some cells. Rules that share no parameter are solved apart.
//!
//! Any thread may ask. One that finds a component's solvers busy builds another.

use std::sync::{Mutex, OnceLock, PoisonError};

use tway_model::evaluate::each_parameter;
use tway_model::table::{Cell, Table};
use tway_model::{Error, Expr, Model, limits};
use tway_runtime::Control;

use crate::encode::Encoding;
use crate::prover::{Candidate, Prover};
use crate::rows::Judge;

/// A solution has just one value of each column, so the solver is slow to show that many values of
/// a column are possible. Those of a column with this many are also tried in rows that are valid.
const MANY_VALUES: usize = 8;

/// The rules where each parameter keeps only some values, which are numbered anew from 0.
pub(crate) struct Feasibility<'a> {
    model: &'a Model,
    kept: &'a [Vec<usize>],
    judge: &'a Judge<'a>,
    control: &'a Control,
    /// For each parameter that rules bind: its component, and the number of its first value there.
    homes: Vec<Option<(usize, usize)>>,
    components: Vec<Component<'a>>,
    /// A complete row that keeps the rules, if one is known.
    valid_row: Option<Vec<u16>>,
}

/// Parameters that rules tie together.
#[derive(Default)]
struct Component<'a> {
    parameters: Vec<usize>,
    /// The cell that each number stands for.
    cells: Vec<Cell>,
    /// Each condition with the truth that it must have.
    conditions: Vec<(&'a Expr, bool)>,
    /// From the first question on, a place for each solver that threads and memory allow.
    provers: OnceLock<Result<Vec<Place>, Error>>,
}

type Place = Mutex<Option<Box<Prover>>>;

impl Component<'_> {
    /// Puts the values with these numbers into a row.
    fn write(&self, values: impl Iterator<Item = usize>, row: &mut [u16]) {
        values.map(|at| self.cells[at]).for_each(|(column, value)| row[column] = value);
    }
}

impl<'a> Feasibility<'a> {
    pub(crate) fn new(
        (model, kept): (&'a Model, &'a [Vec<usize>]),
        judge: &'a Judge<'a>,
        valid_row: Option<Vec<u16>>,
        control: &'a Control,
    ) -> Self {
        let mut conditions = Vec::new();
        model.rules().iter().for_each(|rule| split(rule.expr(), true, &mut conditions));
        // The conditions are flooded, one component at a time, through their parameters.
        let (mut mentions, mut mentioned_in) = (Vec::new(), vec![Vec::new(); kept.len()]);
        for (index, (condition, _)) in conditions.iter().enumerate() {
            let mut parameters = Vec::new();
            each_mention(condition, &mut |p| parameters.extend((kept[p].len() > 1).then_some(p)));
            parameters.iter().for_each(|&parameter| mentioned_in[parameter].push(index));
            mentions.push(Some(parameters));
        }
        let (mut homes, mut components) = (vec![None; kept.len()], Vec::new());
        for first in 0..conditions.len() {
            if mentions[first].is_none() {
                continue;
            }
            let (mut component, mut waiting) = (Component::default(), vec![first]);
            while let Some(index) = waiting.pop() {
                let Some(parameters) = mentions[index].take() else { continue };
                component.conditions.push(conditions[index]);
                for parameter in parameters {
                    if homes[parameter].is_none() {
                        homes[parameter] = Some((components.len(), component.cells.len()));
                        let values = 0..kept[parameter].len() as u16;
                        component.cells.extend(values.map(|value| (parameter, value)));
                        component.parameters.push(parameter);
                        waiting.append(&mut mentioned_in[parameter]);
                    }
                }
            }
            components.push(component);
        }
        Self { model, kept, judge, control, homes, components, valid_row }
    }

    /// Whether a rule mentions the parameter.
    pub(crate) fn binds(&self, parameter: usize) -> bool {
        self.homes[parameter].is_some()
    }

    /// Whether any row is valid. The other questions take that for granted.
    pub(crate) fn find_valid_row(&mut self) -> Result<bool, Error> {
        if self.valid_row.is_none() {
            let mut row = vec![0; self.kept.len()];
            for (index, component) in self.components.iter().enumerate() {
                let found = self.ask(index, |prover| {
                    Ok(prover.solve(&[])?.then(|| component.write(prover.solution(), &mut row)))
                })?;
                if found.is_none() {
                    return Ok(false);
                }
            }
            self.valid_row = Some(row);
        }
        Ok(true)
    }

    /// Whether a valid row holds these cells, which lie in different columns.
    pub(crate) fn allows(&self, cells: &[Cell]) -> Result<bool, Error> {
        for (index, values) in self.by_component(cells) {
            if !self.ask(index, |prover| prover.allows(&values))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The tags of the `candidates` that no valid row holds beside the `stem`. The stem and each
    /// candidate are possible on their own. `learn` hears of these and other excluded cells.
    pub(crate) fn refuted(
        &self,
        stem: &[Cell],
        candidates: impl Iterator<Item = (Cell, usize)> + Clone,
        learn: Option<impl Fn(Cell)>,
    ) -> Result<Vec<usize>, Error> {
        let mut refuted = Vec::new();
        if candidates.clone().next().is_none() {
            return Ok(refuted);
        }
        for (index, values) in self.by_component(stem) {
            let mut tied = Vec::from_iter(candidates.clone().filter_map(|(cell, tag)| {
                self.locate(cell).filter(|home| home.0 == index).map(|home| (home.1, tag))
            }));
            let component = &self.components[index];
            let try_in = |solution: &mut dyn Iterator<Item = usize>, tied: &mut Vec<Candidate>| {
                self.try_in_row(component, (solution, &[]), tied).map(drop)
            };
            let learn = learn.as_ref().map(|learn| |at: usize| learn(component.cells[at]));
            for (value, tag) in
                self.try_in_row(component, (values.iter().copied(), stem), &mut tied)?
            {
                learn.iter().for_each(|learn| learn(value));
                refuted.push(tag);
            }
            if !tied.is_empty() {
                refuted.extend(self.ask(index, |it| it.refute(&values, tied, learn, try_in))?);
            }
        }
        Ok(refuted)
    }

    /// Writes the `values` into the valid row, and drops the candidates of large columns with which
    /// that row keeps the model's own expressions. It also drops and returns those that break a
    /// rule which mentions only their column and those of the `stem`, so that no other row can
    /// help.
    fn try_in_row(
        &self,
        component: &Component,
        (values, stem): (impl Iterator<Item = usize>, &[Cell]),
        candidates: &mut Vec<Candidate>,
    ) -> Result<Vec<Candidate>, Error> {
        let Self { kept, judge, control, .. } = *self;
        // A trial costs the whole row, and a solution only the component.
        let is_cheap = kept.len() <= component.cells.len();
        let Some(row) = self.valid_row.as_ref().filter(|_| is_cheap) else { return Ok(Vec::new()) };
        let is_large = |it: &mut Candidate| kept[component.cells[it.0].0].len() >= MANY_VALUES;
        let tried = Vec::from_iter(candidates.extract_if(.., is_large));
        if tried.is_empty() {
            return Ok(tried);
        }
        let mut row = row.clone();
        component.write(values, &mut row);
        stem.iter().for_each(|&(column, value)| row[column] = value);
        let original = |(column, value): Cell| kept[column][usize::from(value)] as u16;
        let row = Vec::from_iter(row.into_iter().enumerate().map(original));
        let mut variants = Table::from_cells(row.len(), row.repeat(tried.len()));
        for (variant, cell) in variants.rows_mut().zip(tried.iter().map(|it| component.cells[it.0]))
        {
            variant[cell.0] = original(cell);
        }
        let broken = judge.broken_among(&variants, 0..tried.len(), control)?;
        let mut refuted = Vec::new();
        for breaches in broken.chunk_by(|a, b| a.0 == b.0) {
            let candidate = tried[breaches[0].0];
            let is_set = |p| p == component.cells[candidate.0].0 || stem.iter().any(|it| it.0 == p);
            let is_decided = |&(_, rule): &(usize, usize)| {
                let mut is_decided = true;
                each_mention(self.model.rules()[rule].expr(), &mut |p| is_decided &= is_set(p));
                is_decided
            };
            let is_refuted = !stem.is_empty() && breaches.iter().any(is_decided);
            if is_refuted { &mut refuted } else { &mut *candidates }.push(candidate);
        }
        Ok(refuted)
    }

    /// The component of a cell that rules bind, and its number there.
    fn locate(&self, (column, value): Cell) -> Option<(usize, usize)> {
        self.homes[column].map(|(index, first)| (index, first + usize::from(value)))
    }

    /// Each component that has some of the cells, with their numbers there.
    fn by_component(&self, cells: &[Cell]) -> Vec<(usize, Vec<usize>)> {
        let mut located = Vec::from_iter(cells.iter().filter_map(|&cell| self.locate(cell)));
        located.sort_unstable();
        let parts = located.chunk_by(|a, b| a.0 == b.0);
        parts.map(|part| (part[0].0, part.iter().map(|home| home.1).collect())).collect()
    }

    /// Puts a question to a solver of the component that no other thread is using.
    fn ask<T>(
        &self,
        index: usize,
        question: impl FnOnce(&mut Prover) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let component = &self.components[index];
        let places = component.provers.get_or_init(|| {
            let first = self.build(component)?;
            let fits = |&copies: &u64| limits::require_clauses(copies * first.clauses()).is_ok();
            let others = (2..=self.control.threads() as u64).take_while(fits).count();
            Ok([Some(first)].into_iter().chain((0..others).map(|_| None)).map(Mutex::new).collect())
        });
        let places = places.as_ref().map_err(Error::clone)?;
        let free = places.iter().find_map(|place| place.try_lock().ok());
        let wait = || places[0].lock().unwrap_or_else(PoisonError::into_inner);
        match &mut *free.unwrap_or_else(wait) {
            Some(prover) => question(prover),
            unbuilt => question(unbuilt.insert(self.build(component)?)),
        }
    }

    fn build(&self, component: &Component) -> Result<Box<Prover>, Error> {
        let mut encoding = Encoding::new(self.kept, self.control);
        let (mut literals, mut valid) = (Vec::new(), Vec::new());
        for &parameter in &component.parameters {
            valid.extend(self.valid_row.iter().map(|row| literals.len() + row[parameter] as usize));
            literals.extend(encoding.values(parameter));
        }
        for &(condition, truth) in &component.conditions {
            self.control.check()?;
            encoding.require(condition, truth)?;
        }
        let mut prover = Box::new(Prover::new(encoding.gates, literals));
        if self.valid_row.is_some() && !prover.allows(&valid)? {
            return Err(Error::Internal("the verifier's solver refutes a valid row".into()));
        }
        Ok(prover)
    }
}

/// Adds conditions that together say that `expr` has this `truth`.
fn split<'a>(expr: &'a Expr, truth: bool, conditions: &mut Vec<(&'a Expr, bool)>) {
    match (expr, truth) {
        (Expr::Not(inner), _) => split(inner, !truth, conditions),
        (Expr::All(parts), true) | (Expr::Any(parts), false) => {
            parts.iter().for_each(|part| split(part, truth, conditions));
        }
        whole => conditions.push(whole),
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn each_mention(expr: &Expr, visit: &mut impl FnMut(usize)) {
    match expr {
        Expr::Constant(_) => {}
        Expr::In(parameter, _) => visit(*parameter),
        Expr::Not(inner) => each_mention(inner, visit),
        Expr::All(parts) | Expr::Any(parts) => parts.iter().for_each(|p| each_mention(p, visit)),
        Expr::Iff(left, right) => [left, right].iter().for_each(|side| each_mention(side, visit)),
        Expr::Compare(left, _, right) => {
            [left, right].iter().for_each(|t| each_parameter(t, visit))
        }
        _ => unreachable!("the crates of one release know the same variants"),
    }
}
