//! The arguments that name a model and say how much of it to cover.

use std::io::stdin;
use std::path::{Path, PathBuf};

use clap::builder::Resettable;
use tway::Model;
use tway_formats::{
    Encoding, Kind, ModelFile, ModelFormat, ModelReader, SheetLayout, SuiteFile, SuiteReader,
};
use tway_report::words;

use super::columns::{self, GroupArg};
use super::dialect::DialectArgs;
use super::strength::Strength;
use super::{is_standard, one_of};
use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct ModelArgs {
    /// The model's file, or - for standard input
    #[arg(required_unless_present = "levels", conflicts_with = "levels")]
    model: Option<PathBuf>,

    /// A model without a file: "4^3 2^5" has three parameters of four values and five of two
    #[arg(long, help_heading = "Model")]
    levels: Option<String>,

    /// Cover every combination of N values, or with `max` every valid test [default: the model's
    /// own, or 2]
    #[arg(short = 't', long, value_name = "N", help_heading = "Model")]
    strength: Option<Strength>,

    /// Combine only these, by name (OS,CPU,RAM) or column (1-585); the others still get valid
    /// values [default: the model's own, or all]
    #[arg(long, value_name = "PARAMETERS", help_heading = "Model")]
    cover: Option<String>,

    /// Cover some parameters more strongly, by name (3:OS,CPU,RAM) or column (3:1-4); repeatable
    #[arg(long = "group", value_name = "N:PARAMETERS", help_heading = "Model")]
    groups: Vec<GroupArg>,

    /// Ignore the groups and relations in the model's file
    #[arg(long, help_heading = "Model")]
    no_model_groups: bool,

    /// The model's format [default: detected from its content]
    #[arg(long, value_name = "FORMAT", help_heading = "Model", conflicts_with = "levels")]
    #[arg(ignore_case = true, value_parser = one_of(ModelFormat::ALL, ModelFormat::name))]
    model_format: Option<ModelFormat>,

    /// Whether each column or each row of a sheet is a parameter [default: by its header]
    #[arg(long, help_heading = "Model", conflicts_with = "levels")]
    #[arg(ignore_case = true, value_parser = one_of(SheetLayout::ALL, SheetLayout::name))]
    layout: Option<SheetLayout>,

    /// The rules of a CASA model [default: the .constraints file beside it]
    #[arg(long, value_name = "FILE", help_heading = "Model", conflicts_with = "levels")]
    constraints: Option<PathBuf>,

    /// The encoding of the input files, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME", help_heading = "Model", value_parser = parse_encoding)]
    encoding: Option<Encoding>,

    #[command(flatten)]
    dialect: DialectArgs,
}

/// A model with the command line's strength, cover and groups.
pub(crate) struct Loaded {
    pub(crate) file: ModelFile,
    /// What messages call it.
    pub(crate) name: String,
}

impl Loaded {
    pub(crate) fn model(&self) -> &Model {
        self.file.model()
    }

    /// An error from the engine, with the lines of the rules that cause it.
    pub(crate) fn failure(&self, error: tway::Error) -> Failure {
        Failure::of_engine(&error, self.file.explain(&error))
    }
}

impl ModelArgs {
    /// For a command that takes further paths, of which clap gives the first to the model even
    /// after `--levels`. [`ModelArgs::take_path_after_levels`] gets it back.
    pub(crate) fn allow_paths_after_levels(arg: clap::Arg) -> clap::Arg {
        if arg.get_id() == "model" { arg.conflicts_with(Resettable::Reset) } else { arg }
    }

    pub(crate) fn take_path_after_levels(&mut self) -> Option<PathBuf> {
        self.model.take_if(|_| self.levels.is_some())
    }

    /// Reads the model, and prints the reader's warnings and notes.
    pub(crate) fn load(&self) -> Result<Loaded, Failure> {
        let mut loaded = self.read()?;
        let diagnostics = loaded.file.diagnostics().iter();
        let apply = diagnostics.filter(|it| self.cover.is_none() || it.kind() != Kind::Cover);
        apply.for_each(terminal::diagnostic);
        self.set_coverage(loaded.file.model_mut())?;
        Ok(loaded)
    }

    /// Reads tests for the model, and prints the reader's warnings and notes.
    pub(crate) fn read_suite(&self, model: &Model, path: &Path) -> Result<SuiteFile, Failure> {
        let reader = SuiteReader::new(model).encoding(self.encoding);
        let suite = match (is_standard(path), self.model.as_deref().is_some_and(is_standard)) {
            (true, true) => {
                return Err(Failure::new("the model and the suite cannot both be standard input"));
            }
            (true, false) => reader.read(STDIN, stdin().lock())?,
            (false, _) => reader.read_path(path)?,
        };
        suite.diagnostics().iter().for_each(terminal::diagnostic);
        Ok(suite)
    }

    /// The files that the model comes from, which no output may replace.
    pub(crate) fn files(&self) -> Vec<(PathBuf, &'static str)> {
        let path = self.model.clone().filter(|path| !is_standard(path));
        let beside = || self.reader().constraints_for(path.as_ref()?);
        let rules = self.constraints.clone().or_else(beside);
        [path, rules].into_iter().flatten().map(|path| (path, "the model")).collect()
    }

    fn reader(&self) -> ModelReader {
        ModelReader::new()
            .format(self.model_format)
            .encoding(self.encoding)
            .layout(self.layout)
            .constraints(self.constraints.clone())
            .pict(self.dialect.options(self.strength.map(|strength| strength.among(usize::MAX))))
    }

    fn read(&self) -> Result<Loaded, Failure> {
        let reader = self.reader();
        Ok(match self.model.as_deref() {
            Some(path) if is_standard(path) => {
                Loaded { file: reader.read(STDIN, stdin().lock())?, name: STDIN.into() }
            }
            Some(path) => Loaded { file: reader.read_path(path)?, name: name_of(path) },
            None => {
                let levels = self.levels.clone().unwrap_or_default();
                Loaded { file: Model::from_levels(&levels)?.into(), name: levels }
            }
        })
    }

    fn set_coverage(&self, model: &mut Model) -> Result<(), Failure> {
        if let Some(list) = &self.cover {
            let covered = columns::listed(model, list);
            model.set_cover(covered.map_err(|cause| Failure::new(format!("--cover: {cause}")))?)?;
        }
        let parameters = model.covered().len();
        if let Some(wanted) = self.strength.map(|strength| strength.among(parameters)) {
            if wanted > parameters {
                let verb = if parameters < model.parameters().len() { "covers" } else { "has" };
                terminal::note(format_args!(
                    "the model {verb} only {}, so the strength is {parameters}, not {wanted}: \
                     every combination is covered",
                    words::count(parameters, "parameter")
                ));
            }
            model.set_strength(wanted.min(parameters))?;
        }
        if self.no_model_groups {
            model.clear_groups();
        }
        for argument in &self.groups {
            let added = argument
                .resolve(model)
                .and_then(|group| model.add_group(group).map_err(|error| error.to_string()));
            added.map_err(|cause| Failure::new(format!("{argument}: {cause}")))?;
        }
        Ok(())
    }
}

const STDIN: &str = "standard input";

/// What messages call an input.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard(path) { STDIN.into() } else { path.display().to_string() }
}

fn parse_encoding(name: &str) -> Result<Encoding, String> {
    name.parse().map_err(|error: tway_formats::Diagnostic| {
        [Some(error.message()), error.help()].into_iter().flatten().collect::<Vec<_>>().join("; ")
    })
}
