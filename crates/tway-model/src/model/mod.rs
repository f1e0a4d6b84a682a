//! What a tester describes: parameters, rules and groups.
//!
//! A `Model` is valid by construction: every index in a rule or group is in range.

mod aliases;
pub mod evaluate;
mod expr;
mod levels;
mod number;
mod parameter;
pub mod place;

use std::collections::HashSet;
use std::sync::Arc;

use crate::{Error, limits};

pub use expr::{Comparison, Expr, Term};
pub use number::{Arithmetic, Number, apply, fraction};
pub use parameter::{Parameter, Value};

/// A condition that every test must satisfy.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    expr: Expr,
    text: String,
    line: Option<usize>,
}

impl Rule {
    /// A rule, with the `text` by which messages quote it.
    pub fn new(expr: Expr, text: impl Into<String>) -> Self {
        Self { expr, text: text.into(), line: None }
    }

    /// Notes the line, counted from 1, on which the rule starts in its file.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// The condition.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }

    /// The rule as its author wrote it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line on which it starts, if it came from a file.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// Parameters whose values are combined at a strength of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    strength: usize,
    parameters: Vec<usize>,
}

impl Group {
    /// A group of the parameters with these indices. Order and repeats do not matter.
    pub fn new(strength: usize, parameters: impl IntoIterator<Item = usize>) -> Self {
        Self { strength, parameters: ascending(parameters) }
    }

    /// How many of the group's parameters each interaction spans.
    pub fn strength(&self) -> usize {
        self.strength
    }

    /// The parameters' indices, ascending.
    pub fn parameters(&self) -> &[usize] {
        &self.parameters
    }
}

/// The parameters of a system, the rules between them, and the coverage wanted.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    parameters: Arc<[Parameter]>,
    rules: Vec<Rule>,
    groups: Vec<Group>,
    /// Ascending, and never empty.
    covered: Vec<usize>,
    /// As it was set, so that a wider cover gets back what a narrow one could not hold.
    strength: usize,
}

impl Model {
    /// A pairwise model without rules. Names must differ, and each parameter needs a value.
    pub fn new(parameters: impl IntoIterator<Item = Parameter>) -> Result<Self, Error> {
        let parameters: Arc<[Parameter]> = parameters.into_iter().collect();
        if parameters.is_empty() {
            return Err(Error::InvalidModel("the model has no parameters".into()));
        }
        require_size(parameters.iter().map(|p| (p.values().len(), 1)))?;
        let mut names = HashSet::new();
        for parameter in parameters.iter() {
            let name = parameter.name();
            if !names.insert(name) {
                return Err(Error::InvalidModel(format!("two parameters are named `{name}`")));
            }
            if parameter.values().is_empty() {
                return Err(Error::InvalidModel(format!("parameter `{name}` has no values")));
            }
        }
        let (covered, strength) = ((0..parameters.len()).collect(), parameters.len().min(2));
        Ok(Self { parameters, rules: Vec::new(), groups: Vec::new(), covered, strength })
    }

    /// The parameters, in column order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The index of the parameter with exactly this name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name() == name)
    }

    /// The rules, in the order added.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The groups, in the order added.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The main strength: 2 unless set, and never more than there are covered parameters.
    pub fn strength(&self) -> usize {
        self.strength.min(self.covered.len())
    }

    /// Sets the main strength, from 1 to the number of parameters.
    pub fn set_strength(&mut self, strength: usize) -> Result<(), Error> {
        require_strength(strength, self.parameters.len(), "the model")?;
        self.strength = strength;
        Ok(())
    }

    /// The indices of the parameters that are combined at the main strength, ascending: all,
    /// unless a cover is set.
    pub fn covered(&self) -> &[usize] {
        &self.covered
    }

    /// Combines only the parameters with these indices at the main strength. The others still get
    /// valid values. Order and repeats do not matter, and an earlier cover is replaced.
    pub fn set_cover(&mut self, parameters: impl IntoIterator<Item = usize>) -> Result<(), Error> {
        let covered = ascending(parameters);
        if covered.is_empty() {
            return Err(Error::InvalidModel("the cover has no parameters".into()));
        }
        require_parameters(self, &covered, "the cover")?;
        self.covered = covered;
        Ok(())
    }

    /// Sets the cover by its parameters' names.
    pub fn cover<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> Result<(), Error> {
        let members: Result<Vec<_>, _> = names.into_iter().map(|n| self.named(n)).collect();
        self.set_cover(members?)
    }

    /// Adds a group. One within the cover that is no stronger than the main strength demands
    /// nothing new.
    pub fn add_group(&mut self, group: Group) -> Result<(), Error> {
        require_group_fit(self, &group)?;
        self.groups.push(group);
        Ok(())
    }

    /// Adds a group by its parameters' names.
    pub fn strengthen<'a>(
        &mut self,
        strength: usize,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), Error> {
        let members: Result<Vec<_>, _> = names.into_iter().map(|n| self.named(n)).collect();
        self.add_group(Group::new(strength, members?))
    }

    /// Removes all groups.
    pub fn clear_groups(&mut self) {
        self.groups.clear();
    }

    /// Adds a rule.
    pub fn add_rule(&mut self, rule: Rule) -> Result<(), Error> {
        rule.expr.validate(&self.parameters, 0)?;
        self.rules.push(rule);
        Ok(())
    }

    /// Adds the rule that no test has all of these `(parameter, value)` pairs.
    pub fn forbid<'a>(
        &mut self,
        cells: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), Error> {
        let (mut conditions, mut words) = (Vec::new(), Vec::new());
        for (name, value) in cells {
            conditions.push(self.is(name, value)?);
            words.push(format!("{name}={value}"));
        }
        self.add_rule(Rule::new(!Expr::All(conditions), format!("never {}", words.join(" and "))))
    }

    /// The condition that the named parameter has the named value.
    pub fn is(&self, name: &str, value: &str) -> Result<Expr, Error> {
        let parameter = self.named(name)?;
        match self.parameters[parameter].position(value) {
            Some(index) => Ok(Expr::is(parameter, index)),
            None => Err(Error::InvalidModel(format!("`{name}` has no value `{value}`"))),
        }
    }

    fn named(&self, name: &str) -> Result<usize, Error> {
        self.position(name)
            .ok_or_else(|| Error::InvalidModel(format!("no parameter is named `{name}`")))
    }

    /// The number of values of each parameter.
    pub fn sizes(&self) -> Vec<usize> {
        self.parameters.iter().map(|parameter| parameter.values().len()).collect()
    }

    pub(crate) fn shared_parameters(&self) -> Arc<[Parameter]> {
        Arc::clone(&self.parameters)
    }
}

/// Whether the `(parameter, value)` is negative.
#[inline]
pub fn is_negative(model: &Model, (parameter, value): (usize, impl Into<usize>)) -> bool {
    model.parameters[parameter].values()[value.into()].is_negative()
}

/// The `(parameter, value)` indices of the negative values, ascending.
pub fn negative_values(model: &Model) -> Vec<(usize, usize)> {
    let sizes = model.sizes().into_iter().enumerate();
    let cells = sizes.flat_map(|(parameter, size)| (0..size).map(move |value| (parameter, value)));
    cells.filter(|&cell| is_negative(model, cell)).collect()
}

/// The same model, with rules that forbid its negative values.
pub fn without_negatives(model: &Model) -> Model {
    let mut ordinary = model.clone();
    for cells in negative_values(model).chunk_by(|a, b| a.0 == b.0) {
        let is_negative = Expr::In(cells[0].0, cells.iter().map(|cell| cell.1).collect());
        ordinary.rules.push(Rule::new(!is_negative, ""));
    }
    ordinary
}

/// The same parameters and rules, with nothing to cover but these groups: the main strength is 0.
pub fn with_only_groups(model: &Model, groups: Vec<Group>) -> Model {
    let (parameters, covered) = (model.shared_parameters(), model.covered.clone());
    Model { parameters, rules: model.rules.clone(), groups, covered, strength: 0 }
}

/// The covered parameters, unless those are all that the model has.
pub fn partial_cover(model: &Model) -> Option<&[usize]> {
    (model.covered.len() < model.parameters.len()).then_some(&model.covered)
}

/// Whether the group asks for anything that the main strength does not.
pub fn demands_more(model: &Model, group: &Group) -> bool {
    let is_outside = |parameter| model.covered.binary_search(parameter).is_err();
    group.strength > model.strength() || group.parameters.iter().any(is_outside)
}

/// Fails unless the model has the group's parameters, and those are enough for its strength.
pub fn require_group_fit(model: &Model, group: &Group) -> Result<(), Error> {
    require_parameters(model, &group.parameters, "a group")?;
    require_strength(group.strength, group.parameters.len(), "the group")
}

fn ascending(parameters: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut parameters: Vec<usize> = parameters.into_iter().collect();
    parameters.sort_unstable();
    parameters.dedup();
    parameters
}

fn require_parameters(model: &Model, ascending: &[usize], owner: &str) -> Result<(), Error> {
    let count = model.parameters.len();
    match ascending.last() {
        Some(last) if *last >= count => Err(Error::InvalidModel(format!(
            "{owner} names the parameter with index {last}, but the model has {count}"
        ))),
        _ => Ok(()),
    }
}

fn require_strength(strength: usize, parameters: usize, owner: &str) -> Result<(), Error> {
    if (1..=parameters).contains(&strength) {
        return Ok(());
    }
    Err(Error::InvalidModel(format!(
        "strength {strength} is not between 1 and {parameters}, the number of parameters in {owner}"
    )))
}

/// Checks the limits on `(values, parameters with that many values)` pairs.
fn require_size(domains: impl Iterator<Item = (usize, usize)>) -> Result<(), Error> {
    const FEWER_VALUES: &str = "keep one value for each class of values that behave alike";
    let (mut parameters, mut total) = (0, 0);
    for (values, count) in domains {
        let (values, count) = (values as u128, count as u128);
        limits::require("values in one parameter", values, limits::VALUES as u64, FEWER_VALUES)?;
        parameters += count;
        total += values * count;
    }
    limits::require("parameters", parameters, limits::PARAMETERS as u64, "split the model")?;
    limits::require("values", total, limits::TOTAL_VALUES as u64, FEWER_VALUES)
}
