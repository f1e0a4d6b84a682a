//! Other generators beside tway, on one machine in one run.
//!
//! The peers' suites are counted, not verified.

mod report;
mod tool;

use anyhow::{Context, Result};

use crate::case::Case;
use crate::process::{Limits, memory_floor_note};
use crate::tway_command::RELEASE_BINARY;
use tool::{Interface, Tool};

#[derive(clap::Args)]
pub struct Args {
    /// Models as [STRENGTH:]LEVELS or [STRENGTH:]FILE.pict [default: those of data/peers.txt]
    models: Vec<Case>,
    /// The tway binary; repeatable, and those after the first count as peers
    #[arg(long, default_value = RELEASE_BINARY)]
    tway: Vec<String>,
    /// A way to call tway, such as "generate --time 1s" or "pict"; repeatable
    #[arg(long = "call", default_values = ["generate --effort fast", "generate"])]
    calls: Vec<String>,
    /// The command for PICT. Here and below, "" leaves the peer out
    #[arg(long, default_value = "pict")]
    pict: String,
    /// The command for LibreCA
    #[arg(long, default_value = "libreca-s")]
    libreca: String,
    /// Take ratios only over the models on which the peer needs at least this many seconds
    #[arg(long, default_value_t = 0.0)]
    min_seconds: f64,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result<()> {
    let cases = if args.models.is_empty() { Case::standard()? } else { args.models.clone() };
    let tools = tools(args)?;
    let column = |tool: &Tool| report::Column { name: tool.name.clone(), results: Vec::new() };
    let mut columns: Vec<_> = tools.iter().map(column).collect();
    // The tools take turns, so that a change in the machine's speed hits them alike.
    for case in &cases {
        for (tool, column) in tools.iter().zip(&mut columns) {
            eprintln!("{}: t={} {}", tool.name, case.strength, case.name);
            column.results.push(tool.measure(case, &args.limits)?);
        }
    }
    let (ours, peers) = columns.split_at(args.calls.len());
    println!("{}", report::side_by_side(&cases, &columns));
    println!("{}", report::ratios(ours, peers, args.min_seconds));
    println!("{}", memory_floor_note().unwrap_or_default());
    Ok(())
}

/// Each call of each tway binary, then the peers that are installed.
fn tools(args: &Args) -> Result<Vec<Tool>> {
    let mut tools = Vec::new();
    for (binary, call) in args.tway.iter().flat_map(|b| args.calls.iter().map(move |c| (b, c))) {
        let name = format!("{} {call}", if args.tway.len() > 1 { binary } else { "tway" });
        let words = [vec![binary.clone()], split(call)?].concat();
        let as_pict = words.get(1).is_some_and(|word| word == "pict");
        let tool =
            Tool::new(&name, if as_pict { Interface::Pict } else { Interface::Tway }, &words);
        tools.push(
            tool.with_context(|| format!("{binary} is not there: run `cargo build --release`"))?,
        );
    }
    let peers =
        [("PICT", Interface::Pict, &args.pict), ("LibreCA", Interface::LibreCa, &args.libreca)];
    for (name, interface, command) in peers.into_iter().filter(|peer| !peer.2.is_empty()) {
        match Tool::new(name, interface, &split(command)?) {
            Some(tool) => tools.push(tool),
            None => eprintln!("note: {name} is skipped, because `{command}` was not found"),
        }
    }
    Ok(tools)
}

fn split(command: &str) -> Result<Vec<String>> {
    shlex::split(command).with_context(|| format!("the quotes in `{command}` do not match"))
}
