//! Parameter lines: `Name @ order: value, ~negative, name | alias, weighted (3), <Other>`.

mod line;
mod value;

use std::collections::HashMap;

use tway::{Parameter, Value, limits};

use super::context::Context;
use super::names::Names;
use super::number::Numeric;
use crate::parsed::warn_of_range;
use crate::text::Span;
use crate::text::typography::trim;
use crate::{Diagnostic, Kind};

/// A parameter, with what only the reader needs to know of it.
pub(super) struct Declared {
    pub(super) parameter: Parameter,
    /// Where its name stands.
    pub(super) span: Span,
    /// The strength after its `@`.
    pub(super) order: Option<usize>,
}

pub(super) fn read<'s>(
    context: &Context<'s>,
    lines: &[&'s str],
) -> Result<(Vec<Declared>, Names<'s>), Diagnostic> {
    let names = Names::new(context.options);
    let mut reader = Reader { context, names, declared: Vec::new(), values: 0 };
    lines.iter().try_for_each(|line| reader.declare(line))?;
    Ok((reader.declared, reader.names))
}

struct Reader<'c, 's> {
    context: &'c Context<'s>,
    names: Names<'s>,
    declared: Vec<Declared>,
    /// How many values the declared parameters have together.
    values: usize,
}

impl Reader<'_, '_> {
    fn declare(&mut self, line: &str) -> Result<(), Diagnostic> {
        let (head, items) = line::split(self.context, line)?;
        let (name, order) = split_order(head);
        let mut values = Vec::new();
        for item in items {
            self.add_item(&mut values, item)?;
            self.require_room(name, values.len())?;
        }
        if values.iter().all(Value::is_negative) {
            let message = format!("every value of `{name}` is negative");
            let help = "add an ordinary value, for the tests that must succeed";
            return Err(self.context.error(Kind::Model, name, message).with_help(help));
        }
        if !self.context.options.lenient {
            values = self.merge_repeats(name, values)?;
            self.warn_of_lost_text(head, (name, order), &values);
        }
        if let Some(first) = self.names.add(name) {
            return Err(self.duplicate(name, &self.declared[first]));
        }
        self.values += values.len();
        let span = self.context.source.span_of(name);
        self.declared.push(Declared {
            parameter: Parameter::with_values(name, values),
            span,
            order,
        });
        Ok(())
    }

    /// Adds one value or, for `<Name>`, the values of an earlier parameter.
    fn add_item(&self, values: &mut Vec<Value>, item: &str) -> Result<(), Diagnostic> {
        let reference = item.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        if let Some(index) = reference.and_then(|name| self.names.find(name)) {
            let reused = self.declared[index].parameter.values();
            let size = reused.iter().map(value::size).sum();
            self.context.spend(size, &self.context.source.span_of(item))?;
            values.extend_from_slice(reused);
            return Ok(());
        }
        if let Some(name) = reference.filter(|_| !self.context.options.lenient) {
            self.context.warn(|| {
                let message = format!("`{item}` is read as text: no such parameter stands above");
                let names = self.declared.iter().map(|declared| declared.parameter.name());
                self.context.warning(Kind::UnknownName, item, message).suggest(name, names)
            });
        }
        values.push(value::read(item, self.context.options));
        Ok(())
    }

    /// Checks the limits as the values are read, because references can multiply them.
    fn require_room(&self, name: &str, values: usize) -> Result<(), Diagnostic> {
        let (what, limit) = if values > limits::VALUES {
            ("values in one parameter", limits::VALUES)
        } else if self.values + values > limits::TOTAL_VALUES {
            ("values", limits::TOTAL_VALUES)
        } else if self.declared.len() >= limits::PARAMETERS {
            ("parameters", limits::PARAMETERS)
        } else {
            return Ok(());
        };
        let message = format!("too many {what}: the limit is {limit}");
        let help = "keep one value for each class of values that behave alike, or split the model";
        Err(self.context.error(Kind::Limit, name, message).with_help(help))
    }

    /// Makes one value of those that print alike, which no reader of a suite could tell apart.
    fn merge_repeats(&self, name: &str, values: Vec<Value>) -> Result<Vec<Value>, Diagnostic> {
        let mut merged: Vec<Value> = Vec::with_capacity(values.len());
        let mut positions = HashMap::new();
        for value in values {
            let position = *positions.entry(value.text().to_owned()).or_insert(merged.len());
            let Some(first) = merged.get_mut(position) else {
                merged.push(value);
                continue;
            };
            self.context.warn(|| {
                let message = format!("`{name}` repeats the value `{}`", value.text());
                let help = "it counts once, with the weights added up";
                self.context.warning(Kind::Duplicate, name, message).with_help(help)
            });
            self.context.spend(value::size(first), &self.context.source.span_of(name))?;
            *first = value::merge(first, &value);
        }
        Ok(merged)
    }

    /// Warns where PICT's reading of a line is seldom what was meant.
    fn warn_of_lost_text(
        &self,
        head: &str,
        (name, order): (&str, Option<usize>),
        values: &[Value],
    ) {
        let context = self.context;
        let span = context.source.span_of(name);
        if let Some(warning) = warn_of_range(context.source, values, &span) {
            context.warn(|| warning);
        }
        if name != head && order.is_none() {
            context.warn(|| {
                let message = format!("the name is `{name}`, and an order below 1 has no effect");
                context.warning(Kind::Model, &head[name.len()..], message)
            });
        }
        if let Some(value) = values.iter().find(|value| (1900..2100).contains(&value.weight())) {
            context.warn(|| {
                let (text, year) = (value.text(), value.weight());
                let message = format!("`({year})` is read as the weight of the value `{text}`");
                let help = format!("to keep it in the value, write `{text} {year}`");
                context.warning(Kind::Model, name, message).with_help(help)
            });
        }
    }

    fn duplicate(&self, name: &str, first: &Declared) -> Diagnostic {
        let (line, spelling) = (self.context.source.line(first.span.start), first.parameter.name());
        let help = match spelling == name {
            true => format!("the first is on line {line}; rename one"),
            false => format!("`{spelling}` on line {line} is the same name, as case is ignored"),
        };
        let message = format!("two parameters are named `{name}`");
        self.context.error(Kind::Duplicate, name, message).with_help(help)
    }
}

/// Splits `Name @ 3`. An `@` without a number after it is part of the name.
fn split_order(head: &str) -> (&str, Option<usize>) {
    let parts = head.split_once('@');
    match parts.and_then(|(name, order)| Some((name, Numeric::parse(trim(order))?))) {
        Some((name, order)) => (trim(name), order.count().map(|order| order as usize)),
        None => (head, None),
    }
}
