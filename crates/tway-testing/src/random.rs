//! Seeded generators of models and rows.

use tway_model::{
    Arithmetic, Comparison, Expr, Group, Model, Number, Parameter, Row, Rule, Term, Value,
};
use tway_runtime::Rng;

use crate::Truth;

/// The most of each thing that a model may have.
#[derive(Clone, Copy)]
pub struct Shape {
    pub parameters: usize,
    pub values: usize,
    pub strength: usize,
    pub rules: usize,
    pub groups: usize,
    pub negatives: bool,
    /// Whether some parameters may be left out of the cover.
    pub cover: bool,
}

impl Shape {
    /// Small enough to list all rows.
    pub const SMALL: Self = Self {
        parameters: 6,
        values: 4,
        strength: 4,
        rules: 4,
        groups: 3,
        negatives: true,
        cover: true,
    };
    pub const POSITIVE: Self = Self { negatives: false, ..Self::SMALL };
}

pub fn random_model(shape: Shape, rng: &mut Rng) -> Model {
    let width = 1 + rng.below(shape.parameters).max(rng.below(shape.parameters));
    let negatives = shape.negatives && rng.one_in(3);
    let parameters = (0..width).map(|index| {
        let size = 1 + rng.below(shape.values).max(rng.below(2));
        let values = (0..size).map(|value| match Value::new(value.to_string()) {
            value if negatives && rng.one_in(5) => value.negative(),
            value => value,
        });
        Parameter::with_values(format!("P{index}"), values)
    });
    let mut model = Model::new(parameters).unwrap();
    model.set_strength(1 + rng.below(shape.strength.min(width))).unwrap();
    for _ in 0..rng.below(shape.groups + 1) {
        let members: Vec<usize> = (0..width).filter(|_| !rng.one_in(3)).collect();
        if !members.is_empty() {
            let strength = 1 + rng.below(members.len().min(shape.strength));
            model.add_group(Group::new(strength, members)).unwrap();
        }
    }
    for _ in 0..rng.below(shape.rules + 1) {
        let parts = (0..2).map(|_| random_expr(&model, 2, rng)).collect();
        model.add_rule(Rule::new(Expr::Any(parts), "")).unwrap();
    }
    if shape.cover && rng.one_in(3) {
        let surely = rng.below(width);
        model.set_cover((0..width).filter(|&p| p == surely || rng.one_in(2))).unwrap();
    }
    model
}

fn random_expr(model: &Model, depth: usize, rng: &mut Rng) -> Expr {
    use Comparison::*;
    let inner = |rng: &mut Rng| random_expr(model, depth - 1, rng);
    match rng.below(if depth == 0 { 4 } else { 10 }) {
        0..=3 => {
            let parameter = rng.below(model.parameters().len());
            let values = 0..model.sizes()[parameter];
            Expr::In(parameter, values.filter(|_| rng.one_in(2)).collect())
        }
        4 => !inner(rng),
        5 => Expr::All((0..rng.below(4)).map(|_| inner(rng)).collect()),
        6 => Expr::Any((0..rng.below(4)).map(|_| inner(rng)).collect()),
        7 => Expr::Iff(Box::new(inner(rng)), Box::new(inner(rng))),
        _ => {
            let comparison =
                [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual][rng.below(6)];
            Expr::compare(random_term(model, 2, rng), comparison, random_term(model, 1, rng))
        }
    }
}

pub fn random_term(model: &Model, depth: usize, rng: &mut Rng) -> Term {
    use Arithmetic::*;
    let number = |rng: &mut Rng| {
        let text = format!("{}{}", rng.below(11) as i64 - 4, if rng.one_in(6) { ".5" } else { "" });
        Number::parse(&text).unwrap()
    };
    match rng.below(if depth == 0 { 3 } else { 6 }) {
        0 => Term::Constant(number(rng)),
        1 | 2 => {
            let parameter = rng.below(model.parameters().len());
            Term::Parameter(parameter, (0..model.sizes()[parameter]).map(|_| number(rng)).collect())
        }
        _ => {
            let operation = [Add, Subtract, Multiply, Divide, Quotient, Remainder][rng.below(6)];
            random_term(model, depth - 1, rng).apply(operation, random_term(model, depth - 1, rng))
        }
    }
}

/// A row in which each cell is open with a chance of one in `open`.
pub fn random_row(model: &Model, open: usize, rng: &mut Rng) -> Row {
    model.sizes().into_iter().map(|size| (!rng.one_in(open)).then(|| rng.below(size))).collect()
}

/// [`for_each_case_of`] small models that cover all their parameters.
pub fn for_each_case(check: impl FnMut(&Model, &Truth<'_>, &[Row])) {
    for_each_case_of(Shape { cover: false, ..Shape::SMALL }, check);
}

/// Checks models that have a valid test, each with rows that may be invalid or incomplete.
pub fn for_each_case_of(shape: Shape, mut check: impl FnMut(&Model, &Truth<'_>, &[Row])) {
    for seed in 0..400 {
        let mut rng = Rng::new(seed);
        let model = random_model(Shape { parameters: 5, ..shape }, &mut rng);
        let rows: Vec<_> = (0..rng.below(30)).map(|_| random_row(&model, 8, &mut rng)).collect();
        let truth = Truth::new(&model);
        if !truth.valid.is_empty() {
            // The harness shows this only when the test fails.
            println!("seed {seed}");
            check(&model, &truth, &rows);
        }
    }
}
