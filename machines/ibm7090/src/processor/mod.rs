//! The central processing unit of a 7090, 7094 or 7040, with its core.
//!
//! The processor knows nothing of channels. It stops at each input-output instruction and leaves
//! that to its caller, which may be a 7607 or the supervisor in the 7040's place. Traps come from
//! the caller too, between runs, so the loop that executes instructions tests for nothing but time.

mod characters;
mod convert;
mod decode;
mod execute;
mod fixed;
mod floating;
mod index;
mod sense;
mod shift;
mod stop;
mod transfer;

use simrun_peripherals::Time;

use self::decode::Decoder;
pub use self::index::IndexRegisters;
pub use self::stop::{Halt, Request, Stop};
use crate::arithmetic::Accumulator;
use crate::instruction::disassemble;
use crate::{ADDRESS_MASK, Core, Model, Word};

#[derive(Clone, Debug)]
pub struct Processor {
    pub core: Core,
    pub ac: Accumulator,
    pub mq: Word,
    /// The sense indicators.
    pub indicators: Word,
    pub index: IndexRegisters,
    /// The address of the next instruction.
    pub location: u16,

    pub ac_overflow: bool,
    pub mq_overflow: bool,
    pub divide_check: bool,
    /// Light 1 first.
    pub lights: [bool; 4],
    /// Switch 1 first; true is down.
    pub switches: [bool; 6],
    /// The entry keys on the console.
    pub keys: Word,

    pub transfer_trap_mode: bool,
    pub floating_trap_mode: bool,
    select_trap_mode: bool,
    copy_trap_mode: bool,
    /// Storage nullification hides the upper half of core from a 704 program.
    address_mask: u16,

    model: Model,
    decoder: &'static Decoder,
    /// An instruction to be executed out of line before the next in sequence, for XEC or a trap.
    remote: Option<u16>,
    instructions: u64,
    /// The clock, in storage cycles.
    cycles: u64,
    /// The loop runs until this cycle. An instruction that needs attention clears it.
    deadline: u64,
    stop: Option<Stop>,
    trace: Option<Vec<String>>,
}

impl Processor {
    /// As after Clear: core and registers zero, in multiple tag mode and floating trap mode.
    pub fn new(model: Model) -> Self {
        Self {
            core: Core::default(),
            ac: Accumulator::default(),
            mq: Word::ZERO,
            indicators: Word::ZERO,
            index: IndexRegisters::default(),
            location: 0,
            ac_overflow: false,
            mq_overflow: false,
            divide_check: false,
            lights: [false; 4],
            switches: [false; 6],
            keys: Word::ZERO,
            transfer_trap_mode: false,
            floating_trap_mode: true,
            select_trap_mode: false,
            copy_trap_mode: false,
            address_mask: ADDRESS_MASK,
            model,
            decoder: Decoder::of(model),
            remote: None,
            instructions: 0,
            cycles: 0,
            deadline: 0,
            stop: None,
            trace: None,
        }
    }

    /// The Reset key: clears registers and modes, but not core, the console or the clock.
    pub fn reset(&mut self) {
        let fresh = Self::new(self.model);
        let old = std::mem::replace(self, fresh);
        (self.core, self.switches, self.keys) = (old.core, old.switches, old.keys);
        (self.instructions, self.cycles, self.trace) = (old.instructions, old.cycles, old.trace);
    }

    pub fn model(&self) -> Model {
        self.model
    }

    /// How many have been executed. An XEC and its subject count as two.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    pub fn time(&self) -> Time {
        self.model.cycle() * self.cycles
    }

    /// Lets the clock go forward to the first cycle at or after `time`.
    pub fn wait_until(&mut self, time: Time) {
        self.cycles = self.cycles.max(self.cycle_at(time));
    }

    /// Charges for work that was done on the processor's behalf.
    #[inline]
    pub fn spend(&mut self, cycles: u64) {
        self.cycles += cycles;
    }

    /// From now on, keeps a line for each instruction until [`Self::take_trace`] collects it.
    pub fn enable_trace(&mut self) {
        self.trace.get_or_insert_default();
    }

    pub fn take_trace(&mut self) -> Vec<String> {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Executes up to `max_instructions`, beginning none at or after `until`.
    pub fn run(&mut self, max_instructions: u64, until: Time) -> Stop {
        let last_instruction = self.instructions.saturating_add(max_instructions);
        let last_cycle = self.cycle_at(until);
        while self.instructions < last_instruction && self.cycles < last_cycle {
            // No instruction takes less than a cycle, so one deadline keeps both bounds.
            let allowed = last_instruction - self.instructions;
            self.deadline = last_cycle.min(self.cycles.saturating_add(allowed));
            let first = self.begin();
            self.execute_until_deadline(first);
            if let Some(stop) = self.stop.take() {
                return stop;
            }
        }
        Stop::Bound
    }

    /// The first instruction of a stretch, with the location counter stepped past it.
    fn begin(&mut self) -> Word {
        let address = self.remote.take().unwrap_or_else(|| {
            let address = self.location & self.address_mask;
            self.location = self.after(address, 1);
            address
        });
        if self.trace.is_some() {
            self.record(address);
            self.deadline = 0;
        }
        self.core[address]
    }

    fn execute_until_deadline(&mut self, mut word: Word) {
        let (decoder, mut next, mut count) = (self.decoder, self.location, self.instructions);
        loop {
            let decoded = decoder.decode(word);
            self.cycles += u64::from(decoded.cycles);
            count += 1;
            next = self.execute(decoded.operation, word, next);
            if self.cycles >= self.deadline {
                break;
            }
            word = self.core[next];
            next = self.after(next, 1);
        }
        (self.location, self.instructions) = (next, count);
    }

    /// The registers are shown as the instruction finds them.
    #[cold]
    fn record(&mut self, address: u16) {
        let word = self.core[address];
        let line = format!(
            "{} {address:05o} {word} {:20} AC {}{:013o} MQ {} XR {}",
            self.model.name(),
            disassemble(word, self.model),
            if self.ac.negative { '-' } else { '+' },
            self.ac.magnitude,
            self.mq,
            self.index,
        );
        self.trace.get_or_insert_default().push(line);
    }

    fn cycle_at(&self, time: Time) -> u64 {
        time.as_nanos().div_ceil(self.model.cycle().as_nanos())
    }

    #[inline]
    fn after(&self, address: u16, words: u16) -> u16 {
        address.wrapping_add(words) & self.address_mask
    }

    /// The address less the index register that the tag names.
    #[inline]
    fn indexed(&self, word: Word) -> u16 {
        word.address().wrapping_sub(self.index.get(word.tag())) & self.address_mask
    }

    /// Indirection goes one level, and the tag of the word fetched applies.
    #[inline(always)]
    fn effective(&mut self, word: Word) -> u16 {
        const MODIFIERS: u64 = Word::INDIRECT.bits() | Word::from_fields(0, 0, 7, 0).bits();
        if word.bits() & MODIFIERS == 0 {
            return word.address() & self.address_mask;
        }
        let address = self.indexed(word);
        if !word.contains(Word::INDIRECT) {
            return address;
        }
        std::hint::cold_path();
        self.cycles += 1;
        self.indexed(self.core[address])
    }

    #[inline(always)]
    fn operand(&mut self, word: Word) -> Word {
        let address = self.effective(word);
        self.core[address]
    }

    /// Replaces the word at the effective address.
    #[inline(always)]
    fn store(&mut self, word: Word, change: impl FnOnce(Word) -> Word) {
        let address = self.effective(word);
        self.core[address] = change(self.core[address]);
    }
}
