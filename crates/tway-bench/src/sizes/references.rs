//! A tab-separated table of models and the sizes to compare with.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::case::Case;

#[derive(clap::Args)]
pub struct References {
    /// A tab-separated table with a column `model` or `levels`, and perhaps `strength` and `groups`
    table: PathBuf,
    /// The folders that hold the models' files [default: that of the table]
    folders: Vec<PathBuf>,
    /// The column of sizes to compare with. An empty cell or "-" leaves a row out of the ratio
    #[arg(long, default_value = "best")]
    reference: String,
    /// Only the rows of this strength, which rows without one take in place of 2
    #[arg(short = 't', long)]
    strength: Option<usize>,
    /// Only the rows with COLUMN=VALUE or COLUMN!=VALUE; repeatable
    #[arg(long = "where")]
    filters: Vec<String>,
    /// Only every so many of those rows, from the first
    #[arg(long, default_value = "1")]
    every: NonZeroUsize,
    /// An option for both `generate` and `verify`, with {COLUMN} for a row's cell; repeatable
    #[arg(long = "model-option", allow_hyphen_values = true)]
    model_options: Vec<String>,
}

pub struct Entry {
    pub case: Case,
    /// The options that say what a suite must cover, besides the strength.
    pub options: Vec<String>,
    pub reference: Option<f64>,
}

impl References {
    pub fn read(&self) -> Result<Vec<Entry>> {
        let name = self.table.display();
        let text = std::fs::read_to_string(&self.table).with_context(|| name.to_string())?;
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let mut lines = lines.filter(|(line, _)| !line.trim().is_empty());
        let (header, _) = lines.next().with_context(|| format!("{name} is empty"))?;
        let mut entries = Vec::new();
        for (line, number) in lines {
            let entry = self.entry(header, line);
            entries.extend(entry.with_context(|| format!("{name}, line {number}"))?);
        }
        ensure!(!entries.is_empty(), "{name} has no row to run");
        Ok(entries.into_iter().step_by(self.every.get()).collect())
    }

    /// `None` when the row is filtered out.
    fn entry(&self, header: &str, line: &str) -> Result<Option<Entry>> {
        let [columns, cells] = [header, line].map(|l| Vec::from_iter(l.split('\t').map(str::trim)));
        ensure!(cells.len() == columns.len(), "{} cells under {columns:?}", cells.len());
        let row: BTreeMap<_, _> = columns.iter().copied().zip(cells).collect();
        ensure!(row.len() == columns.len(), "the header repeats a column: {columns:?}");
        let cell = |name: &str| {
            row.get(name).copied().with_context(|| format!("no column `{name}` in {columns:?}"))
        };
        let optional = |name: &str| row.get(name).copied().unwrap_or_default();

        for filter in &self.filters {
            let (column, value) = filter.split_once('=').context("--where needs COLUMN=VALUE")?;
            if (cell(column.trim_end_matches('!'))? == value) == column.ends_with('!') {
                return Ok(None);
            }
        }
        let strength = match optional("strength") {
            "" => self.strength.unwrap_or(2),
            text => text.parse().with_context(|| format!("`{text}` is not a strength"))?,
        };
        if self.strength.is_some_and(|chosen| chosen != strength) {
            return Ok(None);
        }

        let text = cell(&self.reference)?;
        let reference = text.parse().ok().filter(|size: &f64| size.is_finite() && *size > 0.0);
        ensure!(reference.is_some() || matches!(text, "" | "-"), "`{text}` is not a size");
        let model = match optional("model") {
            "" => cell("levels").context("the row names no model")?,
            model => model,
        };
        let beside = [PathBuf::from(".").join(&self.table).with_file_name("")];
        let folders = if self.folders.is_empty() { &beside[..] } else { &self.folders };
        let groups = optional("groups").split_whitespace();
        let mut options: Vec<_> = groups.map(|group| format!("--group={group}")).collect();
        let fill =
            |text: String, (name, cell): (_, &&str)| text.replace(&format!("{{{name}}}"), cell);
        options.extend(self.model_options.iter().map(|text| row.iter().fold(text.clone(), fill)));
        Ok(Some(Entry { case: Case::find(model, strength, folders)?, options, reference }))
    }
}
