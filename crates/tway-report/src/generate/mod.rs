//! A generated suite.

mod page;
mod remarks;
mod shard;
mod statistics;

pub use page::page;
pub use remarks::{dead_values, needless_groups, summary};
pub use shard::Shard;
pub use statistics::{Settings, statistics};
