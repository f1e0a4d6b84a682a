//! The `tway` command, which generates, checks and runs combinatorial test suites.
//!
//! This crate is a program. To generate suites from Rust, use the `tway` crate.

mod args;
mod commands;
mod failure;
mod interrupt;
mod output;
mod progress;
mod results;
mod terminal;

use std::ffi::OsString;

use clap::Parser;

use crate::commands::Cli;
use crate::failure::Exit;

/// Runs the command line `args`, whose first item is the program's name, and returns the exit
/// code. This is how the Python package ships the command.
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = match Cli::try_parse_from(commands::pict::implied(args)) {
        Ok(cli) => cli.run().unwrap_or_else(failure::Failure::report),
        Err(usage) => {
            // Help that cannot be printed has no reader to tell.
            let _ = usage.print();
            if usage.use_stderr() { Exit::BadInput } else { Exit::Fine }
        }
    };
    exit as u8
}
