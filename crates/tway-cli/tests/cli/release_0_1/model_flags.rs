//! The arguments that name a model, which five subcommands share.

use serde_json::{Value, json};

use super::support::{assert_holds, phones};
use crate::support::Sandbox;

fn check(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox.tway(&format!("check {arguments} --format json")).exits(0).json()
}

#[test]
fn a_model_comes_from_a_file_from_standard_input_or_from_levels() {
    let sandbox = phones();
    let piped = sandbox.tway_with_input("check - --format json", &sandbox.read("m.pict"));
    assert_eq!(piped.exits(0).json(), check(&sandbox, "m.pict"));

    let run = sandbox.tway("generate --levels '2 1^2'").exits(0);
    let mut rows = run.rows();
    rows.sort_unstable();
    assert!(run.stdout.starts_with("P1\tP2\tP3\n") && rows == ["0\t0\t0", "1\t0\t0"]);
}

#[test]
fn the_strength_is_two_unless_given_and_at_most_the_number_of_parameters() {
    let sandbox = Sandbox::new();
    for (flag, strength, required) in
        [("", 2, 24), ("-t 1", 1, 8), ("--strength 3", 3, 32), ("-t 9", 4, 16)]
    {
        let promised = json!({"strength": strength, "interactions": {"required": required}});
        assert_holds(&check(&sandbox, &format!("--levels 2^4 {flag}")), &promised);
    }
}

#[test]
fn groups_are_named_by_name_column_or_range_and_add_to_the_models() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2\n{ A, B, C } @ 3\n");
    let group = |names: [&str; 3]| json!({"strength": 3, "parameters": names});
    let added = check(&sandbox, "m.pict --group 3:B,C,D --group 3:1-2,4");
    let groups = [["A", "B", "C"], ["B", "C", "D"], ["A", "B", "D"]].map(group);
    assert_holds(&added["groups"], &json!(groups));
    assert_eq!(check(&sandbox, "m.pict --no-model-groups")["groups"], json!([]));
}

#[test]
fn every_model_format_can_be_named() {
    let sandbox = Sandbox::new();
    sandbox.tway("generate --levels 3 --format xlsx -o xlsx").exits(0);
    assert_eq!(check(&sandbox, "xlsx --model-format xlsx")["values"], 3);

    let xml = r#"<System name="s"><Parameters><Parameter name="A" type="0">
        <values><value>1</value><value>2</value></values></Parameter></Parameters></System>"#;
    for (format, text) in [
        ("pict", "A: 1, 2\n"),
        ("acts", "[Parameter]\nA (int): 1, 2\n"),
        ("acts-xml", xml),
        ("ctwedge", "Model m\nParameters:\nA: Boolean\n"),
        ("casa", "1\n1\n2\n"),
        ("dimacs", "p cnf 1 0\n"),
        ("json", r#"{"version": 1, "parameters": [{"name": "A", "values": [1, 2]}]}"#),
        ("csv", "A\n1\n2\n"),
    ] {
        let found = check(sandbox.write("model", text), &format!("model --model-format {format}"));
        assert_holds(&found, &json!({"parameters": 1, "values": 2}));
        sandbox.tway("check model --model-format xlsx").exits(2);
    }
}

/// Each flag is needed to read this model, in which the byte E9 is a Greek letter.
const DIALECT: &[u8] = b"a: 1,5/one; \xE9\nA: 1; !0\n";
const DIALECT_FLAGS: &str = "--separator ';' --alias-separator / --negative-prefix ! \
                             --case-sensitive --encoding windows-1253";

#[test]
fn the_marks_of_picts_language_and_the_encoding_can_be_set() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", DIALECT);
    let run = sandbox.tway(&format!("generate m.pict {DIALECT_FLAGS}")).exits(0);
    assert_eq!(run.rows().len(), 4);
    run.prints("a\tA\n").prints("1,5\t").prints("one\t").prints("ι\t!0");

    sandbox.write("m.pict", "A: 1, !0\nB: 1, !0\n");
    assert_eq!(check(&sandbox, "m.pict --negative-prefix !")["interactions"]["required"], 3);
}

#[test]
fn every_subcommand_that_reads_a_model_takes_all_these_flags() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", DIALECT).write("levels.tsv", "P1\tResult\n0\tpass\n");
    sandbox.write("s.tsv", b"a\tA\tResult\none\t1\tpass\n\xE9\t1\tpass\none\t!0\tpass\n");
    let flags = format!("{DIALECT_FLAGS} --model-format pict --no-model-groups --group 1:1");
    let mut subcommands = vec!["generate", "check", "verify", "locate"];
    subcommands.extend(cfg!(unix).then_some("run"));
    for name in subcommands {
        let takes_tests = matches!(name, "verify" | "locate");
        let (tests, of_levels) = if takes_tests { ("s.tsv", "levels.tsv") } else { ("", "") };
        let program = if name == "run" { "-- true" } else { "" };
        sandbox.tway(&format!("{name} m.pict {tests} {flags} -t 1 -q {program}")).exits(0);
        sandbox
            .tway(&format!("{name} --levels 1 {of_levels} --strength 1 --quiet {program}"))
            .exits(0);
    }
}
