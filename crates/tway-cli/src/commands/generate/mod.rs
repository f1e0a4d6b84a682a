//! `tway generate`: from a model to a verified suite.

mod remarks;
mod stats;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use tway_formats::{SuiteFormat, SuiteWriter};

use crate::args::{ModelArgs, SearchArgs, one_of};
use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    search: SearchArgs,

    /// Cover as much as possible with at most N tests
    #[arg(long, value_name = "N", help_heading = "Suite")]
    max_tests: Option<NonZeroUsize>,

    /// Write the suite to this file, whose extension picks the format
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// The suite's format [default: tsv]
    #[arg(long, help_heading = "Output")]
    #[arg(ignore_case = true, value_parser = one_of(SuiteFormat::ALL, SuiteFormat::name))]
    format: Option<SuiteFormat>,

    /// Write the figures of the run as JSON
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    stats: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let keep = args.model.files();
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let output = Destination::new(path, &keep)?;
    let stats = args.stats.as_deref().map(|path| Destination::new(path, &keep)).transpose()?;
    let loaded = args.model.load()?;
    remarks::on_groups(loaded.model());
    let outcome = args.search.generate(&loaded, |generator| match args.max_tests {
        Some(tests) => generator.max_tests(tests.get()),
        None => generator,
    })?;
    remarks::on_dead_values(loaded.model(), &outcome.dead_values);

    let writer = SuiteWriter::new(args.format.or(SuiteFormat::from_path(path)).unwrap_or_default());
    writer.check(&outcome.suite)?.iter().for_each(terminal::diagnostic);
    output.write(|out| writer.write(&outcome.suite, out))?;
    if let Some(stats) = stats {
        stats.write_json(&stats::Stats::new(&args.search, loaded.model(), &outcome))?;
    }
    terminal::summary(remarks::summary(&outcome));
    Ok(if outcome.statistics.interrupted { Exit::Interrupted } else { Exit::Fine })
}
