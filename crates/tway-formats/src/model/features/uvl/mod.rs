//! The Universal Variability Language, as `UVLParser.g4` of its own parser defines it.

mod constraint;
mod lexer;
mod line;

use lexer::{Lexer, Token, width};

use super::tree::Tree;
use crate::diagnostic::report;
use crate::parsed::Parsed;
use crate::text::Source;
use crate::{Diagnostic, Kind};

/// The headings that may come before `features`.
const PREAMBLE: [&str; 3] = ["namespace", "include", "imports"];

/// Whether the text has the heading `features` over an indented line, after at most a preamble.
pub(in crate::model) fn is_model(source: &Source) -> bool {
    let has_tree = |mut lexer: Lexer<'_>| {
        while PREAMBLE.iter().any(|heading| lexer.is_at(heading)) {
            skip_section(&mut lexer).ok()?;
        }
        let margin = width(lexer.indentation());
        enter(&mut lexer, "features").ok()?;
        Some(is_within(&lexer, margin))
    };
    Lexer::new(source).ok().and_then(has_tree).unwrap_or(false)
}

pub(in crate::model) fn read(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut lexer = Lexer::new(source)?;
    while PREAMBLE.iter().any(|heading| lexer.is_at(heading)) {
        let (is_imports, span) = (lexer.is_at("imports"), lexer.span.clone());
        let has_content = skip_section(&mut lexer)?;
        if is_imports && has_content {
            let error = source.error(Kind::Syntax, span, "imports are not supported");
            return Err(error.with_help("copy the imported features into this file"));
        }
    }

    let (mut tree, mut warnings) = (Tree::new(source), Vec::new());
    let among_attributes = read_tree(&mut lexer, &mut tree, &mut warnings)?;
    let mut parsed = tree.model()?;
    parsed.diagnostics.append(&mut warnings);
    for mut lexer in among_attributes {
        constraint::add(&mut lexer, &tree, &mut parsed)?;
        if !line::ends_attribute(lexer.token) {
            return Err(lexer.expected("an operator or the end of the attribute"));
        }
    }
    if lexer.token != Token::End {
        let help = "the features under `features` are indented";
        enter(&mut lexer, "constraints").map_err(|error| error.with_help(help))?;
    }
    while lexer.token != Token::End {
        constraint::add(&mut lexer, &tree, &mut parsed)?;
        lexer.expect(Token::LineEnd, "an operator or the end of the line")?;
    }
    Ok(parsed)
}

fn is_within(lexer: &Lexer<'_>, margin: usize) -> bool {
    lexer.token != Token::End && width(lexer.indentation()) > margin
}

/// Reads the line of a heading.
fn enter(lexer: &mut Lexer<'_>, heading: &str) -> Result<(), Diagnostic> {
    if !lexer.is_at(heading) {
        return Err(lexer.expected(&format!("`{heading}`")));
    }
    lexer.advance()?;
    lexer.end_line()
}

/// Skips a heading and the lines under it, and returns whether there is more than the heading.
fn skip_section(lexer: &mut Lexer<'_>) -> Result<bool, Diagnostic> {
    let (margin, mut tokens) = (width(lexer.indentation()), 0);
    loop {
        while !lexer.eat(Token::LineEnd)? {
            tokens += 1;
            lexer.advance()?;
        }
        if !is_within(lexer, margin) {
            return Ok(tokens > 1);
        }
    }
}

/// Reads the section `features`, and returns the constraints among the attributes.
fn read_tree<'s>(
    lexer: &mut Lexer<'s>,
    tree: &mut Tree<'s>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Lexer<'s>>, Diagnostic> {
    let margin = width(lexer.indentation());
    enter(lexer, "features")?;
    // The lines from the root to the last one, features and groups in turn: each one's indentation
    // and its number in the tree.
    let (mut path, mut constraints) = (Vec::<(&str, usize)>::new(), Vec::new());
    while is_within(lexer, margin) {
        let indentation = lexer.indentation();
        let mut sibling = None;
        while let Some((last, _)) = path.pop_if(|last| width(last.0) >= width(indentation)) {
            sibling = Some(last);
        }
        if sibling.is_some_and(|sibling| width(sibling) != width(indentation)) {
            let error = lexer.error("this line is indented like none of the lines that it follows");
            return Err(error.with_help("align it with its siblings; a tab counts as 8 columns"));
        }
        if sibling.is_some_and(|sibling| sibling.contains('\t') != indentation.contains('\t')) {
            let message = "tabs and spaces are mixed here, and a tab counts as 8 columns";
            report(warnings, || lexer.source.warning(Kind::Syntax, lexer.span.clone(), message));
        }
        let number = match path.last() {
            Some(&(_, parent)) if path.len() % 2 == 1 => {
                let (cardinality, span) = line::group(lexer)?;
                tree.add_group(parent, cardinality, span)
            }
            group => {
                let feature = line::feature(lexer)?;
                constraints.extend(feature.constraints);
                let group = group.map(|&(_, number)| number);
                tree.add_feature(group, feature.name, feature.span, feature.is_abstract)?
            }
        };
        path.push((indentation, number));
    }
    if path.is_empty() {
        return Err(lexer.expected("the root feature, indented"));
    }
    Ok(constraints)
}
