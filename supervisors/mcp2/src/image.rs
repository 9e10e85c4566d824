//! Eighty characters from a card, the SPO or a tape, and the calls among them.

use simrun_peripherals::{COLUMNS, Origin};
use simrun_supervisor::{Diagnostic, Severity};

use crate::characters::{BLANK, codes, number, padded, position, text};
use crate::glossary::abort;
use crate::task::Stop;

/// The characters of a call that reach the Executive's call area.
pub const CALL_LENGTH: usize = 54;
pub const END_OF_FILE: &str = "≥≥≥ EOF";
/// Cards that start like calls, but are input to a function.
const DETAILS: [&str; 9] = [
    " EOF", "PDEL", "LTAP", "LDSK", "WCOR", "RP&L", "ADD ", "REPL", "DELE",
];

/// Columns are counted from 1, as in the manual.
#[derive(Clone, Debug)]
pub struct Image {
    codes: Vec<u8>,
    pub origin: Option<Origin>,
}

/// As the records of a tape.
pub fn records(images: &[Image]) -> Vec<Vec<u8>> {
    images.iter().map(|image| image.codes.clone()).collect()
}

impl Image {
    pub fn new(characters: &[u8], origin: Option<Origin>) -> Self {
        let codes = padded(characters, COLUMNS);
        Self { codes, origin }
    }

    pub fn of(line: &str) -> Self {
        Self::new(&codes(line), None)
    }

    pub fn codes(&self) -> &[u8] {
        &self.codes
    }

    pub fn text(&self) -> String {
        text(&self.codes).trim_end().to_owned()
    }

    pub fn columns(&self, first: usize, width: usize) -> &[u8] {
        &self.codes[first - 1..first - 1 + width]
    }

    pub fn set(&mut self, first: usize, characters: &[u8]) {
        self.codes[first - 1..first - 1 + characters.len()].copy_from_slice(characters);
    }

    /// Without trailing blanks.
    pub fn field(&self, first: usize, width: usize) -> String {
        text(self.columns(first, width)).trim_end().to_owned()
    }

    pub fn is_blank(&self) -> bool {
        self.codes.iter().all(|&code| code == BLANK)
    }

    /// The function that a call names.
    pub fn name(&self) -> String {
        text(self.columns(4, 4))
    }

    /// The program that a call or a detail card names.
    pub fn ident(&self) -> String {
        self.field(8, 5)
    }

    /// Three tape marks open a control card; `>` may stand for them. An auto-load card that
    /// happens to start with them is data.
    pub fn is_control(&self) -> bool {
        matches!(self.field(1, 3).as_str(), "≥≥≥" | ">>>") && !self.is_auto_load()
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.is_control() && self.name() == name
    }

    pub fn is_end_of_file(&self) -> bool {
        self.is_named(" EOF")
    }

    pub fn is_call(&self) -> bool {
        self.is_control() && !DETAILS.contains(&self.name().as_str())
    }

    pub fn is_overlay_trailer(&self) -> bool {
        self.field(61, 3) == "***" && number(self.columns(64, 2)).is_some()
    }

    /// Whether it has an address, a length and a card number where the assemblers put them.
    pub fn is_auto_load(&self) -> bool {
        let has_place =
            position(self.columns(61, 3)).is_some() && number(self.columns(64, 1)).is_some();
        (has_place || self.is_overlay_trailer()) && number(self.columns(78, 3)).is_some()
    }

    /// A field that must be all digits.
    pub fn number(&self, first: usize, width: usize, meaning: &str) -> Result<u64, Stop> {
        number(self.columns(first, width))
            .ok_or_else(|| self.invalid(first, width, format!("{meaning} must be {width} digits")))
    }

    /// A one-column code that must be among `choices`.
    pub fn choice(&self, column: usize, choices: &str, meaning: &str) -> Result<char, Stop> {
        let found = text(self.columns(column, 1));
        let chosen = choices.chars().find(|&choice| found.starts_with(choice));
        chosen.ok_or_else(|| self.invalid(column, 1, format!("column {column} must be {meaning}")))
    }

    pub fn diagnostic(&self, severity: Severity, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(severity, message).on_card(self.origin.clone(), self.text())
    }

    pub fn error(&self, column: usize, width: usize, message: impl Into<String>) -> Diagnostic {
        let diagnostic = self.diagnostic(Severity::Error, message);
        diagnostic.at_column(column, width)
    }

    pub fn invalid(&self, column: usize, width: usize, message: impl Into<String>) -> Stop {
        Stop::refused(
            abort!(INVALID_PARAMETER),
            self.error(column, width, message),
        )
    }
}
