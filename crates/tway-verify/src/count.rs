//! Counting each interaction as covered, missing or impossible.
//!
//! The OR of the rows that have a combination on a stem shows all values that are covered with it.
//! Any other value is missing, unless the solver refutes the interaction or a part of it.

use tway_model::bits::ones;
use tway_model::table::{Cell, OPEN};
use tway_model::{Error, Requirement};
use tway_runtime::Control;

use crate::Verification;
use crate::blocks::{Block, Layout, Mask, Stem};
use crate::exclusions::Exclusions;
use crate::feasibility::Feasibility;
use crate::overlap::{Share, distinct_interactions, shares};
use crate::slice::{Slice, Subject, partition};

/// Checks the rows, and lists up to `examples` missing and as many impossible interactions.
///
/// A complete row's fault names the rules that it breaks. For an incomplete row and for a
/// contradiction the list of rules is empty: the verdict is proven, but not explained.
pub fn verify(subject: Subject<'_>, examples: usize) -> Result<Verification, Error> {
    let (mut found, control) = (Verification::default(), subject.control);
    found.invalid_rows = subject.each_slice(|slice, feasibility| {
        let is_alive = &live_values(slice, feasibility, control)?;
        let counter = Counter { slice, feasibility, is_alive, exclusions: None, examples, control };
        shares(&slice.requirements).iter().try_for_each(|it| counter.count_share(it, &mut found))
    })?;
    let all = distinct_interactions(subject.requirements, &subject.model.sizes(), control)?;
    found.coverage.impossible = all - found.coverage.required;
    found.missing.sort_unstable();
    found.impossible.sort_unstable();
    Ok(found)
}

/// For each column that is to be covered, which of its values some valid row holds.
fn live_values(
    slice: &Slice,
    feasibility: &Feasibility,
    control: &Control,
) -> Result<Vec<Vec<bool>>, Error> {
    let (mut is_alive, mut unseen) = (vec![Vec::new(); slice.sizes.len()], Vec::new());
    for &column in slice.requirements.iter().flat_map(|it| &it.columns) {
        let (values, size) = (&mut is_alive[column], slice.sizes[column]);
        if values.is_empty() {
            let is_free = slice.is_satisfiable && !feasibility.binds(column);
            values.resize(size, is_free);
            if slice.is_satisfiable && !is_free {
                let given = slice.cells[column].iter().filter(|&&cell| cell != OPEN);
                given.for_each(|&value| values[usize::from(value)] = true);
                unseen.extend((0..size).filter(|&v| !values[v]).map(|v| (column, v as u16)));
            }
        }
    }
    let (alive, _) = partition(unseen, control, |cell| feasibility.allows(&[cell]))?;
    alive.into_iter().for_each(|(column, value)| is_alive[column][usize::from(value)] = true);
    Ok(is_alive)
}

/// Counts within one slice.
#[derive(Clone, Copy)]
struct Counter<'a> {
    slice: &'a Slice<'a>,
    feasibility: &'a Feasibility<'a>,
    is_alive: &'a [Vec<bool>],
    /// What is known of the pairs of the requirement in hand.
    exclusions: Option<&'a Exclusions>,
    examples: usize,
    control: &'a Control,
}

/// A block, with those of its values that a valid row can hold and those that rules bind.
struct Values<'a> {
    block: &'a Block<'a>,
    alive: Mask,
    bound: Mask,
}

impl Counter<'_> {
    /// Adds one requirement's own interactions.
    fn count_share(&self, share: &Share, total: &mut Verification) -> Result<(), Error> {
        let Slice { sizes, rows, is_satisfiable, .. } = self.slice;
        let Requirement { strength, columns } = share.requirement;
        if *strength == 0 {
            // The negative value alone is the interaction.
            total.coverage.required += u64::from(*is_satisfiable);
            total.coverage.covered += u64::from(!rows.is_empty());
            let list = if *is_satisfiable { &mut total.missing } else { &mut total.impossible };
            let is_listed = rows.is_empty() && list.len() < self.examples;
            list.extend(is_listed.then(|| self.slice.interaction([].into_iter())));
            return Ok(());
        }
        let layout = Layout::new(self.slice, share);
        let bound = columns.iter().filter(|&&column| self.feasibility.binds(column)).count();
        let exclusions = (bound.min(*strength) > 1).then(|| Exclusions::new(&layout, sizes.len()));
        let counter =
            Counter { exclusions: exclusions.as_ref().filter(|it| it.has_room()), ..*self };
        if *strength > 2 && counter.exclusions.is_some() {
            // Most impossible interactions hold an impossible pair. Counting the pairs finds those.
            let pairs = Requirement { strength: 2, columns: columns.clone() };
            let (pairs, unused) = (Share::whole(&pairs), &mut Verification::default());
            Counter { examples: 0, ..counter }.count(&Layout::new(self.slice, &pairs), unused)?;
        }
        counter.count(&layout, total)
    }

    fn count(&self, layout: &Layout, total: &mut Verification) -> Result<(), Error> {
        for block in layout.blocks() {
            let alive = block.mask(|cell| self.is_alive(cell));
            let bound = block.mask(|(column, _)| self.feasibility.binds(column));
            let values = Values { block: &block, alive, bound };
            let found = block.map_stems(self.control, |stem, held, found| {
                self.count_stem(stem, &values, held, found)
            })?;
            found.into_iter().for_each(|found| total.absorb(found, self.examples));
        }
        Ok(())
    }

    fn is_alive(&self, (column, value): Cell) -> bool {
        self.is_alive[column][usize::from(value)]
    }

    /// Counts the interactions of a stem with the values of a block.
    fn count_stem(
        &self,
        stem: &Stem,
        values: &Values,
        held: &mut Vec<u64>,
        found: &mut Verification,
    ) -> Result<(), Error> {
        let (block, wanted) = (values.block, &stem.wanted[..values.block.words]);
        block.gather(stem, held);
        found.coverage.required += count(wanted) * stem.combinations as u64;
        found.coverage.covered += count(wanted) * stem.combinations as u64;
        let mut cells = Vec::new();
        for (mut rank, held) in (0..stem.combinations).zip(held.chunks_exact(wanted.len())) {
            if wanted.iter().zip(held).fold(0, |any, (wanted, held)| any | wanted & !held) == 0 {
                continue;
            }
            cells.clear();
            for &column in stem.columns.iter().rev() {
                cells.push((column, (rank % self.slice.sizes[column]) as u16));
                rank /= self.slice.sizes[column];
            }
            let absent = std::array::from_fn(|at| held.get(at).map_or(0, |it| wanted[at] & !it));
            let is_held = held.iter().any(|&word| word != 0);
            let missing = self.possible((&cells, is_held), values, absent)?;
            let impossible: Mask = std::array::from_fn(|at| absent[at] & !missing[at]);
            found.coverage.covered -= count(&absent);
            found.coverage.required -= count(&impossible);
            for (list, mask) in [(&mut found.missing, missing), (&mut found.impossible, impossible)]
            {
                let example =
                    |bit| self.slice.interaction(cells.iter().copied().chain([block.cells[bit]]));
                if list.len() < self.examples {
                    list.extend(members(mask).take(self.examples - list.len()).map(example));
                }
            }
        }
        Ok(())
    }

    /// Those of the `absent` values that a valid row can hold with the cells. If a row of the suite
    /// holds the cells, they are known to be possible.
    fn possible(
        &self,
        (cells, is_held): (&[Cell], bool),
        Values { block, alive, bound }: &Values,
        absent: Mask,
    ) -> Result<Mask, Error> {
        let mut possible: Mask = std::array::from_fn(|at| absent[at] & alive[at]);
        if let Some(exclusions) = self.exclusions {
            cells.iter().for_each(|&cell| exclusions.remove(cell, block, &mut possible));
        }
        let is_possible = possible != Mask::default()
            && (is_held
                || cells.iter().all(|&cell| self.is_alive(cell))
                    && !self.exclusions.is_some_and(|known| known.has_pair_among(cells))
                    && (cells.len() < 2 || self.feasibility.allows(cells)?));
        if !is_possible {
            return Ok(Mask::default());
        }
        // A live value goes with any possible combination, unless rules bind both.
        if !cells.iter().any(|&(column, _)| self.feasibility.binds(column)) {
            return Ok(possible);
        }
        let doubtful = members(std::array::from_fn(|at| possible[at] & bound[at]));
        let doubtful = doubtful.map(|bit| (block.cells[bit], bit));
        let learn = self.exclusions.filter(|_| cells.len() == 1);
        let learn = learn.map(|known| move |other| known.insert(cells[0], other));
        for bit in self.feasibility.refuted(cells, doubtful, learn)? {
            possible[bit / 64] &= !(1 << (bit % 64));
        }
        Ok(possible)
    }
}

fn count(words: &[u64]) -> u64 {
    words.iter().filter(|&&word| word != 0).map(|word| u64::from(word.count_ones())).sum()
}

fn members(mask: Mask) -> impl Iterator<Item = usize> + Clone {
    let (mut at, mut word) = (0, mask[0]);
    std::iter::from_fn(move || {
        while word == 0 {
            at += 1;
            word = *mask.get(at)?;
        }
        let bit = ones(word).next()?;
        word &= word - 1;
        Some(64 * at + bit)
    })
}
