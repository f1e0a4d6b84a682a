//! PICT's model language.

use tway::{Expr, Model};

use crate::model::Parsed;
use crate::text::Source;
use crate::{Diagnostic, Kind};

/// How PICT's language is read.
#[derive(Clone, Debug, Default)]
pub struct PictOptions {}

pub(crate) fn read(source: &Source, _options: &PictOptions) -> Result<Parsed, Diagnostic> {
    Err(source.error(Kind::Other, 0..0, "the PICT reader is not written yet"))
}

pub(crate) fn parse_rule(source: &Source, _model: &Model) -> Result<Expr, Diagnostic> {
    Err(source.error(Kind::Other, 0..0, "the PICT reader is not written yet"))
}
