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

#[test]
fn line_ends_mean_nothing() {
    let text = "Model m Parameters: n : [ 0 .. 3 ] or : Boolean Constraints: \
                # n -1 > 0 # # not ^or or n == 3 #";
    for text in [text.to_owned(), text.replace(' ', "\n")] {
        assert_eq!(allowed(read(&text).model()), ["2 false", "3 true", "3 false"]);
    }
}

#[test]
fn a_caret_makes_a_keyword_a_name() {
    let file = read(
        "Model m Parameters: n: [1..2] ^step: {^not, ^Boolean} Constraints: # ^step != ^not #",
    );
    assert_eq!(outline(file.model()), "n: 1|2; step: not|Boolean");
    assert_eq!(allowed(file.model()), ["1 Boolean", "2 Boolean"]);
}
