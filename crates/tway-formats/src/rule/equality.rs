//! Comparisons. `=` and `!=` apply to every type, and decide what a bare word means.

use std::collections::HashSet;

use tway::{Comparison, Expr, Number};

use super::compare;
use super::lexer::Dialect;
use super::meaning::{Meaning, Operand, Shape};
use super::scope::UnknownValues;
use super::surprise::{self, Side};
use crate::diagnostic::report;
use crate::text::names::{fold, truth};
use crate::{Diagnostic, Kind, Severity, nearest};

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
        self.warn_of_versions(&left, comparison, &right);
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
        let domains = [first, second].map(|parameter| self.scope.domain(parameter));
        if domains.iter().all(|domain| domain.numbers.is_some() && !domain.is_textual) {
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
                    word.literal().and_then(|text| self.scope.equal_value(parameter, text))
                {
                    return Ok(Some(Expr::is(parameter, value)));
                }
            }
        }
        let texts = [first, second].map(|parameter| Vec::from_iter(self.scope.texts(parameter)));
        let misread = surprise::misread_as_equal(
            &Side { texts: &texts[0], keys: &first_keys },
            &Side { texts: &texts[1], keys: &second_keys },
        );
        let span = left.span.start..right.span.end;
        if let Some(message) = misread {
            let help = "spell them alike if that is meant, and otherwise more differently";
            let warning = || self.source.warning(Kind::Type, span.clone(), message);
            report(self.warnings, || warning().with_help(help));
        }
        if first != second
            && !comparable
            && let Some([one, other]) = alike(&texts)
        {
            let message = format!(
                "these two are never equal: texts are compared exactly, so `{one}` is not `{other}`"
            );
            report(self.warnings, || self.source.note(Kind::Type, span, message));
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
        let value = self.scope.equal_value(parameter, text);
        // Among declared texts, only a bare word that is none of them can be a truth value.
        let may_be_truth =
            !domain.is_textual || value.is_none() && matches!(operand.shape, Shape::Word(_));
        if let Some(truths) = domain.truths.as_ref().filter(|_| may_be_truth) {
            let digit = ["0", "1"].iter().position(|digit| *digit == text).map(|digit| digit == 1);
            if let Some(wanted) = truth(text).or(digit) {
                return Ok(Some(compare::select(parameter, truths, |&truth| {
                    truth == Some(wanted)
                })));
            }
        }
        if let Some(value) = value {
            return Ok(Some(Expr::is(parameter, value)));
        }
        self.spend(parameter, &operand.span)?;
        let number = Number::parse(&fold(text));
        let is_that_number = |own: &str| number.is_some() && Number::parse(own) == number;
        let values = self.scope.texts(parameter).zip(self.scope.values(parameter));
        let same: Vec<bool> = values
            .map(|(own, value)| own == text || !value.is_textual() && is_that_number(own))
            .collect();
        if !same.contains(&true) {
            let is_alike = |own: &&str| {
                let is_that_truth =
                    truth(own).is_some_and(|truth| text == ["0", "1"][usize::from(truth)]);
                is_that_number(own) || is_that_truth || fold(own) == fold(text)
            };
            let alike = self.scope.texts(parameter).find(is_alike).filter(|_| domain.is_textual);
            self.unknown_value(parameter, comparison, operand, alike)?;
        } else if !domain.is_textual {
            self.warn_of_versions_against(parameter, comparison, operand);
        }
        Ok(Some(compare::select(parameter, &same, |&same| same)))
    }

    /// A quoted text or a number that is no value still has a meaning, so it gets a warning. A bare
    /// word may be a misspelt name, and is an error, unless it resembles nothing and is only ruled
    /// out: that is what a value leaves behind when it is taken from the model. `alike` is a
    /// declared text that differs only in letter case, or in how it spells a number.
    fn unknown_value(
        &mut self,
        parameter: usize,
        comparison: Comparison,
        operand: &Operand,
        alike: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let (scope, text) = (self.scope, operand.literal().unwrap_or_default());
        let unknown = || {
            let unknown = scope.unknown_value(self.source, parameter, text, operand.span.clone());
            alike.into_iter().fold(unknown, |unknown, alike| {
                unknown.with_help(format!("texts are compared exactly; did you mean `{alike}`?"))
            })
        };
        let is_word = matches!(operand.shape, Shape::Word(_));
        if is_word && alike.is_none() && Number::parse(&fold(text)).is_none() {
            let near_value = nearest(text, scope.texts(parameter)).is_some();
            if !near_value && nearest(text, scope.names()).is_some() {
                return Err(scope.unknown(self.source, text, operand.span.clone()));
            }
            if near_value || comparison == Comparison::Equal {
                return Err(unknown());
            }
        }
        match (scope.unknown_values, alike) {
            (UnknownValues::Refuse, _) | (UnknownValues::RefuseUnlessAlike, None) => Err(unknown()),
            _ => {
                report(self.warnings, || unknown().with_severity(Severity::Warning));
                Ok(())
            }
        }
    }
}

/// A text of each list, if the two differ only in letter case or in how they spell a number.
fn alike(texts: &[Vec<&str>; 2]) -> Option<[String; 2]> {
    let key = |text: &&str| Number::parse(text).ok_or_else(|| fold(text));
    let keys: [Vec<_>; 2] = texts.each_ref().map(|texts| texts.iter().map(key).collect());
    let [left, right] = [0, 1].map(|side| Side { texts: &texts[side], keys: &keys[side] });
    surprise::merged(&left, &right).map(|pair| pair.map(String::from))
}
