//! Rules that can never apply.
//!
//! The oracle answers questions about cells, not about conditions. So a batch of rules gets a copy
//! of the model with one more parameter, a selector: at value `i` it suspends the `i`th rule asked
//! about and demands that rule's condition. Each question is then about a single cell.

use tway_model::evaluate::holds;
use tway_model::is_negative;
use tway_runtime::Rng;

use crate::{Cancel, Error, Expr, Model, Oracle, Parameter, Rule};

/// Rules asked about in each copy of the model. A larger selector slows each answer, and a smaller
/// one means more copies.
const BATCH: usize = 512;
/// Random tests that are tried on a rule before the solver is asked whether any can break it.
const GUESSES: usize = 256;

/// Why a rule excludes no test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Idleness {
    /// It holds whatever the values are.
    AlwaysTrue,
    /// Under the other rules its condition is never true, or what it forbids never arises. This
    /// is a minimal set of rules that see to that, if it was asked for.
    Preempted(Option<Vec<usize>>),
}

/// A rule that can never apply. Any one of them can be removed without changing the valid tests.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IdleRule {
    /// Its index in the model.
    pub rule: usize,
    /// The cause.
    pub idleness: Idleness,
}

/// The idle ones among the first `examined` rules of a model that has a valid test, in order. At
/// least the first `explained` of them come with their causes. Each rule may cost a solver call.
pub(super) fn idle_rules(
    model: &Model,
    examined: usize,
    explained: usize,
    cancel: &Cancel,
) -> Result<Vec<IdleRule>, Error> {
    let examined = 0..examined.min(model.rules().len());
    let always_true = always_true(model, examined.clone().collect(), cancel)?;
    let others: Vec<_> = examined.filter(|rule| always_true.binary_search(rule).is_err()).collect();
    let mut idle = Vec::new();
    each_impossible(model, model.rules(), &others, trigger, cancel, |rule, oracle, selector| {
        let mut causes = if idle.len() < explained { oracle.explain(&[selector])? } else { None };
        causes.iter_mut().for_each(|causes| causes.retain(|&cause| cause < model.rules().len()));
        idle.push(IdleRule { rule, idleness: Idleness::Preempted(causes) });
        Ok(())
    })?;
    idle.extend(
        always_true.into_iter().map(|rule| IdleRule { rule, idleness: Idleness::AlwaysTrue }),
    );
    idle.sort_by_key(|idle| idle.rule);
    Ok(idle)
}

/// When a rule has something to say: the condition of an implication, or else what it forbids.
pub(super) fn trigger(rule: &Expr) -> Expr {
    match rule {
        Expr::Any(parts) if parts.len() == 2 => !parts[0].clone(),
        other => !other.clone(),
    }
}

/// Those of the rules, all `unbroken` so far, that no test breaks.
fn always_true(
    model: &Model,
    mut unbroken: Vec<usize>,
    cancel: &Cancel,
) -> Result<Vec<usize>, Error> {
    let (mut rng, sizes) = (Rng::new(0), model.sizes());
    for _ in 0..GUESSES {
        let test: Vec<usize> = sizes.iter().map(|&size| rng.below(size)).collect();
        if test.iter().copied().enumerate().filter(|&cell| is_negative(model, cell)).count() <= 1 {
            unbroken
                .retain(|&rule| holds(model.rules()[rule].expr(), &|parameter| test[parameter]));
        }
    }
    let (mut found, broken) = (Vec::new(), |rule: &Expr| !rule.clone());
    each_impossible(model, &[], &unbroken, broken, cancel, |rule, _, _| {
        found.push(rule);
        Ok(())
    })?;
    Ok(found)
}

/// Calls `visit` for each of the ascending `asked` rules whose `condition` is false in every test
/// that keeps the other `enforced` rules. It also gets the oracle and the cell that asked.
fn each_impossible(
    model: &Model,
    enforced: &[Rule],
    asked: &[usize],
    condition: fn(&Expr) -> Expr,
    cancel: &Cancel,
    mut visit: impl FnMut(usize, &mut Oracle<'_>, (usize, usize)) -> Result<(), Error>,
) -> Result<(), Error> {
    for batch in asked.chunks(BATCH) {
        let probe = with_selector(model, enforced, batch, condition)?;
        let mut oracle = Oracle::new(&probe, cancel.clone())?;
        for (position, &rule) in batch.iter().enumerate() {
            let selector = (model.parameters().len(), position);
            if !oracle.allows(&[selector])? {
                visit(rule, &mut oracle, selector)?;
            }
        }
    }
    Ok(())
}

/// The model's parameters and the selector, under the `enforced` rules at their old indices and
/// then the selector's demands. Its last value asks nothing, so that the copy has a valid test.
fn with_selector(
    model: &Model,
    enforced: &[Rule],
    asked: &[usize],
    condition: fn(&Expr) -> Expr,
) -> Result<Model, Error> {
    let parameters = model.parameters();
    let longest_name = parameters.iter().map(|parameter| parameter.name().len()).max();
    let selector = Parameter::new("?".repeat(longest_name.unwrap_or(0) + 1), 0..=asked.len());
    let mut probe = Model::new(parameters.iter().cloned().chain([selector]))?;
    let selects = |position| Expr::is(parameters.len(), position);
    for (index, rule) in enforced.iter().enumerate() {
        let expr = match asked.binary_search(&index) {
            Ok(position) => Expr::Any(vec![selects(position), rule.expr().clone()]),
            Err(_) => rule.expr().clone(),
        };
        probe.add_rule(Rule::new(expr, ""))?;
    }
    for (position, &rule) in asked.iter().enumerate() {
        let demand = selects(position).implies(condition(model.rules()[rule].expr()));
        probe.add_rule(Rule::new(demand, ""))?;
    }
    Ok(probe)
}
