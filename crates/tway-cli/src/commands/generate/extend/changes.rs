//! The account of an extension: which rows were kept, completed, changed, dropped or added.

use std::ops::Range;

use serde_json::{Value, json};
use tway::analysis::Fate;
use tway::{Interaction, Suite};

use super::Old;
use crate::flaw::Flaw;
use crate::report::Mark;
use crate::words::{self, number};
use crate::{json, terminal};

/// How many changed or dropped rows are told on the terminal, and how many ranges of rows.
const MOST: usize = 25;

/// What became of one old row.
enum Change {
    Kept,
    /// Its open cells were filled.
    Completed,
    /// Some values were replaced with these.
    Changed(Flaw, Interaction),
    /// It is gone. The old row with this index, if any, has all that was valid in it.
    Dropped(Flaw, Option<usize>),
}

impl Change {
    fn name(&self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Completed => "completed",
            Self::Changed(..) => "changed",
            Self::Dropped(..) => "dropped",
        }
    }
}

pub(crate) struct Changes<'a> {
    old: &'a Old<'a>,
    /// One for each old row.
    changes: Vec<Change>,
    /// The indices of the new rows in the new suite.
    added: Range<usize>,
}

impl<'a> Changes<'a> {
    pub(super) fn new(old: &'a Old<'a>, suite: &Suite) -> Self {
        let mut tests = suite.tests();
        let change = |(row, fate): (usize, &Fate)| {
            let flaw = |fault: Option<&tway::Fault>| Flaw::new(&old.file, row, fault.cloned());
            let (flaw, mut replaced) = match fate {
                Fate::Kept => (flaw(None), Vec::new()),
                Fate::Changed { fault, opened } => (flaw(Some(fault)), opened.clone()),
                Fate::Superseded { fault, by } => {
                    return Change::Dropped(flaw(Some(fault)), Some(*by));
                }
                Fate::Empty(fault) => return Change::Dropped(flaw(fault.as_ref()), None),
            };
            replaced.extend(flaw.unknown_parameters());
            let values = tests.next().into_iter().flat_map(|test| test.indices()).enumerate();
            match replaced.is_empty() {
                false => {
                    Change::Changed(flaw, values.filter(|(p, _)| replaced.contains(p)).collect())
                }
                true if old.file.rows()[row].contains(&None) => Change::Completed,
                true => Change::Kept,
            }
        };
        let changes = old.reconciled.fates.iter().enumerate().map(change).collect();
        Self { old, changes, added: old.survivors.len()..suite.len() }
    }

    /// Prints the account. Rows that lost values are warnings, so that `--quiet` still shows them.
    pub(crate) fn tell(&self) {
        let lossy = |change: &Change| matches!(change, Change::Changed(..) | Change::Dropped(..));
        let lossy: Vec<_> = self.changes.iter().enumerate().filter(|(_, c)| lossy(c)).collect();
        for &(row, change) in lossy.iter().take(MOST) {
            let (row, reasons) = (words::row(&self.old.file, row), self.reasons(change));
            terminal::warn(format_args!(
                "old {row} is {}{}",
                change.name(),
                words::indented(reasons, 2)
            ));
        }
        if lossy.len() > MOST {
            let more = words::count(lossy.len() - MOST, "more old row");
            terminal::warn(format_args!("{more} changed or dropped; --stats FILE lists them all"));
        }
        for name in ["kept", "completed", "changed", "dropped"] {
            let rows = self.rows_that_were(name);
            if !rows.is_empty() {
                terminal::summary(format_args!(
                    "{name} {}: old {}",
                    number(rows.len()),
                    words::rows(&rows, MOST)
                ));
            }
        }
        let added: Vec<_> = self.added.clone().collect();
        terminal::summary(match added.len() {
            0 => "added nothing".into(),
            count => format!(
                "added {} for missing combinations: {}",
                number(count),
                words::rows(&added, 1)
            ),
        });
    }

    /// Marks for the rows of the new suite that are not as they were.
    pub(crate) fn marks(&self) -> Vec<Mark> {
        let survivors = self.old.survivors.iter().map(|&row| &self.changes[row]).enumerate();
        let touched = survivors.filter(|(_, change)| !matches!(change, Change::Kept));
        touched
            .map(|(row, change)| Mark { row, kind: change.name(), reasons: self.reasons(change) })
            .chain(self.added.clone().map(|row| Mark { row, kind: "added", reasons: Vec::new() }))
            .collect()
    }

    pub(crate) fn to_json(&self) -> Value {
        let model = self.old.model;
        let row = |(row, change): (usize, &Change)| {
            let new_row = self.old.survivors.binary_search(&row).ok().map(|index| index + 1);
            let line = self.old.file.line(row);
            let mut entry =
                json!({ "row": row + 1, "line": line, "fate": change.name(), "new_row": new_row });
            if let Change::Changed(flaw, _) | Change::Dropped(flaw, _) = change {
                entry["cause"] = flaw.to_json(model);
            }
            if let Change::Changed(_, values) = change {
                entry["new_values"] = json::interaction(model, values);
            }
            entry
        };
        let old_rows: Value = self.changes.iter().enumerate().map(row).collect();
        json!({ "added": self.added.len(), "old_rows": old_rows })
    }

    fn rows_that_were(&self, name: &str) -> Vec<usize> {
        (0..self.changes.len()).filter(|&row| self.changes[row].name() == name).collect()
    }

    fn reasons(&self, change: &Change) -> Vec<String> {
        let model = self.old.model;
        let (flaw, result) = match change {
            Change::Kept | Change::Completed => return Vec::new(),
            Change::Changed(flaw, values) => {
                (flaw, format!("now {}", words::interaction(model, values)))
            }
            Change::Dropped(flaw, Some(by)) => {
                (flaw, format!("old row {} has the rest of it", by + 1))
            }
            Change::Dropped(flaw, None) => (flaw, "it has no value to keep".into()),
        };
        flaw.reasons(model).into_iter().chain([result]).collect()
    }
}
