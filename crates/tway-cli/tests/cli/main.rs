//! The `tway` command, run as a user runs it.

mod browser;
mod check;
mod docs;
mod extend;
mod generate;
#[cfg(unix)]
mod interrupt;
mod json;
mod output;
mod pict;
mod pict_cases;
mod support;
mod usage;
mod verify;
