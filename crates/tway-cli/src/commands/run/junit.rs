//! The JUnit XML report that CI servers show: one case for each test of the suite.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use tway::{Suite, Test};
use tway_report::diagnosis::Findings;
use tway_report::words::printable;

use crate::results::{Outcome, Verdict};

pub(super) struct Report<'a> {
    pub(super) name: &'a str,
    pub(super) suite: &'a Suite,
    pub(super) outcomes: &'a [Option<Outcome>],
    pub(super) findings: &'a Findings<'a>,
}

type Xml<'a> = Writer<&'a mut dyn Write>;

impl Report<'_> {
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let ran = || self.outcomes.iter().flatten();
        let totals = [
            ("name", attribute(self.name)),
            ("tests", self.outcomes.len().to_string()),
            ("failures", ran().filter(|outcome| !outcome.passed()).count().to_string()),
            ("errors", "0".into()),
            ("time", format!("{:.3}", ran().fold(0.0, |sum, outcome| sum + outcome.seconds))),
            ("skipped", (self.outcomes.len() - ran().count()).to_string()),
        ];
        let totals = totals.each_ref().map(|(key, value)| (*key, value.as_str()));

        let mut xml = Writer::new_with_indent(out, b' ', 2);
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        xml.create_element("testsuites").write_inner_content(|xml| {
            let suite = xml.create_element("testsuite").with_attributes(totals);
            suite.write_inner_content(|xml| self.write_cases(xml)).map(drop)
        })?;
        writeln!(xml.get_mut())
    }

    fn write_cases(&self, xml: &mut Xml) -> io::Result<()> {
        let class = attribute(self.name);
        for (test, outcome) in self.suite.tests().zip(self.outcomes) {
            let name = attribute(&self.name_of(test));
            let time = format!("{:.3}", outcome.as_ref().map_or(0.0, |outcome| outcome.seconds));
            let attributes = [("classname", &*class), ("name", &name), ("time", &time)];
            let case = xml.create_element("testcase").with_attributes(attributes);
            match outcome {
                Some(outcome) if outcome.passed() => case.write_empty()?,
                Some(outcome) => {
                    case.write_inner_content(|xml| self.failure(xml, test, outcome))?
                }
                None => case.write_inner_content(|xml| {
                    let skipped = xml.create_element("skipped");
                    skipped.with_attribute(("message", "interrupted")).write_empty().map(drop)
                })?,
            };
        }
        let findings = text(&self.findings.text());
        xml.create_element("system-out").write_text_content(BytesText::new(&findings)).map(drop)
    }

    fn failure(&self, xml: &mut Xml, test: Test, outcome: &Outcome) -> io::Result<()> {
        let (test, diagnosis) = (Vec::from_iter(test.indices()), self.findings.diagnosis);
        let mut remarks = vec![outcome.reason.clone()];
        if diagnosis.flaky.contains(&test) {
            remarks.push("flaky: it passed in another run".into());
        }
        let holds = |cause: &&tway::Cause| cause.cells.iter().all(|&(p, value)| test[p] == value);
        remarks.extend(diagnosis.causes.iter().filter(holds).map(|c| self.findings.headline(c)));

        let kind = if outcome.result == Verdict::Timeout { "timeout" } else { "failure" };
        xml.create_element("failure")
            .with_attributes([("type", kind), ("message", &attribute(&remarks.join("; ")))])
            .write_text_content(BytesText::new(&text(&outcome.output)))
            .map(drop)
    }

    fn name_of(&self, test: Test) -> String {
        let cells = self.suite.parameters().iter().zip(test.texts());
        cells.map(|(p, value)| format!("{}={value}", p.name())).collect::<Vec<_>>().join(", ")
    }
}

/// The text without the characters that XML 1.0 cannot hold, even as references.
fn text(raw: &str) -> String {
    let is_barred = |c| (c < ' ' && !"\t\n\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}');
    raw.replace(is_barred, "\u{fffd}")
}

/// A parser would turn a line end or tab in an attribute into a space, so they are spelled out.
fn attribute(raw: &str) -> String {
    text(&printable(raw))
}
