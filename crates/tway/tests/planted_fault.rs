//! A fault in the engine's encoding must not get past the verifier. The fault is planted for the
//! whole process, so this file has a single test.

use tway::{Effort, Error, Generator, Model, Parameter};
use tway_engine::plant_strict_encoding;
use tway_runtime::Rng;
use tway_testing::{Shape, Truth, random_model};

#[test]
fn an_over_strict_encoding_in_the_engine_is_caught() {
    let generator = Generator::new().effort(Effort::Fast).threads(1);
    let names = ["Pay", "Ship", "Gift"];
    let mut shop = Model::new(names.map(|name| Parameter::new(name, ["a", "b"]))).unwrap();
    shop.forbid(names.map(|name| (name, "a"))).unwrap();
    assert_eq!(generator.generate(&shop).unwrap().statistics.coverage.covered, 12);

    // The engine now takes the rule for one that forbids a pair, and leaves that pair out.
    plant_strict_encoding(true);
    let caught = Error::Internal("a suite has 0 invalid rows and lacks 1 interactions".into());
    let mut seeds = (0..20).map(|seed| generator.clone().seed(seed).generate(&shop));
    assert_eq!(seeds.find_map(Result::err), Some(caught));

    let (mut rng, mut withheld) = (Rng::new(1), 0);
    for _ in 0..500 {
        let model = random_model(Shape::SMALL, &mut rng);
        match generator.generate(&model) {
            Ok(outcome) => {
                let truth = Truth::new(&model);
                assert_eq!(truth.covered(&outcome.suite.rows()), truth.required, "{model:?}");
            }
            Err(Error::Internal(message)) => withheld += usize::from(message.contains("lacks")),
            Err(_) => {}
        }
    }
    assert!(withheld > 10, "{withheld}");
}
