//! Ctrl-C, and the signals by which a CI server or a closing terminal ends a job. The first asks
//! the work to stop with what it has, and the second ends the process.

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
    let install = || {
        // Without a handler Ctrl-C still ends the process, so a refusal is no reason to stop.
        let _ = ctrlc::set_handler(interrupt);
        Cancel::new()
    };
    FLAG.get_or_init(install).clone()
}

/// The same flag for a search, whose best suite SIGTERM and SIGHUP from now on save too.
pub(crate) fn cancel_search() -> Cancel {
    #[cfg(unix)]
    termination::heed();
    cancel()
}

/// The same flag for running tests. No signal but Ctrl-C ends tway at once from now on, because
/// the tests' processes would outlive it.
pub(crate) fn cancel_tests() -> Cancel {
    #[cfg(unix)]
    termination::heed_patiently();
    cancel()
}

fn interrupt() {
    static FIRST: OnceLock<Instant> = OnceLock::new();
    if FIRST.get_or_init(Instant::now).elapsed() > ECHO {
        output::discard_draft();
        std::process::exit(Exit::Interrupted as i32);
    }
    cancel().cancel();
}

#[cfg(unix)]
mod termination {
    use std::ffi::c_int;
    use std::io::IsTerminal;
    use std::sync::Once;
    use std::sync::atomic::{AtomicBool, Ordering};

    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    static IS_PATIENT: AtomicBool = AtomicBool::new(false);

    pub(super) fn heed() {
        static LISTENING: Once = Once::new();
        LISTENING.call_once(|| listen(&[SIGTERM, SIGHUP]));
    }

    pub(super) fn heed_patiently() {
        IS_PATIENT.store(true, Ordering::Relaxed);
        heed();
        listen(&[SIGQUIT]);
    }

    fn listen(signals: &[c_int]) {
        let heeded = signals.iter().filter(|&&signal| !is_ignored(signal));
        let answer = |_| match IS_PATIENT.load(Ordering::Relaxed) {
            true => super::cancel().cancel(),
            false => super::interrupt(),
        };
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) {
            std::thread::spawn(move || signals.forever().for_each(answer));
        }
    }

    /// Whether the caller has asked, as `nohup` does, that the signal have no effect.
    fn is_ignored(signal: c_int) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
            Some(ignored) => ignored >> (signal - 1) & 1 == 1,
            // Only Linux tells. Elsewhere, go by `nohup` taking standard error off the terminal.
            None => signal == SIGHUP && !std::io::stderr().is_terminal(),
        }
    }
}
