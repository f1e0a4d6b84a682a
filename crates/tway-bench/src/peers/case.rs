//! The models that the tools are compared on.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::Context;
use tway::Model;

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
    /// A model in PICT's language.
    File(PathBuf),
}

impl Case {
    pub fn standard() -> anyhow::Result<Vec<Self>> {
        let lines = include_str!("../../data/peers.txt").lines();
        lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::parse).collect()
    }
}

impl FromStr for Case {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let prefixed = text.split_once(':').and_then(|(t, rest)| Some((t.parse().ok()?, rest)));
        let (strength, model) = prefixed.unwrap_or((2, text));
        let path = Path::new(model);
        if let Some(name) = path.file_name().filter(|_| path.is_file()) {
            let source = Source::File(std::path::absolute(path)?);
            return Ok(Self { name: name.display().to_string(), strength, source });
        }
        let parsed = Model::from_levels(model).context("neither a file nor levels such as 3^4")?;
        let sizes = parsed.parameters().iter().map(|parameter| parameter.values().len()).collect();
        Ok(Self { name: model.into(), strength, source: Source::Levels(sizes) })
    }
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
