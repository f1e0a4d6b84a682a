//! `tway completions` and `tway man`, both made from the definition of the command line.

use std::path::PathBuf;

use clap::Command;

use crate::failure::{Exit, Failure};
use crate::output::Destination;

#[derive(clap::Args)]
pub(crate) struct CompletionsArgs {
    /// The shell that will load the script
    shell: clap_complete::Shell,
}

#[derive(clap::Args)]
pub(crate) struct ManArgs {
    /// Print the page of this subcommand
    command: Option<String>,

    /// Write every page into this folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "command")]
    into: Option<PathBuf>,
}

pub(crate) fn completions(args: &CompletionsArgs, mut root: Command) -> Result<Exit, Failure> {
    // The generator panics when a write fails, so it never sees the real output.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "tway", &mut script);
    Destination::Stdout.write(|out| out.write_all(&script))?;
    Ok(Exit::Fine)
}

pub(crate) fn man(args: &ManArgs, root: Command) -> Result<Exit, Failure> {
    let mut root = root.disable_help_subcommand(true);
    if let Some(folder) = &args.into {
        std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(root, folder))
            .map_err(|error| Failure::new(format!("cannot write {}: {error}", folder.display())))?;
        return Ok(Exit::Fine);
    }
    root.build();
    let command = match &args.command {
        None => &root,
        Some(name) => root
            .find_subcommand(name)
            .ok_or_else(|| Failure::new(format!("tway has no subcommand `{name}`")))?,
    };
    Destination::Stdout.write(|out| clap_mangen::Man::new(command.clone()).render(out))?;
    Ok(Exit::Fine)
}
