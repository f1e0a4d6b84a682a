//! `tway run`: runs a command for each test, then isolates what makes it fail.

mod junit;
mod plan;
mod pool;
mod process;
mod progress;
mod session;
mod template;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tway::{Cancel, Diagnosis};
use tway_report::diagnosis::Findings;
use tway_report::words::{count, number};

use crate::args::search::parse_duration;
use crate::args::{ModelArgs, SearchArgs, is_standard};
use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::results::at_line;
use crate::{interrupt, terminal};
use pool::Pool;
use session::Session;
use template::Template;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The program and its arguments, after `--`. {Name} stands for a parameter's value, which is
    /// also in the variable TWAY_NAME. A test passes if the program exits with 0
    #[arg(last = true, required = true)]
    command: Vec<OsString>,

    /// Run the tests in this file, and generate none
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    suite: Option<PathBuf>,

    /// Run N tests at a time
    #[arg(short, long, value_name = "N", default_value_t = 1, help_heading = "Running")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,

    /// Stop a test after this long, such as 30s or 5m, and count it as failed
    #[arg(long, value_name = "DURATION", value_parser = parse_timeout, help_heading = "Running")]
    timeout: Option<Duration>,

    /// The most runs spent on isolating causes, after the suite; 0 for none [default: 500, or
    /// twice the suite's size if that is more]
    #[arg(long, value_name = "N", help_heading = "Running")]
    max_extra_runs: Option<usize>,

    /// Show what every test prints
    #[arg(long, help_heading = "Output")]
    show_output: bool,

    /// Record each run in this file as it ends; an unfinished run in it is resumed
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    results: Option<PathBuf>,

    /// Go on from the results file even if its run has finished
    #[arg(long, requires = "results", help_heading = "Output")]
    resume: bool,

    /// Discard the run in the results file even if it has not finished
    #[arg(long, requires = "results", conflicts_with = "resume", help_heading = "Output")]
    restart: bool,

    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    junit: Option<PathBuf>,

    /// Write the findings as JSON; - for standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    json: Option<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let [junit, json] = args.destinations()?;
    let loaded = args.model.load()?;
    let model = &loaded.model().with_aliases_apart()?;
    let template = Template::new(model, &args.command)?;
    let plan = plan::plan(&args, &loaded)?;
    let suite = &plan::as_spelt(&plan.suite, model)?;

    let mut session = Session::new(model, suite, plan.journal);
    for record in plan.done {
        let (path, line) = (args.results.as_deref().unwrap_or(Path::new("")), record.line);
        session.replay(record).map_err(|cause| at_line(path, line, cause))?;
    }
    let cancel = interrupt::cancel_tests();
    let pool = Pool { jobs: args.jobs.into(), timeout: args.timeout, cancel };
    let most_extra_runs = args.max_extra_runs.unwrap_or((2 * suite.len()).max(500));
    session.run(&template, &pool, most_extra_runs, args.show_output)?;

    let interrupted = pool.cancel.is_cancelled();
    let diagnosis = session.diagnose(pool.jobs, Cancel::new())?;
    let findings = Findings { model, diagnosis: &diagnosis };
    terminal::summary(summary(&args, &session, &diagnosis, interrupted));
    if ![&junit, &json].iter().any(|output| matches!(output, Some(Destination::Stdout))) {
        Destination::Stdout.write(|out| out.write_all(findings.text().as_bytes()))?;
    }
    if let Some(junit) = junit {
        let outcomes = &session.outcomes[..];
        let report = junit::Report { name: &loaded.name, suite, outcomes, findings: &findings };
        junit.write(|out| report.write(out))?;
    }
    if let Some(json) = json {
        json.write_json(&findings.json())?;
    }
    Ok(match session.outcomes.iter().flatten().all(|outcome| outcome.passed()) {
        _ if interrupted => Exit::Interrupted,
        true => Exit::Fine,
        false => Exit::Failed,
    })
}

impl Args {
    /// Checks every output against the inputs and each other. Returns the JUnit and JSON ones.
    fn destinations(&self) -> Result<[Option<Destination>; 2], Failure> {
        if self.results.as_deref().is_some_and(is_standard) {
            return Err(Failure::new("--results needs a file, which a later run can read"));
        }
        let mut keep = self.model.files();
        keep.extend(self.suite.clone().map(|path| (path, "the suite")));
        let mut check = |path: &Option<PathBuf>, name| {
            let destination = path.as_deref().map(|path| Destination::new(path, &keep));
            keep.extend(path.clone().map(|path| (path, name)));
            destination.transpose()
        };
        check(&self.results, "the results file")?;
        Ok([check(&self.junit, "the JUnit report")?, check(&self.json, "the findings")?])
    }
}

fn summary(args: &Args, session: &Session, diagnosis: &Diagnosis, interrupted: bool) -> String {
    let ran = session.outcomes.iter().flatten();
    let (total, passed) = (session.outcomes.len(), ran.clone().filter(|o| o.passed()).count());
    let (tests, ran) = (count(total, "test"), ran.count());
    let mut line = format!("{tests}: {} passed, {} failed", number(passed), number(ran - passed));
    if ran < total {
        line += &format!(", {} not run", number(total - ran));
    }
    if session.extra_runs > 0 {
        line += &format!("; {}", count(session.extra_runs, "extra run"));
    }
    line + match (interrupted, &args.results) {
        (true, Some(_)) => "\ninterrupted; the same command goes on from here",
        (true, None) => "\ninterrupted; with --results FILE a run can be resumed",
        _ if diagnosis.next_tests.is_empty() => "",
        (_, Some(_)) => "\nthe search is not over; add --resume and raise --max-extra-runs",
        (_, None) => "\nthe search is not over; raise --max-extra-runs",
    }
}

fn parse_timeout(text: &str) -> Result<Duration, String> {
    let limit = Some(parse_duration(text)?).filter(|limit| !limit.is_zero());
    limit.ok_or_else(|| "no test could pass; leave the option out for no limit".into())
}
