//! Rules in the syntax that ACTS and CTWedge share.

pub(crate) mod compare;

use tway::{Model, Rule};

use crate::text::Source;
use crate::{Diagnostic, pict};

/// Parses one rule about `model`: in PICT's syntax if it holds a `[Name]`, and otherwise in that
/// of ACTS and CTWedge. Naming a value that the parameter does not have is an error.
pub fn parse_rule(model: &Model, text: &str) -> Result<Rule, Diagnostic> {
    let expr = pict::parse_rule(&Source::new("rule", text), model)?;
    Ok(Rule::new(expr, text.trim()))
}
