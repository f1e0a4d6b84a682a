//! The verifier's options and findings.

use tway::{
    Coverage, Error, Fault, Group, Interaction, InvalidRow, Model, Parameter, Value, Verification,
    Verifier,
};

use crate::support::{phones, raised, row};

#[test]
fn invalid_rows_cover_nothing_and_open_rows_cover_what_they_have() -> Result<(), Error> {
    let rows = [row([0, 0, 0]), row([1, 0, 1]), vec![Some(1), Some(1), None]];
    let verification = tway::verify(&phones(), &rows)?;
    assert!(!verification.is_ok());

    let Verification { invalid_rows, coverage, missing, impossible, .. } = verification;
    let [InvalidRow { row, fault, .. }] = &invalid_rows[..] else { panic!("{invalid_rows:?}") };
    assert_eq!((*row, fault), (1usize, &Fault::Rules(vec![0usize])));
    assert_eq!((coverage.required, coverage.covered, coverage.impossible), (11, 4, 1));
    assert_eq!((coverage.missing(), coverage.share()), (7u64, 4.0f64 / 11.0));
    let forbidden: Interaction = vec![(0usize, 1usize), (1, 0)];
    assert_eq!(impossible, [forbidden]);
    assert!(missing.len() == 7 && missing.contains(&vec![(0, 0), (1, 1)]));
    Ok(())
}

#[test]
fn two_negative_values_make_a_row_invalid() -> Result<(), Error> {
    let values = || [Value::new("1"), Value::new("-1").negative()];
    let model = Model::new(["A", "B"].map(|name| Parameter::with_values(name, values())))?;
    assert_eq!(
        tway::verify(&model, &[row([1, 1])])?.invalid_rows[0].fault,
        Fault::SeveralNegatives
    );
    Ok(())
}

#[test]
fn the_options_narrow_what_is_measured_and_listed() -> Result<(), Error> {
    let (model, rows) = (phones(), [row([0, 0, 0]), row([1, 1, 0])]);
    assert_eq!(Verifier::default().verify(&model, &rows), tway::verify(&model, &rows));

    let brief = Verifier::new().examples(2).threads(1).verify(&model, &rows)?;
    assert_eq!((brief.missing.len(), brief.coverage.missing()), (2, 5));
    assert!(Verifier::new().only(Group::new(1, [0, 1])).verify(&model, &rows)?.is_ok());
    assert_eq!(Verifier::new().cancel(raised()).verify(&model, &rows), Err(Error::Cancelled));
    Ok(())
}

#[test]
fn a_hundred_examples_are_listed_by_default() -> Result<(), Error> {
    assert_eq!(tway::verify(&Model::from_levels("11^2")?, &[])?.missing.len(), 100);
    Ok(())
}

#[test]
fn nothing_required_is_fully_covered() {
    assert_eq!((Coverage::default().missing(), Coverage::default().share()), (0, 1.0));
    assert!(Verification::default().is_ok());
}
