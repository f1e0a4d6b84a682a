//! Other generators beside tway, on one machine in one run.
//!
//! The peers' suites are counted, not verified.

mod case;
mod report;
mod tool;

use anyhow::{Context, ensure};

use crate::process::{Limits, memory_floor_note};
use case::Case;
pub use tool::parameter_lines;
use tool::{Interface, Tool};

#[derive(clap::Args)]
pub struct Args {
    /// Models as [STRENGTH:]LEVELS or [STRENGTH:]FILE.pict [default: those of data/peers.txt]
    models: Vec<Case>,
    /// Leave out models of a lower strength
    #[arg(long, default_value_t = 1)]
    min_strength: usize,
    /// The tway binary
    #[arg(long, default_value = "target/release/tway")]
    tway: String,
    /// A way to call tway, such as "generate --time 1s" or "pict"; repeatable
    #[arg(long = "call", default_values = ["generate --effort fast", "generate"])]
    calls: Vec<String>,
    /// The command for PICT. Here and below, "" leaves the peer out
    #[arg(long, default_value = "pict")]
    pict: String,
    /// The command for LibreCA
    #[arg(long, default_value = "libreca-s")]
    libreca: String,
    /// The command for coverwise
    #[arg(long, default_value = "coverwise")]
    coverwise: String,
    /// The command for FastCA, which is run in its own directory
    #[arg(long, default_value = "FastCA")]
    fastca: String,
    /// The command for APPTS, such as "java -jar DIR/appts.jar", which is run in that directory
    #[arg(long, default_value = "appts")]
    appts: String,
    /// Seconds that FastCA and APPTS search
    #[arg(long, default_value_t = 10)]
    cutoff: u64,
    /// Take ratios only over the models on which the peer needs at least this many seconds
    #[arg(long, default_value_t = 0.0)]
    min_seconds: f64,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut cases = if args.models.is_empty() { Case::standard()? } else { args.models.clone() };
    cases.retain(|case| case.strength >= args.min_strength);
    ensure!(!cases.is_empty(), "no model has a strength of {} or more", args.min_strength);

    let measure = |tool: Tool| {
        let results = cases.iter().map(|case| {
            eprintln!("{}: t={} {}", tool.name, case.strength, case.name);
            tool.measure(case, &args.limits)
        });
        let results = results.collect::<anyhow::Result<_>>()?;
        anyhow::Ok(report::Column { name: tool.name, results })
    };
    let (ours, peers) = (args.ours()?, args.peers()?);
    let ours: Vec<_> = ours.into_iter().map(measure).collect::<Result<_, _>>()?;
    let peers: Vec<_> = peers.into_iter().map(measure).collect::<Result<_, _>>()?;

    println!("{}", report::side_by_side(&cases, ours.iter().chain(&peers)));
    println!("{}", report::ratios(&ours, &peers, args.min_seconds));
    println!("{}", memory_floor_note().unwrap_or_default());
    Ok(())
}

impl Args {
    fn ours(&self) -> anyhow::Result<Vec<Tool>> {
        let tool = |call: &String| {
            let mut words = split(call)?;
            let as_pict = words.first().is_some_and(|word| word == "pict");
            words.insert(0, self.tway.clone());
            let interface = if as_pict { Interface::Pict } else { Interface::Tway };
            Tool::new(&format!("tway {call}"), interface, &words)
                .with_context(|| format!("{} is not there: run `cargo build --release`", self.tway))
        };
        self.calls.iter().map(tool).collect()
    }

    fn peers(&self) -> anyhow::Result<Vec<Tool>> {
        let peers = [
            ("PICT", Interface::Pict, &self.pict),
            ("LibreCA", Interface::LibreCa, &self.libreca),
            ("coverwise", Interface::Coverwise, &self.coverwise),
            ("FastCA", Interface::FastCa(self.cutoff), &self.fastca),
            ("APPTS", Interface::Appts(self.cutoff), &self.appts),
        ];
        let mut tools = Vec::new();
        for (name, interface, command) in peers.into_iter().filter(|peer| !peer.2.is_empty()) {
            match Tool::new(name, interface, &split(command)?) {
                Some(tool) => tools.push(tool),
                None => eprintln!("note: {name} is skipped, because `{command}` was not found"),
            }
        }
        Ok(tools)
    }
}

fn split(command: &str) -> anyhow::Result<Vec<String>> {
    shlex::split(command).with_context(|| format!("the quotes in `{command}` do not match"))
}
