//! `--cover`, and the files that have a cover of their own.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn every_command_keeps_to_the_cover() {
    let (sandbox, model) = (Sandbox::new(), "--levels '2 3 9^2' --cover p2,1");
    sandbox.tway(&format!("generate {model} -o s.tsv --stats s.json")).says("6 tests, optimal");
    let checked = sandbox.tway(&format!("check {model} --format json")).exits(0).json();
    let verified = sandbox.tway(&format!("verify {model} s.tsv --format json")).exits(0).json();
    for document in [sandbox.json("s.json"), checked, verified] {
        assert_eq!(document["cover"], json!(["P1", "P2"]));
        assert_eq!(document["interactions"]["required"], 6);
    }
    sandbox.tway(&format!("check {model}")).prints("strength      2 over 2 of 4 parameters\n");
    sandbox.tway(&format!("verify {model} s.tsv")).prints("strength 2 over 2 of 4 parameters");
    let all = sandbox.tway("verify --levels '2 3 9^2' s.tsv --format json").exits(1).json();
    assert_eq!(all.get("cover"), Some(&json!(null)));
    let extended = sandbox.tway(&format!("generate {model} --extend s.tsv")).exits(0);
    assert_eq!(extended.stdout, sandbox.read("s.tsv"));
}

#[test]
fn the_strength_is_at_most_the_size_of_the_cover() {
    let sandbox = Sandbox::new();
    let run = sandbox.tway("generate --levels 3^5 --cover 4");
    assert_eq!((run.rows().len(), run.stderr.trim()), (3, "3 tests, optimal"));
    let run = sandbox.tway("generate --levels 3^5 --cover 1-3 -t max");
    assert_eq!((run.rows().len(), run.stderr.trim()), (27, "27 tests, optimal"));
    let run = sandbox.tway("generate --levels 3^5 --cover 1-2 -t 3");
    assert_eq!(run.says("covers only 2 parameters, so the strength is 2").rows().len(), 9);
}

#[test]
fn a_group_is_needless_only_within_the_cover() {
    let sandbox = Sandbox::new();
    sandbox.tway("generate --levels '2^3 5' --cover 1-3 --group 2:1-2").says("adds nothing");
    let run = sandbox.tway("generate --levels '2^3 5' --cover 1-3 --group 2:3-4");
    assert_eq!(run.stderr.trim(), "10 tests, optimal");
}

#[test]
fn a_wrong_member_is_named() {
    let sandbox = Sandbox::new();
    sandbox.tway("generate --levels 2^3 --cover 1-4").refuses("--cover: `1-4` is not within");
    sandbox.tway("check examples/checkout.pict --cover OS,Browsr").refuses("mean `Browser`?");
}

#[test]
fn the_list_in_a_dimacs_file_gets_a_note_until_the_flag_is_given() {
    let sandbox = Sandbox::new();
    sandbox.write("m.cnf", "c p show 1 2 0\np cnf 4 1\n1 -3 0\n");
    sandbox.tway("check m.cnf").says("pass --cover 1-2").prints("23 to cover");
    assert_eq!(sandbox.tway("check m.cnf --cover 1-2").prints("4 to cover").stderr, "");
}

#[test]
fn the_flag_replaces_the_cover_of_a_feature_model() {
    let sandbox = Sandbox::new();
    sandbox.write("m.uvl", "features\n R {abstract}\n  or\n   A\n   B\n");
    assert_eq!(sandbox.tway("generate m.uvl").stderr.trim(), "3 tests, optimal");
    let run = sandbox.tway("generate m.uvl --cover R,A").says("R=false");
    assert_eq!(run.rows().len(), 2);
}
