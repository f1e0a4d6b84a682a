//! Requirements may share column sets. Such a set counts once, for the first that has it.

use std::collections::HashMap;

use tway_model::{Error, Requirement};
use tway_runtime::Control;

use crate::walk::{Set, Walk};

/// A requirement, and the earlier ones that have some of its sets.
pub(crate) struct Share<'a> {
    pub(crate) requirement: &'a Requirement,
    earlier: Vec<&'a Requirement>,
}

pub(crate) fn shares(all: &[Requirement]) -> Vec<Share<'_>> {
    let (mut shares, mut members) = (Vec::new(), HashMap::<_, Vec<usize>>::new());
    for (index, requirement) in all.iter().enumerate() {
        let Requirement { strength, columns } = requirement;
        let mut in_common = HashMap::<usize, usize>::new();
        // Leaving out the longest list avoids quadratic time where many groups share a column.
        let hub =
            columns.iter().max_by_key(|&column| members.get(&(strength, column)).map(Vec::len));
        let hub = hub.filter(|_| *strength > 1);
        for column in columns.iter().filter(|_| all.len() > 1) {
            let others = members.entry((strength, column)).or_default();
            if Some(column) != hub {
                others.iter().for_each(|&other| *in_common.entry(other).or_default() += 1);
            }
            others.push(index);
        }
        let has_hub = |other: usize| usize::from(hub.is_some_and(|&hub| all[other].contains(hub)));
        in_common.retain(|&other, count| *count + has_hub(other) >= *strength);
        shares.push(Share { requirement, earlier: in_common.keys().map(|&at| &all[at]).collect() });
    }
    shares
}

impl<'a> Share<'a> {
    /// A requirement with all its sets.
    pub(crate) fn whole(requirement: &'a Requirement) -> Self {
        Self { requirement, earlier: Vec::new() }
    }

    /// The earlier requirements that have all these columns.
    pub(crate) fn earlier_with(&self, columns: &[usize]) -> impl Iterator<Item = &Requirement> {
        self.earlier.iter().copied().filter(|other| columns.iter().all(|&c| other.contains(c)))
    }

    /// Visits the sets that no earlier requirement has, with the ranks of these rows.
    pub(crate) fn each_own_set(
        &self,
        (cells, sizes): (&[Vec<u16>], &[usize]),
        control: &Control,
        mut visit: impl FnMut(&Set),
    ) -> Result<(), Error> {
        let Requirement { strength, columns } = self.requirement;
        Walk { cells, sizes, columns }.each_set(*strength, 0..columns.len(), |set| {
            if self.earlier_with(set.columns).next().is_none() {
                visit(set);
            }
            control.check()
        })
    }
}

/// How many different interactions the requirements have, possible or not.
pub(crate) fn distinct_interactions(
    all: &[Requirement],
    sizes: &[usize],
    control: &Control,
) -> Result<u64, Error> {
    let (mut total, no_rows) = (0, vec![Vec::new(); sizes.len()]);
    for share in shares(all) {
        match share.earlier.is_empty() {
            true => total += share.requirement.interactions(sizes) as u64,
            false => share.each_own_set((&no_rows, sizes), control, |set| {
                total += set.combinations as u64;
            })?,
        }
    }
    Ok(total)
}
