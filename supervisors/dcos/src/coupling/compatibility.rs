//! Compatibility mode: each input-output instruction stops the 7090, and the 7040 interprets it.

use std::mem::take;

use simrun_ibm7090::channel::{Conditions, Order, Program, Traps};
use simrun_ibm7090::instruction::{CHANNEL_STRIDE, Operation, disassemble};
use simrun_ibm7090::{Request, Word};
use simrun_peripherals::Time;

use super::Coupled;
use super::channel::{CHANNELS, Connection, End, RESPONSE, Transfer};
use crate::glossary::abort;
use crate::iobase::{self, BINARY_TAPE, Unit};
use crate::message::{Abort, IllegalOperation};
use crate::store::Mode;
use crate::units::Motion;

/// How long the 7090 stands while the 7040 decodes an instruction.
const INTERPRETING: Time = Time::from_micros(100);
/// What that counts for against the instruction limit.
const STEPS: u64 = 10;
/// These run between the 7040's start and its trap.
const EXEMPT_INSTRUCTIONS: u64 = 5;
/// Within a channel, as WPB addresses it.
const BINARY_PRINTER: u16 = 0o362;

impl Coupled<'_> {
    pub(super) fn interpret(&mut self, request: Request) -> Result<(), Abort> {
        use Operation::*;
        let (operation, address) = (request.operation, request.address);
        self.check_mode(operation)?;
        self.hold_for_channel(operation)?;
        let follows_reset = take(&mut self.state.channel.was_reset);
        match operation {
            Rds | Wrs => self.select(address, operation == Wrs)?,
            Rch if follows_reset => {
                let why = "an RCH followed another with no select between them";
                return Err(Abort::illegal(IllegalOperation::Nested, why));
            }
            Rch | Lch => {
                self.state.channel.was_reset = operation == Rch;
                self.load_channel(Program::start(&self.processor.core, address))?;
            }
            Sch => self.processor.core[address] = self.state.channel.registers,
            Rew => self.non_data_select(address, Motion::Rewind)?,
            Run => self.non_data_select(address, Motion::Unload)?,
            Bsr => self.non_data_select(address, Motion::BackspaceRecord)?,
            Bsf => self.non_data_select(address, Motion::BackspaceFile)?,
            Wef => self.non_data_select(address, Motion::EndFile)?,
            Tco | Tcn | Trc | Tef => self.test_channel(request)?,
            Btt | Hey => self.skip_unless(request, |on| &mut on.beginning_of_tape),
            Ett => self.skip_unless(request, |on| &mut on.end_of_tape),
            Iot if take(&mut self.state.channel.io_check) => {}
            Iot => self.processor.skip(),
            Enb => self.enable(self.processor.core[address])?,
            Rct => self.enable(self.state.channel.traps.enabled)?,
            Sdn | Spr | Spt | Spu | Rdc => self.state.channel.was_reset = follows_reset,
            // The 7909's instructions, and the 704's.
            _ => self.state.channel.io_check = true,
        }
        Ok(())
    }

    fn check_mode(&self, operation: Operation) -> Result<(), Abort> {
        use Operation::*;
        let moves = matches!(
            operation,
            Rds | Wrs | Rch | Lch | Rew | Run | Bsr | Bsf | Wef
        );
        if !(moves && self.state.is_direct) {
            return Ok(());
        }
        let instruction = disassemble(self.state.operation, self.processor.model());
        let why = format!(
            "{instruction} is an input-output instruction, and an IBJOB program runs in direct \
             mode, where DC-IOEX (.ACTV, .NDSEL, .MWR) does all input and output"
        );
        Err(Abort::illegal(IllegalOperation::UnexpectedTrap, why))
    }

    /// No operation is begun until the one before is complete.
    fn hold_for_channel(&mut self, operation: Operation) -> Result<(), Abort> {
        self.site.service += STEPS;
        if !matches!(operation, Operation::Enb | Operation::Rct) && !self.state.is_direct {
            self.finish_read()?;
            self.site.wait_until(self.state.channel.free_at);
        }
        self.site.clock += INTERPRETING;
        self.wait_for_files();
        Ok(())
    }

    /// Presses Load Card or Load Tape: three words are read, and the first is the next command.
    pub fn press_load(&mut self, unit: Unit) -> Result<(), Abort> {
        self.state.channel.transfer = Some(Transfer::new(unit, 0, false, Mode::Binary));
        self.processor.jump(1);
        let mut first_words = Program::initial_load();
        first_words.command.order = Order::Ioct;
        self.carry_out(first_words)?;
        self.site.wait_until(self.state.channel.free_at);
        self.load_channel(Program::start(&self.processor.core, 0))
    }

    /// The channel and the unit. A channel that is not simulated turns on the check indicator.
    fn addressed(&mut self, address: u16) -> Result<Option<(usize, Unit)>, Abort> {
        self.disconnect()?;
        let channel = usize::from(address / CHANNEL_STRIDE).wrapping_sub(1);
        if channel >= CHANNELS {
            self.state.channel.io_check = true;
            return Ok(None);
        }
        let unit = self.job.base().unit_at(address).ok_or_else(|| {
            let why = format!("the job's IOBASE has no unit with the address {address:04o}");
            Abort::ibsys(abort!(IO_CHECK), why)
        })?;
        Ok(Some((channel, unit)))
    }

    fn select(&mut self, address: u16, is_write: bool) -> Result<(), Abort> {
        let is_echo_read = !is_write && self.job.base().unit_at(address) == Some(iobase::PRINTER);
        if is_echo_read || address % CHANNEL_STRIDE == BINARY_PRINTER {
            self.disconnect()?;
            self.state.channel.is_passing = true;
        } else if let Some((channel, unit)) = self.addressed(address)? {
            let is_bcd = unit < iobase::READER && address & BINARY_TAPE == 0;
            let mode = if is_bcd { Mode::Bcd } else { Mode::Binary };
            self.state.channel.conditions[channel].command_ended = false;
            self.state.channel.transfer = Some(Transfer::new(unit, channel, is_write, mode));
        }
        Ok(())
    }

    /// RCH and LCH, which act on the channel last selected whichever they name.
    ///
    /// Words that are read come only after the 7090 has been restarted. A program that reads a word
    /// at a time relies on that: after each LCH it takes the word of the one before.
    fn load_channel(&mut self, program: Program) -> Result<(), Abort> {
        let channel = &mut self.state.channel;
        if channel
            .transfer
            .as_ref()
            .is_none_or(|transfer| transfer.is_write)
        {
            return self.carry_out(program);
        }
        (channel.pending_read, channel.free_at) = (Some(program), self.site.clock + RESPONSE);
        Ok(())
    }

    pub(super) fn finish_read(&mut self) -> Result<(), Abort> {
        if let Some(program) = self.state.channel.pending_read.take() {
            self.carry_out(program)?;
        }
        match take(&mut self.state.channel.parts_after_read) {
            true => self.part_if_loaded(),
            false => Ok(()),
        }
    }

    fn carry_out(&mut self, program: Program) -> Result<(), Abort> {
        let Some(mut transfer) = self.state.channel.transfer.take() else {
            self.state.channel.io_check |= !self.state.channel.is_passing;
            return Ok(());
        };
        let end = self.run_commands(&mut transfer, program)?;
        if end != End::Trap {
            self.close_record(&mut transfer)?;
        }
        self.note_conditions(&mut transfer, end == End::Mark);
        transfer.connection = Connection::AwaitingLoad;
        self.state.channel.transfer = (end == End::Trap).then_some(transfer);
        Ok(())
    }

    fn note_conditions(&mut self, transfer: &mut Transfer, met_mark: bool) {
        let at_end = transfer.is_write && self.job.at_end_of_tape(self.site, transfer.unit);
        let channel = &mut self.state.channel;
        channel.free_at = channel.free_at.max(self.site.clock);
        let conditions = &mut channel.conditions[transfer.channel];
        conditions.end_of_file |= met_mark;
        conditions.end_of_tape |= at_end;
        conditions.redundancy |= take(&mut transfer.is_redundant);
    }

    /// Leaves the record that is under way. A unit that got no command passes one all the same.
    fn part(&mut self) -> Result<(), Abort> {
        let Some(mut transfer) = self.state.channel.transfer.take() else {
            return Ok(());
        };
        let mut met_mark = false;
        match transfer.connection {
            Connection::Selected if !transfer.is_write => {
                met_mark = !self.open_record(&mut transfer)?;
            }
            Connection::AwaitingLoad => {
                self.state.channel.conditions[transfer.channel].command_ended = true;
            }
            _ => {}
        }
        self.close_record(&mut transfer)?;
        self.note_conditions(&mut transfer, met_mark);
        transfer.connection = Connection::Parted;
        self.state.channel.transfer = Some(transfer);
        Ok(())
    }

    fn loaded_transfer(&self) -> Option<&Transfer> {
        let transfer = self.state.channel.transfer.as_ref();
        transfer.filter(|transfer| transfer.connection == Connection::AwaitingLoad)
    }

    pub(super) fn part_if_loaded(&mut self) -> Result<(), Abort> {
        match self.loaded_transfer() {
            Some(_) => self.part(),
            None => Ok(()),
        }
    }

    pub fn disconnect(&mut self) -> Result<(), Abort> {
        self.finish_read()?;
        self.part()?;
        (self.state.channel.transfer, self.state.channel.is_passing) = (None, false);
        Ok(())
    }

    fn non_data_select(&mut self, address: u16, motion: Motion) -> Result<(), Abort> {
        let Some((channel, unit)) = self.addressed(address)? else {
            return Ok(());
        };
        let at_load_point = self.job.move_unit(self.site, unit, motion)?;
        let at_end = motion == Motion::EndFile && self.job.at_end_of_tape(self.site, unit);
        self.state.channel.conditions[channel].beginning_of_tape |= at_load_point;
        self.state.channel.conditions[channel].end_of_tape |= at_end;
        self.state.channel.free_at = self.site.clock;
        Ok(())
    }

    /// A channel is never found in operation, for the 7090 has been held until it was not.
    fn test_channel(&mut self, request: Request) -> Result<(), Abort> {
        use Operation::{Tcn, Tco, Tef, Trc};
        let number = request.channel.unwrap_or_default();
        let transfer = self.state.channel.transfer.as_ref();
        let is_selected = transfer.is_some_and(|transfer| transfer.channel == usize::from(number));
        match request.operation {
            Tco | Tcn if is_selected => self.part()?,
            _ => self.part_if_loaded()?,
        }
        let channel = &mut self.state.channel;
        let (traps, conditions) = (
            channel.traps,
            channel.conditions.get_mut(usize::from(number)),
        );
        let is_taken = match (request.operation, conditions) {
            (Tcn, _) => true,
            (Trc, Some(on)) if !traps.allows_redundancy(number) => take(&mut on.redundancy),
            (Tef, Some(on)) if !traps.allows_end(number) => take(&mut on.end_of_file),
            _ => false,
        };
        self.processor.branch(is_taken, request.address);
        Ok(())
    }

    /// Tests an indicator and turns it off.
    fn skip_unless(&mut self, request: Request, indicator: fn(&mut Conditions) -> &mut bool) {
        let number = usize::from(request.channel.unwrap_or_default());
        let conditions = self.state.channel.conditions.get_mut(number);
        if !conditions.is_some_and(|conditions| take(indicator(conditions))) {
            self.processor.skip();
        }
    }

    fn enable(&mut self, mask: Word) -> Result<(), Abort> {
        match self.state.channel.pending_read {
            Some(_) => self.state.channel.parts_after_read = true,
            None => self.part_if_loaded()?,
        }
        self.state.channel.traps.enable(mask);
        self.state.channel.exempt_until = self.processor.instructions() + EXEMPT_INSTRUCTIONS;
        Ok(())
    }

    /// The first channel that would trap, counting a command that has ended with no LCH.
    pub(super) fn trapping_channel(&self) -> Option<u8> {
        let channel = &self.state.channel;
        let loaded = self.loaded_transfer().map(|transfer| transfer.channel);
        (0..CHANNELS as u8).find(|&number| {
            let (mut traps, mut conditions) =
                (channel.traps, channel.conditions[usize::from(number)]);
            conditions.command_ended |= loaded == Some(number.into());
            traps.take(number, &mut conditions).is_some()
        })
    }

    /// The trap's cell and cause.
    pub(super) fn take_channel_trap(&mut self) -> Result<(u16, u16), Abort> {
        let number = self.trapping_channel().unwrap_or_default();
        self.part_if_loaded()?;
        let channel = &mut self.state.channel;
        let cause = channel
            .traps
            .take(number, &mut channel.conditions[usize::from(number)]);
        Ok((Traps::cell(number), cause.unwrap_or_default()))
    }
}
