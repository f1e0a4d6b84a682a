//! An orthogonal array has `v^t` rows that hold every interaction exactly once.
//!
//! Over a field, the rows are the polynomials of degree below `t` and the columns their values
//! (Bush). Other orders multiply the arrays of their prime powers (MacNeish).

use tway_model::table::Table;

use super::field::{Field, prime_powers};

/// The most columns that [`orthogonal_array`] can have.
pub(crate) fn orthogonal_width(values: usize, strength: usize) -> usize {
    let width = |(order, prime): (usize, usize)| {
        (order + 1 + usize::from(strength == 3 && prime == 2)).max(strength + 1)
    };
    prime_powers(values).into_iter().map(width).min().unwrap_or(0)
}

pub(crate) fn orthogonal_array(values: usize, strength: usize, width: usize) -> Table {
    let fields: Vec<Field> =
        prime_powers(values).into_iter().filter_map(|(order, _)| Field::new(order)).collect();
    let column = |column: usize| {
        fields.iter().fold(vec![0], |so_far, field| {
            let digits = field.products(&vector(field, strength, column));
            let base = field.order() as u16;
            let extend = |high: u16| digits.iter().map(move |digit| high * base + digit);
            so_far.into_iter().flat_map(extend).collect()
        })
    };
    Table::from_columns(&(0..width).map(column).collect::<Vec<_>>())
}

/// A column's vector. Any `strength` of them are independent.
fn vector(field: &Field, strength: usize, column: usize) -> Vec<u16> {
    let unit = |at: usize| (0..strength).map(|place| u16::from(place == at)).collect();
    match column.checked_sub(field.order()) {
        // In a small field only the unit vectors and their sum are left.
        _ if field.order() < strength && column < strength => unit(column),
        _ if field.order() < strength => vec![1; strength],
        None => {
            let next = |&power: &u16| Some(field.multiply(power, column as u16));
            std::iter::successors(Some(1), next).take(strength).collect()
        }
        // The point at infinity, and then the nucleus of a conic in even characteristic.
        Some(beyond) => unit(strength - 1 - beyond),
    }
}
