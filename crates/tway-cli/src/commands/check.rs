//! `tway check`: a model's size and lower bound, and the values and rules that have no effect.

use tway::{Checker, Error};
use tway_report::check;

use crate::args::ModelArgs;
use crate::args::show::{Format, ShowArgs};
use crate::failure::{Exit, Failure};
use crate::interrupt;
use crate::output::Destination;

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

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let loaded = args.model.load()?;
    let (model, most) = (loaded.model(), args.show.most());
    let checker = Checker::new().explanations(most).thorough(args.thorough);
    let findings = checker.cancel(interrupt::cancel()).check(model);
    match (&findings, args.show.format) {
        (Ok(findings), Format::Text) => {
            Destination::Stdout.write(|out| check::write(model, findings, most, out))?;
        }
        (Ok(findings), Format::Json) => {
            Destination::Stdout.write_json(&check::document(model, findings, most))?;
        }
        (Err(Error::Contradiction { rules }), Format::Json) => {
            Destination::Stdout.write_json(&check::contradiction(model, rules))?;
        }
        (Err(_), _) => {}
    }
    let is_clean = findings.map_err(|error| loaded.failure(error))?.is_clean();
    Ok(if is_clean || !args.strict { Exit::Fine } else { Exit::Failed })
}
