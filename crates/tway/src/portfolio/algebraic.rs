//! Choosing algebraic starts: fields near the size of the large columns, and for each the smallest
//! perfect array that turns up and the imperfect ones just below it.

use rayon::prelude::*;

use super::core::Core;
use crate::construct::algebra::{
    Geometry, Layout, orders_from, orthogonal_array, orthogonal_width,
};
use crate::construct::binary_array;
use crate::control::Control;
use crate::rng::Rng;
use crate::table::Table;
use crate::tune;

/// A start, and a guess at the size that it leads to.
struct Start {
    rows: Table,
    promise: f64,
}

/// Starts that may beat a suite of `rival` rows, the most promising first, for about `budget`.
pub(super) fn starts(
    core: &Core,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> Vec<Table> {
    let largest = core.sizes[0];
    let mut starts = Vec::new();
    if (largest, core.strength) == (2, 2) {
        return vec![core.embed(&binary_array(core.width()), core.width())];
    }
    // A smaller field leaves the last values to growth, and a larger one has values to spare.
    let smaller = orders_from(2).take_while(|&order| order < core.sizes[core.strength]).last();
    let mut orders: Vec<usize> = orders_from(core.sizes[core.strength])
        .take(3)
        .chain(orders_from(largest).take(2))
        .chain(smaller)
        .collect();
    orders.push(largest);
    orders.sort_unstable();
    orders.dedup();
    orders.retain(|&order| {
        4 * order >= 3 * largest
            && order.saturating_pow(core.strength as u32) <= most_rows(core, order, rival)
    });
    for &order in &orders {
        let width = core.width_from(order / 2 + 1);
        let fitting = width.min(orthogonal_width(order, core.strength));
        if fitting > core.strength {
            let array = orthogonal_array(order, core.strength, fitting);
            let left_out = (width - fitting) * width.pow(core.strength as u32 - 1).min(1 << 20);
            starts.push(Start::new(core, &array, order, 1, left_out));
        }
    }
    for &order in &orders {
        let share = if order == largest {
            budget * 2 / 3
        } else {
            budget / 3 / (orders.len() as u64 - 1).max(1)
        };
        starts.extend(families(
            core,
            order,
            rival,
            if crate::construct::algebra::orders_from(largest).next() == Some(largest) {
                share
            } else {
                budget / orders.len() as u64
            },
            rng,
            control,
        ));
    }
    starts.sort_by(|a, b| a.promise.total_cmp(&b.promise));
    if tune!("TRACE", 0) > 0 {
        for s in &starts {
            eprintln!("start rows {} promise {:.0}", s.rows.len(), s.promise);
        }
    }
    starts.into_iter().map(|start| start.rows).collect()
}

/// Open cells let an array over a larger field shrink, so it may start above the rival.
fn most_rows(core: &Core, order: usize, rival: usize) -> usize {
    if order > core.sizes[core.width_from(order / 2 + 1).max(1) - 1] {
        rival + rival / 2
    } else {
        rival
    }
}

fn families(
    core: &Core,
    order: usize,
    rival: usize,
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> Vec<Start> {
    let width = core.width_from(order / 2 + 1);
    if width <= orthogonal_width(order, core.strength)
        || Geometry::cost(order, core.strength) > budget
    {
        return Vec::new();
    }
    let mut layouts = Layout::all(order, core.strength, width, most_rows(core, order, rival));
    layouts.retain(|layout| {
        layout.difficulty() < tune!("HARD", 800) as f64 / 100.0 && 2 * layout.cost() < budget
    });
    // Past the first easy one, layouts are only larger.
    if let Some(easy) = layouts.iter().position(|layout| layout.difficulty() < 0.3) {
        layouts.truncate(easy + 1);
    }
    let Some(geometry) = layouts.first().and_then(|_| Geometry::new(order, core.strength)) else {
        return Vec::new();
    };
    let mut found: Vec<(Layout, Table, usize)> = Vec::new();
    // Each round searches longer, on the layouts below the smallest perfect one that came closest.
    let (mut left, mut passes) = (budget, 4);
    while !layouts.is_empty() && !control.is_over() {
        layouts.sort_by(|a, b| {
            let faults = |l: &Layout| {
                found
                    .iter()
                    .filter(|f| f.0.rows() == l.rows())
                    .map(|f| f.2)
                    .min()
                    .unwrap_or(usize::MAX)
            };
            faults(a).cmp(&faults(b)).then(a.difficulty().total_cmp(&b.difficulty()))
        });
        layouts.truncate(if passes > 64 { 2 } else { 16 });
        let mut planned = 0;
        layouts.retain(|layout| {
            planned += passes * layout.cost();
            planned <= left
        });
        let jobs: Vec<(Layout, Rng)> = layouts.iter().map(|&layout| (layout, rng.fork())).collect();
        let search = |(layout, rng): (Layout, Rng)| {
            geometry.search(layout, passes * layout.cost(), width * core.strength, rng, control)
        };
        let results: Vec<_> = jobs.into_par_iter().with_max_len(1).map(search).collect();
        for (&layout, result) in layouts.iter().zip(results) {
            left = left.saturating_sub(result.work);
            found.extend(result.array.map(|(array, faults)| (layout, array, faults)));
        }
        let perfect = found
            .iter()
            .filter(|found| found.2 == 0)
            .map(|found| found.0.rows())
            .min()
            .unwrap_or(usize::MAX);
        found.retain(|found| found.0.rows() <= perfect);
        layouts.retain(|layout| {
            layout.rows() < perfect && found.iter().any(|found| found.0.rows() == layout.rows())
        });
        passes *= 4;
    }
    found.sort_by_key(|(layout, _, faults)| (layout.rows(), *faults));
    found.dedup_by_key(|(layout, ..)| layout.rows());
    found
        .iter()
        .map(|(layout, array, faults)| Start::new(core, array, order, layout.layers, *faults))
        .collect()
}

impl Start {
    /// From an array over `order` values in some `layers`, with `faults` incomplete column sets.
    fn new(core: &Core, array: &Table, order: usize, layers: usize, faults: usize) -> Self {
        let rows = core.embed(array, array.width());
        let (q, strength) = (order as f64, core.strength as f64);
        let used = core.sizes[..array.width()].iter().map(|&size| size as f64).sum::<f64>()
            / (q * array.width() as f64);
        // Shrinking wins back about a third of what the spare values waste.
        let kept =
            rows.len() as f64 * libm::pow(used, if used < 1.0 { strength / 3.0 } else { strength });
        // Each layer covers one part in `order` of a faulty set, and such sets share their new rows.
        let lacking = libm::pow(q * used, strength) * libm::pow(1.0 - 1.0 / q, layers as f64);
        Self { rows, promise: kept + 0.2 * lacking * libm::log(1.0 + faults as f64) }
    }
}
