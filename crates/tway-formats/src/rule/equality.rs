//! Comparisons. `=` and `!=` apply to every type, and decide what a bare word means.

use std::collections::HashSet;

use tway::{Comparison, Expr, Number};

use super::compare;
use super::lexer::Dialect;
use super::meaning::{Meaning, Operand, Shape};
use crate::diagnostic::report;
use crate::text::names::{fold, truth};
use crate::{Diagnostic, Severity, nearest};

impl Meaning<'_> {
    pub(super) fn compare(
        &mut self,
        left: Operand,
        comparison: Comparison,
        right: Operand,
    ) -> Result<Expr, Diagnostic> {
        if matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            let polarised =
                |equal: Expr| if comparison == Comparison::Equal { equal } else { !equal };
            if let Some(equal) = self.equal_values(&left, comparison, &right)? {
                return Ok(polarised(equal));
            }
            if self.is_condition(&left) || self.is_condition(&right) {
                let (left, right) = (self.condition(left)?, self.condition(right)?);
                return Ok(polarised(Expr::Iff(Box::new(left), Box::new(right))));
            }
        }
        let (left, right) = (self.number(left)?, self.number(right)?);
        let holds = compare::numbers(left.term, comparison, right.term);
        let guards = [left.guards, right.guards].concat();
        Ok(if guards.is_empty() { holds } else { Expr::All([guards, vec![holds]].concat()) })
    }

    fn is_condition(&self, operand: &Operand) -> bool {
        matches!(operand.shape, Shape::Condition(_)) || operand.literal().and_then(truth).is_some()
    }

    /// The equality of a parameter with a literal, or of two parameters that are not both numeric.
    fn equal_values(
        &mut self,
        left: &Operand,
        comparison: Comparison,
        right: &Operand,
    ) -> Result<Option<Expr>, Diagnostic> {
        let (first, second) = match (self.parameter(left), self.parameter(right)) {
            (Some(parameter), None) => return self.has_value(parameter, comparison, right),
            (None, Some(parameter)) => return self.has_value(parameter, comparison, left),
            (None, None) => return Ok(None),
            (Some(first), Some(second)) => (first, second),
        };
        if [first, second].iter().all(|&parameter| self.scope.domain(parameter).numbers.is_some()) {
            return Ok(None);
        }
        self.spend(first, &left.span)?;
        self.spend(second, &right.span)?;
        let [first_keys, second_keys] = self.scope.keys([first, second]);
        // A word may name both a parameter and a value. Even in ACTS it is the value if the
        // parameters could never be equal, or if it is the parameter's own name.
        let known: HashSet<&String> = first_keys.iter().collect();
        let comparable = first != second && second_keys.iter().any(|key| known.contains(key));
        if self.dialect == Dialect::CtWedge || !comparable {
            for (parameter, word) in [(first, right), (second, left)] {
                if let Some(value) =
                    word.literal().and_then(|text| self.scope.find_value(parameter, text))
                {
                    return Ok(Some(Expr::is(parameter, value)));
                }
            }
        }
        Ok(Some(compare::keys((first, &first_keys), Comparison::Equal, (second, &second_keys))))
    }

    fn has_value(
        &mut self,
        parameter: usize,
        comparison: Comparison,
        operand: &Operand,
    ) -> Result<Option<Expr>, Diagnostic> {
        let Some(text) = operand.literal() else { return Ok(None) };
        let domain = self.scope.domain(parameter);
        let folded = fold(text);
        let number = Number::parse(&folded);
        if let Some(truths) = &domain.truths {
            let digit = ["0", "1"].iter().position(|digit| *digit == text).map(|digit| digit == 1);
            if let Some(wanted) = truth(text).or(digit) {
                return Ok(Some(compare::select(parameter, truths, |&truth| {
                    truth == Some(wanted)
                })));
            }
        }
        if let Some(value) = self.scope.find_value(parameter, text) {
            return Ok(Some(Expr::is(parameter, value)));
        }
        self.spend(parameter, &operand.span)?;
        let texts: Vec<&str> = self.scope.texts(parameter).collect();
        let same =
            |value: &&str| *value == text || (number.is_some() && Number::parse(value) == number);
        if !texts.iter().any(same) {
            self.unknown_value(parameter, comparison, operand, text)?;
        }
        Ok(Some(compare::select(parameter, &texts, same)))
    }

    /// A quoted text or a number that is no value still has a meaning, so it gets a warning. A bare
    /// word may be a misspelt name, and is an error, unless it resembles nothing and is only ruled
    /// out: that is what a value leaves behind when it is taken from the model.
    fn unknown_value(
        &mut self,
        parameter: usize,
        comparison: Comparison,
        operand: &Operand,
        text: &str,
    ) -> Result<(), Diagnostic> {
        let unknown =
            || self.scope.unknown_value(self.source, parameter, text, operand.span.clone());
        if matches!(operand.shape, Shape::Word(_)) && Number::parse(&fold(text)).is_none() {
            let near_value = nearest(text, self.scope.texts(parameter)).is_some();
            if !near_value && nearest(text, self.scope.names()).is_some() {
                return Err(self.scope.unknown(self.source, text, operand.span.clone()));
            }
            if near_value || comparison == Comparison::Equal {
                return Err(unknown());
            }
        }
        report(self.warnings, || unknown().with_severity(Severity::Warning));
        Ok(())
    }
}
