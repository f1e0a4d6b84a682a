//! What `generate` says beside the suite.

use tway::{Group, Model, Outcome};
use tway_formats::ModelFile;
use tway_model::demands_more;

use super::shard::Shard;
use crate::words::{self, count, number};

/// How many remarks of one kind are spelled out before the rest is only counted.
const MOST: usize = 5;

/// The size of the suite, and how good that is.
pub fn summary(outcome: &Outcome, shard: Option<Shard>) -> String {
    let (size, statistics) = (outcome.suite.len(), &outcome.statistics);
    let (tests, coverage) = (count(size, "test"), &statistics.coverage);
    let verdict = if coverage.missing() > 0 {
        format!(
            "{tests}, covering {} of the combinations ({} of {}); full coverage needs at least {}",
            words::percent(coverage),
            number(coverage.covered),
            number(coverage.required),
            number(statistics.lower_bound),
        )
    } else if outcome.is_optimal() {
        format!("{tests}, optimal")
    } else {
        format!("{tests}, at least {} needed", number(statistics.lower_bound))
    };
    match shard {
        Some(shard @ Shard { part, parts }) => {
            format!("{verdict}; shard {part}/{parts} has {}", number(shard.size(size)))
        }
        None if statistics.interrupted => format!("interrupted; the best so far: {verdict}"),
        None => verdict,
    }
}

/// Notes on the groups that demand nothing beyond the main strength and the other groups.
pub fn needless_groups(file: &ModelFile) -> Vec<String> {
    let model = file.model();
    let groups = model.groups();
    let cause = |index: usize| {
        let group = &groups[index];
        if !demands_more(model, group) {
            return Some(format!("the main strength is already {}", model.strength()));
        }
        // Of two equal groups, the later is the needless one.
        let outdoes = |&(other, wider): &(usize, &Group)| {
            includes(wider, group) && (other < index || wider != group)
        };
        let (_, wider) = groups.iter().enumerate().find(outdoes)?;
        Some(format!("{} covers it", words::group(model, wider)))
    };
    let note = |index: usize| {
        let cause = cause(index)?;
        Some(format!("the group {} adds nothing: {cause}", words::group(model, &groups[index])))
    };
    let mut notes = Vec::from_iter((0..groups.len()).filter_map(note).take(MOST + 1));
    if let Some(last) = notes.get_mut(MOST) {
        *last = "more groups add nothing".into();
    }
    if !notes.is_empty() && file.has_submodels() {
        let note = "a sub-model is read as mixed strength; PICT limits its distinct configurations \
                    instead, and so does --submodels bundled";
        notes.push(note.into());
    }
    notes
}

fn includes(wider: &Group, group: &Group) -> bool {
    let is_member = |parameter| wider.parameters().binary_search(parameter).is_ok();
    wider.strength() >= group.strength() && group.parameters().iter().all(is_member)
}

/// The warning on values that appear in no test, if there are any.
pub fn dead_values(model: &Model, dead: &[(usize, usize)]) -> Option<String> {
    let values = words::list(dead.iter().map(|&cell| words::interaction(model, &[cell])), MOST);
    let how_many = count(dead.len(), "value");
    let warning =
        format!("{how_many} can never appear in a valid test: {values}; `tway check` shows why");
    (!dead.is_empty()).then_some(warning)
}
