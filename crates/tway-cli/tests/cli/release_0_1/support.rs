use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::Sandbox;

/// A sandbox with `m.pict`. It has 11 possible pairs, which these five tests in `s.tsv` cover.
pub fn phones() -> Sandbox {
    let sandbox = Sandbox::new();
    let rule = "IF [OS] = \"Android\" THEN [Browser] = \"Chrome\";";
    let model = format!("OS: iOS, Android\nBrowser: Safari, Chrome\nCPU cores: 2, 8\n{rule}\n");
    let tests = "OS\tBrowser\tCPU cores\niOS\tSafari\t2\niOS\tSafari\t8\niOS\tChrome\t2\n\
                 Android\tChrome\t2\nAndroid\tChrome\t8\n";
    sandbox.write("m.pict", model).write("s.tsv", tests);
    sandbox
}

pub fn stored_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1")
}

/// A sandbox with a copy of every stored file.
pub fn stored() -> Sandbox {
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(stored_folder()).unwrap().map(Result::unwrap) {
        sandbox.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    sandbox
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

/// Asserts that `found` has all that was `promised`. Objects may gain fields.
#[track_caller]
pub fn assert_holds(found: &Value, promised: &Value) {
    assert_holds_except(found, promised, &[]);
}

/// As [`assert_holds`], but under the keys that are `free` only the types must agree.
#[track_caller]
pub fn assert_holds_except(found: &Value, promised: &Value, free: &[&str]) {
    if let Err(difference) = compare(found, promised, free, false) {
        panic!("{difference}\nin {found:#}");
    }
}

fn compare(found: &Value, promised: &Value, free: &[&str], is_free: bool) -> Result<(), String> {
    match (found, promised) {
        (Value::Object(found), Value::Object(promised)) if !promised.is_empty() => {
            promised.iter().try_for_each(|(key, promised)| {
                let found = found.get(key).ok_or(format!("/{key} is gone"))?;
                compare(found, promised, free, is_free || free.contains(&key.as_str()))
                    .map_err(|difference| format!("/{key}{difference}"))
            })
        }
        (Value::Array(found), Value::Array(promised)) if found.len() == promised.len() => {
            let mut items = found.iter().zip(promised);
            items.try_for_each(|(found, promised)| compare(found, promised, free, is_free))
        }
        (Value::Number(a), Value::Number(b)) if is_free && a.is_f64() == b.is_f64() => Ok(()),
        (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) if is_free => {
            Ok(())
        }
        _ if found == promised => Ok(()),
        _ => Err(format!(" is {found}, and was {promised}")),
    }
}
