//! Telling apart the names of one value.

use super::place::{Place, rewrite};
use crate::{Error, Model, Parameter, Rule, Value};

impl Model {
    /// This model with each alias as a value of its own, to which the same rules apply. The values
    /// keep their indices, and the aliases follow them. Since a test's outcome may depend on the
    /// name that it ran with, this is the model in which to locate failures.
    pub fn with_aliases_apart(&self) -> Result<Self, Error> {
        let (parameters, places): (Vec<_>, Vec<_>) =
            self.parameters.iter().enumerate().map(split).unzip();
        let carry = |rule: &Rule| Rule { expr: rewrite(&rule.expr, &places), ..rule.clone() };
        Ok(Self {
            rules: self.rules.iter().map(carry).collect(),
            groups: self.groups.clone(),
            strength: self.strength,
            ..Self::new(parameters)?
        })
    }
}

fn split((column, parameter): (usize, &Parameter)) -> (Parameter, Place) {
    let values = parameter.values();
    let mut names: Vec<(usize, &str)> = values.iter().map(Value::text).enumerate().collect();
    let mut taken = parameter.shared_aliases();
    taken.extend(values.iter().map(Value::text));
    for (index, value) in values.iter().enumerate() {
        let own = value.aliases().iter().filter(|alias| taken.insert(alias));
        names.extend(own.map(|alias| (index, alias.as_str())));
    }
    let apart = names.iter().map(|&(index, name)| values[index].renamed(name));
    let place = Place { column, values: names.iter().map(|&(index, _)| index).collect() };
    (Parameter::with_values(parameter.name(), apart), place)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::holds;

    #[test]
    fn an_alias_becomes_a_value_under_the_rules_of_its_owner() {
        let values = [Value::new("a").with_aliases(["x", "b", "a"]), Value::new("b")];
        let parameters = [Parameter::with_values("P", values), Parameter::new("Q", 0..2)];
        let mut model = Model::new(parameters).unwrap();
        model.forbid([("P", "a"), ("Q", "1")]).unwrap();
        let apart = model.with_aliases_apart().unwrap();
        assert_eq!(apart.parameters()[0], Parameter::new("P", ["a", "b", "x"]));
        let tests = (0..3).flat_map(|p| [[p, 0], [p, 1]]);
        let valid: Vec<_> =
            tests.filter(|test| holds(apart.rules()[0].expr(), &|p| test[p])).collect();
        assert_eq!(valid, [[0, 0], [1, 0], [1, 1], [2, 0]]);
    }
}
