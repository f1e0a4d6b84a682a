//! The column that says whether each test passed, in the words that people use.

use tway_formats::ExtraColumn;
use tway_report::words;

/// What one cell says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Passed,
    Failed,
    Flaky,
    NotRun,
}

impl Verdict {
    /// Whether each of the runs that it stands for passed.
    pub(super) fn runs(self) -> &'static [bool] {
        match self {
            Self::Passed => &[true],
            Self::Failed => &[false],
            Self::Flaky => &[false, true],
            Self::NotRun => &[],
        }
    }
}

const WORDS: [(Verdict, &str); 4] = [
    (
        Verdict::Passed,
        "pass,passed,passes,passing,p,ok,okay,success,successful,succeeded,good,green,works,\
         bestanden,réussi,合格,成功,通过,✓,✔,✅,☑,○,◯,〇",
    ),
    (
        Verdict::Failed,
        "fail,failed,fails,failing,failure,f,ko,ng,nok,not ok,not passed,error,errored,bad,red,\
         broken,crash,crashed,timeout,timed out,fehlgeschlagen,nicht bestanden,échec,不合格,失敗,\
         失败,✗,✘,✖,❌,×",
    ),
    (Verdict::Flaky, "flaky,flakey,intermittent,unstable"),
    (
        Verdict::NotRun,
        ",skip,skipped,blocked,pending,todo,to do,tbd,untested,not run,not tested,not executed,\
         no run,ignored,cancelled,canceled,in progress,retest,n/a,na,-,–,—,?",
    ),
];

/// Headings that mark the column, besides the words for passing and failing themselves.
const HEADINGS: &str = "result,status,outcome,verdict,state,ergebnis,résultat,resultado,結果,结果";
const EXIT_CODES: &str = "exit,exit code,exitcode,exit status,return code,returncode,rc";

/// What a column's heading makes of `yes`, `TRUE` and numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading {
    /// Such as `Passed?` or `Failed`: 1 and `yes` mean this verdict.
    Asks(Verdict),
    ExitCode,
    /// Such as `Result`: `yes` is a pass, but 0 could be either.
    Neutral,
    Unrelated,
}

impl Heading {
    fn of(name: &str) -> Self {
        let name = plain(name).replace(['_', '-', '/'], " ");
        let name = name.trim_end_matches('?').trim_start_matches("test ");
        let has = |word: &str| name.split(' ').any(|part| part == word);
        match word(name) {
            // `Error` usually heads the messages, and one letter could be anything.
            _ if name.contains("expect") || name == "error" || name.len() == 1 => Self::Unrelated,
            Some(verdict @ (Verdict::Passed | Verdict::Failed)) => Self::Asks(verdict),
            _ if EXIT_CODES.split(',').any(|heading| heading == name) => Self::ExitCode,
            _ if HEADINGS.split(',').any(|heading| name.contains(heading)) => Self::Neutral,
            _ if (has("pass") && has("fail")) || name == "p f" => Self::Neutral,
            _ => Self::Unrelated,
        }
    }

    fn read(self, cell: &str) -> Option<Verdict> {
        let cell = plain(cell);
        let answer = |yes: bool| match yes != (self == Self::Asks(Verdict::Failed)) {
            true => Verdict::Passed,
            false => Verdict::Failed,
        };
        match (self, cell.parse::<f64>().ok().filter(|n| n.is_finite()), &*cell) {
            (Self::ExitCode, Some(code), _) => Some(answer(code == 0.0)),
            (Self::Asks(_), Some(n @ (0.0 | 1.0)), _) => Some(answer(n == 1.0)),
            (_, Some(_), _) => None,
            (_, _, "yes" | "y" | "true") => Some(answer(true)),
            (_, _, "no" | "n" | "false") => Some(answer(false)),
            // Under `Failed` a tick may mean "yes, it did".
            (Self::Asks(Verdict::Failed), _, "✓" | "✔" | "✅" | "☑") => None,
            _ => word(&cell).or_else(|| remarked(&cell)),
        }
    }
}

fn plain(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    // U+FE0F only asks for a symbol to be drawn in colour.
    words.join(" ").to_lowercase().replace('\u{fe0f}', "")
}

fn word(text: &str) -> Option<Verdict> {
    let text = text.replace('_', " ");
    let known = WORDS.iter().find(|(_, words)| words.split(',').any(|word| word == text));
    known.map(|&(verdict, _)| verdict)
}

/// A verdict with a remark, such as `fail (bug 12)`, `FAIL: crash` or `✅ pass`. If its parts
/// disagree, as in `pass, fail`, it is none.
fn remarked(cell: &str) -> Option<Verdict> {
    let is_symbol = |part: &str| part.chars().all(|c| !c.is_alphanumeric() && !c.is_ascii());
    let (symbol, rest) = cell.split_once(' ').filter(|(s, _)| is_symbol(s)).unwrap_or(("", cell));
    let parts =
        [symbol].into_iter().chain(rest.split(['(', ')', ':', ',', ';', '.', '!', '-', '#']));
    let mut verdicts = parts.map(str::trim).filter(|part| !part.is_empty()).map(word);
    let first = verdicts.next()??;
    verdicts.flatten().all(|verdict| verdict == first).then_some(first)
}

/// The column's verdicts, or the index of a cell that is none.
pub(super) fn read(column: &ExtraColumn) -> Result<Vec<Verdict>, usize> {
    let heading = Heading::of(column.name());
    column.cells().iter().enumerate().map(|(row, cell)| heading.read(cell).ok_or(row)).collect()
}

/// Advice on a cell that [`read`] refused.
pub(super) fn advice(cell: &str) -> &'static str {
    match cell.trim().parse::<f64>() {
        Ok(_) => "0 could mean either; head the column `Passed`, `Failed` or `Exit code`",
        Err(_) => "write pass or fail, or leave the cell empty for a test that was not run",
    }
}

/// The one column that holds the verdicts: by its heading, or failing that by its words.
pub(super) fn find(columns: &[ExtraColumn]) -> Result<&ExtraColumn, String> {
    let is_headed = |column: &ExtraColumn| Heading::of(column.name()) != Heading::Unrelated;
    let is_filled = |column: &ExtraColumn| {
        read(column).is_ok_and(|verdicts| verdicts.iter().any(|&v| v != Verdict::NotRun))
    };
    // `yes` and `no` under an unknown heading could answer any question.
    let is_worded = |column: &ExtraColumn| {
        let says = |cell: &String| word(&plain(cell)).is_some_and(|v| v != Verdict::NotRun);
        !plain(column.name()).contains("expect") && column.cells().iter().any(says)
    };
    let criteria: [&dyn Fn(&ExtraColumn) -> bool; 3] =
        [&|c| is_headed(c) && is_filled(c), &|c| is_worded(c) && is_filled(c), &is_headed];
    for fits in criteria {
        match columns.iter().filter(|column| fits(column)).collect::<Vec<_>>()[..] {
            [] => {}
            [column] => return Ok(column),
            [first, ref rest @ ..]
                if rest.iter().all(|c| is_filled(c) && read(c) == read(first)) =>
            {
                return Ok(first);
            }
            ref several => {
                let names = several.iter().map(|column| format!("`{}`", column.name()));
                return Err(format!(
                    "several columns could hold the results: {}",
                    words::list(names, 6)
                ));
            }
        }
    }
    Err("no column says whether the tests passed".into())
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn verdicts(heading: &str, cells: &[&str]) -> Result<Vec<Verdict>, usize> {
        read(&ExtraColumn::new(heading, cells.iter().copied()))
    }

    #[test]
    fn words_and_symbols_are_read_in_any_case_and_with_remarks() {
        let passes = ["PASS", " ok ", "✔\u{fe0f}", "✅ Passed", "pass (slow)", "TRUE", "合格"];
        assert_eq!(verdicts("Result", &passes), Ok(vec![Passed; 7]));
        let fails = ["Not  OK", "NG", "FAIL: crash", "failed - bug 12", "❌", "TIMED_OUT", "no"];
        assert_eq!(verdicts("Result", &fails), Ok(vec![Failed; 7]));
        assert_eq!(verdicts("Result", &["", "N/A", "Not run", "blocked"]), Ok(vec![NotRun; 4]));
    }

    #[test]
    fn the_heading_says_what_a_number_means() {
        assert_eq!(verdicts("Passed?", &["1", "0.0", "no"]), Ok(vec![Passed, Failed, Failed]));
        assert_eq!(verdicts("failed", &["1", "0", "no"]), Ok(vec![Failed, Passed, Passed]));
        assert_eq!(verdicts("exit_code", &["0", "139", "-1"]), Ok(vec![Passed, Failed, Failed]));
    }

    #[test]
    fn what_could_mean_either_is_refused() {
        for cell in ["0", "1", "x", "pass, fail", "passed but wrong", "maybe", "ok?"] {
            assert_eq!(verdicts("Result", &["pass", cell]), Err(1), "{cell}");
        }
    }

    #[test]
    fn the_column_is_found_among_others() {
        let column = |name: &str, cells: [&str; 2]| ExtraColumn::new(name, cells);
        let mut columns = vec![
            column("Id", ["0", "1"]),
            column("Expected result", ["pass", "pass"]),
            column("Automated", ["yes", "no"]),
            column("Status", ["done", "open"]),
            column("Monday", ["ok", "FAIL"]),
        ];
        assert_eq!(find(&columns).unwrap().name(), "Monday");
        columns.push(column("Tuesday", ["ok", "ok"]));
        assert!(find(&columns).unwrap_err().ends_with("`Monday`, `Tuesday`"));
        columns.push(column("Pass/Fail", ["P", "F"]));
        assert_eq!(find(&columns).unwrap().name(), "Pass/Fail");
    }
}
