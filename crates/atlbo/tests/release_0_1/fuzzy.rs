//! The fuzzy sets, and the controller that is made of them.

use atlbo::fuzzy::{Rule, Trapezoid, infer};
use atlbo::{Controller, Phase};

// These constructors can be called in constants.
const LOW: Trapezoid = Trapezoid::new(0.0, 0.0, 2.0, 6.0);
const AROUND_TEN: Trapezoid = Trapezoid::new(8.0, 10.0, 10.0, 12.0);
const FIRST_IS_LOW: Rule<2> = Rule::new([Some(LOW), None], AROUND_TEN);
const CONTROLLER: Controller = Controller::new();

#[test]
fn a_rule_fires_as_strongly_as_its_input_belongs() {
    assert_eq!([1.0, 4.0, 7.0].map(|x| LOW.membership(x)), [1.0f64, 0.5, 0.0]);
    assert_eq!(FIRST_IS_LOW.strength([4.0, 99.0]), 0.5f64);
}

#[test]
fn inference_gives_the_centroid_if_a_rule_fires() {
    let centroid: f64 = infer(&[FIRST_IS_LOW], [4.0, 0.0]).unwrap();
    assert!((centroid - 10.0).abs() < 1e-9, "{centroid}");
    assert_eq!(infer::<2>(&[FIRST_IS_LOW], [7.0, 0.0]), None);
}

#[test]
fn the_controller_explores_above_fifty() {
    for (quality, intensification, phase) in
        [(10.0, 50.0, Phase::Explore), (90.0, 90.0, Phase::Exploit)]
    {
        assert_eq!(CONTROLLER.decide(quality, intensification, 50.0), phase);
        let selection: f64 = CONTROLLER.selection(quality, intensification, 50.0);
        // A caller's `match` needs no wildcard, so a new variant would break it.
        match phase {
            Phase::Explore => assert!(selection > 50.0),
            Phase::Exploit => assert!(selection < 50.0),
        }
    }
}
