use serde_json::json;

use crate::support::Sandbox;

const MODEL: &str = "Disk: ssd, hdd, tape\nNet: wired, radio\nRack: r1, r2, r3\n\
                     IF [Disk] = \"tape\" THEN [Net] = \"wired\";\n";

#[test]
fn a_complete_suite_gains_nothing() {
    let sandbox = Sandbox::new();
    let first = sandbox.tway("generate examples/checkout.pict --effort fast").stdout;
    let again =
        sandbox.tway_with_input("generate examples/checkout.pict --extend - --seed 5", &first);
    assert_eq!(again.exits(0).says("added nothing").stdout, first);
}

#[test]
fn a_new_value_and_a_new_parameter_keep_every_old_row() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", MODEL).tway("generate m.pict --effort fast -o s.tsv").exits(0);
    let old = sandbox.read("s.tsv");
    sandbox.write("m.pict", MODEL.replace("r3", "r3, r4\nFan: on, off"));
    sandbox
        .tway("generate m.pict --extend s.tsv -o s.tsv")
        .exits(0)
        .says("the old rows get values for Fan");
    let new = sandbox.read("s.tsv");
    assert!(new.lines().count() >= old.lines().count() + 3);
    assert!(new.lines().zip(old.lines()).all(|(new, old)| new.starts_with(old)));
    sandbox.tway("verify m.pict s.tsv").exits(0);
}

#[test]
fn each_old_row_is_accounted_for() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", MODEL).write(
        "old.csv",
        "Disk,Net,Rack\nssd,radio,r1\nhdd,,r2\ntape,radio,r3\nsdd,wired,r3\ntape,wired,r1\ntape,radio,r1\nx,y,z\n",
    );
    let run = sandbox
        .tway("generate m.pict --extend old.csv --stats s.json")
        .exits(0)
        .says("old row 3 (line 4) is changed\n  breaks line 4: IF [Disk] = \"tape\"")
        .says("\n  now Net=wired\n")
        .says("old row 4 (line 5) is changed\n  `sdd` is not a value of Disk; did you mean")
        .says("old row 5 has the rest of it")
        .says("kept 2: old rows 1, 5\ncompleted 1: old row 2\nchanged 2: old rows 3-4\ndropped 2: old rows 6-7\n");
    let rows = run.rows();
    assert_eq!(
        [rows[0], rows[2], rows[4]],
        ["ssd\tradio\tr1", "tape\twired\tr3", "tape\twired\tr1"]
    );
    assert!(
        rows[1].starts_with("hdd\t")
            && rows[1].ends_with("\tr2")
            && rows[3].ends_with("\twired\tr3")
    );

    let account = &sandbox.json("s.json")["extend"];
    assert_eq!(account["added"], rows.len() - 5);
    assert_eq!(account["old_rows"][2]["new_values"], json!({ "Net": "wired" }));
    assert_eq!(account["old_rows"][3]["cause"]["unknown_values"], json!({ "Disk": "sdd" }));
    assert_eq!(account["old_rows"][5]["new_row"], json!(null));
}

#[test]
fn extra_columns_stay_with_their_rows_and_in_their_place() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", MODEL);
    sandbox.write(
        "s.csv",
        "Id,Disk,Net,Rack,Owner\nT1,x,y,z,a\nT2,ssd,radio,r1,b\nT3,hdd,wired,r2,c\n",
    );
    let shard = sandbox.tway("generate m.pict --extend s.csv --shard 2/2").exits(0);
    assert_eq!(shard.rows()[0], "T3\thdd\twired\tr2\tc");

    sandbox.tway("generate m.pict --extend s.csv -o s.csv").exits(0).says("carried over");
    assert!(sandbox.read("s.old.csv").contains("T1,x,y,z,a"));
    let new = sandbox.read("s.csv");
    let lines: Vec<_> = new.lines().collect();
    assert_eq!(lines[..3], ["Id,Disk,Net,Rack,Owner", "T2,ssd,radio,r1,b", "T3,hdd,wired,r2,c"]);
    assert!(lines[3].starts_with(',') && lines[3].ends_with(','));
}

#[test]
fn aliases_keep_their_spelling() {
    let sandbox = Sandbox::new();
    sandbox.write("m.pict", "OS: Windows | Win10 | Win11\nRAM: 2, 4, 8\n");
    let run = sandbox
        .tway_with_input("generate m.pict --extend -", "OS\tRAM\nWin11\t2\nWIN11\t4\nWindows\t8\n");
    assert_eq!(run.exits(0).rows(), ["Win11\t2", "Win11\t4", "Windows\t8"]);
}

#[test]
fn a_models_own_tests_count_only_when_asked_for() {
    let sandbox = Sandbox::new();
    sandbox
        .tway("generate examples/printer.acts --effort fast")
        .exits(0)
        .says("the model's file holds 2 tests");
    let run = sandbox
        .tway("generate examples/printer.acts --extend examples/printer.acts --effort fast")
        .exits(0);
    assert_eq!(run.rows()[..2], ["A4\t1\ttrue\tfalse\t1", "Envelope\t3\tfalse\ttrue\t99"]);
    sandbox
        .tway("generate examples/printer.acts --extend examples/printer.acts -o examples/printer.acts")
        .refuses("it is also the model");
}

#[test]
fn a_failure_leaves_the_old_suite_whole() {
    let sandbox = Sandbox::new();
    let old = "Disk\tNet\tRack\nssd\tradio\tr1\nhdd\twired\tr2\n";
    sandbox.write("s.tsv", old).write("m.pict", MODEL);
    sandbox
        .write("contradiction.pict", format!("{MODEL}[Disk] = \"tape\" AND [Net] = \"radio\";\n"));
    sandbox.write("other.pict", "Disk: a, b\nNet: c, d\nRack: e, f\n");
    for (arguments, message) in [
        ("contradiction.pict", "contradict"),
        ("other.pict", "no row of the suite to extend"),
        ("m.pict --max-tests 1", "no room for the 2 tests"),
        ("m.pict --shard 1/2", "one shard would replace the whole suite"),
        ("m.pict --stats s.tsv", "it is also where the suite goes"),
    ] {
        sandbox.tway(&format!("generate {arguments} --extend s.tsv -o s.tsv")).refuses(message);
        assert_eq!(sandbox.read("s.tsv"), old);
    }
}

#[test]
fn a_file_with_more_than_its_table_is_copied_before_it_is_replaced() {
    let sandbox = Sandbox::new();
    let old = "Storage tests\n\nDisk,Net,Rack\nssd,radio,r1\n";
    sandbox.write("m.pict", MODEL).write("s.csv", old).write("s.old.csv", "older");
    sandbox.tway("generate m.pict --extend s.csv -o s.csv").exits(0).says("is now s.old2.csv");
    sandbox.tway("generate m.pict --extend s.csv -o s.csv").exits(0);
    assert_eq!([sandbox.read("s.old2.csv"), sandbox.read("s.old.csv")], [old, "older"]);
    assert_eq!(sandbox.files(), ["m.pict", "s.csv", "s.old.csv", "s.old2.csv"]);
}
