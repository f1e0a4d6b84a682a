//! A trie holds the stems, which are the leading columns of column sets.
//!
//! Stems that begin alike share nodes, so a row's combination in all of them takes one step for
//! each node. A parent always comes before its children, and stem 0 has no columns.

/// One column added to a shorter stem.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stem {
    pub(crate) parent: u32,
    pub(crate) column: u32,
    /// The number of values of that column, and of combinations of the parent.
    pub(crate) size: u32,
    pub(crate) weight: u32,
}

pub(crate) struct StemTree {
    pub(crate) stems: Vec<Stem>,
    /// The nodes of the stem that was added last, from the shortest.
    path: Vec<u32>,
}

impl StemTree {
    pub(crate) fn new() -> Self {
        Self { stems: vec![Stem::default()], path: Vec::new() }
    }

    /// Adds the stem of these columns, each with its size, and returns its number and that of its
    /// combinations. It shares what it has in common with the stem before it.
    pub(crate) fn add(&mut self, columns: impl Iterator<Item = (usize, usize)>) -> (u32, u32) {
        let (mut parent, mut weight) = (0, 1);
        for (depth, (column, size)) in columns.enumerate() {
            let (column, size) = (column as u32, size as u32);
            if self.path.get(depth).is_none_or(|&stem| self.stems[stem as usize].column != column) {
                self.path.truncate(depth);
                self.path.push(self.stems.len() as u32);
                self.stems.push(Stem { parent, column, size, weight });
            }
            (parent, weight) = (self.path[depth], weight * size);
        }
        (parent, weight)
    }

    /// A stem's nodes, from its last column to its first.
    pub(crate) fn lineage(&self, stem: u32) -> impl Iterator<Item = Stem> {
        let node = |stem: u32| (stem != 0).then(|| self.stems[stem as usize]);
        std::iter::successors(node(stem), move |stem| node(stem.parent))
    }
}
