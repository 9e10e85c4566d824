//! Direct mode: the 7090 describes a request in THIS and THIS+1, calls the 7040 with HEY and goes
//! on. The 7040 traps it when the request is done.

use simrun_ibm7090::channel::Program;
use simrun_ibm7090::{Word, character};
use simrun_peripherals::Time;

use super::Coupled;
use super::channel::{Cause, Channel, End, RESPONSE, Transfer};
use crate::glossary::abort;
use crate::ibsys::nucleus;
use crate::iobase::{UNITS, Unit};
use crate::message::{self, Abort, IllegalOperation};
use crate::store::Mode;
use crate::units::Motion;

/// The sign is minus for BCD, the decrement is the code and the address is the unit's number.
pub const THIS: u16 = 0o22;
/// The address of the first command.
pub const THIS_PLUS_1: u16 = 0o23;
/// Where the 7040 leaves the cause of its trap.
pub const CONDITIONS: u16 = 0o34;
const TRAP_CELL: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Read,
    Write,
    Move(Motion),
    TimeOfDay,
    ScatterLoad,
    EnterCompatibilityMode,
}

/// By code.
pub const CALLS: [Call; 10] = [
    Call::Read,
    Call::Write,
    Call::Move(Motion::BackspaceRecord),
    Call::Move(Motion::BackspaceFile),
    Call::Move(Motion::Rewind),
    Call::Move(Motion::Unload),
    Call::Move(Motion::EndFile),
    Call::TimeOfDay,
    Call::ScatterLoad,
    Call::EnterCompatibilityMode,
];

/// A read or write goes through these in turn, each until [`Channel::free_at`].
#[derive(Clone, Debug)]
pub enum Progress {
    Posted(Transfer, u16),
    Served { cause: u16 },
}

impl Channel {
    pub(super) fn is_call_due(&self, now: Time) -> bool {
        matches!(self.call, Some(Progress::Posted(..))) && now >= self.free_at
    }
}

impl Coupled<'_> {
    /// Describes a request and calls the 7040, as DC-IOEX does.
    pub fn post(&mut self, call: Call, unit: Unit, mode: Mode, commands: u16) -> Result<(), Abort> {
        let code = CALLS
            .iter()
            .position(|&known| known == call)
            .unwrap_or_default();
        let request = Word::from_fields(0, unit as u16, 0, code as u16);
        self.processor.core[THIS] = request.with_sign(mode == Mode::Bcd);
        self.processor.core[THIS_PLUS_1] = Word::ZERO.with_address(commands);
        self.take_call()
    }

    /// The 7040 takes up the request in THIS. All but reading and writing is done at once.
    pub fn take_call(&mut self) -> Result<(), Abort> {
        let (request, detail) = (self.processor.core[THIS], self.processor.core[THIS_PLUS_1]);
        let (call, unit) = self.check_request(request)?;
        match call {
            Call::Read | Call::Write => {
                let mode = if request.is_negative() {
                    Mode::Bcd
                } else {
                    Mode::Binary
                };
                let transfer = Transfer::new(unit, 0, call == Call::Write, mode);
                self.state.channel.call = Some(Progress::Posted(transfer, detail.address()));
                self.state.channel.free_at = self.processor.time() + RESPONSE;
            }
            Call::Move(motion) => _ = self.job.move_unit(self.site, unit, motion)?,
            Call::TimeOfDay => {
                let time = message::time_of_day(self.processor.time());
                self.processor.core[THIS_PLUS_1] = character::word(&time);
            }
            Call::ScatterLoad => return Err(no_such_record(&character::text(&[detail]))),
            Call::EnterCompatibilityMode => {
                self.check_compatibility_package()?;
                self.state.is_direct = false;
                self.processor.core[nucleus::MODE] = Word::new(1);
            }
        }
        self.wait_for_files();
        Ok(())
    }

    fn check_request(&self, request: Word) -> Result<(Call, Unit), Abort> {
        let (code, unit) = (request.decrement(), usize::from(request.address()));
        let Some(&call) = CALLS.get(usize::from(code)) else {
            let why = format!("HEY was given with {code}, which is no request, in THIS");
            return Err(Abort::illegal(IllegalOperation::InvalidCall, why));
        };
        if unit >= UNITS {
            let why = format!(
                "HEY was given for unit {unit}, and the last is {}",
                UNITS - 1
            );
            return Err(Abort::illegal(IllegalOperation::InvalidUnit, why));
        }
        if self.state.channel.call.is_some() || !self.state.is_direct {
            let why = "HEY was given out of direct mode, or before the last request was complete";
            return Err(Abort::illegal(IllegalOperation::Nested, why));
        }
        Ok((call, unit))
    }

    pub fn check_compatibility_package(&self) -> Result<(), Abort> {
        let why = "the job needs compatibility mode, which [installation] has turned off";
        match self.site.has_compatibility {
            true => Ok(()),
            false => Err(Abort::dcmup(
                abort!(SYSTEM_NOT_ASSEMBLED_COMPATIBILITY),
                why,
            )),
        }
    }

    /// Moves the data, while the 7090 goes on.
    pub(super) fn serve_call(&mut self) -> Result<(), Abort> {
        let Some(Progress::Posted(mut transfer, commands)) = self.state.channel.call.take() else {
            return Ok(());
        };
        let program = Program::start(&self.processor.core, commands);
        let end = self.run_commands(&mut transfer, program)?;
        self.close_record(&mut transfer)?;
        let at_end = transfer.is_write && self.job.at_end_of_tape(self.site, transfer.unit);
        let cause = u16::from(end == End::Trap) * Cause::COMMAND
            + u16::from(transfer.is_redundant) * Cause::REDUNDANCY
            + u16::from(end == End::Mark || at_end) * Cause::END_OF_FILE;
        let channel = &mut self.state.channel;
        channel.free_at = channel.free_at.max(self.site.clock);
        channel.call = Some(Progress::Served { cause });
        Ok(())
    }

    pub(super) fn is_call_complete(&self) -> bool {
        let channel = &self.state.channel;
        let is_enabled = channel.traps.enabled != Word::ZERO && !channel.traps.inhibited;
        is_enabled && matches!(channel.call, Some(Progress::Served { .. }))
    }

    /// The trap's cell, and what goes in its decrement.
    pub(super) fn complete_call(&mut self) -> (u16, u16) {
        if let Some(Progress::Served { cause }) = self.state.channel.call.take() {
            self.processor.core[CONDITIONS] = Word::ZERO.with_decrement(cause);
        }
        self.state.channel.traps.inhibited = true;
        (TRAP_CELL, 0)
    }
}

/// The system library holds IBJOB and nothing else.
pub fn no_such_record(name: &str) -> Abort {
    let name = name.trim();
    let why = format!("the system library has no {name}; $EXECUTE takes IBJOB, CARDS or TAPE");
    Abort::dcmup(abort!(NAMED_RECORD_MISSING, name), why)
}
