//! Calling the `tway` command on a model's file.

use std::path::{Path, PathBuf};
use std::process::Command;

pub const RELEASE_BINARY: &str = "target/release/tway";

#[derive(clap::Args)]
pub struct TwayCommand {
    /// The tway binary
    #[arg(long, default_value = RELEASE_BINARY)]
    tway: PathBuf,
    /// Further options for `tway generate`
    #[arg(last = true)]
    pub options: Vec<String>,
}

impl TwayCommand {
    pub fn call(&self, subcommand: &str, model: &Path, strength: usize) -> Command {
        let mut command = Command::new(&self.tway);
        command.arg(subcommand).arg(model).args(["-t", &strength.to_string()]);
        command
    }
}
