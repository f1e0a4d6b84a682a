use tway_formats::Kind;

use crate::support::*;

const FREE: &str = "<and name='R'><feature name='A'/><feature name='B'/><feature name='C'/></and>";

/// A model with its tree on line 2 and its rules on line 3.
fn document(tree: &str, rules: &str) -> String {
    format!(
        "<featureModel>\n<struct>{tree}</struct>\n<constraints>{rules}</constraints></featureModel>"
    )
}

#[test]
fn metadata_has_no_effect() {
    let file = read(
        "<?xml version='1.0'?>\n<extendedFeatureModel><properties><graphics key='k'/></properties>\
         <struct><alt abstract='true' name='R'><description>R &amp; D</description>\
         <feature mandatory='true' hidden='true' name='A'><attribute name='Price'/></feature>\
         <feature mandatory='true' coordinates='1, 2' name='B'/></alt></struct>\
         <constraints><rule><tags>t</tags><var>R</var></rule></constraints>\
         <featureOrder userDefined='true'><feature name='B'/></featureOrder>\
         </extendedFeatureModel>",
    );
    assert_eq!((file.model().covered(), &*remarks(&file)), (&[1, 2][..], ""));
    assert_eq!(selections(file.model()), ["RA", "RB"]);
}

#[test]
fn the_lone_member_of_a_group_is_needed() {
    for (kind, expected) in [("alt", &["RA"][..]), ("or", &["RA"]), ("and", &["R", "RA"])] {
        let tree = format!("<{kind} name='R'><feature name='A'/></{kind}>");
        assert_eq!(selections(read(&document(&tree, "")).model()), expected);
    }
}

#[test]
fn a_rule_is_spelled_out() {
    let [a, b, c] = ["A", "B", "C"].map(|name| format!("<var>{name}</var>"));
    for (formula, text, valid) in [
        (format!("<disj>{a}<disj>{b}<not>{c}</not></disj></disj>"), "A | B | !C", 7),
        (format!("<imp>{a}<not><conj>{b}{c}</conj></not></imp>"), "A => !(B & C)", 7),
        (format!("<eq>{a}{b}</eq>"), "A <=> B", 4),
        (format!("<atmost1>{a}{b}<not>{c}</not></atmost1>"), "at most 1 of (A, B, !C)", 4),
    ] {
        let model = read(&document(FREE, &format!("<rule>{formula}</rule>"))).into_model();
        let rule = model.rules().last().unwrap();
        assert_eq!((rule.text(), rule.line(), selections(&model).len()), (text, Some(3), valid));
    }
}

#[test]
fn faults_are_shown() {
    for (tree, line, words) in [
        ("", 1, "has no features"),
        ("<feature name='R'/><feature name='S'/>", 2, "second root"),
        ("<and name='R'><faeture name='A'/></and>", 2, "`<faeture>` is not supported"),
        ("<and name='R'><feature/></and>", 2, "`name` is missing"),
        ("<feature name='R' abstract='yes'/>", 2, "not `yes`"),
        ("<and name='R'>", 2, "malformed XML"),
    ] {
        assert_says(&refuse(&document(tree, "")), line, words);
    }
    for (rule, words) in [
        ("", "`<rule>` needs 1 condition, but has 0"),
        ("<imp><var>A</var></imp>", "`<imp>` needs 2 conditions, but has 1"),
        ("<var>D</var>", "no feature is named `D`"),
        ("<disj><var>A</var><disj/></disj>", "`<disj>` has no conditions"),
        ("<unknown/>", "`<unknown>` is not supported"),
        ("<atmost1><atmost1/></atmost1>", "within another"),
    ] {
        assert_says(&refuse(&document(FREE, &format!("<rule>{rule}</rule>"))), 3, words);
    }
    let with = |part: &str| document(FREE, "").replace("<struct>", &format!("{part}<struct>"));
    assert_says(&refuse(&with("<imports><model/></imports>")), 2, "imports are not supported");
    assert_only_says(&read(&with("<constraint/>")), 2, "did you mean `constraints`?");
}

#[test]
fn only_true_nesting_is_limited() {
    let nested = |open: &str, close: &str| {
        let formula = format!("{}<var>A</var>{}", open.repeat(20_000), close.repeat(20_000));
        document(FREE, &format!("<rule>{formula}</rule>"))
    };
    let model = read(&nested("<disj><var>B</var>", "</disj>")).into_model();
    assert_eq!(selections(&model).len(), 6);
    assert!(model.rules().last().unwrap().text().ends_with("B | ..."));
    assert_eq!(refuse(&nested("<not>", "</not>")).kind(), Kind::Limit);

    let path: String = (0..20_000).map(|level| format!("<and name='F{level}'>")).collect();
    let deep = read(&document(&(path + &"</and>".repeat(20_000)), ""));
    assert_eq!(deep.model().rules().len(), 20_000);
}
