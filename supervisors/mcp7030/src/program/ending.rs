//! How a program ends: its errors, the error dump, and `$ABEX`, which gives it another chance.

use simrun_ibm7030::storage::location;
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{BitAddress, Bits, IndexWord, Indicator};
use simrun_supervisor::{Diagnostic, Severity, Status};

use super::call::Call;
use super::dump::{self, Request};
use super::support::BUFFER_WORDS;
use super::{Served, Task};
use crate::cards::reject::Reject;
use crate::glossary::{abort, message};
use crate::job::Outcome;
use crate::output::records::Spacing;

/// In the order of their codes, from 65.
const ERROR_INTERRUPTS: [Indicator; 12] = {
    use Indicator as I;
    [
        I::MK,
        I::IK,
        I::IJ,
        I::EK,
        I::CPUS,
        I::EKJ,
        I::UNRJ,
        I::CBJ,
        I::OP,
        I::AD,
        I::USA,
        I::DS,
    ]
};
const FIRST_INTERRUPT_CODE: u8 = 65;
const OPERATOR_CODE: u8 = 0;
const UNIT_NEEDED_CODE: u8 = 80;
const MOST_ERROR_DUMPS: usize = 6;
const IN_FIX_UP: Bits = Bits::one(25);
const IN_SIO_MODE: Bits = Bits::one(26);

#[derive(Clone, Debug)]
pub enum Ending {
    Normal,
    ByOperator,
    Abnormal(Abend),
    /// FORTRAN's library has said why, and wants no dump.
    Failed(Outcome),
    /// `$RESLD` met a bad card.
    Unloadable(Reject),
}

/// An abnormal end of job.
#[derive(Clone, Debug)]
pub struct Abend {
    /// For the `$ABEX` table; `None` if the program cannot regain control.
    pub code: Option<u8>,
    /// MCP's words.
    pub message: String,
    pub explanation: String,
}

impl Abend {
    fn new(code: u8, message: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self {
            code: Some(code),
            message: message.into(),
            explanation: explanation.into(),
        }
    }

    /// One of the 23 "Errors During Execution".
    pub fn numbered(code: u8, explanation: impl Into<String>) -> Self {
        Self::new(code, abort!(ERROR_TYPE, code), explanation)
    }

    pub fn on_reel(mut self, name: &str) -> Self {
        self.message += &format!(" REEL {name}");
        self
    }

    pub fn entered_mcp() -> Self {
        let explanation = "B,$MCP was given with the machine disabled or the IF mask bit off";
        Self::numbered(16, explanation)
    }

    pub fn requested() -> Self {
        Self {
            code: None,
            message: abort!(ABNORMAL_EOJ_REQUESTED_PROGRAM).to_owned(),
            explanation: "the program called $ABEOJ".to_owned(),
        }
    }

    pub fn by_operator() -> Self {
        let message = abort!(ABNORMAL_EOJ_REQUESTED_OPERATOR);
        Self::new(OPERATOR_CODE, message, "the operator ended the job")
    }

    pub fn unit_taken() -> Self {
        let message = abort!(ABNORMAL_EOJ_P_P);
        Self::new(
            UNIT_NEEDED_CODE,
            message,
            "IOCHANGE took away one of the program's units",
        )
    }
}

#[derive(Clone, Debug, Default)]
pub struct Recovery {
    /// The table of the latest `$ABEX`, until it is used.
    table: Option<u32>,
    after_errors: u32,
    after_operator: bool,
    /// What `$EDUMP` has put in place of the whole program.
    error_dump: Option<Vec<Request>>,
}

impl Task<'_> {
    pub(super) fn error_interrupt(&self, indicator: Indicator) -> Abend {
        let meaning = match indicator {
            Indicator::OP => "the program ran into something that is no instruction",
            Indicator::AD => "an address lies beyond storage, or a branch goes below word 32",
            Indicator::USA => "a chain of EX or LVE instructions does not end",
            Indicator::DS => "the program stored outside its own storage",
            _ => indicator.meaning(),
        };
        let explanation = format!("{indicator} interrupt: {meaning}");
        if self.program.io.is_in_fix_up() && indicator >= Indicator::OP {
            return Abend::numbered(14, explanation + ", during an I/O fix-up");
        }
        let rank = ERROR_INTERRUPTS.iter().take_while(|&&it| it != indicator);
        let code = FIRST_INTERRUPT_CODE + rank.count() as u8;
        Abend::new(code, self.interrupt_message(indicator), explanation)
    }

    pub(super) fn interrupt_message(&self, indicator: Indicator) -> String {
        let location = self.site.processor.counter;
        message!(INTERRUPT_AT_LOCATION, indicator, location)
    }

    pub(super) fn direct_io(&self) -> Abend {
        Abend {
            explanation: "under MCP a program does its I/O with pseudo-operations, not with \
                          the hardware's instructions"
                .to_owned(),
            ..self.error_interrupt(Indicator::UNRJ)
        }
    }

    pub fn report_equipment_check(&mut self, indicator: Indicator) {
        let location = self.site.processor.counter;
        self.site.say(message!(PP_IC_CNSL_CS, indicator, location));
        self.program.equipment_check = Some(self.error_interrupt(indicator));
    }

    /// Tells the user about the statement that lies at an address.
    pub(super) fn diagnose(&mut self, severity: Severity, at: BitAddress, message: String) {
        // A program that runs off its end is caught in the word after it.
        let limits = &self.program.limits;
        let is_near = (limits.start..=limits.end).contains(&at.word());
        let last = BitAddress::of_word(limits.end - 1).plus(HALF_WORD_BITS);
        let at = if at.word() == limits.end { last } else { at };
        let diagnostic = match self.job.sources.card_near(at).filter(|_| is_near) {
            Some(card) => Diagnostic::new(severity, message).on_source(card),
            None => self.job.complain(&message),
        };
        let diagnostic = Diagnostic {
            severity,
            ..diagnostic
        };
        self.site.journal.diagnose(self.job.id, diagnostic);
    }

    /// The last bit of the instruction or calling sequence before the counter.
    pub(super) fn latest_instruction(&self) -> BitAddress {
        self.site.processor.counter.plus(1_u32.wrapping_neg())
    }

    pub(super) fn set_abnormal_exit(&mut self, call: Call) -> Served {
        let table = self.parameter(call, 0)?.word();
        let is_inside = self.program.holds(table, BUFFER_WORDS + 1);
        self.program.recovery.table = is_inside.then_some(table);
        if !is_inside {
            let message = message!(ABEX_TABLE_OUT_PP);
            self.site.output.print(Spacing::Double, message);
        }
        Ok(())
    }

    /// A list with any error in it is ignored.
    pub(super) fn set_error_dump(&mut self, call: Call) -> Served {
        let requests = self.dump_requests(self.parameter(call, 0)?);
        let requests: Option<Vec<Request>> = requests.into_iter().collect();
        if let Some(requests) = requests.filter(|list| list.len() <= MOST_ERROR_DUMPS) {
            self.program.recovery.error_dump = Some(requests);
        }
        Ok(())
    }

    /// Once its I/O has come to rest, ends the program or gives it control again.
    pub fn conclude(&mut self, ending: Ending) -> Option<Outcome> {
        let is_complete = matches!(ending, Ending::Normal | Ending::ByOperator);
        let outcome = match ending {
            Ending::Normal => Outcome::OK,
            Ending::Failed(outcome) => outcome,
            Ending::ByOperator => {
                let message = abort!(EOJ_REQUESTED_BY_OPERATOR);
                self.site.output.print(Spacing::Double, message);
                Outcome::new(Status::Aborted, message)
            }
            Ending::Unloadable(reject) => {
                let outcome = self.job.refuse(self.site, reject, Status::Aborted);
                self.write_error_dump();
                outcome
            }
            Ending::Abnormal(abend) => self.abort(abend)?,
        };
        self.give_back_units(is_complete);
        Some(outcome)
    }

    pub fn give_back_units(&mut self, is_complete: bool) {
        let (units, name) = (&mut self.program.units, &self.job.name);
        units.release(self.site, name, is_complete);
        units.print_reel_history(self.site, name);
    }

    fn abort(&mut self, abend: Abend) -> Option<Outcome> {
        self.site.output.print(Spacing::Double, &abend.message);
        if !matches!(abend.code, Some(OPERATOR_CODE | UNIT_NEEDED_CODE)) {
            self.site.echo(&abend.message);
        }
        self.write_error_dump();
        let exit = abend.code.and_then(|code| self.take_abnormal_exit(code));
        let severity = exit.map_or(Severity::Error, |_| Severity::Warning);
        let at = self.latest_instruction();
        let message = format!("{} (at {})", abend.explanation, at.half_word());
        self.diagnose(severity, at, message);
        let (Some(table), Some(code)) = (exit, abend.code) else {
            return Some(Outcome::new(Status::Aborted, &abend.message));
        };
        self.give_control_again(table, code);
        None
    }

    fn write_error_dump(&mut self) {
        let whole = self.program.limits.start..self.program.units.tables.end;
        let standard = || vec![Request::new(whole, dump::Format::OctalHex, true)];
        let requests = self.program.recovery.error_dump.clone();
        for request in requests.unwrap_or_else(standard) {
            self.write_dump(&request);
        }
    }

    fn take_abnormal_exit(&mut self, code: u8) -> Option<u32> {
        let recovery = &mut self.program.recovery;
        let table = recovery.table.take()?;
        let is_allowed = if code == OPERATOR_CODE {
            !std::mem::replace(&mut recovery.after_operator, true)
        } else {
            recovery.after_errors += 1;
            recovery.after_errors <= self.site.installation.abex_returns
        };
        is_allowed.then_some(table)
    }

    fn give_control_again(&mut self, table: u32, code: u8) {
        let io = &self.program.io;
        let mut buffer = self.buffer_of(&self.registers());
        buffer[0] |= IN_FIX_UP.place(io.is_in_fix_up().into())
            | IN_SIO_MODE.place(io.is_stacking.into())
            | IndexWord::COUNT.place(code.into())
            | IndexWord::REFILL.place(io.unreleased().into());
        self.set_words(table, &buffer);

        self.program.io = Default::default();
        self.program.maskable.forget_fix_up();
        (self.program.is_held, self.program.equipment_check) = (false, None);
        let last_index = location::MAIN - 1;
        let cleared = IndexWord::REFILL.put(self.word(last_index), 0);
        self.storage().set_word(last_index, cleared);
        let slot = BitAddress::of_word(table + BUFFER_WORDS);
        self.enter(slot);

        if code == OPERATOR_CODE {
            self.site.say(message!(PP_GIVEN_CONTROL_VIA));
        }
        let message = message!(YOU_BEEN_GIVEN_CONTROL, slot);
        self.site.output.print(Spacing::Double, &message);
    }
}
