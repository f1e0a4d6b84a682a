//! How each generator is called, and where it says how many rows it made.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use anyhow::Context;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use super::case::{Case, Source};
use crate::process::{self, Limits, Measurement, Printed, lines};

/// A command line and its file formats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Interface {
    Tway,
    Pict,
    LibreCa,
    Coverwise,
    /// Searches for this many seconds.
    FastCa(u64),
    /// Searches for this many seconds.
    Appts(u64),
}

pub struct Tool {
    pub name: String,
    interface: Interface,
    /// The program and its first arguments.
    words: Vec<PathBuf>,
}

impl Tool {
    /// `None` when the program is not installed.
    pub fn new(name: &str, interface: Interface, words: &[String]) -> Option<Self> {
        let (program, arguments) = words.split_first()?;
        let mut words = vec![absolute(which::which(program).ok()?).ok()?];
        words.extend(arguments.iter().map(|word| match absolute(word) {
            Ok(path) if word.ends_with(".jar") => path,
            _ => word.into(),
        }));
        Some(Self { name: name.into(), interface, words })
    }

    /// `None` when the tool cannot read the case.
    pub fn measure(&self, case: &Case, limits: &Limits) -> anyhow::Result<Option<Measurement>> {
        let scratch = tempfile::tempdir()?;
        let model = match (&case.source, self.interface) {
            (Source::File(path), Interface::Tway | Interface::Pict) => path.clone(),
            (Source::File(_), _) => return Ok(None),
            (Source::Levels(sizes), interface) => {
                let (name, text) = interface.model_file(sizes, case.strength);
                let path = scratch.path().join(name);
                fs::write(&path, text)?;
                path
            }
        };
        let mut command = self.command(&model, case.strength, scratch.path())?;
        process::measure(&mut command, limits, |printed| self.interface.rows(printed)).map(Some)
    }

    fn command(&self, model: &Path, strength: usize, scratch: &Path) -> anyhow::Result<Command> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        let t = &strength.to_string();
        match self.interface {
            Interface::Tway => command.arg(model).args(["-t", t]),
            Interface::Pict => command.arg(model).arg(format!("/o:{t}")),
            Interface::LibreCa => {
                command.arg(model).args(["-s", t, "-n", "-o"]).arg(scratch.join("suite"))
            }
            Interface::Coverwise => command.arg("generate").arg(model),
            Interface::FastCa(seconds) | Interface::Appts(seconds) => {
                let constraints = scratch.join("none.constraints");
                fs::write(&constraints, "0\n")?;
                let seed = matches!(self.interface, Interface::FastCa(_)).then_some("1");
                command.arg(model).arg(constraints).arg(seconds.to_string()).args(seed);
                // Both look for the generator of their first array in the working directory.
                let installed = self.words.iter().rfind(|word| word.is_absolute());
                command
                    .current_dir(installed.and_then(|file| file.parent()).context("no directory")?)
            }
        };
        Ok(command)
    }
}

impl Interface {
    /// The name and text of a model file without constraints.
    fn model_file(self, sizes: &[usize], strength: usize) -> (&'static str, String) {
        match self {
            Self::Tway | Self::Pict => ("model.pict", parameter_lines(sizes, "")),
            Self::LibreCa => ("model.cocoa", parameter_lines(sizes, ";")),
            Self::Coverwise => {
                let parameter =
                    |(i, &size)| json!({ "name": format!("p{i}"), "values": numerals(0..size) });
                let parameters: Vec<_> = sizes.iter().enumerate().map(parameter).collect();
                (
                    "model.json",
                    json!({ "parameters": parameters, "strength": strength }).to_string(),
                )
            }
            Self::FastCa(_) | Self::Appts(_) => {
                let levels = numerals(sizes.iter().copied()).join(" ");
                ("casa.model", format!("{strength}\n{}\n{levels}\n", sizes.len()))
            }
        }
    }

    fn rows(self, printed: &Printed) -> Option<usize> {
        #[derive(Deserialize)]
        struct JsonSuite {
            tests: Vec<IgnoredAny>,
        }

        match self {
            Self::Tway | Self::Pict => process::rows_under_header(printed),
            Self::LibreCa => number_after("The resulting suite has", printed.stdout),
            Self::FastCa(_) => number_after("total size :", printed.stderr),
            Self::Appts(_) => number_after("Test set with", printed.stdout),
            Self::Coverwise => {
                let file = BufReader::new(File::open(printed.stdout).ok()?);
                serde_json::from_reader(file).ok().map(|suite: JsonSuite| suite.tests.len())
            }
        }
    }
}

/// Lines such as `p0: 0, 1, 2`, each closed by `end`.
pub fn parameter_lines(sizes: &[usize], end: &str) -> String {
    let line = |(i, &size)| format!("p{i}: {}{end}\n", numerals(0..size).join(", "));
    sizes.iter().enumerate().map(line).collect()
}

fn numerals(numbers: impl Iterator<Item = usize>) -> Vec<String> {
    numbers.map(|number| number.to_string()).collect()
}

fn number_after(prefix: &str, file: &Path) -> Option<usize> {
    lines(file).find_map(|line| line.strip_prefix(prefix)?.split_whitespace().next()?.parse().ok())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Measures a shell script that stands in for a tool. `$1` is the tool's first argument.
    fn rows(interface: Interface, script: &str) -> f64 {
        let words = ["sh", "-c", script, "tool"].map(String::from);
        let tool = Tool::new("mock", interface, &words).unwrap();
        let limits = Limits { repeats: 1, timeout: 10 };
        tool.measure(&"3:4^2 2".parse().unwrap(), &limits).unwrap().unwrap().figures().unwrap().rows
    }

    #[test]
    fn each_tool_gets_its_arguments_and_is_understood() {
        assert_eq!(rows(Interface::Pict, r#"[ "$2" = /o:3 ] && cat "$1""#), 2.0);
        let libreca = r#"grep -q 'p2: 0, 1;' "$1" && echo "The resulting suite has $3 tests""#;
        assert_eq!(rows(Interface::LibreCa, libreca), 3.0);
        let coverwise = r#"grep -q '"strength":3' "$2" && echo '{"tests":[{},{}],"coverage":1}'"#;
        assert_eq!(rows(Interface::Coverwise, coverwise), 2.0);
        let fastca = r#"grep -q '^4 4 2$' "$1" && echo "total size : $3$4" >&2"#;
        assert_eq!(rows(Interface::FastCa(7), fastca), 71.0);
        assert_eq!(rows(Interface::Appts(7), r#"echo "Test set with $3$4 test cases:""#), 7.0);
    }

    #[test]
    fn a_missing_program_is_no_tool() {
        assert!(Tool::new("gone", Interface::Pict, &["./no-such-generator".into()]).is_none());
    }
}
