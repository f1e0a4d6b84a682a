//! Models that combine only some of their parameters.

use tway::{Model, Parameter, Value, Verifier};

fn required(model: &Model) -> u64 {
    tway::verify(model, &[]).unwrap().coverage.required
}

#[test]
fn the_strength_follows_the_cover_in_either_order() {
    let mut model = Model::from_levels("2 3 4 5").unwrap();
    model.cover(["P3", "P1", "P3"]).unwrap();
    model.set_strength(3).unwrap();
    assert_eq!((model.covered(), model.strength(), required(&model)), (&[0, 2][..], 2, 8));
    model.set_cover([3]).unwrap();
    assert_eq!((model.strength(), required(&model)), (1, 5));
    model.set_cover(0..3).unwrap();
    assert_eq!((model.strength(), required(&model)), (3, 24));
}

#[test]
fn a_bad_cover_is_refused_and_changes_nothing() {
    let mut model = Model::from_levels("2^3").unwrap();
    assert_eq!(model.set_cover([]).unwrap_err().to_string(), "the cover has no parameters");
    assert!(model.set_cover([0, 3]).unwrap_err().to_string().contains("index 3"));
    assert!(model.cover(["P1", "Q"]).unwrap_err().to_string().contains("`Q`"));
    assert_eq!(model.covered(), [0, 1, 2]);
}

#[test]
fn a_weak_group_counts_only_if_it_reaches_outside() {
    let mut model = Model::from_levels("2^3 5").unwrap();
    model.set_cover(0..3).unwrap();
    model.strengthen(1, ["P1", "P2"]).unwrap();
    assert_eq!(required(&model), 12);
    model.strengthen(2, ["P1", "P2", "P4"]).unwrap();
    assert_eq!((required(&model), tway::generate(&model).unwrap().len()), (12 + 20, 10));
}

#[test]
fn a_negative_value_outside_the_cover_gets_no_test() {
    let values = || [Value::new("~bad").negative(), Value::new("ok")];
    let mut model = Model::new(["A", "B"].map(|n| Parameter::with_values(n, values()))).unwrap();
    model.cover(["A"]).unwrap();
    let suite = tway::generate(&model).unwrap();
    assert_eq!(Vec::from_iter(suite.tests().map(|test| test["B"].to_owned())), ["ok", "ok"]);
}

#[test]
fn measures_keep_to_the_cover() {
    let mut model = Model::from_levels("2 3 4 5").unwrap();
    model.set_cover([0, 2, 3]).unwrap();
    let by_strength = Verifier::new().measure(&model, &[]).unwrap().by_strength;
    let counts = by_strength.iter().map(|(strength, coverage)| (*strength, coverage.required));
    assert_eq!(Vec::from_iter(counts), [(1, 11), (2, 38), (3, 40)]);
    let pairs = Verifier::new().pairs(&model, &[], 2).unwrap();
    assert_eq!(Vec::from_iter(pairs.iter().map(|pair| pair.parameters)), [(0, 2)]);
}
