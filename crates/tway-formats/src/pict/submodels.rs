//! Sub-model lines: `{ A, B, C } @ 3`.

use tway::Model;

use super::context::Context;
use super::names::{Names, Unknown};
use super::number::Numeric;
use crate::text::Span;
use crate::text::typography::{plain, trim};
use crate::{Diagnostic, Kind};

/// A sub-model as it is written.
pub(super) struct Submodel {
    /// The parameters' indices, ascending and without repeats.
    pub(super) members: Vec<usize>,
    /// The strength after its `@`, which is at most the number of members.
    pub(super) order: Option<usize>,
    pub(super) span: Span,
}

pub(super) fn read(
    context: &Context,
    names: &Names,
    model: &Model,
    lines: &[&str],
) -> Result<Vec<Submodel>, Diagnostic> {
    let mut submodels = Vec::new();
    for line in lines {
        let (list, tail) = split(context, line)?;
        match members(context, names, list) {
            Ok(members) => {
                let order = order(context, tail, members.len())?;
                submodels.push(Submodel { members, order, span: context.source.span_of(line) });
            }
            Err(unknown) => unknown.report(context, model, "sub-model")?,
        }
    }
    Ok(submodels)
}

const EXAMPLE: &str = "write a sub-model on one line, such as `{ OS, CPU, RAM } @ 3`";

/// The text between the braces, and the text after them without any comment.
fn split<'l>(context: &Context, line: &'l str) -> Result<(&'l str, &'l str), Diagnostic> {
    let fault = |message| context.error(Kind::Model, line, message).with_help(EXAMPLE);
    let inside = line.strip_prefix(|c| plain(c) == '{').unwrap_or(line);
    let parts = inside.split_once(|c| plain(c) == '}');
    let (list, tail) = parts.ok_or_else(|| fault("this sub-model has no closing `}`"))?;
    if trim(list).is_empty() {
        return Err(fault("this sub-model has no parameters"));
    }
    Ok((trim(list), trim(tail.split('#').next().unwrap_or(tail))))
}

/// Commas separate the names or, failing that, the separator of values does.
fn members(context: &Context, names: &Names, list: &str) -> Result<Vec<usize>, Unknown> {
    let find = |name: &str| {
        let bracketed = || names.find(name.strip_prefix('[')?.strip_suffix(']')?);
        let unknown = || Unknown { name: name.into(), span: context.source.span_of(name) };
        names.find(name).or_else(bracketed).ok_or_else(unknown)
    };
    let split_by = |separates: &dyn Fn(char) -> bool| {
        list.split(separates).map(trim).map(find).collect::<Result<Vec<_>, _>>()
    };
    let mut members = split_by(&|c| c == ',').or_else(|unknown| {
        let by_option = split_by(&|c| c == context.options.separator);
        by_option.or_else(|_| split_by(&|c| plain(c) == ',')).map_err(|_| unknown)
    })?;
    let listed = members.len();
    members.sort_unstable();
    members.dedup();
    if members.len() < listed {
        let message = "this sub-model names a parameter twice; it counts once";
        context.warn(|| context.warning(Kind::Duplicate, list, message));
    }
    Ok(members)
}

fn order(context: &Context, tail: &str, members: usize) -> Result<Option<usize>, Diagnostic> {
    if tail.is_empty() {
        return Ok(None);
    }
    let written: String = tail.chars().map(plain).collect();
    let number = written.strip_prefix('@').and_then(|number| Numeric::parse(trim(number)));
    let Some(order) = number.and_then(Numeric::count).map(|order| order as usize) else {
        let message = "only `@` and a strength of at least 1 may follow a sub-model";
        return Err(context.error(Kind::Model, tail, message).with_help(EXAMPLE));
    };
    if order > members {
        let message = format!("strength {order} needs {order} parameters, and this has {members}");
        let help = format!("write `@ {members}` for every combination of the sub-model");
        return Err(context.error(Kind::Model, tail, message).with_help(help));
    }
    Ok(Some(order))
}
