//! The host's input-output instructions.

use std::mem::take;

use simrun_peripherals::Time;

use super::BareMachine;
use super::computer::State;
use crate::Request;
use crate::channel::Program;
use crate::instruction::Operation::*;
use crate::io::{CHANNELS, Direction, Unit};

/// HEY is BTTE, and is only that on a 7090 that stands alone.
const HEY_CHANNEL: u8 = 4;

impl BareMachine {
    pub(super) fn carry_out(&mut self, request: Request, now: Time) {
        if self.host.control_traps(request) {
            for (number, channel) in (0..).zip(&mut self.channels) {
                channel.stops_at_redundancy = self.host.traps.allows_redundancy(number);
            }
            return;
        }
        match (request.operation, request.channel) {
            (Src | Hrc | Mpt | Trr | Tmt, _) => self.couple(request, now),
            (Iot, _) => self.test_check(),
            (Hey, _) => self.instruct_channel(
                HEY_CHANNEL,
                Request {
                    operation: Btt,
                    ..request
                },
                now,
            ),
            (_, Some(channel)) if usize::from(channel) < CHANNELS => {
                self.instruct_channel(channel, request, now)
            }
            // The 704's instructions, and selects that name no channel.
            _ => self.check = true,
        }
    }

    fn test_check(&mut self) {
        let checks = self.channels.iter_mut().map(|channel| &mut channel.check);
        let was_on = checks
            .chain([&mut self.check])
            .fold(false, |on, check| on | take(check));
        self.skip_if(!was_on);
    }

    fn skip_if(&mut self, condition: bool) {
        if condition {
            self.host.processor.skip();
        }
    }

    fn instruct_channel(&mut self, number: u8, request: Request, now: Time) {
        let Request {
            operation,
            address,
            location,
            ..
        } = request;
        let (processor, traps) = (&mut self.host.processor, self.host.traps);
        let channel = &mut self.channels[usize::from(number)];
        let (is_busy, conditions) = (channel.is_in_operation(), &mut channel.conditions);
        match operation {
            // `TCO *` can change nothing but the time, so it is not spun.
            Tco if is_busy && address == location && !processor.transfer_trap_mode => {
                self.host.state = State::Waiting(request);
            }
            Tco => processor.branch(is_busy, address),
            Tcn => processor.branch(!is_busy, address),
            Tef => processor.branch(
                !traps.allows_end(number) && take(&mut conditions.end_of_file),
                address,
            ),
            Trc => processor.branch(
                !traps.allows_redundancy(number) && take(&mut conditions.redundancy),
                address,
            ),
            Btt if !take(&mut conditions.beginning_of_tape) => processor.skip(),
            Ett if !take(&mut conditions.end_of_tape) => processor.skip(),
            Spt if number == 0 && self.units.printer.take_overflow() => processor.skip(),
            Spr if number == 0 => self.units.printer.pulse(address & 0o17),
            Rch => channel.reset_and_load(
                Program::start(&processor.core, address),
                &processor.core,
                &mut self.units,
                now,
            ),
            Lch if !channel.load(address, &processor.core, &mut self.units, now) => {
                self.host.state = State::Waiting(request)
            }
            Sch => processor.core[address] = channel.program.registers(),
            Rdc => channel.reset(&mut self.units),
            Rds | Wrs | Bsr | Bsf | Wef | Rew | Run | Sdn if is_busy => {
                self.host.state = State::Waiting(request)
            }
            Rds | Wrs | Bsr | Bsf | Wef | Rew | Run | Sdn => self.select(number, request, now),
            // The punch has no sense exits wired, and there is no 7909.
            _ => {}
        }
    }

    fn select(
        &mut self,
        number: u8,
        Request {
            operation,
            address,
            location,
            ..
        }: Request,
        now: Time,
    ) {
        let channel = &mut self.channels[usize::from(number)];
        // A command trap that is not enabled is forgotten at the next select.
        channel.conditions.command_ended &= self.host.traps.allows_end(number);
        match (operation, Unit::at(number, address)) {
            (Rds, Some(unit)) => channel.select(unit, Direction::Read, &mut self.units, now),
            (Wrs, Some(unit)) => channel.select(unit, Direction::Write, &mut self.units, now),
            (_, Some(Unit::Tape(unit, _))) => {
                match self
                    .units
                    .control(operation, unit, now, &mut channel.conditions)
                {
                    Ok(until) => channel.occupy(until),
                    Err(want) => self.host.state = State::Stuck(want),
                }
            }
            // A card machine ignores an order meant for a tape.
            (_, Some(_)) => {}
            (_, None) => {
                let want = format!(
                    "the select at {location:05o} is for unit {address:o}, which this machine does not have"
                );
                self.host.state = State::Stuck(want);
            }
        }
        self.host.hold_traps();
    }
}
