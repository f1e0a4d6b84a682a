//! The page as HTML.
//!
//! The page carries its data as JSON, and its scripts put that into the document only as text. So
//! there are just two places where a model's text could become markup, and both are here.

use std::io::{self, Write};

use tway::{Cancel, Error};

use super::content::Content;
use super::data::Data;

const STYLE: &str = include_str!("assets/style.css");
const SCRIPT: &str = concat!(
    include_str!("assets/common.js"),
    include_str!("assets/summary.js"),
    include_str!("assets/curve.js"),
    include_str!("assets/heatmap.js"),
    include_str!("assets/suite.js"),
    include_str!("assets/lists.js"),
);

/// A page whose figures are all measured.
pub struct Page {
    title: String,
    verdict: String,
    passed: bool,
    data: String,
}

impl Page {
    pub(crate) fn new(content: Content<'_>, cancel: &Cancel) -> Result<Self, Error> {
        let data = serde_json::to_string(&Data::new(&content, cancel)?);
        let data = data.map_err(|error| Error::Internal(error.to_string()))?;
        Ok(Self { title: content.title, verdict: content.verdict, passed: content.passed, data })
    }

    /// Writes the HTML.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            include_str!("assets/page.html"),
            title = escape(&self.title),
            verdict = escape(&self.verdict),
            outcome = if self.passed { "good" } else { "bad" },
            version = env!("CARGO_PKG_VERSION"),
            style = STYLE,
            // In JSON a `<` occurs only inside strings, and without one nothing ends the script.
            data = self.data.replace('<', "\\u003c"),
            script = SCRIPT,
        )
    }
}

/// Text that is safe between tags.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
