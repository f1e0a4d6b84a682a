//! Choosing algebraic starts: fields near the size of the large columns, and for each the smallest
//! perfect array that turns up and the imperfect ones below it.

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use super::core::{Core, Starts};
use crate::construct::algebra::{
    Geometry, Layout, orders_from, orthogonal_array, orthogonal_width,
};
use crate::construct::binary_array;

/// By [`Layout::difficulty`]: harder ones leave too much to growth, and one easier one is enough.
const HARDEST: f64 = 8.0;
const SURE: f64 = 0.3;

/// A start, and a guess at the size that it leads to.
struct Start {
    rows: Table,
    promise: f64,
}

/// A layout, and the best array found for it with the number of its faults.
struct Trial {
    layout: Layout,
    best: Option<(Table, usize)>,
}

/// Starts that may beat a suite of `rival` rows, for about `budget`.
pub(super) fn starts(
    core: &Core,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> Starts {
    if (core.sizes[0], core.strength) == (2, 2) {
        return Starts {
            rows: vec![core.embed(&binary_array(core.width()), core.width())],
            work: 0,
        };
    }
    let orders = orders(core, rival);
    let mut starts: Vec<Start> =
        orders.iter().filter_map(|&order| orthogonal(core, order, rival)).collect();
    let mut left = budget;
    for (index, &order) in orders.iter().enumerate() {
        let share = if index + 1 == orders.len() { left } else { left / 3 * 2 };
        let (trials, work) = search_families(core, order, rival, share, rng, control);
        left = left.saturating_sub(work);
        starts.extend(trials.into_iter().filter_map(|trial| trial.into_start(core)));
    }
    starts.retain(|start| start.promise < 1.1 * rival as f64);
    starts.sort_by(|a, b| a.promise.total_cmp(&b.promise));
    Starts { rows: starts.into_iter().map(|start| start.rows).collect(), work: budget - left }
}

/// The numbers of values to build arrays for, the closest fit first. A larger field has values to
/// spare, and a smaller one leaves the last values to growth.
fn orders(core: &Core, rival: usize) -> Vec<usize> {
    let (largest, typical) = (core.sizes[0], core.sizes[core.strength]);
    let smaller = orders_from(typical * 3 / 4).take_while(|&order| order < typical).last();
    let mut orders: Vec<usize> = orders_from(largest)
        .take(2)
        .chain(orders_from(typical).take(3))
        .chain(smaller)
        .chain([largest])
        .collect();
    orders.sort_by_key(|&order| (order < largest, order.abs_diff(largest)));
    orders.dedup();
    let is_small =
        |order: usize| order.saturating_pow(core.strength as u32) <= most_rows(core, order, rival);
    orders.retain(|&order| 4 * order >= 3 * largest && is_small(order));
    orders
}

/// The columns that are large enough to gain from an array with this many values.
fn width_for(core: &Core, order: usize) -> usize {
    core.width_from(order / 2 + 1)
}

/// Open cells let an array with spare values shrink, so it may start above the rival.
fn most_rows(core: &Core, order: usize, rival: usize) -> usize {
    let has_spare_values = core.sizes[..width_for(core, order)].iter().any(|&size| size < order);
    if has_spare_values { rival + rival / 2 } else { rival }
}

/// An orthogonal array on as many of the large columns as it has room for.
fn orthogonal(core: &Core, order: usize, rival: usize) -> Option<Start> {
    let width = width_for(core, order);
    let fitting = width.min(orthogonal_width(order, core.strength));
    let array =
        (fitting > core.strength).then(|| orthogonal_array(order, core.strength, fitting))?;
    let start = Start::new(core, &array, order, 0.0);
    // The columns left out are grown, so they do only a little better than without the array.
    let grown = rival as f64 * (1.0 - 0.15 * fitting as f64 / width as f64);
    Some(if fitting < width { Start { promise: start.promise.max(grown), ..start } } else { start })
}

/// Each round searches four times longer, on the layouts that are still imperfect and came closest.
fn search_families(
    core: &Core,
    order: usize,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> (Vec<Trial>, u64) {
    let (width, strength) = (width_for(core, order), core.strength);
    let mut work = Geometry::cost(order, strength);
    if width <= orthogonal_width(order, strength) || work > budget {
        return (Vec::new(), 0);
    }
    let mut layouts = Layout::all(order, strength, width, most_rows(core, order, rival));
    layouts.retain(|layout| layout.difficulty() < HARDEST);
    layouts.truncate(
        layouts
            .iter()
            .position(|layout| layout.difficulty() < SURE)
            .map_or(usize::MAX, |sure| sure + 1),
    );
    let Some(geometry) = layouts.first().and_then(|_| Geometry::new(order, strength)) else {
        return (Vec::new(), 0);
    };
    let mut trials: Vec<Trial> =
        layouts.into_iter().map(|layout| Trial { layout, best: None }).collect();
    let mut passes = 2;
    while !control.is_over() {
        trials.sort_by(|a, b| {
            a.faults()
                .cmp(&b.faults())
                .then(a.layout.difficulty().total_cmp(&b.layout.difficulty()))
        });
        // One layer is a small search, which longer runs do not improve.
        let is_open =
            |trial: &&mut Trial| trial.faults() > 0 && (trial.layout.layers > 1 || passes < 100);
        let mut planned = work;
        let affordable =
            trials.iter_mut().filter(is_open).take(if passes < 100 { 16 } else { 2 }).take_while(
                |trial| {
                    planned = planned.saturating_add(trial.layout.cost().saturating_mul(passes));
                    planned <= budget
                },
            );
        let jobs: Vec<(&mut Trial, Rng)> = affordable.map(|trial| (trial, rng.fork())).collect();
        if jobs.is_empty() {
            break;
        }
        let search = |(trial, rng): (&mut Trial, Rng)| {
            // The more layers, the less a faulty set lacks.
            let tolerance = width * strength * trial.layout.layers;
            let found = geometry.search(
                trial.layout,
                passes * trial.layout.cost(),
                tolerance,
                rng,
                control,
            );
            trial.best =
                trial.best.take().into_iter().chain(found.array).min_by_key(|(_, faults)| *faults);
            found.work
        };
        work += control.map(jobs, search).into_iter().sum::<u64>();
        let perfect = trials
            .iter()
            .filter(|trial| trial.faults() == 0)
            .map(|trial| trial.layout.rows())
            .min();
        trials.retain(|trial| {
            trial.best.is_some() && perfect.is_none_or(|rows| trial.layout.rows() <= rows)
        });
        passes = passes.saturating_mul(4);
    }
    (trials, work)
}

impl Trial {
    fn faults(&self) -> usize {
        self.best.as_ref().map_or(usize::MAX, |(_, faults)| *faults)
    }

    fn into_start(self, core: &Core) -> Option<Start> {
        let ((array, faults), order) = (self.best?, self.layout.order);
        // Each layer covers one part in `order` of a faulty set, and such sets share their new rows.
        let lacking = libm::pow(1.0 - 1.0 / order as f64, self.layout.layers as f64);
        Some(Start::new(core, &array, order, 0.4 * lacking * libm::log(1.0 + faults as f64)))
    }
}

impl Start {
    /// From an array with `order` values, which needs `extra` more rows for each interaction of a set.
    fn new(core: &Core, array: &Table, order: usize, extra: f64) -> Self {
        let rows = core.embed(array, array.width());
        let mean_size =
            core.sizes[..array.width()].iter().sum::<usize>() as f64 / array.width() as f64;
        let (used, strength) = (mean_size / order as f64, core.strength as f64);
        // Shrinking wins back about a third of what spare values waste.
        let kept =
            rows.len() as f64 * libm::pow(used, if used < 1.0 { strength / 3.0 } else { strength });
        Self { rows, promise: kept + extra * libm::pow(mean_size, strength) }
    }
}
