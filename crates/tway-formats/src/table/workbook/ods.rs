//! OpenDocument spreadsheets.
//!
//! `calamine` reads the values. It does not report merged cells, and it expands every repeat into a
//! dense range, so a survey of the XML comes first: it finds those cells and refuses a huge sheet.

use std::io::{BufRead, BufReader, Cursor};

use calamine::{Data, Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::sheet::{Builder, Position, used_cells};
use super::{Oddity, Refusal, Room, Workbook};
use crate::limits::WORKBOOK_CELLS;

pub(super) const CONTENT: &str = "content.xml";

pub(super) type Archive<'b> = zip::ZipArchive<Cursor<&'b [u8]>>;

pub(super) fn read(bytes: &[u8], mut archive: Archive<'_>) -> Result<Workbook, Refusal> {
    let mut surveys = survey(BufReader::new(archive.by_name(CONTENT)?))?;
    let mut file = Ods::new(Cursor::new(bytes))?;
    Workbook::gather(file.sheets_metadata().to_vec(), |index, name, room| {
        let Survey { merges, odd, .. } =
            surveys.get_mut(index).map(std::mem::take).unwrap_or_default();
        let (mut values, formulas) = (file.worksheet_range(&name)?, file.worksheet_formula(&name)?);
        // LibreOffice saves the truth values of an Excel file as numbers with these formulas.
        for (at, formula) in used_cells(&formulas) {
            let truth = ["of:=FALSE()", "of:=TRUE()"].iter().position(|known| known == formula);
            if let Some(truth) = truth.filter(|_| values.get_value(at).is_some()) {
                values.set_value(at, Data::Bool(truth == 1));
            }
        }
        let with_text = |(at, oddity)| {
            let text = match oddity {
                Oddity::Unsaved => formulas.get_value(at).map(|text| text.replacen("of:", "", 1)),
                _ => values.get_value(at).map(Data::to_string),
            };
            (at, text.unwrap_or_default(), oddity)
        };
        let mut builder = Builder::new(name, false, room);
        builder.range(&values, odd.into_iter().map(with_text))?;
        Ok(builder.finish(merges))
    })
}

/// What is known of one sheet.
#[derive(Default)]
struct Survey {
    merges: Vec<Dimensions>,
    /// In order.
    odd: Vec<(Position, Oddity)>,
    rows: usize,
    /// The rows and columns up to the last cell with content.
    extent: (usize, usize),
}

/// Equal cells side by side.
struct Run {
    column: usize,
    repeats: usize,
    /// The rows and columns that each is merged over.
    span: (usize, usize),
    has_value: bool,
    has_formula: bool,
    has_children: bool,
    bytes: usize,
    /// The digits of its number, and those of the text that it shows.
    stored_digits: String,
    shown_digits: String,
}

fn digits(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(char::is_ascii_digit)
}

impl Run {
    fn new(element: &BytesStart<'_>, column: usize) -> Result<Self, Refusal> {
        let (mut has_value, mut has_formula, mut bytes) = (false, false, 0);
        let (mut stored_digits, shown_digits) = (String::new(), String::new());
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute?;
            let key: &str = attribute.key.as_ref();
            has_value |= key.starts_with("office:") || key.starts_with("calcext:");
            has_formula |= key == "table:formula";
            bytes += attribute.value.len();
            stored_digits.extend(digits(if key == "office:value" { &attribute.value } else { "" }));
        }
        let rows = count(element, "table:number-rows-spanned")?;
        let span = (rows, count(element, "table:number-columns-spanned")?);
        let repeats = count(element, "table:number-columns-repeated")?;
        Ok(Self {
            column,
            repeats,
            span,
            has_value,
            has_formula,
            has_children: false,
            bytes,
            stored_digits,
            shown_digits,
        })
    }

    fn oddity(&self) -> Option<Oddity> {
        let (stored, shown) = (&self.stored_digits, &self.shown_digits);
        if !self.has_value && !self.has_children {
            return Some(Oddity::Unsaved);
        }
        (!stored.is_empty() && !shown.is_empty() && stored != shown).then_some(Oddity::Formatted)
    }
}

/// An attribute that counts from 1, which is also its default.
fn count(element: &BytesStart<'_>, name: &str) -> Result<usize, Refusal> {
    let Some(attribute) = element.try_get_attribute(name)? else { return Ok(1) };
    Ok(attribute.value.parse::<u32>()?.max(1) as usize)
}

fn survey(content: impl BufRead) -> Result<Vec<Survey>, Refusal> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut sheets, mut room) = (Vec::<Survey>::new(), Room(WORKBOOK_CELLS));
    let (mut runs, mut column, mut row_repeats) = (Vec::new(), 0_usize, 1);
    // The cell that is open, and how many elements are open inside it.
    let (mut cell, mut depth, mut buffer) = (None::<Run>, 0, Vec::new());
    loop {
        buffer.clear();
        match (reader.read_event_into(&mut buffer)?, &mut cell) {
            (Event::Eof, _) => return Ok(sheets),
            (Event::Start(element), Some(run)) => {
                run.bytes = run.bytes.saturating_add(count(&element, "text:c")?);
                (run.has_children, depth) = (true, depth + 1);
            }
            (Event::End(_), Some(_)) if depth > 0 => depth -= 1,
            (Event::End(_), Some(run)) => {
                column = column.saturating_add(run.repeats);
                runs.extend(cell.take().filter(|run| run.has_value || run.has_formula));
            }
            // A comment on the cell lies deeper than its own paragraph.
            (Event::Text(text), Some(run)) if depth == 1 => {
                run.shown_digits.extend(digits(&text));
                run.bytes = run.bytes.saturating_add(text.len());
            }
            (other, Some(run)) => run.bytes = run.bytes.saturating_add(other.len()),
            (Event::Start(element), None) => match element.name().as_ref() {
                "table:table" => sheets.push(Survey::default()),
                "table:table-row" => {
                    (column, row_repeats) = (0, count(&element, "table:number-rows-repeated")?);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    cell = Some(Run::new(&element, column)?);
                }
                _ => {}
            },
            (Event::End(element), None) if element.name().as_ref() == "table:table-row" => {
                if let Some(sheet) = sheets.last_mut() {
                    sheet.add_rows(&runs, row_repeats, &mut room)?;
                }
                runs.clear();
            }
            _ => {}
        }
    }
}

impl Survey {
    fn add_rows(&mut self, runs: &[Run], repeats: usize, room: &mut Room) -> Result<(), Refusal> {
        let first = self.rows;
        self.rows = first.saturating_add(repeats);
        let Some(last) = runs.last() else { return Ok(()) };
        let extent = (self.rows, self.extent.1.max(last.column.saturating_add(last.repeats)));
        let area = |(rows, columns): (usize, usize)| rows.saturating_mul(columns);
        let bytes = runs.iter().map(|run| run.bytes.saturating_mul(run.repeats));
        let bytes = bytes.fold(0, usize::saturating_add).saturating_mul(repeats);
        room.take(area(extent) - area(self.extent), bytes)?;
        self.extent = extent;

        // Both numbers of a position are below the limit on cells, so they fit.
        for (row, run) in (first..self.rows).flat_map(|row| runs.iter().map(move |run| (row, run)))
        {
            for column in run.column..run.column + run.repeats {
                let start = (row as u32, column as u32);
                let last = |start: u32, span: usize| start.saturating_add(span as u32 - 1);
                let end = (last(start.0, run.span.0), last(start.1, run.span.1));
                self.merges.extend((end != start).then_some(Dimensions { start, end }));
                self.odd.extend(run.oddity().map(|oddity| (start, oddity)));
            }
        }
        Ok(())
    }
}
