//! The check of a suite's file.

mod findings;
mod gate;
mod json;
mod text;

pub use findings::Findings;
pub use gate::Gate;
pub use json::document;
pub use text::write;
