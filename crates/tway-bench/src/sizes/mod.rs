//! The sizes of tway's suites against a table of references.

mod references;
#[cfg(all(test, unix))]
mod tests;

use std::io::{Write, stdout};

use anyhow::{Context, Result, ensure};

use crate::process::{self, Figures, Limits, memory_floor_note, rows_under_header};
use crate::statistics::geometric_mean;
use crate::table::{Table, line, three_digits};
use crate::tway_command::TwayCommand;
use references::{Entry, References};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    references: References,
    /// Seconds after which a run, or the check of its suite, is ended
    #[arg(long, default_value_t = 900)]
    timeout: u64,
    #[command(flatten)]
    tway: TwayCommand,
}

pub fn run(args: &Args) -> Result<()> {
    compare(args, &mut stdout())
}

/// Writes each model's line as soon as it is known, since a whole table may take an hour.
fn compare(args: &Args, out: &mut impl Write) -> Result<()> {
    let entries = args.references.read()?;
    let header = ["model", "tests", "lower bound", "reference", "ratio", "s", "MB"];
    write!(out, "{}", Table::new(header))?;
    let (mut ratios, mut seconds, mut optimal) = (Vec::new(), Vec::new(), 0);
    for entry @ Entry { case, options, reference } in &entries {
        let outcome = verified(args, entry).with_context(|| case.name.clone())?;
        let [mut bound, mut ratio] = Default::default();
        if let Ok((figures, lower_bound)) = outcome {
            seconds.push(figures.seconds);
            optimal += usize::from(figures.rows == lower_bound);
            bound = lower_bound.to_string();
            if let Some(size) = reference {
                ratios.push(figures.rows / size);
                ratio = format!("{:.3}", figures.rows / size);
            }
        }
        let name = format!("t={}, {} {}", case.strength, case.name, options.join(" "));
        let reference = reference.map(|size| size.to_string()).unwrap_or_default();
        let [tests, s, mb] = process::cells(&outcome.map(|(figures, _)| figures));
        write!(out, "{}", line([name.trim().into(), tests, bound, reference, ratio, s, mb]))?;
    }

    let failed = entries.len() - seconds.len();
    let worst = ratios.iter().copied().reduce(f64::max);
    let figures = [
        ("models", Some(entries.len().to_string())),
        ("compared", Some(ratios.len().to_string())),
        ("ratio", worst.map(|_| format!("{:.3}", geometric_mean(ratios.iter().copied())))),
        ("worst", worst.map(|worst| format!("{worst:.3}"))),
        ("below", Some(ratios.iter().filter(|&&ratio| ratio < 1.0).count().to_string())),
        ("above", Some(ratios.iter().filter(|&&ratio| ratio > 1.0).count().to_string())),
        ("proven optimal", Some(optimal.to_string())),
        ("failed", Some(failed.to_string())),
        ("slowest s", seconds.into_iter().reduce(f64::max).map(three_digits)),
    ];
    let mut summary = Table::new(figures.iter().map(|figure| figure.0));
    summary.push(figures.map(|figure| figure.1.unwrap_or_default()));
    writeln!(out, "\n{summary}\n{}", memory_floor_note().unwrap_or_default())?;
    ensure!(failed == 0, "{failed} of {} models have no verified suite", entries.len());
    Ok(())
}

/// The figures and the lower bound of a suite that passed `tway verify`, or why there is none.
fn verified(args: &Args, entry: &Entry) -> Result<Result<(Figures, f64), String>> {
    let scratch = tempfile::tempdir()?;
    let [suite, stats, verdict] = ["suite.tsv", "stats", "verdict"].map(|f| scratch.path().join(f));
    let model = entry.case.file(scratch.path(), "")?;
    let [mut generate, mut verify] =
        ["generate", "verify"].map(|name| args.tway.call(name, &model, entry.case.strength));
    // Rows are counted as lines, so tway is made to refuse a second format among the options.
    generate.args(&entry.options).args(&args.tway.options).args(["--format=tsv", "--stats"]);
    let limits = Limits { repeats: 1, timeout: args.timeout };
    let figures = match process::measure(generate.arg(&stats), &limits, &suite, rows_under_header)?
    {
        Ok(figures) => figures,
        Err(failure) => return Ok(Err(failure)),
    };
    if let Err(failure) =
        process::run(verify.arg(suite).args(&entry.options), args.timeout, &verdict)?
    {
        return Ok(Err(format!("verify: {failure}")));
    }
    let stats: serde_json::Value = serde_json::from_slice(&std::fs::read(stats)?)?;
    Ok(Ok((figures, stats["lower_bound"].as_f64().context("tway gave no lower bound")?)))
}
