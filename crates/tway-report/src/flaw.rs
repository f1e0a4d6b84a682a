//! Why a row of a user's suite does not fit the model.

use serde_json::{Value, json};
use tway::{Fault, Model};
use tway_formats::{SuiteFile, nearest};

use crate::words::printable;
use crate::{json, words};

/// The faults of one row.
pub struct Flaw {
    /// The cells whose text is not a value of their parameter, as `(parameter, text)`.
    unknown: Vec<(usize, String)>,
    fault: Option<Fault>,
}

impl Flaw {
    /// The row's unknown cells in the file, and what the verifier found.
    pub fn new(file: &SuiteFile, row: usize, fault: Option<Fault>) -> Self {
        let cells = file.unknown_cells();
        let from_row = cells[cells.partition_point(|cell| cell.0 < row)..].iter();
        let of_row = from_row.take_while(|cell| cell.0 == row);
        Self { unknown: of_row.map(|&(_, p)| (p, file.text(row, p).into())).collect(), fault }
    }

    /// A line of text for each fault.
    pub fn reasons(&self, model: &Model) -> Vec<String> {
        let unknown = self.unknown.iter().map(|(parameter, text)| {
            let parameter = &model.parameters()[*parameter];
            let hint = nearest(text, parameter.values().iter().map(tway::Value::text))
                .map_or_else(String::new, |near| format!("; did you mean `{near}`?"));
            printable(&format!("`{text}` is not a value of {}{hint}", parameter.name())).into()
        });
        let broken =
            self.rules().iter().map(|&rule| format!("breaks {}", words::rule(model, rule)));
        let negatives = self.has_several_negatives().then(|| words::ONE_NEGATIVE.into());
        unknown.chain(broken).chain(negatives).collect()
    }

    pub(crate) fn to_json(&self, model: &Model) -> Value {
        let unknown = self.unknown.iter().map(|(p, text)| (model.parameters()[*p].name(), &**text));
        json!({
            "unknown_values": unknown.collect::<Value>(),
            "rules": json::rules(model, self.rules()),
            "several_negatives": self.has_several_negatives(),
        })
    }

    fn rules(&self) -> &[usize] {
        match &self.fault {
            Some(Fault::Rules(rules)) => rules,
            _ => &[],
        }
    }

    fn has_several_negatives(&self) -> bool {
        self.fault.is_some() && self.rules().is_empty()
    }
}
