use fastrand::Rng;
use tway::{Model, Parameter, Suite, Value};
use tway_formats::SuiteFormat::*;
use tway_formats::{ExtraColumn, Kind, SuiteFormat, SuiteWriter};

use crate::support::*;

const PIECES: &[&str] = &[
    "", "", "a", "A", "1", "1.0", "01", "*", "\"", "\"", "\"\"", "\t", "\n", "\r", "\r\n", " ",
    ",", ";", "|", "'", "=", "-", "#", "~", "[", "{", "}", "é", "e\u{301}", "\u{A0}", "\u{FEFF}",
    "\u{1A}", "TRUE", "true", "_x000D_", "<b>&", "\\", "1-2",
];

fn distinct_texts(rng: &mut Rng, most: usize) -> Vec<String> {
    let mut texts = Vec::new();
    for _ in 0..rng.usize(1..=most) {
        let text: String =
            (0..rng.usize(1..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
        if !texts.contains(&text) {
            texts.push(text);
        }
    }
    texts
}

fn nasty_suite(seed: u64) -> (Model, Suite) {
    let mut rng = Rng::with_seed(seed);
    let names = distinct_texts(&mut rng, 3)
        .into_iter()
        .map(|name| if name.is_empty() { "p".into() } else { name });
    let parameters: Vec<_> =
        names.map(|name| Parameter::new(name, distinct_texts(&mut rng, 8))).collect();
    let model = Model::new(parameters).unwrap();
    let count = rng.usize(..12);
    let row =
        |_| model.parameters().iter().map(|p| rng.usize(..p.values().len())).collect::<Vec<_>>();
    let suite = Suite::new(&model, (0..count).map(row)).unwrap();
    (model, suite)
}

fn text(format: SuiteFormat, suite: &Suite) -> String {
    String::from_utf8(write(format, suite)).unwrap()
}

/// The suite that has each of these values once, beside a constant column.
fn listing(values: &[&str]) -> Suite {
    let model = model(&[("v", values), ("k", &["x"])]);
    Suite::new(&model, (0..values.len()).map(|value| [value, 0])).unwrap()
}

#[test]
fn every_suite_reads_back_unchanged() {
    for (format, seeds) in [
        (Tsv, 1000),
        (Csv, 1000),
        (SafeCsv, 300),
        (Json, 150),
        (JsonLines, 150),
        (GitHub, 150),
        (Xlsx, 40),
    ] {
        for (model, suite) in (0..seeds).map(nasty_suite) {
            // These two have nowhere to put the names of an empty suite.
            if suite.is_empty() && matches!(format, JsonLines | GitHub) {
                continue;
            }
            let file = read_suite(&model, write(format, &suite));
            assert_eq!(file.rows(), suite.rows(), "{format:?} {:?}", outline(&model));
            assert_eq!(
                (file.diagnostics(), file.extra_columns()),
                (&[][..], &[][..]),
                "{:?}",
                outline(&model)
            );
        }
    }
}

#[test]
fn a_first_name_is_not_taken_for_a_signature() {
    for (name, format) in [("PK\u{3}\u{4}", Tsv), ("PK\u{3}\u{4}", Csv), ("\u{FEFF}", Tsv)] {
        let model = model(&[(name, &["x"])]);
        let suite = Suite::new(&model, [[0]]).unwrap();
        assert_eq!(read_suite(&model, write(format, &suite)).text(0, 0), "x");
    }
}

#[test]
fn markdown_reads_back() {
    let values = ["a|b", "<br>", "&lt;", "two\nlines", "\\*", "*", "---"];
    let model = model(&[("v", &values), ("k", &["x"])]);
    assert_eq!(
        read_suite(&model, write(Markdown, &listing(&values))).rows(),
        listing(&values).rows()
    );
}

#[test]
fn csv_agrees_with_an_independent_reader_and_writer() {
    for (model, suite) in (0..400).map(nasty_suite) {
        let names = model.parameters().iter().map(Parameter::name).collect();
        let table: Vec<Vec<&str>> =
            [names].into_iter().chain(suite.tests().map(|t| t.texts().collect())).collect();
        let ours = write(Csv, &suite);
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&ours[..]);
        assert_eq!(reader.records().map(Result::unwrap).collect::<Vec<_>>(), table);

        let mut writer =
            csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
        table.iter().for_each(|row| writer.write_record(row).unwrap());
        assert_eq!(
            read_suite(&model, writer.into_inner().unwrap()).rows(),
            suite.rows(),
            "{table:?}"
        );
    }
}

#[test]
fn tsv_quotes_only_what_would_not_read_back() {
    let suite = listing(&["5\" disk", "\"NA\"", " a,b ", "", "a\tb", "\"a", "\"\"\"a\""]);
    let expected =
        ["v", "5\" disk", "\"NA\"", " a,b ", "", "\"a\tb\"", "\"\"\"a\"", "\"\"\"\"\"\"\"a\"\"\""];
    let printed = text(Tsv, &suite);
    assert_eq!(
        printed.lines().map(|line| line.rsplit_once('\t').unwrap().0).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn each_format_has_its_shape() {
    let os = Parameter::with_values("OS", [Value::new("Win").with_aliases(["<NT|4>"])]);
    let suite = Suite::new(&Model::new([os]).unwrap(), [[0], [0]]).unwrap();
    let extra =
        [ExtraColumn::new("OS", ["ok"]), ExtraColumn::new("#", ["1", "2"]).before_parameters(true)];
    let objects =
        [r##"{"#":"1","OS":"Win","OS (2)":"ok"}"##, r##"{"#":"2","OS":"<NT|4>","OS (2)":""}"##];
    for (format, expected) in [
        (Tsv, "#\tOS\tOS (2)\n1\tWin\tok\n2\t<NT|4>\t\n".to_owned()),
        (Markdown, "| # | OS | OS (2) |\n| --- | --- | --- |\n| 1 | Win | ok |\n| 2 | &lt;NT\\|4&gt; |  |\n".to_owned()),
        (JsonLines, objects.join("\n") + "\n"),
        (GitHub, format!("{{\"include\":[{}]}}\n", objects.join(","))),
    ] {
        let mut bytes = Vec::new();
        SuiteWriter::new(format).extra_columns(extra.clone()).write(&suite, &mut bytes).unwrap();
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
    }
    let model = read(include_str!("fixtures/model-v1.json")).into_model();
    let suite = Suite::new(&model, [[1, 0, 1], [0, 2, 0]]).unwrap();
    assert!(text(Json, &suite).lines().eq(include_str!("fixtures/suite-v1.json").lines()));
}

#[test]
fn formulas_are_warned_of_or_defused() {
    let warnings =
        |format, values: &[&str]| SuiteWriter::new(format).check(&listing(values)).unwrap();
    assert_eq!(warnings(Csv, &["-1", "+2.5", "-", "a=b"]), []);
    for formula in ["=1+1", "+A1", "-x", "@SUM(1)", "\t=1", "＝1"] {
        assert_eq!(warnings(Csv, &[formula])[0].kind(), Kind::Formula);
        assert_eq!(warnings(SafeCsv, &[formula]), []);
    }
    assert_eq!(
        text(SafeCsv, &listing(&["=1+1", "-1", "a;=1"])),
        "v,k\n'=1+1,x\n-1,x\n\"a;=1\",x\n"
    );
    assert!(text(SafeCsv, &listing(&["é"])).starts_with('\u{FEFF}'));
}

#[test]
fn a_workbook_holds_only_text_and_is_reproducible() {
    use calamine::{Data, Reader, Xlsx as Book};

    let values = ["=1+1", "1-2", "007", "TRUE", "http://localhost"];
    let bytes = write(Xlsx, &listing(&values));
    assert_eq!(bytes, write(Xlsx, &listing(&values)));
    let mut book = Book::new(std::io::Cursor::new(bytes)).unwrap();
    assert!(book.worksheet_formula("Tests").unwrap().is_empty());
    let cells: Vec<_> =
        book.worksheet_range("Tests").unwrap().rows().skip(1).map(|row| row[0].clone()).collect();
    assert_eq!(cells, values.map(|value| Data::String(value.into())));
}

#[test]
fn the_limits_of_excel_and_github_are_told() {
    let zeros = |levels, rows| {
        let model = Model::from_levels(levels).unwrap();
        Suite::new(&model, std::iter::repeat_n(&vec![0; model.parameters().len()], rows)).unwrap()
    };
    for (suite, words) in [
        (zeros("2", 1 << 20), "tests"),
        (zeros("2^16385", 1), "columns"),
        (listing(&[&"x".repeat(32_768)]), "characters"),
    ] {
        let writer = SuiteWriter::new(Xlsx);
        assert!(writer.check(&suite).unwrap_err().message().contains(words));
        assert_eq!(
            writer.write(&suite, Vec::new()).unwrap_err().kind(),
            std::io::ErrorKind::InvalidInput
        );
    }
    let warnings = |rows| SuiteWriter::new(GitHub).check(&zeros("2", rows)).unwrap().len();
    assert_eq!((warnings(256), warnings(257)), (0, 1));
}

#[test]
fn a_matrix_that_github_would_misread_gets_warnings() {
    let values = [tway::Value::new("1"), tway::Value::new("~0").negative()];
    let parameters = [
        tway::Parameter::new("Kim's flag", ["False", "True"]),
        tway::Parameter::with_values("size", values),
        tway::Parameter::new("Size", ["S"]),
    ];
    let suite = Suite::new(&tway::Model::new(parameters).unwrap(), [[0; 3]; 0]).unwrap();
    let warnings = SuiteWriter::new(SuiteFormat::GitHub).check(&suite).unwrap();
    let expected = [
        "the matrix is empty",
        "`size` and `Size` collide",
        "write `if: matrix['Kim''s flag'] == 'True'`",
        "`startsWith(matrix.size, '~')`",
    ];
    assert_eq!(warnings.len(), expected.len());
    for (warning, words) in warnings.iter().zip(expected) {
        assert!(warning.to_string().contains(words), "{warning}");
    }
}
