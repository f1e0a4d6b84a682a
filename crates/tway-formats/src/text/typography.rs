//! Characters that word processors and input methods put in place of ASCII.

/// The ASCII character that `c` stands in for, or `c` itself.
pub(crate) fn plain(c: char) -> char {
    match c {
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' => '"',
        '‘' | '’' | '‚' | '‛' | '′' => '\'',
        '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
        '、' | '､' => ',',
        '【' => '[',
        '】' => ']',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ if !c.is_ascii() && is_blank(c) => ' ',
        _ => c,
    }
}

/// Whether `c` is white space of any script, or has no width at all.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether `c` passes for an ordinary space, or for nothing at all.
pub(crate) fn is_hidden_blank(c: char) -> bool {
    matches!(c, '\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// `text` without the blanks around it.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

/// The parts of `text` between its blanks.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_blank).filter(|word| !word.is_empty())
}

/// Names a character for a message, with its code point where looks may deceive.
pub(crate) fn describe(c: char) -> String {
    let kind = match (c, plain(c)) {
        ('!'..='~', _) => return format!("`{c}`"),
        ('\u{A0}' | '\u{202F}', _) => "non-breaking space",
        (_, ' ') if c.is_whitespace() => "space",
        (_, ' ') => "invisible character",
        ('\u{FF01}'..='\u{FF5E}', _) | (_, ',' | '[' | ']') => "full-width character",
        (_, '"' | '\'') => "curly quote",
        (_, '-') => "dash",
        _ => "character",
    };
    format!("the {kind} `{c}` (U+{:04X})", u32::from(c))
}

/// How many characters of `text` are among `marks`, or stand in for one of them.
pub(crate) fn count_marks(text: &str, marks: &str) -> usize {
    text.matches(|c| marks.contains(plain(c))).count()
}
