//! Finding a name that was typed a little differently.

use std::collections::HashMap;
use std::hash::Hash;

use unicode_normalization::UnicodeNormalization;

use super::typography::{plain, words};

/// What a look-up finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    Nothing,
    One(usize),
    /// At least these two.
    Several(usize, usize),
}

impl Found {
    /// What two look-ups find together.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::One(a), Self::One(b)) if a != b => Self::Several(a, b),
            (Self::Nothing, _) | (Self::One(_), Self::Several(..)) => other,
            _ => self,
        }
    }

    pub(crate) fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        if self == Self::Nothing { next() } else { self }
    }

    pub(crate) fn one(self) -> Option<usize> {
        match self {
            Self::One(index) => Some(index),
            _ => None,
        }
    }
}

/// Indices by key. It remembers when a key stands for more than one.
pub(crate) struct Index<K>(HashMap<K, Found>);

impl<K: Hash + Eq> Index<K> {
    pub(crate) fn get(&self, key: &K) -> Found {
        self.0.get(key).copied().unwrap_or(Found::Nothing)
    }
}

impl<K: Hash + Eq> FromIterator<(K, usize)> for Index<K> {
    fn from_iter<I: IntoIterator<Item = (K, usize)>>(entries: I) -> Self {
        let mut map = HashMap::new();
        for (key, index) in entries {
            let found = map.entry(key).or_insert(Found::Nothing);
            *found = found.and(Found::One(index));
        }
        Self(map)
    }
}

/// Indices by name, exact or [folded](fold).
pub(crate) struct Names {
    exact: HashMap<String, usize>,
    folded: Index<String>,
}

impl Names {
    /// The names of parameters.
    pub(crate) fn of_parameters(parameters: &[tway::Parameter]) -> Self {
        Self::new(parameters.iter().map(tway::Parameter::name).zip(0..))
    }

    /// The texts and aliases of a parameter's values.
    pub(crate) fn of_values(parameter: &tway::Parameter) -> Self {
        Self::new(spellings(parameter))
    }

    /// Of equal names the first counts.
    fn new<'a>(names: impl Iterator<Item = (&'a str, usize)>) -> Self {
        let mut exact = HashMap::new();
        let first =
            |&(name, index): &(&str, usize)| *exact.entry(name.into()).or_insert(index) == index;
        let folded = names.filter(first).map(|(name, index)| (fold(name), index)).collect();
        Self { exact, folded }
    }

    pub(crate) fn exact(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied()
    }

    /// The exact name or, failing that, the names that fold to the same.
    pub(crate) fn find(&self, name: &str) -> Found {
        self.exact(name).map_or_else(|| self.folded.get(&fold(name)), Found::One)
    }
}

/// Each text by which a value can be printed, with the value's index. Aliases come last.
pub(crate) fn spellings(parameter: &tway::Parameter) -> impl Iterator<Item = (&str, usize)> {
    let values = parameter.values().iter().zip(0..);
    let aliases =
        values.clone().flat_map(|(v, index)| v.aliases().iter().map(move |a| (&**a, index)));
    values.map(|(value, index)| (value.text(), index)).chain(aliases)
}

/// `text` without what differs from one keyboard or program to the next: the kind and number of
/// blanks, typographic punctuation, and how accents are composed.
pub(crate) fn retype(text: &str) -> String {
    let spaced = Vec::from_iter(words(text)).join(" ");
    if spaced.is_ascii() { spaced } else { spaced.chars().map(plain).nfc().collect() }
}

/// `text` [retyped](retype), and in lower case.
pub(crate) fn fold(text: &str) -> String {
    let mut retyped = retype(text);
    retyped.make_ascii_lowercase();
    if retyped.is_ascii() {
        retyped
    } else {
        retyped.chars().flat_map(char::to_lowercase).collect()
    }
}

/// The truth value that `text` spells, in any letter case.
pub(crate) fn truth(text: &str) -> Option<bool> {
    [false, true]
        .into_iter()
        .find(|&truth| text.eq_ignore_ascii_case(if truth { "true" } else { "false" }))
}

/// A parameter's name and every text by which one of its values can be printed.
pub(crate) fn all_texts(parameter: &tway::Parameter) -> impl Iterator<Item = &str> {
    std::iter::once(parameter.name()).chain(spellings(parameter).map(|(text, _)| text))
}
