//! Telling model formats apart by their content. PICT, the loosest, is what remains.

use std::path::Path;

use super::acts::section::Section;
use super::features::{featureide, uvl};
use super::{ModelFormat, ctwedge, dimacs};
use crate::rule::lexer::is_dash_comment;
use crate::text::Source;
use crate::text::json::looks_like_json;
use crate::text::typography::{is_blank, plain, trim};
use crate::{Diagnostic, Kind};

pub(crate) fn detect(source: &Source) -> ModelFormat {
    let text = trim(source.text());
    if featureide::is_model(text) {
        ModelFormat::FeatureIde
    } else if ["<?xml", "<!", "<System", "<system"].iter().any(|start| text.starts_with(start)) {
        ModelFormat::ActsXml
    } else if uvl::is_model(source) {
        ModelFormat::Uvl
    } else if is_acts(text) {
        ModelFormat::Acts
    } else if looks_like_json(text) {
        ModelFormat::Json
    } else if text
        .lines()
        .map(trim)
        .find(|line| !dimacs::is_comment(line))
        .is_some_and(dimacs::is_header)
    {
        ModelFormat::Dimacs
    } else if !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || is_blank(c)) {
        ModelFormat::Casa
    } else if ctwedge::after_heading(source).is_ok() {
        ModelFormat::CtWedge
    } else {
        by_name(source).unwrap_or(if has_columns(text) {
            ModelFormat::Csv
        } else {
            ModelFormat::Pict
        })
    }
}

/// A PICT rule may have `[System]` on a line of its own, but not before the parameters.
fn is_acts(text: &str) -> bool {
    let mut lines = content(text).filter(|line| !is_dash_comment(line));
    let first = lines.next().and_then(Section::opened_by);
    matches!(first, Some(Section::System | Section::Parameters | Section::Group))
        || lines.any(|line| Section::named_by(line) == Some(Section::Parameters))
}

/// The extension settles what the content leaves open, and lets a damaged file get the error of
/// its own format.
fn by_name(source: &Source) -> Option<ModelFormat> {
    let format = match Path::new(source.name()).extension()?.to_str()?.to_ascii_lowercase().as_str()
    {
        "csv" | "tsv" => ModelFormat::Csv,
        "ctw" => ModelFormat::CtWedge,
        "cnf" | "dimacs" => ModelFormat::Dimacs,
        "json" => ModelFormat::Json,
        "xml" => ModelFormat::ActsXml,
        "acts" => ModelFormat::Acts,
        "uvl" => ModelFormat::Uvl,
        "pict" => ModelFormat::Pict,
        _ => return None,
    };
    let declares = |line: &str| {
        line.split([',', ';', '\t', '"']).next().is_some_and(|first| first.contains(':'))
    };
    let is_pict = format == ModelFormat::Csv
        && content(source.text()).take(2).filter(|line| declares(line)).count() == 2;
    Some(if is_pict { ModelFormat::Pict } else { format })
}

/// Whether the first line is split by tabs or semicolons, and by neither of PICT's separators.
fn has_columns(text: &str) -> bool {
    content(text).next().is_some_and(|line| {
        line.contains(['\t', ';']) && !line.contains(|c| matches!(plain(c), ':' | ','))
    })
}

fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// PICT allows `Name,a,b` without a colon, so a grid of commas can be read by rows or by columns.
pub(super) fn warn_of_grid(source: &Source) -> Option<Diagnostic> {
    let mut widths = content(source.text()).map(|line| line.matches(',').count());
    let first = widths.next().filter(|&commas| commas > 0)?;
    let is_grid = widths.clone().next().is_some() && widths.all(|commas| commas == first);
    let message = "each line is read as a parameter and its values, as in PICT";
    let help = "if each column is a parameter, name the file *.csv or pass --model-format csv";
    (is_grid && content(source.text()).all(|line| !line.contains(|c| plain(c) == ':')))
        .then(|| Diagnostic::warning(Kind::Syntax, message).in_file(source.name()).with_help(help))
}
