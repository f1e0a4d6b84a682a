//! PICT's options: `/` or `-`, one letter in either case, and perhaps `:` and a value.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use tway::Effort;
use tway_formats::{Encoding, PictOptions};

use crate::failure::Failure;

pub(super) const HELP: &str = "\
PICT's options, each of which may also start with `-`:
  /o:N|max       Cover every combination of N values [default: 2]
  /d:C           The character between values, or `space` or `tab` [default: ,]
  /a:C           The character between a value's names, or `space` or `tab` [default: |]
  /n:C           The character that marks a negative value [default: ~]
  /e:FILE        Start from the tests in this file
  /r[:N]         Use a random seed, or the seed N
  /c             Make letter case count
  /s             Print figures instead of the tests
  /f:text|json   The format of the tests [default: text]
  /v             Print a summary on standard error
  /p, /x[:N]     Finish sooner, with a larger suite
  --encoding E   The encoding of the input files, such as shift_jis [default: detected]

Exit codes: 0 fine; 2 no suite could be made or written; 3 bad option; 4 bad model; \
5 bad constraints; 6 bad seeding file; 130 interrupted.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    Text,
    Json,
    Statistics,
}

pub(super) struct Flags {
    pub(super) reading: PictOptions,
    pub(super) encoding: Option<Encoding>,
    pub(super) negative_prefix: char,
    pub(super) seed_file: Option<PathBuf>,
    pub(super) seed: Option<u64>,
    pub(super) effort: Effort,
    pub(super) output: Output,
    pub(super) verbose: bool,
}

impl Flags {
    pub(super) fn parse(words: &[OsString]) -> Result<Self, Failure> {
        let mut flags = Self {
            reading: PictOptions::new().lenient(true),
            encoding: None,
            negative_prefix: '~',
            seed_file: None,
            seed: None,
            effort: Effort::Normal,
            output: Output::Text,
            verbose: false,
        };
        let mut seen = HashSet::new();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            if let Some(name) = encoding_name(&text, &mut words) {
                flags.encoding = Some(name.parse()?);
                continue;
            }
            let unknown = || Failure::new(format!("unknown option `{text}`")).help(advice(&text));
            let (letter, tail) = split(&text).ok_or_else(unknown)?;
            if !seen.insert(letter) {
                return Err(Failure::new(format!("the option /{letter} is given twice")));
            }
            flags = flags.with(letter, tail, word).ok_or_else(unknown)?;
        }
        Ok(flags)
    }

    /// Applies the option `word`, which is this letter and then `tail`, unless it is malformed.
    fn with(mut self, letter: char, tail: &str, word: &OsStr) -> Option<Self> {
        let value = tail.strip_prefix(':').filter(|value| !value.is_empty());
        match (letter, tail) {
            ('o', ":max") => self.reading = self.reading.max_order(),
            ('o', _) => {
                let order = whole_part(value?).filter(|&order| order > 0)?;
                self.reading = self.reading.order(order.try_into().ok()?);
            }
            ('d', _) => self.reading = self.reading.separator(separator(value?)?),
            ('a', _) => self.reading = self.reading.alias_separator(separator(value?)?),
            ('n', _) => {
                self.negative_prefix = value?.parse().ok()?;
                self.reading = self.reading.negative_prefix(self.negative_prefix);
            }
            ('c', "") => self.reading = self.reading.case_sensitive(true),
            ('e', _) => self.seed_file = value.map(|_| path_in(word)).map(Some)?,
            ('r' | 'x', ":") => return None,
            // PICT's own seeds have 16 bits, so scripts that keep one may expect no more.
            ('r', "") => self.seed = Some(RandomState::new().hash_one(()) & 0xFFFF),
            ('r', _) => self.seed = Some(value.and_then(whole_part).unwrap_or(0)),
            ('s', "") => self.output = Output::Statistics,
            ('f', ":json") if self.output == Output::Text => self.output = Output::Json,
            ('f', ":json" | ":text") => {}
            ('v', "") => self.verbose = true,
            ('p', "") | ('x', _) => self.effort = Effort::Fast,
            _ => return None,
        }
        Some(self)
    }
}

/// The name in `--encoding=NAME` or `--encoding NAME`, the one option that is not PICT's.
fn encoding_name(word: &str, rest: &mut std::slice::Iter<'_, OsString>) -> Option<String> {
    match word.strip_prefix("--encoding")? {
        "" => rest.next().map(|name| name.to_string_lossy().into_owned()),
        tail => tail.strip_prefix('=').map(String::from),
    }
}

/// The option's letter in lower case, and what follows it.
fn split(word: &str) -> Option<(char, &str)> {
    let mut rest = word.strip_prefix(['/', '-'])?.chars();
    Some((rest.next()?.to_ascii_lowercase(), rest.as_str()))
}

fn separator(value: &str) -> Option<char> {
    match value {
        "space" => Some(' '),
        "tab" => Some('\t'),
        _ => value.parse().ok(),
    }
}

/// PICT reads `2.5` as 2.
fn whole_part(value: &str) -> Option<u64> {
    value.trim_start().parse::<f64>().ok().filter(|number| number.is_finite()).map(|n| n as u64)
}

/// The path in `/e:PATH`, which on Unix need not be valid UTF-8.
fn path_in(word: &OsStr) -> PathBuf {
    const START: usize = "/e:".len();
    #[cfg(unix)]
    let path =
        <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(&word.as_encoded_bytes()[START..]);
    #[cfg(not(unix))]
    let path = &word.to_string_lossy()[START..];
    path.into()
}

/// The line of the help that is about the option which `word` attempts.
fn advice(word: &str) -> String {
    let usage = split(word).and_then(|(letter, _)| {
        HELP.lines().map(str::trim).find(|line| line.starts_with(&format!("/{letter}")))
    });
    match usage.and_then(|line| line.split_once("  ")) {
        Some((form, meaning)) => format!("write `{form}`: {}", meaning.trim()),
        None => "the model's file comes first, then options such as /o:3; /? lists them".into(),
    }
}
