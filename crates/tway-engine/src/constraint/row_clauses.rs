//! The clauses of one whole row have exactly the valid rows as their solutions. Every value has a
//! literal, whether or not a rule mentions its column.

use batsat::Lit;
use tway_model::Error;
use tway_runtime::Control;

use super::Rules;
use super::cnf::Cnf;
use super::encode::Encoding;
use crate::coverage::Numbering;

pub(crate) struct RowClauses {
    pub(crate) cnf: Cnf,
    pub(crate) numbering: Numbering,
    /// By value.
    literals: Vec<Lit>,
    /// By literal. The only value of a column is always true, and is left out.
    values: Vec<Option<u32>>,
}

impl RowClauses {
    pub(crate) fn new(rules: &Rules, control: &Control) -> Result<Self, Error> {
        let columns: Vec<usize> = (0..rules.width()).collect();
        let mut encoding = Encoding::new(rules, &columns, control);
        for conjunct in &rules.conjuncts {
            control.check()?;
            encoding.require(&conjunct.formula, None)?;
        }
        let numbering = Numbering::new(columns.iter().map(|&column| rules.size(column)));
        let literals: Vec<Lit> =
            (0..numbering.len()).map(|value| encoding.literal(numbering.cell(value))).collect();
        let cnf = encoding.sat().take_unsolved();
        let mut values = vec![None; 2 * cnf.variables() as usize];
        for (literal, value) in literals.iter().zip(0..) {
            let varies = rules.size(numbering.cell(value).0) > 1;
            values[literal.idx() as usize] = varies.then_some(value);
        }
        Ok(Self { cnf, numbering, literals, values })
    }

    #[inline]
    pub(crate) fn literal(&self, value: u32) -> Lit {
        self.literals[value as usize]
    }

    pub(crate) fn literals<'a>(&'a self, values: &'a [u32]) -> impl Iterator<Item = Lit> + 'a {
        values.iter().map(|&value| self.literal(value))
    }

    /// The value that a literal stands for, if it stands for one.
    #[inline]
    pub(crate) fn value(&self, literal: Lit) -> Option<u32> {
        self.values[literal.idx() as usize]
    }

    /// The row of a solution.
    pub(crate) fn row(&self, is_true: impl Fn(Lit) -> bool) -> Vec<u16> {
        let held = (0..self.numbering.len()).filter(|&value| is_true(self.literal(value)));
        held.map(|value| self.numbering.cell(value).1).collect()
    }
}
