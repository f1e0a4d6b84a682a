//! The data that the page's scripts draw. Its shape is private to the page, and rows count from 0.

use serde::Serialize;
use serde_json::{Value, json};
use tway::{Cancel, Error, Interaction, Model, Oracle, Pair, Verifier};

use super::{Content, EXAMPLES, Mark, Table};
use crate::{json, words};

/// The heat map shows the model's first covered parameters, up to this many.
const MAPPED_PARAMETERS: usize = 250;
/// The list of parameters shows each one's first values, up to this many.
const LISTED_VALUES: usize = 50;

#[derive(Serialize)]
pub(super) struct Data<'a> {
    size: usize,
    strength: String,
    covered: &'a [usize],
    coverage: Value,
    /// The lines of the coverage table.
    levels: Value,
    run: Option<Value>,
    parameters: Value,
    values: usize,
    groups: usize,
    rules: usize,
    suite: &'a Table<'a>,
    marks: &'a [Mark],
    gains: Option<&'a [u64]>,
    redundant: &'a [usize],
    heatmap: Option<Value>,
    missing: Vec<String>,
    impossible: Value,
}

impl<'a> Data<'a> {
    pub(super) fn new(content: &'a Content<'a>, cancel: &Cancel) -> Result<Self, Error> {
        let Content { model, measurement, .. } = content;
        let (verification, profile) = (&measurement.verification, measurement.profile.as_ref());
        let level = |(label, coverage, required)| json!({ "label": label, "coverage": json::coverage(&coverage), "required": required });
        let run = content.statistics.map(|run| {
            json!({
                "bound": run.lower_bound,
                "evaluations": run.evaluations,
                "explore": run.explore_steps,
                "exploit": run.exploit_steps,
            })
        });
        let missing = verification.missing.iter().take(EXAMPLES);
        Ok(Self {
            size: content.rows.len(),
            strength: words::strength(model, model.strength()),
            covered: model.covered(),
            coverage: json::coverage(&verification.coverage),
            levels: words::coverage_table(model, measurement).into_iter().map(level).collect(),
            run,
            parameters: parameters(model),
            values: model.sizes().iter().sum(),
            groups: model.groups().len(),
            rules: model.rules().len(),
            suite: &content.table,
            marks: &content.marks,
            gains: profile.map(|profile| &profile.gains[..]),
            redundant: profile.map_or(&[], |profile| &profile.redundant),
            heatmap: heatmap(content, cancel)?,
            missing: missing.map(|cells| words::interaction(model, cells)).collect(),
            impossible: impossible(model, &verification.impossible, cancel)?,
        })
    }
}

fn parameters(model: &Model) -> Value {
    let entry = |parameter: &tway::Parameter| {
        let values = words::list(parameter.values().iter().map(tway::Value::text), LISTED_VALUES);
        json!({ "name": parameter.name(), "values": values })
    };
    model.parameters().iter().map(entry).collect()
}

/// The pairs of parameters in lexicographic order, or nothing if they are too costly to count.
fn heatmap(content: &Content<'_>, cancel: &Cancel) -> Result<Option<Value>, Error> {
    let verifier = Verifier::new().cancel(cancel.clone());
    let pairs = match verifier.pairs(content.model, content.rows, MAPPED_PARAMETERS) {
        Err(Error::TooLarge { .. }) => return Ok(None),
        pairs => pairs?,
    };
    let entry = |pair: &Pair| {
        let coverage = pair.coverage;
        json!([coverage.covered, coverage.required, coverage.impossible, pair.rows_needed])
    };
    let side = content.model.covered().len().min(MAPPED_PARAMETERS);
    Ok((side > 1)
        .then(|| json!({ "side": side, "pairs": Value::from_iter(pairs.iter().map(entry)) })))
}

/// The first impossible interactions, gathered under the rules that exclude them.
fn impossible(
    model: &Model,
    interactions: &[Interaction],
    cancel: &Cancel,
) -> Result<Value, Error> {
    let mut oracle = Oracle::new(model, cancel.clone())?;
    let mut gathered: Vec<(Vec<String>, Vec<String>)> = Vec::new();
    for cells in interactions.iter().take(EXAMPLES) {
        let causes = match oracle.explain(cells)? {
            Some(rules) => words::causes(model, &rules),
            None => vec!["only a test with a negative value can hold them".into()],
        };
        let text = words::interaction(model, cells);
        match gathered.iter_mut().find(|(known, _)| *known == causes) {
            Some((_, texts)) => texts.push(text),
            None => gathered.push((causes, vec![text])),
        }
    }
    let entry = |(causes, texts)| json!({ "causes": causes, "combinations": texts });
    Ok(gathered.into_iter().map(entry).collect())
}
