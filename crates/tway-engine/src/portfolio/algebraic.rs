//! This chooses the algebraic starts. For each field near the size of the large columns, it keeps
//! the smallest perfect array that turns up and the imperfect ones below it. A start's *promise* is
//! a guess at the size that it leads to, and only decides the order in which starts are tried.

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use super::uniform_part::{Starts, UniformPart};
use crate::construct::algebra::{
    FamilyShape, Geometry, orders_from, orthogonal_array, orthogonal_width,
};
use crate::construct::binary_array;
use crate::tuning::{
    CLOSER_FIELD_THIRDS, FIRST_PASSES, HIGHEST_DIFFICULTY, LONG_PASSES, PARTIAL_ARRAY_GAIN,
    PASSES_GROWTH, PROMISING_SIZE, SHAPES_PER_ROUND, SMALLEST_FIELD_QUARTERS,
    SPARE_VALUES_REGAINED, SURE_DIFFICULTY, UNCOVERED_SET_ROWS,
};

/// A start, and a guess at the size that it leads to.
struct Start {
    rows: Table,
    promise: f64,
}

/// A shape, and the best array found for it with the number of its uncovered sets.
struct Trial {
    shape: FamilyShape,
    best: Option<(Table, usize)>,
}

/// Starts that may beat a suite of `rival` rows, for about `budget`.
pub(super) fn starts(
    part: &UniformPart,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> Starts {
    if (part.sizes[0], part.strength) == (2, 2) {
        let smallest = part.embed(&binary_array(part.width()), part.width());
        return Starts { rows: vec![smallest], work: 0 };
    }
    let orders = orders(part, rival);
    let mut starts: Vec<Start> =
        orders.iter().filter_map(|&order| orthogonal(part, order, rival)).collect();
    let mut left = budget;
    for (index, &order) in orders.iter().enumerate() {
        let share = if index + 1 == orders.len() { left } else { left / 3 * CLOSER_FIELD_THIRDS };
        let (trials, work) = search_families(part, order, rival, share, rng, control);
        left = left.saturating_sub(work);
        starts.extend(trials.into_iter().filter_map(|trial| trial.into_start(part)));
    }
    starts.retain(|start| start.promise < PROMISING_SIZE * rival as f64);
    starts.sort_by(|a, b| a.promise.total_cmp(&b.promise));
    Starts { rows: starts.into_iter().map(|start| start.rows).collect(), work: budget - left }
}

/// The numbers of values to build arrays for, the closest fit first. A larger field has values to
/// spare, and a smaller one leaves the last values to IPOG.
fn orders(part: &UniformPart, rival: usize) -> Vec<usize> {
    let (largest, typical) = (part.sizes[0], part.sizes[part.strength]);
    let smaller = orders_from(typical * SMALLEST_FIELD_QUARTERS / 4)
        .take_while(|&order| order < typical)
        .last();
    let larger = orders_from(largest).take(2).chain(orders_from(typical).take(3));
    let mut orders: Vec<usize> = larger.chain(smaller).chain([largest]).collect();
    orders.sort_by_key(|&order| (order < largest, order.abs_diff(largest)));
    orders.dedup();
    let is_small =
        |order: usize| order.saturating_pow(part.strength as u32) <= most_rows(part, order, rival);
    orders.retain(|&order| 4 * order >= SMALLEST_FIELD_QUARTERS * largest && is_small(order));
    orders
}

/// The columns that are large enough to gain from an array with this many values.
fn width_for(part: &UniformPart, order: usize) -> usize {
    part.width_from(order / 2 + 1)
}

/// Open cells let an array with spare values shrink, so it may start above the rival.
fn most_rows(part: &UniformPart, order: usize, rival: usize) -> usize {
    let has_spare_values = part.sizes[..width_for(part, order)].iter().any(|&size| size < order);
    if has_spare_values { rival + rival / 2 } else { rival }
}

/// An orthogonal array on as many of the large columns as it has room for.
fn orthogonal(part: &UniformPart, order: usize, rival: usize) -> Option<Start> {
    let width = width_for(part, order);
    let fitting = width.min(orthogonal_width(order, part.strength));
    let array =
        (fitting > part.strength).then(|| orthogonal_array(order, part.strength, fitting))?;
    let start = Start::new(part, &array, order, 0.0);
    let grown = rival as f64 * (1.0 - PARTIAL_ARRAY_GAIN * fitting as f64 / width as f64);
    Some(if fitting < width { Start { promise: start.promise.max(grown), ..start } } else { start })
}

/// Each round searches longer, on the shapes that are still imperfect and came closest.
fn search_families(
    part: &UniformPart,
    order: usize,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> (Vec<Trial>, u64) {
    let (width, strength) = (width_for(part, order), part.strength);
    let mut work = Geometry::cost(order, strength);
    if width <= orthogonal_width(order, strength) || work > budget {
        return (Vec::new(), 0);
    }
    let mut shapes = FamilyShape::all(order, strength, width, most_rows(part, order, rival));
    shapes.retain(|shape| shape.difficulty() < HIGHEST_DIFFICULTY);
    let sure = shapes.iter().position(|shape| shape.difficulty() < SURE_DIFFICULTY);
    shapes.truncate(sure.map_or(usize::MAX, |sure| sure + 1));
    let Some(geometry) = shapes.first().and_then(|_| Geometry::new(order, strength)) else {
        return (Vec::new(), 0);
    };
    let mut trials: Vec<Trial> =
        shapes.into_iter().map(|shape| Trial { shape, best: None }).collect();
    let mut passes = FIRST_PASSES;
    while !control.is_over() {
        trials.sort_by(|a, b| a.shape.difficulty().total_cmp(&b.shape.difficulty()));
        trials.sort_by_key(Trial::uncovered);
        // One layer is a small search, which longer runs do not improve.
        let (is_long, mut planned) = (passes >= LONG_PASSES, work);
        let is_open =
            |trial: &&mut Trial| trial.uncovered() > 0 && (trial.shape.layers > 1 || !is_long);
        let open = trials.iter_mut().filter(is_open).take(SHAPES_PER_ROUND[usize::from(is_long)]);
        let affordable = open.take_while(|trial| {
            planned = planned.saturating_add(trial.shape.cost().saturating_mul(passes));
            planned <= budget
        });
        let jobs: Vec<(&mut Trial, Rng)> = affordable.map(|trial| (trial, rng.fork())).collect();
        if jobs.is_empty() {
            break;
        }
        let search = |(trial, rng): (&mut Trial, Rng)| {
            // The more layers, the less an uncovered set lacks.
            let tolerance = width * strength * trial.shape.layers;
            let work = passes * trial.shape.cost();
            let found = geometry.search(trial.shape, work, tolerance, rng, control);
            let arrays = trial.best.take().into_iter().chain(found.array);
            trial.best = arrays.min_by_key(|(_, uncovered)| *uncovered);
            found.work
        };
        work += control.map(jobs, search).into_iter().sum::<u64>();
        let perfect = trials.iter().filter(|trial| trial.uncovered() == 0);
        let perfect = perfect.map(|trial| trial.shape.rows()).min();
        trials.retain(|trial| {
            trial.best.is_some() && perfect.is_none_or(|rows| trial.shape.rows() <= rows)
        });
        passes = passes.saturating_mul(PASSES_GROWTH);
    }
    (trials, work)
}

impl Trial {
    fn uncovered(&self) -> usize {
        self.best.as_ref().map_or(usize::MAX, |(_, uncovered)| *uncovered)
    }

    fn into_start(self, part: &UniformPart) -> Option<Start> {
        let ((array, uncovered), order) = (self.best?, self.shape.order);
        // Each layer covers one part in `order` of an uncovered set.
        let lacking = libm::pow(1.0 - 1.0 / order as f64, self.shape.layers as f64);
        let extra = UNCOVERED_SET_ROWS * lacking * libm::log(1.0 + uncovered as f64);
        Some(Start::new(part, &array, order, extra))
    }
}

impl Start {
    /// From an array with `order` values, which needs `extra` more rows for each interaction of a
    /// set.
    fn new(part: &UniformPart, array: &Table, order: usize, extra: f64) -> Self {
        let rows = part.embed(array, array.width());
        let mean_size =
            part.sizes[..array.width()].iter().sum::<usize>() as f64 / array.width() as f64;
        let (used, strength) = (mean_size / order as f64, part.strength as f64);
        let kept = rows.len() as f64
            * libm::pow(used, if used < 1.0 { strength / SPARE_VALUES_REGAINED } else { strength });
        Self { rows, promise: kept + extra * libm::pow(mean_size, strength) }
    }
}
