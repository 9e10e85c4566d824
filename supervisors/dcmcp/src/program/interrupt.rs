//! The interrupts that a program causes: presence bits, communicates and faults.

use simrun_b5500::arithmetic::Fault;
use simrun_b5500::control_word::LoopWord;
use simrun_b5500::object::{FaultKind, cell};
use simrun_b5500::syllable::{CharacterOperator, Operator};
use simrun_b5500::{Interrupt, Syllable, Word};

use super::{Run, STACK_GUARD};
use crate::glossary::{abort, message};
use crate::job::{Failure, Hold, Served};
use crate::number::integer;
use crate::storage::located;

/// The processor time that the MCP spends on any interrupt, and on bringing something into core.
const INTERRUPT_MICROS: u64 = 150;
const PRESENCE_MICROS: u64 = 1_500;

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        let (kind, message, why) = match fault {
            Fault::DivideByZero => (
                FaultKind::DivideByZero,
                abort!(DIV_BY_ZERO),
                "the program divided by zero",
            ),
            Fault::IntegerOverflow => (
                FaultKind::IntegerOverflow,
                abort!(INTGR_OVRFLW),
                "a value that must be an integer is beyond 549755813887",
            ),
            Fault::ExponentOverflow | Fault::ExponentUnderflow => (
                FaultKind::ExponentOverflow,
                abort!(EXPON_OVRFLW),
                "a result is beyond the largest number, about 4.3@68",
            ),
        };
        Self {
            kind: Some(kind),
            ..Self::new(message, why)
        }
    }
}

impl Run<'_> {
    /// Takes note of the interrupt that has just stopped the program. One that a timer or unit
    /// caused needs no service, but its stored registers may have overflowed the stack.
    pub fn interrupted(&mut self, cause: Option<Interrupt>) {
        let overflowed = self.prt(cell::STACK_GUARD) != STACK_GUARD;
        self.process.pending = if overflowed {
            Some(Interrupt::StackOverflow)
        } else {
            cause
        };
        self.task.charge(INTERRUPT_MICROS);
    }

    /// Serves the pending interrupt. A fault for which the program has a label sends it there.
    pub fn serve(&mut self) -> Served {
        if let Some(interrupt) = self.process.pending {
            match self.attend_to(interrupt) {
                Err(Hold::Fail(failure)) => {
                    match failure.kind.and_then(|kind| self.fault_label(kind)) {
                        Some(label) => {
                            self.tell_of_branch(&failure);
                            self.go_to(label)?;
                        }
                        None => return Err(Hold::Fail(failure)),
                    }
                }
                served => served?,
            }
            self.process.pending = None;
        }
        Ok(())
    }

    fn tell_of_branch(&mut self, failure: &Failure) {
        if self.task.mcp.options.errormsg {
            let (job, at) = (self.task.job.specifier(), self.terminal_reference());
            self.task.mcp.loose_lines += 1;
            self.task
                .mcp
                .say(message!(BRANCH, failure.message, job, at));
        }
    }

    fn attend_to(&mut self, interrupt: Interrupt) -> Served {
        let failure = match interrupt {
            Interrupt::Communicate => {
                return self.communicate(self.prt(cell::COMMUNICATE).mantissa());
            }
            Interrupt::PresenceBit => return self.presence_bit(),
            Interrupt::ProgramRelease | Interrupt::ContinuityBit => {
                return self.program_release(self.prt(cell::COMMUNICATE).c_field());
            }
            Interrupt::ExponentUnderflow => {
                let double = [Syllable::DLA, Syllable::DLS, Syllable::DLM, Syllable::DLD];
                for depth in 0..=u16::from(double.contains(&self.earlier_syllable(1))) {
                    self.set_stacked(depth, Word::ZERO);
                }
                return Ok(());
            }
            Interrupt::StackOverflow => self.stack_overflow(),
            Interrupt::InvalidIndex => {
                Failure::invalid_index(integer(self.stacked(1)), self.stacked(0).size().into())
            }
            Interrupt::FlagBit => Failure {
                kind: Some(FaultKind::FlagBit),
                ..Failure::new(
                    abort!(FLAG_BIT),
                    "a word with its flag bit on was used as a value; eight characters of text, \
                     if the first is a blank or a letter from J on, make such a word",
                )
            },
            Interrupt::ExponentOverflow => Fault::ExponentOverflow.into(),
            Interrupt::IntegerOverflow => Fault::IntegerOverflow.into(),
            Interrupt::DivideByZero => Fault::DivideByZero.into(),
            _ => Failure::invalid_address(),
        };
        Err(failure.into())
    }

    /// Brings in what an absent descriptor stands for, and has the syllable run again.
    fn presence_bit(&mut self) -> Served {
        let syllable = self.earlier_syllable(1);
        let in_stream = self.task.space().initiate.character_mode;
        let is_call = !in_stream && syllable.bits() & 2 != 0;
        let stream_cell = CharacterOperator::decode(syllable).filter(|_| in_stream);
        let address = match stream_cell {
            Some(operator) => self
                .frame()
                .wrapping_sub(operator.definition().field_of(syllable).into()),
            None if is_call => self.interrupt_word().m,
            None => self.stack_address(0),
        };
        let absent = self.memory()[address];
        if in_stream && absent.is_control_word() {
            // RELEASE, whose file is the parameter that the destination index points to.
            let loop_word = LoopWord::unpack(self.stacked(0));
            return self.stream_release(loop_word.f);
        }
        if absent.flag() && !absent.is_present() {
            self.memory_mut()[address] = self.make_present(absent)?;
            self.task.charge(PRESENCE_MICROS);
        }
        if !in_stream
            && matches!(
                Operator::decode(syllable),
                Some(Operator::Coc | Operator::Cdc)
            )
        {
            let (index, descriptor) = (self.stacked(1), self.stacked(0));
            self.set_stacked(0, index);
            self.set_stacked(1, descriptor);
        }
        let extended = is_call && self.earlier_syllable(2) == Syllable::XRT;
        self.back_up(1 + u32::from(extended), is_call.into());
        Ok(())
    }

    /// The descriptor, once what it describes is in core.
    pub fn make_present(&mut self, descriptor: Word) -> Served<Word> {
        let owner = descriptor.f_field();
        if !descriptor.flag() || descriptor.is_control_word() {
            Err(Failure::invalid_address().into())
        } else if descriptor.is_present() {
            Ok(descriptor)
        } else if descriptor.is_program_descriptor() {
            let base = self.task.make_segment_present(owner.into())?;
            Ok(located(descriptor, base).with_field(6, 27, 0))
        } else if self.process.tanks.contains_key(&owner) {
            Ok(located(descriptor, self.touch_buffer(owner)?))
        } else {
            Ok(located(
                descriptor,
                self.task.make_row_present(owner)?.c_field(),
            ))
        }
    }

    /// The words that a data descriptor describes, brought into core.
    pub fn row(&mut self, descriptor: Word) -> Served<&mut [Word]> {
        let present = self.make_present(descriptor)?;
        let words = self
            .memory_mut()
            .slice_mut(present.c_field(), present.size().into());
        words.ok_or_else(|| Failure::invalid_address().into())
    }
}
