//! Running a generator as a process, and measuring it.
//!
//! Linux counts this program's own peak memory into that of each child, so outputs go to files and
//! are never read whole.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use anyhow::Context;
use wait4::Wait4;

use crate::statistics::median;
use crate::table::three_digits;

/// How often and how long a process may run.
#[derive(clap::Args)]
pub struct Limits {
    /// Runs of each command; the medians are reported
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    pub repeats: u32,
    /// Seconds after which a run is ended
    #[arg(long, default_value_t = 120)]
    pub timeout: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    pub rows: f64,
    /// Wall time of the whole process.
    pub seconds: f64,
    /// Peak resident memory.
    pub megabytes: f64,
}

/// What a command did.
#[derive(Clone, Copy, Debug)]
pub enum Measurement {
    Finished(Figures),
    TimedOut {
        seconds: u64,
    },
    Failed(ExitStatus),
    /// It ended well, but its output held no suite.
    Unreadable,
}

/// The files that hold what a process printed.
pub struct Printed<'a> {
    pub stdout: &'a Path,
    pub stderr: &'a Path,
}

/// Runs the command repeatedly, and stops at its first failure.
pub fn measure(
    command: &mut Command,
    limits: &Limits,
    count_rows: impl Fn(&Printed) -> Option<usize>,
) -> anyhow::Result<Measurement> {
    let scratch = tempfile::tempdir()?;
    let (stdout, stderr) = (&scratch.path().join("stdout"), &scratch.path().join("stderr"));
    let mut runs = Vec::new();
    for _ in 0..limits.repeats {
        command.stdin(Stdio::null()).stdout(File::create(stdout)?).stderr(File::create(stderr)?);
        let finished = run(command, Duration::from_secs(limits.timeout))
            .with_context(|| format!("cannot run {}", command.get_program().display()))?;
        let Some((usage, elapsed)) = finished else {
            return Ok(Measurement::TimedOut { seconds: limits.timeout });
        };
        if !usage.status.success() {
            lines(stderr).take(3).for_each(|line| eprintln!("  {}", line.escape_debug()));
            return Ok(Measurement::Failed(usage.status));
        }
        let Some(rows) = count_rows(&Printed { stdout, stderr }).filter(|&rows| rows > 0) else {
            return Ok(Measurement::Unreadable);
        };
        runs.push([rows as f64, elapsed.as_secs_f64(), usage.rusage.maxrss as f64 / 1e6]);
    }
    let [rows, seconds, megabytes] = [0, 1, 2].map(|i| median(runs.iter().map(|run| run[i])));
    Ok(Measurement::Finished(Figures { rows, seconds, megabytes }))
}

/// `None` when the time ran out.
fn run(command: &mut Command, timeout: Duration) -> io::Result<Option<(wait4::ResUse, Duration)>> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    let id = child.id();
    // Waiting blocks, which times the process exactly, so another thread keeps the deadline.
    let (running, ended) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        let expired = ended.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout);
        expired && kill(id)
    });
    let usage = child.wait4()?;
    let elapsed = start.elapsed();
    drop(running);
    let killed = watchdog.join().map_err(|_| io::Error::other("the watchdog panicked"))?;
    Ok((!killed).then_some((usage, elapsed)))
}

#[cfg(unix)]
fn kill(id: u32) -> bool {
    use rustix::process::{Pid, Signal, kill_process};
    let pid = i32::try_from(id).ok().and_then(Pid::from_raw);
    pid.is_some_and(|pid| kill_process(pid, Signal::KILL).is_ok())
}

#[cfg(not(unix))]
fn kill(id: u32) -> bool {
    let output = Command::new("taskkill").args(["/T", "/F", "/PID", &id.to_string()]).output();
    output.is_ok_and(|output| output.status.success())
}

/// A remark for under a table, where the system has a floor on the memory that it reports.
pub fn memory_floor_note() -> Option<String> {
    let peak = |line: String| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok();
    let kibibytes: f64 = lines(Path::new("/proc/self/status")).find_map(peak)?;
    let megabytes = kibibytes * 1024.0 / 1e6;
    Some(format!(
        "Memory up to {megabytes:.1} MB may be the benchmark's own, which a child inherits."
    ))
}

/// The lines of a file in any encoding; none if it cannot be read.
pub fn lines(path: &Path) -> impl Iterator<Item = String> {
    let lines = File::open(path).into_iter().flat_map(|file| BufReader::new(file).split(b'\n'));
    lines.map_while(Result::ok).map(|line| String::from_utf8_lossy(&line).into_owned())
}

/// The rows of a suite that was printed under a header.
pub fn rows_under_header(printed: &Printed) -> Option<usize> {
    lines(printed.stdout).count().checked_sub(1)
}

impl Measurement {
    pub fn figures(self) -> Option<Figures> {
        match self {
            Self::Finished(figures) => Some(figures),
            _ => None,
        }
    }

    /// The table cells for rows, seconds and megabytes.
    pub fn cells(self) -> [String; 3] {
        let [seconds, megabytes] = match self.figures() {
            Some(figures) => [figures.seconds, figures.megabytes].map(three_digits),
            None => Default::default(),
        };
        [self.to_string(), seconds, megabytes]
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finished(figures) => write!(out, "{}", figures.rows),
            Self::TimedOut { seconds } => write!(out, "over {seconds} s"),
            Self::Failed(status) => write!(out, "failed ({status})"),
            Self::Unreadable => write!(out, "no suite"),
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Measurement {
        let limits = Limits { repeats: 2, timeout: 1 };
        measure(Command::new("sh").args(["-c", script]), &limits, rows_under_header).unwrap()
    }

    #[test]
    fn each_way_to_end_is_told_apart() {
        let figures = shell(r"printf 'A\n1\n\377\n'").figures().unwrap();
        assert!(figures.rows == 2.0 && figures.megabytes > 0.1, "{figures:?}");
        assert_eq!(shell("exec sleep 60").to_string(), "over 1 s");
        assert_eq!(shell("exit 3").to_string(), "failed (exit status: 3)");
        assert_eq!(shell("echo A").to_string(), "no suite");
    }
}
