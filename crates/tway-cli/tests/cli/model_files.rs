//! The flags that say how to read a model, and the files that belong to one.

use crate::support::Sandbox;

const CASA_MODEL: &str = "2\n2\n2 2\n";
const CASA_RULE: &str = "1\n2\n- 0 - 2\n";

#[test]
fn the_rules_of_a_casa_model_are_found_under_each_usual_name() {
    for (model, rules) in [
        ("a.model", "a.constraints"),
        ("a.model", "a.constraint"),
        ("gcc-4.1_2way.model", "gcc-4.1.constraints"),
        ("a-3-way.model", "a.constraint"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(model, CASA_MODEL).write(rules, CASA_RULE);
        let run = sandbox.tway(&format!("generate -q {model}")).exits(0);
        assert_eq!((run.rows().len(), &*run.stderr), (3, ""), "{model}");
        sandbox
            .tway(&format!("generate {model} --format tsv -o {rules}"))
            .refuses("also the model");
    }
}

#[test]
fn a_flag_names_any_other_file_of_rules() {
    let sandbox = Sandbox::new();
    sandbox.write("a.model", CASA_MODEL).write("rules.txt", CASA_RULE);
    assert_eq!(sandbox.tway("generate a.model").says("--constraints FILE").rows().len(), 4);
    assert_eq!(sandbox.tway("generate a.model --constraints rules.txt").rows().len(), 3);
    assert_eq!(
        sandbox.tway_with_input("generate - --constraints rules.txt", CASA_MODEL).rows().len(),
        3
    );
    sandbox.tway("generate a.model --constraints rules.txt -o rules.txt").refuses("also the model");
    sandbox.tway("generate a.model --constraints none.txt").refuses("none.txt");
    sandbox
        .tway("generate examples/shop.pict --constraints rules.txt")
        .refuses("only a CASA model");
    sandbox.write("a.constraints", CASA_RULE).write("a.constraint", "0");
    sandbox.tway("generate a.model").exits(0).says("from a.constraints, and not from a.constraint");
}

#[test]
fn a_flag_chooses_the_layout_of_a_sheet() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Shots,1,2,3\nIced,true,false,\n");
    sandbox.tway("generate a.csv").says("--layout rows");
    assert_eq!(
        sandbox.tway("generate a.csv --layout rows").prints("Shots\tIced\n").rows().len(),
        6
    );
}

#[test]
fn the_strength_max_asks_for_every_valid_test() {
    let sandbox = Sandbox::new();
    sandbox.write("a.pict", "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2\n[A] <= [B];");
    let run = sandbox.tway("generate a.pict -t max").exits(0);
    assert_eq!((run.rows().len(), run.stderr.trim()), (12, "12 tests, optimal"));
    assert_eq!(sandbox.tway("generate --levels 2^5 --group max:1-3,2").rows().len(), 8);
    sandbox.tway("generate a.pict -t most").refuses("or `max`");
}

#[test]
fn a_flag_may_stand_between_the_model_and_the_tests() {
    let sandbox = Sandbox::new();
    sandbox.write("a.pict", "A: 1, 2\nB: 1, 2").write("a.csv", "A,B,Result\n1,1,pass\n2,2,pass\n");
    sandbox.tway("verify a.pict -t 1 a.csv").exits(0);
    sandbox.tway("locate a.pict -q a.csv").exits(0);
    let run = sandbox.tway_with_input("locate --levels 2 - --json -", "P1,Result\n0,pass\n");
    assert_eq!(run.exits(0).json()["largest_suspect"], serde_json::Value::Null);
    sandbox.tway("verify a.pict").refuses("<SUITE>");
    sandbox.tway("verify --levels 2").refuses("name a suite");
    sandbox.tway("verify --levels 2 a.pict a.csv").refuses("cannot be used with --levels");
}
