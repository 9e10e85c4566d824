//! Errors at run time: the chain of calls, and the card behind the message.

use simrun_fortran::runtime::{Columns, Complaint};
use simrun_ge635::character::{self, CARD_CODE};
use simrun_peripherals::Card;
use simrun_supervisor::{Diagnostic, Severity};

use super::host::Library;
use crate::control::file::Need;
use crate::reason::{Failure, abort};

/// A program that calls itself leaves a ring of linkage words.
const DEEPEST_TRACE: usize = 30;
/// The lower half of `TSX1`, less its modifier.
const TSX1: u64 = 0o701;

/// One call in the chain that leads from the main program to the library.
pub struct Call {
    pub routine: String,
    pub line: usize,
    pub location: u32,
}

impl Library<'_> {
    /// A call names its routine's linkage words: X1 as it was on entry, and the routine's name.
    fn call_at(&self, location: u32) -> Option<(Call, u32)> {
        let word = |address| self.slave.word(address).ok();
        word(location).filter(|word| word.field(18, 9) == TSX1)?;
        let identification = word(location + 2)?;
        let linkage = identification.upper();
        let call = Call {
            routine: character::text(&[word(linkage + 1)?]).trim_end().to_owned(),
            line: identification.lower() as usize,
            location,
        };
        Some((call, word(linkage)?.upper()))
    }

    pub(super) fn calls(&self) -> impl Iterator<Item = Call> {
        let earlier = |(_, link): &(Call, u32)| self.call_at(link.checked_sub(1)?);
        let calls = std::iter::successors(self.call_at(self.call), earlier);
        calls.take(DEEPEST_TRACE).map(|(call, _)| call)
    }

    fn source_card(&self) -> Option<&Card> {
        let call = self.calls().next()?;
        let mut sources = self.slave.job.fortran_sources.iter();
        let source = sources.rfind(|source| source.names.contains(&call.routine))?;
        source.cards.get(call.line.checked_sub(1)?)
    }

    fn data_card(&self, unit: i64) -> Option<&Card> {
        let (code, activity) = (self.file_code(unit), &self.slave.activity);
        let Need::Data(_, cards) = &activity
            .plan
            .files
            .iter()
            .find(|file| file.code == code)?
            .need
        else {
            return None;
        };
        cards.get(activity.fortran.records_passed.get(&unit)?.checked_sub(1)?)
    }

    pub(super) fn diagnostic(&self, severity: Severity, message: String) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, message);
        match self.source_card() {
            Some(card) => diagnostic.on_punched(card, &CARD_CODE),
            None => self.slave.activity.plan.card.point(diagnostic),
        }
    }

    pub(super) fn failure(&self, Complaint { message, columns }: Complaint) -> Failure {
        let in_data = |Columns { unit, first, width }| {
            let diagnostic = Diagnostic::new(Severity::Error, &message);
            Some(
                diagnostic
                    .on_punched(self.data_card(unit)?, &CARD_CODE)
                    .at_column(first, width),
            )
        };
        let diagnostic = columns.and_then(in_data);
        Failure {
            diagnostic: Box::new(
                diagnostic.unwrap_or_else(|| self.diagnostic(Severity::Error, message)),
            ),
            ..abort::FORTRAN_ERROR.because("")
        }
    }
}
