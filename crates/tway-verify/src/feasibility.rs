//! Whether a valid row can hold some cells. Rules that share no parameter are solved apart.

use tway_model::evaluate::each_parameter;
use tway_model::table::Cell;
use tway_model::{Error, Expr, Model};
use tway_runtime::Control;

use crate::encode::Encoding;
use crate::prover::Prover;

/// The rules where each parameter keeps only some values, which are numbered anew from 0.
pub(crate) struct Feasibility<'a> {
    kept: &'a [Vec<usize>],
    control: &'a Control,
    /// For each parameter that rules bind: its component, and the number of its first value there.
    homes: Vec<Option<(usize, usize)>>,
    components: Vec<Component<'a>>,
    /// A complete row that keeps the model's own expressions, if one is known.
    valid_row: Option<Vec<u16>>,
    question: Vec<usize>,
}

/// Parameters that rules tie together. The solver is built when the first question comes.
#[derive(Default)]
struct Component<'a> {
    parameters: Vec<usize>,
    /// Each condition with the truth that it must have.
    conditions: Vec<(&'a Expr, bool)>,
    prover: Option<Prover>,
}

impl<'a> Feasibility<'a> {
    pub(crate) fn new(
        (model, kept): (&'a Model, &'a [Vec<usize>]),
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
            let (mut component, mut waiting, mut values) = (Component::default(), vec![first], 0);
            while let Some(index) = waiting.pop() {
                let Some(parameters) = mentions[index].take() else { continue };
                component.conditions.push(conditions[index]);
                for parameter in parameters {
                    if homes[parameter].is_none() {
                        homes[parameter] = Some((components.len(), values));
                        values += kept[parameter].len();
                        component.parameters.push(parameter);
                        waiting.append(&mut mentioned_in[parameter]);
                    }
                }
            }
            components.extend((!component.conditions.is_empty()).then_some(component));
        }
        Self { kept, control, homes, components, valid_row, question: Vec::new() }
    }

    /// For each parameter, whether a rule mentions it.
    pub(crate) fn bound_parameters(&self) -> Vec<bool> {
        self.homes.iter().map(Option::is_some).collect()
    }

    /// Whether any row is valid. The other questions take that for granted.
    pub(crate) fn is_satisfiable(&mut self) -> Result<bool, Error> {
        let unproven = if self.valid_row.is_some() { 0 } else { self.components.len() };
        for index in 0..unproven {
            if !self.prover(index)?.solve(&[], false)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a valid row holds these cells, which lie in different columns.
    pub(crate) fn allows(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        let mut asked = Vec::new();
        for &(column, _) in cells {
            if let Some((component, _)) = self.homes[column].filter(|at| !asked.contains(&at.0)) {
                asked.push(component);
                if !self.allows_beside(column, cells)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The same for those of the cells that rules tie to this `column`.
    pub(crate) fn allows_beside(&mut self, column: usize, cells: &[Cell]) -> Result<bool, Error> {
        let Some((component, _)) = self.homes[column] else { return Ok(true) };
        let mut question = std::mem::take(&mut self.question);
        question.clear();
        question.extend(cells.iter().filter_map(|&(column, value)| {
            let (_, first) = self.homes[column].filter(|home| home.0 == component)?;
            Some(first + usize::from(value))
        }));
        question.sort_unstable();
        let prover = self.prover(component)?;
        let answer = match prover.recall(&question) {
            Some(answer) => answer,
            None => prover.solve(&question, question.len() < cells.len())?,
        };
        self.question = question;
        Ok(answer)
    }

    fn prover(&mut self, index: usize) -> Result<&mut Prover, Error> {
        let Component { parameters, conditions, prover } = &mut self.components[index];
        let unbuilt = match prover {
            Some(prover) => return Ok(prover),
            unbuilt => unbuilt,
        };
        let mut encoding = Encoding::new(self.kept, self.control);
        let (mut literals, mut valid) = (Vec::new(), Vec::new());
        for &parameter in parameters.iter() {
            valid.extend(self.valid_row.iter().map(|row| literals.len() + row[parameter] as usize));
            literals.extend(encoding.values(parameter));
        }
        for &(condition, truth) in conditions.iter() {
            self.control.check()?;
            encoding.require(condition, truth)?;
        }
        let mut built = Prover::new(encoding.gates, literals);
        if self.valid_row.is_some() && !built.solve(&valid, false)? {
            return Err(Error::Internal("the verifier's solver refutes a valid row".into()));
        }
        Ok(unbuilt.insert(built))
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
