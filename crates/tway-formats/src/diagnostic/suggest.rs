//! Near names.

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
