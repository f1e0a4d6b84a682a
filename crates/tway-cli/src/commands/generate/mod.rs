//! `tway generate`: from a model to a verified suite.

mod extend;
mod outputs;
mod remarks;
mod shard;
mod stats;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use tway::{Model, Outcome};
use tway_formats::ExtraColumn;

use crate::args::search::Submodels;
use crate::args::{Loaded, ModelArgs, SearchArgs};
use crate::failure::{Exit, Failure};
use crate::measure::Measurement;
use crate::output::Destination;
use crate::report::{self, Report, Table};
use crate::words::count;
use crate::{interrupt, terminal};
use extend::{Changes, Old};
use outputs::{OutputArgs, Outputs};
use shard::Shard;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    search: SearchArgs,

    /// Keep these tests, mend those that no longer fit the model, and add what is missing
    #[arg(long, value_name = "SUITE", help_heading = "Suite")]
    extend: Option<PathBuf>,

    /// Cover as much as possible with at most N tests
    #[arg(long, value_name = "N", help_heading = "Suite")]
    #[arg(value_parser = crate::args::at_least_one)]
    max_tests: Option<NonZeroUsize>,

    /// Write only part I of N, for one of N parallel jobs
    #[arg(long, value_name = "I/N", help_heading = "Suite")]
    shard: Option<Shard>,

    #[command(flatten)]
    outputs: OutputArgs,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    args.require_sound_shards()?;
    let outputs = args.outputs.open(args.model.files(), args.extend.as_deref())?;
    let loaded = args.model.load()?;
    let model = loaded.model();
    if args.search.submodels == Submodels::Mixed {
        remarks::on_groups(&loaded);
    }
    let old = args.read_old(&loaded)?;

    let mut outcome = args.search.generate(&loaded, |mut generator| {
        if let Some(old) = &old {
            generator = generator.extend(old.rows().iter().cloned());
        }
        args.max_tests
            .into_iter()
            .fold(generator, |generator, most| generator.max_tests(most.get()))
    })?;
    remarks::on_dead_values(model, &outcome.dead_values);
    let changes = old.as_ref().map(|old| old.carry_over(&mut outcome.suite));
    let extra = old.as_ref().map(Old::extra_columns).unwrap_or_default();
    if let Some((old, path)) = old.as_ref().zip(args.replaced_suite()) {
        old.back_up(path)?;
    }
    write_suite(&outputs, &outcome, &extra, args.shard)?;

    changes.iter().for_each(Changes::tell);
    terminal::summary(remarks::summary(&outcome, args.shard));
    if let Some(file) = &outputs.stats {
        file.write_json(&stats::document(&args, model, &outcome, changes.as_ref()))?;
    }
    if outcome.statistics.interrupted {
        if outputs.report.is_some() {
            terminal::note("the report is not written after an interruption");
        }
        return Ok(Exit::Interrupted);
    }
    if let Some(page) = &outputs.report {
        let table = Table::of_suite(&outcome.suite, &extra);
        let promised = tway::Submodels::from(args.search.submodels).promise(model)?;
        write_report(page, &loaded.name, &promised, &outcome, table, changes.as_ref())?;
    }
    Ok(Exit::Fine)
}

impl Args {
    /// Every job generates the whole suite and keeps its part, so all must get the same suite.
    fn require_sound_shards(&self) -> Result<(), Failure> {
        if self.shard.is_none() {
            return Ok(());
        }
        if self.search.time.is_some() {
            let message =
                "with --time each job finds another suite, so the shards would leave gaps";
            return Err(Failure::new(message).help(
                "use --effort high, or save a suite once and give each job `--extend SUITE --shard I/N`",
            ));
        }
        if self.replaced_suite().is_some() {
            return Err(Failure::new(
                "one shard would replace the whole suite; give -o another name",
            ));
        }
        Ok(())
    }

    /// The old suite, if the new one is written over it.
    fn replaced_suite(&self) -> Option<&Path> {
        self.extend.as_deref().filter(|old| self.outputs.replaces(old))
    }

    fn read_old<'a>(&self, loaded: &'a Loaded) -> Result<Option<Old<'a>>, Failure> {
        let Some(path) = &self.extend else {
            remarks::on_own_tests(loaded);
            return Ok(None);
        };
        let old = Old::new(loaded, self.model.read_suite(loaded.model(), path)?)?;
        match self.max_tests.filter(|most| most.get() < old.rows().len()) {
            Some(most) => Err(Failure::new(format!(
                "--max-tests {most} leaves no room for the {} to keep",
                count(old.rows().len(), "test")
            ))),
            None => Ok(Some(old)),
        }
    }
}

fn write_suite(
    outputs: &Outputs,
    outcome: &Outcome,
    extra: &[ExtraColumn],
    shard: Option<Shard>,
) -> Result<(), Failure> {
    match shard {
        None => outputs.write_suite(&outcome.suite, extra.to_vec()),
        // The other jobs will split a different suite.
        Some(_) if outcome.statistics.interrupted => Err(tway::Error::Cancelled.into()),
        Some(shard) => {
            outputs.write_suite(&shard.of_suite(&outcome.suite), shard.of_columns(extra))
        }
    }
}

fn write_report(
    page: &Destination,
    name: &str,
    model: &Model,
    outcome: &Outcome,
    table: Table<'_>,
    changes: Option<&Changes<'_>>,
) -> Result<(), Failure> {
    let rows = outcome.suite.rows();
    let report = Report {
        title: format!("Tests for {name}"),
        verdict: remarks::summary(outcome, None),
        passed: outcome.statistics.coverage.missing() == 0,
        model,
        rows: &rows,
        table,
        marks: changes.map(Changes::marks).unwrap_or_default(),
        measurement: &Measurement::new(model, &rows, report::EXAMPLES, &interrupt::cancel())?,
        statistics: Some(&outcome.statistics),
    };
    report.write(page)
}
