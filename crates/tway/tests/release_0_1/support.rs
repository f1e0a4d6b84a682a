use tway::{Cancel, Effort, Generator, Model, Parameter, Row};

/// Three parameters, and one rule that forbids the cells `(0, 1)` and `(1, 0)` together.
pub fn phones() -> Model {
    let mut model = Model::new([
        Parameter::new("OS", ["iOS", "Android"]),
        Parameter::new("Browser", ["Safari", "Chrome"]),
        Parameter::new("Cores", [2, 8]),
    ])
    .unwrap();
    model.forbid([("OS", "Android"), ("Browser", "Safari")]).unwrap();
    model
}

pub fn levels(text: &str) -> Model {
    Model::from_levels(text).unwrap()
}

pub fn row<const N: usize>(values: [usize; N]) -> Row {
    values.map(Some).to_vec()
}

pub fn fast() -> Generator {
    Generator::new().effort(Effort::Fast)
}

pub fn raised() -> Cancel {
    let cancel = Cancel::new();
    cancel.cancel();
    cancel
}
