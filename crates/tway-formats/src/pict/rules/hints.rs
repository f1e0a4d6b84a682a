//! Syntax errors, with the mend for the slips that people make most.

use tway::Comparison;

use super::scanner::{KEYWORDS, Scanner, strip_keyword};
use super::tree::{Node, Shape};
use crate::pict::context::Context;
use crate::pict::sections::Line;
use crate::text::typography::{describe, plain, trim};
use crate::{Diagnostic, Kind, nearest};

/// Marks of other languages and other slips, each with what to write instead.
const MENDS: [(&str, &str); 14] = [
    ("!=", "write `<>` for \"not equal\""),
    ("=>", "write `IF … THEN …;` for an implication, and `>=` for \"at least\""),
    ("==", "write a single `=`"),
    ("=<", "write `<=`"),
    ("->", "write `IF … THEN …;` for an implication"),
    ("//", "comments start with `#`"),
    ("/*", "comments start with `#`"),
    ("&", "write `AND`"),
    ("|", "write `OR`"),
    ("!", "write `NOT`"),
    ("'", "put text in double quotes"),
    ("~", "leave out the `~`: rules name a negative value without its mark"),
    (",", "join conditions with `AND` or `OR`, and list values as `[Name] IN {1, 2}`"),
    ("}", "a set has at least one value, and no comma after the last"),
];

/// The error for a next token that is not `wanted`.
pub(super) fn expected(scanner: &Scanner, wanted: &str) -> Diagnostic {
    let (context, rest) = (scanner.context, scanner.rest());
    let before = context.text(&scanner.since(0));
    let gap = context.text(&(before.len()..scanner.position()));
    let token = first_token(rest);
    let help = mend(before, gap, rest, wanted);
    let fault = match token.chars().next() {
        Some(first) if help.is_some() || !gap.contains('\n') => {
            let found =
                if first.is_alphanumeric() { format!("`{token}`") } else { describe(first) };
            context.error(Kind::Syntax, token, format!("expected {wanted}, found {found}"))
        }
        // What is missing at the end of a line belongs there, not where the text goes on.
        _ => context.error(Kind::Syntax, &gap[..0], format!("expected {wanted} after this")),
    };
    help.or_else(|| stray_quote(before)).into_iter().fold(fault, Diagnostic::with_help)
}

/// A word, or else one character.
fn first_token(text: &str) -> &str {
    let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    &text[..word.max(text.chars().next().map_or(0, char::len_utf8))]
}

fn mend(before: &str, gap: &str, rest: &str, wanted: &str) -> Option<String> {
    let ahead: String = rest.chars().take(2).map(plain).collect();
    // The first half of `==` or `=>` has been taken for an operator already.
    let last = before.chars().next_back().filter(|_| gap.is_empty());
    let around: String = last.map(plain).into_iter().chain(ahead.chars()).collect();
    let applies =
        |mark: &str| ahead.starts_with(mark) || (mark.len() > 1 && around.starts_with(mark));
    if let Some((_, help)) = MENDS.iter().find(|(mark, _)| applies(mark)) {
        return Some((*help).into());
    }
    let word = Some(first_token(rest)).filter(|word| word.starts_with(char::is_alphabetic))?;
    let is = |keyword: &str| strip_keyword(word, keyword).is_some();
    if is("IF") && before.rsplit(char::is_whitespace).next()?.eq_ignore_ascii_case("ELSE") {
        Some("there is no `ELSE IF`; write a rule for each case".into())
    } else if is("IF") && wanted.contains("[Parameter]") {
        Some("rules do not nest; join the conditions with `AND`: `IF … AND … THEN …;`".into())
    } else if (is("THEN") || is("ELSE")) && wanted == "`;`" {
        Some("a rule has the form `IF … THEN … ELSE …;`".into())
    } else if KEYWORDS.into_iter().any(is) {
        None
    } else if wanted.contains("value") && !rest[word.len()..].starts_with('(') {
        let or_name = format!(", or `[{word}]` for a parameter");
        let or_name = if wanted.contains("[Parameter]") { &or_name } else { "" };
        Some(format!("write `\"{word}\"` for a text{or_name}"))
    } else {
        nearest(word, KEYWORDS).map(|keyword| format!("did you mean `{keyword}`?"))
    }
}

/// A curly quote that ends a text which a straight one opened makes the text run on.
fn stray_quote(before: &str) -> Option<String> {
    let line = before.rsplit('\n').next()?;
    let quote =
        line.chars().rfind(|&c| c != '"' && plain(c) == '"').filter(|_| line.contains('"'))?;
    Some(format!("{} does not close a text that `\"` opens", describe(quote)))
}

/// Fails if one of the parts that stand where conditions belong is only an operand.
pub(super) fn require_conditions(scanner: &Scanner, parts: &[Node]) -> Result<(), Diagnostic> {
    let Some(index) = parts.iter().position(|part| !part.is_condition()) else {
        return Ok(());
    };
    let (context, part) = (scanner.context, &parts[index]);
    let written = context.text(&part.span);
    let as_set = index.checked_sub(1).and_then(|i| as_set(context, &parts[i], &parts[index..]));
    let is_cut_short = part.span.end == scanner.since(0).end
        && !matches!(scanner.peek(), None | Some(';' | ')'))
        && ["THEN", "ELSE"].iter().all(|word| strip_keyword(scanner.rest(), word).is_none());
    let help = match as_set {
        Some(set) => format!("write `{set}`"),
        None if is_cut_short => return Err(expected(scanner, "a comparison, `IN` or `LIKE`")),
        None if part.is_literal() => format!("write `[Name] = {written}` or `[Name] IN {{…}}`"),
        None => format!("compare it with a value: `{written} = …`"),
    };
    let message = format!("`{written}` alone is not a condition");
    Err(context.error(Kind::Syntax, written, message).with_help(help))
}

/// `[A] = 1 OR 2 OR 3` as the set that was meant.
fn as_set(context: &Context, previous: &Node, following: &[Node]) -> Option<String> {
    let (subject, operator, first) = match &*previous.shape {
        Shape::Compare(subject, Comparison::Equal, first) => (subject, "IN", first),
        Shape::Compare(subject, Comparison::NotEqual, first) => (subject, "NOT IN", first),
        Shape::All(parts) => return as_set(context, parts.last()?, following),
        _ => return None,
    };
    let literals = std::iter::once(first).chain(following).take_while(|node| node.is_literal());
    let values: Vec<_> = literals.map(|literal| context.text(&literal.span)).collect();
    let subject = context.text(&subject.span);
    (values.len() > 1).then(|| format!("{subject} {operator} {{{}}}", values.join(", ")))
}

/// The error for a parameter or a sub-model at `start`, where a rule should be.
pub(super) fn misplaced(context: &Context, start: usize) -> Option<Diagnostic> {
    let line = context.text(&context.source.line_span(context.source.line(start)));
    let (line, separator) = (trim(line), context.options.separator);
    if context.source.span_of(line).start != start || line.starts_with("//") {
        return None;
    }
    let what = match Line::classify(line, separator) {
        Line::Submodel => "sub-model",
        Line::Parameter if line.contains([':', '：', separator]) => "parameter",
        _ => return None,
    };
    let fault = context.error(Kind::Syntax, line, format!("a {what} follows a constraint"));
    Some(fault.with_help("parameters come first, then sub-models, then constraints; move it up"))
}
