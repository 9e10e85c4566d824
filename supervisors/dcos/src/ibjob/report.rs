//! The listing and the diagnostics of one run of IBJOB.

use simrun_language::SourceError;
use simrun_language::assembler::Problem;
use simrun_language::pages::Pages;
use simrun_language::pages::printable_words;
use simrun_map::Severity;

pub const LINE_WIDTH: usize = 118;

#[derive(Default)]
pub struct Report {
    pub pages: Pages,
    errors: Vec<SourceError>,
    warnings: Vec<SourceError>,
    /// Whether the monitor or the loader has found an error.
    pub failed: bool,
    /// MAP takes a name that it does not know for an external one, so only the loader finds this
    /// kind of error in a source deck.
    pub has_misspelling: bool,
}

impl Report {
    pub fn warn(&mut self, problem: Problem) {
        self.print(Severity::Warning, problem);
    }

    pub fn error(&mut self, problem: Problem) {
        self.failed = true;
        self.print(Severity::Error, problem);
    }

    /// Passes on a message that is in the listing already.
    pub fn diagnose(&mut self, severity: Severity, problem: Problem) {
        match severity {
            Severity::Warning => self.warnings.push(problem.into()),
            Severity::Error | Severity::Fatal => self.errors.push(problem.into()),
        }
    }

    /// The listing, and the errors or else the warnings.
    pub fn finish(self) -> (Vec<String>, Vec<SourceError>) {
        let diagnostics = if self.errors.is_empty() {
            self.warnings
        } else {
            self.errors
        };
        (self.pages.into_lines(), diagnostics)
    }

    fn print(&mut self, severity: Severity, problem: Problem) {
        let head = if severity == Severity::Warning {
            "** WARNING  "
        } else {
            "** ERROR  "
        };
        self.pages
            .wrapped(head, &printable_words(&problem.message), " ", LINE_WIDTH);
        self.diagnose(severity, problem);
    }
}
