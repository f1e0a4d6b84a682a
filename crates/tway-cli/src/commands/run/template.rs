//! The command line with its `{Name}` placeholders, and the variables that carry the values.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use tway::Model;

use crate::failure::Failure;
use crate::terminal;

#[derive(Debug, PartialEq)]
enum Piece {
    Text(OsString),
    Value(usize),
}

pub(super) struct Template<'m> {
    model: &'m Model,
    /// The program, then its arguments. Each stays one word, whatever the values hold.
    words: Vec<Vec<Piece>>,
    /// For each parameter, the name of its environment variable.
    variables: Vec<String>,
}

impl<'m> Template<'m> {
    pub(super) fn new(model: &'m Model, command: &[OsString]) -> Result<Self, Failure> {
        let parse = |word: &OsString| match word.to_str() {
            Some(text) => split(model, text),
            None => Ok(vec![Piece::Text(word.clone())]),
        };
        let words = command.iter().map(parse).collect::<Result<_, _>>()?;
        let template = Self { model, words, variables: variable_names(model) };
        template.warn_of_values_in_a_script(command);
        Ok(template)
    }

    /// The command for a test, given as value indices.
    pub(super) fn command(&self, test: &[usize]) -> Command {
        let value = |parameter: usize| {
            let value = &self.model.parameters()[parameter].values()[test[parameter]];
            // The mark is for the model's reader, not for the system under test.
            value.text().strip_prefix('~').filter(|_| value.is_negative()).unwrap_or(value.text())
        };
        let mut words = self.words.iter().map(|pieces| {
            let texts = pieces.iter().map(|piece| match piece {
                Piece::Text(text) => text.as_os_str(),
                Piece::Value(parameter) => OsStr::new(value(*parameter)),
            });
            texts.collect::<OsString>()
        });
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).envs(self.variables.iter().zip((0..test.len()).map(value)));
        command
    }

    /// tway starts no shell, but `sh -c 'echo {Name}'` hands the value to one as code.
    fn warn_of_values_in_a_script(&self, command: &[OsString]) {
        let is_shell = |word: &OsString| {
            let name = Path::new(word).file_stem().and_then(OsStr::to_str).unwrap_or_default();
            ["sh", "bash", "dash", "zsh", "ksh", "fish"].contains(&name)
        };
        let takes_script = |word: &OsString| {
            let flags = word.to_str().and_then(|word| word.strip_prefix('-'));
            flags.is_some_and(|flags| !flags.starts_with('-') && flags.contains('c'))
        };
        let start = command.windows(2).position(|w| is_shell(&w[0]) && takes_script(&w[1]));
        let script = start.and_then(|start| self.words.get(start + 2));
        if let Some(Piece::Value(parameter)) =
            script.into_iter().flatten().find(|piece| matches!(piece, Piece::Value(_)))
        {
            terminal::warn(format_args!(
                "the shell will read the value of {{{}}} as code; write \"${}\" to keep it text",
                self.model.parameters()[*parameter].name(),
                self.variables[*parameter],
            ));
        }
    }
}

/// Splits a word at its placeholders. Braces around anything but a name are text, so that JSON,
/// `${HOME}` and `{}` pass through, and `{{name}}` is the text `{name}`.
fn split(model: &Model, word: &str) -> Result<Vec<Piece>, Failure> {
    let (mut pieces, mut rest) = (Vec::new(), word);
    while let Some((before, after)) = rest.split_once('}') {
        let (text, name) = before.rsplit_once('{').unwrap_or((before, ""));
        let parameter = model.position(name).filter(|_| !name.is_empty());
        let is_name = parameter.is_some() || looks_like_a_name(name);
        match parameter {
            _ if is_name && text.ends_with('{') && after.starts_with('}') => {
                pieces.push(Piece::Text(format!("{text}{name}").into()));
            }
            Some(parameter) => pieces.extend([Piece::Text(text.into()), Piece::Value(parameter)]),
            None if is_name && !text.ends_with(['$', '%']) => return Err(unknown(model, name)),
            None => pieces.push(Piece::Text(rest[..=before.len()].into())),
        }
        rest = after;
    }
    pieces.push(Piece::Text(rest.into()));
    Ok(pieces)
}

fn looks_like_a_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c))
}

fn unknown(model: &Model, name: &str) -> Failure {
    let names = model.parameters().iter().map(tway::Parameter::name);
    let help = match tway_formats::nearest(name, names) {
        Some(near) => format!("did you mean `{{{near}}}`?"),
        None => format!("write `{{{{{name}}}}}` to pass it on as text"),
    };
    Failure::new(format!("the command has `{{{name}}}`, but no parameter has that name")).help(help)
}

/// `File system` becomes `TWAY_FILE_SYSTEM`. The prefix keeps a parameter named `Path` harmless.
/// Names are ASCII, because a shell drops any other variable.
fn variable_names(model: &Model) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |parameter: &tway::Parameter| {
        let plain =
            parameter.name().to_uppercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let (mut name, mut copies) = (format!("TWAY_{plain}"), 1);
        while !taken.insert(name.clone()) {
            copies += 1;
            name = format!("TWAY_{plain}_{copies}");
        }
        let parameter = parameter.name();
        if !parameter.is_ascii() {
            terminal::note(format_args!("shells need ASCII names, so `{parameter}` is in {name}"));
        } else if copies > 1 {
            terminal::note(format_args!("TWAY_{plain} is taken, so `{parameter}` is in {name}"));
        }
        name
    };
    model.parameters().iter().map(name).collect()
}

#[cfg(test)]
mod tests {
    use tway::Parameter;

    use super::*;

    fn model() -> Model {
        let values = [("OS", "{OS}"), ("File system", "a b"), ("file-system", "")];
        Model::new(values.map(|(name, value)| Parameter::new(name, [value]))).unwrap()
    }

    fn filled(word: &str) -> Option<String> {
        let model = model();
        let template = Template::new(&model, &["program".into(), word.into()]).ok()?;
        let command = template.command(&[0; 3]);
        Some(command.get_args().next()?.to_str()?.into())
    }

    #[test]
    fn only_names_in_braces_are_replaced_and_only_once() {
        assert_eq!(filled("--on={OS}/{File system}").unwrap(), "--on={OS}/a b");
        assert_eq!(filled(r#"{"fs":{File system}}"#).unwrap(), r#"{"fs":a b}"#);
        assert_eq!(filled("{{File system}} {{print}}").unwrap(), "{File system} {print}");
        for text in ["{}", "${HOME}", "%{size}", "a{2,3}", "{print $1}", "}{", "{{.Id}}", ""] {
            assert_eq!(filled(text).unwrap(), text);
        }
        assert_eq!(filled("{Os}"), None);
    }

    #[test]
    fn every_parameter_has_a_variable_of_its_own() {
        assert_eq!(variable_names(&model()), ["TWAY_OS", "TWAY_FILE_SYSTEM", "TWAY_FILE_SYSTEM_2"]);
    }
}
