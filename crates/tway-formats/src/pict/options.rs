//! The choices that PICT makes with command-line flags.

use unicode_normalization::UnicodeNormalization;

/// How PICT's language is read.
#[derive(Clone, Debug)]
#[must_use]
pub struct PictOptions {
    pub(super) separator: char,
    pub(super) alias_separator: char,
    pub(super) negative_prefix: char,
    pub(super) case_sensitive: bool,
    pub(super) lenient: bool,
    pub(super) order: Order,
}

/// The main strength that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// This strength, or as much of it as the model has room for.
    AtMost(usize),
    /// This strength, which PICT refuses to lower.
    Exactly(usize),
}

impl Default for PictOptions {
    fn default() -> Self {
        Self {
            separator: ',',
            alias_separator: '|',
            negative_prefix: '~',
            case_sensitive: false,
            lenient: false,
            order: Order::AtMost(2),
        }
    }
}

impl PictOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the character between values, as `/d` does. The default is `,`.
    pub fn separator(self, separator: char) -> Self {
        Self { separator, ..self }
    }

    /// Sets the character between the names of one value, as `/a` does. The default is `|`.
    pub fn alias_separator(self, alias_separator: char) -> Self {
        Self { alias_separator, ..self }
    }

    /// Sets the character that marks a negative value, as `/n` does. The default is `~`.
    pub fn negative_prefix(self, negative_prefix: char) -> Self {
        Self { negative_prefix, ..self }
    }

    /// Makes letter case count in names and values, as `/c` does.
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Self { case_sensitive, ..self }
    }

    /// Reads the model as PICT itself does. Above all, a rule or sub-model that names an unknown
    /// parameter is skipped with a warning, where by default it is an error.
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Sets the main strength, as `/o:N` does. Sub-models without `@ n` take it too. One that the
    /// model is too small for is lowered, except in lenient reading, where it is an error.
    pub fn order(self, order: usize) -> Self {
        Self { order: Order::Exactly(order), ..self }
    }

    /// Sets the highest strength that the model allows, as `/o:max` does.
    pub fn max_order(self) -> Self {
        Self { order: Order::AtMost(usize::MAX), ..self }
    }

    /// The text as rules compare it: in upper case, unless case counts.
    pub(super) fn fold(&self, text: &str) -> String {
        let fold = |c: char| match c.to_uppercase() {
            // One character stays one, so that `?` in a pattern still matches it.
            mut upper if !self.case_sensitive && upper.len() == 1 => upper.next().unwrap_or(c),
            _ => c,
        };
        text.chars().map(fold).collect()
    }

    /// The folded text without the differences that cannot be seen: the kind of a space, and how
    /// an accent is composed.
    pub(super) fn looks(&self, text: &str) -> String {
        if text.is_ascii() {
            return self.fold(text);
        }
        let spaced = text.chars().map(|c| if !c.is_ascii() && c.is_whitespace() { ' ' } else { c });
        self.fold(&spaced.nfc().collect::<String>())
    }
}
