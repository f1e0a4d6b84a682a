use super::*;
use crate::testing::incomplete_sets;

#[test]
fn value_groups_have_their_stated_orders() {
    for values in 2..=9 {
        for group in ValueGroup::all(values) {
            // A row of all the values has a different image under each element.
            let (order, mut images) = (group.order, BTreeSet::new());
            Group { width: values, cycle: 1, values: group }
                .develop((0..values as u16).collect(), &mut images);
            assert_eq!(images.len(), order, "{values} values");
        }
    }
}

#[test]
fn annealing_counts_unmet_orbits_truly() {
    let mut rng = Rng::new(1);
    for symmetry in Symmetry::all(3, 3, 6) {
        let orbits = Orbits::new(&symmetry.group, 3, 3, symmetry.has_constant_rows());
        let mut search = Starters::random(&orbits, (2, symmetry.group.width), 3, &mut rng);
        search.anneal(&orbits, 20_000, &mut rng, &Control::default());
        assert_eq!(search.unmet, Starters::new(&orbits, search.rows.clone(), 3).unmet);
    }
}

#[test]
fn developed_starters_cover_everything() {
    let (mut rng, mut found) = (Rng::new(2), 0);
    for (values, strength, width, rows) in
        [(3, 3, 6, 60), (4, 2, 6, 30), (2, 4, 7, 40), (5, 2, 7, 45)]
    {
        // With two fixed values, their own interactions are left to IPOG.
        for symmetry in Symmetry::all(values, strength, width)
            .iter()
            .filter(|s| s.group.values.moved + 1 >= values)
        {
            let starters = symmetry.starters_within(rows);
            if let Ok(array) = symmetry.attempt(starters, 500_000, &mut rng, &Control::default()) {
                assert!(array.len() <= symmetry.rows(starters), "{symmetry:?}");
                assert_eq!(incomplete_sets(&array, values, strength), 0, "{symmetry:?}");
                found += 1;
            }
        }
    }
    assert!(found > 20, "{found}");
}
