//! The pending interactions are those that no row holds yet, one bit each. A *stem* is a value for
//! each of `t - 1` columns, and has a bit for each value of the later columns.
//!
//! What propagation of a stem rules out is never stored. Other impossible interactions stay until
//! a row is opened for them.

use multiversion::multiversion;
use tway_model::bits::ones;
use tway_model::{Error, Requirement};
use tway_runtime::{Control, Rng};

use crate::constraint::{Propagator, RowClauses};
use crate::coverage::{Interactions, Subsets};
use crate::problem::Problem;
use crate::tuning::MOST_BITMAP_BYTES;

/// Where a stem's bits are.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    /// The words of a row to which they belong.
    first_word: u32,
    words: u32,
    left: u32,
}

impl Span {
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.words) as usize
    }
}

#[derive(Default)]
pub(super) struct Pending {
    stems: Interactions,
    spans: Vec<Span>,
    bits: Vec<u64>,
    left: u64,
}

impl Pending {
    /// About the stems and the bytes that [`Pending::new`] makes.
    pub(super) fn size(problem: &Problem) -> (u128, u128) {
        let list = problem.requirements.list();
        let stems = |whole: &Requirement| {
            Requirement { strength: whole.strength - 1, ..whole.clone() }
                .interactions(&problem.sizes)
        };
        let values = problem.sizes.iter().sum::<usize>() as u128;
        let each = |strength: usize| 32 + 4 * strength as u128 + values / 8 / strength as u128;
        let bytes = Requirement::total(list, |it| stems(it).saturating_mul(each(it.strength)));
        (Requirement::total(list, stems), bytes)
    }

    pub(super) fn new(
        problem: &Problem,
        (clauses, propagator): (&RowClauses, &mut Propagator),
        control: &Control,
    ) -> Result<Self, Error> {
        let (mut pending, numbering) = (Self::default(), &clauses.numbering);
        let mut assumed = Vec::new();
        make_exclusions_mutual(problem, (clauses, propagator), control)?;
        propagator.restart();
        for requirement in problem.requirements.list() {
            let mut wanted = vec![0; (numbering.len() as usize).div_ceil(64)];
            let values = requirement.columns.iter().flat_map(|&c| numbering.of_column(c));
            values.for_each(|value| wanted[value as usize / 64] |= 1 << (value % 64));
            let mut subsets = Subsets::new(requirement.columns.len() - 1, requirement.strength - 1);
            while let Some((members, _)) = subsets.advance() {
                let ranges = members.iter().map(|&at| numbering.of_column(requirement.columns[at]));
                let ranges = Vec::from_iter(ranges);
                let later = ranges.last().map_or(0, |range| range.end);
                let mut stem = Vec::from_iter(ranges.iter().map(|range| range.start));
                loop {
                    control.check()?;
                    if assume_stem(&stem, &mut assumed, (clauses, propagator)) {
                        pending.add_stem(&stem, (&wanted, later), (clauses, propagator));
                    }
                    let Some(at) = (0..stem.len()).rfind(|&at| stem[at] + 1 < ranges[at].end)
                    else {
                        break;
                    };
                    stem[at] += 1;
                    (at + 1..stem.len()).for_each(|after| stem[after] = ranges[after].start);
                }
            }
        }
        Ok(pending)
    }

    /// Adds the stem's interactions with the `wanted` values from `later` on. The stem is assumed.
    fn add_stem(
        &mut self,
        stem: &[u32],
        (wanted, later): (&[u64], u32),
        (clauses, propagator): (&RowClauses, &Propagator),
    ) {
        let (start, first_word) = (self.bits.len(), later as usize / 64);
        let end = wanted.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        self.bits.extend(&wanted[first_word..end]);
        let bits = &mut self.bits[start..];
        bits[0] &= !0 << (later % 64);
        for value in propagator.consequences().iter().filter_map(|&set| clauses.value(!set)) {
            if let Some(word) = bits.get_mut((value as usize / 64).wrapping_sub(first_word)) {
                *word &= !(1 << (value % 64));
            }
        }
        let (words, left) = (bits.len() as u32, bits.iter().map(|word| word.count_ones()).sum());
        self.stems.push(stem.iter().copied());
        self.spans.push(Span { start: start as u32, first_word: first_word as u32, words, left });
        self.left += u64::from(left);
    }

    pub(super) fn len(&self) -> u64 {
        self.left
    }

    pub(super) fn stems(&self) -> u64 {
        self.spans.len() as u64
    }

    /// Strikes out what a row holds. It has a bit for each value.
    pub(super) fn cover(&mut self, row: &[u64]) {
        self.left -= strike(&self.stems, &mut self.spans, &mut self.bits, row);
    }

    /// Moves about `count` interactions, evenly spread, to the end of the list.
    pub(super) fn draw(&mut self, count: usize, list: &mut Interactions, rng: &mut Rng) {
        let gaps = (2 * self.left.div_ceil(count as u64) as usize).saturating_sub(1);
        let mut skip = rng.below(gaps) as u64;
        for (stem, span) in self.stems.iter().zip(&mut self.spans) {
            if let Some(further) = skip.checked_sub(span.left.into()) {
                skip = further;
                continue;
            }
            for (word, index) in self.bits[span.range()].iter_mut().zip(span.first_word..) {
                let mut unseen = *word;
                while unseen != 0 && skip < unseen.count_ones().into() {
                    let bit = ones(unseen).nth(skip as usize).unwrap_or(0);
                    list.push(stem.iter().copied().chain([64 * index + bit as u32]));
                    (*word, unseen) = (*word & !(1 << bit), unseen & !1 << bit);
                    (span.left, self.left) = (span.left - 1, self.left - 1);
                    skip = rng.below(gaps) as u64;
                }
                skip -= u64::from(unseen.count_ones());
            }
        }
        let live = Vec::from_iter((0..self.spans.len()).filter(|&stem| self.spans[stem].left > 0));
        if 4 * live.len() < 3 * self.spans.len() {
            self.stems = self.stems.select(live);
            self.spans.retain(|span| span.left > 0);
        }
    }
}

/// Where propagation of one value rules out another, teaches the propagator the converse. Otherwise
/// each interaction with both values would have to be refuted on its own.
fn make_exclusions_mutual(
    problem: &Problem,
    (clauses, propagator): (&RowClauses, &mut Propagator),
    control: &Control,
) -> Result<(), Error> {
    let owners = problem.requirements.by_column(problem.width());
    let columns = (0..problem.width()).filter(|&c| problem.rules.binds(c) && !owners[c].is_empty());
    let values = columns.flat_map(|column| clauses.numbering.of_column(column));
    let literals = Vec::from_iter(values.map(|value| clauses.literal(value)));
    if literals.len().pow(2) / 8 > MOST_BITMAP_BYTES as usize {
        return Ok(());
    }
    let mut excluders = vec![vec![0u64; literals.len().div_ceil(64)]; literals.len()];
    for (index, &literal) in literals.iter().enumerate() {
        control.check()?;
        propagator.restart();
        propagator.assume([literal]);
        let excluded = excluders.iter_mut().zip(&literals).filter(|it| propagator.is_false(*it.1));
        excluded.for_each(|(bits, _)| bits[index / 64] |= 1 << (index % 64));
    }
    for (&literal, bits) in literals.iter().zip(&excluders) {
        control.check()?;
        propagator.learn_exclusions(literal, &literals, |at| bits[at / 64] >> (at % 64) & 1 == 1);
    }
    Ok(())
}

/// Makes the stem the propagator's assumptions, if it can be. Of the `assumed` values, each with
/// the depth before it, those that it begins with are kept.
fn assume_stem(
    stem: &[u32],
    assumed: &mut Vec<(u32, usize)>,
    (clauses, propagator): (&RowClauses, &mut Propagator),
) -> bool {
    let shared = assumed.iter().zip(stem).take_while(|((old, _), new)| old == *new).count();
    if let Some((_, depth)) = assumed.drain(shared..).next() {
        propagator.backtrack(depth);
    }
    stem[shared..].iter().all(|&value| {
        let depth = propagator.depth();
        let fits = propagator.assume([clauses.literal(value)]);
        match fits {
            true => assumed.push((value, depth)),
            false => propagator.backtrack(depth),
        }
        fits
    })
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn strike(stems: &Interactions, spans: &mut [Span], bits: &mut [u64], row: &[u64]) -> u64 {
    let has = |&value: &u32| row[value as usize / 64] >> (value % 64) & 1 == 1;
    let mut total = 0;
    for (stem, span) in stems.iter().zip(spans) {
        if span.left > 0 && stem.iter().all(has) {
            let mut struck = 0;
            for (word, held) in bits[span.range()].iter_mut().zip(&row[span.first_word as usize..])
            {
                struck += u64::from((*word & held).count_ones());
                *word &= !held;
            }
            span.left -= struck as u32;
            total += struck;
        }
    }
    total
}
