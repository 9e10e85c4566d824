//! The central processing unit: the instruction cycle and the interruption system.
//!
//! Each family of instructions has a file. An instruction that is suppressed turns on the
//! indicator that says why, and returns [`Suppressed`] having changed nothing else.

mod access;
mod branch;
mod clock;
mod field;
mod floating;
mod index;
mod indirect;
mod input_output;
mod poise;
mod registers;
mod timing;
mod transmit;
mod variable;

use simrun_peripherals::Time;

use crate::instruction::{self, Miscellaneous, Operation};
use crate::storage::{location, register};
use crate::word::HALF_WORD_BITS;
use crate::{BitAddress, Command, Indicator, Storage, Word};
use access::Window;

/// Why [`Processor::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Bound,
    /// The supervisor's interrupt is to be taken. The indicator is off again, and the counter
    /// is past the instruction that caused it.
    Interrupt(Indicator),
    /// The caller passes this to the exchange, and raises the reject if there is one.
    InputOutput(Command),
    /// After BEW, with no interrupt to take.
    Waiting,
    /// The interrupt table is not in main storage, so no interrupt can ever be finished.
    Hung,
}

struct Suppressed;

type Step<T = ()> = Result<T, Suppressed>;

#[derive(Clone, Debug)]
pub struct Processor {
    pub storage: Storage,
    pub counter: BitAddress,
    /// Interrupts are taken and addresses are monitored.
    pub enabled: bool,
    pub waiting: bool,
    /// An interrupt with no instruction in the table is left to the caller.
    pub supervised: bool,
    pub instructions: u64,
    /// While this is `Some`, each instruction adds a line.
    pub trace: Option<Vec<String>>,

    nanoseconds: u64,
    /// Pulses of the oscillator that the two clocks have counted.
    pulses: u64,
    /// The instruction cycle goes on until this time without looking at anything else.
    horizon: u64,
    stop: Option<Stop>,
    /// The subject of EX or EXIC is being carried out.
    executing: bool,
    /// EX or EXIC has just let one interrupt into a disabled system.
    interrupt_admitted: bool,
    /// What follows from the mask, the boundaries and `enabled`; see [`Self::refresh`].
    interrupting: Word,
    open: Window,
}

impl Processor {
    /// Disabled, with storage of this many words all zero.
    pub fn new(words: u32) -> Self {
        let mut processor = Self {
            storage: Storage::new(words),
            counter: BitAddress::of_word(location::MAIN),
            enabled: false,
            waiting: false,
            supervised: false,
            instructions: 0,
            trace: None,
            nanoseconds: 0,
            pulses: 0,
            horizon: 0,
            stop: None,
            executing: false,
            interrupt_admitted: false,
            interrupting: 0,
            open: Window::default(),
        };
        processor.refresh();
        processor
    }

    /// Runs until [`Self::instructions`] reaches `bound` or the time reaches `until`, unless
    /// something stops it sooner.
    pub fn run(&mut self, bound: u64, until: Time) -> Stop {
        self.refresh();
        loop {
            self.count_pulses();
            if let Some(stop) = self.stop.take() {
                return stop;
            }
            if self.waiting && self.pending() == 0 {
                return Stop::Waiting;
            }
            if self.instructions >= bound || self.now() >= until {
                return Stop::Bound;
            }
            self.horizon = self.next_pulse().min(until.as_nanos());
            if self.trace.is_some() {
                self.cycle::<true>(bound);
            } else {
                self.cycle::<false>(bound);
            }
        }
    }

    fn cycle<const TRACED: bool>(&mut self, bound: u64) {
        while self.instructions < bound && self.nanoseconds < self.horizon {
            let address = self.counter;
            let next = if self.pending() == 0 {
                self.fetch_instruction()
            } else {
                self.interrupt()
            };
            let Ok(instruction) = next else { continue };
            if TRACED {
                self.record(address, instruction);
            }
            self.instructions += 1;
            // The indicators are all that a suppressed instruction leaves behind.
            let (Ok(()) | Err(Suppressed)) = self.execute(instruction);
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: Word) -> Step {
        let Some(operation) = instruction::decode(instruction) else {
            self.spend(timing::INDEX);
            return self.suppress(Indicator::OP);
        };
        match operation {
            Operation::Floating(which) => self.floating(which, instruction),
            Operation::Integer(which) => self.integer(which, instruction),
            Operation::Connect(which) => self.connect(which, instruction),
            Operation::Direct(which) => self.direct(which, instruction),
            Operation::Immediate(which) => self.immediate(which, instruction),
            Operation::Branch(which) => self.branch(which, instruction, None),
            Operation::CountAndBranch { refill } => {
                self.count_and_branch(refill, instruction, None)
            }
            Operation::BranchOnIndicator => self.branch_on_indicator(instruction, None),
            Operation::BranchOnBit => self.branch_on_bit(instruction),
            Operation::StoreCounterIf => self.store_counter_if(instruction),
            Operation::Transmit { swap } => self.transmit(swap, instruction),
            Operation::InputOutput(which) => self.input_output(which, false, instruction),
            Operation::SuppressedInputOutput(which) => self.input_output(which, true, instruction),
            Operation::Miscellaneous(Miscellaneous::Refill) => self.refill_word(instruction, true),
            Operation::Miscellaneous(Miscellaneous::RefillOnCountZero) => {
                self.refill_word(instruction, false)
            }
            Operation::Miscellaneous(Miscellaneous::StoreZero) => self.store_zero(instruction),
            Operation::Miscellaneous(
                Miscellaneous::Execute | Miscellaneous::ExecuteIndirectAndCount,
            ) => self.execute_subject(instruction),
        }
    }

    #[inline]
    fn pending(&self) -> Word {
        self.indicators() & self.interrupting
    }

    /// Where the first pending indicator's free instruction lies, and whether that is in a table.
    fn interrupt_entry(&self) -> (u32, bool) {
        let word = self.storage.word(location::INTERRUPT_ADDRESS);
        let table = register::INTERRUPT_ADDRESS.get(word) as u32;
        let entry = table + self.pending().leading_zeros();
        (
            entry,
            self.storage.is_main(table) && self.storage.is_main(entry),
        )
    }

    /// The free instruction of the first indicator that is on and masked on.
    #[cold]
    fn interrupt(&mut self) -> Step<Word> {
        let indicator = Indicator::new(self.pending().leading_zeros() as u8);
        let (entry, has_table) = self.interrupt_entry();
        if !has_table && !self.supervised {
            return self.end_run(Stop::Hung);
        }
        self.set_indicators(indicator.bit(), 0);
        self.waiting = false;
        self.interrupt_admitted = false;
        self.refresh();
        let instruction = self.storage.word(entry);
        if self.supervised && (!has_table || instruction == 0) {
            return self.end_run(Stop::Interrupt(indicator));
        }
        Ok(instruction)
    }

    fn end_run<T>(&mut self, stop: Stop) -> Step<T> {
        self.stop = Some(stop);
        self.horizon = 0;
        Err(Suppressed)
    }

    #[cold]
    fn suppress<T>(&mut self, cause: Indicator) -> Step<T> {
        self.raise(cause);
        Err(Suppressed)
    }

    #[cold]
    fn record(&mut self, address: BitAddress, instruction: Word) {
        // A free instruction leaves the counter where it was.
        let place = if address == self.counter {
            "INTERRUPT".into()
        } else {
            address.to_string()
        };
        let left = crate::word::octal_hex((instruction >> HALF_WORD_BITS) as u32);
        let line = format!("{place}  {left}  {}", instruction::disassemble(instruction));
        if let Some(trace) = &mut self.trace {
            trace.push(line);
        }
    }
}
