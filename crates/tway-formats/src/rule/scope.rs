//! What the names in a rule stand for. A parameter's type follows from its values, except that
//! a value which is declared a text equals only that very text.

use std::cell::{Cell, OnceCell};

use tway::{Model, Number, Parameter, Value};

use crate::limits::RULE_VALUES;
use crate::text::names::{Names, fold, retype, truth};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

const VALUES_SHOWN: usize = 10;

/// What becomes of a rule that names a value which its parameter does not have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnknownValues {
    /// A warning, as in the files of other tools.
    Warn,
    /// An error, but a warning if only letter case or the spelling of a number differs. Stored
    /// models have such rules, and must still open.
    RefuseUnlessAlike,
    Refuse,
}

/// The parameters that rules may name.
pub(crate) struct Scope {
    pub(super) unknown_values: UnknownValues,
    parameters: Vec<Parameter>,
    names: Names,
    domains: Vec<OnceCell<Domain>>,
    /// How many values the rules have listed so far.
    spent: Cell<usize>,
}

/// The values of one parameter, read in each way that a rule may use them.
pub(super) struct Domain {
    pub(super) names: Names,
    /// Present if every ordinary value is a number. A negative value need not be one.
    pub(super) numbers: Option<Vec<Option<Number>>>,
    /// Present if every ordinary value is `true` or `false`.
    pub(super) truths: Option<Vec<Option<bool>>>,
    /// Whether some ordinary value is declared a text.
    pub(super) is_textual: bool,
}

impl Scope {
    pub(crate) fn new(model: &Model, unknown_values: UnknownValues) -> Self {
        let parameters = model.parameters().to_vec();
        let domains = parameters.iter().map(|_| OnceCell::new()).collect();
        let names = Names::of_parameters(&parameters);
        Self { unknown_values, names, parameters, domains, spent: Cell::new(0) }
    }

    /// The parameter with this name, or the only one whose name differs just in letter case.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).one()
    }

    /// Like [`Scope::find`], for a value of a parameter.
    pub(crate) fn find_value(&self, parameter: usize, text: &str) -> Option<usize> {
        self.domain(parameter).names.find(text).one()
    }

    /// The value that `=` takes `text` for. Letter case counts if that value is declared a text.
    pub(super) fn equal_value(&self, parameter: usize, text: &str) -> Option<usize> {
        let index = self.find_value(parameter, text)?;
        let value = &self.values(parameter)[index];
        let mut names = value.aliases().iter().map(String::as_str).chain([value.text()]);
        (!value.is_textual() || names.any(|name| name == text || retype(name) == retype(text)))
            .then_some(index)
    }

    /// Like [`Scope::find`], with an error at `span` if there is none.
    pub(crate) fn require(
        &self,
        source: &Source,
        name: &str,
        span: Span,
    ) -> Result<usize, Diagnostic> {
        self.find(name).ok_or_else(|| self.unknown(source, name, span))
    }

    pub(super) fn unknown(&self, source: &Source, name: &str, span: Span) -> Diagnostic {
        source
            .error(Kind::UnknownName, span, format!("no parameter is named `{name}`"))
            .suggest(name, self.names())
    }

    /// The error that `text`, written at `span`, is not a value of the parameter.
    pub(crate) fn unknown_value(
        &self,
        source: &Source,
        parameter: usize,
        text: &str,
        span: Span,
    ) -> Diagnostic {
        let mut values: Vec<&str> = self.texts(parameter).take(VALUES_SHOWN + 1).collect();
        if let Some(surplus) = values.get_mut(VALUES_SHOWN) {
            *surplus = "...";
        }
        let message = format!("`{}` has no value `{text}`", self.name(parameter));
        let help = format!("its values are {}", values.join(", "));
        let error = source.error(Kind::UnknownValue, span, message).with_help(help);
        error.suggest(text, self.texts(parameter))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(Parameter::name)
    }

    pub(super) fn name(&self, parameter: usize) -> &str {
        self.parameters[parameter].name()
    }

    pub(super) fn values(&self, parameter: usize) -> &[Value] {
        self.parameters[parameter].values()
    }

    /// The texts of a parameter's values, without the mark of a negative one.
    pub(super) fn texts(&self, parameter: usize) -> impl ExactSizeIterator<Item = &str> {
        self.parameters[parameter].values().iter().map(bare)
    }

    pub(super) fn domain(&self, parameter: usize) -> &Domain {
        self.domains[parameter].get_or_init(|| {
            let parameter = &self.parameters[parameter];
            let (numbers, truths) =
                (read_all(parameter, Number::parse), read_all(parameter, truth));
            let is_textual = parameter.values().iter().any(|v| v.is_textual() && !v.is_negative());
            Domain { names: Names::of_values(parameter), numbers, truths, is_textual }
        })
    }

    /// Keys by which the values of two parameters are equal. They are folded, unless a parameter
    /// is textual or that would merge two of its values. A boolean reads the other side as one.
    pub(super) fn keys(&self, parameters: [usize; 2]) -> [Vec<String>; 2] {
        let domains = parameters.map(|parameter| self.domain(parameter));
        let is_boolean = |domain: &&Domain| domain.truths.is_some() && !domain.is_textual;
        let may_fold =
            domains.iter().any(is_boolean) || domains.iter().all(|domain| !domain.is_textual);
        let folded =
            parameters.map(|parameter| self.texts(parameter).map(fold).collect::<Vec<_>>());
        let distinct = |keys: &Vec<String>| {
            keys.iter().collect::<std::collections::HashSet<_>>().len() == keys.len()
        };
        if may_fold && folded.iter().all(distinct) {
            return folded;
        }
        parameters.map(|parameter| self.texts(parameter).map(String::from).collect())
    }

    /// Counts one more listing of a parameter's values. Returns whether that is within the limit.
    pub(super) fn spend(&self, parameter: usize) -> bool {
        self.spent.set(self.spent.get() + self.texts(parameter).len());
        self.spent.get() <= RULE_VALUES
    }
}

fn bare(value: &Value) -> &str {
    value.text().strip_prefix('~').filter(|_| value.is_negative()).unwrap_or(value.text())
}

fn read_all<T>(parameter: &Parameter, read: fn(&str) -> Option<T>) -> Option<Vec<Option<T>>> {
    let one = |value: &Value| {
        let meaning = read(bare(value));
        (meaning.is_some() || value.is_negative()).then_some(meaning)
    };
    parameter.values().iter().map(one).collect()
}
