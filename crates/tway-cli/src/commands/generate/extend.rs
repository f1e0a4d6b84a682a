//! `--extend`: taking in the old suite, and saving what the new one has no place for.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tway_formats::SuiteFile;
use tway_report::extend::OldSuite;
use tway_report::words;

use crate::args::Loaded;
use crate::failure::Failure;
use crate::{interrupt, terminal};

/// Fits an old suite to the model, and remarks on its columns.
pub(super) fn fit(loaded: &Loaded, file: SuiteFile) -> Result<OldSuite<'_>, Failure> {
    let old = OldSuite::new(loaded.model(), file, interrupt::cancel());
    let old = old.map_err(|error| loaded.failure(error))?;
    if old.reconciled.rows.is_empty() && !old.file.unknown_cells().is_empty() {
        return Err(Failure::new("no row of the suite to extend has a value of this model")
            .help("check that the suite and the model belong together"));
    }
    let missing = old.file.missing_columns();
    if !missing.is_empty() {
        let names = words::parameters(loaded.model(), &missing);
        terminal::note(format_args!("the old rows get values for {names}"));
    }
    if let Some(names) = words::extra_columns(&old.file) {
        terminal::note(format_args!(
            "columns that are not parameters are carried over, and left empty in new rows: {names}"
        ));
    }
    Ok(old)
}

/// Before the file at `path` is replaced, saves a copy if the new suite has no place for some
/// of the user's own work.
pub(super) fn back_up(old: &OldSuite<'_>, path: &Path) -> Result<(), Failure> {
    let drops_rows = old.reconciled.rows.len() < old.file.rows().len();
    let loss = if old.file.has_other_content() {
        "titles, formatting, other sheets and JSON's other keys and types"
    } else if drops_rows && !old.file.extra_columns().is_empty() {
        "the extra columns of dropped rows"
    } else {
        return Ok(());
    };
    let mut names = (1..).map(|number| backup_name(path, number));
    let copy = names.find(|name| name.symlink_metadata().is_err()).expect("some number is free");
    let shown = copy.display();
    std::fs::copy(path, &copy)
        .map_err(|error| Failure::new(format!("cannot write {shown}: {error}")))?;
    terminal::warn(format_args!("{loss} are not carried over, so the old file is now {shown}"));
    Ok(())
}

/// `suite.old.xlsx`, then `suite.old2.xlsx` and so on.
fn backup_name(path: &Path, number: usize) -> PathBuf {
    let mut extension =
        OsString::from(if number == 1 { "old".into() } else { format!("old{number}") });
    if let Some(own) = path.extension() {
        extension.extend([".".as_ref(), own]);
    }
    path.with_extension(extension)
}
