//! One value: its names, its weight and its negative mark.

use std::collections::HashSet;

use tway::Value;

use crate::PictOptions;
use crate::pict::number::Numeric;
use crate::text::typography::trim;

pub(super) fn read(item: &str, options: &PictOptions) -> Value {
    let (names, weight) = split_weight(item).unwrap_or((item, 1));
    let mut names = names.split(options.alias_separator).map(trim);
    let first = names.next().unwrap_or_default();
    let prefix = options.negative_prefix;
    let value = match first.strip_prefix(prefix) {
        // Whichever name a test shows, the mark tells that the test is a negative one.
        Some(name) => Value::new(format!("{prefix}{}", trim(name)))
            .with_aliases(names.map(|alias| format!("{prefix}{alias}")))
            .negative(),
        None => Value::new(first).with_aliases(names),
    };
    value.with_weight(weight)
}

/// Splits `name (3)`. Brackets around anything but a positive number are part of the name.
fn split_weight(item: &str) -> Option<(&str, u32)> {
    let (names, weight) = item.strip_suffix(')')?.rsplit_once('(')?;
    Some((names, Numeric::parse(trim(weight))?.count()?))
}

/// One value for two with the same first name.
pub(super) fn merge(first: &Value, second: &Value) -> Value {
    let mut seen = HashSet::new();
    let aliases = first.aliases().iter().chain(second.aliases()).filter(|name| seen.insert(*name));
    first.clone().with_aliases(aliases).with_weight(first.weight().saturating_add(second.weight()))
}

/// Roughly the bytes that a copy of the value takes.
pub(super) fn size(value: &Value) -> usize {
    let aliases = value.aliases().iter().map(|alias| size_of::<String>() + alias.len());
    value.text().len() + aliases.sum::<usize>()
}
