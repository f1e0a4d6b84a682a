//! One running test: a process in a group of its own, so that it can be stopped with all that it
//! has started.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::results::{Outcome, Verdict};

/// How long processes have to clean up between being asked to stop and being killed.
const GRACE: Duration = Duration::from_secs(2);
/// How much of the end of a test's output is kept.
const OUTPUT_BYTES: u64 = 32 * 1024;

/// A test's process. Dropping it while it runs kills it.
pub(super) struct Process {
    child: Child,
    /// Both output streams. Unlike a pipe, a file never blocks the test, and a daemon that keeps
    /// it open does not block us.
    output: File,
    started: Instant,
    timeout: Option<Duration>,
    asked_to_stop: Option<Instant>,
}

impl Process {
    pub(super) fn start(mut command: Command, timeout: Option<Duration>) -> io::Result<Self> {
        let output = tempfile::tempfile()?;
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output.try_clone()?);
        tree::separate(&mut command);
        let child = command.spawn()?;
        Ok(Self { child, output, started: Instant::now(), timeout, asked_to_stop: None })
    }

    /// Asks the whole tree to stop. [`Process::poll`] kills what is left after the grace.
    pub(super) fn stop(&mut self) {
        if self.asked_to_stop.is_none() {
            self.asked_to_stop = Some(Instant::now());
            tree::terminate(&self.child);
        }
    }

    /// The outcome, once the test is over. One that was stopped counts as timed out.
    pub(super) fn poll(&mut self) -> io::Result<Option<Outcome>> {
        let status = self.child.try_wait()?;
        match (self.asked_to_stop, status) {
            (None, Some(status)) => return self.exited(status).map(Some),
            (None, None) if self.timeout.is_some_and(|t| self.started.elapsed() >= t) => {
                self.stop()
            }
            (Some(_), Some(_)) if !tree::is_alive(&self.child) => {
                return self.timed_out().map(Some);
            }
            (Some(asked), _) if asked.elapsed() >= GRACE => {
                self.kill();
                return self.timed_out().map(Some);
            }
            _ => {}
        }
        Ok(None)
    }

    fn exited(&mut self, status: ExitStatus) -> io::Result<Outcome> {
        match status.code() {
            Some(0) => self.outcome(Verdict::Pass, String::new()),
            Some(code) => self.outcome(Verdict::Fail, format!("exit code {code}")),
            None => self.outcome(Verdict::Fail, status.to_string()),
        }
    }

    fn timed_out(&mut self) -> io::Result<Outcome> {
        let limit = humantime::format_duration(self.timeout.unwrap_or_default());
        self.outcome(Verdict::Timeout, format!("timed out after {limit}"))
    }

    fn outcome(&mut self, result: Verdict, reason: String) -> io::Result<Outcome> {
        let seconds = self.started.elapsed().as_millis() as f64 / 1000.0;
        let skipped = self.output.metadata()?.len().saturating_sub(OUTPUT_BYTES);
        let mut bytes = match skipped {
            0 => Vec::new(),
            _ => format!("[{skipped} earlier bytes are left out]\n").into_bytes(),
        };
        self.output.seek(SeekFrom::Start(skipped))?;
        (&self.output).take(OUTPUT_BYTES).read_to_end(&mut bytes)?;
        let output = anstream::adapter::strip_str(&String::from_utf8_lossy(&bytes)).to_string();
        Ok(Outcome { result, seconds, reason, output })
    }

    fn kill(&mut self) {
        tree::kill(&self.child);
        // These fail only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.kill();
        }
    }
}

#[cfg(unix)]
mod tree {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    use nix::sys::signal::{Signal, killpg};
    use nix::unistd::Pid;

    pub(super) fn separate(command: &mut Command) {
        command.process_group(0);
    }

    pub(super) fn terminate(leader: &Child) {
        signal(leader, Some(Signal::SIGTERM));
    }

    pub(super) fn kill(leader: &Child) {
        signal(leader, Some(Signal::SIGKILL));
    }

    pub(super) fn is_alive(leader: &Child) -> bool {
        signal(leader, None)
    }

    /// Whether the group had a process to receive it.
    fn signal(leader: &Child, signal: Option<Signal>) -> bool {
        killpg(Pid::from_raw(leader.id().cast_signed()), signal).is_ok()
    }
}

/// Windows has no way to ask a console program to stop, so the tree is killed at once.
#[cfg(windows)]
mod tree {
    use std::os::windows::process::CommandExt;
    use std::process::{Child, Command};

    pub(super) fn separate(command: &mut Command) {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        command.creation_flags(CREATE_NEW_PROCESS_GROUP);
    }

    pub(super) fn terminate(leader: &Child) {
        kill(leader);
    }

    pub(super) fn kill(leader: &Child) {
        // If this fails, the caller still kills the leader.
        let _ =
            Command::new("taskkill").args(["/T", "/F", "/PID", &leader.id().to_string()]).output();
    }

    pub(super) fn is_alive(_leader: &Child) -> bool {
        false
    }
}
