//! The model in which each bundle is one parameter, whose values are its configurations.
//!
//! Rules are rewritten over the new parameters, so a model without rules stays without. A
//! parameter in several bundles is read from the first, and rules make the others agree.

use super::Bundle;
use crate::{Comparison, Error, Expr, Model, Number, Parameter, Row, Rule, Term, Test, Value};

/// Where an original parameter is found in the packed model.
struct Place {
    column: usize,
    /// Its value for each value of that column.
    values: Vec<usize>,
}

impl Place {
    /// The parameter as a term, given the number that each of its values stands for.
    fn term(&self, number: impl Fn(usize) -> Number) -> Term {
        Term::Parameter(self.column, self.values.iter().map(|&value| number(value)).collect())
    }
}

pub(super) struct Packed<'b> {
    model: Model,
    bundles: &'b [Bundle<'b>],
    /// The parameters outside every bundle. Their columns follow the bundles'.
    outside: Vec<usize>,
    /// The place of each original parameter.
    places: Vec<Place>,
}

impl<'b> Packed<'b> {
    pub(super) fn new(original: &Model, bundles: &'b [Bundle<'b>]) -> Result<Self, Error> {
        let parameters = original.parameters();
        let mut homes: Vec<Option<Place>> = parameters.iter().map(|_| None).collect();
        let (mut columns, mut agreements) = (Vec::new(), Vec::new());
        for (column, bundle) in bundles.iter().enumerate() {
            let owned: Vec<bool> = bundle.members.iter().map(|&m| homes[m].is_none()).collect();
            columns.push(values_of(parameters, bundle, &owned));
            for (slot, &member) in bundle.members.iter().enumerate() {
                let values = bundle.configurations.iter().map(|values| values[slot]).collect();
                let place = Place { column, values };
                match &homes[member] {
                    Some(home) => agreements.push(agreement(home, &place)),
                    None => homes[member] = Some(place),
                }
            }
        }

        let (mut outside, mut places) = (Vec::new(), Vec::new());
        for (index, home) in homes.into_iter().enumerate() {
            places.push(home.unwrap_or_else(|| {
                let values = parameters[index].values();
                outside.push(index);
                columns.push(values.to_vec());
                Place { column: columns.len() - 1, values: (0..values.len()).collect() }
            }));
        }

        let named = |(index, values): (usize, _)| Parameter::with_values(index.to_string(), values);
        let mut model = Model::new(columns.into_iter().enumerate().map(named))?;
        model.set_strength(original.strength().min(model.parameters().len()))?;
        let rewritten = original.rules().iter().map(|rule| rewrite(rule.expr(), &places));
        rewritten.chain(agreements).try_for_each(|expr| model.add_rule(Rule::new(expr, "")))?;
        Ok(Self { model, bundles, outside, places })
    }

    pub(super) fn model(&self) -> &Model {
        &self.model
    }

    /// The main strength, lowered if there are fewer columns than that to combine.
    pub(super) fn strength(&self) -> usize {
        self.model.strength()
    }

    pub(super) fn pack(&self, row: &Row) -> Row {
        let configurations = self.bundles.iter().map(|bundle| bundle.find(row));
        configurations.chain(self.outside.iter().map(|&parameter| row[parameter])).collect()
    }

    pub(super) fn unpack(&self, test: Test<'_>) -> Row {
        let cells: Vec<usize> = test.indices().collect();
        self.places.iter().map(|place| Some(place.values[cells[place.column]])).collect()
    }
}

/// A value for each configuration. It takes its weight and its negative mark only from the members
/// that the bundle has `owned`, so that a shared negative value counts as one.
fn values_of(parameters: &[Parameter], bundle: &Bundle, owned: &[bool]) -> Vec<Value> {
    let value_of = |(index, configuration): (usize, &Vec<usize>)| {
        let parts = (0..owned.len())
            .filter(|&slot| owned[slot])
            .map(|slot| &parameters[bundle.members[slot]].values()[configuration[slot]]);
        let weight = parts.clone().map(Value::weight).fold(1, u32::saturating_mul);
        let value = Value::new(index.to_string()).with_weight(weight);
        if parts.clone().any(Value::is_negative) { value.negative() } else { value }
    };
    bundle.configurations.iter().enumerate().map(value_of).collect()
}

/// The condition that two places of one parameter hold the same value.
fn agreement(first: &Place, second: &Place) -> Expr {
    let index = |value| Number::from(value as i64);
    Expr::compare(first.term(index), Comparison::Equal, second.term(index))
}

fn rewrite(expr: &Expr, places: &[Place]) -> Expr {
    let inner = |expr: &Expr| rewrite(expr, places);
    match expr {
        Expr::Constant(truth) => Expr::Constant(*truth),
        Expr::In(parameter, values) => {
            let (place, mut wanted) = (&places[*parameter], values.clone());
            wanted.sort_unstable();
            let holds = |&index: &usize| wanted.binary_search(&place.values[index]).is_ok();
            Expr::In(place.column, (0..place.values.len()).filter(holds).collect())
        }
        Expr::Not(expr) => !inner(expr),
        Expr::All(parts) => Expr::All(parts.iter().map(inner).collect()),
        Expr::Any(parts) => Expr::Any(parts.iter().map(inner).collect()),
        Expr::Iff(left, right) => Expr::Iff(Box::new(inner(left)), Box::new(inner(right))),
        Expr::Compare(left, comparison, right) => {
            Expr::compare(rewrite_term(left, places), *comparison, rewrite_term(right, places))
        }
    }
}

fn rewrite_term(term: &Term, places: &[Place]) -> Term {
    match term {
        Term::Constant(number) => Term::Constant(*number),
        Term::Parameter(parameter, numbers) => places[*parameter].term(|value| numbers[value]),
        Term::Apply(left, operation, right) => {
            rewrite_term(left, places).apply(*operation, rewrite_term(right, places))
        }
    }
}
