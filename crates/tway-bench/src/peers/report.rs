//! The comparison as Markdown.

use crate::case::Case;
use crate::process::{Figures, Measurement, cells};
use crate::statistics::geometric_mean;
use crate::table::{Table, three_digits};

/// One tool's result for each case.
pub struct Column {
    pub name: String,
    pub results: Vec<Measurement>,
}

pub fn side_by_side(cases: &[Case], columns: &[Column]) -> Table {
    let headings =
        columns.iter().flat_map(|c| [format!("{}: rows", c.name), "s".into(), "MB".into()]);
    let mut table = Table::new(["model".into(), "t".into()].into_iter().chain(headings));
    for (index, case) in cases.iter().enumerate() {
        let cells = columns.iter().flat_map(|column| cells(&column.results[index]));
        table.push([case.name.clone(), case.strength.to_string()].into_iter().chain(cells));
    }
    table
}

/// tway's figures over each peer's, as geometric means over the models that both finished.
pub fn ratios(ours: &[Column], peers: &[Column], min_seconds: f64) -> Table {
    let mut table =
        Table::new(["ratio", "models", "rows", "time", "memory", "fewer rows", "more rows"]);
    for (own, peer) in ours.iter().flat_map(|own| peers.iter().map(move |peer| (own, peer))) {
        let both = own.results.iter().zip(&peer.results);
        let both = both.filter_map(|(a, b)| a.as_ref().ok().zip(b.as_ref().ok()));
        let both: Vec<_> = both.filter(|(_, theirs)| theirs.seconds >= min_seconds).collect();
        if both.is_empty() {
            continue;
        }
        let ratio = |figure: fn(&Figures) -> f64| {
            three_digits(geometric_mean(both.iter().map(|(a, b)| figure(a) / figure(b))))
        };
        table.push([
            format!("{} / {}", own.name, peer.name),
            both.len().to_string(),
            ratio(|figures| figures.rows),
            ratio(|figures| figures.seconds),
            ratio(|figures| figures.megabytes),
            both.iter().filter(|(a, b)| a.rows < b.rows).count().to_string(),
            both.iter().filter(|(a, b)| a.rows > b.rows).count().to_string(),
        ]);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_leave_out_timeouts_and_models_too_quick_to_time() {
        let done = |rows, seconds| Ok(Figures { rows, seconds, megabytes: 4.0 });
        let ours = Column { name: "a".into(), results: vec![done(9.0, 1.0); 4] };
        let late = Err("over 60 s".into());
        let results = vec![done(18.0, 4.0), late, Err("no suite".into()), done(1.0, 0.01)];
        let table = ratios(&[ours], &[Column { name: "b".into(), results }], 0.05).to_string();
        assert!(table.ends_with("| a / b | 1 | 0.500 | 0.250 | 1.00 | 1 | 0 |\n"), "{table}");
    }
}
