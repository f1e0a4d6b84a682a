//! The `tway` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(tway_cli::main(std::env::args_os()))
}
