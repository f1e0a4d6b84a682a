//! Parameters and their values.

use std::collections::{BTreeSet, HashMap};

/// One value of a parameter.
#[derive(Clone, Debug, Eq)]
pub struct Value {
    text: String,
    aliases: Vec<String>,
    weight: u32,
    negative: bool,
    textual: bool,
}

/// Values are equal if suites treat them alike. Being textual only steers how rules are parsed.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.aliases, self.weight, self.negative)
            == (&other.text, &other.aliases, other.weight, other.negative)
    }
}

impl Value {
    /// An ordinary value of weight 1, printed as `text`.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), aliases: Vec::new(), weight: 1, negative: false, textual: false }
    }

    /// Gives the value further names. A suite rotates through all names, which count as one value.
    #[must_use]
    pub fn with_aliases(mut self, aliases: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.aliases = aliases.into_iter().map(Into::into).collect();
        self
    }

    /// Sets how often the value is chosen where coverage leaves the choice free.
    #[must_use]
    pub fn with_weight(mut self, weight: u32) -> Self {
        self.weight = weight;
        self
    }

    /// Marks the value as invalid input. A test holds at most one negative value, and then counts
    /// only toward the interactions that include it.
    #[must_use]
    pub fn negative(mut self) -> Self {
        self.negative = true;
        self
    }

    /// Declares the value a text, whatever it looks like. In a rule that is parsed for the model,
    /// `=` and `!=` then tell `3.1` from `3.10` and `a` from `A`.
    #[must_use]
    pub fn textual(mut self) -> Self {
        self.textual = true;
        self
    }

    /// The text that a suite prints, with any marker such as PICT's `~`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The further names.
    pub fn aliases(&self) -> &[String] {
        &self.aliases
    }

    /// The weight.
    pub fn weight(&self) -> u32 {
        self.weight
    }

    /// Whether the value is negative.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Whether the value is declared a text.
    pub fn is_textual(&self) -> bool {
        self.textual
    }

    /// The same value under this one name.
    pub(super) fn renamed(&self, text: &str) -> Self {
        Self { text: text.into(), aliases: Vec::new(), ..*self }
    }
}

/// A named input of the system under test, with the values to try.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    name: String,
    values: Vec<Value>,
}

impl Parameter {
    /// A parameter of ordinary values.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::with_values(name, values.into_iter().map(|value| Value::new(value.to_string())))
    }

    /// A parameter whose values may have aliases and weights, or be negative.
    pub fn with_values(name: impl Into<String>, values: impl IntoIterator<Item = Value>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect() }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, in order.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The aliases that also name another value. A generated suite never prints them, because its
    /// reader could not tell which value is meant.
    pub fn shared_aliases(&self) -> BTreeSet<&str> {
        let texts = self.values.iter().map(Value::text);
        let mut owners: HashMap<&str, &str> = texts.clone().zip(texts).collect();
        let mut shared = BTreeSet::new();
        for value in &self.values {
            for alias in &value.aliases {
                if *owners.entry(alias).or_insert(&value.text) != value.text {
                    shared.insert(alias.as_str());
                }
            }
        }
        shared
    }

    /// The index of the first value with exactly this text or, failing that, this alias.
    pub fn position(&self, text: &str) -> Option<usize> {
        let by_alias = || self.values.iter().position(|v| v.aliases.iter().any(|a| a == text));
        self.values.iter().position(|value| value.text == text).or_else(by_alias)
    }
}
