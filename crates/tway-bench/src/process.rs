//! Running a generator as a process, and measuring it.
//!
//! Linux counts this program's own peak memory into that of each child, so outputs go to files and
//! are never read whole.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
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

/// The figures of a command, or the failure to show in their place.
pub type Measurement = Result<Figures, String>;

/// Runs the command repeatedly, and stops at its first failure. What it printed stays in `output`.
pub fn measure(
    command: &mut Command,
    limits: &Limits,
    output: &Path,
    count_rows: fn(&Path) -> Option<usize>,
) -> Result<Measurement> {
    let mut runs = Vec::new();
    for _ in 0..limits.repeats {
        match (run(command, limits.timeout, output)?, count_rows(output)) {
            (Ok([seconds, megabytes]), Some(rows @ 1..)) => {
                runs.push([rows as f64, seconds, megabytes]);
            }
            (Ok(_), _) => return Ok(Err("no suite".into())),
            (Err(failure), _) => return Ok(Err(failure)),
        }
    }
    let [rows, seconds, megabytes] = [0, 1, 2].map(|i| median(runs.iter().map(|run| run[i])));
    Ok(Ok(Figures { rows, seconds, megabytes }))
}

/// The seconds and megabytes of one run, or how it failed.
pub fn run(command: &mut Command, timeout: u64, output: &Path) -> Result<Result<[f64; 2], String>> {
    let errors = output.with_extension("errors");
    command.stdin(Stdio::null()).stdout(File::create(output)?).stderr(File::create(&errors)?);
    let start = Instant::now();
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let id = child.id();
    // Waiting blocks, which times the process exactly, so another thread keeps the deadline.
    let (running, ended) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        let expired = ended.recv_timeout(Duration::from_secs(timeout));
        expired == Err(RecvTimeoutError::Timeout) && kill(id)
    });
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    drop(running);
    if watchdog.join().map_err(|_| anyhow!("the watchdog panicked"))? {
        return Ok(Err(format!("over {timeout} s")));
    }
    if !usage.status.success() {
        let reasons = lines(&errors).chain(lines(output)).take(3);
        reasons.for_each(|line| eprintln!("  {}", line.escape_debug()));
        return Ok(Err(format!("failed ({})", usage.status)));
    }
    Ok(Ok([seconds, usage.rusage.maxrss as f64 / 1e6]))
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
pub fn rows_under_header(output: &Path) -> Option<usize> {
    lines(output).count().checked_sub(1)
}

/// The table cells for rows, seconds and megabytes.
pub fn cells(measurement: &Measurement) -> [String; 3] {
    match measurement {
        Ok(run) => [run.rows.to_string(), three_digits(run.seconds), three_digits(run.megabytes)],
        Err(failure) => [failure.clone(), String::new(), String::new()],
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Measurement {
        let (limits, scratch) = (Limits { repeats: 2, timeout: 1 }, tempfile::tempdir().unwrap());
        let output = scratch.path().join("output");
        measure(Command::new("sh").args(["-c", script]), &limits, &output, rows_under_header)
            .unwrap()
    }

    #[test]
    fn each_way_to_end_is_told_apart() {
        let figures = shell(r"printf 'A\n1\n\377\n'").unwrap();
        assert!(figures.rows == 2.0 && figures.megabytes > 0.1, "{figures:?}");
        assert_eq!(shell("exec sleep 60").unwrap_err(), "over 1 s");
        assert_eq!(shell("exit 3").unwrap_err(), "failed (exit status: 3)");
        assert_eq!(shell("echo A").unwrap_err(), "no suite");
    }
}
