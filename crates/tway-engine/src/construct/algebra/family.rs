//! A local search looks for a covering perfect hash family (Sherwood, Martirosyan and Colbourn).
//!
//! Each column has one point in each of several layers, and a layer's rows are the inner products
//! of its points with all vectors. A column set is covered when its points are independent in some
//! layer. If a column's points begin alike in all layers, the layers have rows in common (Colbourn
//! and Lanus's subspace restrictions), which makes the array smaller and harder to find.
//!
//! A move takes one column out. Each `t - 1` other columns span a hyperplane in each layer, and the
//! column goes back at the points that leave the fewest of them on their hyperplane in all layers.
//! So no move uncovers more sets than it covers.

use multiversion::multiversion;
use tway_model::bits::{ones, range_in_word};
use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use super::space::ProjectiveSpace;
use crate::cost;
use crate::coverage::Subsets;
use crate::tuning::{HOPELESS_SETS, IDLE_PASSES, MOST_CRITICAL_SETS, PREFIXES_PER_MOVE};

/// Stands for the hyperplane of dependent points, which no further point can mend.
const DEGENERATE: u16 = u16::MAX;

/// One column's place: the number of its points' prefix, and its point in each layer.
#[derive(Clone)]
struct Place {
    prefix: usize,
    points: Vec<usize>,
}

pub(super) struct Family<'a> {
    space: &'a ProjectiveSpace,
    layers: usize,
    shared: usize,
    places: Vec<Place>,
    /// The number of column sets that no layer covers.
    uncovered: usize,
    rng: Rng,
    pub(super) work: u64,
    // Scratch: for each layer the hyperplane of each set of other columns, and for each such set
    // the layers that cover it with the moving column.
    planes: Vec<Vec<u16>>,
    covered_by: Vec<u32>,
    counts: Vec<u32>,
}

impl<'a> Family<'a> {
    pub(super) const MOST_LAYERS: usize = u32::BITS as usize;

    pub(super) fn new(space: &'a ProjectiveSpace, layers: usize, shared: usize, rng: Rng) -> Self {
        let (places, planes) = (Vec::new(), vec![Vec::new(); layers]);
        Self {
            space,
            layers,
            shared,
            places,
            uncovered: 0,
            rng,
            work: 0,
            planes,
            covered_by: Vec::new(),
            counts: Vec::new(),
        }
    }

    /// The best array that about `budget` finds, with its uncovered sets. `None` if it has over
    /// `tolerance`.
    pub(super) fn search(
        &mut self,
        width: usize,
        budget: u64,
        tolerance: usize,
        control: &Control,
    ) -> Option<(Table, usize)> {
        let mut best: Option<(Vec<Place>, usize)> = None;
        let hopeless = HOPELESS_SETS.0 * tolerance + HOPELESS_SETS.1 * width;
        let has_time = |family: &Self| family.work < budget && !control.is_over();
        'restarts: loop {
            (self.places, self.uncovered) = (Vec::new(), 0);
            for column in 0..width {
                self.replace(column);
                if control.is_over() || self.uncovered > hopeless {
                    break 'restarts;
                }
            }
            let (mut fewest, mut idle) = (usize::MAX, 0);
            while idle < IDLE_PASSES * width {
                if self.uncovered < fewest {
                    (fewest, idle) = (self.uncovered, 0);
                    if best.as_ref().is_none_or(|best| fewest < best.1) {
                        best = Some((self.places.clone(), fewest));
                    }
                }
                if fewest == 0 || !has_time(self) {
                    break 'restarts;
                }
                let column = self.rng.below(width);
                self.replace(column);
                idle += 1;
            }
        }
        best.filter(|best| best.1 <= tolerance).map(|best| (self.array(&best.0), best.1))
    }

    /// Moves a column to a place that is no worse, or adds it as the last.
    fn replace(&mut self, column: usize) {
        for (layer, planes) in self.planes.iter_mut().enumerate() {
            let others = self.places.iter().enumerate().filter(|&(other, _)| other != column);
            let points: Vec<usize> = others.map(|(_, place)| place.points[layer]).collect();
            spanned_planes(self.space, &points, planes);
            self.work += cost::span_hyperplanes(planes.len(), self.space.words, points.len());
        }
        let mut best = self.places.get(column).cloned().map(|mut place| {
            let before = self.assess(&place);
            self.uncovered -= before;
            (self.improve(&mut place, before), place)
        });
        let prefixes = self.space.prefixes(self.shared);
        let tries = match prefixes {
            1 => usize::from(best.as_ref().is_none_or(|best| best.0 > 0)),
            _ => prefixes.min(PREFIXES_PER_MOVE),
        };
        for _ in 0..tries {
            let mut place =
                Place { prefix: self.rng.below(prefixes), points: vec![0; self.layers] };
            self.covered_by.clear();
            self.covered_by.resize(self.planes[0].len(), 0);
            let uncovered = self.improve(&mut place, usize::MAX);
            if best.as_ref().is_none_or(|best| uncovered <= best.0) {
                best = Some((uncovered, place));
            }
            if uncovered == 0 {
                break;
            }
        }
        if let Some((uncovered, place)) = best {
            self.uncovered += uncovered;
            self.places.splice(column..self.places.len().min(column + 1), [place]);
        }
    }

    /// Sets `covered_by` for a place, and returns its uncovered sets.
    fn assess(&mut self, place: &Place) -> usize {
        self.covered_by.clear();
        self.covered_by.resize(self.planes[0].len(), 0);
        (0..self.layers).for_each(|layer| self.mark(layer, place.points[layer]));
        self.covered_by.iter().filter(|&&layers| layers == 0).count()
    }

    fn mark(&mut self, layer: usize, point: usize) {
        let through = self.space.incident(point);
        for (layers, &plane) in self.covered_by.iter_mut().zip(&self.planes[layer]) {
            let word = through.get(usize::from(plane) / 64).copied().unwrap_or(!0);
            *layers = *layers & !(1 << layer) | ((!word >> (plane % 64) & 1) as u32) << layer;
        }
        self.work += cost::MARK_SET * self.covered_by.len() as u64;
    }

    /// Gives each layer in turn its best point, for as long as that helps. Returns the uncovered
    /// sets.
    fn improve(&mut self, place: &mut Place, mut uncovered: usize) -> usize {
        let first = self.rng.below(self.layers);
        loop {
            let before = uncovered;
            for layer in (first..self.layers).chain(0..first) {
                (place.points[layer], uncovered) = self.best_point(layer, place.prefix);
                self.mark(layer, place.points[layer]);
            }
            if uncovered == 0 || uncovered >= before || self.layers == 1 {
                return uncovered;
            }
        }
    }

    /// The point that leaves the fewest sets to no layer, a random one among equals, and how many.
    fn best_point(&mut self, layer: usize, prefix: usize) -> (usize, usize) {
        let range = self.space.with_prefix(self.shared, prefix);
        self.counts.clear();
        self.counts.resize(range.len(), 0);
        let is_critical = |(layers, _): &(&u32, &u16)| **layers & !(1 << layer) == 0;
        let critical = self.covered_by.iter().zip(&self.planes[layer]).filter(is_critical);
        let (mut counted, mut hopeless) = (0, 0);
        for (_, &plane) in critical {
            if plane == DEGENERATE || counted == MOST_CRITICAL_SETS {
                hopeless += 1;
                continue;
            }
            counted += 1;
            let on_plane = self.space.incident(plane.into());
            for (word, bits) in
                on_plane.iter().enumerate().take(range.end.div_ceil(64)).skip(range.start / 64)
            {
                let points = ones(bits & range_in_word(&range, word));
                points.for_each(|bit| self.counts[word * 64 + bit - range.start] += 1);
            }
        }
        let order = self.space.field.order();
        self.work += cost::choose_point(self.covered_by.len(), counted, range.len(), order);
        let fewest = self.counts.iter().copied().min().unwrap_or(0);
        let equals = || range.clone().zip(&self.counts).filter(|&(_, &count)| count == fewest);
        let point =
            equals().nth(self.rng.below(equals().count())).map_or(range.start, |(point, _)| point);
        if counted < MOST_CRITICAL_SETS {
            return (point, hopeless + fewest as usize);
        }
        self.mark(layer, point);
        (point, self.covered_by.iter().filter(|&&layers| layers == 0).count())
    }

    fn array(&self, places: &[Place]) -> Table {
        // A vector that is zero after the shared coordinates gives the same row in every layer.
        let period = self.space.field.order().pow((self.space.dimension - self.shared) as u32);
        let column = |place: &Place| {
            let layers = place.points.iter().enumerate().flat_map(|(layer, &point)| {
                let products =
                    self.space.field.products(&self.space.vector(point)).into_iter().enumerate();
                products.filter(move |(vector, _)| layer == 0 || vector % period != 0)
            });
            layers.map(|(_, product)| product).collect()
        };
        Table::from_columns(&places.iter().map(column).collect::<Vec<_>>())
    }
}

/// The hyperplane through each `dimension - 1` of the points: the one that all of them are on.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
fn spanned_planes(space: &ProjectiveSpace, points: &[usize], planes: &mut Vec<u16>) {
    planes.clear();
    let (words, stem) = (space.words, space.dimension - 2);
    // At each depth, the hyperplanes through the stem's points so far.
    let mut through = vec![!0u64; (stem + 1) * words];
    let mut stems = Subsets::new(points.len().saturating_sub(1), stem);
    let mut pencil: Vec<(usize, u64)> = Vec::new();
    while let Some((members, kept)) = stems.advance() {
        for depth in kept..stem {
            let (done, next) = through[depth * words..].split_at_mut(words);
            for ((next, done), on) in
                next.iter_mut().zip(done).zip(space.incident(points[members[depth]]))
            {
                *next = *done & on;
            }
        }
        pencil.clear();
        pencil.extend(
            through[stem * words..].iter().copied().enumerate().filter(|&(_, word)| word != 0),
        );
        for &point in &points[members.last().map_or(0, |last| last + 1)..] {
            let (on, mut count, mut plane) = (space.incident(point), 0, 0);
            for &(word, bits) in &pencil {
                let common = bits & on[word];
                count += common.count_ones();
                plane =
                    if common == 0 { plane } else { word * 64 + common.trailing_zeros() as usize };
            }
            planes.push(if count == 1 { plane as u16 } else { DEGENERATE });
        }
    }
}
