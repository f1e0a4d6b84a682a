//! How each generator is called, and where it says how many rows it made.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::case::{Case, Source};
use crate::process::{Limits, Measurement, lines, measure, rows_under_header};

/// A command line and its file formats.
#[derive(Clone, Copy, PartialEq)]
pub enum Interface {
    Tway,
    Pict,
    LibreCa,
}

pub struct Tool {
    pub name: String,
    interface: Interface,
    program: PathBuf,
    arguments: Vec<String>,
}

impl Tool {
    /// `None` when the program, which is the first word, is not installed.
    pub fn new(name: &str, interface: Interface, words: &[String]) -> Option<Self> {
        let program = which::which(words.first()?).ok()?;
        Some(Self { name: name.into(), interface, program, arguments: words[1..].to_vec() })
    }

    pub fn measure(&self, case: &Case, limits: &Limits) -> anyhow::Result<Measurement> {
        let is_libreca = self.interface == Interface::LibreCa;
        if is_libreca && matches!(case.source, Source::File(_)) {
            return Ok(Err("cannot read it".into()));
        }
        let (scratch, t) = (tempfile::tempdir()?, &case.strength.to_string());
        let model = case.file(scratch.path(), if is_libreca { ";" } else { "" })?;
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).arg(model);
        match self.interface {
            Interface::Tway => command.args(["-t", t]),
            Interface::Pict => command.arg(format!("/o:{t}")),
            Interface::LibreCa => {
                command.args(["-s", t, "-n", "-o"]).arg(scratch.path().join("suite"))
            }
        };
        let count_rows = if is_libreca { libreca_rows } else { rows_under_header };
        measure(&mut command, limits, &scratch.path().join("output"), count_rows)
    }
}

fn libreca_rows(output: &Path) -> Option<usize> {
    let prefix = "The resulting suite has";
    lines(output)
        .find_map(|line| line.strip_prefix(prefix)?.split_whitespace().next()?.parse().ok())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Measures a shell script that stands in for a tool. `$1` is the tool's first argument.
    fn rows(interface: Interface, script: &str) -> f64 {
        let words = ["sh", "-c", script, "tool"].map(String::from);
        let tool = Tool::new("mock", interface, &words).unwrap();
        let limits = Limits { repeats: 1, timeout: 10 };
        tool.measure(&"3:4^2 2".parse().unwrap(), &limits).unwrap().unwrap().rows
    }

    #[test]
    fn each_tool_gets_its_arguments_and_is_understood() {
        assert_eq!(rows(Interface::Pict, r#"[ "$2" = /o:3 ] && cat "$1""#), 2.0);
        let libreca = r#"grep -q 'p2: 0, 1;' "$1" && echo "The resulting suite has $3 tests""#;
        assert_eq!(rows(Interface::LibreCa, libreca), 3.0);
        assert_eq!(rows(Interface::Tway, r#"[ "$2$3" = -t3 ] && cat "$1""#), 2.0);
    }

    #[test]
    fn a_missing_program_is_no_tool() {
        assert!(Tool::new("gone", Interface::Pict, &["./no-such-generator".into()]).is_none());
    }
}
