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

/// The same flag, which from now on SIGTERM, SIGHUP and SIGQUIT raise too. That is how a CI server
/// or a closing terminal ends a job, and the processes of running tests would otherwise outlive it.
pub(crate) fn cancel_on_termination_too() -> Cancel {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
        let heeded = [SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) {
            std::thread::spawn(move || signals.forever().for_each(|_| cancel().cancel()));
        }
    }
    cancel()
}

/// Whether the caller has asked, as `nohup` does, that the signal have no effect.
#[cfg(unix)]
fn is_ignored(signal: std::ffi::c_int) -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(ignored) => ignored >> (signal - 1) & 1 == 1,
        // Only Linux tells. Elsewhere, go by `nohup` taking standard error off the terminal.
        None => signal == signal_hook::consts::SIGHUP && !std::io::stderr().is_terminal(),
    }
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
