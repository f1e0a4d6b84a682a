//! Diagnostics as Python objects. Their classes are written in Python, so that they pickle.

use pyo3::prelude::*;
use tway_formats::{Diagnostic, Kind, ModelFile, Severity};

/// A [`Diagnostic`] that converts to a `tway.Diagnostic`.
pub(crate) struct Message(pub(crate) Diagnostic);

impl<'py> IntoPyObject<'py> for Message {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let it = self.0;
        let severity = match it.severity() {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        };
        let fields =
            (severity, it.message(), it.help(), it.file(), it.line(), it.column(), it.to_string());
        class(py, "Diagnostic")?.call1(fields)
    }
}

/// The exception for a fault in an input.
pub(crate) fn of_input(diagnostic: Diagnostic) -> PyErr {
    let name = if diagnostic.kind() == Kind::Limit { "LimitError" } else { "InputError" };
    raise(|py| class(py, name)?.call1((Message(diagnostic),)))
}

/// The exception for an error of the engine about this model.
pub(crate) fn of_engine(file: &ModelFile, error: &tway::Error) -> PyErr {
    let message = Message(file.explain(error));
    match error {
        tway::Error::Contradiction { rules } => {
            let rules: Vec<_> =
                rules.iter().map(|&rule| file.model().rules()[rule].text()).collect();
            raise(|py| class(py, "ContradictionError")?.call1((message, rules)))
        }
        tway::Error::TimedOut => raise(|py| class(py, "LimitError")?.call1((message,))),
        tway::Error::Cancelled | tway::Error::Internal(_) => {
            raise(|py| class(py, "Error")?.call1((message,)))
        }
        _ => of_input(message.0),
    }
}

fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("tway._errors")?.getattr(name)
}

fn raise(build: impl for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>>) -> PyErr {
    Python::attach(|py| build(py).map_or_else(|error| error, PyErr::from_value))
}
