//! The module `tway._native`. It deals in indices and texts; the Python half in `python/tway`
//! keeps the caller's objects and is the public interface.

mod errors;
mod model;
mod options;
mod table;
mod twins;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::work::Cancel;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `tway` command line and returns its exit code.
    #[pyfunction]
    fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
        let code = py.detach(|| tway_cli::main(args));
        // A library's buffer is not flushed at exit. The command has reported any write error.
        let _ = std::io::stdout().flush();
        code
    }

    /// The candidate that `wrong` is most likely a misspelling of.
    #[pyfunction]
    fn nearest(wrong: &str, candidates: Vec<String>) -> Option<String> {
        tway_formats::nearest(wrong, candidates.iter().map(String::as_str)).map(Into::into)
    }
}
