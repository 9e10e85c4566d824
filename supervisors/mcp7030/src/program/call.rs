//! `B,$MCP`: finding the pseudo-operation and its parameters behind the suppressed branch.

use simrun_ibm7030::calls::{self, ENTRY};
use simrun_ibm7030::instruction::{self, Branch, Operation};
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{BitAddress, Indicator, Processor};
use simrun_peripherals::Time;
use simrun_supervisor::Severity;

use super::ending::{Abend, Ending};
use super::{Served, Task, Unfinished, WORD_ADDRESS};

/// An estimate for the way into MCP and out again.
const CALL_TIME: Time = Time::from_micros(100);
/// What a call counts toward the instruction limit, as if it had moved this many words.
const CALL_WORDS: usize = 20;

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub name: &'static str,
    /// Of the `B,$MCP`.
    pub address: BitAddress,
    /// The S form: a normal end is not to interrupt.
    pub suppresses_end: bool,
}

impl Call {
    /// The half-word that holds a parameter, counted from 0.
    pub fn slot(self, index: u32) -> BitAddress {
        self.address.plus((index + 2) * HALF_WORD_BITS)
    }
}

/// Whether the instruction at an address is `B,$MCP`.
pub fn is_call(processor: &Processor, address: BitAddress) -> bool {
    let operation = instruction::decode(processor.storage.instruction(address));
    matches!(
        operation,
        Some(Operation::Branch(Branch::Plain | Branch::Enabled))
    ) && processor.effective_address(address) == Some(ENTRY)
}

impl Task<'_> {
    pub(super) fn call(&mut self) -> Served {
        let after = self.site.processor.counter;
        let address = after.plus(HALF_WORD_BITS.wrapping_neg());
        if address.word() == ENTRY.word() {
            return Err(Abend::entered_mcp().into());
        }
        if let Some(routine) = self.program.fortran.routine_at(address) {
            return self.serve_fortran(routine, address);
        }
        if !is_call(&self.site.processor, address) {
            let limits = &self.program.limits;
            let explanation = format!(
                "the program branched or ran out of its storage, {:06o} to {:06o}; it should \
                 end with $EOJ",
                limits.start,
                limits.end - 1
            );
            return Err(Abend::numbered(1, explanation).into());
        }
        let (call, parameters) = self.identify(address)?;
        let now = self.site.now();
        self.site.processor.wait_until(now + CALL_TIME);
        self.site.count_words(CALL_WORDS);
        self.site.processor.counter = call.slot(parameters);
        let served = self.serve(call);
        if let Err(Unfinished::Wait(_)) = served {
            self.site.processor.counter = address;
        }
        served
    }

    /// The call, and how many half-words follow its code.
    fn identify(&self, address: BitAddress) -> Served<(Call, u32)> {
        let code = self.evaluate(address.plus(HALF_WORD_BITS))?;
        let unknown = || {
            let explanation = format!("{code} follows B,$MCP, and is no pseudo-operation's code");
            Abend::numbered(2, explanation)
        };
        let known = calls::coded(code).ok_or_else(unknown)?;
        let call = Call {
            name: known.name,
            address,
            suppresses_end: known.code != code,
        };
        Ok((call, known.parameters as u32))
    }

    fn serve(&mut self, call: Call) -> Served {
        match call.name {
            "WAIT" => self.wait(call),
            "RET" => self.return_from_fix_up(),
            "SIO" | "RIO" => self.stack_interrupts(call.name == "SIO"),
            "FELR" => self.fetch_lower_registers(call),
            "STLR" => self.store_lower_registers(call),
            "CHEX" => self.change_exits(call),
            "ATID" => self.alter_disposition(call),
            "IODEF" => self.define_unit(call),
            "FREE" => self.free_tape(call),
            "TIME" => self.tell_time(call),
            "STRG" | "FECRG" => self.move_communication_region(call),
            "SIT" => self.set_interval_timer(call),
            "RAM" => self.restore_after_maskable(),
            "FIXUP" => self.replace_fix_ups(call),
            "SCR" => self.system_card_read(call),
            "SPR" => self.system_print(call),
            "SPU" => self.system_punch(call),
            "FETCH" => self.fetch(call),
            "COMM" => self.comment(call),
            "RESLD" => self.resume_load(),
            "DUMP" => self.dump(call),
            "EDUMP" => self.set_error_dump(call),
            "ABEX" => self.set_abnormal_exit(call),
            "HOLD" => {
                self.hold();
                Ok(())
            }
            "EOJ" => Err(Unfinished::End(Ending::Normal)),
            "ABEOJ" => Err(Abend::requested().into()),
            "CCW" => self.copy_control_word(call),
            "REL" => self.release_unit(call),
            _ => self.actuate(call),
        }
    }

    /// The effective address of a half-word, as LVE finds it.
    pub(super) fn evaluate(&self, half_word: BitAddress) -> Result<BitAddress, Abend> {
        let address = self.site.processor.effective_address(half_word);
        address.ok_or_else(|| Abend {
            explanation: format!("the LVE chain at {half_word} has no end within storage"),
            ..self.error_interrupt(Indicator::USA)
        })
    }

    pub(super) fn parameter(&self, call: Call, index: u32) -> Result<BitAddress, Abend> {
        self.evaluate(call.slot(index))
    }

    /// A number, which is written as a word address. Leaving out its point is a common slip.
    pub(super) fn count(&mut self, call: Call, index: u32) -> Result<u32, Abend> {
        let count = self.parameter(call, index)?;
        if count.bit() != 0 && !std::mem::replace(&mut self.program.has_miscounted, true) {
            let message = format!(
                "${} takes this count as {}: a count is a word address, written with a point, \
                 as in `,{}.`",
                call.name,
                count.word(),
                count.bits()
            );
            self.diagnose(Severity::Warning, call.slot(index), message);
        }
        Ok(count.word())
    }

    /// The first word of an area that must lie within the program, on pain of error `code`.
    pub(super) fn area(&self, call: Call, index: u32, words: u32, code: u8) -> Result<u32, Abend> {
        let first = self.parameter(call, index)?.word();
        if self.program.holds(first, words) {
            return Ok(first);
        }
        let (name, unit) = (call.name, if words == 1 { "word" } else { "words" });
        let explanation =
            format!("${name} needs {words} {unit} at {first:06o}, outside the program's storage");
        Err(Abend::numbered(code, explanation))
    }

    /// Stores a count in the half-word that a calling sequence reserves for it.
    pub(super) fn store_count(&mut self, slot: BitAddress, count: u32) {
        if self.program.holds(slot.word(), 1) {
            self.storage()
                .set_field(slot, WORD_ADDRESS.length, count.into());
        }
    }
}
