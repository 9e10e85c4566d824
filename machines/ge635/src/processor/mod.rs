//! The processor and its memory.
//!
//! An instruction is fetched here, `modify` turns its address and tag into an `Operand`, and
//! `execute` hands that to one of the families: `moves`, `fixed`, `logic`, `floating`, `control`
//! and `repeat`.

mod control;
mod execute;
mod fault;
mod fixed;
mod floating;
mod logic;
mod memory;
mod modify;
mod moves;
mod registers;
mod repeat;

use simrun_peripherals::Time;

pub use fault::{Fault, Stop};
pub use memory::LARGEST_MEMORY;
pub use registers::{BaseRegister, Indicators, Registers};

use crate::Word;
use crate::instruction::{self, INHIBIT_BIT};
use crate::word::HALF_MASK;
use memory::Memory;
use registers::TIMER_BITS;

/// The timer counts down once in 1/64 millisecond.
pub const TICK: Time = Time::from_nanos(15_625);
const TIMER_TICKS: u64 = 1 << TIMER_BITS;
/// How long interrupts may be held off.
const LOCKUP: Time = Time::from_millis(16);

type Outcome<T = ()> = Result<T, Stop>;

/// The memory controller's interrupt cells and masks. Cell 0 is the highest bit, and comes first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interrupts {
    pub cells: u32,
    pub enabled: u32,
    ports: u8,
}

#[derive(Clone)]
pub struct Processor {
    pub registers: Registers,
    /// Each instruction moves it on. Whoever lets the processor stand idle sets it forward.
    pub clock: Time,
    pub instructions: u64,
    pub(crate) interrupts: Interrupts,
    memory: Memory,
    /// When the timer reaches zero.
    runout: Time,
    /// The instruction count just after the last instruction that had bit 28 set.
    inhibited_at: Option<u64>,
    /// How long that run of inhibited instructions has lasted.
    inhibited_for: Time,
    /// Set by every transfer, so that XED can tell.
    has_transferred: bool,
    /// The count of the last instruction that used a tally, and the tally runout indicator before
    /// it did, which is what STI and STC1 store.
    runout_before: (u64, bool),
}

impl Processor {
    /// In slave mode, with so many words of cleared memory, up to [`LARGEST_MEMORY`].
    pub fn new(memory_words: usize) -> Self {
        Self {
            registers: Registers::default(),
            clock: Time::ZERO,
            instructions: 0,
            interrupts: Interrupts::default(),
            memory: Memory::new(memory_words),
            runout: TICK * TIMER_TICKS,
            inhibited_at: None,
            inhibited_for: Time::ZERO,
            has_transferred: false,
            runout_before: (0, false),
        }
    }

    /// By absolute address.
    pub fn memory(&self) -> &[Word] {
        self.memory.installed()
    }

    pub fn memory_mut(&mut self) -> &mut [Word] {
        self.memory.installed_mut()
    }

    /// The timer keeps 24 bits, and zero is a whole turn of them.
    pub fn set_timer(&mut self, ticks: u32) {
        let ticks = (u64::from(ticks) + TIMER_TICKS - 1) % TIMER_TICKS + 1;
        self.runout = self.clock + TICK * ticks;
    }

    pub fn timer(&self) -> u32 {
        let ahead = (self.runout - self.clock)
            .as_nanos()
            .div_ceil(TICK.as_nanos());
        let behind = (self.clock - self.runout).as_nanos() / TICK.as_nanos();
        (ahead.wrapping_sub(behind) % TIMER_TICKS) as u32
    }

    /// Whether the last instruction forbade an interrupt after it.
    pub fn is_inhibited(&self) -> bool {
        self.inhibited_at == Some(self.instructions)
    }

    /// Whether the timer's fault comes before the next instruction.
    pub fn has_run_out(&self) -> bool {
        self.clock >= self.runout && !self.registers.indicators.master && !self.is_inhibited()
    }

    /// Executes up to `max_instructions` more, or until the clock reaches `until`. A repeat or an
    /// XED is finished first, and each instruction that it executes is counted.
    pub fn run(&mut self, max_instructions: u64, until: Time) -> Stop {
        let last = self.instructions.saturating_add(max_instructions);
        self.enter_mode(self.registers.indicators.master);
        while self.instructions < last && self.clock < until {
            let burst = if self.clock < self.runout {
                self.run_until(last, until.min(self.runout))
            } else if !self.has_run_out() {
                // The runout waits, so each instruction may be the last before it.
                self.run_until(self.instructions + 1, until)
            } else {
                self.set_timer(self.timer());
                Err(Fault::TimerRunout.into())
            };
            match burst {
                // LDT leaves the inner loop, whose deadline it has moved.
                Ok(()) | Err(Stop::Bound) => {}
                Err(stop) => return self.stopped(stop),
            }
        }
        Stop::Bound
    }

    /// The next instruction and the registers before it, for a trace.
    pub fn trace_line(&self) -> String {
        let Registers {
            a,
            q,
            ic,
            indicators,
            ..
        } = self.registers;
        let base = if indicators.master {
            0
        } else {
            self.registers.bar.base()
        };
        let word = self
            .memory()
            .get((base + ic) as usize)
            .copied()
            .unwrap_or_default();
        let text = instruction::disassemble(word);
        format!(
            "{ic:06o} {word} {text:<19} A={a} Q={q} IR={:06o}",
            indicators.bits()
        )
    }

    /// Executes the pair of a fault or interrupt vector in master mode. The processor stays in
    /// master mode if the pair transfers, and otherwise goes on as it was.
    pub(crate) fn trap(&mut self, vector: u32) -> Outcome {
        self.memory.open_all();
        self.has_transferred = false;
        let pair = self.read_pair(modify::Operand::Storage(vector))?;
        let outcome = self.execute_remote(pair[0], Some(pair[1]));
        if self.has_transferred {
            self.registers.indicators.master = self.memory.is_all_open();
        }
        outcome.map_err(|stop| self.stopped(stop))
    }

    /// A fault or a delay ends a run of inhibited instructions.
    fn stopped(&mut self, stop: Stop) -> Stop {
        if matches!(stop, Stop::Fault(_) | Stop::Delay) {
            self.inhibited_at = None;
        }
        stop
    }

    #[inline(never)]
    fn run_until(&mut self, last: u64, deadline: Time) -> Outcome {
        while self.instructions < last && self.clock < deadline {
            let location = self.registers.ic;
            self.registers.ic = location.wrapping_add(1) & HALF_MASK;
            self.instructions += 1;
            let instruction = self.memory.read(location)?;
            if instruction.bit(INHIBIT_BIT) {
                self.inhibit(instruction)?;
            }
            self.perform(instruction)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn perform(&mut self, instruction: Word) -> Outcome {
        let decoded = instruction::decode(instruction);
        self.spend(decoded.nanoseconds);
        let tag = instruction::tag_of(instruction) & decoded.tag_mask;
        let operand = self.operand(instruction, tag)?;
        self.execute(decoded.operation, instruction, operand)
    }

    #[cold]
    fn inhibit(&mut self, instruction: Word) -> Outcome {
        if self.inhibited_at != Some(self.instructions - 1) {
            self.inhibited_for = Time::ZERO;
        }
        self.inhibited_at = Some(self.instructions);
        self.inhibited_for += Time::from_nanos(instruction::decode(instruction).nanoseconds.into());
        if self.inhibited_for > LOCKUP {
            return Err(Fault::Lockup.into());
        }
        Ok(())
    }

    #[inline(always)]
    fn spend(&mut self, nanoseconds: u32) {
        self.clock = Time::from_nanos(self.clock.as_nanos().wrapping_add(nanoseconds.into()));
    }

    fn enter_mode(&mut self, master: bool) {
        self.registers.indicators.master = master;
        if master {
            self.memory.open_all();
        } else {
            self.memory.confine(self.registers.bar);
        }
    }

    /// Sets the zero and negative indicators from a result, and passes it on.
    #[inline(always)]
    fn tested(&mut self, word: Word) -> Word {
        self.registers.indicators.zero = word.is_zero();
        self.registers.indicators.negative = word.is_negative();
        word
    }

    #[inline(always)]
    fn tested_pair(&mut self, pair: [Word; 2]) -> [Word; 2] {
        self.registers.indicators.zero = (pair[0] | pair[1]).is_zero();
        self.registers.indicators.negative = pair[0].is_negative();
        pair
    }
}
