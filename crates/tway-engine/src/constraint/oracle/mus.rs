//! This finds a minimal unsatisfiable subset of the rules by the deletion method.
//!
//! Each rule is encoded behind a switch. The refutation's core names the switches that matter, and
//! one rule at a time is then left out. The rules that remain refute the cells at every step.

use std::collections::BTreeMap;

use batsat::Lit;
use tway_model::Error;
use tway_model::table::Cell;
use tway_runtime::Control;

use crate::constraint::Rules;
use crate::constraint::encode::Encoding;

pub(super) struct MusExtractor {
    encoding: Encoding,
    /// Each rule's index and switch.
    switches: Vec<(usize, Lit)>,
}

impl MusExtractor {
    pub(super) fn new(rules: &Rules, control: &Control) -> Result<Self, Error> {
        let columns: Vec<usize> = (0..rules.width()).collect();
        let mut encoding = Encoding::new(rules, &columns, control);
        let mut switches = BTreeMap::new();
        for conjunct in &rules.conjuncts {
            let switch_of = |rule| *switches.entry(rule).or_insert_with(|| encoding.sat().fresh());
            let switch = conjunct.rule.map(switch_of);
            encoding.require(&conjunct.formula, switch)?;
        }
        Ok(Self { encoding, switches: switches.into_iter().collect() })
    }

    /// A minimal set of rules that no row with these cells keeps, given that all of them are one.
    pub(super) fn minimal(&mut self, cells: &[Cell]) -> Result<Vec<usize>, Error> {
        let cells: Vec<Lit> = cells.iter().map(|&cell| self.encoding.literal(cell)).collect();
        let mut suspects = self.switches.clone();
        self.narrow(&cells, &mut suspects)?;
        // The first `needed` suspects are in every refutation among the rest, so they stay put.
        let mut needed = 0;
        while needed < suspects.len() {
            let mut others = suspects.clone();
            others.remove(needed);
            match self.narrow(&cells, &mut others)? {
                true => suspects = others,
                false => needed += 1,
            }
        }
        Ok(suspects.into_iter().map(|(rule, _)| rule).collect())
    }

    /// If the suspects refute the cells, keeps those that the refutation used.
    fn narrow(&mut self, cells: &[Lit], suspects: &mut Vec<(usize, Lit)>) -> Result<bool, Error> {
        let switches = suspects.iter().map(|&(_, switch)| switch);
        let assumptions: Vec<Lit> = switches.chain(cells.iter().copied()).collect();
        let sat = self.encoding.sat();
        let refuted = !sat.solve(&assumptions)?;
        if refuted {
            suspects.retain(|&(_, switch)| sat.is_in_core(switch));
        }
        Ok(refuted)
    }
}
