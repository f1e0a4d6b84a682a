use std::fs::{self, File};
use std::io::Write;

use clap::Parser;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Args, compare};

/// Stands in for tway. A suite has a row for each line of the model, and the lower bound is 2.
/// Each call is logged. The model's text says how to fail.
const MOCK: &str = r#"#!/bin/sh
echo "$@" >> "$0.log"
case "$1 $(cat "$2")" in
  "generate refused") exit 2 ;;
  "generate slow") exec sleep 60 ;;
  "verify wrong") exit 1 ;;
  generate*) for stats; do :; done; echo '{"lower_bound": 2}' > "$stats"; echo header; cat "$2" ;;
esac
"#;

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    args: Args,
}

struct Run {
    /// The cells of each line without the last, and a model's without its seconds too.
    lines: Vec<String>,
    calls: String,
    error: String,
}

/// `DIR` in the arguments stands for the folder of the table.
fn sizes(table: &str, arguments: &str) -> Run {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    fs::create_dir(folder.join("more")).unwrap();
    for (name, text) in [
        ("table.tsv", table),
        ("a.constraints", "1\n"),
        ("a.model", "1\n2\n3\n"),
        ("refused", "refused\n"),
        ("slow.txt", "slow\n"),
        ("wrong.pict", "wrong\n"),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    let packed = File::create(folder.join("more/b.cnf.gz")).unwrap();
    GzEncoder::new(packed, Compression::fast()).write_all(b"1\n2\n3\n4\n5\n").unwrap();
    // A script that this process wrote could still be open in another test's child, and not run.
    let install = r#"printf %s "$1" > tway && chmod +x tway"#;
    let mut shell = std::process::Command::new("sh");
    assert!(
        shell.args(["-c", install, "sh", MOCK]).current_dir(folder).status().unwrap().success()
    );

    let line = format!("sizes --tway DIR/tway DIR/table.tsv {arguments}");
    let words = line.split_whitespace().map(|word| word.replace("DIR", folder.to_str().unwrap()));
    let mut out = Vec::new();
    let error = compare(&Line::parse_from(words).args, &mut out).err();
    let steady = |line: &str| {
        let cells: Vec<_> = line.strip_prefix("| ")?.split(" | ").collect();
        Some(cells[..if cells.len() == 7 { 5 } else { 8 }].join("|"))
    };
    Run {
        lines: String::from_utf8(out).unwrap().lines().filter_map(steady).collect(),
        calls: fs::read_to_string(folder.join("tway.log")).unwrap_or_default(),
        error: error.map(|error| format!("{error:#}")).unwrap_or_default(),
    }
}

#[test]
fn files_and_levels_are_compared_with_their_references() {
    let run = sizes("model\tbest\na\t6\nb\t4\n3^2\t2\n2^4\t\n2^2\t-\n", "DIR DIR/more");
    let expected = [
        "model|tests|lower bound|reference|ratio",
        "t=2, a|3|2|6|0.500",
        "t=2, b|5|2|4|1.250",
        "t=2, 3^2|2|2|2|1.000",
        "t=2, 2^4|4|2||",
        "t=2, 2^2|2|2||",
        "models|compared|ratio|worst|below|above|proven optimal|failed",
        "5|3|0.855|1.250|1|1|2|0",
    ];
    assert_eq!((run.lines, run.error.as_str()), (expected.map(String::from).to_vec(), ""));
}

#[test]
fn every_failure_is_shown_and_counted() {
    let run = sizes("model\tbest\nrefused\t1\nslow\t1\nwrong\t1\na\t3\n", "--timeout 2");
    assert_eq!(run.lines[1], "t=2, refused|failed (exit status: 2)||1|");
    assert_eq!(run.lines[2], "t=2, slow|over 2 s||1|");
    assert_eq!(run.lines[3], "t=2, wrong|verify: failed (exit status: 1)||1|");
    assert_eq!(run.lines[6], "4|1|1.000|1.000|0|0|0|3");
    assert_eq!(run.error, "3 of 4 models have no verified suite");
}

#[test]
fn verify_is_told_what_to_cover_but_not_how_to_search() {
    let table = "levels\tstrength\tgroups\tn\tN\n2^6\t3\t4:1-4 4:3-6\t5\t12\n";
    let flags = "--reference N --model-option --group=5:1-{n} -- --seed 7";
    let calls = sizes(table, flags).calls;
    let (generate, verify) = calls.trim().split_once('\n').unwrap();
    let groups = "--group=4:1-4 --group=4:3-6 --group=5:1-5";
    assert!(generate.contains(&format!(" -t 3 {groups} --seed 7 ")), "{generate}");
    assert!(verify.starts_with("verify ") && verify.contains(" -t 3 "), "{verify}");
    assert!(verify.ends_with(&format!("suite.tsv {groups}")), "{verify}");
}

#[test]
fn rows_are_chosen_by_strength_value_and_step() {
    let table = "\u{feff}levels\tstrength\ttool\tbest\r\n\
                 2^3\t2\tx\t4\r\n2^4\t3\tx\t\r\n2^5\t3\ty\t9\r\n2^6\t\tx\t9\r\n";
    let chosen = |flags| {
        let lines = sizes(table, flags).lines;
        let names = lines[1..lines.len() - 2].iter().map(|line| line.split('|').next().unwrap());
        names.collect::<Vec<_>>().join("; ")
    };
    assert_eq!(chosen("-t 3"), "t=3, 2^4; t=3, 2^5; t=3, 2^6");
    assert_eq!(chosen("--where tool=x --where best!="), "t=2, 2^3; t=2, 2^6");
    assert_eq!(chosen("-t 3 --every 2"), "t=3, 2^4; t=3, 2^6");
}

#[test]
fn a_bad_table_is_refused_before_anything_runs() {
    for (table, flags, cause) in [
        ("", "", "table.tsv is empty"),
        ("model\tbest\na\t3\n", "--where best=4", "table.tsv has no row to run"),
        ("model\tbest\r\na\t3\r\n\r\nb\t3\r\n", "", "line 4: `b` is neither a file in"),
        ("model\tbest\na\n", "", "line 2: 1 cells under"),
        ("model\tbest\tbest\na\t3\t4\n", "", "the header repeats a column"),
        ("model\tsize\na\t3\n", "", r#"no column `best` in ["model", "size"]"#),
        ("name\tbest\na\t3\n", "", "line 2: the row names no model"),
        ("model\tbest\na\t0\n", "", "line 2: `0` is not a size"),
        ("model\tbest\na\tinf\n", "", "line 2: `inf` is not a size"),
        ("model\tstrength\tbest\na\ttwo\t3\n", "", "line 2: `two` is not a strength"),
        ("model\tbest\na\t3\n", "--where tool=x", "no column `tool`"),
        ("model\tbest\na\t3\n", "--where best", "--where needs COLUMN=VALUE"),
    ] {
        let Run { error, calls, .. } = sizes(table, flags);
        assert!(error.contains(cause) && calls.is_empty(), "{cause}: {error}");
    }
}
