//! Building a model, and the limits on it.

use std::collections::BTreeSet;

use tway::{Error, Group, Model, Parameter, Value, limits};

use crate::support::{levels, phones};

#[test]
fn a_value_has_a_text_aliases_a_weight_and_a_sign() {
    let plain = Value::new(String::from("plain"));
    assert_eq!((plain.text(), plain.weight(), plain.is_negative()), ("plain", 1u32, false));
    assert!(plain.aliases().is_empty());

    let rich = Value::new("~0").with_aliases(["zero", "nil"]).with_weight(3u32).negative();
    let aliases: &[String] = rich.aliases();
    assert_eq!(aliases, ["zero", "nil"]);
    assert_eq!((rich.text(), rich.weight(), rich.is_negative()), ("~0", 3, true));
}

#[test]
fn a_parameter_finds_a_text_before_an_alias() {
    let values = [Value::new("a").with_aliases(["b", "first"]), Value::new("b")];
    let parameter = Parameter::with_values("Letter", values.clone());
    assert_eq!((parameter.name(), parameter.values()), ("Letter", &values[..]));
    let positions = ["b", "first", "B"].map(|text| parameter.position(text));
    assert_eq!(positions, [Some(1usize), Some(0), None]);
    assert_eq!(parameter.shared_aliases(), BTreeSet::from(["b"]));
}

#[test]
fn anything_printable_makes_values() {
    let expected = Parameter::with_values("N", [Value::new("1"), Value::new("2")]);
    assert_eq!(Parameter::new("N", 1..=2), expected);
    assert_eq!(Parameter::new(String::from("N"), vec!['1', '2']), expected);
}

#[test]
fn a_new_model_is_pairwise_and_finds_exact_names() {
    let model = phones();
    let parameters: &[Parameter] = model.parameters();
    assert_eq!(Vec::from_iter(parameters.iter().map(Parameter::name)), ["OS", "Browser", "Cores"]);
    assert_eq!((model.position("Cores"), model.position("cores")), (Some(2usize), None));
    assert_eq!((model.strength(), levels("3").strength()), (2usize, 1));
}

#[test]
fn levels_name_their_parameters_and_values() {
    let parameters = [("P1", 0..3), ("P2", 0..3), ("P3", 0..2)];
    let expected = Model::new(parameters.map(|(name, values)| Parameter::new(name, values)));
    assert_eq!(Model::from_levels("3^2 2"), expected);
    assert!(Model::from_levels("three").is_err());
}

#[test]
fn a_malformed_model_is_refused() {
    let twins = [Parameter::new("A", 0..2), Parameter::new("A", 0..2)];
    let Err(Error::InvalidModel(message)) = Model::new(twins) else { panic!("it is accepted") };
    assert_eq!(Error::InvalidModel(message.clone()).to_string(), message);
    assert!(matches!(Model::new([Parameter::new("A", 0..0)]), Err(Error::InvalidModel(_))));
}

#[test]
fn the_strength_is_at_most_the_number_of_parameters() -> Result<(), Error> {
    let mut model = phones();
    model.set_strength(3)?;
    assert!(model.set_strength(0).is_err() && model.set_strength(4).is_err());
    assert_eq!(model.strength(), 3);
    Ok(())
}

#[test]
fn groups_are_added_by_index_or_name_and_cleared() -> Result<(), Error> {
    let group = Group::new(2, [2, 0, 2]);
    assert_eq!((group.strength(), group.parameters()), (2usize, &[0usize, 2][..]));

    let mut model = phones();
    model.add_group(group.clone())?;
    model.strengthen(3, ["Cores", "OS", "Browser"])?;
    assert!(model.add_group(Group::new(2, [0, 3])).is_err());
    assert!(model.strengthen(2, ["OS", "Screen"]).is_err());
    assert_eq!(model.groups(), [group, Group::new(3, 0..3)]);
    model.clear_groups();
    assert_eq!(model.groups(), []);
    Ok(())
}

#[test]
fn aliases_set_apart_follow_the_values_and_keep_their_rules() -> Result<(), Error> {
    let values = [Value::new("Win10").with_aliases(["Win11"]), Value::new("Linux")];
    let parameters =
        [Parameter::with_values("OS", values), Parameter::new("Disk", ["ext4", "FAT"])];
    let mut model = Model::new(parameters)?;
    model.forbid([("OS", "Win10"), ("Disk", "ext4")])?;

    let apart = model.with_aliases_apart()?;
    let texts = Vec::from_iter(apart.parameters()[0].values().iter().map(Value::text));
    assert_eq!(texts, ["Win10", "Linux", "Win11"]);
    assert_eq!(tway::verify(&apart, &[])?.impossible, [[(0, 0), (1, 0)], [(0, 2), (1, 0)]]);
    Ok(())
}

#[test]
fn no_limit_is_lowered() {
    let sizes: [(usize, usize); 4] = [
        (limits::PARAMETERS, 100_000),
        (limits::VALUES, 65_535),
        (limits::TOTAL_VALUES, 2_000_000),
        (limits::DEPTH, 256),
    ];
    let counts: [(u64, u64); 6] = [
        (limits::INTERACTIONS, 200_000_000_000),
        (limits::ROWS, 20_000_000),
        (limits::CELLS, 200_000_000),
        (limits::CONFLICTS, 1_000_000),
        (limits::LEARNING_STEPS, 100_000_000_000),
        (limits::TABLE_BYTES, 2 << 30),
    ];
    assert!(sizes.iter().all(|(now, released)| now >= released), "{sizes:?}");
    assert!(counts.iter().all(|(now, released)| now >= released), "{counts:?}");
}

#[test]
fn a_job_past_a_limit_says_which() {
    let mut model = levels("10^100");
    model.set_strength(30).unwrap();
    // The pattern names every field, as a caller's may.
    let Err(Error::TooLarge { what, found, limit, advice }) = tway::generate(&model) else {
        panic!("the job is not refused as too large")
    };
    let (what, found, limit, advice): (&'static str, u128, u64, &'static str) =
        (what, found, limit, advice);
    assert!(found > u128::from(limit) && !what.is_empty() && !advice.is_empty());
}
