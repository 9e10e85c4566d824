//! DC-IOEX's trap supervisor. It schedules the units that are activated, and enters the program's
//! own select routine for each twice: with a plus accumulator to learn the commands, and with a
//! minus one when the 7040 has carried them out.

use std::collections::VecDeque;

use simrun_ibm7090::arithmetic::Accumulator;
use simrun_ibm7090::instruction::CHANNEL_STRIDE;
use simrun_ibm7090::{ADDRESS_MASK, IndexRegisters, Word};

use super::nucleus::{self, COMM, IOXSI, LTPOS, MODSW, TRPSW, control_block};
use crate::coupling::{CONDITIONS, Call, Cause, Coupled};
use crate::glossary::{abort, message};
use crate::iobase::{self, Unit};
use crate::message::{Abort, IllegalOperation, Message};
use crate::store::Mode;
use crate::units::Motion;

/// In the sense indicators at the select minus entry.
const END_OF_FILE: Word = Word::position(1);
const REDUNDANCY: Word = Word::position(2);
/// In word 2 of a control block.
const SUPPRESS_MESSAGE: Word = Word::position(1);

#[derive(Clone, Debug, Default)]
pub struct Ioex {
    waiting: VecDeque<Unit>,
    /// The unit that has the channel.
    active: Option<Unit>,
    /// The program's registers, while a select routine has the processor.
    saved: Option<Saved>,
    selecting: Option<Selecting>,
}

impl Ioex {
    /// Where the program will go on after the select routine.
    pub fn interrupted(&self) -> Option<u16> {
        self.saved.as_ref().map(|saved| saved.location)
    }
}

#[derive(Clone, Debug)]
struct Saved {
    ac: Accumulator,
    mq: Word,
    indicators: Word,
    index: IndexRegisters,
    ac_overflow: bool,
    location: u16,
}

#[derive(Clone, Copy, Debug)]
enum Selecting {
    Plus(Unit),
    /// And whether a redundancy is to be reported.
    Minus(Unit, bool),
}

impl Coupled<'_> {
    /// `.ACTV`.
    pub(super) fn activate(&mut self, is_checked: bool) -> Result<(), Abort> {
        let parameter = self.argument(1);
        let unit = self.requested_unit(parameter, is_checked)?;
        self.return_to(2);
        self.schedule(unit, parameter.is_negative());
        let ioex = &self.state.ioex;
        if ioex.saved.is_none() && ioex.active.is_none() {
            self.save_registers(self.processor.location);
            self.dispatch();
        }
        Ok(())
    }

    /// `.NDSEL`.
    pub(super) fn select_without_data(&mut self, is_checked: bool) -> Result<(), Abort> {
        let parameter = self.argument(1);
        let unit = self.requested_unit(parameter, is_checked)?;
        let motion = match parameter.decrement() {
            0..=2 => None,
            3 => Some(Motion::Rewind),
            4 => Some(Motion::Unload),
            5 => Some(Motion::BackspaceRecord),
            6 => Some(Motion::BackspaceFile),
            7 => Some(Motion::EndFile),
            other => {
                let why = format!(".NDSEL has operations 0 to 7, and was given {other}");
                return Err(Abort::illegal(IllegalOperation::InvalidCall, why));
            }
        };
        if let Some(motion) = motion {
            self.job.move_unit(self.site, unit, motion)?;
            self.update_control_block(unit);
        }
        let wrote_mark = motion == Some(Motion::EndFile);
        let is_clear = wrote_mark && !self.job.at_end_of_tape(self.site, unit);
        self.return_to(if is_clear { 3 } else { 2 });
        Ok(())
    }

    fn requested_unit(&self, parameter: Word, is_checked: bool) -> Result<Unit, Abort> {
        let place = self.effective(parameter);
        let block = self.processor.core[place].address();
        nucleus::unit_of_control_block(block).ok_or_else(|| {
            let why = format!(
                "the word at {place:05o} should hold the address of a unit control block, \
                 and holds {block:05o}"
            );
            match is_checked {
                true => Abort::ibsys(abort!(ILLEGAL_UNIT_REQUEST_AT, self.caller()), why),
                false => Abort::illegal(IllegalOperation::InvalidUnit, why),
            }
        })
    }

    fn schedule(&mut self, unit: Unit, has_priority: bool) {
        let waiting = &mut self.state.ioex.waiting;
        if has_priority {
            waiting.retain(|&other| other != unit);
            waiting.push_front(unit);
        } else if !waiting.contains(&unit) {
            waiting.push_back(unit);
        }
    }

    /// If a transfer is under way, lets the clock go on to its next event and says so.
    pub(super) fn wait_for_quiet(&mut self) -> bool {
        let is_busy = self.state.channel.call.is_some() && self.state.ioex.saved.is_none();
        if is_busy {
            self.state.channel.traps.enable(Word::ONES);
            self.processor.wait_until(self.state.channel.free_at);
        }
        is_busy
    }

    fn select_word(&self, unit: Unit) -> Word {
        self.processor.core[control_block(unit) + 1]
    }

    /// Enters the next unit's select routine, or with none left goes back to the program.
    fn dispatch(&mut self) {
        while self.state.ioex.active.is_none()
            && let Some(unit) = self.state.ioex.waiting.pop_front()
        {
            if self.select_word(unit) != Word::ZERO {
                self.processor.core[MODSW] = Word::new(1);
                return self.enter_select_routine(Selecting::Plus(unit));
            }
        }
        self.restore_registers();
    }

    fn enter_select_routine(&mut self, selecting: Selecting) {
        let (Selecting::Plus(unit) | Selecting::Minus(unit, _)) = selecting;
        let is_minus = matches!(selecting, Selecting::Minus(..));
        let block = control_block(unit);
        let channel = self.processor.core[block].decrement() / CHANNEL_STRIDE;
        // The DC channel's entries lie one before channel A's.
        let table_index = match self.state.is_direct {
            true => 1,
            false => 1u16.wrapping_sub(channel),
        };
        let routine = self.select_word(unit).decrement();
        let processor = &mut *self.processor;
        processor.core[nucleus::CHANNEL_ACTIVITY] = Word::ZERO.with_address(block);
        processor.ac = Accumulator::new(is_minus, block.into());
        processor.index.set(1, table_index & ADDRESS_MASK);
        processor
            .index
            .set(4, nucleus::SELECT_CALL.wrapping_neg() & ADDRESS_MASK);
        processor.jump(routine);
        self.state.ioex.selecting = Some(selecting);
    }

    /// Returns 1 and 2 are one; return 3 asks for the record again.
    pub(super) fn leave_select_routine(&mut self, retry: bool) -> Result<(), Abort> {
        match self.state.ioex.selecting.take() {
            Some(Selecting::Plus(unit)) => self.start_transfer(unit)?,
            Some(Selecting::Minus(unit, _)) if retry => {
                self.job
                    .move_unit(self.site, unit, Motion::BackspaceRecord)?;
                self.update_control_block(unit);
                self.schedule(unit, true);
            }
            Some(Selecting::Minus(unit, is_redundant)) => {
                if is_redundant {
                    self.report_redundancy(unit)?;
                }
                self.schedule(unit, false);
            }
            None => return Err(stray_entry()),
        }
        self.dispatch();
        Ok(())
    }

    fn start_transfer(&mut self, unit: Unit) -> Result<(), Abort> {
        let select = self.select_word(unit);
        if select == Word::ZERO {
            return Ok(());
        }
        self.state.ioex.active = Some(unit);
        // In compatibility mode the routine has given the select itself.
        if !self.state.is_direct {
            return Ok(());
        }
        let core = &self.processor.core;
        let call = if select.is_negative() {
            Call::Write
        } else {
            Call::Read
        };
        let mode = if core[MODSW].magnitude() == 0 {
            Mode::Bcd
        } else {
            Mode::Binary
        };
        self.post(call, unit, mode, core[nucleus::RCH_TABLE].address())
    }

    /// The trap supervisor proper.
    pub(super) fn take_trap(&mut self) -> Result<(), Abort> {
        if self.state.ioex.saved.is_some() || !self.state.channel.traps.inhibited {
            return Err(stray_entry());
        }
        let core = &mut self.processor.core;
        let trap = core[self.state.channel.trap_cell];
        let cause = if self.state.is_direct {
            core[CONDITIONS]
        } else {
            trap
        };
        core[IOXSI] = self.processor.indicators;
        core[COMM] = self.state.channel.registers;
        core[TRPSW] = Word::new(1);
        self.save_registers(trap.address());
        match self.state.ioex.active.take() {
            Some(unit) => self.finish_transfer(unit, cause.decrement()),
            None => self.dispatch(),
        }
        Ok(())
    }

    fn finish_transfer(&mut self, unit: Unit, cause: u16) {
        let (select, has) = (self.select_word(unit), |bit: u16| cause & bit != 0);
        if has(Cause::END_OF_FILE) {
            self.processor.core[LTPOS] = self.processor.core[control_block(unit) + 2];
        }
        self.update_control_block(unit);
        if select == Word::ZERO {
            return self.dispatch();
        }
        let flag = |bit, indicator| if has(bit) { indicator } else { Word::ZERO };
        self.processor.indicators = Word::SIGN
            | flag(Cause::END_OF_FILE, END_OF_FILE)
            | flag(Cause::REDUNDANCY, REDUNDANCY);
        let is_reported = has(Cause::REDUNDANCY) && !select.contains(SUPPRESS_MESSAGE);
        self.enter_select_routine(Selecting::Minus(unit, is_reported));
    }

    fn report_redundancy(&mut self, unit: Unit) -> Result<(), Abort> {
        let name = iobase::designation(self.processor.core[control_block(unit)].decrement());
        let (files, records) = self.job.position(unit);
        let words = message!(UNIT_FILE_REC_PERMANENT, name, files, records);
        self.job.list(self.site, &Message::ibsys(words));
        self.job.check_line_estimate()
    }

    fn save_registers(&mut self, location: u16) {
        let processor = &*self.processor;
        self.state.channel.traps.inhibited = true;
        self.state.ioex.saved = Some(Saved {
            ac: processor.ac,
            mq: processor.mq,
            indicators: processor.indicators,
            index: processor.index,
            ac_overflow: processor.ac_overflow,
            location,
        });
    }

    fn restore_registers(&mut self) {
        let Some(saved) = self.state.ioex.saved.take() else {
            return;
        };
        let processor = &mut *self.processor;
        (processor.ac, processor.mq, processor.index) = (saved.ac, saved.mq, saved.index);
        (processor.indicators, processor.ac_overflow) = (saved.indicators, saved.ac_overflow);
        processor.core[TRPSW] = Word::ZERO;
        processor.jump(saved.location);
        self.enable_traps();
    }

    /// What the utility routines do on leaving, unless `.ENBSW` or a select routine forbids.
    pub(super) fn settle_traps(&mut self) {
        if self.state.ioex.saved.is_none() {
            self.enable_traps();
            self.state.channel.traps.inhibited = self.processor.core[nucleus::ENBSW].address() != 0;
        }
    }
}

fn stray_entry() -> Abort {
    let why = "DC-IOEX's trap supervisor was entered out of turn; \
               a select routine must not enable traps, and only it may return there";
    Abort::illegal(IllegalOperation::Nested, why)
}
