//! The sections of the text format.

use super::parameter::enclosed;
use crate::rule::lexer::is_dash_comment;
use crate::text::names::fold;
use crate::text::typography::{plain, trim};
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::model) enum Section {
    System,
    Parameters,
    /// Numbered parameters of one size.
    Group,
    Relations,
    Constraints,
    Tests,
    /// CTLog's variables that rules use but suites do not cover.
    Auxiliary,
    /// `[Misc]`, which ACTS ignores, and the parameters that only hold a test's outcome.
    Unused,
}

/// Of two keywords in one heading, the earlier here decides.
const KEYWORDS: [(&str, Section); 12] = [
    ("auxiliar", Section::Auxiliary),
    ("auxiliary", Section::Auxiliary),
    ("constraint", Section::Constraints),
    ("relation", Section::Relations),
    ("output", Section::Unused),
    ("testset", Section::Tests),
    ("group", Section::Group),
    ("parameter", Section::Parameters),
    ("system", Section::System),
    ("misc", Section::Unused),
    ("test", Section::Tests),
    ("inputparameter", Section::Parameters),
];

impl Section {
    /// The section that a trimmed line opens with its usual name, such as `[Parameters]`.
    pub(in crate::model) fn named_by(line: &str) -> Option<Self> {
        let name = heading(line)?;
        let found = KEYWORDS.iter().find(|(keyword, _)| name.trim_end_matches('s') == *keyword);
        found.map(|&(_, section)| section)
    }

    /// The section that a trimmed line opens. As in ACTS, its heading need only hold the keyword.
    pub(in crate::model) fn opened_by(line: &str) -> Option<Self> {
        let name = heading(line)?;
        KEYWORDS.iter().find(|(keyword, _)| name.contains(keyword)).map(|&(_, section)| section)
    }
}

fn heading(line: &str) -> Option<String> {
    let bracketed = Some(line).filter(|line| line.starts_with(|c| plain(c) == '['))?;
    let name = enclosed(trim(bracketed.split("--").next()?), '[', ']')?;
    (!name.contains(['[', ']'])).then(|| fold(name).replace([' ', '_'], ""))
}

pub(super) fn is_comment(line: &str) -> bool {
    line.is_empty() || is_dash_comment(line) || line.starts_with("//")
}

/// Each section with its text.
pub(super) fn split(source: &Source) -> Result<Vec<(Section, &str)>, Diagnostic> {
    let mut sections: Vec<(Section, Span)> = Vec::new();
    for line in source.text().lines().map(trim) {
        let span = source.span_of(line);
        let open = sections.last_mut();
        // A test of one parameter may be a value in brackets.
        let is_among_tests = open.as_ref().is_some_and(|open| open.0 == Section::Tests);
        match (Section::opened_by(line), open) {
            (Some(section), _) => sections.push((section, span.end..span.end)),
            (None, _) if enclosed(line, '[', ']').is_some() && !is_among_tests => {
                let known = ["[System]", "[Parameter]", "[Relation]", "[Constraint]", "[Test Set]"];
                let error = source.error(Kind::Syntax, span, format!("unknown section `{line}`"));
                return Err(error
                    .with_help(format!("the sections are {}", known.join(", ")))
                    .suggest(line, known));
            }
            (None, Some((_, body))) => body.end = span.end,
            (None, None) if is_comment(line) || line.starts_with('#') => {}
            (None, None) => {
                let error =
                    source.error(Kind::Syntax, span, "expected `[System]` or `[Parameter]`");
                return Err(error.with_help("a comment starts with `--`"));
            }
        }
    }
    Ok(sections.into_iter().map(|(section, body)| (section, &source.text()[body])).collect())
}
