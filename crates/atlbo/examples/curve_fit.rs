//! Fits a damped oscillation to samples by least squares: `cargo run -p atlbo --example curve_fit`.

use atlbo::{Error, Method, Optimizer, Settings};

const NAMES: [&str; 4] = ["amplitude", "damping", "frequency", "phase"];
const TRUTH: [f64; 4] = [2.5, 0.3, 4.0, 1.0];

fn oscillation(p: &[f64], time: f64) -> f64 {
    p[0] * (-p[1] * time).exp() * (p[2] * time + p[3]).cos()
}

fn main() -> Result<(), Error> {
    let times = (0..100).map(|step| f64::from(step) / 10.0);
    let samples: Vec<_> = times.map(|time| (time, oscillation(&TRUTH, time))).collect();
    let squared_error = |p: &[f64]| {
        samples.iter().map(|&(time, y)| (oscillation(p, time) - y).powi(2)).sum::<f64>()
    };

    let bounds = [0.0..=10.0, 0.0..=2.0, 0.1..=20.0, 0.0..=std::f64::consts::TAU];
    let mut optimizer = Optimizer::new(bounds, Settings::new(Method::Atlbo).iterations(300))?;
    let best = optimizer.maximize(&mut |p: &[f64]| -squared_error(p));

    for ((name, found), truth) in NAMES.iter().zip(best.position).zip(TRUTH) {
        println!("{name:>9} = {found:.4} (truly {truth})");
    }
    println!("squared error {:.1e} after {} evaluations", -best.fitness.value(), best.evaluations);
    Ok(())
}
