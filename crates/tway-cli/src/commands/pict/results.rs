//! Expected results. A parameter whose name starts with `$` is no input: the rules say which value
//! it has, and where they leave a choice PICT prints `?`.

use std::collections::HashSet;

use tway::{Cancel, Error, Model, Oracle, Parameter, Suite};

pub(super) fn is_result(parameter: &Parameter) -> bool {
    parameter.name().starts_with('$')
}

/// The results that their test's inputs do not decide, as `(test, parameter)` indices.
pub(super) fn undecided(model: &Model, suite: &Suite) -> Result<HashSet<(usize, usize)>, Error> {
    let parameters = model.parameters();
    let results: Vec<usize> =
        (0..parameters.len()).filter(|&p| is_result(&parameters[p])).collect();
    let mut undecided = HashSet::new();
    if results.is_empty() {
        return Ok(undecided);
    }
    // After a Ctrl-C the suite so far is still printed, so this must not stop at it.
    let mut oracle = Oracle::new(model, Cancel::new())?;
    for (row, test) in suite.tests().enumerate() {
        let (outputs, inputs): (Vec<_>, Vec<_>) =
            test.indices().enumerate().partition(|(parameter, _)| results.contains(parameter));
        for (parameter, value) in outputs {
            for other in (0..parameters[parameter].values().len()).filter(|&other| other != value) {
                if oracle.allows(&[&inputs[..], &[(parameter, other)]].concat())? {
                    undecided.insert((row, parameter));
                    break;
                }
            }
        }
    }
    Ok(undecided)
}
