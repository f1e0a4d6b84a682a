//! Telling parameters, sub-models and rules apart. Nothing in a file marks where one part ends.

use super::context::Context;
use super::rules::{FUNCTIONS, strip_keyword};
use crate::text::typography::{is_blank, plain, trim};
use crate::{Diagnostic, Kind};

/// The three parts of a model, without comments and empty lines.
pub(super) struct Sections<'s> {
    pub(super) parameters: Vec<&'s str>,
    pub(super) submodels: Vec<&'s str>,
    /// The offset from which the text holds only rules.
    pub(super) rules: usize,
}

impl<'s> Sections<'s> {
    pub(super) fn split(context: &Context<'s>) -> Result<Self, Diagnostic> {
        let text = context.source.text();
        let mut sections =
            Self { parameters: Vec::new(), submodels: Vec::new(), rules: text.len() };
        for line in text.lines() {
            let content = line.trim_matches(|c: char| is_blank(c) || c.is_control());
            if content.chars().next().is_none_or(|first| plain(first) == '#') {
                continue;
            }
            match Line::classify(content, context.options.separator) {
                Line::Parameter if sections.submodels.is_empty() => sections.parameters.push(line),
                Line::Parameter => {
                    let message = "only sub-models and rules may follow a sub-model";
                    let help = "if this is a parameter, move it above the sub-models";
                    return Err(context.error(Kind::Model, content, message).with_help(help));
                }
                Line::Submodel | Line::Rule if sections.parameters.is_empty() => {
                    let message = "a model starts with its parameters";
                    return Err(context.error(Kind::Model, content, message).with_help(EXAMPLE));
                }
                Line::Submodel => sections.submodels.push(content),
                Line::Rule if context.options.lenient && starts_with_function(content) => {
                    let message = "PICT's first rule cannot start with a function";
                    let help = "move a rule that starts with `IF` or `[` above this one";
                    return Err(context.error(Kind::Model, content, message).with_help(help));
                }
                Line::Rule => {
                    sections.rules = context.source.span_of(line).start;
                    break;
                }
            }
        }
        if sections.parameters.is_empty() {
            let empty = Diagnostic::error(Kind::Model, "the model has no parameters");
            return Err(empty.in_file(context.source.name()).with_help(EXAMPLE));
        }
        Ok(sections)
    }
}

pub(super) const EXAMPLE: &str = "write one parameter a line, such as `Size: small, large`";

/// What a line starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Parameter,
    Submodel,
    Rule,
}

impl Line {
    /// Nearly any text is a valid parameter, so a rule that is missed here would be lost in
    /// silence. A line that is in doubt is therefore a rule, whose parser then reports it.
    pub(super) fn classify(line: &str, separator: char) -> Self {
        let line: String = trim(line).chars().map(plain).collect();
        let before_name = line.split(['[', '"']).next().unwrap_or_default();
        if line.starts_with('{') && (line.contains('}') || !line.contains(':')) {
            Self::Submodel
        } else if opens_condition(&line) {
            Self::Rule
        } else if before_name.contains(':') || is_indexed_name(&line, separator) {
            Self::Parameter
        } else if resembles_rule(&line, before_name, separator) {
            Self::Rule
        } else {
            Self::Parameter
        }
    }
}

/// Whether only `IF`, `NOT` and `(` come before a `[Name]`, a function or the end of the line.
fn opens_condition(line: &str) -> bool {
    let mut rest = line;
    while let Some(after) = (strip_keyword(rest, "IF").or_else(|| strip_keyword(rest, "NOT")))
        .or_else(|| rest.strip_prefix('('))
    {
        rest = after.trim_start();
    }
    let calls = |function| {
        let arguments = strip_keyword(rest, function).map(str::trim_start);
        arguments.is_some_and(|arguments| arguments.is_empty() || arguments.starts_with('('))
    };
    rest.is_empty()
        || (rest.starts_with('[') && rest.contains(']'))
        || FUNCTIONS.into_iter().any(calls)
}

fn starts_with_function(line: &str) -> bool {
    FUNCTIONS.into_iter().any(|function| strip_keyword(line, function).is_some())
}

/// Whether the line declares a name such as `Port[0]`.
fn is_indexed_name(line: &str, separator: char) -> bool {
    line.split_once(']').is_some_and(|(_, rest)| rest.trim_start().starts_with([':', separator]))
}

/// Whether a line without a `Name:` starts with arithmetic, or is a rule with a fault.
fn resembles_rule(line: &str, before_name: &str, separator: char) -> bool {
    let has_name = line.contains('[');
    let is_ended = line.ends_with(';') && separator != ';';
    let is_arithmetic =
        before_name.chars().all(|c| c.is_ascii_digit() || " \t.+-*/%()<>=".contains(c));
    let starts_with =
        |word| strip_keyword(line, word).is_some_and(|rest| rest.starts_with([' ', '\t', '(']));
    (has_name && (is_ended || starts_with("IF") || (is_arithmetic && !line.contains(':'))))
        || (is_ended && (starts_with("IF") || starts_with("NOT")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_are_found_however_they_start() {
        let rules = [
            "IF",
            "if not (",
            "IF[A]=1",
            r#"IF [A] = "x:y" THEN"#,
            "NOT [A] IN {1, 2};",
            "(([A] + 1) * 2 > 3",
            "2 * [A] >",
            "-[A] < 0;",
            "IsNegative(A) OR [B] IN {1, 2}",
            "IF A = 1 THEN B IN {1, 2};",
            "WHEN [A] = 1 THEN [B] IN {1, 2};",
            "ＩＦ　［A］＝１",
        ];
        for line in rules {
            assert_eq!(Line::classify(line, ','), Line::Rule, "{line}");
        }
    }

    #[test]
    fn parameters_may_look_a_little_like_rules() {
        let parameters = [
            "Iface: eth[0], eth[1]",
            "If modified: yes, [none]",
            "Not used,a,b",
            "Notes,[a],[b]",
            "Port[0]: 80, 443",
            "IF port[0],80,443",
            "(old) Mode: [a], b",
            "IsNegative: yes, no",
            "End: ., ;",
            "1,[a],b",
        ];
        for line in parameters {
            assert_eq!(Line::classify(line, ','), Line::Parameter, "{line}");
        }
    }
}
