//! Fault processing (chapters 3 and 8): to the program's own vector, or to an abort.

use std::mem::discriminant;

use simrun_ge635::{Fault, Word};

use crate::accounting::ticks;
use crate::activity::Slave;
use crate::mme::GEFRCE;
use crate::prefix;
use crate::reason::{Failure, Reason, abort};

/// Bits of the fault status word.
const IN_WINDOW: u32 = 19;
const DIVIDE_CHECK: u32 = 29;
/// The three overflow indicators keep their own places there.
const OVERFLOWS: Word = Word::new(0o07_0000);

struct Treatment {
    vector: Option<u32>,
    /// Whether a program may catch it more than once.
    may_recur: bool,
    /// The number that a program under GELBAR is given.
    kind: u64,
    reason: Reason,
    explanation: &'static str,
}

fn treatment(fault: Fault) -> Treatment {
    let (vector, kind, reason, explanation) = match fault {
        Fault::Memory => (
            Some(prefix::MEMORY_FAULT),
            1,
            abort::MEMORY,
            "an address lies beyond the program's core",
        ),
        Fault::Tag => (
            Some(prefix::TAG_FAULT),
            2,
            abort::FAULT_TAG,
            "an address has the fault tag F",
        ),
        Fault::Command => (
            Some(prefix::OPERATION_FAULT),
            3,
            abort::COMMAND,
            "this instruction is for master mode only",
        ),
        Fault::Derail(_) => (
            Some(prefix::DERAIL_FAULT),
            4,
            abort::DERAIL,
            "DRL was executed with no vector in word 13",
        ),
        Fault::Lockup => (
            Some(prefix::LOCKUP_FAULT),
            5,
            abort::LOCKUP,
            "interrupts were held off too long",
        ),
        Fault::IllegalOperation => {
            let explanation = "this word is no instruction, or has a modifier that it cannot take";
            (
                Some(prefix::OPERATION_FAULT),
                6,
                abort::OPERATION,
                explanation,
            )
        }
        Fault::Overflow => (
            Some(prefix::OVERFLOW_FAULT),
            8,
            abort::OVERFLOW,
            "a result overflowed or underflowed",
        ),
        Fault::DivideCheck => (
            Some(prefix::DIVIDE_FAULT),
            9,
            abort::DIVIDE_CHECK,
            "the divisor is zero or too small",
        ),
        Fault::MasterModeEntry(_) => (
            None,
            0,
            abort::IMPROPER_CALL,
            "MME was executed under GELBAR, and word 19 is zero",
        ),
        Fault::TimerRunout => (
            None,
            10,
            abort::TIME,
            "the time that GELBAR allowed has run out, and word 19 is zero",
        ),
        _ => (
            None,
            7,
            abort::NOT_COMPLETE,
            "the operation could not be completed",
        ),
    };
    let may_recur = matches!(
        fault,
        Fault::Derail(_) | Fault::Overflow | Fault::DivideCheck
    );
    Treatment {
        vector,
        may_recur,
        kind,
        reason,
        explanation,
    }
}

impl Slave<'_> {
    pub fn take_fault(&mut self, fault: Fault) {
        if self.activity.window.is_some() && self.activity.courtesy.is_none() {
            return self.leave_window(fault);
        }
        let counter = self.activity.registers.ic;
        let outcome = match fault {
            Fault::MasterModeEntry(GEFRCE) if let Some(routine) = self.fortran_routine() => {
                self.serve_fortran(routine)
            }
            Fault::MasterModeEntry(number) => self.serve_entry(number),
            _ => self.take_vector(fault),
        };
        if let Err(failure) = outcome {
            self.activity.registers.ic = counter;
            self.abort(failure);
        }
    }

    fn take_vector(&mut self, fault: Fault) -> Result<(), Failure> {
        let Treatment {
            vector,
            may_recur,
            reason,
            explanation,
            ..
        } = treatment(fault);
        let vector = vector.ok_or_else(|| reason.because(explanation))?;
        if self.fortran_takes(fault) && self.prefix(vector + 1).is_zero() {
            return self.take_fortran_fault(fault);
        }
        let state = self.activity.registers.counter_and_indicators();
        *self.prefix(vector) = state;
        if fault == Fault::Lockup || self.prefix(vector + 1).is_zero() {
            self.note_unhandled(fault, state);
            return Err(reason.because(explanation));
        }
        let caught = &mut self.activity.faults_caught;
        if caught
            .iter()
            .any(|earlier| discriminant(earlier) == discriminant(&fault))
        {
            return Err(reason.because(format!(
                "{explanation}; such a fault can be caught only once"
            )));
        }
        caught.extend((!may_recur).then_some(fault));
        self.activity.registers.ic = vector + 1;
        Ok(())
    }

    fn note_unhandled(&mut self, fault: Fault, state: Word) {
        let status = self.prefix(prefix::FAULT_STATUS);
        match fault {
            Fault::Overflow => *status = *status | (state & OVERFLOWS),
            Fault::DivideCheck => *status = status.with_field(DIVIDE_CHECK, 1, 1),
            _ => {}
        }
    }

    /// Returns from the part of core that GELBAR chose, to word 19 of the whole.
    pub fn leave_window(&mut self, fault: Fault) {
        let Some(window) = self.activity.window.take() else {
            return;
        };
        let Treatment {
            kind,
            reason,
            explanation,
            ..
        } = treatment(fault);
        *self.prefix(prefix::WINDOW_COUNTER) = self.activity.registers.counter_and_indicators();
        *self.prefix(prefix::WINDOW_TIME_LEFT) = ticks(window.time_left);
        let status = self.prefix(prefix::FAULT_STATUS);
        *status = status
            .with_upper(window.bar.bits())
            .with_field(IN_WINDOW, 1, 1)
            .with_field(30, 6, kind);
        self.safe_store();
        if self.prefix(prefix::WINDOW_RETURN).is_zero() {
            return self.abort(reason.because(explanation));
        }
        self.activity.registers.ic = prefix::WINDOW_RETURN;
    }

    pub fn safe_store(&mut self) {
        let block = self.activity.registers.block(self.site.processor.timer());
        self.memory_mut()[prefix::SAFE_STORE as usize..][..block.len()].copy_from_slice(&block);
    }
}
