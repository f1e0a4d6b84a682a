use serde_json::json;

use crate::support::Sandbox;

#[test]
fn a_sound_model_is_sized() {
    Sandbox::new()
        .tway("check examples/gaming.pict --strict")
        .exits(0)
        .prints("parameters    5 (3^2 2^3)\n")
        .prints("combinations  65 to cover, 0 impossible\n")
        .prints("exhaustive    72 tests")
        .prints("lower bound   9 tests\n")
        .prints("Every value can appear, and every rule can apply.");
    Sandbox::new().tway("check --levels 10^30").exits(0).prints("about 10^30 tests");
}

#[test]
fn a_dead_value_comes_with_a_minimal_set_of_rules() {
    let found = Sandbox::new().tway("check examples/flawed.pict --format json").exits(0).json();
    let [dead] = &found["dead_values"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!([&dead["parameter"], &dead["value"]], ["Disk", "Tape"]);
    let lines: Vec<_> =
        dead["because"].as_array().unwrap().iter().map(|rule| &rule["line"]).collect();
    assert_eq!(lines, [6, 7, 8]);
}

#[test]
fn rules_that_never_apply_are_named() {
    let sandbox = Sandbox::new();
    sandbox.tway("check examples/flawed.pict --strict").exits(1);
    sandbox
        .tway("check examples/flawed.pict")
        .exits(0)
        .prints("Rules that can never apply (2)\n  line 9: IF [Disk] = \"Tape\" THEN [Copies] < 3")
        .prints("its case never arises, because of\n      line 6: ")
        .prints("\n  line 10: [Raid] IN")
        .prints("it is always true");
}

#[test]
fn a_contradiction_is_an_error_that_shows_its_rules() {
    let sandbox = Sandbox::new();
    sandbox.write("m.cnf", "p cnf 3 4\n1 0\n2 3 0\n-1 2 0\n-2 0\n");
    sandbox.tway("check m.cnf").refuses("contradict");
    let found = sandbox.tway("check m.cnf --format json").exits(2).json();
    let lines: Vec<_> =
        found["contradiction"].as_array().unwrap().iter().map(|rule| &rule["line"]).collect();
    assert_eq!(lines, [2, 4, 5]);
}

#[test]
fn show_limits_the_explanations_but_not_the_count() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2, 3, 4\nB: 1\n[A] = 1;\n");
    sandbox
        .tway("check m.pict --show 1")
        .prints("never appear (3)\n  A=2, because of\n")
        .prints("and 2 more");
    let found = sandbox.tway("check m.pict --show 1 --format json").json();
    assert_eq!(found["dead_values"][2], json!({ "parameter": "A", "value": "4", "because": null }));
}

#[test]
fn a_huge_model_says_which_rules_were_examined() {
    let sandbox = Sandbox::new();
    sandbox.write("m.cnf", format!("p cnf 2 12000\n{}1 -1 0\n", "1 2 0\n".repeat(11_999)));
    sandbox.tway("check m.cnf").exits(0).prints("Only the first 8,331 rules were examined");
    sandbox.tway("check m.cnf --thorough").exits(0).prints("never apply (1)\n  line 12001: ");
}
