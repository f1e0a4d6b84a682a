//! The backlog lists the interactions that are waiting for a row, by each of their values. A
//! value's *degree* is the number of waiting interactions that have it.

use std::collections::BTreeSet;

use crate::coverage::Interactions;

/// An interaction in the list of one of its values. It carries two of its other values, so that up
/// to strength 3 a list is read without a look elsewhere. The list's own value fills up.
#[derive(Clone, Copy)]
struct Entry {
    id: u32,
    others: [u32; 2],
}

pub(super) struct Backlog {
    list: Interactions,
    is_waiting: Vec<bool>,
    left: usize,
    /// By value: exactly the waiting interactions that have it.
    with_value: Vec<Vec<Entry>>,
    /// Whether some interaction has more values than an entry shows.
    has_long: bool,
}

impl Backlog {
    pub(super) fn new(list: Interactions, values: u32) -> Self {
        let mut degrees = vec![0; values as usize];
        list.iter().flatten().for_each(|&value| degrees[value as usize] += 1);
        let mut with_value = Vec::from_iter(degrees.into_iter().map(Vec::with_capacity));
        for (values, id) in list.iter().zip(0..) {
            for &value in values {
                let mut others = values.iter().copied().filter(|&other| other != value);
                let others = [(); 2].map(|()| others.next().unwrap_or(value));
                with_value[value as usize].push(Entry { id, others });
            }
        }
        let has_long = list.iter().any(|values| values.len() > 3);
        Self { is_waiting: vec![true; list.len()], left: list.len(), list, with_value, has_long }
    }

    pub(super) fn len(&self) -> usize {
        self.left
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> &[u32] {
        self.list.get(id as usize)
    }

    #[inline]
    pub(super) fn is_waiting(&self, id: u32) -> bool {
        self.is_waiting[id as usize]
    }

    #[inline]
    pub(super) fn degree(&self, value: u32) -> usize {
        self.with_value[value as usize].len()
    }

    /// The waiting interactions that have the value, each with some of its other values.
    #[inline]
    pub(super) fn with(&self, value: u32) -> impl Iterator<Item = (u32, [u32; 2])> {
        self.with_value[value as usize].iter().map(|entry| (entry.id, entry.others))
    }

    /// For each waiting interaction with this `value` that lacks one other, calls `visit` with
    /// that.
    #[inline]
    pub(super) fn each_last_lacking(&self, value: u32, has: &[bool], mut visit: impl FnMut(u32)) {
        for (id, [first, second]) in self.with(value) {
            if self.has_long {
                let mut lacking = self.get(id).iter().filter(|&&other| !has[other as usize]);
                if let (Some(&last), None) = (lacking.next(), lacking.next()) {
                    visit(last);
                }
            } else if has[first as usize] != has[second as usize] {
                visit(if has[first as usize] { second } else { first });
            }
        }
    }

    pub(super) fn waiting(&self) -> Interactions {
        self.list.select((0..self.list.len()).filter(|&id| self.is_waiting[id]))
    }

    /// The interactions of the value with the highest degree, which are the hardest to place. The
    /// one whose other values have the highest degrees comes first.
    pub(super) fn hardest(&self) -> Vec<u32> {
        let values = 0..self.with_value.len() as u32;
        let entries =
            &self.with_value[values.max_by_key(|&it| self.degree(it)).unwrap_or(0) as usize];
        let degrees =
            |&at: &usize| entries[at].others.iter().map(|&it| self.degree(it)).sum::<usize>();
        let mut ids = Vec::from_iter(entries.iter().map(|entry| entry.id));
        (0..ids.len()).max_by_key(degrees).into_iter().for_each(|at| ids.swap(0, at));
        ids
    }

    /// Removes waiting interactions.
    pub(super) fn remove(&mut self, ids: &[u32]) {
        ids.iter().for_each(|&id| self.is_waiting[id as usize] = false);
        self.left -= ids.len();
        let values = BTreeSet::from_iter(ids.iter().flat_map(|&id| self.list.get(id as usize)));
        for &value in values {
            self.with_value[value as usize].retain(|entry| self.is_waiting[entry.id as usize]);
        }
    }

    /// Removes the interactions within a row, which `has` exactly these `values`, and returns them.
    pub(super) fn cover(&mut self, values: &[u32], has: &[bool]) -> Vec<u32> {
        let mut covered = Vec::new();
        for &value in values {
            let (entries, mut at) = (&mut self.with_value[value as usize], 0);
            while let Some(&Entry { id, others: [first, second] }) = entries.get(at) {
                let has_all = || self.list.get(id as usize).iter().all(|&v| has[v as usize]);
                if has[first as usize] & has[second as usize] && (!self.has_long || has_all()) {
                    entries.swap_remove(at);
                    covered.extend(std::mem::take(&mut self.is_waiting[id as usize]).then_some(id));
                } else {
                    at += 1;
                }
            }
        }
        self.left -= covered.len();
        covered
    }
}
