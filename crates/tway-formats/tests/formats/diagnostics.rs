use tway_formats::{Kind, nearest};

use crate::support::*;

fn with_rules(rules: &str) -> String {
    format!("[Parameter]\nGröße (int): 1, 2\n[Constraint]\n{rules}")
}

#[test]
fn an_error_shows_its_line_and_a_mend() {
    let error = refuse(&with_rules("Größe = 1 || Gröze > 1"));
    let expected = "error: no parameter is named `Gröze`
 --> model:4:14
  |
4 | Größe = 1 || Gröze > 1
  |              ^^^^^
  |
  = help: did you mean `Größe`?";
    assert_eq!(error.to_string(), expected);
    assert_eq!(
        (error.kind(), error.line(), error.column()),
        (Kind::UnknownName, Some(4), Some(14))
    );
}

#[test]
fn a_huge_line_is_cut_around_the_place() {
    let side = "Größe = 1 || ".repeat(5000);
    let error = refuse(&with_rules(&format!("{side}? || {side}")));
    assert_says(&error, 4, "model:4:65001");
    assert!(error.to_string().contains("|| ? ||") && error.to_string().len() < 600, "{error}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let error = refuse_as("a\u{1B}[2J", "[Parameter]\na (int): \u{1B}]0;x\u{7}\u{9B}\u{202E}");
    assert_says(&error, 2, "␛]0");
    assert!(error.to_string().chars().all(|c| c == '\n' || !(c.is_control() || c == '\u{202E}')));
}

#[test]
fn a_contradiction_shows_each_of_its_rules() {
    let file = read(&with_rules("Größe = 1\nGröße < 9\nGröße = 2"));
    let shown = file.explain(&tway::Error::Contradiction { rules: vec![0, 2] }).to_string();
    assert!(
        shown.contains("4 | Größe = 1")
            && shown.contains("6 | Größe = 2")
            && !shown.contains("< 9"),
        "{shown}"
    );
}

#[test]
fn a_flood_of_warnings_is_cut_short() {
    let file = read(&with_rules(&"Größe != 7\n".repeat(1000)));
    assert_eq!((file.model().rules().len(), file.diagnostics().len()), (1000, 51));
}

#[test]
fn only_near_names_are_suggested() {
    let names = ["Browser", "OS", "Network"];
    assert_eq!(nearest("borwser", names), Some("Browser"));
    assert_eq!(nearest("os", names), Some("OS"));
    assert_eq!(nearest("Colour", names), None);
}
