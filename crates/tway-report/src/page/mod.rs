//! The report: one HTML page that needs no other file and no network.

mod content;
mod data;
mod html;
mod table;

pub use content::EXAMPLES;
pub(crate) use content::{Content, Mark};
pub use html::Page;
pub(crate) use table::Table;
