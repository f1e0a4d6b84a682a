//! Reading and editing a suite.

use tway::{Error, Model, Parameter, Row, Suite, Test, Value};

use crate::support::{phones, row};

#[test]
fn a_suite_gives_its_tests_by_name_text_and_index() -> Result<(), Error> {
    let model = phones();
    let suite = Suite::new(&model, [[0, 0, 1], [1, 1, 0]])?;
    assert_eq!((suite.len(), suite.is_empty(), suite.parameters()), (2, false, model.parameters()));
    let rows: Vec<Row> = suite.rows();
    assert_eq!(rows, [[Some(0usize), Some(0), Some(1)], [Some(1), Some(1), Some(0)]]);

    let tests = suite.tests();
    let test: Test<'_> = tests.clone().last().unwrap();
    assert_eq!((tests.len(), test.texts().len(), test.indices().len()), (2, 3, 3));
    assert_eq!((&test["OS"], test.get("Cores"), test.get("Screen")), ("Android", Some("2"), None));
    assert_eq!(Vec::from_iter(test.texts()), ["Android", "Chrome", "2"]);
    assert_eq!(Vec::from_iter(test.indices()), [1usize, 1, 0]);
    assert!(format!("{test:?}").contains("Android"));
    Ok(())
}

#[test]
fn the_texts_of_a_test_live_as_long_as_its_suite() -> Result<(), Error> {
    let suite = Suite::new(&phones(), vec![vec![0, 0, 1]])?;
    let texts: Vec<&str> = suite.tests().flat_map(Test::texts).collect();
    let names: Vec<&str> = suite.tests().filter_map(|test| test.get("OS")).collect();
    assert_eq!((texts, names), (vec!["iOS", "Safari", "8"], vec!["iOS"]));
    Ok(())
}

#[test]
fn rows_must_fit_the_parameters_but_need_not_keep_the_rules() {
    let model = phones();
    assert!(Suite::new(&model, [[1, 0, 0]]).is_ok());
    assert!(matches!(Suite::new(&model, [[0, 0]]), Err(Error::InvalidInput(_))));
    assert!(matches!(Suite::new(&model, [[0, 0, 2]]), Err(Error::InvalidInput(_))));
}

#[test]
fn a_selection_keeps_the_chosen_spelling() -> Result<(), Error> {
    let values = [Value::new("Win10").with_aliases(["Win11"]), Value::new("Linux")];
    let mut suite = Suite::new(&Model::new([Parameter::with_values("OS", values)])?, [[1], [0]])?;
    assert!(suite.respell(1, 0, "Win11") && !suite.respell(1, 0, "Linux"));

    let selected: Suite = suite.select(|index| index == 1);
    assert_eq!(Vec::from_iter(selected.tests().flat_map(Test::texts)), ["Win11"]);
    assert_eq!(selected.rows(), [row([0])]);
    assert!(suite.select(|_| false).is_empty());
    Ok(())
}
