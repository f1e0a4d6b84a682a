//! The one way in for all text: bytes are loaded, decoded, and become a [`Source`].

mod decode;
pub(crate) mod json;
mod load;
pub(crate) mod names;
mod source;
pub(crate) mod typography;

pub use decode::Encoding;
pub(crate) use decode::decode;
pub(crate) use load::{load, load_path, require_size};
pub(crate) use source::{Source, Span};
