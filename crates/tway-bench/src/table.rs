//! Markdown tables.

use std::fmt;

/// A table whose first column is text and whose others are aligned as numbers.
pub struct Table(String);

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let header: Vec<_> = header.into_iter().map(Into::into).collect();
        let alignment = "--:|".repeat(header.len() - 1);
        Self(format!("{}|---|{alignment}\n", line(header)))
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.0 += &line(row);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// One row of a table, with its line break.
pub fn line(cells: impl IntoIterator<Item = String>) -> String {
    let cells: Vec<_> = cells.into_iter().map(|cell| cell.replace('|', "\\|")).collect();
    format!("| {} |\n", cells.join(" | "))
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
