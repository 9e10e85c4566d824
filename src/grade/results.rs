//! The marks, for the terminal, a spreadsheet, a script and Gradescope. The JSON fields are a
//! contract: add to them, never change them.

use std::fmt::Write;
use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use super::assignment::Assignment;
use super::keys::Visibility;
use super::trial::Verdict;
use crate::Error;

const SCHEMA: u32 = 1;
const LONGEST_REASON: usize = 500;
/// Sums of weights such as 0.1 are rounded to this part of a point.
const FINEST_MARK: f64 = 1e-6;

#[derive(Serialize)]
pub struct Results {
    schema: u32,
    title: String,
    max_score: f64,
    pub submissions: Vec<Marks>,
}

#[derive(Serialize)]
pub struct Marks {
    pub submission: String,
    score: f64,
    max_score: f64,
    /// Why the file could not be tried at all.
    error: Option<String>,
    cases: Vec<CaseMarks>,
}

#[derive(Serialize)]
struct CaseMarks {
    name: String,
    passed: bool,
    score: f64,
    max_score: f64,
    reasons: Vec<String>,
    #[serde(skip)]
    visibility: Visibility,
}

#[derive(Clone, Copy)]
pub enum Form {
    Csv,
    Json,
    Gradescope,
}

impl Form {
    /// Whether a file is results in this form.
    pub fn fits(self, file: &[u8]) -> bool {
        let has_keys = |keys: [&str; 2]| {
            let value = serde_json::from_slice::<Value>(file);
            value.is_ok_and(|value| keys.iter().all(|key| value.get(key).is_some()))
        };
        match self {
            Self::Csv => file.starts_with(br#""submission","score","max_score","#),
            Self::Json => has_keys(["schema", "submissions"]),
            Self::Gradescope => has_keys(["output_format", "tests"]),
        }
    }
}

/// Spells out the characters that would steer a terminal, or turn its text around.
fn harmless(text: &str) -> String {
    let is_direction = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut plain = String::new();
    for character in text.chars() {
        match character.is_control() || is_direction(character) {
            true => plain.extend(character.escape_default()),
            false => plain.push(character),
        }
    }
    plain
}

fn shortened(reason: &str) -> String {
    match reason.char_indices().nth(LONGEST_REASON) {
        Some((end, _)) => harmless(&reason[..end]) + "…",
        None => harmless(reason),
    }
}

fn total(scores: impl Iterator<Item = f64>) -> f64 {
    let sum = scores.fold(0.0, |sum, score| sum + score);
    (sum / FINEST_MARK).round() / FINEST_MARK.recip()
}

/// A spreadsheet reads a cell as text if it starts with an apostrophe.
fn cell(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{text}"),
        false => text.to_owned(),
    }
}

fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have only string keys") + "\n"
}

impl Marks {
    pub fn new(
        path: &Path,
        assignment: &Assignment,
        verdicts: Result<Vec<Verdict>, Error>,
    ) -> Self {
        let error = verdicts
            .as_ref()
            .err()
            .map(|error| shortened(&error.to_string()));
        let verdicts =
            verdicts.unwrap_or_else(|error| vec![vec![error.to_string()]; assignment.cases.len()]);
        let cases = assignment
            .cases
            .iter()
            .zip(verdicts)
            .map(|(case, reasons)| CaseMarks {
                name: harmless(&case.name),
                passed: reasons.is_empty(),
                score: if reasons.is_empty() { case.weight } else { 0.0 },
                max_score: case.weight,
                reasons: reasons.iter().map(|reason| shortened(reason)).collect(),
                visibility: case.visibility,
            });
        let cases = Vec::from_iter(cases);
        Self {
            submission: harmless(&path.display().to_string()),
            score: total(cases.iter().map(|case| case.score)),
            max_score: total(cases.iter().map(|case| case.max_score)),
            error,
            cases,
        }
    }

    /// A line for each reason. Cases that fail alike, as all do on a syntax error, share theirs.
    fn failures(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for alike in self.cases.chunk_by(|one, next| one.reasons == next.reasons) {
            let names = match alike.len() == self.cases.len() && alike.len() > 1 {
                true => "every case".to_owned(),
                false => Vec::from_iter(alike.iter().map(|case| &*case.name)).join(", "),
            };
            lines.extend(
                alike[0]
                    .reasons
                    .iter()
                    .map(|reason| format!("{names}: {reason}")),
            );
        }
        lines
    }

    pub fn gradescope(&self) -> String {
        let test = |case: &CaseMarks| {
            json!({
                "name": case.name,
                "name_format": "text",
                "score": case.score,
                "max_score": case.max_score,
                "status": if case.passed { "passed" } else { "failed" },
                "output": case.reasons.join("\n"),
                "output_format": "text",
                "visibility": case.visibility,
            })
        };
        pretty(&json!({
            "score": self.score,
            "output": self.error.clone().unwrap_or_default(),
            "output_format": "text",
            "tests": Vec::from_iter(self.cases.iter().map(test)),
        }))
    }
}

impl Results {
    pub fn new(assignment: &Assignment, submissions: Vec<Marks>) -> Self {
        Self {
            schema: SCHEMA,
            title: harmless(&assignment.title),
            max_score: total(assignment.cases.iter().map(|case| case.weight)),
            submissions,
        }
    }

    pub fn text(&self) -> String {
        let (most, class) = (self.max_score, &self.submissions);
        let width = class
            .iter()
            .map(|marks| marks.score.to_string().len())
            .max()
            .unwrap_or(0);
        let mut text = format!("{}\n\n", self.title);
        for marks in class {
            _ = writeln!(
                text,
                "{:>width$} / {most}  {}",
                marks.score, marks.submission
            );
            text.extend(marks.failures().iter().map(|line| format!("    {line}\n")));
        }
        if class.len() > 1 {
            let full = class.iter().filter(|marks| marks.score == most).count();
            let mean = total(class.iter().map(|marks| marks.score)) / class.len() as f64;
            _ = writeln!(
                text,
                "\n{} submissions, {full} with full marks; the mean is {mean:.1}",
                class.len()
            );
        }
        text
    }

    pub fn json(&self) -> String {
        pretty(self)
    }

    pub fn csv(&self) -> String {
        let cases = self
            .submissions
            .iter()
            .take(1)
            .flat_map(|marks| &marks.cases);
        let mut heading = ["submission", "score", "max_score"]
            .map(str::to_owned)
            .to_vec();
        heading.extend(
            cases
                .map(|case| case.name.clone())
                .chain(["reasons".to_owned()]),
        );
        let rows = self.submissions.iter().map(|marks| {
            let scores = [marks.score, marks.max_score]
                .into_iter()
                .chain(marks.cases.iter().map(|case| case.score));
            let mut row = vec![marks.submission.clone()];
            row.extend(
                scores
                    .map(|score| score.to_string())
                    .chain([marks.failures().join(" | ")]),
            );
            row
        });
        // All text is quoted, since some spreadsheets would start a new one at a semicolon.
        let mut writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(Vec::new());
        for row in [heading].into_iter().chain(rows) {
            writer
                .write_record(row.iter().map(|text| cell(text)))
                .expect("the rows are of one length");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}
