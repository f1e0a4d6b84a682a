//! Judging the rows, and sorting the valid ones by their negative value.
//!
//! A valid test has at most one negative value, and then counts only toward the interactions that
//! include it. So the tests with each negative value, and those with none, are measured apart.

use std::collections::HashMap;

use tway_model::table::{Cell, OPEN, Table, given_cells};
use tway_model::{Error, Interaction, Model, Requirement, is_negative, negative_values};
use tway_runtime::Control;

use crate::feasibility::Feasibility;
use crate::overlap::shares;
use crate::rows::Judge;
use crate::walk::Set;
use crate::{Fault, InvalidRow};

/// A task takes this many columns, whose cells in one row fill a cache line.
const COLUMNS_PER_TASK: usize = 32;
/// A task asks this many questions at least, so that it is worth a thread.
const FEWEST_QUESTIONS: usize = 256;

/// Rows, and what they are measured against.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The parameters and the rules.
    pub model: &'a Model,
    /// What is to be covered.
    pub requirements: &'a [Requirement],
    /// The rows, in the model's numbering.
    pub rows: &'a Table,
    /// How the work is run and stopped.
    pub control: &'a Control,
}

/// The tests that have one negative value, or none, with their values numbered anew from 0.
pub(crate) struct Slice<'a> {
    pub(crate) negative: Option<(usize, usize)>,
    /// For each parameter, the model's values that these tests may have.
    kept: &'a [Vec<usize>],
    pub(crate) sizes: Vec<usize>,
    /// What must be covered beside the negative value. A strength may be 0.
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) is_satisfiable: bool,
    /// The indices of the valid rows that count here, ascending.
    pub(crate) rows: Vec<usize>,
    /// Those rows' cells, by column.
    pub(crate) cells: Vec<Vec<u16>>,
}

impl Slice<'_> {
    /// Visits each required set of columns once.
    pub(crate) fn each_set(
        &self,
        control: &Control,
        mut visit: impl FnMut(&Set),
    ) -> Result<(), Error> {
        let rows = (&self.cells[..], &self.sizes[..]);
        shares(&self.requirements)
            .iter()
            .try_for_each(|it| it.each_own_set(rows, control, &mut visit))
    }

    /// The cells and the negative value, in the model's numbering.
    pub(crate) fn interaction(&self, cells: impl Iterator<Item = Cell>) -> Interaction {
        let cells = cells.map(|(column, value)| (column, self.kept[column][usize::from(value)]));
        let mut interaction = Vec::from_iter(cells.chain(self.negative));
        interaction.sort_unstable();
        interaction
    }
}

impl Subject<'_> {
    /// Visits each slice and returns the invalid rows. Where only the solver shows that rules are
    /// broken, by an incomplete row or by every row, the list of those rules is left empty.
    pub(crate) fn each_slice(
        &self,
        mut visit: impl FnMut(&Slice, &Feasibility) -> Result<(), Error>,
    ) -> Result<Vec<InvalidRow>, Error> {
        let Self { model, rows, control, .. } = *self;
        Requirement::require_within_limits(self.requirements, &model.sizes())?;
        let plain =
            |(p, size)| Vec::from_iter((0..size).filter(|&v: &usize| !is_negative(model, (p, v))));
        let ordinary = Vec::from_iter(model.sizes().into_iter().enumerate().map(plain));
        let negatives = negative_values(model);
        let judge = &Judge::new(model);
        let (mut claimants, mut invalid) = self.sort_rows(judge, !negatives.is_empty())?;
        // The incomplete rows for which no valid completion has turned up yet.
        let (mut doubtful, mut is_any_satisfiable): (Vec<usize>, _) = (Vec::new(), false);
        for negative in [None].into_iter().chain(negatives.into_iter().map(Some)) {
            control.check()?;
            let (mut kept, mut own) =
                (ordinary.clone(), claimants.remove(&negative).unwrap_or_default());
            negative.iter().for_each(|&(parameter, value)| kept[parameter] = vec![value]);
            if kept.iter().any(Vec::is_empty) {
                doubtful.append(&mut own);
                continue;
            }
            let is_complete = |row: usize| !rows.row(row).contains(&OPEN);
            let renumbered = |row: usize| {
                let number = |(&value, kept): (&u16, &Vec<usize>)| number_among(kept, value);
                rows.row(row).iter().zip(&kept).map(number).collect::<Option<Vec<u16>>>()
            };
            let valid_row = own.iter().find(|&&row| is_complete(row)).and_then(|&r| renumbered(r));
            let mut feasibility = Feasibility::new((model, &kept), judge, valid_row, control);
            let is_satisfiable = feasibility.find_valid_row()?;
            is_any_satisfiable |= is_satisfiable;
            let completes = |row: usize| match renumbered(row).filter(|_| is_satisfiable) {
                Some(row) => feasibility.allows(&Vec::from_iter(given_cells(&row))),
                None => Ok(false),
            };
            // A row that needs a further negative value is valid, but counts nowhere.
            (_, doubtful) = partition(doubtful, control, completes)?;
            let (own, refused) =
                partition(own, control, |row| Ok(is_complete(row) || completes(row)?))?;
            doubtful.extend(refused);

            let cells = self.by_column(&own, &kept);
            let (sizes, requirements) =
                (kept.iter().map(Vec::len).collect(), self.beside(negative));
            let (kept, rows) = (&kept[..], own);
            let slice = Slice { negative, kept, sizes, requirements, is_satisfiable, rows, cells };
            visit(&slice, &feasibility)?;
        }
        if !is_any_satisfiable {
            return Err(Error::Contradiction { rules: Vec::new() });
        }
        invalid.extend(
            doubtful.into_iter().map(|row| InvalidRow { row, fault: Fault::Rules(vec![]) }),
        );
        invalid.sort_by_key(|invalid| invalid.row);
        Ok(invalid)
    }

    /// The rows by their negative value, apart from those with a fault that needs no solver.
    fn sort_rows(
        &self,
        judge: &Judge,
        has_negatives: bool,
    ) -> Result<(RowsByNegative, Vec<InvalidRow>), Error> {
        let Self { model, rows, control, .. } = *self;
        let broken = judge.broken_rules(rows, control)?;
        let mut broken = broken.chunk_by(|a, b| a.0 == b.0).peekable();
        let (mut sorted, mut ordinary, mut invalid) = (RowsByNegative::new(), vec![], vec![]);
        for (row, cells) in rows.rows().enumerate() {
            if let Some(breaches) = broken.next_if(|breaches| breaches[0].0 == row) {
                let fault = Fault::Rules(breaches.iter().map(|breach| breach.1).collect());
                invalid.push(InvalidRow { row, fault });
                continue;
            }
            let cells = given_cells(if has_negatives { cells } else { &[] });
            let mut negatives = cells.filter(|&cell| is_negative(model, cell));
            match (negatives.next(), negatives.next()) {
                (None, _) => ordinary.push(row),
                (Some((column, value)), None) => {
                    sorted.entry(Some((column, value.into()))).or_default().push(row);
                }
                _ => invalid.push(InvalidRow { row, fault: Fault::SeveralNegatives }),
            }
        }
        sorted.insert(None, ordinary);
        Ok((sorted, invalid))
    }

    /// The cells of these rows by column, as places among the `kept` values.
    fn by_column(&self, rows: &[usize], kept: &[Vec<usize>]) -> Vec<Vec<u16>> {
        let parts = self.control.map(kept.chunks(COLUMNS_PER_TASK).enumerate(), |(part, kept)| {
            let mut columns = Vec::from_iter(kept.iter().map(|_| Vec::with_capacity(rows.len())));
            for &row in rows {
                let values = &self.rows.row(row)[part * COLUMNS_PER_TASK..];
                for ((cells, kept), &value) in columns.iter_mut().zip(kept).zip(values) {
                    cells.push(number_among(kept, value).unwrap_or(OPEN));
                }
            }
            columns
        });
        parts.into_iter().flatten().collect()
    }

    /// What the requirements ask of the other columns, in the tests with this negative value.
    fn beside(&self, negative: Option<(usize, usize)>) -> Vec<Requirement> {
        let Some((own, _)) = negative else { return self.requirements.to_vec() };
        let without = |whole: &Requirement| Requirement {
            strength: whole.strength - 1,
            columns: whole.columns.iter().copied().filter(|&column| column != own).collect(),
        };
        let mut beside =
            Vec::from_iter(self.requirements.iter().filter(|it| it.contains(own)).map(without));
        // The value on its own is one interaction, however many requirements ask for it.
        let mut is_first = true;
        beside.retain(|it| it.strength > 0 || std::mem::take(&mut is_first));
        beside
    }
}

type RowsByNegative = HashMap<Option<(usize, usize)>, Vec<usize>>;

/// The place of a cell's value among the `kept` ones. An open cell stays open.
#[inline]
fn number_among(kept: &[usize], value: u16) -> Option<u16> {
    match value == OPEN || kept.get(usize::from(value)) == Some(&usize::from(value)) {
        true => Some(value),
        false => kept.binary_search(&value.into()).ok().map(|place| place as u16),
    }
}

/// The items that `accepts`, and the others, each in their order. They are judged in parallel.
pub(crate) fn partition<T: Copy + Sync>(
    mut items: Vec<T>,
    control: &Control,
    accepts: impl Fn(T) -> Result<bool, Error> + Sync,
) -> Result<(Vec<T>, Vec<T>), Error> {
    let step = items.len().div_ceil(control.threads()).max(FEWEST_QUESTIONS);
    let judge = |part: &[T]| part.iter().map(|&item| accepts(item)).collect();
    let verdicts: Result<Vec<Vec<bool>>, Error> =
        control.map(items.chunks(step), judge).into_iter().collect();
    let mut verdicts = verdicts?.into_iter().flatten();
    let others = items.extract_if(.., |_| verdicts.next() == Some(false)).collect();
    Ok((items, others))
}
