//! Programs read these documents, so all that a version-1 fixture holds must stay as it is.

use serde_json::Value;

use crate::support::Sandbox;

#[track_caller]
fn assert_holds(document: &Value, fixture: &str) {
    compare(document, &serde_json::from_str(fixture).unwrap(), "");
}

/// Objects may gain fields. Nothing else may differ.
fn compare(found: &Value, promised: &Value, path: &str) {
    match (found, promised) {
        (Value::Object(found), Value::Object(promised)) => {
            for (key, promised) in promised {
                let found = found.get(key).unwrap_or_else(|| panic!("{path}/{key} is gone"));
                compare(found, promised, &format!("{path}/{key}"));
            }
        }
        (Value::Array(found), Value::Array(promised)) if found.len() == promised.len() => {
            found.iter().zip(promised).for_each(|(found, promised)| compare(found, promised, path));
        }
        _ if path == "/seconds" => assert!(found.is_f64()),
        _ => assert_eq!(found, promised, "{path}"),
    }
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: x, y\nIF [A] = 2 THEN [B] = \"x\";\n");
    sandbox.write("s.tsv", "A\tB\n1\tx\n2\ty\n1\tx\n");
    sandbox
}

#[test]
fn statistics_keep_to_version_1() {
    let sandbox = sandbox();
    sandbox.tway("generate m.pict --extend s.tsv --shard 2/3 --seed 9 --stats s.json").exits(0);
    assert_holds(&sandbox.json("s.json"), include_str!("../fixtures/stats-v1.json"));
}

#[test]
fn verify_keeps_to_version_1() {
    let found = sandbox().tway("verify m.pict s.tsv --group 1:B --format json").exits(1).json();
    assert_holds(&found, include_str!("../fixtures/verify-v1.json"));
}

#[test]
fn check_keeps_to_version_1() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "A: 1, 2\nB: x, y\n[A] = 1;\nIF [A] = 2 THEN [B] = \"x\";\n[A] > 0;\n");
    let found = sandbox.tway("check m.pict --format json").exits(0).json();
    assert_holds(&found, include_str!("../fixtures/check-v1.json"));
}
