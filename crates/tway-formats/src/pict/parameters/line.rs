//! Cutting a parameter line into its name and its items, and noticing slips in its punctuation.

use crate::pict::context::Context;
use crate::pict::sections::EXAMPLE;
use crate::text::typography::{count_marks, describe, plain, trim};
use crate::{Diagnostic, Kind};

/// The text before the colon, and the trimmed items after it.
pub(super) fn split<'l>(
    context: &Context,
    line: &'l str,
) -> Result<(&'l str, impl Iterator<Item = &'l str> + use<'l>), Diagnostic> {
    let (head, colon, list) = split_head(context, line)?;
    let separator = context.options.separator;
    let wide_commas = has_wide_commas(context, colon, list);
    let items = list.split(move |c| c == separator || (wide_commas && plain(c) == ',')).map(trim);
    if !context.options.lenient {
        if trim(list).is_empty() {
            return Err(no_values(context, line));
        }
        warn_of_slips(context, items.clone());
        if !warn_of_another_language(context, trim(head), trim(list)) {
            warn_of_split_value(context, items.clone());
        }
    }
    Ok((trim(head), items))
}

/// Splits at the colon or, in a line without one, at the first separator.
fn split_head<'l>(
    context: &Context,
    line: &'l str,
) -> Result<(&'l str, char, &'l str), Diagnostic> {
    let separator = context.options.separator;
    let mark = if has_wide_colon(context, line) {
        '：'
    } else if line.contains(':') {
        ':'
    } else {
        separator
    };
    let (head, list) = line.split_once(mark).ok_or_else(|| no_values(context, line))?;
    if mark == ':' && !separator.is_whitespace() && head.contains(separator) {
        context.warn(|| {
            let message = format!("all of `{}` is the name, because a colon follows", trim(head));
            let help = "if the colon belongs to a value, put another straight after the name";
            context.warning(Kind::Model, trim(head), message).with_help(help)
        });
    }
    Ok((head, mark, list))
}

/// Whether a full-width colon ends the name. It does if no ASCII mark could, except in a line that
/// PICT accepts and that must be read as PICT does.
fn has_wide_colon(context: &Context, line: &str) -> bool {
    let separator = context.options.separator;
    let first_item = line.split(separator).next().unwrap_or(line);
    let (name, after_colon) = first_item.split_once(':').unwrap_or((first_item, ""));
    let is_digit = |c: char| c.is_ascii_digit();
    let is_in_value = name == first_item
        || after_colon.starts_with(['/', '\\'])
        || (name.ends_with(is_digit) && after_colon.starts_with(is_digit));
    let Some(colon) = name.matches('：').next().filter(|_| is_in_value) else {
        return false;
    };
    let is_picts = context.options.lenient && line.contains([':', separator]);
    if is_picts {
        context.warn(|| {
            let message = format!("{} is read as part of the name", describe('：'));
            context.warning(Kind::Model, colon, message).with_help("end a name with `:`")
        });
    }
    !is_picts
}

/// Whether full-width commas separate the values. They do where no other separator stands, except
/// in a line that PICT reads as a single value and that must be read as PICT does.
fn has_wide_commas(context: &Context, colon: char, list: &str) -> bool {
    let options = context.options;
    let is_listed = list.contains(options.separator);
    // Among ASCII commas an ideographic one is ordinary Japanese or Chinese prose.
    let is_suspect = |c: char| c == '，' || (!is_listed && c != ',' && plain(c) == ',');
    let Some(comma) = list.matches(is_suspect).next().filter(|_| options.separator == ',') else {
        return false;
    };
    let separates = !is_listed && (colon == '：' || !options.lenient);
    if colon != '：' || !separates {
        context.warn(|| {
            let name = comma.chars().map(describe).collect::<String>();
            let role = if separates { "a separator of values" } else { "part of a value" };
            let warning = context.warning(Kind::Model, comma, format!("{name} is read as {role}"));
            warning.with_help("separate values with `,`")
        });
    }
    separates
}

/// Warns of what is valid in PICT's language but seldom meant.
fn warn_of_slips<'l>(context: &Context, items: impl Iterator<Item = &'l str>) {
    for item in items {
        let (part, message, help) = if item.is_empty() {
            let help = "remove the spare separator if that is not meant; a list ends with its line";
            (item, "this is an empty value", help)
        } else if let Some(at) = item.find(" # ").or_else(|| item.find("\t#")) {
            let help = "after a parameter, a comment needs a line of its own";
            (&item[at + 1..], "this `#` and the text after it are read as values", help)
        } else {
            continue;
        };
        context.warn(|| context.warning(Kind::Model, part, message).with_help(help));
    }
}

/// Warns of a comment or a list that is written as other languages have it. Returns whether it did.
fn warn_of_another_language(context: &Context, name: &str, list: &str) -> bool {
    let separator = context.options.separator;
    let is_listed = list.contains(separator);
    let is_enclosed = |[open, close]: [char; 2]| {
        let inner = list.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inner.is_some_and(|inner| !inner.contains(['[', ']', '{', '}', '(', ')']))
    };
    let ends_statement = |rest: &str| !rest.contains(';') && !trim(rest).ends_with(separator);
    let (part, message, help) = if name.starts_with("//") || name.starts_with("/*") {
        (name, "this line is read as a parameter", "comments start with `#`".to_owned())
    } else if separator != ';' && list.strip_suffix(';').is_some_and(ends_statement) {
        let help = "only rules end with `;`".into();
        (&list[list.len() - 1..], "this `;` is read as part of the last value", help)
    } else if !is_listed && list.contains([';', '\t']) {
        let help = format!("separate values with `{}`", separator.escape_debug());
        (list, "all of this is read as one value", help)
    } else if is_listed && [['[', ']'], ['{', '}'], ['(', ')']].into_iter().any(is_enclosed) {
        let help = "a list of values has no brackets".into();
        (list, "the brackets are read as parts of the first and the last value", help)
    } else {
        return false;
    };
    context.warn(|| context.warning(Kind::Model, part, message).with_help(help));
    true
}

/// Warns of the first value that a separator cuts in two: in quotes, in brackets, or as `1,000`.
fn warn_of_split_value<'l>(context: &Context, items: impl Iterator<Item = &'l str> + Clone) {
    let separator = if context.options.separator == ',' { "comma" } else { "separator" };
    let first_cut = |opens: &dyn Fn(&str) -> bool, closes: &dyn Fn(&str) -> bool| {
        let mut rest = items.clone();
        rest.find(|item| opens(item)).filter(|_| rest.any(closes))
    };
    let in_quotes = ["\"", "'"].into_iter().find_map(|quote| {
        let is_quote = |c| quote.contains(plain(c));
        let opens = |item: &str| {
            item.trim_start_matches('~').starts_with(is_quote) && count_marks(item, quote) == 1
        };
        first_cut(&opens, &|item| count_marks(item, quote) == 1 && !item.starts_with(is_quote))
    });
    // A bracket on its own is a value like any other.
    let excess = |item: &str| match item.len() {
        ..=1 => std::cmp::Ordering::Equal,
        _ => count_marks(item, "([{").cmp(&count_marks(item, ")]}")),
    };
    let in_brackets = || first_cut(&|item| excess(item).is_gt(), &|item| excess(item).is_lt());
    let in_number = || {
        let is_digits = |item: &str| item.bytes().all(|byte| byte.is_ascii_digit());
        let gap = |(a, b)| context.source.span_of(b).start - context.source.span_of(a).end;
        let mut neighbours = items.clone().zip(items.clone().skip(1));
        let is_spaced = neighbours.clone().any(|pair| gap(pair) > 1);
        let cut = neighbours.find(|&(a, b)| {
            let ends_in_digit = a.ends_with(|c: char| c.is_ascii_digit());
            is_spaced && gap((a, b)) == 1 && ends_in_digit && b.len() == 3 && is_digits(b)
        });
        cut.map(|(first, _)| first).filter(|_| context.options.separator == ',')
    };
    let (item, cause) = if let Some(item) = in_quotes {
        (item, format!("quotes do not protect a {separator}"))
    } else if let Some(item) = in_brackets() {
        (item, format!("brackets do not protect a {separator}"))
    } else if let Some(item) = in_number() {
        (item, "a comma in a number separates values too".into())
    } else {
        return;
    };
    context.warn(|| {
        let message = format!("`{item}` is read as a whole value: {cause}");
        let help = "put another character between the values, and name it with --separator";
        context.warning(Kind::Model, item, message).with_help(help)
    });
}

fn no_values(context: &Context, line: &str) -> Diagnostic {
    let line = trim(line);
    let help = match line.chars().find(|&c| !c.is_ascii() && matches!(plain(c), ',' | ';' | '=')) {
        Some(lookalike) => format!("{} does not end a name; {EXAMPLE}", describe(lookalike)),
        None if line.starts_with("//") || line.starts_with("--") => {
            "comments start with `#`".into()
        }
        None => EXAMPLE.into(),
    };
    context.error(Kind::Model, line, "this parameter has no values").with_help(help)
}
