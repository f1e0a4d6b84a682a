//! Which way should a learner move: toward a better peer, or toward a worse one?

use std::f64::consts::{E, TAU};

use atlbo::{LearnerStep, Method, Optimizer, Settings};

use crate::statistics::{mann_whitney, mean, median};
use crate::table::Table;

const DIMENSIONS: usize = 10;
/// Iterations of ATLBO. TLBO gets half as many, and so the same number of evaluations.
const ITERATIONS: usize = 500;

#[derive(clap::Args)]
pub struct Args {
    /// Runs of each method and direction on each function
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
}

/// A function whose minimum is 0, at the origin, searched from `-reach` to `reach`.
struct Function {
    name: &'static str,
    reach: f64,
    value: fn(&[f64]) -> f64,
}

const FUNCTIONS: [Function; 5] = [
    Function { name: "sphere", reach: 100.0, value: sphere },
    Function { name: "Rosenbrock", reach: 30.0, value: rosenbrock },
    Function { name: "Rastrigin", reach: 5.12, value: rastrigin },
    Function { name: "Ackley", reach: 32.0, value: ackley },
    Function { name: "Griewank", reach: 600.0, value: griewank },
];

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut table = Table::new(["function", "method", "toward better", "toward worse", "p"]);
    let methods = [
        ("ATLBO", Settings::new(Method::Atlbo).iterations(ITERATIONS)),
        ("TLBO", Settings::new(Method::Tlbo).iterations(ITERATIONS / 2)),
    ];
    for function in &FUNCTIONS {
        for (method, settings) in methods {
            let errors = |step| -> Result<Vec<_>, _> {
                let settings = settings.learner_step(step);
                (0..args.runs).map(|seed| function.minimum(settings.seed(seed))).collect()
            };
            let better = errors(LearnerStep::TowardBetter)?;
            let worse = errors(LearnerStep::TowardWorse)?;
            let p = mann_whitney(&better, &worse);
            let figures = [median(better), median(worse), p].map(|figure| format!("{figure:.1e}"));
            table.push([function.name.into(), method.into()].into_iter().chain(figures));
        }
    }
    println!("Median error of {} runs in {DIMENSIONS} dimensions.\n\n{table}", args.runs);
    Ok(())
}

impl Function {
    /// The least value that one run finds. The minimum is moved off the origin, toward which the
    /// teacher phase drifts whatever the function.
    fn minimum(&self, settings: Settings) -> Result<f64, atlbo::Error> {
        let shift = |d: usize| self.reach * ((d as f64 + 0.5) / DIMENSIONS as f64 - 0.5);
        let mut negated = |x: &[f64]| {
            -(self.value)(&std::array::from_fn::<_, DIMENSIONS, _>(|d| x[d] - shift(d)))
        };
        let mut optimizer = Optimizer::new(vec![-self.reach..=self.reach; DIMENSIONS], settings)?;
        Ok(-optimizer.maximize(&mut negated).fitness.value())
    }
}

fn sphere(x: &[f64]) -> f64 {
    x.iter().map(|x| x * x).sum()
}

fn rosenbrock(x: &[f64]) -> f64 {
    x.windows(2).map(|w| 100.0 * (w[1] + 1.0 - (w[0] + 1.0).powi(2)).powi(2) + w[0] * w[0]).sum()
}

fn rastrigin(x: &[f64]) -> f64 {
    x.iter().map(|x| x * x + 10.0 - 10.0 * (TAU * x).cos()).sum()
}

fn ackley(x: &[f64]) -> f64 {
    let radius = mean(x.iter().map(|x| x * x)).sqrt();
    20.0 - 20.0 * (-0.2 * radius).exp() + E - mean(x.iter().map(|x| (TAU * x).cos())).exp()
}

fn griewank(x: &[f64]) -> f64 {
    let waves: f64 = x.iter().zip(1..).map(|(x, i)| (x / f64::from(i).sqrt()).cos()).product();
    1.0 + sphere(x) / 4000.0 - waves
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_is_zero_at_the_origin_and_higher_beside_it() {
        for Function { name, value, .. } in FUNCTIONS {
            assert!(value(&[0.0; DIMENSIONS]).abs() < 1e-12, "{name}");
            assert!(value(&[0.1; DIMENSIONS]) > 1e-3, "{name}");
        }
    }
}
