//! The comments that list the variables that matter: `c p show 1 2 0`, and the older `c ind 1 2 0`.
//! They get a note and set no cover, because a file must keep the meaning that it had.

use std::collections::BTreeSet;

use crate::text::Source;
use crate::text::typography::words;
use crate::{Diagnostic, Kind};

/// With more ranges than this, the note does not spell the flag out.
const MOST_RANGES: usize = 20;

/// The note for a file that lists some of its variables, but not all.
pub(super) fn note<'a>(
    source: &Source,
    comments: impl Iterator<Item = &'a str>,
    variables: usize,
) -> Option<Diagnostic> {
    let mut lists = comments.filter_map(|line| Some((line, listed(line)?))).peekable();
    let first = source.span_of(lists.peek()?.0);
    let shown = lists.flat_map(|(_, list)| list).filter(|number| (1..=variables).contains(number));
    let shown = Vec::from_iter(BTreeSet::from_iter(shown));
    if shown.is_empty() || shown.len() == variables {
        return None;
    }
    let spell = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges = Vec::from_iter(shown.chunk_by(|a, b| a + 1 == *b).map(spell));
    let help = match ranges.len() {
        ..=MOST_RANGES => format!("to combine only those, pass --cover {}", ranges.join(",")),
        _ => "to combine only those, pass their numbers to --cover".into(),
    };
    let message = format!(
        "the file lists {} of its {variables} variables, but all are combined",
        shown.len()
    );
    Some(source.note(Kind::Cover, first, message).with_help(help))
}

fn listed(line: &str) -> Option<Vec<usize>> {
    let mut words = words(line).skip(1);
    let first = words.next()?;
    let is_list = first == "ind" || first == "p" && words.next()? == "show";
    is_list.then(|| words.map(|word| word.parse().ok()).collect())?
}
