//! The results file of `tway run`: JSON Lines, with a header, a line for each run of a test, and
//! a last line once nothing is left to run. Fields may be added, but none changes within a version.
//!
//! Lines are only ever appended, so a crash can damage the last one alone.

mod journal;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use journal::{Journal, Start};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use tway::Model;

use crate::failure::Failure;

const FORMAT: &str = "tway-results";
const VERSION: u64 = 1;

/// A test as a file holds it: each parameter's name, with its value's text.
pub(crate) type Named = Map<String, Value>;

#[derive(Serialize, Deserialize)]
pub(crate) struct Header {
    format: String,
    version: u64,
    command: Vec<String>,
    /// Enough of the model to tell whether it has changed.
    model: Value,
    pub(crate) suite: Vec<Named>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Pass,
    Fail,
    Timeout,
}

/// How one run of a test went.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) result: Verdict,
    pub(crate) seconds: f64,
    /// Why it failed, for people.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) reason: String,
    /// The end of what a failed run printed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) output: String,
}

impl Outcome {
    pub(crate) fn passed(&self) -> bool {
        self.result == Verdict::Pass
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    /// The test's place in the suite, from 1. An extra run has none.
    pub(crate) number: Option<usize>,
    pub(crate) test: Named,
    #[serde(flatten)]
    pub(crate) outcome: Outcome,
    /// Where it was read, from 1.
    #[serde(skip)]
    pub(crate) line: usize,
}

#[derive(Serialize, Deserialize)]
struct End {
    finished: bool,
}

/// A results file, as far as it is whole.
pub(crate) struct Results {
    pub(crate) header: Header,
    pub(crate) records: Vec<Record>,
    finished: bool,
    /// The bytes before a torn last line.
    whole: usize,
}

impl Results {
    /// Reads the file at `path` if it is a results file, and not a table of tests.
    pub(crate) fn read(path: &Path) -> Result<Option<Self>, Failure> {
        // A pipe can be read only once, and whatever is wrong with a path the next reader will say.
        let Some(Ok(mut file)) = path.is_file().then(|| File::open(path)) else { return Ok(None) };
        let mut bytes = Vec::new();
        let unreadable = |error| Failure::new(format!("cannot read {}: {error}", path.display()));
        file.by_ref().take(MARK_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
        if !is_marked(&bytes) {
            return Ok(None);
        }
        file.read_to_end(&mut bytes).map_err(unreadable)?;
        Self::parse(path, &bytes).map(Some)
    }

    fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Failure> {
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let first = lines.next().unwrap_or_default();
        let header =
            parse_header(path, first.strip_prefix("\u{feff}".as_bytes()).unwrap_or(first))?;
        let mut results = Self { header, records: Vec::new(), finished: false, whole: first.len() };
        for (text, line) in lines.zip(2..) {
            match serde_json::from_slice::<Record>(text) {
                Ok(record) => {
                    results.records.push(Record { line, ..record });
                    results.finished = false;
                }
                Err(error) => match serde_json::from_slice::<End>(text) {
                    Ok(end) => results.finished = end.finished,
                    Err(_) if text.trim_ascii().is_empty() => {}
                    Err(_) if !text.ends_with(b"\n") => break,
                    Err(_) => return Err(damaged(path, line, &error)),
                },
            }
            results.whole += text.len();
        }
        Ok(results)
    }
}

/// How far into a file its format's name must come.
const MARK_BYTES: u64 = 64;

fn is_marked(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(MARK_BYTES as usize)]);
    start.replace(' ', "").contains(&format!(r#""format":"{FORMAT}""#))
}

fn parse_header(path: &Path, line: &[u8]) -> Result<Header, Failure> {
    let value: Value = serde_json::from_slice(line).map_err(|error| damaged(path, 1, &error))?;
    if let Some(version) = value["version"].as_u64().filter(|&version| version > VERSION) {
        let message = format!("is version {version} of the format, and this tway reads {VERSION}");
        return Err(at_line(path, 1, format!("the file {message}")).help("upgrade tway"));
    }
    serde_json::from_value(value).map_err(|error| damaged(path, 1, &error))
}

fn damaged(path: &Path, line: usize, error: &serde_json::Error) -> Failure {
    let error = error.to_string();
    // The parser saw one line, so its own place would mislead.
    let cause = error.rsplit_once(" at line ").map_or(&*error, |(cause, _)| cause);
    at_line(path, line, format!("the line is damaged: {cause}"))
}

pub(crate) fn at_line(path: &Path, line: usize, message: impl std::fmt::Display) -> Failure {
    Failure::new(format!("{}, line {line}: {message}", path.display()))
}

/// A test by names, given the texts of its values in column order.
pub(crate) fn named<'a>(model: &Model, texts: impl Iterator<Item = &'a str>) -> Named {
    let names = model.parameters().iter().map(|parameter| parameter.name().to_owned());
    names.zip(texts.map(Value::from)).collect()
}

/// The value indices of a test, or why it does not fit the model.
pub(crate) fn indices(model: &Model, test: &Named) -> Result<Vec<usize>, String> {
    if test.len() > model.parameters().len()
        && let Some(name) = test.keys().find(|name| model.position(name).is_none())
    {
        return Err(format!("the model has no parameter `{name}`"));
    }
    let index = |parameter: &tway::Parameter| {
        let name = parameter.name();
        let text = test.get(name).and_then(Value::as_str);
        let text = text.ok_or_else(|| format!("the test has no value for `{name}`"))?;
        parameter.position(text).ok_or_else(|| format!("`{name}` has no value `{text}`"))
    };
    model.parameters().iter().map(index).collect()
}
