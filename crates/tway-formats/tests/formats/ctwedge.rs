use crate::support::*;

fn wedge(body: &str) -> String {
    format!("/* about */ Model m-1 // it\nParameters :\n{body}")
}

#[test]
fn every_kind_of_parameter_is_read() {
    let file = read(&wedge(
        "a: Boolean; b: {TRUE, FALSE} c: { x 16MP, \"a, b\" -1 };\nd: [-3 .. 4] step 3 e: [1..2] step: {s} constraints: {k}",
    ));
    let expected = "a: true|false; b: TRUE|FALSE; c: x|16MP|a, b|-1; d: -3|0|3; e: 1|2; step: s; constraints: k";
    assert_eq!(outline(file.model()), expected);
}

#[test]
fn rules_stand_between_hashes() {
    let file = read(&wedge(
        "a: Boolean\nc: {x, 16MP, -1}\nConstraints:\n# a <=>\n c != x # # not a OR c == -1 #",
    ));
    assert_eq!(allowed(file.model()), ["true -1", "false x"]);
    assert_eq!(file.model().rules()[1].text(), "not a OR c == -1");
}

#[test]
fn faults_are_shown() {
    for (body, line, words) in [
        ("a: [0 .. 2000000000]", 3, "too many values"),
        ("a: [-9223372036854775808 .. 9223372036854775807]", 3, "too many values"),
        ("a: [3 .. 1]", 3, "range is empty"),
        ("a: [1 .. 3] step 0", 3, "range is empty"),
        ("a: [1 .. b]", 3, "an integer"),
        ("a: {utf-8}", 3, "double quotes"),
        ("a: {x", 3, "a value or `}`"),
        ("a: Bool", 3, "`Boolean`, `{` or `[`"),
        ("a: Boolean /* ", 3, "never closed"),
        ("a: Boolean\nConstraints:\n# a", 5, "closing `#`"),
        ("a: Boolean\nConstraints:\na", 5, "`#` before a rule"),
    ] {
        assert_says(&refuse(&wedge(body)), line, words);
    }
}
