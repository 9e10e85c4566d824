//! The processor: the fetch loop, and the dispatch to each family of instructions.

mod arithmetic;
mod compare;
mod edit;
mod input_output;
mod stop;
mod transfer;

use std::cmp::Ordering;

use simrun_peripherals::Time;
pub use stop::{Cause, Fault, Stop};

use crate::character::{NUMERIC, ZONE};
use crate::instruction::{Field, Operation};
use crate::{Address, Instruction, Memory, Units, WORD};
use stop::Break;

const CYCLE: Time = Time::from_micros(6);
/// An instruction takes these cycles, and one more for each character that it reads or stores.
const FETCH_CYCLES: usize = 5;
pub(crate) const SENSE_SWITCHES: usize = 6;

type Executed = Result<(), Break>;

/// The whole machine.
#[derive(Clone, Debug)]
pub struct B500 {
    pub memory: Memory,
    pub units: Units,
    /// The instruction that will be executed next.
    pub next: Address,
    /// Low or minus, equal or zero, high or plus.
    pub indicator: Ordering,
    pub now: Time,
    pub instructions: u64,
    /// [`Self::run`] stops before fetching from below this address.
    pub supervisor_top: Address,
    pub(crate) switches: [bool; SENSE_SWITCHES],
    pub(crate) trace: Option<Vec<String>>,
    /// What the panel shows while the operator's attention is needed.
    pub(crate) standstill: Option<Stop>,
}

impl B500 {
    /// `core_size` is [`crate::SMALL_CORE`] or [`crate::LARGE_CORE`].
    pub fn new(core_size: usize) -> Self {
        Self {
            memory: Memory::new(core_size),
            units: Units::default(),
            next: Address::ZERO,
            indicator: Ordering::Equal,
            now: Time::ZERO,
            instructions: 0,
            supervisor_top: Address::ZERO,
            switches: [false; SENSE_SWITCHES],
            trace: None,
            standstill: None,
        }
    }

    /// Executes at most `max_instructions` more, and begins none at or after `until`.
    pub fn run(&mut self, max_instructions: u64, until: Time) -> Stop {
        if self.trace.is_some() {
            self.run_loop::<true>(max_instructions, until)
        } else {
            self.run_loop::<false>(max_instructions, until)
        }
    }

    fn run_loop<const TRACED: bool>(&mut self, max_instructions: u64, until: Time) -> Stop {
        let last = self.instructions.saturating_add(max_instructions);
        loop {
            let at = self.next;
            if at < self.supervisor_top {
                return Stop::Supervisor(at);
            }
            if self.instructions >= last || self.now >= until {
                return Stop::Bound;
            }
            let Some(&word) = self.memory.word(at) else {
                return Fault::at(at, Cause::NoSuchWord);
            };
            let instruction = Instruction::new(word);
            self.next = at + WORD;
            let outcome = self.execute(instruction, at);
            if let Err(reason) = outcome
                && !reason.follows_execution()
            {
                self.next = at;
                return reason.into_stop(instruction, at);
            }
            self.instructions += 1;
            self.spend(FETCH_CYCLES);
            if TRACED {
                self.record(instruction, at);
            }
            if let Err(reason) = outcome {
                return reason.into_stop(instruction, at);
            }
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: Instruction, at: Address) -> Executed {
        use Operation::*;
        const WHOLE: u8 = ZONE | NUMERIC;
        match instruction.operation().ok_or(Cause::NoSuchInstruction)? {
            Add => self.add(instruction, 1),
            Subtract => self.add(instruction, -1),
            Multiply => self.multiply(instruction),
            Divide => self.divide(instruction),
            ModifyAddress => self.modify_address(instruction),
            CompareEqual => self.compare(instruction, WHOLE, Ordering::is_eq),
            CompareZonesEqual => self.compare(instruction, ZONE, Ordering::is_eq),
            CompareDigitsEqual => self.compare(instruction, NUMERIC, Ordering::is_eq),
            CompareUnequal => self.compare(instruction, WHOLE, Ordering::is_ne),
            CompareZonesUnequal => self.compare(instruction, ZONE, Ordering::is_ne),
            CompareDigitsUnequal => self.compare(instruction, NUMERIC, Ordering::is_ne),
            BranchOnIndicator => self.branch_on_indicator(instruction),
            Branch => self.branch_if(true, instruction),
            NoOperation => Ok(()),
            Halt => self.halt(instruction),
            Transfer => self.transfer(instruction),
            TransferAndBranch => self
                .transfer(instruction)
                .and_then(|()| self.branch_by_b(at)),
            TransferZones => self.transfer_zones(instruction),
            TransferZonesAndBranch => self
                .transfer_zones(instruction)
                .and_then(|()| self.branch_by_b(at)),
            Translate => self.translate(instruction, 0, 1),
            TranslateBySecondTable => self.translate(instruction, 1, 1),
            TranslateToPairs => self.translate(instruction, 0, 2),
            Compress => self.compress(instruction),
            Expand => self.expand(instruction),
            Mask => self.mask(instruction),
            BranchIfBitsOn => self.test_bits(instruction, true),
            BranchIfBitOff => self.test_bits(instruction, false),
            SetBits => self.set_bits(instruction, instruction.n()),
            ResetBits => self.set_bits(instruction, 0),
            TestSwitch => self.test_switch(instruction),
            _ => self.operate_unit(instruction, at),
        }
    }

    #[inline]
    fn spend(&mut self, cycles: usize) {
        self.now += Time::from_nanos(CYCLE.as_nanos() * cycles as u64);
    }

    fn halt(&mut self, instruction: Instruction) -> Executed {
        self.next = instruction.target(Field::A);
        Err(Break::Halt)
    }

    #[cold]
    fn record(&mut self, instruction: Instruction, at: Address) {
        let indicator = match self.indicator {
            Ordering::Less => '-',
            Ordering::Equal => '0',
            Ordering::Greater => '+',
        };
        if let Some(trace) = &mut self.trace {
            trace.push(format!("{at}  {instruction}  {indicator}"));
        }
    }
}
