//! Comparisons that mean what their syntax says, and probably not what their author meant.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use tway::Comparison;

use crate::text::names::truth;

/// Longer lists are not examined, since each value is held against each.
pub(crate) const MOST_VALUES: usize = 256;

/// One side of a comparison: its texts, and for each the key by which the rule compares it.
pub(crate) struct Side<'a, K> {
    pub(crate) texts: &'a [&'a str],
    pub(crate) keys: &'a [K],
}

impl<'a, K> Side<'a, K> {
    fn entries(&self) -> impl Iterator<Item = (&'a str, &'a K)> + use<'a, K> {
        self.texts.iter().copied().zip(self.keys)
    }
}

/// Two different texts, one from each side, that the rule takes for equal.
pub(crate) fn merged<'a, K: Ord>(left: &Side<'a, K>, right: &Side<'a, K>) -> Option<[&'a str; 2]> {
    if left.texts.len().max(right.texts.len()) > MOST_VALUES {
        return None;
    }
    let mut by_key: BTreeMap<&K, Vec<&str>> = BTreeMap::new();
    left.entries().for_each(|(text, key)| by_key.entry(key).or_default().push(text));
    right.entries().find_map(|(text, key)| {
        Some([*by_key.get(key)?.iter().find(|&&other| other != text)?, text])
    })
}

/// Says so if the rule takes two different texts for equal. `TRUE` and `true` are no surprise.
pub(crate) fn misread_as_equal<K: Ord>(left: &Side<'_, K>, right: &Side<'_, K>) -> Option<String> {
    let [one, other] = merged(left, right).filter(|[one, _]| truth(one).is_none())?;
    Some(format!("`{one}` and `{other}` count as equal here"))
}

/// Says so if the texts look like versions, and the comparison comes out otherwise than it would
/// between versions. `right` is a literal's single text unless `are_parameters`.
pub(crate) fn misread_versions<K: Ord>(
    left: &Side<'_, K>,
    comparison: Comparison,
    right: &Side<'_, K>,
    are_parameters: bool,
) -> Option<String> {
    if left.texts.len().max(right.texts.len()) > MOST_VALUES
        || !left.texts.iter().any(|text| text.contains('.'))
    {
        return None;
    }
    let all = [left.texts, right.texts].concat();
    if !look_like_versions(if are_parameters { &all } else { left.texts }, &all) {
        return None;
    }
    let others: Vec<_> = right.entries().map(|(text, key)| (text, key, version(text))).collect();
    left.entries().find_map(|(text, key)| {
        let own = version(text)?;
        others.iter().find_map(|(other, other_key, theirs)| {
            let (found, meant) = (key.cmp(other_key), own.cmp(theirs.as_ref()?));
            let relation = match found {
                Ordering::Less => "below",
                Ordering::Equal => "equal to",
                Ordering::Greater => "above",
            };
            (comparison.holds(found) != comparison.holds(meant)).then(|| {
                format!(
                    "these look like versions, but `{text}` counts as {relation} `{other}` here"
                )
            })
        })
    })
}

/// The texts that compare with `literal` in this way as versions.
pub(crate) fn versions_that<'a>(
    texts: &[&'a str],
    comparison: Comparison,
    literal: &str,
) -> Vec<&'a str> {
    let holds = |text: &&str| {
        let versions = version(text).zip(version(literal));
        versions.is_some_and(|(own, other)| comparison.holds(own.cmp(&other)))
    };
    texts.iter().copied().filter(holds).collect()
}

/// The numbers of `3.10` or `v1.2.0`, without the zeros at the end.
fn version(text: &str) -> Option<Vec<u32>> {
    let parts = text.strip_prefix(['v', 'V']).unwrap_or(text).split('.');
    let mut numbers: Vec<u32> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    numbers.truncate(numbers.iter().rposition(|&number| number > 0).map_or(0, |last| last + 1));
    Some(numbers)
}

/// Prices and ratios must not count, so two decimals need a further sign: a parameter that has
/// both `3.9` and `3.10`, or a count that has just passed nine, as from `3.8` to `3.12`.
fn look_like_versions(values: &[&str], with_literal: &[&str]) -> bool {
    let has_pair = |texts: &[&str], is_sign: fn(&str, u32, u32) -> bool| {
        let with_decimals = |length: usize| {
            let split = texts.iter().filter_map(|text| text.split_once('.'));
            let split = split.filter(move |(_, minor)| minor.len() == length);
            split.filter_map(|(major, minor)| Some((major, minor.parse::<u32>().ok()?)))
        };
        with_decimals(1).any(|(major, short)| {
            with_decimals(2).any(|(other, long)| major == other && is_sign(major, short, long))
        })
    };
    let is_no_number = |text: &&str| text.starts_with(['v', 'V']) || text.matches('.').count() > 1;
    values.iter().filter(|text| version(text).is_some()).any(is_no_number)
        || has_pair(values, |_, _, long| long > 0 && long.is_multiple_of(10))
        || has_pair(with_literal, |major, short, long| {
            major != "0" && short > 5 && (10..25).contains(&long)
        })
}
