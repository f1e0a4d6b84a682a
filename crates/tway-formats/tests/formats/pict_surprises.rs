//! PICT's syntax keeps PICT's meaning, with a warning where that is likely to surprise.

use tway_formats::{ModelReader, PictOptions};

use crate::support::*;

/// Asserts the one warning, and that reading as PICT itself does gives the same model in silence.
#[track_caller]
fn assert_warns(text: &str, line: usize, words: &str) {
    let file = read(text);
    assert_only_says(&file, line, words);
    let lenient = ModelReader::new().pict(PictOptions::new().lenient(true));
    let lenient = lenient.read_str("model", text).unwrap();
    assert_eq!((lenient.model(), remarks(&lenient)), (file.model(), String::new()));
}

#[test]
fn versions_compare_as_numbers_with_a_warning_that_says_what_to_write() {
    let text = "Go: 1.9, 1.10, 1.12\n[Go] >= 1.10;";
    assert_eq!(allowed(read(text).model()), ["1.9", "1.10", "1.12"]);
    assert_warns(text, 2, "write `[Go] IN {1.10, 1.12}`");
    assert_warns("Go: 1.11, 1.12\n1.9 < [Go];", 2, "`1.11` counts as below `1.9`");
    assert_warns("Go: 1.2, 1.20\n[Go] IN {1.2};", 2, "`1.20` counts as equal to `1.2`");
    assert_warns("A: 1.8, 1.11\nB: 1.8, 1.11\n[A] < [B];", 3, "look like versions");
    assert_warns("K: 1.2.9, 1.2.10\n[K] > \"1.2.9\";", 2, "write `[K] IN {\"1.2.10\"}`");
}

#[test]
fn prices_and_versions_in_order_get_no_warning() {
    for text in [
        "Zoom: 0.5, 0.75, 1.25, 1.5\n[Zoom] > 0.6 AND [Zoom] < 1.3;",
        "Price: 1.50, 2.00, 9.99\n[Price] >= 1.5;",
        "Go: 1.9, 1.10, 2.1\n[Go] < 2;\n[Go] IN {1.9, 1.10};",
        "OS: Linux, mac\n[OS] = \"linux\";",
    ] {
        assert_eq!(remarks(&read(text)), "", "{text}");
    }
}

#[test]
fn texts_that_differ_only_in_case_get_a_warning_where_a_rule_merges_them() {
    assert_warns("A: x, y\nB: X, z\n[A] <> [B];", 3, "`x` and `X` count as equal");
    assert_warns("Unit: mb, Mb, GB\n[Unit] <> \"Mb\";", 2, "--case-sensitive");
}

#[test]
fn a_value_that_a_comma_cuts_gets_a_warning() {
    let text = "Fee: \"1,200\", \"3,400\"";
    assert_eq!(outline(read(text).model()), "Fee: \"1|200\"|\"3|400\"");
    assert_warns(text, 1, "quotes do not protect a comma");
    assert_warns("Call: f(), f(a, b)", 1, "brackets do not protect a comma");
    assert_warns("Fee: 5, 1,200", 1, "a comma in a number");
    for text in ["A: \"x\", \"y\"", "A: 5\", 7\"", "A: 1,100,200", "A: x, (, )", "A: it's, 'tis"] {
        assert_eq!(remarks(&read(text)), "", "{text}");
    }
}

#[test]
fn text_that_is_read_as_a_weight_or_an_order_gets_a_warning() {
    assert_warns("Suite: Office (2019), Libre", 1, "the weight of the value `Office`");
    assert_warns("Disk@0: a, b", 1, "the name is `Disk`");
}

#[test]
fn a_range_as_the_only_value_gets_a_warning_in_every_format() {
    for range in ["1..6", "[-3 … 3]", "1-6", "1..6, ~0", "0.5 to 2", "[0..9] step 3"] {
        assert_warns(&format!("Level: {range}"), 1, "not as a range");
    }
    for (name, text, line) in [
        ("a.txt", "[Parameter]\nLevel (enum): 1..6", 2),
        ("a.csv", "Floor,Lift\n1..6,yes", 1),
        ("a.json", r#"{"version": 1, "parameters": [{"name": "a", "values": ["1..6"]}]}"#, 1),
    ] {
        assert_only_says(&read_as(name, text), line, "not as a range");
    }
    for text in ["Age: 0..17, 18..64", "Day: 2024-01", "Day: 2024-01-31", "N: -1", "Dir: .."] {
        assert_eq!(remarks(&read(text)), "", "{text}");
    }
}

#[test]
fn the_mend_for_a_slip_in_a_rule_is_one_that_works() {
    let help = |rule| refuse(&format!("A: x, y\nB: x, y\n{rule}")).help().unwrap().to_owned();
    assert_eq!(help("[A] IN {x, y};"), "write `\"x\"` for a text");
    assert!(help("[A] = B;").contains("`[B]` for a parameter"));
    for rule in ["IF [A] = \"x\" THEN IF [B] = \"x\" THEN", "IF [A] = \"x\" THEN (IF [B]"] {
        assert!(help(rule).contains("join the conditions with `AND`"));
    }
}
