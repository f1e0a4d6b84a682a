use super::field::Field;
use super::*;
use crate::construct::{binary_array, binary_rows};
use crate::testing::incomplete_sets;

#[test]
fn fields_obey_the_axioms() {
    for order in [2, 3, 4, 5, 8, 9, 16, 25, 27] {
        let field = Field::new(order).unwrap();
        let elements = || 0..order as u16;
        for a in elements() {
            assert_eq!((field.add(a, 0), field.multiply(a, 1)), (a, a));
            assert!(elements().any(|b| field.add(a, b) == 0));
            assert!(a == 0 || field.multiply(a, field.invert(a)) == 1);
            for (b, c) in elements().flat_map(|b| elements().map(move |c| (b, c))) {
                assert_eq!(field.add(field.add(a, b), c), field.add(a, field.add(c, b)));
                let products = field.add(field.multiply(a, b), field.multiply(a, c));
                assert_eq!(field.multiply(a, field.add(b, c)), products);
            }
        }
    }
    assert!(Field::new(1).is_none() && Field::new(12).is_none());
}

#[test]
fn incidence_is_a_zero_inner_product() {
    for (order, dimension) in [(2, 5), (3, 4), (4, 3), (9, 2)] {
        let (space, points) = (
            ProjectiveSpace::new(order, dimension).unwrap(),
            ProjectiveSpace::count_points(order, dimension).unwrap(),
        );
        for (a, b) in (0..points).flat_map(|a| (0..points).map(move |b| (a, b))) {
            let terms = space
                .vector(a)
                .into_iter()
                .zip(space.vector(b))
                .map(|(x, y)| space.field.multiply(x, y));
            let product = terms.fold(0, |sum, term| space.field.add(sum, term));
            assert_eq!(space.incident(a)[b / 64] >> (b % 64) & 1 == 1, product == 0);
        }
    }
}

#[test]
fn orthogonal_arrays_cover_at_their_full_width() {
    for (values, strength, width) in [
        (2, 4, 5),
        (3, 2, 4),
        (4, 3, 6),
        (5, 4, 6),
        (6, 2, 3),
        (8, 3, 10),
        (9, 2, 10),
        (12, 2, 4),
        (6, 3, 4),
    ] {
        assert_eq!(orthogonal_width(values, strength), width);
        let array = orthogonal_array(values, strength, width);
        assert_eq!(
            (array.len(), incomplete_sets(&array, values, strength)),
            (values.pow(strength as u32), 0)
        );
    }
}

#[test]
fn binary_arrays_have_the_proven_sizes() {
    for (columns, rows) in
        [(2, 4), (3, 4), (4, 5), (5, 6), (10, 6), (11, 7), (35, 8), (36, 9), (126, 10)]
    {
        let array = binary_array(columns);
        assert_eq!(
            (binary_rows(columns), array.len(), incomplete_sets(&array, 2, 2)),
            (rows, rows, 0)
        );
    }
}

#[test]
fn a_family_counts_its_uncovered_sets_truly() {
    let (mut rng, mut perfect, mut imperfect) = (Rng::new(1), 0, 0);
    for (order, strength, width) in
        [(2, 3, 7), (3, 2, 11), (3, 3, 9), (4, 3, 12), (3, 4, 8), (2, 5, 8)]
    {
        let geometry = Geometry::new(order, strength).unwrap();
        for shape in FamilyShape::all(order, strength, width, 3 * order.pow(strength as u32)) {
            let found =
                geometry.search(shape, 6 * shape.cost(), 1000, rng.fork(), &Control::default());
            let (array, uncovered) = found.array.unwrap();
            assert_eq!(array.len(), shape.rows());
            // Dependent points in every layer can still cover a set between them, but seldom do.
            let incomplete = incomplete_sets(&array, order, strength);
            assert!(
                incomplete <= uncovered && (order <= shape.layers || incomplete == uncovered),
                "{shape:?}"
            );
            *if uncovered == 0 { &mut perfect } else { &mut imperfect } += 1;
        }
    }
    assert!(perfect > 5 && imperfect > 5, "{perfect} and {imperfect}");
}
