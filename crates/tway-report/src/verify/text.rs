//! The findings of `verify`, for people.

use std::io::{self, Write};

use super::Findings;
use crate::words::{self, count, number};

/// Writes the text, with at most `most` findings of each kind.
pub fn write(findings: &Findings<'_>, most: usize, out: &mut dyn Write) -> io::Result<()> {
    let Findings { model, file, invalid, measurement, .. } = findings;
    write_coverage(findings, out)?;

    let rows = invalid.iter().take(most).map(|(&row, flaw)| {
        format!("{}{}", words::row(file, row), words::indented(flaw.reasons(model), 4))
    });
    out.write_all(words::section("Invalid rows", invalid.len() as u64, rows).as_bytes())?;

    let verification = &measurement.verification;
    let missing =
        verification.missing.iter().take(most).map(|cells| words::interaction(model, cells));
    out.write_all(words::section("Missing", verification.coverage.missing(), missing).as_bytes())?;

    match measurement.profile.as_ref().map(|profile| &profile.redundant[..]) {
        None => writeln!(out, "\nRedundant rows were not looked for; --thorough takes the time.")?,
        Some([]) => {}
        Some(rows) => {
            let how_many = count(rows.len(), "row");
            writeln!(out, "\nRedundant: the coverage stays the same without {how_many}")?;
            writeln!(out, "  {}", words::rows(rows, most.max(1)))?;
        }
    }
    writeln!(out, "\n{}: {}", if findings.passed() { "ok" } else { "failed" }, findings.verdict())
}

fn write_coverage(findings: &Findings<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut table = words::coverage_table(findings.model, &findings.measurement);
    if !findings.model.groups().is_empty() {
        let total = findings.measurement.verification.coverage;
        table.push(("all that is required".into(), total, true));
    }
    let label_width = table.iter().map(|(label, ..)| label.chars().count()).max().unwrap_or(0);
    let width = table.iter().map(|line| number(line.1.required).len()).max().unwrap_or(0);
    writeln!(out, "Coverage")?;
    for (label, coverage, is_required) in table {
        let (covered, required) = (number(coverage.covered), number(coverage.required));
        let share = words::percent(&coverage);
        write!(out, "  {label:label_width$}  {share:>5}  {covered:>width$} of {required:>width$}")?;
        if coverage.impossible > 0 {
            write!(out, "  ({} more impossible)", number(coverage.impossible))?;
        }
        writeln!(out, "{}", if is_required { "" } else { "  (not required)" })?;
    }
    Ok(())
}
