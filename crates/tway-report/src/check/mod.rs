//! The check of a model.

mod json;
mod text;

pub use json::{contradiction, document};
pub use text::write;
