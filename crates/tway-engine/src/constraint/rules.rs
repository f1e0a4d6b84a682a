//! The rules are kept as conjuncts over integer columns. Union-find splits them into components, of
//! which no two share a column.

use tway_model::{Expr, Model};

use super::formula::{Conjunct, Formula};
use super::occurrences::OccurrenceLists;
use crate::tuning::LONG_SUM;

/// Columns that rules tie together, and those rules.
#[derive(Clone, Debug, Default)]
pub(super) struct Component {
    pub(super) columns: Vec<usize>,
    pub(super) conjuncts: Vec<usize>,
    has_long_sum: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    sizes: Vec<usize>,
    pub(super) conjuncts: Vec<Conjunct>,
    occurrences: OccurrenceLists,
    /// A conjunct that mentions no column is a component of its own.
    pub(super) components: Vec<Component>,
    component_of: Vec<Option<u32>>,
}

impl Rules {
    /// The model's rules, and its limit of one negative value in a row, where parameter `p` keeps
    /// only the values `kept[p]`. Those ascend, are at least one, and are numbered anew from 0.
    pub(crate) fn new(model: &Model, kept: &[Vec<u16>]) -> Self {
        let (mut conjuncts, mut parts) = (Vec::new(), Vec::new());
        for (index, rule) in model.rules().iter().enumerate() {
            Formula::new(rule.expr(), true, kept).split(&mut parts);
            conjuncts.extend(parts.drain(..).map(|formula| Conjunct::new(formula, Some(index))));
        }
        conjuncts.extend(one_negative(model, kept).map(|formula| Conjunct::new(formula, None)));
        let sizes: Vec<usize> = kept.iter().map(Vec::len).collect();
        let occurrences = OccurrenceLists::new(&mut conjuncts, &sizes);
        let (components, component_of) = (Vec::new(), vec![None; kept.len()]);
        let mut rules = Self { sizes, conjuncts, occurrences, components, component_of };
        rules.find_components();
        rules
    }

    fn find_components(&mut self) {
        let mut parents: Vec<usize> = (0..self.width()).collect();
        let mut anchors = Vec::new();
        for conjunct in &self.conjuncts {
            let mut anchor = None;
            conjunct.formula.each_mention(&mut |column, _| {
                let joined = root(&mut parents, column);
                parents[joined] = *anchor.get_or_insert(joined);
            });
            anchors.push(anchor);
        }
        let mut by_root = vec![None; self.width()];
        for (conjunct, anchor) in anchors.into_iter().enumerate() {
            let fresh = self.components.len() as u32;
            let id = anchor.map_or(fresh, |c| *by_root[root(&mut parents, c)].get_or_insert(fresh));
            if id == fresh {
                self.components.push(Component::default());
            }
            let component = &mut self.components[id as usize];
            component.conjuncts.push(conjunct);
            component.has_long_sum |= self.conjuncts[conjunct].formula.longest_sum() >= LONG_SUM;
        }
        for column in 0..self.width() {
            self.component_of[column] = by_root[root(&mut parents, column)];
            if let Some(id) = self.component_of[column] {
                self.components[id as usize].columns.push(column);
            }
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.sizes.len()
    }

    /// The number of values in a column.
    pub(crate) fn size(&self, column: usize) -> usize {
        self.sizes[column]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.conjuncts.is_empty()
    }

    pub(super) fn component_of(&self, column: usize) -> Option<usize> {
        self.component_of[column].map(|id| id as usize)
    }

    /// Whether any rule mentions the column.
    #[inline]
    pub(crate) fn binds(&self, column: usize) -> bool {
        self.component_of[column].is_some()
    }

    /// The columns that rules tie to this one, itself included; none if it is free.
    pub(crate) fn tied_to(&self, column: usize) -> &[usize] {
        self.component_of(column).map_or(&[], |id| &self.components[id].columns)
    }

    /// Whether a long sum is among the rules that tie the column to others.
    pub(crate) fn is_tied_by_long_sum(&self, column: usize) -> bool {
        self.component_of(column).is_some_and(|id| self.components[id].has_long_sum)
    }

    /// Calls `note` with the conjuncts that a change of the row's cell in `column` may have broken
    /// and that are broken. Returns the rule checks that it took.
    #[inline]
    pub(super) fn each_broken(&self, row: &[u16], column: usize, note: impl FnMut(u32)) -> u64 {
        self.occurrences.each_broken(&self.conjuncts, row, (column, row[column]), note)
    }

    /// Whether a complete row keeps every rule.
    pub(crate) fn allow(&self, row: &[u16]) -> bool {
        self.conjuncts.iter().all(|conjunct| conjunct.formula.holds(row))
    }

    /// Whether a row that was valid before its cell in `column` changed still is.
    #[inline]
    pub(crate) fn allow_change(&self, row: &[u16], column: usize) -> bool {
        let mut is_valid = true;
        self.each_broken(row, column, |_| is_valid = false);
        is_valid
    }
}

fn root(parents: &mut [usize], mut column: usize) -> usize {
    while parents[column] != column {
        parents[column] = parents[parents[column]];
        column = parents[column];
    }
    column
}

/// The limit on negative values, if more than one column keeps some.
fn one_negative(model: &Model, kept: &[Vec<u16>]) -> Option<Formula> {
    let is_negative = |(column, values): (usize, &Vec<u16>)| {
        let all = model.parameters()[column].values();
        let negatives = values.iter().map(|&v| usize::from(v)).filter(|&v| all[v].is_negative());
        let negatives: Vec<usize> = negatives.collect();
        (!negatives.is_empty()).then(|| Formula::new(&Expr::In(column, negatives), true, kept))
    };
    let parts: Vec<Formula> = kept.iter().enumerate().filter_map(is_negative).collect();
    (parts.len() > 1).then_some(Formula::AtMostOne(parts))
}
