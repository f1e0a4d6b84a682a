//! The arguments of the subcommands that print findings.

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct ShowArgs {
    /// Text for people, or JSON for programs
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    pub(crate) format: Format,

    /// List at most N findings of each kind, or `all` [default: 20 in text, 1000 in JSON]
    #[arg(long, value_name = "N", value_parser = parse_most)]
    show: Option<usize>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

impl ShowArgs {
    /// How many findings of one kind are listed.
    pub(crate) fn most(&self) -> usize {
        self.show.unwrap_or(match self.format {
            Format::Text => 20,
            Format::Json => 1000,
        })
    }
}

fn parse_most(text: &str) -> Result<usize, String> {
    // A model can miss billions of combinations, and each listed one is held in memory.
    const ALL: usize = 1_000_000;
    match text.parse() {
        _ if text == "all" => Ok(ALL),
        Ok(most) if most <= ALL => Ok(most),
        _ => Err(format!("write `all`, or a number up to {ALL}")),
    }
}
