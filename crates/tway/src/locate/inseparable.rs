//! What the rules keep a confirmed cause from being told apart from.

use super::Cause;
use super::cell::{Cell, is_negative};
use super::challenge::Hypothesis;
use super::space::{Finder, Space};
use super::suspects::Candidate;
use crate::{Error, Interaction, Model};

impl Hypothesis<'_> {
    /// Describes a confirmed hypothesis. Its whole core comes with it in every valid test that is
    /// free of the other causes.
    pub fn into_cause(self, space: &Space, suspects: &[Candidate]) -> Result<Cause, Error> {
        let inseparable = self.inseparable(space, suspects)?;
        let mut finder = space.finder();
        let mut forced = Vec::new();
        for cell in self.companions() {
            let named = inseparable.iter().any(|cells| cells.contains(&cell));
            let (model, cause) = (space.model(), self.cells);
            if !named
                && !can_differ(model, &mut finder, cause, cell)?
                && can_differ(model, &mut finder, &[], cell)?
            {
                forced.push(cell);
            }
        }
        let failed_tests = self.evidence.failed_with(self.cells).count_ones(..);
        Ok(Cause { cells: self.cells.clone(), inseparable, forced, failed_tests })
    }

    /// The cells of the core beyond the hypothesis.
    fn companions(&self) -> impl Iterator<Item = Cell> {
        self.core.iter().copied().filter(|cell| !self.cells.contains(cell))
    }

    /// The suspects in the core that no valid test holds without some cause.
    fn inseparable(
        &self,
        space: &Space,
        suspects: &[Candidate],
    ) -> Result<Vec<Interaction>, Error> {
        let mut rivals: Vec<Interaction> = self.rivals(suspects).cloned().collect();
        rivals.extend(self.swaps());
        rivals.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        rivals.dedup();

        let healthy = space.without(&[&self.others[..], &[self.cells]].concat());
        let mut finder = healthy.finder();
        let mut inseparable = Vec::new();
        for rival in rivals {
            if !finder.allows(&rival)? {
                inseparable.push(rival);
            }
        }
        Ok(inseparable)
    }

    /// The suspects that have a companion in place of one cell. They stand in for the rivals of a
    /// cause that is too large for those to be listed.
    fn swaps(&self) -> impl Iterator<Item = Interaction> {
        let evidence = self.evidence;
        let swap = move |companion: Cell| {
            let ordinary = self.cells.iter().filter(|&&cell| !is_negative(evidence.model, cell));
            ordinary.map(move |&out| {
                self.cells.iter().map(|&cell| if cell == out { companion } else { cell }).collect()
            })
        };
        self.companions()
            .flat_map(swap)
            .filter(|cells: &Interaction| evidence.passed_with(cells).is_clear())
            .map(|cells| evidence.minimise(cells))
    }
}

/// Whether a valid test holds `cells` and another ordinary value in place of `cell`'s.
fn can_differ(
    model: &Model,
    finder: &mut Finder,
    cells: &[Cell],
    cell: Cell,
) -> Result<bool, Error> {
    let others = (0..model.parameters()[cell.0].values().len()).map(|value| (cell.0, value));
    for other in others.filter(|&other| other != cell && !is_negative(model, other)) {
        if finder.allows(&[cells, &[other]].concat())? {
            return Ok(true);
        }
    }
    Ok(false)
}
