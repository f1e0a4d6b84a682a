//! Arguments that several subcommands share.

mod columns;
mod dialect;
mod model;
pub(crate) mod search;
pub(crate) mod show;
mod strength;

use std::num::NonZeroUsize;
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
pub(crate) use model::{Loaded, ModelArgs, name_of};
pub(crate) use search::SearchArgs;

/// Whether the path is `-`, which stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn at_least_one(text: &str) -> Result<NonZeroUsize, String> {
    let number = text.parse::<usize>().map_err(|error| error.to_string())?;
    NonZeroUsize::new(number).ok_or_else(|| "must be at least 1".into())
}

/// A parser of named choices, which clap can list in the help and in completions.
pub(crate) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(move |text| {
        let mut choices = choices.iter().copied();
        choices.find(|&choice| name(choice).eq_ignore_ascii_case(&text)).ok_or("no such choice")
    })
}
