//! What `generate` says beside the suite.

use tway::{Group, Model, Outcome};

use super::shard::Shard;
use crate::args::Loaded;
use crate::terminal;
use crate::words::{self, count, number};

/// How many remarks of one kind are spelled out before the rest is only counted.
const MOST: usize = 5;

/// The size of the suite, and how good that is.
pub(super) fn summary(outcome: &Outcome, shard: Option<Shard>) -> String {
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
    } else if size <= statistics.lower_bound {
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

/// Notes that the model's file holds tests, which count only when asked for.
pub(super) fn on_own_tests(loaded: &Loaded) {
    let tests = loaded.file.tests().map_or(0, |tests| tests.rows().len());
    if tests > 0 {
        terminal::note(format_args!(
            "the model's file holds {}; to start from them, name the same file with --extend",
            count(tests, "test")
        ));
    }
}

/// Notes the groups that demand nothing beyond the main strength and the other groups.
pub(super) fn on_groups(loaded: &Loaded) {
    let model = loaded.model();
    let groups = model.groups();
    let cause = |index: usize| {
        let group = &groups[index];
        if group.strength() <= model.strength() {
            return Some(format!("the main strength is already {}", model.strength()));
        }
        // Of two equal groups, the later is the needless one.
        let outdoes = |&(other, wider): &(usize, &Group)| {
            includes(wider, group) && (other < index || wider != group)
        };
        let (_, wider) = groups.iter().enumerate().find(outdoes)?;
        Some(format!("{} covers it", words::group(model, wider)))
    };
    let needless = (0..groups.len()).filter_map(|index| Some((&groups[index], cause(index)?)));
    let needless: Vec<_> = needless.take(MOST + 1).collect();
    for (group, cause) in needless.iter().take(MOST) {
        terminal::note(format_args!(
            "the group {} adds nothing: {cause}",
            words::group(model, group)
        ));
    }
    if needless.len() > MOST {
        terminal::note("more groups add nothing");
    }
    if !needless.is_empty() && loaded.file.has_submodels() {
        terminal::note(
            "a sub-model is read as mixed strength; PICT limits its distinct configurations \
             instead, and so does --submodels bundled",
        );
    }
}

fn includes(wider: &Group, group: &Group) -> bool {
    let is_member = |parameter| wider.parameters().binary_search(parameter).is_ok();
    wider.strength() >= group.strength() && group.parameters().iter().all(is_member)
}

/// Warns of the values that appear in no test.
pub(super) fn on_dead_values(model: &Model, dead: &[(usize, usize)]) {
    if !dead.is_empty() {
        terminal::warn(format_args!(
            "{} can never appear in a valid test: {}; `tway check` shows why",
            count(dead.len(), "value"),
            words::list(dead.iter().map(|&cell| words::interaction(model, &[cell])), MOST),
        ));
    }
}
