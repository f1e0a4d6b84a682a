//! Runs commands side by side, from one thread.

use std::io;
use std::process::Command;
use std::time::Duration;

use tway::Cancel;

use super::process::Process;
use crate::failure::Failure;
use crate::results::Outcome;

/// The pause between looks at the processes grows from the first to the second while none ends.
const PAUSES: [Duration; 2] = [Duration::from_micros(200), Duration::from_millis(20)];

pub(super) struct Pool {
    pub(super) jobs: usize,
    pub(super) timeout: Option<Duration>,
    pub(super) cancel: Cancel,
}

/// For each job, the process that it runs and the key that came with it.
type Slots<K> = Vec<Option<(K, Process)>>;

impl Pool {
    /// Runs the commands in order, and hands each outcome to `report` with the command's key.
    /// After a cancellation or a failure, those still running are stopped and not reported.
    pub(super) fn run<K>(
        &self,
        commands: impl Iterator<Item = (K, Command)>,
        report: impl FnMut(K, Outcome) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut slots: Slots<K> = (0..self.jobs).map(|_| None).collect();
        let result = self.drive(&mut slots, commands, report);
        let mut left: Vec<Process> = slots.into_iter().flatten().map(|(_, p)| p).collect();
        left.iter_mut().for_each(Process::stop);
        while !left.is_empty() {
            std::thread::sleep(PAUSES[1]);
            left.retain_mut(|process| matches!(process.poll(), Ok(None)));
        }
        result
    }

    fn drive<K>(
        &self,
        slots: &mut Slots<K>,
        mut commands: impl Iterator<Item = (K, Command)>,
        mut report: impl FnMut(K, Outcome) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut pause = PAUSES[0];
        loop {
            for (job, slot) in slots.iter_mut().enumerate() {
                let outcome = slot.as_mut().map(|(_, process)| process.poll()).transpose();
                // A signal to every process at once ends tests too, and that is not their failure.
                if self.cancel.is_cancelled() {
                    return Ok(());
                }
                if let Some(outcome) = outcome.map_err(cannot_watch)?.flatten()
                    && let Some((key, _)) = slot.take()
                {
                    report(key, outcome)?;
                    pause = PAUSES[0];
                }
                if slot.is_none()
                    && let Some((key, command)) = commands.next()
                {
                    *slot = Some((key, self.start(command, job)?));
                }
            }
            if slots.iter().all(Option::is_none) {
                return Ok(());
            }
            std::thread::sleep(pause);
            pause = (pause * 5 / 4).min(PAUSES[1]);
        }
    }

    fn start(&self, mut command: Command, job: usize) -> Result<Process, Failure> {
        command.env("TWAYRUN_JOB", (job + 1).to_string());
        let program = command.get_program().to_string_lossy().into_owned();
        Process::start(command, self.timeout).map_err(|error| {
            let failure = Failure::new(format!("cannot run `{program}`: {error}"));
            match error.kind() {
                io::ErrorKind::NotFound if program.contains(' ') => failure
                    .help("no shell splits the command: give each argument as a word of its own"),
                _ => failure,
            }
        })
    }
}

fn cannot_watch(error: io::Error) -> Failure {
    Failure::new(format!("cannot watch a test's process: {error}"))
}
