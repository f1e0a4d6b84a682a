//! `tway locate`: the causes of failures in tests that were run by hand or elsewhere.

mod args;
mod runs;
mod verdict;

use std::path::Path;

use tway::{Diagnosis, Locator, Model, Suite};
use tway_formats::{ExtraColumn, SuiteFormat, SuiteWriter};
use tway_report::diagnosis::Findings;
use tway_report::words::{count, number};

use crate::args::is_standard;
use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::{interrupt, terminal};

pub(crate) use args::Args;
pub(crate) use runs::require_known_values;

pub(crate) fn run(mut args: Args) -> Result<Exit, Failure> {
    args.results.splice(..0, args.model.take_path_after_levels());
    if args.results.is_empty() {
        return Err(Failure::new("name a file of results, or - for standard input"));
    }
    let mut keep = args.model.files();
    let files = args.results.iter().filter(|path| !is_standard(path));
    keep.extend(files.map(|path| (path.clone(), "a file of results")));
    let output = args.output.as_deref().map(|path| Destination::new(path, &keep)).transpose()?;
    keep.extend(args.output.clone().map(|path| (path, "the file of further tests")));
    let json = args.json.as_deref().map(|path| Destination::new(path, &keep)).transpose()?;

    let loaded = args.model.load()?;
    let model = &loaded.model().with_aliases_apart()?;
    if let Some(path) = &args.output {
        runs::require_none_in(model, path)?;
    }
    let (locator, [failed, passed]) = gather(&args, model)?;
    let diagnosis = locator.cancel(interrupt::cancel()).diagnose(args.next.get());
    let diagnosis = diagnosis.map_err(|error| loaded.failure(error))?;
    let findings = Findings { model, diagnosis: &diagnosis };

    terminal::summary(summary(passed, failed, &diagnosis));
    if ![&output, &json].iter().any(|output| matches!(output, Some(Destination::Stdout))) {
        Destination::Stdout.write(|out| out.write_all(findings.text().as_bytes()))?;
        if output.is_none() && !diagnosis.next_tests.is_empty() {
            Destination::Stdout.write(|out| writeln!(out, "\ntests to run next:"))?;
            write_next_tests(&args, model, &diagnosis, &Destination::Stdout)?;
        }
    }
    if let Some(output) = output {
        write_next_tests(&args, model, &diagnosis, &output)?;
    }
    if let Some(json) = json {
        json.write_json(&findings.json())?;
    }
    Ok(if failed == 0 { Exit::Fine } else { Exit::Failed })
}

/// A locator with the runs of every file, and how many of them failed and passed.
fn gather<'m>(args: &Args, model: &'m Model) -> Result<(Locator<'m>, [usize; 2]), Failure> {
    let (mut locator, mut counts) = (Locator::new(model), [0, 0]);
    for path in &args.results {
        for run in runs::read(args, model, path)? {
            match locator.record(&run.test, run.passed) {
                Ok(()) => counts[usize::from(run.passed)] += 1,
                Err(error) => {
                    let (path, line) = (path.display(), run.line);
                    terminal::warn(format_args!("{path}, line {line} is left out: {error}"));
                }
            }
        }
    }
    if counts == [0, 0] {
        return Err(Failure::new("no valid test has a result").help("mark each test pass or fail"));
    }
    Ok((locator, counts))
}

fn write_next_tests(
    args: &Args,
    model: &Model,
    diagnosis: &Diagnosis,
    destination: &Destination,
) -> Result<(), Failure> {
    let suite = Suite::new(model, &diagnosis.next_tests)?;
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let is_free =
        |name: &&str| model.parameters().iter().all(|p| !p.name().eq_ignore_ascii_case(name));
    let heading = ["Result", "Verdict", "Pass/Fail"].into_iter().find(is_free);
    let writer = SuiteWriter::new(args.format.or(SuiteFormat::from_path(path)).unwrap_or_default())
        .extra_columns(heading.map(|heading| ExtraColumn::new(heading, [""; 0])));
    writer.check(&suite)?.iter().for_each(terminal::diagnostic);
    destination.write(|out| writer.write(&suite, out))
}

fn summary(passed: usize, failed: usize, diagnosis: &Diagnosis) -> String {
    let runs = count(passed + failed, "run");
    let next = match diagnosis.next_tests.len() {
        0 if failed == 0 => "nothing to locate".into(),
        0 => "the search is over".into(),
        tests => format!("{} to run next", count(tests, "test")),
    };
    format!("{runs}: {} passed, {} failed; {next}", number(passed), number(failed))
}
