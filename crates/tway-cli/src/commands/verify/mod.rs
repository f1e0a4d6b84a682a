//! `tway verify`: are the rows valid, and what do they cover?

mod gate;
mod json;
mod text;

use std::collections::BTreeMap;
use std::path::PathBuf;

use tway::analysis::Profile;
use tway::{Model, Row};
use tway_formats::SuiteFile;

use crate::args::search::Submodels;
use crate::args::show::{Format, ShowArgs};
use crate::args::{ModelArgs, name_of};
use crate::failure::{Exit, Failure};
use crate::flaw::Flaw;
use crate::measure::Measurement;
use crate::output::Destination;
use crate::report::{self, Mark, Report, Table};
use crate::words::{self, count};
use crate::{interrupt, terminal};
use gate::Gate;

#[derive(clap::Args)]
#[command(mut_args = ModelArgs::allow_paths_after_levels)]
pub(crate) struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The tests, as TSV, CSV, JSON or a workbook, or - for standard input
    #[arg(required_unless_present = "levels")]
    suite: Option<PathBuf>,

    /// What a group of parameters meant when the suite was generated
    #[arg(long, value_enum, value_name = "MEANING", default_value_t, help_heading = "Model")]
    submodels: Submodels,

    /// Pass when at least this share is covered, such as 95 or 99.5%; invalid rows still fail
    #[arg(long, value_name = "PERCENT", default_value = "100")]
    min_coverage: Gate,

    /// Look for redundant rows even in a suite so large that it takes long
    #[arg(long)]
    thorough: bool,

    #[command(flatten)]
    show: ShowArgs,

    /// Write a self-contained HTML page about the suite
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    report: Option<PathBuf>,
}

/// What `verify` found.
struct Findings<'a> {
    model: &'a Model,
    file: &'a SuiteFile,
    /// The invalid rows, by index.
    invalid: BTreeMap<usize, Flaw>,
    measurement: Measurement,
    gate: Gate,
}

pub(crate) fn run(mut args: Args) -> Result<Exit, Failure> {
    let suite = match (args.model.take_path_after_levels(), args.suite.take()) {
        (Some(suite), None) | (None, Some(suite)) => suite,
        (None, None) => return Err(Failure::new("name a suite, or - for standard input")),
        (Some(_), Some(_)) => {
            return Err(Failure::new("a model's file cannot be used with --levels"));
        }
    };
    let mut taken = args.model.files();
    taken.extend([(suite.clone(), "the suite"), ("-".into(), "where the findings go")]);
    let page = args.report.as_deref().map(|path| Destination::new(path, &taken)).transpose()?;
    let mut loaded = args.model.load()?;
    *loaded.file.model_mut() = tway::Submodels::from(args.submodels).promise(loaded.model())?;
    let model = loaded.model();
    let file = args.model.read_suite(model, &suite)?;
    remark_on_columns(model, &file);

    let rows = rows_that_count(&file);
    let most = args.show.most();
    let examples = if page.is_some() { most.max(report::EXAMPLES) } else { most };
    let cancel = interrupt::cancel();
    let mut measurement =
        Measurement::new(model, &rows, examples, &cancel).map_err(|error| loaded.failure(error))?;
    if args.thorough && measurement.profile.is_none() {
        measurement.profile = Some(Profile::new(model, &rows, &cancel)?);
    }
    let findings = Findings::new(model, &file, measurement, args.min_coverage);
    match args.show.format {
        Format::Text => Destination::Stdout.write(|out| text::write(&findings, most, out))?,
        Format::Json => Destination::Stdout.write_json(&json::document(&findings, most))?,
    }
    if let Some(page) = page {
        let report = Report {
            title: format!("{} against {}", name_of(&suite), loaded.name),
            verdict: findings.verdict(),
            passed: findings.passed(),
            model,
            rows: &rows,
            table: Table::of_file(model, &file),
            marks: findings.marks(),
            measurement: &findings.measurement,
            statistics: None,
        };
        report.write(&page)?;
    }
    Ok(if findings.passed() { Exit::Fine } else { Exit::Failed })
}

fn remark_on_columns(model: &Model, file: &SuiteFile) {
    let missing = file.missing_columns();
    if !missing.is_empty() {
        let names = words::parameters(model, &missing);
        terminal::warn(format_args!("the suite has no column for {names}"));
    }
    if !file.extra_columns().is_empty() {
        let names = words::list(file.extra_columns().iter().map(|column| column.name()), 6);
        terminal::note(format_args!("columns that are not parameters are ignored: {names}"));
    }
}

/// The file's rows. One with an unknown value is invalid, so it is emptied and covers nothing.
fn rows_that_count(file: &SuiteFile) -> Vec<Row> {
    let mut rows = file.rows().to_vec();
    for &(row, _) in file.unknown_cells() {
        rows[row].fill(None);
    }
    rows
}

impl<'a> Findings<'a> {
    fn new(
        model: &'a Model,
        file: &'a SuiteFile,
        mut measurement: Measurement,
        gate: Gate,
    ) -> Self {
        let unknown =
            file.unknown_cells().chunk_by(|a, b| a.0 == b.0).map(|cells| (cells[0].0, None));
        let faulty = measurement.verification.invalid_rows.iter();
        let invalid: BTreeMap<_, _> = unknown
            .chain(faulty.map(|invalid| (invalid.row, Some(invalid.fault.clone()))))
            .map(|(row, fault)| (row, Flaw::new(file, row, fault)))
            .collect();
        if let Some(profile) = &mut measurement.profile {
            profile.redundant.retain(|row| !invalid.contains_key(row));
        }
        Self { model, file, invalid, measurement, gate }
    }

    fn passed(&self) -> bool {
        self.invalid.is_empty() && self.gate.admits(&self.measurement.verification.coverage)
    }

    /// The result in one line.
    fn verdict(&self) -> String {
        let coverage = &self.measurement.verification.coverage;
        let validity = match self.invalid.len() {
            0 => "all valid".into(),
            invalid => format!("{} invalid", words::number(invalid)),
        };
        let mut verdict = format!("{}, {validity}; ", count(self.file.rows().len(), "row"));
        verdict += &match coverage.missing() {
            0 => "every combination is covered".into(),
            missing => {
                format!(
                    "{} covered, {} missing",
                    words::percent(coverage),
                    count(missing, "combination")
                )
            }
        };
        if !self.gate.is_full() {
            verdict += &format!(" (the minimum is {}%)", self.gate.percent());
        }
        verdict
    }

    fn marks(&self) -> Vec<Mark> {
        let mark = |(&row, flaw): (&usize, &Flaw)| Mark {
            row,
            kind: "invalid",
            reasons: flaw.reasons(self.model),
        };
        self.invalid.iter().map(mark).collect()
    }
}
