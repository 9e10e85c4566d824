//! The note by which a failed run points to `simrun explain`.

use simrun_supervisor::Kind;

use super::{Explanation, ending, look_up};
use crate::Report;

/// A command that explains the first thing that went wrong, ready to be pasted into a shell.
pub fn hint(report: &Report) -> Option<String> {
    if report.exit_code() == 0 {
        return None;
    }
    let machine = &report.system;
    let failed = || report.jobs.iter().filter(|job| job.status != "ok");
    let remarks = failed().filter(|job| job.status == "syntax-error");
    let errors = remarks.flat_map(|job| &job.diagnostics);
    let errors = errors.filter(|remark| remark.severity == "error");
    let reasons = failed().filter_map(|job| job.reason.as_ref());
    let ending = match report.limit {
        Some(_) => ending!(LIMIT, ""),
        None => ending!(WAITING, ""),
    };
    let ending = (report.outcome != "finished").then_some(&ending);
    let mut texts = (errors.map(|error| &error.message))
        .chain(reasons)
        .chain(ending);
    let row = texts.find_map(|text| cause(&look_up(text, Some(machine)).found))?;
    Some(format!(
        "for more, run: simrun explain -m {} {}",
        machine.name,
        quoted(&row.term)
    ))
}

/// A reason may begin with a message that every failure has.
fn cause(rows: &[&'static Explanation]) -> Option<&'static Explanation> {
    rows.iter()
        .copied()
        .min_by_key(|row| row.kind == Kind::Message)
}

/// The words are the table's own, so nothing from a deck reaches the user's shell.
fn quoted(term: &str) -> String {
    let words = term.replace('…', "...");
    format!("'{}'", words.replace('\'', r"'\''"))
}
