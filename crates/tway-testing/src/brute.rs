//! The definitions, written as plainly as possible.

use std::collections::BTreeSet;

use tway_model::evaluate::holds;
use tway_model::{Interaction, Model, Row};

pub fn all_rows(sizes: &[usize]) -> Vec<Vec<usize>> {
    sizes.iter().fold(vec![Vec::new()], |rows, &size| {
        rows.iter().flat_map(|row| (0..size).map(move |v| [&row[..], &[v]].concat())).collect()
    })
}

pub fn negatives(model: &Model, cells: impl Iterator<Item = (usize, usize)>) -> usize {
    cells.filter(|&(p, value)| model.parameters()[p].values()[value].is_negative()).count()
}

pub fn is_valid(model: &Model, row: &[usize]) -> bool {
    negatives(model, row.iter().copied().enumerate()) <= 1
        && model.rules().iter().all(|rule| holds(rule.expr(), &|parameter| row[parameter]))
}

/// Everything about a model, from the list of all its rows.
pub struct Truth<'m> {
    model: &'m Model,
    sets: Vec<Vec<usize>>,
    pub valid: Vec<Vec<usize>>,
    pub required: BTreeSet<Interaction>,
}

impl<'m> Truth<'m> {
    pub fn new(model: &'m Model) -> Self {
        let width = model.parameters().len();
        let is_demanded = |set: &Vec<usize>| {
            let is_covered =
                |members: &[usize]| members.iter().all(|p| model.covered().contains(p));
            let in_group = |group: &tway_model::Group| {
                group.strength() == set.len()
                    && set.iter().all(|p| group.parameters().contains(p))
                    && (set.len() > model.strength() || !is_covered(group.parameters()))
            };
            set.len() == model.strength() && is_covered(set) || model.groups().iter().any(in_group)
        };
        let subsets =
            (0..1 << width).map(|mask| (0..width).filter(|p| mask >> p & 1 == 1).collect());
        let valid =
            all_rows(&model.sizes()).into_iter().filter(|row| is_valid(model, row)).collect();
        let mut truth = Self {
            model,
            sets: subsets.filter(is_demanded).collect(),
            valid,
            required: BTreeSet::new(),
        };
        truth.required = truth.valid.iter().flat_map(|row| truth.held_by(row)).collect();
        truth
    }

    pub fn interactions(&self) -> usize {
        let sizes = self.model.sizes();
        self.sets.iter().map(|set| set.iter().map(|&p| sizes[p]).product::<usize>()).sum()
    }

    /// What a valid, complete row covers: the interactions that have all its negative values.
    fn held_by(&self, row: &[usize]) -> Vec<Interaction> {
        let in_row = negatives(self.model, row.iter().copied().enumerate());
        let interactions = self.sets.iter().map(|set| set.iter().map(|&p| (p, row[p])).collect());
        interactions
            .filter(|i: &Interaction| negatives(self.model, i.iter().copied()) == in_row)
            .collect()
    }

    pub fn completions<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a Vec<usize>> {
        self.valid
            .iter()
            .filter(|valid| row.iter().zip(*valid).all(|(cell, v)| cell.is_none_or(|c| c == *v)))
    }

    pub fn is_valid(&self, row: &Row) -> bool {
        self.completions(row).next().is_some()
    }

    /// What the rows cover. An incomplete one covers its given cells, if it can be completed
    /// without a further negative value.
    pub fn covered(&self, rows: &[Row]) -> BTreeSet<Interaction> {
        let held = rows.iter().flat_map(|row| {
            let given =
                negatives(self.model, row.iter().enumerate().filter_map(|(p, c)| Some((p, (*c)?))));
            let mut completions = self.completions(row);
            let plain = completions
                .find(|full| negatives(self.model, full.iter().copied().enumerate()) == given);
            let held = plain.map(|full| self.held_by(full)).unwrap_or_default();
            held.into_iter()
                .filter(|interaction| interaction.iter().all(|&(p, _)| row[p].is_some()))
        });
        held.collect()
    }
}

/// Whether one of the completions of each given row, and `more` of the `valid` tests, can cover
/// what is `missing`. Each test is given as the interactions that it holds.
pub fn can_cover(given: &[Vec<u128>], valid: &[u128], more: usize, missing: u128) -> bool {
    if let Some((first, others)) = given.split_first() {
        return first.iter().any(|test| can_cover(others, valid, more, missing & !test));
    }
    let next = missing & missing.wrapping_neg();
    let mut holders = valid.iter().filter(|&test| test & next != 0);
    missing == 0 || more > 0 && holders.any(|test| can_cover(&[], valid, more - 1, missing & !test))
}
