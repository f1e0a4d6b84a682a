//! The warning for versions that a rule in the syntax of ACTS compares as numbers.

use tway::{Comparison, Number};

use super::compare::mirrored;
use super::meaning::{Meaning, Operand};
use super::surprise::{self, Side};
use crate::Kind;
use crate::diagnostic::report;

impl Meaning<'_> {
    /// Examines a numeric comparison of a parameter with another, or with a literal.
    pub(super) fn warn_of_versions(
        &mut self,
        left: &Operand,
        comparison: Comparison,
        right: &Operand,
    ) {
        match (self.parameter(left), self.parameter(right)) {
            (Some(parameter), _) => self.warn_of_versions_against(parameter, comparison, right),
            (_, Some(parameter)) => {
                self.warn_of_versions_against(parameter, mirrored(comparison), left);
            }
            _ => {}
        }
    }

    pub(super) fn warn_of_versions_against(
        &mut self,
        parameter: usize,
        comparison: Comparison,
        other: &Operand,
    ) {
        let (scope, second) = (self.scope, self.parameter(other));
        let Some((keys, literal)) = scope.domain(parameter).numbers.as_ref().zip(other.literal())
        else {
            return;
        };
        let texts: Vec<&str> = scope.texts(parameter).collect();
        let others = second.map_or(vec![literal], |second| scope.texts(second).collect());
        let other_keys: Vec<_> = others.iter().map(|text| Number::parse(text)).collect();
        let sides = (Side { texts: &texts, keys }, Side { texts: &others, keys: &other_keys });
        let Some(message) =
            surprise::misread_versions(&sides.0, comparison, &sides.1, second.is_some())
        else {
            return;
        };
        let meant = surprise::versions_that(&texts, comparison, literal).into_iter();
        let meant =
            Vec::from_iter(meant.map(|text| format!("{} = \"{text}\"", scope.name(parameter))));
        let help = match (second, meant.is_empty()) {
            (None, false) => {
                format!("they are compared as numbers; write `({})`", meant.join(" || "))
            }
            _ => "they are compared as numbers; name each version with `=` and quotes".into(),
        };
        let warning = || self.source.warning(Kind::Type, other.span.clone(), message);
        report(self.warnings, || warning().with_help(help));
    }
}
