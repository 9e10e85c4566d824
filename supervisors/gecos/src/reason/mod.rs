//! Why an activity is aborted or a job deleted (appendix B).

use simrun_supervisor::{Diagnostic, Severity};

/// Declares each reason as a constant, and all of them with their meanings.
macro_rules! reasons {
    ($($($name:ident $code:literal $words:literal),+ => $meaning:literal;)*) => {
        use super::Reason;

        $($(pub const $name: Reason = Reason($code, $words);)+)*

        pub const MEANINGS: &[(Reason, &str)] = &[$($(($name, $meaning),)+)*];
    };
}

pub mod abort;
pub mod delete;

/// A reason code and the manual's words for it. Some messages have no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub &'static str, pub &'static str);

impl Reason {
    pub fn because(self, explanation: impl Into<String>) -> Failure {
        Failure {
            code: self.0.to_owned(),
            text: self.1.to_owned(),
            diagnostic: Box::new(Diagnostic::new(Severity::Error, explanation)),
            card_number: None,
        }
    }
}

/// A reason, with a plain explanation for the user.
#[derive(Clone, Debug)]
pub struct Failure {
    pub code: String,
    pub text: String,
    pub diagnostic: Box<Diagnostic>,
    /// The place among the job's control cards of the one at fault.
    pub card_number: Option<usize>,
}

impl Failure {
    pub fn message(&self) -> String {
        format!("{} {}", self.code, self.text).trim().to_owned()
    }
}
