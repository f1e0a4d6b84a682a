use tway::limits::DEPTH;
use tway_formats::Kind;

use crate::support::*;

const FREE: &str = "features\n R\n  optional\n   A\n   B\n   C\nconstraints\n ";

#[test]
fn every_part_of_the_boolean_level_is_read() {
    let file = read(
        "/* A kettle,\n   in two lines. */\nnamespace home.kettle\n\
         include\n\tBoolean.group-cardinality\n\
         imports\nfeatures // the tree\n\tK {abstract, Price -1.5, Tags ['a, }', [2], {x}]}\n\
         \t\tmandatory\n\t\t\tBoolean \"Lid 2,0\" {abstract false,\n\tconstraint S => L}\n\n\
         \t\t[1..2]\n// a comment\n\t\t\tS {constraints [!T, S | (L)]}\n\t\t\tL {abstract true}\n\
         \t\t\tT {Info {abstract}}\nconstraints\n\t(T =>\n\"Lid 2,0\" & L) /* why */",
    );
    let model = file.model();
    assert_eq!((model.covered(), &*remarks(&file)), (&[1, 2, 4][..], ""));
    assert_eq!(selections(model), ["KLid 2,0L", "KLid 2,0SL"]);
    let rules = model.rules().iter().map(|rule| (rule.line().unwrap(), rule.text()));
    let expected = [
        (8, "K is the root"),
        (10, "\"Lid 2,0\" => K"),
        (10, "K => \"Lid 2,0\""),
        (15, "S => K"),
        (16, "L => K"),
        (17, "T => K"),
        (13, "K => S | L | T"),
        (13, "at most 2 of S, L, T"),
        (11, "S => L"),
        (15, "!T"),
        (15, "S | (L)"),
        (19, "(T =>\n\"Lid 2,0\" & L)"),
    ];
    assert_eq!(Vec::from_iter(rules), expected);
}

#[test]
fn operators_bind_as_in_the_grammar() {
    for (bare, bracketed) in [
        ("!A & B | C", "((!A) & B) | C"),
        ("A | B & C", "A | (B & C)"),
        ("A | B => C", "(A | B) => C"),
        ("A <=> B => C", "A <=> (B => C)"),
        ("A => B <=> C", "(A => B) <=> C"),
        ("A => B => C", "(A => B) => C"),
    ] {
        let [bare, bracketed] = [bare, bracketed].map(|rule| read(&format!("{FREE}{rule}")));
        assert_eq!(selections(bare.model()), selections(bracketed.model()));
    }
    assert_only_says(&read(&format!("{FREE}A => B => C")), 8, "is read as `(a => b) => c`");
}

#[test]
fn files_as_people_type_them_mean_the_same() {
    let plain = "features\n\tR\n\t\tor\n\t\t\t\"A\"\n\t\t\tB\nconstraints\n\tA => B\n";
    for text in [
        plain.replace('\t', "  "),
        plain.replace('\t', "\u{a0}\u{a0}"),
        plain.replace('\n', " \t\r\n"),
        format!("    {}", plain.replace('\n', "\n    ")),
        plain.replace("\"A\"", "“A”").replace("=>", "＝＞"),
        plain.replace("features", "Features").replace("or", "OR").replace("\tA =>", "A =>"),
    ] {
        let file = read(&text);
        assert_eq!(
            (selections(file.model()), &*remarks(&file)),
            (vec!["RAB".into(), "RB".into()], "")
        );
    }
    let mixed = plain.replace("\t\t\tB", &format!("{:24}B", ""));
    assert_only_says(&read(&mixed), 5, "tabs and spaces are mixed");
}

#[test]
fn a_model_without_concrete_features_covers_all() {
    let file = read("features\n R {abstract}\n  optional\n   A {abstract}");
    assert_only_says(&file, 2, "every feature is abstract");
    assert_eq!(file.model().covered(), [0, 1]);
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    assert_says(&refuse("imports\n sub as s\nfeatures\n R"), 1, "imports are not supported");
    for (feature, words) in [
        ("Integer A", "the type `Integer`"),
        ("String \"A\"", "the type `String`"),
        ("A cardinality [1..3]", "cardinalities of features"),
        ("sub.A", "imported features"),
        ("A {constraint sum(R, Price) < 3}", "functions such as `sum`"),
    ] {
        assert_says(&refuse(&format!("features\n R\n  or\n   {feature}")), 4, words);
    }
    for (rule, words) in [
        ("A.Price > 3", "attributes"),
        ("A => B + C == 1", "arithmetic"),
        ("A != B", "comparisons"),
        ("1.5 < A", "arithmetic"),
        ("'x' == A", "strings"),
        ("avg(Price) < 3", "`avg`"),
    ] {
        assert_says(&refuse(&format!("{FREE}{rule}")), 8, words);
    }
}

#[test]
fn faults_are_shown() {
    for (tree, line, words) in [
        ("", 1, "expected the root feature"),
        (" R\n S", 3, "`S` is a second root"),
        (" R\nS", 3, "expected `constraints`"),
        (" R\n  A", 3, "under a feature comes a group"),
        (" R\n  or\n   or", 4, "expected a feature, found `or`"),
        (" R\n  or\n     A\n    B", 5, "indented like none"),
        (" R\n  or\n   R", 4, "the first is on line 2"),
        (" R\n  or", 3, "asks for 1 of its features, but has 0"),
        (" R\n  [2..1]\n   A", 3, "at least 2 and at most 1"),
        (" R\n  [-1]\n   A", 3, "a number of features"),
        (" Big box", 2, "needs double quotes"),
        (" \"R\n", 2, "quote is not closed"),
        (" \"\"", 2, "has no name"),
        (" R /* x", 2, "has no `*/`"),
        (" R {Price 3 abstract}", 2, "expected `,` or `}`"),
        (" R {abstract yes}", 2, "`true`, `false`"),
        (" R {constraint R R}", 2, "the end of the attribute"),
        (" R {abstract,\n  or\n   A", 4, "the bracket on line 2 is still open"),
        (" Radio\nconstraints\n Radoi", 4, "did you mean `Radio`?"),
        (" \"A B\"\nconstraints\n \"A\u{a0}B\"", 4, "by the non-breaking space"),
        (" R\nconstraints\n R &\n R", 4, "found the end of the line"),
        (" R\nconstraints\n R R", 4, "expected an operator"),
    ] {
        assert_says(&refuse_as("m.uvl", format!("features\n{tree}")), line, words);
    }
}

#[test]
fn only_true_nesting_is_limited() {
    let nested = |depth| format!("{FREE}{}A{}", "(B | ".repeat(depth), ")".repeat(depth));
    assert_eq!(selections(read(&nested(DEPTH)).model()).len(), 6);
    assert_eq!(selections(read(&format!("{FREE}A{}", " | !B".repeat(5000))).model()).len(), 6);
    let long = |link: &str| format!("{FREE}{}A", link.repeat(100_000));
    for text in [nested(DEPTH + 1), long("!"), long("A => "), long("A <=> ")] {
        assert_eq!(refuse(&text).kind(), Kind::Limit);
    }
    let lists = format!("features\n R {{x {}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(selections(read(&lists).model()), ["R"]);
}
