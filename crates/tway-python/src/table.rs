//! A truth table, such as the answers of a Python function, as a rule.

use std::collections::BTreeMap;

use tway::Expr;

/// The condition whose truth is `table`, which has one byte for each combination of values of the
/// `columns`, given as `(parameter, number of values)`. The last column varies fastest.
pub(crate) fn condition(columns: &[(usize, usize)], table: &[u8]) -> Expr {
    let mut clauses = Vec::new();
    forbid(columns, table, &mut Vec::new(), &mut clauses);
    Expr::All(clauses)
}

/// Adds a clause for each forbidden block under `path`. Values that the rest of the table treats
/// alike share their clauses, so a function that ignores an argument costs nothing for it.
fn forbid(columns: &[(usize, usize)], table: &[u8], path: &mut Vec<Expr>, clauses: &mut Vec<Expr>) {
    if !table.contains(&0) {
        return;
    }
    let split = columns.split_first().filter(|_| table.iter().any(|&allowed| allowed != 0));
    let Some((&(parameter, size), rest)) = split else {
        return clauses.push(!Expr::All(path.clone()));
    };
    let mut alike: BTreeMap<&[u8], Vec<usize>> = BTreeMap::new();
    for (value, block) in table.chunks(table.len() / size).enumerate() {
        alike.entry(block).or_default().push(value);
    }
    let depth = path.len();
    for (block, values) in alike {
        if values.len() < size {
            path.push(Expr::In(parameter, values));
        }
        forbid(rest, block, path, clauses);
        path.truncate(depth);
    }
}
