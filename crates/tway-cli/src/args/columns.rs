//! The values of `--cover` and `--group`: parameters by name, column or range of columns.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::str::FromStr;

use tway::{Group, Model, Parameter};

use super::strength::Strength;

#[derive(Clone)]
pub(super) struct GroupArg {
    strength: Strength,
    members: String,
}

impl FromStr for GroupArg {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write STRENGTH:PARAMETERS, such as 3:OS,CPU,RAM or 3:1-4";
        let (strength, members) = text.split_once(':').ok_or(FORM)?;
        Ok(Self { strength: strength.trim().parse().map_err(|_| FORM)?, members: members.into() })
    }
}

impl std::fmt::Display for GroupArg {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "--group {}:{}", self.strength, self.members)
    }
}

impl GroupArg {
    pub(super) fn resolve(&self, model: &Model) -> Result<Group, String> {
        let members = listed(model, &self.members)?;
        Ok(Group::new(self.strength.among(members.len()), members))
    }
}

/// The indices that a list with commas stands for.
pub(super) fn listed(model: &Model, list: &str) -> Result<BTreeSet<usize>, String> {
    let members = list.split(',').map(|member| columns(model, member.trim()));
    Ok(members.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// The indices that one member stands for. A name wins over a column number that looks the same.
fn columns(model: &Model, member: &str) -> Result<RangeInclusive<usize>, String> {
    if let Some(index) = by_name(model, member) {
        return Ok(index..=index);
    }
    let (first, last) = member.split_once('-').unwrap_or((member, member));
    let (Ok(first), Ok(last)) = (first.trim().parse::<usize>(), last.trim().parse()) else {
        return Err(unknown_name(model, member));
    };
    let count = model.parameters().len();
    if first == 0 || first > last || last > count {
        return Err(format!("`{member}` is not within the model's columns, 1-{count}"));
    }
    Ok(first - 1..=last - 1)
}

/// The parameter with this name or, failing that, the only one that has it in another letter case.
fn by_name(model: &Model, name: &str) -> Option<usize> {
    model.position(name).or_else(|| {
        let (name, parameters) = (name.to_lowercase(), model.parameters());
        let mut alike =
            (0..parameters.len()).filter(|&p| parameters[p].name().to_lowercase() == name);
        alike.next().filter(|_| alike.next().is_none())
    })
}

fn unknown_name(model: &Model, name: &str) -> String {
    match tway_formats::nearest(name, model.parameters().iter().map(Parameter::name)) {
        Some(near) => format!("no parameter is named `{name}`; did you mean `{near}`?"),
        None => format!("no parameter is named `{name}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resolve(text: &str) -> Result<Vec<usize>, String> {
        let names = ["OS", "Browser", "1", "a-b", "RAM"];
        let model = Model::new(names.map(|name| Parameter::new(name, 0..2))).unwrap();
        Ok(text.parse::<GroupArg>()?.resolve(&model)?.parameters().to_vec())
    }

    #[test]
    fn members_are_names_columns_or_ranges() {
        assert_eq!(resolve("2:ram, OS"), Ok(vec![0, 4]));
        assert_eq!(resolve("3:2-4,5"), Ok(vec![1, 2, 3, 4]));
        assert_eq!(resolve("2:1,a-b"), Ok(vec![2, 3]));
    }

    #[test]
    fn a_wrong_member_is_named() {
        assert!(resolve("2:OS,Browsr").unwrap_err().contains("did you mean `Browser`?"));
        for text in ["2:0-2", "2:4-6", "2:4-2"] {
            assert!(resolve(text).unwrap_err().contains("columns, 1-5"), "{text}");
        }
        assert!(resolve("OS,RAM").unwrap_err().contains("STRENGTH:PARAMETERS"));
    }
}
