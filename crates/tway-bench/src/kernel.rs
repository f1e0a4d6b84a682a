//! The fitness kernel of ATLBO and TLBO against its naive twin.

use std::hint::black_box;
use std::time::Duration;

use anyhow::ensure;
use cpu_time::ProcessTime;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use tway::Model;

use crate::statistics::geometric_mean;
use crate::table::{Table, three_digits};

/// Strength and levels: from the paper's smallest to its largest, then wider ones.
const MODELS: [(usize, &str); 9] = [
    (2, "10^5"),
    (2, "3^13"),
    (3, "3^15"),
    (4, "3^12"),
    (4, "6^10"),
    (2, "2^100"),
    (2, "5^200"),
    (2, "100^20"),
    (3, "4^60"),
];
/// Random rows that are evaluated in one pass, and covered beforehand.
const ROWS: usize = 512;
const COVERED: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    /// Milliseconds of processor time for each kernel on each model
    #[arg(long, default_value_t = 200)]
    milliseconds: u64,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut table = None;
    let mut speedups = Vec::new();
    for (strength, levels) in MODELS {
        let mut model = Model::from_levels(levels)?;
        model.set_strength(strength)?;
        let (names, times) = time_kernels(&model, Duration::from_millis(args.milliseconds))?;
        let speedup = times[0] / times[times.len() - 1];
        speedups.push(speedup);
        let header = ["model"].into_iter().chain(names).chain(["speed-up"]);
        let figures = times.into_iter().chain([speedup]).map(three_digits);
        let row = [format!("t={strength} {levels}")].into_iter().chain(figures);
        table.get_or_insert_with(|| Table::new(header)).push(row);
    }
    println!("Nanoseconds for one evaluation. The last kernel is the one in use.\n");
    table.into_iter().for_each(|table| println!("{table}"));
    println!("Speed-up over the naive twin: {:.1} (geometric mean).", geometric_mean(speedups));
    Ok(())
}

/// Each kernel's name, and its nanoseconds for one row in its quickest pass.
fn time_kernels(model: &Model, budget: Duration) -> anyhow::Result<(Vec<&'static str>, Vec<f64>)> {
    let rows = random_rows(model, COVERED + ROWS);
    let (covered, rows) = rows.split_at(COVERED);
    let (mut names, mut times) = (Vec::new(), Vec::new());
    let mut expected = None;
    for (name, mut count) in tway_engine::fitness_kernels(model, covered)? {
        let start = ProcessTime::try_now()?;
        let mut quickest = Duration::MAX;
        while quickest == Duration::MAX || start.try_elapsed()? < budget {
            let pass = ProcessTime::try_now()?;
            let total: u64 = rows.iter().map(|row| count(black_box(row))).sum();
            quickest = quickest.min(pass.try_elapsed()?);
            ensure!(
                total == *expected.get_or_insert(total),
                "{name} disagrees with the naive twin"
            );
        }
        names.push(name);
        times.push(quickest.as_secs_f64() * 1e9 / ROWS as f64);
    }
    Ok((names, times))
}

fn random_rows(model: &Model, count: usize) -> Vec<Vec<u16>> {
    let mut random = SplitMix64::seed_from_u64(0);
    let sizes = || model.parameters().iter().map(|parameter| parameter.values().len() as u64);
    (0..count).map(|_| sizes().map(|size| (random.next_u64() % size) as u16).collect()).collect()
}
