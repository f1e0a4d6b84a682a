//! `tway verify`: are the rows valid, and what do they cover?

use std::path::PathBuf;

use tway::{Model, Verifier};
use tway_formats::SuiteFile;
use tway_report::verify::{self, Findings, Gate};
use tway_report::{EXAMPLES, words};

use crate::args::search::Submodels;
use crate::args::show::{Format, ShowArgs};
use crate::args::{ModelArgs, name_of};
use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::{interrupt, terminal};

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

    let most = args.show.most();
    let examples = if page.is_some() { most.max(EXAMPLES) } else { most };
    let cancel = interrupt::cancel();
    let verifier =
        Verifier::new().examples(examples).thorough(args.thorough).cancel(cancel.clone());
    let findings = Findings::new(model, &file, &verifier, args.min_coverage);
    let findings = findings.map_err(|error| loaded.failure(error))?;
    words::unlisted_groups(model, &findings.measurement).into_iter().for_each(terminal::note);
    match args.show.format {
        Format::Text => Destination::Stdout.write(|out| verify::write(&findings, most, out))?,
        Format::Json => Destination::Stdout.write_json(&verify::document(&findings, most))?,
    }
    if let Some(page) = page {
        let report =
            findings.page(format!("{} against {}", name_of(&suite), loaded.name), &cancel)?;
        page.write(|out| report.write(out))?;
    }
    Ok(if findings.passed() { Exit::Fine } else { Exit::Failed })
}

fn remark_on_columns(model: &Model, file: &SuiteFile) {
    let missing = file.missing_columns();
    if !missing.is_empty() {
        let names = words::parameters(model, &missing);
        terminal::warn(format_args!("the suite has no column for {names}"));
    }
    if let Some(names) = words::extra_columns(file) {
        terminal::note(format_args!("columns that are not parameters are ignored: {names}"));
    }
}
