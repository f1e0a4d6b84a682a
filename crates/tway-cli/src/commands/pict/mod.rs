//! `tway pict`: PICT's flags, output and exit codes, over tway's engine.
//!
//! Scripts may take any text on standard error for trouble, so a clean run writes none.

mod combinations;
mod exit;
mod flags;
mod print;
mod results;
mod seeds;

use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;

use tway::{Generator, Outcome, Submodels, Suite};
use tway_formats::{Diagnostic, Kind, ModelFile, ModelFormat, ModelReader};
use tway_report::words;

use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::progress::SearchBar;
use crate::{interrupt, terminal};
use flags::{Flags, Output};
use print::Table;
use seeds::Seeds;

#[derive(clap::Args)]
#[command(override_usage = "tway pict MODEL [/o:N] [/d:C] [/a:C] [/n:C] [/e:FILE] [/r[:N]] ...")]
#[command(after_help = flags::HELP)]
pub(crate) struct Args {
    /// The model's file, then PICT's options
    #[arg(value_name = "MODEL", trailing_var_arg = true, allow_hyphen_values = true)]
    words: Vec<OsString>,
}

/// The command line, with the subcommand put in if the program is called `pict` or `pict.exe`.
pub(crate) fn implied(args: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut args: Vec<OsString> = args.into_iter().collect();
    let program = args.first().and_then(|program| Path::new(program).file_name());
    if program.is_some_and(|name| ["pict", "pict.exe"].iter().any(|p| name.eq_ignore_ascii_case(p)))
    {
        args.insert(1, "pict".into());
    }
    args
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let start = Instant::now();
    let asks_for_usage = |first: &OsString| first == "/?" || first == "-?";
    let Some((path, words)) = args.words.split_first().filter(|(first, _)| !asks_for_usage(first))
    else {
        Destination::Stdout
            .write(|out| writeln!(out, "Usage: pict MODEL [options]\n\n{}", flags::HELP))?;
        return Ok(Exit::PictOption);
    };
    let flags = Flags::parse(words).map_err(|failure| failure.exiting(Exit::PictOption))?;
    let file = read(Path::new(path), &flags)?;
    let seeds =
        flags.seed_file.as_deref().map(|path| Seeds::read(path, &file, &flags)).transpose()?;
    let outcome = generate(&file, &flags, seeds.as_ref())?;
    require_positive_test(&outcome.suite)?;

    if let Some(seed) = flags.seed {
        terminal::summary(format_args!("Used seed: {seed}"));
    }
    remark(&file, &flags, seeds.as_ref(), &outcome);
    match flags.output {
        Output::Statistics => {
            let combinations = combinations::count(&file, &outcome.suite)?;
            let tests = outcome.suite.len();
            Destination::Stdout
                .write(|out| print::statistics(out, combinations, tests, start.elapsed()))?;
        }
        Output::Text => {
            let table = Table::new(&file, &outcome.suite)?;
            table.warn_of_tabs();
            Destination::Stdout.write(|out| table.write_text(out))?;
        }
        Output::Json => {
            let table = Table::new(&file, &outcome.suite)?;
            Destination::Stdout.write(|out| table.write_json(out, flags.negative_prefix))?;
        }
    }
    Ok(if outcome.statistics.interrupted { Exit::Interrupted } else { Exit::Fine })
}

fn read(path: &Path, flags: &Flags) -> Result<ModelFile, Failure> {
    let reader = ModelReader::new().format(ModelFormat::Pict).encoding(flags.encoding);
    let file =
        reader.pict(flags.reading.clone()).read_path(path).map_err(|fault: Diagnostic| {
            let is_in_rule = matches!(fault.kind(), Kind::Syntax | Kind::Type);
            Failure::from(fault).exiting(if is_in_rule { Exit::PictRules } else { Exit::PictModel })
        })?;
    file.diagnostics().iter().for_each(terminal::diagnostic);
    Ok(file)
}

fn generate(file: &ModelFile, flags: &Flags, seeds: Option<&Seeds>) -> Result<Outcome, Failure> {
    let generator = Generator::new()
        .submodels(if file.has_submodels() { Submodels::Bundled } else { Submodels::Mixed })
        .effort(flags.effort)
        .seed(flags.seed.unwrap_or(0))
        .extend(seeds.into_iter().flat_map(Seeds::rows).cloned())
        .cancel(interrupt::cancel_search());
    let bar = SearchBar::new();
    bar.watch(generator).generate(file.model()).map_err(|error| exit::failure(file, &error))
}

/// PICT takes rules that leave only negative tests for a fault. A complete suite has a positive
/// test if any exists.
fn require_positive_test(suite: &Suite) -> Result<(), Failure> {
    if suite.tests().any(|test| combinations::is_positive(suite, test)) {
        return Ok(());
    }
    let failure = Failure::new("the rules allow no test without a negative value");
    Err(failure.help("`tway check` shows the rules that keep values out").exiting(Exit::PictRules))
}

fn remark(file: &ModelFile, flags: &Flags, seeds: Option<&Seeds>, outcome: &Outcome) {
    if !outcome.dead_values.is_empty() {
        let values =
            outcome.dead_values.iter().map(|&cell| words::interaction(file.model(), &[cell]));
        let values = words::list(values, 20);
        terminal::warn(format_args!("the rules keep these values out of every test: {values}"));
    }
    if let Some(seeds) = seeds.filter(|seeds| flags.verbose || seeds.any_skipped()) {
        terminal::note(seeds.account(outcome.suite.len()));
    }
    if flags.verbose {
        let statistics = &outcome.statistics;
        statistics.shortcuts.iter().for_each(terminal::note);
        // Rows that were joined in another way might need fewer tests.
        let bound = match seeds.is_some_and(Seeds::any_joined) {
            true => String::new(),
            false => format!("; at least {} are needed", words::number(statistics.lower_bound)),
        };
        terminal::summary(format_args!(
            "{} cover {}{bound}",
            words::count(outcome.suite.len(), "test"),
            words::count(statistics.coverage.covered, "combination"),
        ));
    }
}
