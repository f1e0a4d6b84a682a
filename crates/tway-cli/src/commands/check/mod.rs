//! `tway check`: what can be said of a model without generating a suite.

mod json;
mod text;

use tway::analysis::{self, IdleRule};
use tway::{Cancel, Coverage, Error, Model, Oracle, Verifier};

use crate::args::ModelArgs;
use crate::args::show::{Format, ShowArgs};
use crate::failure::{Exit, Failure};
use crate::interrupt;
use crate::output::Destination;

/// Rules are examined unasked while their number times the model's size is at most this, which
/// takes a few seconds.
const CHEAP_EXAMINATION: usize = 100_000_000;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// Exit with 1 if a value can never appear or a rule can never apply
    #[arg(long)]
    strict: bool,

    /// Examine every rule, even in a model so large that it takes long
    #[arg(long)]
    thorough: bool,

    #[command(flatten)]
    show: ShowArgs,
}

/// What `check` found in a model that has a valid test.
struct Findings {
    interactions: Coverage,
    lower_bound: usize,
    /// Every dead value, as `(parameter, value)`.
    dead: Vec<(usize, usize)>,
    /// For each of the first dead values, a minimal set of rules that excludes it.
    causes: Vec<Vec<usize>>,
    /// How many of the first rules were examined for being idle.
    examined: usize,
    idle: Vec<IdleRule>,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let loaded = args.model.load()?;
    let (model, most) = (loaded.model(), args.show.most());
    let size = model.rules().len() + model.parameters().len();
    let affordable = if args.thorough { usize::MAX } else { CHEAP_EXAMINATION / size };
    let findings =
        Findings::new(model, affordable.min(model.rules().len()), most, &interrupt::cancel());
    match (&findings, args.show.format) {
        (Ok(findings), Format::Text) => {
            Destination::Stdout.write(|out| text::write(model, findings, most, out))?;
        }
        (Ok(findings), Format::Json) => {
            Destination::Stdout.write_json(&json::document(model, findings, most))?;
        }
        (Err(Error::Contradiction { rules }), Format::Json) => {
            Destination::Stdout.write_json(&json::contradiction(model, rules))?;
        }
        (Err(_), _) => {}
    }
    let is_clean = findings.map_err(|error| loaded.failure(error))?.is_clean();
    Ok(if is_clean || !args.strict { Exit::Fine } else { Exit::Failed })
}

impl Findings {
    fn new(
        model: &Model,
        examined: usize,
        explained: usize,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let mut oracle = Oracle::new(model, cancel.clone())?;
        if let Some(rules) = oracle.explain(&[])? {
            return Err(Error::Contradiction { rules });
        }
        let verifier = Verifier::new().examples(0).cancel(cancel.clone());
        let interactions = verifier.verify(model, &[])?.coverage;
        let lower_bound = tway::lower_bound(model, cancel.clone())?;
        let dead = analysis::dead_values(model, &mut oracle)?;
        let explain = |&cell| Ok(oracle.explain(&[cell])?.unwrap_or_default());
        let causes = dead.iter().take(explained).map(explain).collect::<Result<_, Error>>()?;
        let idle = analysis::idle_rules(model, examined, explained, cancel)?;
        Ok(Self { interactions, lower_bound, dead, causes, examined, idle })
    }

    fn is_clean(&self) -> bool {
        self.dead.is_empty() && self.idle.is_empty()
    }
}

fn value_count(model: &Model) -> usize {
    model.parameters().iter().map(|parameter| parameter.values().len()).sum()
}
