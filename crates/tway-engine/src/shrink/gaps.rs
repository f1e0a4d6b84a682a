//! The interactions that no row holds at the moment. The list is short, so it is scanned whole.

use tway_model::table::Cell;

#[derive(Clone)]
pub(super) struct Gaps {
    /// The cells stored for each gap. A shorter gap repeats its last cell.
    stride: usize,
    cells: Vec<Cell>,
    interactions: Vec<u32>,
    weights: Vec<u32>,
}

impl Gaps {
    pub(super) fn new(highest_strength: usize) -> Self {
        Self {
            stride: highest_strength,
            cells: Vec::new(),
            interactions: Vec::new(),
            weights: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.interactions.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.interactions.is_empty()
    }

    /// A gap's cells, the last perhaps repeated.
    #[inline]
    pub(super) fn cells(&self, gap: usize) -> &[Cell] {
        &self.cells[gap * self.stride..][..self.stride]
    }

    #[inline]
    pub(super) fn weight(&self, gap: usize) -> u32 {
        self.weights[gap]
    }

    pub(super) fn weight_mut(&mut self, gap: usize) -> &mut u32 {
        &mut self.weights[gap]
    }

    /// Each gap's cells and weight.
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = (&[Cell], u32)> {
        self.cells.chunks_exact(self.stride).zip(self.weights.iter().copied())
    }

    /// Adds a gap at the end and returns its position.
    #[inline]
    pub(super) fn push(
        &mut self,
        interaction: usize,
        weight: u32,
        cells: impl Iterator<Item = Cell>,
    ) -> usize {
        self.interactions.push(interaction as u32);
        self.weights.push(weight);
        self.cells.extend(cells);
        self.cells.resize(self.len() * self.stride, self.cells[self.cells.len() - 1]);
        self.len() - 1
    }

    /// Removes a gap. Returns the interaction that has moved into its position, if any.
    #[inline]
    pub(super) fn remove(&mut self, gap: usize) -> Option<usize> {
        self.interactions.swap_remove(gap);
        self.weights.swap_remove(gap);
        let last = self.len() * self.stride;
        self.cells.copy_within(last.., gap * self.stride);
        self.cells.truncate(last);
        self.interactions.get(gap).map(|&moved| moved as usize)
    }
}
