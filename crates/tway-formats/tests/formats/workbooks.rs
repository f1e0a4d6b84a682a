//! The three kinds of workbook, merged cells, and cells whose text is not what a person sees.

use std::io::{Cursor, Read, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet};
use tway::Model;
use tway_formats::{Kind, ModelFormat, Severity};

use crate::support::*;

/// One workbook as LibreOffice saves it. A model is on its first sheet, and a suite on its second.
const SAVED: [(&str, &[u8]); 2] = [
    ("plan.xls", include_bytes!("fixtures/plan.xls")),
    ("plan.ods", include_bytes!("fixtures/plan.ods")),
];

/// A sheet of these comma-separated lines, with cells merged from a row and column to another.
fn xlsx(lines: &str, merges: &[(u32, u16, u32, u16)]) -> Vec<u8> {
    xlsx_with(|sheet| {
        for &(top, left, bottom, right) in merges {
            sheet.merge_range(top, left, bottom, right, "", &Format::new()).unwrap();
        }
        for (line, row) in lines.lines().zip(0..) {
            for (text, column) in line.split(',').zip(0..).filter(|(text, _)| !text.is_empty()) {
                sheet.write(row, column, text).unwrap();
            }
        }
    })
}

fn xlsx_with(fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet());
    workbook.save_to_buffer().unwrap()
}

/// The archive with each of its parts edited.
fn edited(bytes: &[u8], edit: impl Fn(String) -> String) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut part, mut text) = (old.by_index(index).unwrap(), String::new());
        if part.read_to_string(&mut text).is_ok() {
            new.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
            new.write_all(edit(text).as_bytes()).unwrap();
        }
    }
    new.finish().unwrap().into_inner()
}

/// An ods file whose only sheet has these rows.
fn ods(rows: &str) -> Vec<u8> {
    edited(SAVED[1].1, |text| match text.contains("<office:spreadsheet") {
        true => format!(r#"<d><table:table table:name="S">{rows}</table:table></d>"#),
        false => text,
    })
}

fn drinks() -> Model {
    model(&[("Cup", &["S", "L"]), ("Hot", &["on", "off"]), ("Lid", &["on", "off"])])
}

#[test]
fn xls_and_ods_hold_models_and_suites() {
    for (name, bytes) in SAVED {
        let file = read_as(name, bytes);
        assert_eq!(file.format(), ModelFormat::Xlsx);
        assert_eq!(
            outline(file.model()),
            "Größe: S|L; Shots: 1|2.5|5; Iced: true|false; Ready: 2024-02-29|2024-02-29 08:30|17:45",
            "{name}"
        );
        assert!(remarks(&file).contains("of 3 sheets, only `Model` is read"), "{name}");
        let tests = read_suite(file.model(), bytes);
        let expected = ["S 1 true 17:45", "S 2.5 false *", "L 2.5 true 2024-02-29"];
        assert_eq!(tests_of(file.model(), &tests), expected, "{name}");
    }
}

#[test]
fn a_merged_cell_counts_in_every_test_and_column_that_it_spans() {
    let read =
        |lines, merges: &[_]| tests_of(&drinks(), &read_suite(&drinks(), xlsx(lines, merges)));
    let block = [(1, 0, 2, 0), (2, 1, 3, 2)];
    assert_eq!(
        read("Cup,Hot,Lid\nS,on,off\n,off\nL", &block),
        ["S on off", "S off off", "L off off"]
    );
    let tiers = [(0, 0, 1, 0), (0, 1, 0, 2)];
    assert_eq!(read("Cup,Options\n,Hot,Lid\nS,on,off", &tiers), ["S on off"]);
    let for_looks = [(0, 0, 0, 1), (1, 0, 2, 1), (1, 2, 2, 2), (1, 3, 2, 3)];
    assert_eq!(read("Cup,,Hot,Lid\nS,,on,off", &for_looks), ["S on off"]);
    let tall = [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 1, 2), (0, 3, 0, 4)];
    assert_eq!(read("Cup,Hot,Lid,Result\n,,,Wanted,Seen\nS,on,off", &tall), ["S on off"]);
    assert_eq!(read("Cup,,Hot,Lid\nS,small,on,off", &[(0, 0, 0, 1)]), ["S on off"]);
    let heading = [(1, 0, 1, 3), (2, 2, 2, 3)];
    assert_eq!(read("Id,Cup,Hot,Lid\nSmoke tests\n,,on", &heading), ["* on on"]);
}

#[test]
fn merged_cells_in_a_model_add_no_value_twice() {
    for (lines, merges) in [
        ("Plan\nCup,Hot,Lid\nS,on\nL,off", &[(0, 0, 0, 2), (2, 1, 2, 2), (3, 1, 3, 2)][..]),
        ("Cup,Hot,Lid\nS,on,on\n,off,off\nL", &[(1, 0, 2, 0)]),
        ("Cup,Options\n,Hot,Lid\nS,on,on\nL,off,off", &[(0, 0, 1, 0), (0, 1, 0, 2)]),
        ("By,Kim\n\nCup,Hot,Lid\nS,on,on\nL,off,off", &[(0, 1, 0, 2)]),
        ("Factor,Levels\n,1,2\nCup,S,L\nHot,on,off\nLid,on,off", &[(0, 0, 1, 0), (0, 1, 0, 2)]),
        ("Factor,Level\nCup,S\n,L\nHot,on\n,off\nLid,on\n,off", &[(1, 0, 2, 0), (3, 0, 4, 0)]),
        ("Factor,Levels\nCup,S,L\nHot,on,off\nLid", &[(0, 1, 0, 2), (2, 1, 3, 1), (2, 2, 3, 2)]),
    ] {
        let file = read_as("a.xlsx", xlsx(lines, merges));
        assert_eq!(outline(file.model()), outline(&drinks()), "{lines}");
        assert!(
            file.diagnostics().iter().all(|d| d.severity() == Severity::Note),
            "{}",
            remarks(&file)
        );
    }
}

#[test]
fn a_merged_name_groups_the_names_below_it_or_heads_several_columns() {
    let groups = read_as("a.xlsx", xlsx("A,,B\nw,x,y,z\n1,2,3,4", &[(0, 0, 0, 1), (0, 2, 0, 3)]));
    assert_eq!(outline(groups.model()), "w: 1; x: 2; y: 3; z: 4");
    let wide = read_as("a.xlsx", xlsx("Cup,,Hot\nS,L,on", &[(0, 0, 0, 1)]));
    assert_eq!(outline(wide.model()), "Cup: S|L; Hot: on");
    assert_only_says(&wide, 1, "`Cup` is merged");
}

#[test]
fn a_formula_that_may_be_uncalculated_or_is_not_read_only_gets_a_warning() {
    let bytes = xlsx_with(|sheet| {
        sheet.write(0, 0, "Plan").unwrap().write_formula(0, 1, "=TODAY()").unwrap();
        sheet.write_row(2, 0, ["a", "b", "c"]).unwrap().write_row(3, 0, ["x", "y", "z"]).unwrap();
    });
    let unsaved = edited(&bytes, |text| text.replace("</f><v>0</v>", "</f><v/>"));
    for (bytes, words) in
        [(bytes, "B1: the saved value of every formula is 0"), (unsaved, "B1: a formula")]
    {
        let file = read_as("a.xlsx", bytes);
        assert_eq!(outline(file.model()), "a: x; b: y; c: z");
        assert!(remarks(&file).contains(words), "{}", remarks(&file));
    }
}

#[test]
fn a_formula_without_a_saved_value_is_named_and_is_no_open_cell() {
    let calculated = xlsx_with(|sheet| {
        sheet.write_row(0, 0, ["Cup", "Hot"]).unwrap().write_column(1, 1, ["on", "off"]).unwrap();
        sheet.write_formula(1, 0, "=Z1").unwrap().write_formula(2, 0, "=Z2").unwrap();
    });
    let text = |text| {
        format!(r#"<table:table-cell office:value-type="string" office:string-value="{text}"/>"#)
    };
    let row =
        |first: &str, second| format!("<table:table-row>{first}{}</table:table-row>", text(second));
    let formula = r#"<table:table-cell table:formula="of:=[.Z1]"/>"#;
    for bytes in [
        edited(&calculated, |text| text.replace("</f><v>0</v>", "</f><v/>")),
        ods(&[row(&text("Cup"), "Hot"), row(formula, "on"), row(formula, "off")].concat()),
    ] {
        assert_says(&refuse_as("a", &bytes), 2, "A2, A3: a formula has no saved value");
        let file = read_suite(&drinks(), &bytes);
        assert_eq!(tests_of(&drinks(), &file), ["? on *", "? off *"]);
        assert_says(&file.diagnostics()[0], 2, "A2, A3");
    }
}

/// The only value of a model that is this number in this format, and the remarks on it.
fn shown(number: f64, format: &str, is_1904: bool) -> (String, String) {
    let bytes = xlsx_with(|sheet| {
        let format = Format::new().set_num_format(format);
        sheet.write(0, 0, "a").unwrap().write_with_format(1, 0, number, &format).unwrap();
    });
    let epoch = if is_1904 { r#"<workbookPr date1904="1" "# } else { "<workbookPr " };
    let file = read_as("a.xlsx", edited(&bytes, |text| text.replace("<workbookPr ", epoch)));
    (file.model().parameters()[0].values()[0].text().into(), remarks(&file))
}

#[test]
fn a_moment_is_rounded_as_a_whole() {
    let almost_a_day = 86_399.7 / 86_400.0;
    for (serial, format, is_1904, text) in [
        (45_291.0 + almost_a_day, "yyyy-mm-dd hh:mm:ss", false, "2024-01-01"),
        (45_291.0 + almost_a_day, "yyyy-mm-dd hh:mm:ss.0", false, "2023-12-31 23:59:59.7"),
        (almost_a_day, "hh:mm", false, "00:00"),
        (1.5, "[h]:mm", false, "36:00"),
        (0.0, "yyyy-mm-dd", true, "1904-01-01"),
        (0.5, "d/m/yy hh:mm", true, "1904-01-01 12:00"),
        (0.0, "hh:mm", true, "00:00"),
        (366.0, "yyyy-mm-dd", true, "1905-01-01"),
    ] {
        assert_eq!(shown(serial, format, is_1904).0, text, "{format}");
    }
}

#[test]
fn a_number_that_its_format_shows_otherwise_gets_a_warning() {
    for (number, format) in [(0.5, "0%"), (3.1, "0.00"), (7.0, "000"), (1.25, "0.0")] {
        let words = format!("A2: a number is read as `{number}`");
        assert!(shown(number, format, false).1.contains(&words), "{format}");
    }
    let row = |cell| {
        format!("<table:table-row><table:table-cell {cell}</table:table-cell></table:table-row>")
    };
    let cells = [
        r#"office:string-value="a">"#,
        r#"office:value="1200.5"><text:p>1.200,5</text:p>"#,
        r#"office:value="0.5"><text:p>50%</text:p>"#,
    ];
    assert_only_says(
        &read_as("a.ods", ods(&cells.map(row).concat())),
        3,
        "A3: a number is read as `0.5`",
    );
    for (number, format) in
        [(3.1, "General"), (3.15, "0.00"), (1200.0, "#,##0"), (2.5, "0.0#\" %\"")]
    {
        assert_eq!(shown(number, format, false).1, "", "{format}");
    }
}

#[test]
fn an_error_in_a_cell_and_a_hidden_sheet_are_mentioned() {
    let mut workbook = Workbook::new();
    let formula = rust_xlsxwriter::Formula::new("=1/0").set_result("#DIV/0!");
    workbook.add_worksheet().write(0, 0, "a").unwrap().write_formula(1, 0, formula).unwrap();
    workbook.add_worksheet().set_hidden(true).write(0, 0, "[Rules]").unwrap();
    let remarks = remarks(&read_as("a.xlsx", workbook.save_to_buffer().unwrap()));
    assert!(remarks.contains("A2: the error `#DIV/0!`") && remarks.contains("hidden"), "{remarks}");
}

#[test]
fn a_small_ods_file_that_describes_a_huge_sheet_is_refused() {
    let cell = r#"<table:table-cell table:number-columns-repeated="9000" office:value="1"/>"#;
    let rows =
        format!(r#"<table:table-row table:number-rows-repeated="9000">{cell}</table:table-row>"#);
    assert_eq!(refuse_as("a.ods", ods(&rows)).kind(), Kind::Limit);
}

#[test]
fn an_xls_file_that_counts_more_merged_cells_than_it_lists_is_refused() {
    let (name, mut bytes) = (SAVED[0].0, SAVED[0].1.to_vec());
    // The record has its type, its length and a count, then 8 bytes for each range.
    let is_record = |head: &[u8]| matches!(*head, [0xE5, 0, length, 0, count @ 1..30, 0] if length == 2 + 8 * count);
    let record = bytes.windows(6).position(is_record).unwrap();
    bytes[record + 4] += 1;
    let error = refuse_as(name, bytes).to_string();
    assert!(error.contains("cannot read this as a workbook: it is damaged"), "{error}");
}
