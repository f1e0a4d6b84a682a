//! Exact methods ask the SAT solver whether so many rows can hold some interactions. Asked of a few
//! rows, that is a large-neighbourhood search. Asked of all rows, a "no" is a lower bound.
//!
//! Both follow Sammy. Both count their work, so their results do not depend on the machine.

mod neighbourhood;
mod proof;
mod question;
#[cfg(test)]
mod tests;

pub(crate) use self::neighbourhood::NeighbourhoodSearch;
pub(crate) use self::proof::Prover;
