//! Near names.

use crate::{Diagnostic, Kind};

/// Longer texts are not names, and comparing them takes quadratic time.
const LONGEST: usize = 200;

/// The candidate that `wrong` is most likely a misspelling of: ignoring case, they differ in at
/// most a third of their characters.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let length = wrong.chars().count();
    let allowed = (length + 1) / 3;
    candidates
        .into_iter()
        .filter(|name| length <= LONGEST && name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&wrong, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// The choice that is called `wanted`, or an error that lists the choices.
pub(crate) fn choose<T: Copy>(
    what: &str,
    wanted: &str,
    choices: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, Diagnostic> {
    choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(wanted)).ok_or_else(
        || {
            let names: Vec<_> = choices.iter().copied().map(name).collect();
            Diagnostic::error(Kind::Other, format!("unknown {what} `{wanted}`"))
                .with_help(format!("choose from {}", names.join(", ")))
        },
    )
}
