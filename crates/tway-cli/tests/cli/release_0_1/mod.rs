//! Uses the command line of release 0.1 as a script does, and opens the files that it wrote.
//!
//! These tests must pass unchanged in every later release. A release may add fields, flags and
//! messages, and may generate other suites, so none of that is compared.

mod findings;
mod generate;
mod locate;
mod model_flags;
mod pict;
#[cfg(unix)]
mod run;
mod stored_documents;
#[cfg(unix)]
mod stored_results;
mod stored_suites;
mod support;
mod usage;
