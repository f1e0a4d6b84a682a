//! The `tway` command, run as a user runs it.

mod browser;
mod check;
mod docs;
mod extend;
mod generate;
#[cfg(unix)]
mod interrupt;
mod json;
mod locate;
mod output;
mod pict;
mod pict_cases;
#[cfg(unix)]
mod run;
mod support;
mod usage;
mod verify;
