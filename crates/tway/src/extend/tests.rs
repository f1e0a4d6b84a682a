use tway_testing::{Shape, for_each_case_of};

use super::*;
use crate::Parameter;

fn with_cell(row: &Row, parameter: usize, cell: Option<usize>) -> Row {
    let mut row = row.clone();
    row[parameter] = cell;
    row
}

#[test]
fn old_rows_lose_only_what_they_must() {
    let mut changed = 0;
    for_each_case_of(Shape::SMALL, |model, truth, rows| {
        let reconciled = reconcile(model, rows, &[], Cancel::new()).unwrap();
        let mut survivors = reconciled.rows.iter();
        for (old, fate) in rows.iter().zip(&reconciled.fates) {
            let cells = cells_of(old);
            let stays = matches!(fate, Fate::Kept | Fate::Completed);
            assert_eq!(stays, truth.is_valid(old) && !cells.is_empty());
            match fate {
                Fate::Kept | Fate::Completed => {
                    assert_eq!(survivors.next(), Some(old));
                    assert_eq!(*fate == Fate::Completed, old.contains(&None));
                }
                Fate::Changed { replaced: opened, .. } => {
                    let new = opened.iter().fold(old.clone(), |row, &p| with_cell(&row, p, None));
                    assert_eq!(survivors.next(), Some(&new));
                    assert!(truth.is_valid(&new));
                    assert!(opened.iter().all(|&p| !truth.is_valid(&with_cell(&new, p, old[p]))));
                    let one_will_do =
                        cells.iter().any(|&(p, _)| truth.is_valid(&with_cell(old, p, None)));
                    assert_eq!(opened.len() == 1, one_will_do);
                    changed += 1;
                }
                Fate::Dropped { superseded_by: Some(by), .. } => {
                    assert!(matches!(reconciled.fates[*by], Fate::Kept | Fate::Completed));
                }
                Fate::Dropped { .. } => {
                    assert!(
                        cells.iter().all(|&(p, v)| truth.valid.iter().all(|test| test[p] != v))
                    );
                }
            }
        }
        assert_eq!(survivors.next(), None);
    });
    assert!(changed > 100);
}

#[test]
fn one_early_cell_goes_rather_than_many_later_ones() {
    let mut model = Model::from_levels("2^5").unwrap();
    for other in ["P2", "P3", "P4", "P5"] {
        model.forbid([("P1", "1"), (other, "1")]).unwrap();
    }
    let rows = reconcile(&model, &[vec![Some(1); 5]], &[], Cancel::new()).unwrap().rows;
    let expected: Row = vec![None, Some(1), Some(1), Some(1), Some(1)];
    assert_eq!(rows, [expected]);
}

#[test]
fn an_unknown_value_changes_its_row_and_aliases_follow_the_survivors() {
    let values = [Value::new("443").with_aliases(["https"]), Value::new("80")];
    let parameters = [Parameter::with_values("Port", values), Parameter::new("Mode", 0..2)];
    let model = Model::new(parameters).unwrap();
    let old = [vec![None, None], vec![Some(0), None]];
    let reconciled = reconcile(&model, &old, &[(0, 0), (1, 1)], Cancel::new()).unwrap();
    let dropped = Fate::Dropped { fault: None, superseded_by: None };
    assert_eq!(reconciled.fates, [dropped, Fate::Changed { fault: None, replaced: vec![1] }]);
    let text = |row: usize, _| ["22", " HTTPS"][row];
    assert_eq!(reconciled.spellings(&model, text), [(0, 0, "https")]);
    for cell in [(1, 0), (2, 0), (0, 2)] {
        let refused = reconcile(&model, &old, &[cell], Cancel::new());
        assert!(matches!(refused, Err(Error::InvalidInput(_))), "{cell:?}");
    }
}
