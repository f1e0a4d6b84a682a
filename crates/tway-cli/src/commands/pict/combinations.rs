//! The count of combinations that `/s` prints, reckoned as PICT reckons it.
//!
//! PICT counts what is possible without negative values. A complete suite holds just that in its
//! positive tests, so the count can be read off them.

use std::collections::HashMap;

use tway::{Error, Group, Model, Parameter, Row, Suite, Test, Verifier};
use tway_formats::ModelFile;

pub(super) fn is_positive(suite: &Suite, test: Test<'_>) -> bool {
    let mut cells = suite.parameters().iter().zip(test.indices());
    cells.all(|(parameter, value)| !parameter.values()[value].is_negative())
}

pub(super) fn count(file: &ModelFile, suite: &Suite) -> Result<u64, Error> {
    let model = file.model();
    let positive = suite.tests().filter(|&test| is_positive(suite, test));
    let tests: Vec<Vec<usize>> = positive.map(|test| test.indices().collect()).collect();
    let whole = Group::new(model.strength(), 0..model.parameters().len());
    let within = |parameters: &[usize], strength| {
        let parts: Vec<&[usize]> = parameters.chunks(1).collect();
        held(&tests, &parts, strength)
    };
    let mut total = 0;
    if file.has_submodels() {
        // Each other parameter is a sub-model of order 1. Their tests are then combined as values.
        let is_outside =
            |p: &&[usize]| model.groups().iter().all(|g| !g.parameters().contains(&p[0]));
        let mut parts: Vec<&[usize]> = whole.parameters().chunks(1).filter(is_outside).collect();
        total += held(&tests, &parts, 1)?;
        for group in model.groups() {
            total += within(group.parameters(), group.strength())?;
            parts.push(group.parameters());
        }
        return Ok(total + held(&tests, &parts, model.strength().min(parts.len()))?);
    }
    // The groups are those of `Name @ n`, each within the last. A combination of one order counts
    // only if it has a parameter of that very order.
    let orders: Vec<&Group> = [&whole].into_iter().chain(model.groups()).collect();
    for (index, order) in orders.iter().enumerate() {
        let higher = orders.get(index + 1).map_or(&[][..], |group| group.parameters());
        total += within(order.parameters(), order.strength())? - within(higher, order.strength())?;
    }
    Ok(total)
}

/// How many different combinations of `strength` of the `parts` the tests hold. A part is some
/// parameters, whose values together count as one.
fn held(tests: &[Vec<usize>], parts: &[&[usize]], strength: usize) -> Result<u64, Error> {
    if parts.len() < strength {
        return Ok(0);
    }
    let mut numbers: Vec<HashMap<Vec<usize>, usize>> = vec![HashMap::new(); parts.len()];
    let mut renumber = |test: &Vec<usize>| -> Row {
        let cell = |(part, numbers): (&&[usize], &mut HashMap<_, _>)| {
            let next = numbers.len();
            Some(*numbers.entry(part.iter().map(|&p| test[p]).collect()).or_insert(next))
        };
        parts.iter().zip(&mut numbers).map(cell).collect()
    };
    let rows: Vec<Row> = tests.iter().map(&mut renumber).collect();
    let columns =
        numbers.iter().enumerate().map(|(i, n)| Parameter::new(i.to_string(), 0..n.len()));
    let mut model = Model::new(columns)?;
    model.set_strength(strength)?;
    Ok(Verifier::new().examples(0).verify(&model, &rows)?.coverage.covered)
}
