//! How rows, time and memory grow from a usual model to one ten times its size.

use std::fs;

use clap::ValueEnum;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::case::parameter_lines;
use crate::process::{Limits, cells, measure, memory_floor_note, rows_under_header};
use crate::table::Table;
use crate::tway_command::TwayCommand;

#[derive(clap::Args)]
pub struct Args {
    /// Only these quantities
    #[arg(long, value_delimiter = ',')]
    grow: Vec<Quantity>,
    /// Stop at this multiple of the usual size
    #[arg(long, default_value_t = 10)]
    up_to: usize,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    tway: TwayCommand,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Quantity {
    Parameters,
    Values,
    Strength,
    Rules,
}

/// A uniform model with random rules.
#[derive(Clone, Copy)]
struct Shape {
    strength: usize,
    values: usize,
    parameters: usize,
    rules: usize,
}

const fn shape(strength: usize, values: usize, parameters: usize, rules: usize) -> Shape {
    Shape { strength, values, parameters, rules }
}

/// What grows, and the usual model that it grows from.
const SERIES: [(Quantity, Shape); 8] = [
    (Quantity::Parameters, shape(2, 5, 200, 0)),
    (Quantity::Parameters, shape(3, 2, 50, 0)),
    (Quantity::Parameters, shape(4, 3, 10, 0)),
    (Quantity::Values, shape(2, 10, 20, 0)),
    (Quantity::Values, shape(3, 4, 10, 0)),
    (Quantity::Strength, shape(2, 3, 25, 0)),
    (Quantity::Rules, shape(2, 4, 100, 50)),
    (Quantity::Rules, shape(3, 4, 40, 20)),
];

const FACTORS: [usize; 4] = [1, 2, 5, 10];

pub fn run(args: &Args) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir()?;
    let [model, suite] = ["model.pict", "suite.tsv"].map(|name| scratch.path().join(name));
    let mut table = Table::new(["growing", "t", "levels", "rules", "rows", "s", "MB"]);
    let chosen = |(quantity, _): &_| args.grow.is_empty() || args.grow.contains(quantity);
    for (quantity, usual) in SERIES.into_iter().filter(chosen) {
        for shape in usual.grown(quantity, args.up_to) {
            let Shape { strength, values, parameters, rules } = shape;
            let (strength, levels) = (strength.to_string(), format!("{values}^{parameters}"));
            eprintln!("t={strength} {levels}, {rules} rules");
            fs::write(&model, shape.to_pict())?;
            let mut command = args.tway.call("generate", &model, shape.strength);
            command.args(&args.tway.options);
            let cells = cells(&measure(&mut command, &args.limits, &suite, rows_under_header)?);
            let name = format!("{quantity:?}").to_lowercase();
            table.push([name, strength, levels, rules.to_string()].into_iter().chain(cells));
        }
    }
    println!("{table}\n{}", memory_floor_note().unwrap_or_default());
    Ok(())
}

impl Shape {
    /// The series that starts here. Strength grows by steps, each of which multiplies the rows.
    fn grown(self, quantity: Quantity, up_to: usize) -> Vec<Self> {
        let factors = FACTORS.into_iter().filter(|&factor| factor <= up_to);
        match quantity {
            Quantity::Parameters => {
                factors.map(|f| Self { parameters: f * self.parameters, ..self }).collect()
            }
            Quantity::Values => factors.map(|f| Self { values: f * self.values, ..self }).collect(),
            Quantity::Rules => factors.map(|f| Self { rules: f * self.rules, ..self }).collect(),
            Quantity::Strength => {
                let strengths = self.strength..=self.strength + factors.count();
                strengths.map(|strength| Self { strength, ..self }).collect()
            }
        }
    }

    /// Each rule forbids a pair of values. None applies to the row of zeros, so a valid row exists.
    fn to_pict(self) -> String {
        let mut random = SplitMix64::seed_from_u64(0);
        let mut below = |bound: usize| (random.next_u64() % bound as u64) as usize;
        let mut text = parameter_lines(&vec![self.values; self.parameters], "");
        for _ in 0..self.rules {
            let first = below(self.parameters);
            let second = (first + 1 + below(self.parameters - 1)) % self.parameters;
            let (a, b) = (1 + below(self.values - 1), below(self.values));
            text += &format!("IF [p{first}] = {a} THEN [p{second}] <> {b};\n");
        }
        text
    }
}
