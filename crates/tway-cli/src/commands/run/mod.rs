//! `tway run`: runs a command for each test, then isolates what makes it fail.

mod args;
mod junit;
mod plan;
mod pool;
mod process;
mod progress;
mod session;
mod template;

use std::path::Path;

pub(crate) use args::Args;
use tway::{Cancel, Diagnosis};
use tway_report::diagnosis::Findings;
use tway_report::words::{count, number};

use crate::failure::{Exit, Failure};
use crate::output::Destination;
use crate::results::at_line;
use crate::{interrupt, terminal};
use pool::Pool;
use session::Session;
use template::Template;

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
