//! Rules that can never apply.
//!
//! The oracle answers questions about cells, not about conditions. So a batch of questions gets a
//! copy of the model with one more parameter, the dial: at value `i` it demands the condition of
//! question `i` and suspends the rule asked about. Each question is then about a single cell.

use super::rows::is_negative;
use crate::rng::Rng;
use crate::{Cancel, Error, Expr, Model, Oracle, Parameter, Rule};

/// Questions for each copy of the model. A larger dial slows each answer, a smaller one means
/// more copies.
const BATCH: usize = 512;
/// Random tests that are tried on a rule before the solver is asked whether any can break it.
const GUESSES: usize = 256;

/// Why a rule excludes no test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Idleness {
    /// It holds whatever the values are.
    AlwaysTrue,
    /// Under the other rules its condition is never true, or what it forbids never arises. This
    /// is a minimal set of rules that see to that, if it was asked for.
    Preempted(Option<Vec<usize>>),
}

/// A rule that can never apply. Any one of them can be removed without changing the valid tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdleRule {
    /// Its index in the model.
    pub rule: usize,
    /// The cause.
    pub idleness: Idleness,
}

/// The idle rules of a model that has a valid test, in order. At least the first `explained` of
/// them come with their causes.
pub fn idle_rules(
    model: &Model,
    explained: usize,
    cancel: &Cancel,
) -> Result<Vec<IdleRule>, Error> {
    let always_true = always_true(model, cancel)?;
    let mut pending: Vec<Question> = (0..model.rules().len())
        .filter(|rule| always_true.binary_search(rule).is_err())
        .map(|rule| Question { rule, condition: trigger(model.rules()[rule].expr()) })
        .collect();
    let mut idle = Vec::new();
    while !pending.is_empty() {
        let batch: Vec<_> = pending.drain(..pending.len().min(BATCH)).collect();
        let probe = with_dial(model, model.rules(), &batch)?;
        let mut oracle = Oracle::new(&probe, cancel.clone())?;
        let mut witnesses: Vec<Vec<usize>> = Vec::new();
        for (position, question) in batch.iter().enumerate() {
            if question.is_met_by(&witnesses) {
                continue;
            }
            let dial = [(model.parameters().len(), position)];
            match oracle.complete(&dial, &[])? {
                Some(test) if holds(model.rules()[question.rule].expr(), &test) => {
                    witnesses.push(test)
                }
                Some(_) => {}
                None => {
                    let causes = if idle.len() < explained { oracle.explain(&dial)? } else { None };
                    let of_model = |rules: Vec<usize>| {
                        rules.into_iter().filter(|&rule| rule < model.rules().len()).collect()
                    };
                    let idleness = Idleness::Preempted(causes.map(of_model));
                    idle.push(IdleRule { rule: question.rule, idleness });
                }
            }
        }
        pending.retain(|question| !question.is_met_by(&witnesses));
    }
    idle.extend(
        always_true.into_iter().map(|rule| IdleRule { rule, idleness: Idleness::AlwaysTrue }),
    );
    idle.sort_by_key(|idle| idle.rule);
    Ok(idle)
}

/// Can the condition be true in a test that need not keep this rule?
struct Question {
    rule: usize,
    condition: Expr,
}

impl Question {
    fn is_met_by(&self, tests: &[Vec<usize>]) -> bool {
        tests.iter().any(|test| holds(&self.condition, test))
    }
}

fn holds(expr: &Expr, test: &[usize]) -> bool {
    expr.holds(&|parameter| test[parameter])
}

/// When a rule has something to say: the condition of an implication, or else what it forbids.
pub(super) fn trigger(rule: &Expr) -> Expr {
    match rule {
        Expr::Any(parts) if parts.len() == 2 => !parts[0].clone(),
        other => !other.clone(),
    }
}

/// The rules that no test breaks, ascending.
fn always_true(model: &Model, cancel: &Cancel) -> Result<Vec<usize>, Error> {
    let (mut rng, sizes) = (Rng::new(0), model.sizes());
    let mut unbroken: Vec<usize> = (0..model.rules().len()).collect();
    for _ in 0..GUESSES {
        let test: Vec<usize> = sizes.iter().map(|&size| rng.below(size)).collect();
        if test.iter().copied().enumerate().filter(|&cell| is_negative(model, cell)).count() <= 1 {
            unbroken.retain(|&rule| holds(model.rules()[rule].expr(), &test));
        }
    }
    let mut found = Vec::new();
    for rules in unbroken.chunks(BATCH) {
        let broken =
            |&rule: &usize| Question { rule, condition: !model.rules()[rule].expr().clone() };
        let probe = with_dial(model, &[], &rules.iter().map(broken).collect::<Vec<_>>())?;
        let mut oracle = Oracle::new(&probe, cancel.clone())?;
        for (position, &rule) in rules.iter().enumerate() {
            if !oracle.allows(&[(model.parameters().len(), position)])? {
                found.push(rule);
            }
        }
    }
    Ok(found)
}

/// The model's parameters and the dial, under `rules` at their old indices and then the demands.
/// The dial's last value asks nothing, so that the copy has a valid test.
fn with_dial(model: &Model, rules: &[Rule], questions: &[Question]) -> Result<Model, Error> {
    let parameters = model.parameters();
    let longest_name = parameters.iter().map(|parameter| parameter.name().len()).max();
    let dial = Parameter::new("?".repeat(longest_name.unwrap_or(0) + 1), 0..=questions.len());
    let mut probe = Model::new(parameters.iter().cloned().chain([dial]))?;
    let turned_to = |position| Expr::is(parameters.len(), position);
    for (index, rule) in rules.iter().enumerate() {
        let expr = match questions.binary_search_by_key(&index, |question| question.rule) {
            Ok(position) => Expr::Any(vec![turned_to(position), rule.expr().clone()]),
            Err(_) => rule.expr().clone(),
        };
        probe.add_rule(Rule::new(expr, ""))?;
    }
    for (position, question) in questions.iter().enumerate() {
        probe.add_rule(Rule::new(turned_to(position).implies(question.condition.clone()), ""))?;
    }
    Ok(probe)
}
