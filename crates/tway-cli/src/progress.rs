//! The progress bar of a search. It exists only on a terminal.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tway::{Generator, Progress};
use tway_report::words;

use crate::terminal;

const STEPS: u64 = 1000;
/// A search that ends sooner shows no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(200);

/// A bar that leaves the screen when dropped.
pub(crate) struct SearchBar(Option<ProgressBar>);

impl SearchBar {
    pub(crate) fn new() -> Self {
        let wanted = std::io::stderr().is_terminal() && !terminal::is_quiet();
        Self(wanted.then(|| {
            let template = "{prefix:>9} [{bar:30}] {percent:>3}% {elapsed:>4}  {wide_msg}";
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::new(STEPS).with_style(style.progress_chars("=> "))
        }))
    }

    /// Makes the generator report to this bar.
    pub(crate) fn watch(&self, generator: Generator) -> Generator {
        let Some(bar) = self.0.clone() else { return generator };
        let start = Instant::now();
        generator.on_progress(move |progress| {
            if start.elapsed() >= DELAY {
                draw(&bar, progress);
            }
        })
    }
}

impl Drop for SearchBar {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

fn draw(bar: &ProgressBar, progress: Progress) {
    bar.set_prefix(progress.stage);
    bar.set_position((progress.done * STEPS as f64) as u64);
    if let Some(tests) = progress.tests {
        bar.set_message(format!("{} so far; Ctrl-C keeps them", words::count(tests, "test")));
    }
}
