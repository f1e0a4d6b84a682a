//! The options of PICT's language that a model's file cannot state itself.

use tway_formats::PictOptions;

#[derive(clap::Args)]
pub(super) struct DialectArgs {
    /// The character between values, as PICT's /d
    #[arg(long, value_name = "CHAR", default_value_t = ',')]
    #[arg(help_heading = HEADING, hide_short_help = true)]
    separator: char,

    /// The character between a value's aliases, as PICT's /a
    #[arg(long, value_name = "CHAR", default_value_t = '|')]
    #[arg(help_heading = HEADING, hide_short_help = true)]
    alias_separator: char,

    /// The character that marks a negative value, as PICT's /n
    #[arg(long, value_name = "CHAR", default_value_t = '~')]
    #[arg(help_heading = HEADING, hide_short_help = true)]
    negative_prefix: char,

    /// Let letter case count in names and values, as PICT's /c
    #[arg(long, help_heading = HEADING, hide_short_help = true)]
    case_sensitive: bool,
}

const HEADING: &str = "Models in PICT's language";

impl DialectArgs {
    /// The reader's options. A sub-model without a strength of its own takes `strength`.
    pub(super) fn options(&self, strength: Option<usize>) -> PictOptions {
        let options = PictOptions::new()
            .separator(self.separator)
            .alias_separator(self.alias_separator)
            .negative_prefix(self.negative_prefix)
            .case_sensitive(self.case_sensitive);
        strength.into_iter().fold(options, PictOptions::order)
    }
}
