//! Lower bounds say how many rows every complete suite needs. Each is proven: by counting on a stem
//! of columns, or by a clique of interactions that exclude each other. `exact` can raise them.

mod clique;
mod exclusion;
mod pool;
mod stems;
#[cfg(test)]
mod tests;

pub(crate) use self::exclusion::{Clique, CliqueBound};
pub(crate) use self::pool::Pool;
pub(crate) use self::stems::lower_bound;
