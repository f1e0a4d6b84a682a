//! NIST ACTS, as text and as XML, and what the two have in common.

mod parameter;
pub(super) mod section;
pub(super) mod text;
pub(super) mod xml;

use tway::{Group, Number, Value};

use crate::parsed::{Declarations, Parsed};
use crate::text::names::{fold, truth};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// The weight that makes a base choice the usual value wherever a cell is free.
const BASE_WEIGHT: u32 = 10;

/// A declared type. It checks the values, and those of an `Enum` are textual.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Number,
    Enum,
    Boolean,
    /// None is declared, so rules go by what the values look like.
    Inferred,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Ordinary,
    BaseChoice,
    Invalid,
}

fn declare(
    declarations: &mut Declarations<'_>,
    of: Type,
    role: Role,
    text: &str,
    span: Span,
) -> Result<(), Diagnostic> {
    // A number is printed in ASCII, whatever dash or digits it was typed with.
    let retyped = (of == Type::Number && !text.is_ascii()).then(|| fold(text));
    let text = retyped.as_deref().filter(|text| Number::parse(text).is_some()).unwrap_or(text);
    let wanted = match of {
        Type::Number if Number::parse(text).is_none() => Some("a number"),
        Type::Boolean if truth(text).is_none() => Some("`true` or `false`"),
        _ => None,
    };
    if let Some(wanted) = wanted.filter(|_| role != Role::Invalid) {
        let error =
            declarations.source.error(Kind::Type, span, format!("`{text}` is not {wanted}"));
        return Err(error.with_help("to allow any text, make the parameter an `enum`"));
    }
    let value = match role {
        Role::Ordinary => Value::new(text),
        Role::BaseChoice => Value::new(text).with_weight(BASE_WEIGHT),
        Role::Invalid => Value::new(text).negative(),
    };
    declarations.value(if of == Type::Enum { value.textual() } else { value }, span)
}

/// Ends the parameters, and says what became of base choices.
fn finish(declarations: Declarations<'_>) -> Result<Parsed, Diagnostic> {
    let source = declarations.source;
    let mut parsed = declarations.finish()?;
    let has_base =
        |parameter: &tway::Parameter| parameter.values().iter().any(|value| value.weight() > 1);
    if let Some(first) = parsed.model.parameters().iter().position(has_base) {
        let message = "base choices are preferred wherever coverage leaves a cell free";
        let note = source.note(Kind::Model, parsed.parameter_spans[first].clone(), message);
        parsed.diagnostics.push(note);
    }
    Ok(parsed)
}

/// Adds the relations. Those over all parameters give the main strength, and the rest are groups.
fn relate(
    source: &Source,
    parsed: &mut Parsed,
    mut relations: Vec<(Group, Span)>,
) -> Result<(), Diagnostic> {
    let count = parsed.model.parameters().len();
    let is_whole = |group: &Group| group.parameters().len() == count;
    let whole = relations.iter().filter(|(group, _)| is_whole(group));
    if let Some((group, span)) = whole.max_by_key(|(group, _)| group.strength()) {
        parsed.set_strength(source, group.strength(), span.clone())?;
    }
    relations.retain(|(group, _)| !is_whole(group));
    relations.into_iter().try_for_each(|(group, span)| parsed.add_group(source, group, span))
}
