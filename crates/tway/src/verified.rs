//! One run of the engine, whose rows become a suite only when the verifier has passed them.

use std::time::Instant;

use atlbo::{Method, Settings};
use tway_engine::{FirstSuite, Request, SearchEffort, Strategy, Unverified};
use tway_model::Requirement;
use tway_runtime::Control;
use tway_verify::Subject;

use crate::{Algorithm, Effort, Error, Generator, Model, Outcome, Statistics, host};

/// A verified suite, for which the model's groups mean mixed strength.
pub(crate) fn generate(options: &Generator, model: &Model) -> Result<Outcome, Error> {
    with_request(options, model, |request, mut control| {
        control.observer = options.observer.clone();
        let Unverified { rows, is_cut, lower_bound, mut dead_values, steps, shortcuts, built_at } =
            tway_engine::generate(request, &strategy(options), &control)?;
        let interrupted = control.cancel.is_cancelled();
        control.report("verifying", 0.0, Some(rows.len()));
        let (requirements, control) = (&Requirement::all_of(model), &control.finishing(built_at));
        let found = tway_verify::verify(Subject { model, requirements, rows: &rows, control }, 0)?;
        let (invalid, missing) = (found.invalid_rows.len(), found.coverage.missing());
        if invalid > 0 || missing > 0 && !is_cut {
            return Err(Error::Internal(format!(
                "a suite has {invalid} invalid rows and lacks {missing} interactions"
            )));
        }
        dead_values.retain(|&(column, _)| requirements.iter().any(|it| it.contains(column)));
        let statistics = Statistics {
            lower_bound,
            coverage: found.coverage,
            evaluations: steps.evaluations,
            explore_steps: steps.explore,
            exploit_steps: steps.exploit,
            elapsed: control.now(),
            interrupted,
            shortcuts,
        };
        Ok(Outcome { suite: rows.into_suite(model), statistics, dead_values })
    })
}

/// The bound that [`generate`] would report without a search.
pub(crate) fn lower_bound(options: &Generator, model: &Model) -> Result<usize, Error> {
    with_request(options, model, |request, control| tway_engine::lower_bound(request, &control))
}

fn with_request<T: Send>(
    options: &Generator,
    model: &Model,
    work: impl FnOnce(Request<'_>, Control) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let Generator { max_tests, seed, threads, time, .. } = *options;
    host::run(threads, &options.cancel, |mut control| {
        // A time that no clock can reach is no limit.
        control.deadline = time.filter(|&time| Instant::now().checked_add(time).is_some());
        work(Request { model, given: &options.given, max_tests, seed }, control)
    })
}

fn strategy(options: &Generator) -> Strategy {
    let learnt = |method| {
        let settings = Settings::new(method);
        let settings = options.population.into_iter().fold(settings, Settings::population);
        FirstSuite::Learnt(options.iterations.into_iter().fold(settings, Settings::iterations))
    };
    let first = match options.algorithm {
        Algorithm::Auto => FirstSuite::Constructed,
        Algorithm::Atlbo => learnt(Method::Atlbo),
        Algorithm::Tlbo => learnt(Method::Tlbo),
    };
    // The paper's algorithms get no help from other starts, and are shrunk only on request.
    let is_auto = options.algorithm == Algorithm::Auto;
    let search = match options.effort {
        Effort::High => Some(SearchEffort::HIGH),
        Effort::Normal if is_auto => Some(SearchEffort::NORMAL),
        Effort::Normal | Effort::Fast => options.time.map(|_| SearchEffort::NORMAL),
    };
    Strategy { first, algebra: is_auto, symmetry: is_auto, search }
}
