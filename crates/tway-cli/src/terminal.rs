//! Messages on standard error. None of them can fail, and none lets a model's text steer the
//! terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use tway_formats::{Diagnostic, Severity};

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

/// The text on one line, with control characters and changes of direction spelled out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match steers(character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    Cow::Owned(escaped)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\tb\u{202e}\n"), r"a\u{1b}[2J\tb\u{202e}\n");
        assert_eq!(printable("日本語 \"é\" \\"), "日本語 \"é\" \\");
    }
}
