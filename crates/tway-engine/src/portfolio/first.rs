//! The first complete suite, as fast as possible: by algebra where that fits, else by growth.

use tway_model::counting::count_subsets;
use tway_model::table::Table;
use tway_model::{Error, limits};
use tway_runtime::{Control, Rng};

use super::core::Core;
use crate::constraint::Solver;
use crate::construct::algebra::{
    Geometry, Layout, orders_from, orthogonal_array, orthogonal_width,
};
use crate::construct::{Authority, Growth, Spread, binary_array};
use crate::problem::Problem;

/// By [`Layout::difficulty`], the hardest family that a few passes over the columns tend to find.
const HARDEST: f64 = 1.2;
const PASSES: u64 = 4;

/// A complete suite.
pub(crate) struct First {
    pub(crate) rows: Table,
    /// What growing a suite took, if that was done.
    pub(crate) growth_work: Option<u64>,
    /// Another complete suite to shrink beside it.
    pub(crate) rival: Option<Table>,
}

pub(crate) fn first_suite(
    problem: &Problem,
    solver: &mut Solver,
    tries_algebra: bool,
    rng: &mut Rng,
    control: &Control,
) -> Result<First, Error> {
    let mut algebraic = None;
    if let Some(core) = Core::new(problem).filter(|core| core.is_everything() && tries_algebra) {
        let product = |sizes: &[usize]| sizes[..core.strength].iter().product::<usize>();
        let (largest, smallest) =
            (product(&core.sizes), product(&core.sizes[core.width() - core.strength..]));
        let most_rows = (limits::CELLS as usize / problem.width())
            .min(rows_by_growth(&core, largest.min(2 * smallest)).max(largest));
        if let Some((array, is_optimal)) = perfect_array(&core, largest, most_rows, rng, control) {
            let mut rows = core.embed(&array, core.width());
            Spread::fill(problem, &mut rows);
            if is_optimal || rows.len() <= rows_by_growth(&core, smallest) {
                return Ok(First { rows, growth_work: None, rival: None });
            }
            algebraic = Some(rows);
        }
    }
    let (grown, work) =
        Growth::new(problem, Authority::Solver(solver), rng.fork(), control)?.run()?;
    let rows = algebraic.filter(|rows| rows.len() <= grown.len()).unwrap_or(grown);
    Ok(First { rows, growth_work: Some(work), rival: None })
}

/// About the rows that growth needs if every column set has this many interactions. The factor is
/// a fit to uniform models, which lie between 0.63 and 0.74.
fn rows_by_growth(core: &Core, interactions: usize) -> usize {
    let sets_per_column = count_subsets(core.width() - 1, core.strength - 1) as f64;
    (interactions as f64 * (0.69 * libm::log(sets_per_column)).max(1.1)) as usize
}

/// A covering array for the whole core, and whether none is smaller.
fn perfect_array(
    core: &Core,
    least_rows: usize,
    most_rows: usize,
    rng: &mut Rng,
    control: &Control,
) -> Option<(Table, bool)> {
    let (largest, strength, width) = (core.sizes[0], core.strength, core.width());
    if (largest, strength) == (2, 2) {
        return Some((binary_array(width), true));
    }
    let order = orders_from(largest).next()?;
    let rows = |values: usize| values.saturating_pow(strength as u32);
    let is_wide_enough = |&values: &usize| width <= orthogonal_width(values, strength);
    let mut fitting = (largest..).take_while(|&values| rows(values) <= most_rows);
    let orthogonal = fitting.find(is_wide_enough);
    let most_rows = orthogonal.map_or(most_rows, |values| rows(values) - 1);
    let is_easy =
        |layout: &Layout| layout.layers > 1 && layout.shared < 2 && layout.difficulty() < HARDEST;
    let layouts: Vec<Layout> =
        Layout::all(order, strength, width, most_rows).into_iter().filter(is_easy).collect();
    let geometry = layouts.first().and_then(|_| Geometry::new(order, strength));
    let family = geometry.and_then(|geometry| {
        let mut search = |layout: &Layout| {
            geometry.search(*layout, PASSES * layout.cost(), 0, rng.fork(), control).array
        };
        layouts.iter().find_map(&mut search)
    });
    let orthogonal = || orthogonal.map(|values| orthogonal_array(values, strength, width));
    let array = family.map(|(array, _)| array).or_else(orthogonal)?;
    let is_optimal = array.len() == least_rows;
    Some((array, is_optimal))
}
