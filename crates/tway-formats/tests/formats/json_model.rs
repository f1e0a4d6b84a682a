use serde_json::{Value, json};
use tway::Group;
use tway_formats::ModelReader;

use crate::support::*;

const FIXTURE: &str = include_str!("fixtures/model-v1.json");
const SCHEMA: &str = include_str!("../../schema/model-v1.json");

#[test]
fn version_1_is_read() {
    let model = read(FIXTURE).into_model();
    assert_eq!(outline(&model), "Roast: light|dark; Shots: 1|2|2.5|-1; Iced: true|false");
    let dark = &model.parameters()[0].values()[1];
    assert_eq!(
        (dark.aliases(), dark.weight(), dark.is_negative()),
        (&["French".to_owned()][..], 3, false)
    );
    assert!(model.parameters()[1].values()[3].is_negative());
    assert_eq!((model.strength(), model.groups()), (1, &[Group::new(2, [0, 2])][..]));
    let light = ["light 2 true", "light 2 false", "light 2.5 true", "light 2.5 false"];
    let dark = ["dark 1 false", "dark 2 true", "dark 2 false", "dark -1 false"];
    assert_eq!(allowed(&model), [light, dark].concat());
}

#[test]
fn a_cover_is_a_list_of_names() {
    let with = |cover| FIXTURE.replace(r#""strength": 1"#, &format!(r#""cover": {cover}"#));
    assert_eq!(read(&with(r#"["Iced", "Roast"]"#)).model().covered(), [0, 2]);
    assert_says(&refuse(&with(r#"["Ice"]"#)), 10, "did you mean `Iced`?");
    assert_says(&refuse(&with("[]")), 10, "the cover has no parameters");
}

#[test]
fn numbers_keep_their_spelling() {
    let file = read(r#"{"version": 1, "parameters": [{"name": "v", "values": [1.10, 1.1, 1e3]}]}"#);
    assert_eq!(outline(file.model()), "v: 1.10|1.1|1e3");
}

#[test]
fn faults_are_shown() {
    for (from, to, line, words) in [
        ("\"version\": 1,", "\"version\": 2, \"new\": 0,", 3, "upgrade tway"),
        ("\"rules\"", "\"rule\"", 12, "did you mean `rules`"),
        ("\"strength\": 1,", "\"rules\": [],", 12, "occurs twice"),
        ("French", "light", 6, "already in use"),
        ("French", "\\u0000", 6, "NUL"),
        ("Iced =>", "Icde =>", 13, "did you mean `Iced`"),
        ("[Shots]", "[Shoots]", 14, "did you mean"),
        ("\"light\", \"Shots\"", "\"lite\", \"Shots\"", 15, "has no value `lite`"),
        ("true, false]", "true, false,]", 8, "no comma after the last item"),
        ("\"Iced\", \"v", "“Iced”, \"v", 8, "curly quote"),
    ] {
        assert_says(&refuse(&FIXTURE.replace(from, to)), line, words);
    }
    assert_says(
        &refuse(&format!("{{\"version\": 1, \"parameters\": {}", "[".repeat(100_000))),
        1,
        "malformed",
    );
}

/// JSON Schema, as far as the published one uses it.
fn conforms(root: &Value, schema: &Value, value: &Value) -> bool {
    let members = || value.as_object().into_iter().flatten();
    let at_least = |size: Option<usize>, least: &Value| {
        size.is_none_or(|size| size as u64 >= least.as_u64().unwrap())
    };
    schema.as_object().unwrap().iter().all(|(keyword, rule)| match keyword.as_str() {
        "$schema" | "$defs" | "title" | "description" => true,
        "$ref" => conforms(root, root.pointer(&rule.as_str().unwrap()[1..]).unwrap(), value),
        "anyOf" => rule.as_array().unwrap().iter().any(|option| conforms(root, option, value)),
        "const" => rule.as_f64() == value.as_f64(),
        "type" => match value {
            Value::Null => false,
            Value::Bool(_) => rule == "boolean",
            Value::Number(number) => {
                rule == "number" || (rule == "integer" && number.as_f64().unwrap().fract() == 0.0)
            }
            Value::String(_) => rule == "string",
            Value::Array(_) => rule == "array",
            Value::Object(_) => rule == "object",
        },
        "minimum" => value.as_f64().is_none_or(|number| number >= rule.as_f64().unwrap()),
        "maximum" => value.as_f64().is_none_or(|number| number <= rule.as_f64().unwrap()),
        "minLength" => at_least(value.as_str().map(str::len), rule),
        "minItems" => at_least(value.as_array().map(Vec::len), rule),
        "minProperties" => at_least(value.as_object().map(|object| object.len()), rule),
        "items" => value.as_array().into_iter().flatten().all(|item| conforms(root, rule, item)),
        "required" => {
            rule.as_array().unwrap().iter().all(|key| value.get(key.as_str().unwrap()).is_some())
        }
        "properties" => {
            members().all(|(key, member)| rule.get(key).is_none_or(|s| conforms(root, s, member)))
        }
        "additionalProperties" => members()
            .filter(|(key, _)| schema["properties"].get(key).is_none())
            .all(|(_, member)| rule != false && conforms(root, rule, member)),
        other => panic!("the keyword `{other}` is not checked"),
    })
}

/// The document with one part replaced, removed or added, in every way.
fn mutations(value: &Value) -> Vec<Value> {
    let mut all = vec![
        json!(null),
        json!(true),
        json!(0),
        json!(1.0),
        json!(1.5),
        json!(1e10),
        json!(""),
        json!([]),
        json!({}),
    ];
    let mut edit = |change: &dyn Fn(&mut Value)| {
        all.push(value.clone());
        change(all.last_mut().unwrap());
    };
    for (key, member) in value.as_object().into_iter().flatten() {
        edit(&|copy| drop(copy.as_object_mut().unwrap().remove(key)));
        edit(&|copy| copy["surplus"] = member.clone());
        mutations(member).iter().for_each(|mutant| edit(&|copy| copy[key] = mutant.clone()));
    }
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        mutations(item).iter().for_each(|mutant| edit(&|copy| copy[index] = mutant.clone()));
    }
    all
}

#[test]
fn the_reader_and_the_schema_accept_the_same_shapes() {
    use tway_formats::Kind::{Syntax, Type, UnknownName, UnknownValue};

    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let mut fixture: Value = serde_json::from_str(FIXTURE).unwrap();
    fixture["cover"] = json!(["Roast", "Shots"]);
    assert!(conforms(&schema, &schema, &fixture));
    let reader = ModelReader::new().format(tway_formats::ModelFormat::Json);
    let mut accepted = 0;
    for document in mutations(&fixture) {
        match (
            conforms(&schema, &schema, &document),
            reader.read_str("model", &document.to_string()),
        ) {
            (true, Ok(_)) => accepted += 1,
            // No schema knows which names and values the rules may use.
            (true, Err(error)) => {
                assert!(matches!(error.kind(), Type | UnknownName | UnknownValue), "{error}")
            }
            (false, Ok(_)) => panic!("only the reader accepts {document}"),
            (false, Err(_)) => {}
        }
    }
    assert!(accepted > 20);

    let mut undocumented = fixture;
    undocumented["surplus"] = json!(0);
    let error = reader.read_str("model", &undocumented.to_string()).unwrap_err();
    let mut keys: Vec<_> =
        error.help().unwrap().trim_start_matches("the keys here are ").split(", ").collect();
    keys.sort_unstable();
    let mut documented: Vec<_> = schema["properties"].as_object().unwrap().keys().collect();
    documented.sort_unstable();
    assert_eq!(error.kind(), Syntax);
    assert_eq!(keys, documented);
}
