//! The note by which a failed run points to `simrun explain`.

use super::look_up;
use crate::{Report, machines};

/// A command that explains the first thing that went wrong, ready to be pasted into a shell.
pub fn hint(report: &Report) -> Option<String> {
    if report.exit_code() == 0 {
        return None;
    }
    let machine = machines::find(report.machine).ok()?;
    let failed = || report.jobs.iter().filter(|job| job.status != "ok");
    let remarks = failed().filter(|job| job.status == "syntax-error");
    let errors = remarks.flat_map(|job| &job.diagnostics);
    let errors = errors.filter(|remark| remark.severity == "error");
    let reasons = failed().filter_map(|job| job.reason.as_ref());
    let mut texts = (errors.map(|error| &error.message))
        .chain(reasons)
        .chain(&report.limit)
        .chain(&report.waiting_for);
    let row = texts.find_map(|text| look_up(text, Some(machine)).found.first().copied())?;
    Some(format!(
        "for more, run: simrun explain -m {} {}",
        machine.name,
        quoted(&row.pattern.words())
    ))
}

/// The words are the table's own, so nothing from a deck reaches the user's shell.
fn quoted(words: &str) -> String {
    format!("'{}'", words.replace('\'', r"'\''"))
}
