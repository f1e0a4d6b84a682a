//! The results as Markdown.

use super::published::{Section, Sizes};
use super::trial::Trial;
use crate::statistics::{geometric_mean, holm, mann_whitney, mean, wilcoxon};
use crate::table::Table;

const SIGNIFICANCE: f64 = 0.05;

pub fn introduction(runs: u64) -> String {
    format!(
        "# ATLBO and TLBO on the paper's configurations\n\n\
         Written by `tway-bench paper --runs {runs}`. Sizes are best / mean: of those runs here, and \
         of 30 in the paper. Times are\nmean processor time, verification included. `+ 3:1-4` is a \
         group of strength 3 over parameters 1 to 4.\n"
    )
}

pub fn section(section: &Section, trials: &[Trial], figure: &str) -> String {
    let mut table = Table::new([
        "configuration",
        "ATLBO",
        "paper",
        "TLBO",
        "paper",
        "explore %",
        "paper",
        "ATLBO ms",
        "TLBO ms",
    ]);
    let sizes = |sizes: Sizes| format!("{} / {:.1}", sizes.best, sizes.mean);
    for Trial { published, atlbo, tlbo } in trials {
        table.push([
            published.description.clone(),
            sizes(atlbo.summary()),
            sizes(published.atlbo),
            sizes(tlbo.summary()),
            sizes(published.tlbo),
            format!("{:.0}", atlbo.explore_percent()),
            format!("{:.0}", published.explore_percent),
            format!("{:.0}", 1000.0 * atlbo.seconds()),
            format!("{:.0}", 1000.0 * tlbo.seconds()),
        ]);
    }
    let Section { table: number, title, .. } = section;
    format!("\n## Table {number}: {title}\n\n{table}\n![Explore and exploit shares]({figure})\n")
}

/// Both algorithms against the paper's figures for them.
pub fn summary(trials: &[Trial]) -> Table {
    let mut table = Table::new([
        "algorithm",
        "mean size / paper's",
        "best size / paper's",
        "one run of each configuration",
    ]);
    let atlbo: Vec<_> = trials.iter().map(|trial| (&trial.atlbo, trial.published.atlbo)).collect();
    let tlbo: Vec<_> = trials.iter().map(|trial| (&trial.tlbo, trial.published.tlbo)).collect();
    for (name, results) in [("ATLBO", atlbo), ("TLBO", tlbo)] {
        let ratio = |figure: fn(Sizes) -> f64| {
            let ratios =
                results.iter().map(|(ours, theirs)| figure(ours.summary()) / figure(*theirs));
            format!("{:.3}", geometric_mean(ratios))
        };
        let seconds: f64 = results.iter().map(|(runs, _)| runs.seconds()).sum();
        let ratios = [ratio(|sizes| sizes.mean), ratio(|sizes| sizes.best as f64)];
        table.push([name.into()].into_iter().chain(ratios).chain([format!("{seconds:.1} s")]));
    }
    table
}

/// ATLBO against TLBO, over all configurations and on each.
pub fn significance(trials: &[Trial]) -> String {
    let mut table = Table::new([
        "mean sizes",
        "ATLBO / TLBO",
        "ATLBO smaller",
        "equal",
        "TLBO smaller",
        "Wilcoxon p",
    ]);
    let here = |trial: &Trial| trial.atlbo.summary().mean / trial.tlbo.summary().mean;
    let in_paper = |trial: &Trial| trial.published.atlbo.mean / trial.published.tlbo.mean;
    table.push(comparison("measured", trials.iter().map(here)));
    table.push(comparison("published", trials.iter().map(in_paper)));

    let p_values: Vec<_> =
        trials.iter().map(|t| mann_whitney(&t.atlbo.sizes, &t.tlbo.sizes)).collect();
    let significant = holm(&p_values, SIGNIFICANCE);
    let mut text = format!(
        "{table}\nConfigurations that differ on their own (Mann-Whitney, Holm's correction, level \
         {SIGNIFICANCE}): {} of {}.\n",
        significant.len(),
        trials.len()
    );
    for trial in significant.into_iter().map(|index| &trials[index]) {
        text += &format!("- {}: ATLBO / TLBO = {:.3}\n", trial.published.description, here(trial));
    }
    text
}

fn comparison(name: &str, ratios: impl Iterator<Item = f64>) -> [String; 6] {
    let logs: Vec<_> = ratios.map(f64::ln).collect();
    let count = |test: fn(f64) -> bool| logs.iter().filter(|&&log| test(log)).count().to_string();
    [
        name.into(),
        format!("{:.4}", mean(logs.iter().copied()).exp()),
        count(|log| log < 0.0),
        count(|log| log == 0.0),
        count(|log| log > 0.0),
        format!("{:.1e}", wilcoxon(&logs)),
    ]
}
