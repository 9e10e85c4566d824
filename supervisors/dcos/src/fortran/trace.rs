//! Errors at run time: the trace of calls in the listing, and the card behind the message.

use simrun_ibm7090::character::{self, CARD_CODE};
use simrun_ibm7090::{ADDRESS_MASK, Word};
use simrun_language::pages::printable_words;
use simrun_supervisor::{Diagnostic, Severity, Status};

use crate::control::CardText;
use crate::coupling::{Coupled, Ending};
use crate::glossary::{abort, message};
use crate::message::Abort;

/// A faulty function in a loop would otherwise fill the listing.
const MOST_WARNINGS: usize = 20;
/// A program that calls itself leaves a ring of link directories.
const DEEPEST_TRACE: usize = 30;
const LINE_WIDTH: usize = 120;
const TXI_PREFIX: u8 = 1;

/// Why a routine cannot do what was asked.
pub enum Trouble {
    System(Abort),
    Program(String),
    /// With the card at fault, if it came from the job's deck.
    Data(String, Option<Box<Diagnostic>>),
    EndOfFile {
        unit: i64,
        is_job_input: bool,
    },
}

impl Trouble {
    pub fn program(why: impl Into<String>) -> Self {
        Self::Program(why.into())
    }
}

impl From<Abort> for Trouble {
    fn from(abort: Abort) -> Self {
        Self::System(abort)
    }
}

/// One call in the chain that leads from the main program to the library.
struct Call {
    deck: String,
    line: u16,
    location: u16,
}

impl Coupled<'_> {
    /// Goes to the END= or ERR= label if there is one, and otherwise ends the program.
    pub(super) fn handle(&mut self, trouble: Trouble) -> Result<(), Abort> {
        let transfer = self.state.fortran.transfer.take();
        let exit = transfer
            .as_ref()
            .and_then(|transfer| transfer.exit_for(&trouble));
        let call = transfer.map_or(self.caller(), |transfer| transfer.call);
        match (trouble, exit) {
            (_, Some(exit)) => {
                self.processor.jump(exit);
                Ok(())
            }
            (Trouble::System(abort), _) => Err(abort),
            (
                Trouble::EndOfFile {
                    unit,
                    is_job_input: true,
                },
                _,
            ) => {
                self.print_line(&abort!(END_FILE_READING_UNIT, unit))?;
                let why = "this READ found no more data cards, which ends the program".to_owned();
                self.diagnose_call(call, Severity::Warning, why);
                self.end_segment(Ending::Normal, call)
            }
            (Trouble::EndOfFile { unit, .. }, _) => self.terminate(
                call,
                format!("this READ met the end of the file on unit {unit}"),
                None,
            ),
            (Trouble::Program(why), _) => self.terminate(call, why, None),
            (Trouble::Data(why, card), _) => self.terminate(call, why, card),
        }
    }

    fn terminate(
        &mut self,
        call: u16,
        why: String,
        card: Option<Box<Diagnostic>>,
    ) -> Result<(), Abort> {
        self.print_trace(call, &why)?;
        match card {
            Some(card) => {
                self.print_line(&format!("0{}", card.text.as_deref().unwrap_or_default()))?;
                self.job.diagnose(self.site, *card);
            }
            None => self.diagnose_call(call, Severity::Error, why),
        }
        self.print_line(abort!(EXECUTION_TERMINATED_LINE))?;
        self.job.fail(Status::Aborted, abort!(EXECUTION_TERMINATED));
        self.end_segment(Ending::Abnormal, call)
    }

    /// Reports a fault in the present call, after which the program goes on.
    pub(super) fn warn(&mut self, why: &str) -> Result<(), Abort> {
        self.state.fortran.warnings += 1;
        if self.state.fortran.warnings > MOST_WARNINGS {
            return Ok(());
        }
        self.print_trace(self.caller(), why)?;
        self.diagnose_call(self.caller(), Severity::Warning, why.to_owned());
        if self.state.fortran.warnings == MOST_WARNINGS {
            self.print_line(message!(FURTHER_ERRORS_FUNCTIONS_WILL))?;
        }
        Ok(())
    }

    /// Each call names its deck's link directory, which holds index register 4 as it was on entry.
    fn calls(&self, mut location: u16) -> Vec<Call> {
        let word = |address: u16, offset| self.processor.core[address.wrapping_add(offset)];
        let mut calls = Vec::new();
        while calls.len() < DEEPEST_TRACE && word(location, 1).prefix() == TXI_PREFIX {
            let identification: Word = word(location, 2);
            let directory = identification.decrement();
            if directory == 0 {
                break;
            }
            calls.push(Call {
                deck: character::text(&[word(directory, 1)]).trim_end().to_owned(),
                line: identification.address(),
                location,
            });
            location = word(directory, 0).address().wrapping_neg() & ADDRESS_MASK;
        }
        calls
    }

    fn print_trace(&mut self, call: u16, why: &str) -> Result<(), Abort> {
        self.print_line(message!(ERROR_TRACE_CALLS_REVERSE))?;
        self.print_line("    ROUTINE     LINE    LOCATION")?;
        for Call {
            deck,
            line,
            location,
        } in self.calls(call)
        {
            self.print_line(&format!("    {deck:6}  {line:8}       {location:05o}"))?;
        }
        let mut line = String::from("0");
        for word in printable_words(why) {
            if line.len() + word.len() > LINE_WIDTH {
                self.print_line(&std::mem::replace(&mut line, " ".to_owned()))?;
            }
            line += &format!("{word} ");
        }
        self.print_line(&line)
    }

    fn diagnose_call(&mut self, call: u16, severity: Severity, why: String) {
        match self
            .calls(call)
            .first()
            .and_then(|call| self.source_card(call))
        {
            Some(card) => self.job.diagnose(self.site, card.diagnose(severity, why)),
            None => self.diagnose_segment(severity, why),
        }
    }

    fn source_card(&self, call: &Call) -> Option<CardText> {
        let cards = &self.state.fortran.cards;
        let mut headings = cards.iter().map(|card| CARD_CODE.text(card));
        let heading =
            headings.position(|text| text.split_whitespace().take(2).eq(["$IBFTC", &call.deck]))?;
        cards
            .get(heading + usize::from(call.line))
            .map(CardText::of)
    }
}
