//! What the names in a rule stand for. A parameter's type follows from its values.

use std::cell::{Cell, OnceCell};

use tway::{Model, Number, Parameter, Value};

use crate::limits::RULE_VALUES;
use crate::text::names::{Names, fold, truth};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

const VALUES_SHOWN: usize = 10;

/// The parameters that rules may name.
pub(crate) struct Scope {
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
}

impl Scope {
    pub(crate) fn new(model: &Model) -> Self {
        let parameters = model.parameters().to_vec();
        let domains = parameters.iter().map(|_| OnceCell::new()).collect();
        Self { names: Names::of_parameters(&parameters), parameters, domains, spent: Cell::new(0) }
    }

    /// The parameter with this name, or the only one whose name differs just in letter case.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).one()
    }

    /// Like [`Scope::find`], for a value of a parameter.
    pub(crate) fn find_value(&self, parameter: usize, text: &str) -> Option<usize> {
        self.domain(parameter).names.find(text).one()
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
        source
            .error(
                Kind::UnknownValue,
                span,
                format!("`{}` has no value `{text}`", self.name(parameter)),
            )
            .with_help(format!("its values are {}", values.join(", ")))
            .suggest(text, self.texts(parameter))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(Parameter::name)
    }

    pub(super) fn name(&self, parameter: usize) -> &str {
        self.parameters[parameter].name()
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
            Domain { names: Names::of_values(parameter), numbers, truths }
        })
    }

    /// Keys by which the values of two parameters are equal: folded, unless that would merge two
    /// values of one parameter.
    pub(super) fn keys(&self, parameters: [usize; 2]) -> [Vec<String>; 2] {
        let folded =
            parameters.map(|parameter| self.texts(parameter).map(fold).collect::<Vec<_>>());
        let distinct = |keys: &Vec<String>| {
            keys.iter().collect::<std::collections::HashSet<_>>().len() == keys.len()
        };
        if folded.iter().all(distinct) {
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
