//! The subcommands, one module each.

mod generate;
mod locate;
mod run;

use crate::failure::{Exit, Failure};
use crate::terminal;

/// Small, verified test suites in which every combination of a few values appears
#[derive(clap::Parser)]
#[command(name = "tway", bin_name = "tway", version)]
#[command(after_help = "Exit codes: 0 fine; 1 the suite or its tests fail; \
                        2 bad usage or input; 130 interrupted.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print only warnings and errors on standard error
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Generate a suite from a model
    Generate(generate::Args),
    /// Run a command for each test, then isolate the combinations that make it fail
    Run(run::Args),
    /// Find the combinations behind the failures of tests that were run elsewhere
    Locate(locate::Args),
}

impl Cli {
    pub(crate) fn run(self) -> Result<Exit, Failure> {
        if self.quiet {
            terminal::silence();
        }
        match self.command {
            Command::Generate(args) => generate::run(args),
            Command::Run(args) => run::run(args),
            Command::Locate(args) => locate::run(args),
        }
    }
}
