//! Messages on standard error. None of them can fail, and none lets a model's text steer the
//! terminal.

use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use tway_formats::{Diagnostic, Severity};
use tway_report::words::printable;

static QUIET: AtomicBool = AtomicBool::new(false);

/// Drops all further notes, summaries and progress. Warnings and errors still appear.
pub(crate) fn silence() {
    QUIET.store(true, Ordering::Relaxed);
}

pub(crate) fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Says what came of the command.
pub(crate) fn summary(message: impl Display) {
    if !is_quiet() {
        print(&printable_lines(&message));
    }
}

/// Says something that the user may want to know.
pub(crate) fn note(message: impl Display) {
    if !is_quiet() {
        labelled("note", AnsiColor::Cyan, &message);
    }
}

/// Says something that the user probably did not intend.
pub(crate) fn warn(message: impl Display) {
    labelled("warning", AnsiColor::Yellow, &message);
}

/// Prints a message that knows its place in a file.
pub(crate) fn diagnostic(diagnostic: &Diagnostic) {
    if diagnostic.severity() != Severity::Note || !is_quiet() {
        print(&diagnostic.render(true));
    }
}

fn printable_lines(message: &dyn Display) -> String {
    message.to_string().lines().map(printable).collect::<Vec<_>>().join("\n")
}

fn labelled(label: &str, colour: AnsiColor, message: &dyn Display) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    print(&format!("{style}{label}{style:#}: {}", printable_lines(message)));
}

/// Colours are stripped unless standard error is a terminal that wants them.
fn print(line: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = anstream::stderr().write_all(format!("{line}\n").as_bytes());
}
