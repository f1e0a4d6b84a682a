//! Plants failing combinations in public models, and sees whether `tway run`'s procedure names them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use tway::{Cancel, Effort, Expr, Generator, Interaction, Locator, Model, Oracle, Rule};
use tway_formats::ModelReader;

use crate::table::Table;

#[derive(clap::Args)]
pub struct Args {
    /// Folders of CASA models: NAME.model with NAME.constraints
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// The strength of the suites, and the largest size of a planted combination
    #[arg(short = 't', long, default_value_t = 2)]
    strength: usize,
    /// Trials for each model and each number of combinations, one to three
    #[arg(long, default_value_t = 10)]
    trials: usize,
    /// Tests asked for at a time, as by `tway run --jobs`
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Construct the suites without shrinking them
    #[arg(long)]
    fast: bool,
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Grade {
    /// The planted combinations, and no others.
    Exact,
    /// No more combinations than were planted, which fail the very same valid tests.
    Equivalent,
    Wrong,
}

struct Trial {
    planted: usize,
    grade: Grade,
    suite: usize,
    extra_runs: usize,
}

pub fn run(args: &Args) -> Result<()> {
    let header = ["models", "planted", "trials", "exact", "equivalent", "wrong", "suite, mean"];
    let extra = ["extra runs, median", "mean", "most"];
    let mut table = Table::new(header.into_iter().chain(extra));
    let mut all = Vec::new();
    for folder in &args.folders {
        let mut trials = Vec::new();
        for path in models_in(folder)? {
            trials.extend(try_model(args, &path).with_context(|| path.display().to_string())?);
        }
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        for planted in 1..=3 {
            let some: Vec<_> = trials.iter().filter(|trial| trial.planted == planted).collect();
            table.push([name.to_string(), planted.to_string()].into_iter().chain(figures(&some)));
        }
        all.extend(trials);
    }
    table.push(["all".into(), "1 to 3".into()].into_iter().chain(figures(&Vec::from_iter(&all))));
    print!("{table}");
    Ok(())
}

fn models_in(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    let entries = folder.read_dir().with_context(|| folder.display().to_string())?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<BTreeSet<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "model"));
    ensure!(!paths.is_empty(), "{} holds no .model file", folder.display());
    Ok(paths)
}

fn figures(trials: &[&Trial]) -> [String; 8] {
    let graded = |grade| trials.iter().filter(|trial| trial.grade == grade).count().to_string();
    let mean = |sum: usize| format!("{:.1}", sum as f64 / trials.len() as f64);
    let mut extra: Vec<usize> = trials.iter().map(|trial| trial.extra_runs).collect();
    extra.sort_unstable();
    let show = |runs: Option<&usize>| runs.map(usize::to_string).unwrap_or_default();
    [
        trials.len().to_string(),
        graded(Grade::Exact),
        graded(Grade::Equivalent),
        graded(Grade::Wrong),
        mean(trials.iter().map(|trial| trial.suite).sum()),
        show(extra.get(extra.len() / 2)),
        mean(extra.iter().sum()),
        show(extra.last()),
    ]
}

fn try_model(args: &Args, path: &Path) -> Result<Vec<Trial>> {
    let mut model = ModelReader::new().read_path(path)?.into_model();
    model.set_strength(args.strength)?;
    let effort = if args.fast { Effort::Fast } else { Effort::Normal };
    let suite = Generator::new().effort(effort).seed(args.seed).generate(&model)?.suite;
    let suite: Vec<Vec<usize>> = suite.tests().map(|test| test.indices().collect()).collect();

    // Each model has draws of its own, whichever others are run.
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let seed = name.iter().fold(args.seed, |seed, &byte| seed.rotate_left(5) ^ u64::from(byte));
    let mut random = SplitMix64::seed_from_u64(seed);
    let mut trials = Vec::new();
    for count in (1..=3).flat_map(|count| std::iter::repeat_n(count, args.trials)) {
        let planted = plant(&model, count, &mut random)?;
        let (named, extra_runs) = search(&model, &suite, &planted, args.jobs)?;
        let grade = grade(&model, &planted, &named)?;
        if grade == Grade::Wrong {
            eprintln!("{}: planted {planted:?}, named {named:?}", path.display());
        }
        trials.push(Trial { planted: count, grade, suite: suite.len(), extra_runs });
    }
    Ok(trials)
}

/// Random combinations of 1 to t values. They are drawn again unless each can fail a valid test
/// without the others, since no test could show one that cannot.
fn plant(model: &Model, count: usize, random: &mut SplitMix64) -> Result<Vec<Interaction>> {
    let mut below = |bound: usize| (random.next_u64() % bound as u64) as usize;
    'draw: for _ in 0..10_000 {
        let mut combination = || {
            let (size, mut parameters) = (1 + below(model.strength()), BTreeSet::new());
            while parameters.len() < size {
                parameters.insert(below(model.parameters().len()));
            }
            let cell = |p: usize| (p, below(model.parameters()[p].values().len()));
            parameters.into_iter().map(cell).collect()
        };
        let mut planted: Vec<Interaction> = (0..count).map(|_| combination()).collect();
        for _ in 0..count {
            planted.rotate_left(1);
            if !occurs_without(model, &planted[0], &planted[1..])? {
                continue 'draw;
            }
        }
        return Ok(planted);
    }
    anyhow::bail!("the model has no room for {count} independent combinations")
}

/// What `tway run` does, with a test that fails when it holds a planted combination.
fn search(
    model: &Model,
    suite: &[Vec<usize>],
    planted: &[Interaction],
    jobs: usize,
) -> Result<(Vec<Interaction>, usize)> {
    // The default of --max-extra-runs.
    let most_extra_runs = (2 * suite.len()).max(500);
    let (mut locator, mut tests, mut extra_runs) = (Locator::new(model), suite.to_vec(), 0);
    loop {
        for test in &tests {
            let is_held = |cells: &Interaction| cells.iter().all(|&(p, value)| test[p] == value);
            locator.record(test, !planted.iter().any(is_held))?;
        }
        let diagnosis = locator.diagnose(jobs)?;
        tests = diagnosis.next_tests;
        tests.truncate(most_extra_runs - extra_runs);
        if tests.is_empty() {
            return Ok((
                diagnosis.causes.into_iter().map(|cause| cause.cells).collect(),
                extra_runs,
            ));
        }
        extra_runs += tests.len();
    }
}

/// Equivalence is the solver's verdict, not what the locator itself says of it.
fn grade(model: &Model, planted: &[Interaction], named: &[Interaction]) -> Result<Grade> {
    if BTreeSet::from_iter(planted) == BTreeSet::from_iter(named) {
        return Ok(Grade::Exact);
    }
    for (these, those) in [(planted, named), (named, planted)] {
        for cells in these {
            if occurs_without(model, cells, those)? {
                return Ok(Grade::Wrong);
            }
        }
    }
    Ok(if named.len() <= planted.len() { Grade::Equivalent } else { Grade::Wrong })
}

/// Whether a valid test holds `cells` and none of the `others`.
fn occurs_without(model: &Model, cells: &Interaction, others: &[Interaction]) -> Result<bool> {
    let mut model = model.clone();
    for other in others {
        let all = other.iter().map(|&(parameter, value)| Expr::is(parameter, value)).collect();
        model.add_rule(Rule::new(!Expr::All(all), "not this combination"))?;
    }
    match Oracle::new(&model, Cancel::new()).and_then(|mut oracle| oracle.allows(cells)) {
        Err(tway::Error::Contradiction { .. }) => Ok(false),
        allowed => Ok(allowed?),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_combinations_that_fail_the_same_tests_are_equivalent() {
        let mut model = Model::from_levels("2^3").unwrap();
        model.forbid([("P1", "0"), ("P2", "1")]).unwrap();
        let planted = [vec![(0, 0), (1, 0)]];
        let graded = |named: &[Interaction]| grade(&model, &planted, named).unwrap();
        assert_eq!(graded(&planted), Grade::Exact);
        assert_eq!(graded(&[vec![(0, 0)]]), Grade::Equivalent);
        assert_eq!(graded(&[vec![(1, 0)]]), Grade::Wrong);
        assert_eq!(graded(&[vec![(0, 0), (2, 0)]]), Grade::Wrong);
        assert_eq!(graded(&[vec![(0, 0), (2, 0)], vec![(0, 0), (2, 1)]]), Grade::Wrong);
    }
}
