//! Writing a results file as the run goes, and picking up one that was cut short.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::{Value, json};
use tway::{Model, Suite};

use super::{End, FORMAT, Header, Record, Results, VERSION, is_marked, named};
use crate::failure::Failure;

/// What to do with the results that a file already holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// Go on from an unfinished run, and replace a finished one: the system under test has
    /// probably changed since.
    Auto,
    Resume,
    Restart,
}

/// An open results file, locked against other runs.
pub(crate) struct Journal {
    path: PathBuf,
    file: File,
}

impl Header {
    pub(crate) fn new(model: &Model, command: Vec<String>, suite: &Suite) -> Self {
        let suite = suite.tests().map(|test| named(model, test.texts())).collect();
        Self { format: FORMAT.into(), version: VERSION, command, model: outline(model), suite }
    }

    /// Which of the two differs from this header's, if any.
    pub(crate) fn change(&self, model: &Model, command: &[String]) -> Option<&'static str> {
        let (old, new) = (&self.model, outline(model));
        let parts = [
            (old["parameters"] != new["parameters"], "other parameters or values"),
            (old["rules"] != new["rules"], "other rules"),
            (old["coverage"]["cover"] != new["coverage"]["cover"], "another cover"),
            (old["coverage"] != new["coverage"], "another strength or other groups"),
            (self.command != command, "another command"),
        ];
        parts.into_iter().find_map(|(differs, what)| differs.then_some(what))
    }
}

fn outline(model: &Model) -> Value {
    let parameters = model.parameters().iter().map(|parameter| {
        let names = |v: &tway::Value| [&[v.text().to_owned()], v.aliases()].concat();
        let values = parameter.values();
        let negative = values.iter().filter(|value| value.is_negative()).map(tway::Value::text);
        json!({
            "name": parameter.name(),
            "values": Vec::from_iter(values.iter().map(names)),
            "negative": Vec::from_iter(negative),
        })
    });
    let groups = model.groups().iter().map(|group| json!([group.strength(), group.parameters()]));
    let mut outline = json!({
        "parameters": Vec::from_iter(parameters),
        "rules": Vec::from_iter(model.rules().iter().map(tway::Rule::text)),
        "coverage": { "strength": model.strength(), "groups": Vec::from_iter(groups) },
    });
    // Without a cover there is no such key, so the files of earlier releases still match.
    if model.covered().len() < model.parameters().len() {
        outline["coverage"]["cover"] = json!(model.covered());
    }
    outline
}

impl Journal {
    /// Opens or creates the file, and returns the run in it to go on from, if any. The file keeps
    /// its content until [`Journal::begin`] or [`Journal::resume`].
    pub(crate) fn open(path: &Path, start: Start) -> Result<(Self, Option<Results>), Failure> {
        let fail = |cause| cannot_write(path, cause);
        if path.exists() && !path.is_file() {
            return Err(fail(io::Error::other("results need an ordinary file")));
        }
        let mut options = OpenOptions::new();
        let mut file = options.read(true).write(true).create(true).open(path).map_err(fail)?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(fail(io::Error::other("another `tway run` is using it")));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(fail)?;

        let is_torn_mark = format!(r#"{{"format":"{FORMAT}""#).as_bytes().starts_with(&bytes);
        if !is_torn_mark && !is_marked(&bytes) {
            let cause = io::Error::other("it exists, and is not a results file");
            return Err(fail(cause).help("choose another name"));
        }
        let mut earlier = None;
        if start != Start::Restart && bytes.contains(&b'\n') {
            earlier = Some(Results::parse(path, &bytes)?);
        }
        let earlier = earlier.filter(|results| start == Start::Resume || !results.finished);
        Ok((Self { path: path.into(), file }, earlier))
    }

    /// Replaces the content with a new run.
    pub(crate) fn begin(&mut self, header: &Header) -> Result<(), Failure> {
        self.cut(0).map_err(|cause| cannot_write(&self.path, cause))?;
        self.append(header)
    }

    /// Drops a torn last line, and ends a whole one that only lacks its line end.
    pub(crate) fn resume(&mut self, earlier: &Results) -> Result<(), Failure> {
        let mend = |journal: &mut Self| {
            journal.cut(earlier.whole as u64)?;
            let mut last = [0];
            journal.file.seek(SeekFrom::End(-1))?;
            journal.file.read_exact(&mut last)?;
            if last == *b"\n" { Ok(()) } else { journal.file.write_all(b"\n") }
        };
        mend(self).map_err(|cause| cannot_write(&self.path, cause))
    }

    pub(crate) fn record(&mut self, record: &Record) -> Result<(), Failure> {
        self.append(record)
    }

    pub(crate) fn finish(&mut self) -> Result<(), Failure> {
        self.append(&End { finished: true })
    }

    fn cut(&mut self, length: u64) -> io::Result<()> {
        self.file.set_len(length)?;
        self.file.seek(SeekFrom::End(0)).map(drop)
    }

    /// Writes a line in one piece and waits for the disk, as the next test may crash the machine.
    fn append(&mut self, value: &impl Serialize) -> Result<(), Failure> {
        let write = |file: &mut File| {
            let mut line = serde_json::to_vec(value)?;
            line.push(b'\n');
            file.write_all(&line)?;
            file.sync_data()
        };
        write(&mut self.file).map_err(|cause| cannot_write(&self.path, cause))
    }
}

fn cannot_write(path: &Path, cause: io::Error) -> Failure {
    Failure::new(format!("cannot write {}: {cause}", path.display()))
}
