//! Matching a table to a model: its headings to parameters, and its cells to values.

mod cells;
mod dates;
mod file;
mod header;
mod readings;
pub(crate) mod rows;

pub(crate) use cells::{Cell, Values};
pub use file::{ExtraColumn, SuiteFile};
pub(crate) use header::{Fit, Headings, Layout};
pub(crate) use rows::embedded;
