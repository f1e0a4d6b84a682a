//! Ctrl-C. The first asks the work to stop with what it has, and the second ends the process.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use tway::Cancel;

use crate::failure::Exit;
use crate::output;

/// Wrappers such as `timeout` pass one interrupt on twice, to the process and to its group.
const ECHO: Duration = Duration::from_millis(250);

/// The flag that Ctrl-C raises. Until the first call, Ctrl-C ends the process at once, which is
/// right while input is being read: there is nothing to save yet.
pub(crate) fn cancel() -> Cancel {
    static FLAG: OnceLock<Cancel> = OnceLock::new();
    FLAG.get_or_init(install).clone()
}

/// The same flag, which from now on SIGTERM raises too. That is how a CI server ends a job, and
/// the processes of running tests would otherwise outlive it.
pub(crate) fn cancel_on_termination_too() -> Cancel {
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
        std::thread::spawn(move || signals.forever().for_each(|_| cancel().cancel()));
    }
    cancel()
}

fn install() -> Cancel {
    let flag = Cancel::new();
    let raised = flag.clone();
    let mut first = None;
    // Without a handler Ctrl-C still ends the process, so a refusal is no reason to stop.
    let _ = ctrlc::set_handler(move || {
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            output::discard_draft();
            std::process::exit(Exit::Interrupted as i32);
        }
        raised.cancel();
    });
    flag
}
