//! The experiments behind the figures in the docs. Each prints Markdown.

mod ablation;
mod case;
mod kernel;
mod learner_step;
mod locate;
mod paper;
mod peers;
mod process;
mod scaling;
mod sizes;
mod statistics;
mod table;
mod tway_command;

use clap::Parser;

/// The experiments behind the figures in tway's docs. Build with --release.
#[derive(Parser)]
enum Experiment {
    /// Repeat the ATLBO paper's experiments, and test ATLBO against TLBO
    Paper(paper::Args),
    /// Time the fitness kernel of ATLBO and TLBO against its naive twin
    Kernel(kernel::Args),
    /// Compare the two directions of the learner phase on continuous test functions
    LearnerStep(learner_step::Args),
    /// Compare the sizes of verified suites with a table of references
    Sizes(sizes::Args),
    /// Run other generators beside tway: rows, time and memory
    Peers(peers::Args),
    /// Measure what each part of the default algorithm is worth
    Ablation(ablation::Args),
    /// Show how rows, time and memory grow with the model
    Scaling(scaling::Args),
    /// Plant failing combinations in models, and count how often they are found
    Locate(locate::Args),
}

fn main() -> anyhow::Result<()> {
    match Experiment::parse() {
        Experiment::Paper(args) => paper::run(&args),
        Experiment::Kernel(args) => kernel::run(&args),
        Experiment::LearnerStep(args) => learner_step::run(&args),
        Experiment::Sizes(args) => sizes::run(&args),
        Experiment::Peers(args) => peers::run(&args),
        Experiment::Ablation(args) => ablation::run(&args),
        Experiment::Scaling(args) => scaling::run(&args),
        Experiment::Locate(args) => locate::run(&args),
    }
}
