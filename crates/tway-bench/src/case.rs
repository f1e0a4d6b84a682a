//! The models that the tools are compared on.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result};
use flate2::read::MultiGzDecoder;
use tway::Model;

/// What a file's name may have after the name of its model.
const ENDINGS: [&str; 8] = ["", ".pict", ".model", ".txt", ".ctw", ".cnf", ".xml", ".json"];

/// A model at a strength, written `[STRENGTH:]LEVELS` or `[STRENGTH:]FILE`.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub strength: usize,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// The number of values of each parameter.
    Levels(Vec<usize>),
    File(PathBuf),
}

impl Case {
    pub fn standard() -> Result<Vec<Self>> {
        let lines = include_str!("../data/peers.txt").lines();
        lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::parse).collect()
    }

    /// `model` is levels, or names a file in one of the folders, which may be packed by gzip.
    pub fn find(model: &str, strength: usize, folders: &[PathBuf]) -> Result<Self> {
        let names = ["", ".gz"].map(|packed| ENDINGS.map(|end| format!("{model}{end}{packed}")));
        let mut paths =
            folders.iter().flat_map(|f| names.iter().flatten().map(|name| f.join(name)));
        let source = if let Some(path) = paths.find(|path| path.is_file()) {
            Source::File(std::path::absolute(path)?)
        } else {
            let lacking = || format!("`{model}` is neither a file in {folders:?} nor levels");
            let parsed = Model::from_levels(model).with_context(lacking)?;
            Source::Levels(parsed.parameters().iter().map(|p| p.values().len()).collect())
        };
        let name = Path::new(model).file_name().unwrap_or_default().display().to_string();
        Ok(Self { name, strength, source })
    }

    /// The model as a plain file, written to `scratch` if need be. `end` closes a line of levels.
    pub fn file(&self, scratch: &Path, end: &str) -> Result<PathBuf> {
        let plain = scratch.join("model");
        match &self.source {
            Source::Levels(sizes) => fs::write(&plain, parameter_lines(sizes, end))?,
            Source::File(path) if path.extension().is_some_and(|ending| ending == "gz") => {
                let mut unpacked = MultiGzDecoder::new(File::open(path)?);
                std::io::copy(&mut unpacked, &mut File::create(&plain)?)
                    .with_context(|| format!("cannot unpack {}", path.display()))?;
            }
            Source::File(path) => return Ok(path.clone()),
        }
        Ok(plain)
    }
}

impl FromStr for Case {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let prefixed = text.split_once(':').and_then(|(t, rest)| Some((t.parse().ok()?, rest)));
        let (strength, model) = prefixed.unwrap_or((2, text));
        Self::find(model, strength, &[".".into()])
    }
}

/// Lines such as `p0: 0, 1, 2`, each closed by `end`.
pub fn parameter_lines(sizes: &[usize], end: &str) -> String {
    let values =
        |size| (0..size).map(|value: usize| value.to_string()).collect::<Vec<_>>().join(", ");
    sizes.iter().enumerate().map(|(i, &size)| format!("p{i}: {}{end}\n", values(size))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_is_levels_or_a_file() {
        let levels: Case = "3:4^2 2".parse().unwrap();
        assert_eq!((levels.strength, levels.source), (3, Source::Levels(vec![4, 4, 2])));
        let file: Case = "Cargo.toml".parse().unwrap();
        assert!(file.strength == 2 && matches!(file.source, Source::File(_)));
        assert!("2:missing.pict".parse::<Case>().is_err());
        assert_eq!(Case::standard().unwrap().len(), 20);
    }
}
