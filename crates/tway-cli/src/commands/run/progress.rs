//! What a run shows as it goes: on a terminal a bar and the failures, in a log every test.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::results::Outcome;
use crate::terminal;

/// Unasked, only this many failures show their output, and only this many of its last lines.
const FAILURES_SHOWN: usize = 3;
const LINES_SHOWN: usize = 10;

pub(super) struct Progress {
    bar: ProgressBar,
    show_output: bool,
    failures: usize,
}

impl Progress {
    pub(super) fn new(done: usize, total: usize, show_output: bool) -> Self {
        let mut bar = ProgressBar::hidden();
        if std::io::stderr().is_terminal() && !terminal::is_quiet() {
            let style = style("  running [{bar:30}] {pos}/{len} {elapsed:>4}  {wide_msg}");
            bar = ProgressBar::new(total as u64).with_style(style).with_position(done as u64);
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self { bar, show_output, failures: 0 }
    }

    /// Turns to the extra runs, whose number is not known ahead.
    pub(super) fn start_isolating(&self, done: usize) {
        self.bar.set_style(style("isolating {spinner} {pos} extra runs {elapsed:>4}"));
        self.bar.set_position(done as u64);
    }

    /// Shows one run. `number` is the test's place in the suite, which an extra run lacks.
    pub(super) fn finished(&mut self, number: Option<usize>, test: &str, outcome: &Outcome) {
        self.bar.inc(1);
        let is_news = !outcome.passed() && number.is_some();
        if is_news {
            self.failures += 1;
            self.bar.set_message(format!("{} failed", self.failures));
        }
        if !is_news && !self.show_output && !self.bar.is_hidden() {
            return;
        }
        let name = number.map_or("extra".into(), |number| format!("test {number}"));
        let mut message = match outcome.passed() {
            true => format!("pass {name}: {test}"),
            false => format!("FAIL {name}: {test} ({})", outcome.reason),
        };
        let lines: Vec<&str> = outcome.output.lines().collect();
        let shown = match (self.show_output, is_news && self.failures <= FAILURES_SHOWN) {
            (true, _) => lines.len(),
            (false, true) => lines.len().min(LINES_SHOWN),
            (false, false) => 0,
        };
        for line in &lines[lines.len() - shown..] {
            message += &format!("\n   | {}", line.replace('\t', "    "));
        }
        self.bar.suspend(|| terminal::summary(message));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}
