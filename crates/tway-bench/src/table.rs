//! Markdown tables.

use std::fmt;

/// A table whose first column is text and whose others are aligned as numbers.
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |cells: &[String]| {
            cells.iter().map(|cell| cell.replace('|', "\\|")).collect::<Vec<_>>().join(" | ")
        };
        writeln!(out, "| {} |", line(&self.header))?;
        writeln!(out, "|---|{}", "--:|".repeat(self.header.len() - 1))?;
        self.rows.iter().try_for_each(|row| writeln!(out, "| {} |", line(row)))
    }
}

/// The number to three significant digits, or to the unit if it has more before the point.
pub fn three_digits(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{value:.*}", decimals as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_in_a_cell_stays_text() {
        let mut table = Table::new(["model", "rows"]);
        table.push(["a|b".into(), "9".into()]);
        assert_eq!(table.to_string(), "| model | rows |\n|---|--:|\n| a\\|b | 9 |\n");
    }

    #[test]
    fn numbers_keep_three_digits() {
        let texts = [0.0, 0.004_561, 1.0, 12.34, 4321.9].map(three_digits);
        assert_eq!(texts, ["0", "0.00456", "1.00", "12.3", "4322"]);
    }
}
