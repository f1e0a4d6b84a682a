//! The rules as clauses, straight from the model's expressions and with no simplification.

mod gates;
mod integer;
mod rules;
mod sums;
mod terms;

pub(crate) use gates::Gates;
pub(crate) use rules::Encoding;
