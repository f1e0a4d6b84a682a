//! Stacked bars of exploration and exploitation, like Figures 7 to 13 of the paper.

use super::trial::Trial;

const WIDTH: f64 = 900.0;
const HEIGHT: f64 = 310.0;
const LEFT: f64 = 52.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 56.0;
const BOTTOM: f64 = HEIGHT - 48.0;

const EXPLORE: &str = "#4c9be8";
const EXPLOIT: &str = "#f6dcb4";
const INK: &str = "#1f2328";

/// One bar for each trial, with a gap wherever the strength changes. The texts are the project's
/// own and hold no markup.
pub fn explore_shares(title: &str, trials: &[Trial]) -> String {
    let strength = |trial: &Trial| trial.published.model.strength();
    let panels: Vec<_> = trials.chunk_by(|a, b| strength(a) == strength(b)).collect();
    let slot = (RIGHT - LEFT) / (trials.len() + panels.len() - 1) as f64;

    let mut shapes = vec![rectangle(0.0, 0.0, WIDTH, HEIGHT, "white")];
    shapes.push(text(LEFT, 22.0, "start", &format!("<tspan font-size=\"15\">{title}</tspan>")));
    shapes.extend(legend());
    shapes.extend(grid());
    let mut left = LEFT;
    for panel in panels {
        let caption = format!("t = {}", strength(&panel[0]));
        shapes.push(text(
            left + slot * panel.len() as f64 / 2.0,
            BOTTOM + 36.0,
            "middle",
            &caption,
        ));
        for trial in panel {
            shapes.extend(bar(trial, left + slot / 2.0, (0.8 * slot).min(56.0)));
            left += slot;
        }
        left += slot;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{HEIGHT}\" \
         viewBox=\"0 0 {WIDTH} {HEIGHT}\" font-family=\"sans-serif\" font-size=\"11\" \
         fill=\"{INK}\">\n<title>{title}</title>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn bar(trial: &Trial, centre: f64, width: f64) -> [String; 5] {
    let percent = trial.atlbo.explore_percent();
    let (left, split) = (centre - width / 2.0, level(percent));
    [
        rectangle(left, TOP, width, split - TOP, EXPLOIT),
        rectangle(left, split, width, BOTTOM - split, EXPLORE),
        mark(centre, level(trial.published.explore_percent)),
        text(centre, TOP - 5.0, "middle", &format!("{percent:.0}")),
        text(centre, BOTTOM + 16.0, "middle", trial.published.label),
    ]
}

fn legend() -> [String; 6] {
    let left = RIGHT - 390.0;
    [
        rectangle(left, 12.0, 12.0, 12.0, EXPLORE),
        text(left + 17.0, 22.0, "start", "explore (% above the bar)"),
        rectangle(left + 180.0, 12.0, 12.0, 12.0, EXPLOIT),
        text(left + 197.0, 22.0, "start", "exploit"),
        mark(left + 262.0, 18.0),
        text(left + 272.0, 22.0, "start", "explore in the paper"),
    ]
}

fn grid() -> impl Iterator<Item = String> {
    [0.0, 25.0, 50.0, 75.0, 100.0].into_iter().flat_map(|percent| {
        let y = level(percent);
        let label = text(LEFT - 8.0, y + 4.0, "end", &format!("{percent}%"));
        [rectangle(LEFT, y - 0.5, RIGHT - LEFT, 1.0, "#d0d7de"), label]
    })
}

fn level(percent: f64) -> f64 {
    BOTTOM - (BOTTOM - TOP) * percent / 100.0
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, fill: &str) -> String {
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#
    )
}

fn mark(x: f64, y: f64) -> String {
    format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" stroke="white"/>"#)
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#)
}
