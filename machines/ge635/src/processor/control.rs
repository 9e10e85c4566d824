//! Transfers, XEC and XED, and the master-mode instructions.

use std::mem;

use super::modify::Operand;
use super::registers::{TIMER_BITS, timer_word};
use super::{BaseRegister, Fault, Indicators, Interrupts, LOCKUP, Outcome, Processor, Stop};
use crate::Word;
use crate::instruction::{Operation, decode, tag_of};

const CELLS_IN_A_WORD: u32 = 16;
const PORTS_IN_A_WORD: u32 = 4;
const FIRST_PORT_BIT: u32 = 32;

impl Processor {
    #[inline(always)]
    pub(super) fn transfer_if(&mut self, condition: bool, operand: Operand) -> Outcome {
        let address = operand.address()?;
        if condition {
            self.registers.ic = address;
            self.has_transferred = true;
        }
        Ok(())
    }

    /// TOV, TEO and TEU turn their indicator off.
    pub(super) fn transfer_and_reset(
        &mut self,
        indicator: fn(&mut Indicators) -> &mut bool,
        operand: Operand,
    ) -> Outcome {
        let was_on = mem::take(indicator(&mut self.registers.indicators));
        self.transfer_if(was_on, operand)
    }

    #[inline(always)]
    pub(super) fn transfer_and_set_index(&mut self, register: usize, operand: Operand) -> Outcome {
        let next = self.registers.ic;
        self.transfer_if(true, operand)?;
        self.registers.x[register] = next;
        Ok(())
    }

    pub(super) fn transfer_and_set_slave(&mut self, operand: Operand) -> Outcome {
        self.transfer_if(true, operand)?;
        self.enter_mode(false);
        Ok(())
    }

    /// RET can leave master mode, but not enter it.
    #[inline(always)]
    pub(super) fn return_through(&mut self, operand: Operand) -> Outcome {
        let word = *self.cell(operand)?;
        self.registers.indicators = Indicators::from_word(word);
        if self.memory.is_all_open() {
            self.enter_mode(self.registers.indicators.master);
        } else {
            self.registers.indicators.master = false;
        }
        self.transfer_if(true, Operand::Storage(word.upper()))
    }

    pub(super) fn execute_single(&mut self, operand: Operand) -> Outcome {
        let instruction = *self.cell(operand)?;
        self.execute_remote(instruction, None)
    }

    pub(super) fn execute_double(&mut self, operand: Operand) -> Outcome {
        let [even, odd] = self.read_pair(operand)?;
        self.execute_remote(even, Some(odd))
    }

    /// Executes out of sequence. Further XECs and XEDs are followed here, so that an endless
    /// chain is a lockup of the simulated machine and no recursion of the host.
    #[inline(never)]
    pub(super) fn execute_remote(&mut self, first: Word, mut waiting: Option<Word>) -> Outcome {
        let lockup = self.clock + LOCKUP;
        let mut next = Some(first);
        let mut outcome = Ok(());
        self.has_transferred = false;
        while let Some(instruction) = next {
            if self.clock > lockup {
                return Err(Fault::Lockup.into());
            }
            self.instructions += 1;
            let decoded = decode(instruction);
            self.spend(decoded.nanoseconds);
            let operand = self.operand(instruction, tag_of(instruction) & decoded.tag_mask)?;
            match decoded.operation {
                Operation::Xec => next = Some(*self.cell(operand)?),
                Operation::Xed => [next, waiting] = self.read_pair(operand)?.map(Some),
                operation => {
                    match self.execute_out_of_line(operation, instruction, operand) {
                        fault @ Err(Stop::Fault(_)) => return fault,
                        // What is no fault can wait until the pair is done.
                        signal @ Err(Stop::Delay | Stop::Connect(_)) => outcome = signal,
                        other => outcome = outcome.and(other),
                    }
                    next = waiting.take().filter(|_| !self.has_transferred);
                }
            }
        }
        outcome
    }

    /// LBAR does nothing in slave mode.
    pub(super) fn load_base(&mut self, operand: Operand) -> Outcome {
        if self.memory.is_all_open() {
            let word = self.read(operand)?.with_lower(0);
            self.registers.bar = BaseRegister::from_bits(self.tested(word).upper());
        }
        Ok(())
    }

    /// LDT does nothing in slave mode.
    pub(super) fn load_timer(&mut self, operand: Operand) -> Outcome {
        if !self.memory.is_all_open() {
            return Ok(());
        }
        let ticks = self.read(operand)?.field(0, TIMER_BITS) as u32;
        self.tested(timer_word(ticks));
        self.set_timer(ticks);
        Err(Stop::Bound)
    }

    /// SMIC: bits 0-15 of A set the first sixteen cells, or the others if bit 35 is on.
    pub(super) fn set_interrupt_cells(&mut self) -> Outcome {
        self.require_master()?;
        let a = self.registers.a;
        let shift = if a.bit(35) { 0 } else { CELLS_IN_A_WORD };
        self.interrupts.cells |= (a.field(0, CELLS_IN_A_WORD) as u32) << shift;
        Err(Stop::InterruptsChanged)
    }

    /// SMCM: A and Q each hold sixteen interrupt masks and four port masks.
    pub(super) fn set_masks(&mut self) -> Outcome {
        self.require_master()?;
        let [a, q] = self.registers.aq();
        let both = |first, width| a.field(first, width) << width | q.field(first, width);
        self.interrupts.enabled = both(0, CELLS_IN_A_WORD) as u32;
        self.interrupts.ports = both(FIRST_PORT_BIT, PORTS_IN_A_WORD) as u8;
        Err(Stop::InterruptsChanged)
    }

    /// RMCM.
    pub(super) fn read_masks(&mut self) -> Outcome {
        self.require_master()?;
        let word = |enabled: u32, ports: u8| {
            Word::ZERO
                .with_field(0, CELLS_IN_A_WORD, enabled.into())
                .with_field(FIRST_PORT_BIT, PORTS_IN_A_WORD, ports.into())
        };
        let Interrupts { enabled, ports, .. } = self.interrupts;
        self.set_pair([
            word(enabled >> CELLS_IN_A_WORD, ports >> PORTS_IN_A_WORD),
            word(enabled, ports),
        ])
    }

    /// DIS and CIOC, which are carried out by whoever runs the processor.
    pub(super) fn signal(&self, stop: Stop) -> Outcome {
        self.require_master()?;
        Err(stop)
    }

    fn require_master(&self) -> Outcome {
        if self.memory.is_all_open() {
            return Ok(());
        }
        Err(Fault::Command.into())
    }
}
