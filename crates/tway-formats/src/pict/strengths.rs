//! From the order that was asked for and the file's `@` marks to a main strength and groups.

use std::collections::{BTreeSet, HashSet};

use tway::{Group, Parameter};

use super::context::Context;
use super::options::Order;
use super::submodels::Submodel;
use crate::parsed::Parsed;
use crate::{Diagnostic, Kind};

/// `own` holds the order that each parameter's line gives it, if any.
pub(super) fn apply(
    context: &Context,
    parsed: &mut Parsed,
    own: &[Option<usize>],
    submodels: &[Submodel],
) -> Result<(), Diagnostic> {
    let is_bundled = context.options.lenient && !submodels.is_empty();
    let results = find_results(context, parsed);
    let main = if is_bundled {
        let bundled: HashSet<_> = submodels.iter().flat_map(|s| &s.members).collect();
        let parts = submodels.len() + own.len() - bundled.len();
        main_order(context, parts, "sub-models and parameters outside them")?.min(own.len())
    } else {
        main_order(context, (own.len() - results.len()).max(1), "parameters")?
    };

    let order_of = |(index, own): (usize, &Option<usize>)| match own {
        // PICT lets a sub-model's order overrule these.
        _ if is_bundled => main,
        _ if results.contains(&index) => 1,
        _ => own.unwrap_or(main),
    };
    apply_orders(context, parsed, &own.iter().enumerate().map(order_of).collect::<Vec<_>>())?;

    for Submodel { members, order, span } in submodels {
        let strength = order.unwrap_or(main.min(members.len()));
        if is_bundled && order.is_none() && strength == 1 && members.len() > 1 {
            warn_of_strength_one(context, context.text(span));
        }
        parsed.add_group(context.source, Group::new(strength, members.clone()), span.clone())?;
    }
    Ok(())
}

/// The parameters that hold an expected result, which PICT marks with `$` and does not combine.
fn find_results(context: &Context, parsed: &Parsed) -> HashSet<usize> {
    let names = parsed.model.parameters().iter().map(Parameter::name).enumerate();
    let marked = names.filter(|(_, name)| name.starts_with('$'));
    if context.options.lenient {
        return marked.map(|(index, _)| index).collect();
    }
    for (index, name) in marked {
        context.warn(|| {
            let message = format!("`{name}` is combined like any other parameter");
            let help = "only `tway pict` takes a name that starts with `$` for an expected result";
            let span = parsed.parameter_spans[index].clone();
            context.source.warning(Kind::Model, span, message).with_help(help)
        });
    }
    HashSet::new()
}

/// The main order, for a model that has this many `parts` to combine.
fn main_order(context: &Context, parts: usize, what: &str) -> Result<usize, Diagnostic> {
    match context.options.order {
        Order::AtMost(order) => Ok(order.min(parts)),
        Order::Exactly(order @ 1..) if !context.options.lenient => Ok(order.min(parts)),
        Order::Exactly(order) if (1..=parts).contains(&order) => Ok(order),
        Order::Exactly(order) => {
            let message =
                format!("strength {order} is not between 1 and {parts}, the number of {what}");
            Err(Diagnostic::error(Kind::Model, message).in_file(context.source.name()))
        }
    }
}

/// Combines each parameter, at its order, with all the parameters of that order or a higher one.
fn apply_orders(
    context: &Context,
    parsed: &mut Parsed,
    orders: &[usize],
) -> Result<(), Diagnostic> {
    let mut reached = 0;
    for &order in orders.iter().collect::<BTreeSet<_>>() {
        let members: Vec<usize> = (0..orders.len()).filter(|&p| orders[p] >= order).collect();
        let span = parsed.parameter_spans[members[0]].clone();
        context.spend(2 * orders.len(), &span)?;
        let strength = order.min(members.len());
        if strength < order && order > 2 {
            context.warn(|| {
                let message = format!("order {order} takes effect only among {order} parameters");
                let help = format!("give that many parameters `@ {order}`, or write a sub-model");
                context.source.warning(Kind::Model, span.clone(), message).with_help(help)
            });
        }
        if reached == 0 {
            parsed.model.set_strength(strength)?;
        } else if strength > reached {
            parsed.add_group(context.source, Group::new(strength, members), span)?;
        }
        reached = reached.max(strength);
    }
    Ok(())
}

/// PICT lowers its order to the number of things to combine, and sub-models inherit that.
fn warn_of_strength_one(context: &Context, submodel: &str) {
    if context.options.order != Order::Exactly(1) {
        context.warn(|| {
            let message = "with nothing to combine it with, this sub-model gets strength 1";
            context
                .warning(Kind::Model, submodel, message)
                .with_help("add `@ 2` to cover its pairs")
        });
    }
}
