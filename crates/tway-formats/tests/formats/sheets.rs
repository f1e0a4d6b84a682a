//! Models and suites in spreadsheets.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use tway_formats::{Kind, ModelFormat};

use crate::support::*;

#[test]
fn a_csv_model_is_read_however_it_was_saved() {
    for text in [
        "OS,Size\niOS,\"1,5\"\nLinux,2\n,3\n",
        "OS;Size\r\niOS;1,5\r\nLinux;2\r\n;3\r\n;\r\n",
        "sep=;\nOS;Size;\niOS;1,5;\n\nLinux;2;\n;3;",
        "Test plan,,\n,,\n,OS,Size\n, iOS , \"1,5\"\n,Linux,2\n,,3",
        "OS\tSize\riOS\t1,5\rLinux\t2\r\t3",
        "Exported,today\n\nOS,,Size,[Rules]\niOS,,\"1,5\"\nLinux,,2\n,,3",
    ] {
        assert_eq!(
            outline(read_as("a.csv", text).model()),
            "OS: iOS|Linux; Size: 1,5|2|3",
            "{text}"
        );
    }
    assert_eq!(outline(read_as("a.csv", "OS\niOS\nLinux").model()), "OS: iOS|Linux");
}

#[test]
fn a_column_may_hold_the_rules() {
    let text = "a,b,[Rules]\n1,1,a <> b\n2,2,[a] < 3;\n3,,\n";
    assert_eq!(allowed(read_as("a.csv", text).model()), ["1 2", "2 1"]);
    assert_says(&refuse_as("a.csv", text.replace("<> b", "<> = b")), 2, "a.csv:2:10");
}

#[test]
fn rules_under_a_heading_without_brackets_get_a_warning() {
    for heading in ["Rules", "constraints"] {
        let file = read_as("a.csv", format!("a,b,{heading}\n1,1,a <> b\n2,2,\n"));
        assert_says(&file.diagnostics()[0], 1, "is read as a parameter, and not as rules");
    }
    assert!(read_as("a.csv", "a,Rules\n1,strict\n2,lax\n").diagnostics().is_empty());
}

#[test]
fn faults_in_a_csv_model_are_shown() {
    assert_says(&refuse_as("a.csv", "a,b\n1,2\n3,4,5"), 3, "no parameter's name above it");
    assert_says(&refuse_as("a.csv", "a,b,a\n1,2,3"), 1, "two parameters are named `a`");
    assert_says(&refuse_as("a.csv", "a,b\n1,"), 1, "`b` has no values");
}

/// A cover sheet, then a table under a title whose cells are numbers, truth values and dates.
fn typed_workbook() -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Read me").unwrap();
    let sheet = workbook.add_worksheet().set_name("Data").unwrap();
    sheet.write(0, 1, "Plan").unwrap().write_row(2, 1, ["Rate", "On", "Day"]).unwrap();
    sheet.write_column(3, 1, [1.0, 0.1 + 0.2]).unwrap().write_column(3, 2, [true, false]).unwrap();
    let (day, format) =
        (ExcelDateTime::from_ymd(2024, 2, 29).unwrap(), Format::new().set_num_format("d-mmm"));
    sheet.write_with_format(3, 3, &day, &format).unwrap();
    sheet.write_blank(30_000, 16_000, &format).unwrap();
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_model_takes_cells_as_they_were_typed() {
    let file = read_as("plan", typed_workbook());
    assert_eq!(file.format(), ModelFormat::Xlsx);
    assert_eq!(outline(file.model()), "Rate: 1|0.3; On: true|false; Day: 2024-02-29");
    assert!(file.diagnostics()[1].message().contains("only `Data` is read"));
    assert_says(&file.diagnostics()[2], 4, "holds a date");
}

#[test]
fn a_workbook_suite_is_found_on_any_sheet() {
    let model =
        model(&[("Day", &["29.02.2024"]), ("Rate", &["30%", "1.0"]), ("On", &["False", "True"])]);
    let file = read_suite(&model, typed_workbook());
    assert_eq!(file.rows(), [[Some(0), Some(1), Some(1)], [None, Some(0), Some(0)]]);
    assert_eq!((file.line(1), file.has_other_content()), (5, true));
}

#[test]
fn other_binary_files_get_a_clear_error() {
    assert!(
        refuse_as("a.xls", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1..").message().contains(".xls format")
    );
    assert_eq!(refuse_as("a.xlsx", &typed_workbook()[..900]).kind(), Kind::Syntax);
}
