//! A parameter as rules see it: a number or a text for each value.

use std::cell::OnceCell;
use std::collections::HashMap;

use tway::{Comparison, Parameter, Value};

use crate::pict::number::Numeric;
use crate::{PictOptions, nearest};

/// What a comparison looks at.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Number(Numeric),
    /// The text, folded.
    Text(String),
}

impl Key {
    /// Whether `self comparison other` holds. NaN equals itself, and is neither above nor below.
    pub(super) fn compares(&self, comparison: Comparison, other: &Self) -> bool {
        (!is_ordering(comparison) || !(self.is_nan() || other.is_nan()))
            && comparison.holds(self.cmp(other))
    }

    pub(super) fn is_nan(&self) -> bool {
        matches!(self, Self::Number(number) if number.is_nan())
    }
}

pub(super) fn is_ordering(comparison: Comparison) -> bool {
    !matches!(comparison, Comparison::Equal | Comparison::NotEqual)
}

pub(super) struct Column<'m> {
    pub(super) index: usize,
    parameter: &'m Parameter,
    /// The first name of each value, without a negative mark.
    pub(super) texts: Vec<&'m str>,
    pub(super) keys: Vec<Key>,
    /// The first value that is no number. One is enough to make all the values texts.
    first_text: Option<&'m str>,
    /// The indices of the values, by ascending key.
    by_key: OnceCell<Vec<usize>>,
    /// The indices of the values, by how they look.
    by_looks: OnceCell<HashMap<String, Vec<usize>>>,
}

impl<'m> Column<'m> {
    pub(super) fn new(index: usize, parameter: &'m Parameter, options: &PictOptions) -> Self {
        let texts: Vec<&str> =
            parameter.values().iter().map(|value| unmarked(value, value.text(), options)).collect();
        let numbers = texts.iter().map(|&text| Numeric::parse(text).map(Key::Number).ok_or(text));
        let (keys, first_text) = match numbers.collect() {
            Ok(numbers) => (numbers, None),
            Err(text) => (texts.iter().map(|t| Key::Text(options.fold(t))).collect(), Some(text)),
        };
        Self {
            index,
            parameter,
            texts,
            keys,
            first_text,
            by_key: OnceCell::new(),
            by_looks: OnceCell::new(),
        }
    }

    /// The ascending indices of the values that have this key.
    pub(super) fn values_with(&self, key: &Key) -> &[usize] {
        let by_key = self.by_key.get_or_init(|| {
            let mut indices: Vec<usize> = (0..self.keys.len()).collect();
            indices.sort_by_key(|&index| &self.keys[index]);
            indices
        });
        let rest = &by_key[by_key.partition_point(|&index| self.keys[index] < *key)..];
        &rest[..rest.partition_point(|&index| self.keys[index] == *key)]
    }

    /// The key of a text in a rule. If no value has it, that of a value which looks the same.
    pub(super) fn key_of(&self, text: &str, options: &PictOptions) -> Key {
        let by_looks = self.by_looks.get_or_init(|| {
            let mut by_looks: HashMap<_, Vec<_>> = HashMap::new();
            for (index, text) in self.texts.iter().enumerate() {
                by_looks.entry(options.looks(text)).or_default().push(index);
            }
            by_looks
        });
        let key = Key::Text(options.fold(text));
        match by_looks.get(&options.looks(text)) {
            Some(twins) if twins.iter().all(|&twin| self.keys[twin] != key) => {
                self.keys[twins[0]].clone()
            }
            _ => key,
        }
    }

    pub(super) fn name(&self) -> &'m str {
        self.parameter.name()
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.first_text.is_none()
    }

    /// Whether the model, which then comes from another format, declares some value a text.
    pub(super) fn is_textual(&self) -> bool {
        self.parameter.values().iter().any(Value::is_textual)
    }

    /// Says of which type the parameter is, and why.
    pub(super) fn describe_type(&self) -> String {
        let name = self.name();
        match self.first_text {
            None => format!("`{name}` is numeric"),
            Some("") => format!("`{name}` is text, because it has an empty value"),
            Some(text) => format!("`{name}` is text, because `{text}` is no number"),
        }
    }

    /// What the author of a rule may have meant by `wrong`, which is none of the values.
    pub(super) fn advice(&self, wrong: &str, options: &PictOptions) -> Option<String> {
        let folded = options.fold(wrong);
        let is_meant = |name: &str| options.fold(name) == folded;
        for (value, &text) in self.parameter.values().iter().zip(&self.texts) {
            let reason = if is_meant(text.trim_matches(['"', '\'', '“', '”'])) {
                "quotes are part of a value"
            } else if is_meant(value.text()) {
                "the negative mark is not part of a value"
            } else if value.aliases().iter().any(|alias| is_meant(unmarked(value, alias, options)))
            {
                "rules know a value only by its first name"
            } else {
                continue;
            };
            return Some(format!("{reason}: write `{}`", self.literal(text)));
        }
        let near = nearest(wrong, self.texts.iter().copied())?;
        Some(format!("did you mean `{}`?", self.literal(near)))
    }

    /// A value as a rule writes it.
    pub(super) fn literal(&self, text: &str) -> String {
        match self.is_numeric() {
            true => text.into(),
            false => format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")),
        }
    }
}

/// One of the value's names, without the mark that it has if the value is negative.
fn unmarked<'n>(value: &Value, name: &'n str, options: &PictOptions) -> &'n str {
    name.strip_prefix(options.negative_prefix).filter(|_| value.is_negative()).unwrap_or(name)
}
