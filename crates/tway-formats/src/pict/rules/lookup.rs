//! From the names in a rule to columns.

use std::cell::OnceCell;

use tway::{Expr, Model, Number};

use super::column::Column;
use crate::pict::context::Context;
use crate::pict::names::{Names, Unknown};
use crate::text::Span;
use crate::{Diagnostic, Kind};

/// What the budget is charged for each value of a parameter that stands as a number.
pub(super) const NUMBER_COST: usize = size_of::<Number>() / 4;

/// Why a condition could not be lowered.
pub(super) enum Stop {
    /// Lenient reading goes on after this.
    Unknown(Unknown),
    Fault(Diagnostic),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Self {
        Self::Fault(fault)
    }
}

pub(super) type Lowered<T = Expr> = Result<T, Stop>;

pub(super) struct Lookup<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) model: &'a Model,
    pub(super) names: &'a Names<'a>,
    columns: Vec<OnceCell<Column<'a>>>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(context: &'a Context<'a>, names: &'a Names<'a>, model: &'a Model) -> Self {
        let columns = model.parameters().iter().map(|_| OnceCell::new()).collect();
        Self { context, model, names, columns }
    }

    /// The parameter with this name. Its use will visit each of its values.
    pub(super) fn column(&self, name: &str, span: &Span) -> Lowered<&Column<'a>> {
        let column = self.column_to_search(name, span)?;
        self.context.spend(column.keys.len(), span)?;
        Ok(column)
    }

    /// The parameter with this name, for a use that pays for itself.
    pub(super) fn column_to_search(&self, name: &str, span: &Span) -> Lowered<&Column<'a>> {
        let unknown = || Stop::Unknown(Unknown { name: name.into(), span: span.clone() });
        let index = self.names.find(name).ok_or_else(unknown)?;
        let parameter = &self.model.parameters()[index];
        Ok(self.columns[index].get_or_init(|| Column::new(index, parameter, self.context.options)))
    }

    pub(super) fn mistyped(&self, span: &Span, message: impl Into<String>) -> Diagnostic {
        self.context.source.error(Kind::Type, span.clone(), message)
    }
}
