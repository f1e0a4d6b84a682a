//! Models in the shapes that users of PICT and other generators have reported trouble with.

use crate::pict::{parts, pict};
use crate::support::Sandbox;

const PANE: &str = "Glass: clear, frosted\nOpens: yes, no\n";

fn generate(model: impl AsRef<[u8]>, options: &str) -> crate::support::Run {
    Sandbox::new().write("m.pict", model).tway(&format!("generate m.pict {options}"))
}

/// A line for each of `count` parameters with the same values.
fn alike(count: usize, values: &str) -> String {
    (0..count).map(|index| format!("P{index}: {values}\n")).collect()
}

#[test]
fn arithmetic_leaves_only_the_rows_that_satisfy_it() {
    let model = "Rows: 1, 4, 30\nSeats: 2, 6\nHall: 10, 100\n[Rows] * [Seats] <= [Hall];";
    let run = pict(model, "/o:3").exits(0);
    let valid =
        ["1 2 10", "1 6 10", "4 2 10", "1 2 100", "1 6 100", "4 2 100", "4 6 100", "30 2 100"];
    assert_eq!(parts(&run, &[0, 1, 2]), valid.map(String::from).into());
}

#[test]
fn one_parameter_may_gate_many() {
    let gate = |p| format!("IF [Mode] < 2 THEN [P{p}] = \"off\" ELSE [P{p}] <> \"off\";\n");
    let gates: String = (0..14).map(gate).collect();
    let run = pict(format!("Mode: 0, 1, 2, 3\n{}{gates}", alike(14, "off, a, b, c")), "").exits(0);
    assert_eq!((parts(&run, &[0, 14]).len(), parts(&run, &[1, 14]).len()), (2 + 2 * 3, 1 + 9));
}

#[test]
fn small_models_get_their_smallest_suites() {
    for (model, options, tests) in [
        (format!("{PANE}Frame: oak, pine, steel"), "", 6),
        (alike(3, "0, 1"), "/r:1", 4),
        (alike(3, "0, 1"), "/r:2", 4),
        (alike(4, "0, 1"), "/o:3", 8),
    ] {
        assert_eq!(pict(&model, options).exits(0).rows().len(), tests, "{model}");
    }
}

#[test]
fn two_large_parameters_give_exactly_their_product() {
    let values: Vec<String> = (0..300).map(|value| value.to_string()).collect();
    let run = pict(alike(2, &values.join(", ")), "").exits(0);
    assert_eq!((run.rows().len(), parts(&run, &[0, 1]).len()), (90_000, 90_000));
}

#[test]
fn values_are_spread_evenly() {
    let run = pict(alike(6, "0, 1"), "").exits(0);
    assert_eq!(run.rows().len(), 6);
    for column in 0..6 {
        let ones = run.rows().into_iter().filter(|row| row.as_bytes()[2 * column] == b'1');
        assert_eq!(ones.count(), 3, "{}", run.stdout);
    }
}

#[test]
fn no_encoding_loses_a_rule() {
    let rule = "IF [Glass] = \"frosted\" THEN [Opens] = \"no\";";
    let latin1 = [PANE.as_bytes(), b"# fen\xEAtre\n", rule.as_bytes()].concat();
    assert_eq!(pict(&latin1, "").exits(0).says("guessed").rows().len(), 3);
    assert_eq!(pict(&latin1, "--encoding latin1").exits(0).stderr, "");

    let text = "天気: 晴れ, 雨\n表の傘: あり, なし\nIF [天気] = \"雨\" THEN [表の傘] = \"あり\";";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = ["晴れ あり", "晴れ なし", "雨 あり"].map(String::from).into();
    for bytes in [text.as_bytes(), &utf16, &encoding_rs::SHIFT_JIS.encode(text).0] {
        assert_eq!(parts(&pict(bytes, "").exits(0), &[0, 1]), expected);
    }
}

#[test]
fn a_file_may_have_any_name() {
    let sandbox = Sandbox::new();
    sandbox.write("模型 ü.txt", PANE).write("种子.tsv", "Opens\nno\n");
    assert_eq!(sandbox.tway("pict '模型 ü.txt' /e:种子.tsv").exits(0).rows().len(), 4);
}

#[test]
fn an_unknown_parameter_stops_generate_and_only_warns_pict() {
    let model = format!("{PANE}IF [Glas] = \"clear\" THEN [Opens] = \"no\";");
    generate(&model, "").says("m.pict:3:4").refuses("did you mean `Glass`?");
    pict(&model, "").exits(0).says("m.txt:3:4").says("`Glas`, so this rule is skipped");
}

#[test]
fn slips_in_rules_are_shown_with_their_mend() {
    let run = |tail| generate(format!("{PANE}Width: 60, 90, \"any\"\n{tail}"), "");
    run(r#"[Width] = "60" OR "90";"#).refuses(r#"[Width] IN {"60", "90"}"#);
    run("[Lock] = 1;\nLock: 0, 1").refuses("a parameter follows a constraint");
    run(r#"[Width] <> "any";"#).exits(0).says(r#"write `"\"any\""`"#);
}

#[test]
fn a_submodel_bundles_in_pict_and_adds_nothing_as_mixed_strength() {
    let model = format!("{}Site: n, e, s, w\n{{ P0, P1, P2 }} @ 2", alike(3, "a, b, c"));
    for run in [pict(&model, ""), generate(&model, "--submodels bundled")] {
        assert_eq!((parts(&run, &[0, 1, 2]).len(), run.exits(0).rows().len()), (9, 36));
    }
    assert!(generate(&model, "").exits(0).says("adds nothing").rows().len() < 16);
}

#[test]
fn rules_between_submodels_lose_no_combination() {
    // Each of the eight combinations of the first needs its own configuration of the second.
    let ties: String = (0..3).map(|p| format!("[P{p}] = [P{}];\n", p + 3)).collect();
    let model = format!("{}{{ P0, P1, P2 }} @ 3\n{{ P3, P4, P5 }} @ 1\n{ties}", alike(6, "0, 1"));
    let run = pict(model, "/o:1").exits(0);
    assert_eq!((parts(&run, &[0, 1, 2]).len(), run.rows().len()), (8, 8));
}
