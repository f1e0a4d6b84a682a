//! The optimiser, its settings and its objectives.

use std::ops::RangeInclusive;

use atlbo::{Best, Error, Fitness, LearnerStep, Method, Objective, Optimizer, Settings};

fn peak_at_three(x: &[i32]) -> f64 {
    -f64::from((x[0] - 3).abs())
}

#[test]
fn both_methods_find_the_peak_and_count_their_steps() -> Result<(), Error> {
    for method in [Method::Atlbo, Method::Tlbo] {
        let settings = Settings::new(method);
        assert_eq!(settings.evaluations(), 40 + 40 * 100u64);
        let mut optimizer = Optimizer::new([-20..=20], settings)?;
        let Best { position, fitness, evaluations, explore_steps, exploit_steps, .. } =
            optimizer.maximize(&mut peak_at_three);
        assert_eq!((position, fitness.value()), (&[3][..], 0.0f64));
        assert_eq!((evaluations, explore_steps + exploit_steps), (4040u64, 4000u64));
    }
    Ok(())
}

#[test]
fn each_setting_changes_the_search() {
    let learners = |settings| {
        let mut optimizer = Optimizer::new(vec![-9.0..=9.0; 2], settings).unwrap();
        assert_eq!(optimizer.learners().len(), 0);
        optimizer.maximize(&mut |x: &[f64]| -x[0].abs() - x[1].abs());
        Vec::from_iter(optimizer.learners().map(<[f64]>::to_vec))
    };
    let settings = Settings::new(Method::Tlbo).population(5).iterations(3);
    assert_eq!((settings.evaluations(), learners(settings).len()), (5 + 5 * 3 * 2, 5));
    assert_eq!(learners(settings), learners(settings.seed(0)));
    assert_ne!(learners(settings), learners(settings.seed(1u64)));
    for step in [LearnerStep::TowardBetter, LearnerStep::TowardWorse] {
        // A caller's `match` needs no wildcard, so a new variant would break it.
        let is_default = match step {
            LearnerStep::TowardBetter => true,
            LearnerStep::TowardWorse => false,
        };
        assert_eq!(step == LearnerStep::default(), is_default);
        assert_eq!(learners(settings) == learners(settings.learner_step(step)), is_default);
    }
}

#[test]
fn a_tie_break_decides_only_between_equal_values() {
    assert!(Fitness::new(1.0).then(2.0) > Fitness::new(1.0).then(1.0));
    assert!(Fitness::new(1.0).then(9.0) < Fitness::new(2.0));
    assert!(Fitness::new(f64::NAN) < Fitness::new(f64::MIN));
}

/// An objective with only the one method that the trait requires.
struct Highest;

impl Objective<u8> for Highest {
    fn evaluate(&mut self, position: &[u8]) -> Fitness {
        Fitness::new(position[0].into())
    }
}

/// An objective with every method. Each learner starts at its own number and refuses to move.
struct Rooted {
    stops: bool,
}

impl Objective<u8> for Rooted {
    fn evaluate(&mut self, position: &[u8]) -> Fitness {
        Highest.evaluate(position)
    }

    fn range(&self) -> Option<RangeInclusive<f64>> {
        Some(0.0..=9.0)
    }

    fn start(&mut self, learner: usize, position: &mut [u8]) {
        position[0] = learner as u8;
    }

    fn repair(&mut self, from: &[u8], to: &mut [u8]) {
        to.copy_from_slice(from);
    }

    fn should_stop(&mut self) -> bool {
        self.stops
    }
}

#[test]
fn an_objective_may_start_repair_and_stop_the_learners() -> Result<(), Error> {
    let settings = Settings::new(Method::Atlbo).population(3);
    let mut optimizer = Optimizer::new([0..=9], settings)?;
    assert_eq!((Highest.range(), Highest.should_stop()), (None, false));
    assert_eq!(optimizer.maximize(&mut Highest).evaluations, settings.evaluations());

    assert_eq!(optimizer.maximize(&mut Rooted { stops: false }).position, [2]);
    assert_eq!(Vec::from_iter(optimizer.learners()), [[0], [1], [2]]);
    assert!(optimizer.maximize(&mut Rooted { stops: true }).evaluations < settings.evaluations());
    Ok(())
}

#[test]
fn each_bad_setting_has_its_error() {
    let refusal = |bounds: &[RangeInclusive<f64>], learners| {
        let settings = Settings::new(Method::Tlbo).population(learners);
        let error = Optimizer::new(bounds.to_vec(), settings).unwrap_err();
        assert!(!error.to_string().is_empty());
        error
    };
    assert_eq!(refusal(&[], 2), Error::NoDimensions);
    assert_eq!(refusal(&[0.0..=1.0, 1.0..=0.0], 2), Error::InvalidBounds { dimension: 1usize });
    assert_eq!(refusal(&[0.0..=1.0], 1), Error::PopulationTooSmall);
    let too_large = refusal(&[0.0..=1.0], usize::MAX);
    assert!(matches!(too_large, Error::PopulationTooLarge { limit } if limit < usize::MAX));
}
