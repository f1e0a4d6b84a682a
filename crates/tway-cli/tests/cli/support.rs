//! A scratch folder to run `tway` in, with a copy of `examples/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use tempfile::TempDir;

pub const TWAY: &str = env!("CARGO_BIN_EXE_tway");

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        copy_folder(&repository().join("examples"), &sandbox.path("examples"));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The names in the folder, apart from `examples`, in order.
    pub fn files(&self) -> Vec<String> {
        let names = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
        names.retain(|name| name != "examples");
        names.sort();
        names
    }

    /// A `tway` command with these arguments, which are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(TWAY);
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(self.0.path())
            .env("NO_COLOR", "1");
        command
    }

    pub fn tway(&self, arguments: &str) -> Run {
        self.tway_with_input(arguments, "")
    }

    pub fn tway_with_input(&self, arguments: &str, input: &str) -> Run {
        finish(self.command(arguments), input)
    }

    /// Runs a line of `sh`, in which `tway` is the command under test.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Run {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let folders = [Path::new(TWAY).parent().unwrap().into()]
            .into_iter()
            .chain(std::env::split_paths(&path));
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).env("NO_COLOR", "1");
        command.env("PATH", std::env::join_paths(folders).unwrap());
        finish(command, "")
    }
}

fn finish(command: Command, input: &str) -> Run {
    let mut command = assert_cmd::Command::from_std(command);
    command.write_stdin(input).timeout(Duration::from_secs(120)).output().unwrap().into()
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// A finished command, with assertions that chain.
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Standard output has this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in\n{}", self.stdout);
        self
    }

    /// Standard error has this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in\n{}", self.stderr);
        self
    }

    /// The command refused its input, printed no result, and said this.
    #[track_caller]
    pub fn refuses(self, text: &str) {
        assert_eq!(self.exits(2).says(text).stdout, "");
    }

    /// The lines of standard output after the header.
    pub fn rows(&self) -> Vec<&str> {
        self.stdout.lines().skip(1).collect()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
