//! This encodes one component's rules as clauses. Each column has an order encoding, and the
//! solutions are exactly the component's valid rows.

mod circuit;
mod quantity;
mod sum;
mod word;

use std::collections::BTreeMap;

use batsat::Lit;
use tway_model::table::Cell;
use tway_model::{Error, Number, Term, limits};
use tway_runtime::Control;

use self::circuit::{Circuit, OrderEncoding};
use self::quantity::Quantity;
use super::Rules;
use super::formula::Formula;
use super::sat::Sat;
use super::sum::Sum;
use super::value_set::ValueSet;
use crate::tuning::{MOST_DIAGRAM_EDGES, MOST_OPERAND_PAIRS};

pub(super) struct Encoding {
    circuit: Circuit,
    /// Ascending.
    columns: Vec<usize>,
    orders: Vec<OrderEncoding>,
    pub(super) most_pairs: usize,
    pub(super) most_edges: usize,
}

impl Encoding {
    /// Variables for the ascending `columns`, with no rule yet.
    pub(super) fn new(rules: &Rules, columns: &[usize], control: &Control) -> Self {
        let mut circuit = Circuit::new(Sat::new(control));
        let orders =
            columns.iter().map(|&column| circuit.order_encoding(rules.size(column))).collect();
        let (most_pairs, most_edges) = (MOST_OPERAND_PAIRS, MOST_DIAGRAM_EDGES);
        Self { circuit, columns: columns.to_vec(), orders, most_pairs, most_edges }
    }

    pub(super) fn sat(&mut self) -> &mut Sat {
        &mut self.circuit.sat
    }

    /// The position of one of the encoded columns among them.
    #[inline]
    pub(super) fn place(&self, column: usize) -> usize {
        self.columns.partition_point(|&other| other < column)
    }

    pub(super) fn literal(&self, (column, value): Cell) -> Lit {
        self.orders[self.place(column)].is[usize::from(value)]
    }

    /// The cells of the last solution.
    pub(super) fn solution(&self) -> impl Iterator<Item = Cell> + '_ {
        self.columns.iter().zip(&self.orders).map(|(&column, order)| {
            let value = order.is.iter().position(|&is| self.circuit.sat.value(is));
            (column, value.expect("an order encoding has exactly one value") as u16)
        })
    }

    /// Calls `note` with the cells that propagation alone shows not to go with this one.
    pub(super) fn each_excluded(&mut self, cell: Cell, mut note: impl FnMut(Cell)) {
        let (assumption, never) = (self.literal(cell), self.circuit.constant(false));
        self.circuit.sat.propagate(assumption, never, |is_false| {
            for (&column, order) in self.columns.iter().zip(&self.orders) {
                let excluded = order.is.iter().zip(0..).filter(|(is, _)| is_false(**is));
                excluded.for_each(|(_, value)| note((column, value)));
            }
        });
    }

    /// Requires the formula, always or only while `switch` is assumed.
    pub(super) fn require(&mut self, formula: &Formula, switch: Option<Lit>) -> Result<(), Error> {
        let clause = match formula {
            Formula::Any(parts) => self.formulas(parts)?,
            other => vec![self.formula(other)?],
        };
        #[cfg(feature = "planted-fault")]
        let clause = super::planted_fault::misread(clause);
        self.sat().add(clause.into_iter().chain(switch.map(|switch| !switch)));
        Ok(())
    }

    fn formulas(&mut self, parts: &[Formula]) -> Result<Vec<Lit>, Error> {
        parts.iter().map(|part| self.formula(part)).collect()
    }

    /// A literal that is true exactly when the formula is.
    pub(super) fn formula(&mut self, formula: &Formula) -> Result<Lit, Error> {
        Ok(match formula {
            Formula::In(column, set) => self.test(*column, set),
            Formula::All(parts) => {
                let parts = self.formulas(parts)?;
                self.circuit.all(parts)
            }
            Formula::Any(parts) => {
                let parts = self.formulas(parts)?;
                self.circuit.any(parts)
            }
            Formula::Iff(sides) => {
                let sides = self.formulas(&sides[..])?;
                !self.circuit.differ(sides[0], sides[1])
            }
            Formula::Compare(relation) => {
                let (left, right) = (self.term(&relation.left)?, self.term(&relation.right)?);
                self.circuit.compare(left, relation.comparison, right)? ^ !relation.truth
            }
            Formula::Sum(sum) => self.sum(sum)?,
            Formula::AtMostOne(parts) => {
                let (mut seen, mut clashes) = (self.circuit.constant(false), Vec::new());
                for part in self.formulas(parts)? {
                    clashes.push(self.circuit.all([seen, part]));
                    seen = self.circuit.any([seen, part]);
                }
                !self.circuit.any(clashes)
            }
        })
    }

    fn test(&mut self, column: usize, set: &ValueSet) -> Lit {
        // In a large column, listing all values but one would take most of the time.
        if let Some(value) = set.only_excluded() {
            return !self.literal((column, value));
        }
        self.among(column, &set.values().map(usize::from).collect::<Vec<_>>())
    }

    fn sum(&mut self, sum: &Sum) -> Result<Lit, Error> {
        limits::require_clauses(self.sat().clauses())?;
        let mut addends = Vec::new();
        for addend in &sum.addends {
            let order = &self.orders[self.place(addend.column)];
            addends.push(self.circuit.levels(addend, order));
        }
        Ok(self.circuit.within(sum, &addends, self.most_edges)? ^ !sum.is_within)
    }

    fn among(&mut self, column: usize, values: &[usize]) -> Lit {
        let order = &self.orders[self.place(column)];
        match values.len() + 1 == order.is.len() {
            // "Any but one" is the commonest test, and needs no gate.
            true => !order.is[values.iter().zip(0..).take_while(|&(&v, at)| v == at).count()],
            false => self.circuit.among(order, values),
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn term(&mut self, term: &Term) -> Result<Quantity, Error> {
        limits::require_clauses(self.sat().clauses())?;
        match term {
            Term::Constant(number) => {
                Ok(Quantity::Cases(vec![(*number, self.circuit.constant(true))]))
            }
            Term::Parameter(column, numbers) => {
                let mut values: BTreeMap<Number, Vec<usize>> = BTreeMap::new();
                numbers
                    .iter()
                    .zip(0..)
                    .for_each(|(&n, value)| values.entry(n).or_default().push(value));
                let cases = values.into_iter().map(|(n, values)| (n, self.among(*column, &values)));
                Ok(Quantity::Cases(cases.collect()))
            }
            Term::Apply(left, operation, right) => {
                let step = (self.term(left)?, *operation, self.term(right)?);
                self.circuit.apply(step, self.most_pairs)
            }
            _ => unreachable!("the crates of one release know the same variants"),
        }
    }
}
