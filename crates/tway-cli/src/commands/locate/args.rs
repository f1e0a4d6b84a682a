//! The options of `tway locate`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use tway_formats::SuiteFormat;

use crate::args::{ModelArgs, at_least_one, one_of};

#[derive(clap::Args)]
#[command(mut_args = ModelArgs::allow_paths_after_levels)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(super) model: ModelArgs,

    /// Tests with a column that says pass or fail, or the results file of `tway run`
    #[arg(required_unless_present = "levels")]
    pub(super) results: Vec<PathBuf>,

    /// The column of the results; repeat it if tests were run several times [default: detected]
    #[arg(long = "column", value_name = "NAME", help_heading = "Results")]
    pub(super) columns: Vec<String>,

    /// Ask for at most N further tests
    #[arg(long, value_name = "N", default_value = "10", help_heading = "Output")]
    #[arg(value_parser = at_least_one)]
    pub(super) next: NonZeroUsize,

    /// Write the further tests to this file, with an empty column for their results
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,

    /// Their format [default: by the file's extension, or tsv]
    #[arg(long, help_heading = "Output")]
    #[arg(ignore_case = true, value_parser = one_of(SuiteFormat::ALL, SuiteFormat::name))]
    pub(super) format: Option<SuiteFormat>,

    /// Write the findings as JSON; - for standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) json: Option<PathBuf>,
}
