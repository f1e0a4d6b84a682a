//! Calamine trusts the lengths in a file, so a damaged one can make it panic.

use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

use super::Refusal;

thread_local! {
    static IS_READING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`, and refuses the workbook if it panics.
pub(super) fn as_refusal<T>(
    read: impl FnOnce() -> Result<T, Refusal> + UnwindSafe,
) -> Result<T, Refusal> {
    static HOOK: Once = Once::new();
    // The hook cannot be changed by a thread that is unwinding.
    if !std::thread::panicking() {
        HOOK.call_once(silence_libraries);
    }
    IS_READING.set(true);
    let result = panic::catch_unwind(read);
    IS_READING.set(false);
    result.unwrap_or_else(|_| Err(Refusal::Unreadable("it is damaged".into())))
}

/// Every other panic still reaches the program's hook. So does one in this crate, which is a fault
/// for the fuzzer to find.
fn silence_libraries() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let is_own = info.location().is_some_and(|at| at.file().contains(env!("CARGO_PKG_NAME")));
        if is_own || !IS_READING.get() {
            previous(info);
        }
    }));
}
