//! CASA and DIMACS.

use tway_formats::{Diagnostic, Kind, ModelFile, ModelReader};

use crate::support::*;

fn casa(folder: &str, constraints: &str) -> Result<ModelFile, Diagnostic> {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("a.b.model"), "1\r\n2\r\n2 3\r\n").unwrap();
    std::fs::write(folder.join("a.b.constraints"), constraints).unwrap();
    ModelReader::new().read_path(folder.join("a.b.model"))
}

#[test]
fn casa_numbers_values_across_parameters() {
    let file = casa("casa-good", "2\n2\n- 0 - 4\n2\n+0 +2\n").unwrap();
    assert_eq!(outline(file.model()), "P1: 0|1; P2: 0|1|2");
    assert_eq!(file.model().strength(), 1);
    assert_eq!(allowed(file.model()), ["0 0", "0 1", "1 0"]);
    assert_eq!(file.model().rules()[0].text(), "P1 != 0 || P2 != 2");
    let shown = file.explain(&tway::Error::Contradiction { rules: vec![1] });
    assert_says(&shown, 5, "a.b.constraints");
    assert!(casa("casa-good", "").unwrap().model().rules().is_empty());
}

#[test]
fn casa_refuses_clauses_that_do_not_add_up() {
    for (constraints, line, words) in [
        ("2\n1\n- 0\n", 3, "clause 2 of 2"),
        ("1\n1\n- 0\n1\n- 1", 4, "end of the file"),
        ("1\n1\n- 5", 3, "from 0 to 4"),
        ("1\n2\n- 0 1", 3, "`+` or `-`"),
    ] {
        assert_says(&casa("casa-bad", constraints).unwrap_err(), line, words);
    }
}

#[test]
fn casa_says_when_it_found_no_constraints_file() {
    assert!(read("2\n2\n2 2").diagnostics()[0].message().contains(".constraints"));
    assert_says(&refuse("2\n3\n2 2"), 3, "parameter 3 of 3");
    assert_says(&refuse("3\n2\n2 2"), 1, "strength 3");
}

#[test]
fn sizes_are_refused_before_they_are_allocated() {
    for text in ["2 99999999999 2", "2 2 2 99999999999999999999999", "p cnf 99999999999 0"] {
        assert_eq!(refuse(text).kind(), Kind::Limit, "{text}");
    }
}

#[test]
fn dimacs_names_variables_after_comments() {
    let file = read("c 1 usb bool\nc 2$ usb\nc 9 none\np cnf 3 2\n1 -2\n 0\nc late\n-1 3 0\n%\n0");
    assert_eq!(outline(file.model()), "usb: false|true; usb_2: false|true; x3: false|true");
    assert_eq!(
        allowed(file.model()),
        ["false false false", "false false true", "true false true", "true true true"]
    );
    assert_eq!(
        (file.model().rules()[1].text(), file.model().rules()[1].line()),
        ("!usb || x3", Some(8))
    );
    assert_eq!(file.diagnostics(), []);
}

#[test]
fn dimacs_faults_are_shown() {
    assert_says(&refuse("p cnf 2 1\n1 -3 0"), 2, "no variable 3");
    assert_says(&refuse("p cnf 2 1\n1 x 0"), 2, "found `x`");
    assert_says(&refuse("c\np cnf 2"), 2, "p cnf VARIABLES CLAUSES");
    assert_says(&read("p cnf 2 2\n1 2").diagnostics()[0], 1, "but the file has 1");
}
