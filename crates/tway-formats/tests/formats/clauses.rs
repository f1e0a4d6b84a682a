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

#[test]
fn a_dimacs_name_is_the_rest_of_its_line_without_a_kconfig_type() {
    let names = |comments: &str, after: &str| {
        let file = read(&format!("{comments}p cnf 3 1\n1 2 3 0\n{after}"));
        let names: Vec<_> = file.model().parameters().iter().map(|p| p.name()).collect();
        (names.join("|"), file.diagnostics().len())
    };
    for (comments, after, expected, remarks) in [
        ("c 1 Gift Wrap\nc 2 Gift Note \nc 3 Show int\n", "", "Gift Wrap|Gift Note|Show int", 0),
        ("c 1 A bool\nc 2 B nonbool \"a b\"\nc 3 C [('!=', 0)] hidden_bool\n", "", "A|B|C", 0),
        ("c 1 A\nc 2 B\nc 3 C\n", "c 2 more to come\n", "A|B|C", 0),
        ("c 3 variables\nc 1 A\nc 2 B\nc 3 C\nc 1 clause\n", "", "A|B|C", 2),
        ("c 1 A\n", "c 2 more to come\n", "A|x2|x3", 1),
        ("", "c 2 B\nc 1 A\nc 3 C\n", "A|B|C", 0),
        (
            "c 1 PIN number\nc 2 Use bool flag\nc 3 USB string\n",
            "",
            "PIN number|Use bool flag|USB string",
            0,
        ),
        ("c 1 A tristate m\nc 2 B string\nc 3 C hex 0x10\n", "", "A|B|C", 0),
    ] {
        assert_eq!(names(comments, after), (expected.into(), remarks), "{comments}");
    }
}

#[test]
fn clauses_after_the_end_mark_get_a_warning() {
    assert_eq!(remarks(&read("p cnf 2 1\n1 2 0\n%\n0\n")), "");
    assert_only_says(&read("p cnf 2 1\n1 2 0\n%\n-1 0\n"), 4, "not read");
}

#[test]
fn variables_that_a_dimacs_file_lists_get_a_note_and_set_no_cover() {
    for comments in ["c p show 1 2 3 5 0", "c ind 5 1 0\nc ind 2 3 0"] {
        let file = read(&format!("p cnf 6 1\n1 2 0\n{comments}"));
        assert_only_says(&file, 3, "pass --cover 1-3,5");
        assert_eq!(file.model().covered().len(), 6);
    }
    for comments in ["c p show 1 2 0", "c ind is short for independent", "c p weight 1 0"] {
        assert_eq!(remarks(&read(&format!("{comments}\np cnf 2 1\n1 2 0"))), "");
    }
}
