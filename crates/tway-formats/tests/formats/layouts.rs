//! Sheets with a row for each parameter.

use tway_formats::{ModelFile, ModelReader, Severity, SheetLayout};

use crate::support::*;

const EXPECTED: &str = "Cup: S|M|L; Milk: oat|cow";

fn read_in(layout: SheetLayout, text: &str) -> ModelFile {
    ModelReader::new().layout(layout).read_str("a.csv", text).unwrap()
}

#[test]
fn a_header_of_factors_and_levels_makes_each_row_a_parameter() {
    for text in [
        "Factor,Level 1,Level 2,Level 3\nCup,S,M,L\nMilk,oat,cow,\n",
        "Parameter name;Value1;Value2;Value3\nCup;S;M;L\nMilk;oat;;cow",
        "Parameters,Values\nCup,S,M,L\nMilk,oat,cow",
        "Factor,Levels\nCup,\"S, M, L\"\nMilk,\"oat,cow\"",
        "Name,Values\nCup,\"S\nM\nL\n\"\nMilk,oat; cow",
        "Test factor,Possible values\nCup,S | M | L\nMilk,oat|cow",
        "Factor,L1,L2,L3\nCup,S,M,L\nMilk,oat,cow",
        "Value A,Value B,Value C,Factor\nS,M,L,Cup\noat,cow,,Milk",
        "Levels,Factor\n\"S, M, L\",Cup\n\"oat, cow\",Milk",
        "Factor,Levels\nCup,\"S, M\"\n,L\nMilk,\"oat, cow\"",
        "Parameter,Value\nCup,S\n,M\n,L\nMilk,oat\n,cow",
        "Parameter,Value\nCup,S\nCup,M\nCup,L\nMilk,oat\nMilk,cow",
        "Our plan\n\n,Factor,1,2,3\n,Cup,S,M,L\n,Milk,oat,cow",
        "因子,水準1,水準2,水準3\nCup,S,M,L\nMilk,oat,cow",
    ] {
        let file = read_as("a.csv", text);
        assert_eq!(outline(file.model()), EXPECTED, "{text}");
        assert!(remarks(&file).contains("each row below is read as a parameter"), "{text}");
        assert!(file.diagnostics().iter().all(|remark| remark.severity() == Severity::Note));
    }
}

#[test]
fn a_comma_stays_in_a_number_and_in_a_cell_of_its_own() {
    let listed = read_as("a.csv", "Factor,Levels\nFee,\"5, 1,200\"\nCup,S");
    assert_eq!(outline(listed.model()), "Fee: 5|1,200; Cup: S");
    let nested = read_as("a.csv", "Factor,Levels\nCall,\"f(a, b), g\"\nFee,\"1,000\"\nN,\"1,100\"");
    assert_eq!(outline(nested.model()), "Call: f(a, b)|g; Fee: 1,000; N: 1|100");
    let apart = read_as("a.csv", "Factor,Levels\nCity,\"Paris, TX\"\nCup,S,M");
    assert_eq!(outline(apart.model()), "City: Paris, TX; Cup: S|M");
    assert_says(&apart.diagnostics()[1], 2, "read as one value");
}

#[test]
fn other_columns_are_named_as_unread_and_rules_have_a_row_or_a_column() {
    let file = read_as(
        "a.csv",
        "No.,Factor,Level 1,Level 2,Notes\n1,a,1,2,why\n2,b,1,2,\n3,[Rules],a < b",
    );
    assert_eq!(allowed(file.model()), ["1 2"]);
    assert_says(&file.diagnostics()[1], 1, "not read: `No.`, `Notes`");
    let file =
        read_as("a.csv", "Factor,Levels,[Rules]\na,\"1, 2\",\"[a] IN {1, 2}\"\nb,\"1, 2\",a > b");
    assert_eq!(allowed(file.model()), ["2 1"]);
    let file = read_as("a.csv", "Area,Factor,Levels,Level 1,Level 2\nBar,Cup,2,S,M");
    assert_eq!(outline(file.model()), "Cup: S|M");
    assert_says(&file.diagnostics()[1], 1, "not read: `Area`, `Levels`");
    assert_says(&refuse_as("a.csv", "Factor,Levels\n,x\na,y"), 2, "no parameter's name before it");
}

#[test]
fn without_such_a_header_rows_that_look_likelier_get_a_warning() {
    for text in [
        "Milk,oat,cow,soy\nCup,S,M,L\nShots,1,2,3",
        "Cup,S,M,L\nMilk,oat,cow,\nShots,1,2,3",
        "Shots,1,2\nIced,true,false",
        "Cup,\"S, M, L\"\nMilk,\"oat, cow\"",
        "Factor,Level\nCup,S\nMilk,oat",
        "Levels,Factor\nS,Cup\noat,Milk",
        "Feature,Option 1,Option 2\nCup,S,M\nMilk,Oat,Cow",
        "Browser,Edge,Opera,Safari\nOS,Windows,Linux,macOS\nRAM,4,8,16",
    ] {
        let file = read_as("a.csv", text);
        assert_only_says(&file, 1, "--layout rows");
        assert_eq!(remarks(&read_in(SheetLayout::Columns, text)), "");
        assert_eq!(read_in(SheetLayout::Columns, text).model(), file.model());
    }
    assert!(
        refuse_as("a.csv", "Milk,oat,cow\nCup,S,M,L\nLid,on,off")
            .to_string()
            .contains("--layout rows")
    );
}

#[test]
fn ordinary_columns_get_no_warning() {
    for text in [
        "OS,Cores,Debug\nLinux,2,true\nmacOS,8,false\nWindows,,",
        "Name,Size\nAnn,S\nBo,M",
        "a,b\nx,y\nz,w",
        "Zip,City\n10115,Berlin\nN1,London",
        "Level,Factor\n1,0.5\n2,1.5",
        "Form factor,Display options,CPU\nlaptop,HD,arm\ntablet,4K,x86",
        "Input,Value1,Value2,Operator\nkeys,1,2,add\nvoice,3,4,sub",
        "Name,Value\nann,\"1,000\"\nbo,\"2,000\"",
    ] {
        assert_eq!(remarks(&read_as("a.csv", text)), "", "{text}");
    }
}

#[test]
fn the_layout_can_be_chosen() {
    for text in ["Cup,S,M,L\nMilk,oat,cow", "Plan\nCup,\"S, M, L\"\nMilk,\"oat, cow\""] {
        assert_eq!(outline(read_in(SheetLayout::Rows, text).model()), EXPECTED);
    }
    let file = read_in(SheetLayout::Columns, "Factor,Levels\n0.5,3\n2,4");
    assert_eq!(outline(file.model()), "Factor: 0.5|2; Levels: 3|4");
    let pict = ModelReader::new().layout(SheetLayout::Rows).read_str("a.pict", "a: 1").unwrap();
    assert!(remarks(&pict).contains("no effect on the format `pict`"));
}

#[test]
fn a_column_that_only_labels_the_rows_is_no_parameter() {
    let file = read_as("a.csv", "Factor,Cup,Milk\nLevel 1,S,oat\nLevel 2,M,cow\nLevel 3,L,");
    assert_eq!(outline(file.model()), EXPECTED);
    assert_only_says(&file, 1, "only labels the rows");
}
