//! The findings of `check`, for people.

use std::collections::BTreeMap;
use std::io::{self, Write};

use tway::{Check, IdleRule, Idleness, Model};

use crate::words::{self, count, number};

/// Writes the text, with at most `most` findings of each kind.
pub fn write(model: &Model, check: &Check, most: usize, out: &mut dyn Write) -> io::Result<()> {
    let Check { interactions, lower_bound, dead_values: dead, causes, idle_rules: idle, .. } =
        check;
    let examined = check.rules_examined;
    let groups = model.groups().iter().map(|group| words::group(model, group));
    let groups =
        if groups.len() == 0 { String::new() } else { format!(", and {}", words::list(groups, 5)) };
    let (required, impossible) = (number(interactions.required), number(interactions.impossible));
    writeln!(out, "parameters    {} ({})", number(model.parameters().len()), levels(model))?;
    writeln!(out, "values        {}", number(model.sizes().iter().sum::<usize>()))?;
    writeln!(out, "rules         {}", number(model.rules().len()))?;
    writeln!(out, "strength      {}{groups}", words::strength(model, model.strength()))?;
    writeln!(out, "combinations  {required} to cover, {impossible} impossible")?;
    writeln!(out, "exhaustive    {} tests, before the rules", exhaustive(model))?;
    writeln!(out, "lower bound   {}", count(*lower_bound, "test"))?;

    let values = dead.iter().zip(causes).map(|(&cell, rules)| {
        let causes = words::indented(words::causes(model, rules), 4);
        format!("{}, because of{causes}", words::interaction(model, &[cell]))
    });
    out.write_all(
        words::section("Values that can never appear", dead.len() as u64, values).as_bytes(),
    )?;
    let rules = idle.iter().take(most).map(|idle| describe(model, idle));
    out.write_all(
        words::section("Rules that can never apply", idle.len() as u64, rules).as_bytes(),
    )?;
    if examined < model.rules().len() {
        let examined = count(examined, "rule");
        writeln!(
            out,
            "\nOnly the first {examined} were examined; --thorough takes the time for all."
        )?;
    } else if check.is_clean() {
        writeln!(out, "\nEvery value can appear, and every rule can apply.")?;
    }
    Ok(())
}

fn describe(model: &Model, idle: &IdleRule) -> String {
    let cause = match &idle.idleness {
        Idleness::Preempted(rules) => {
            let causes = words::causes(model, rules.as_deref().unwrap_or_default());
            format!("its case never arises, because of{}", words::indented(causes, 6))
        }
        _ => "it is always true".into(),
    };
    format!("{}\n    {cause}", words::rule(model, idle.rule))
}

/// The domains in exponent notation, the largest first.
fn levels(model: &Model) -> String {
    let mut counts = BTreeMap::new();
    for parameter in model.parameters() {
        *counts.entry(parameter.values().len()).or_insert(0) += 1;
    }
    let terms = counts.iter().rev().map(|(size, count)| format!("{size}^{count}"));
    terms.collect::<Vec<_>>().join(" ")
}

/// The product of the domains: exact, or as a power of ten.
fn exhaustive(model: &Model) -> String {
    let sizes = || model.parameters().iter().map(|parameter| parameter.values().len() as u64);
    match sizes().try_fold(1, u64::checked_mul) {
        Some(product) => number(product),
        None => format!("about 10^{:.0}", sizes().map(|size| (size as f64).log10()).sum::<f64>()),
    }
}
