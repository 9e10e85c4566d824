//! The machine I/O pseudo-operations (appendix B): starting them, and collecting their results.

use simrun_ibm7030::exchange::chain::{ControlWord, Transfer, control_words};
use simrun_ibm7030::exchange::{ARC_WORDS, Mode, Status, Unit, control};
use simrun_ibm7030::{BitAddress, Command, Order, Word};
use simrun_peripherals::Time;

use super::call::Call;
use super::ending::Abend;
use super::stacking::{Awaits, CS, EE, EOP, EPGK, NOTHING, Operation};
use super::{Served, Task, Unfinished};
use crate::tapes::label::Density;
use crate::units::Device::{self, Console, Disk, Printer, Punch, Reader, Tape};

/// What a pseudo-operation asks of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Read,
    Write,
    Locate,
    Control(u8),
    Rewind,
    Unload,
    SetMode(Mode),
    SetDensity(Density),
}

const LIGHTED: &[Device] = &[Console, Reader, Punch, Printer];

/// Each with the units for which it is valid.
#[rustfmt::skip]
const ACTIONS: [(&str, Action, &[Device]); 23] = [
    ("RD",    Action::Read,                                 &[Tape, Disk, Console, Reader]),
    ("W",     Action::Write,                                &[Tape, Disk, Console, Punch, Printer]),
    ("LOC",   Action::Locate,                               &[Disk]),
    ("FC",    Action::Control(control::CARD_RUN_OUT),       &[Punch]),
    ("TIF",   Action::Control(control::TAPE_INDICATOR_OFF), &[Tape]),
    ("ERG",   Action::Control(control::ERASE_GAP),          &[Tape]),
    ("SP",    Action::Control(control::SPACE),              &[Tape]),
    ("BSP",   Action::Control(control::BACKSPACE),          &[Tape]),
    ("SPFL",  Action::Control(control::SPACE_FILE),         &[Tape]),
    ("BSFL",  Action::Control(control::BACKSPACE_FILE),     &[Tape]),
    ("WEF",   Action::Control(control::WRITE_TAPE_MARK),    &[Tape]),
    ("REW",   Action::Rewind,                               &[Tape]),
    ("UNLD",  Action::Unload,                               &[Tape]),
    ("RLF",   Action::Control(control::RESERVED_LIGHT_OFF), LIGHTED),
    ("RLN",   Action::Control(control::RESERVED_LIGHT_ON),  LIGHTED),
    ("KLN",   Action::Control(control::CHECK_LIGHT_ON),     LIGHTED),
    ("GONG",  Action::Control(control::GONG),               &[Console]),
    ("HD",    Action::SetDensity(Density::High),            &[Tape]),
    ("LD",    Action::SetDensity(Density::Low),             &[Tape]),
    ("EVEN",  Action::SetMode(Mode::Even),                  &[Tape]),
    ("ODD",   Action::SetMode(Mode::Odd),                   &[Tape]),
    ("ECC",   Action::SetMode(Mode::Ecc),                   &[Tape, Reader, Punch]),
    ("NOECC", Action::SetMode(Mode::Odd),                   &[Reader, Punch]),
];

/// What has come of a request.
pub enum Begun {
    Ordered(Order),
    Awaiting(Awaits),
    Ended(Status),
}

/// A chain of control words that has been checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chain {
    pub first: u32,
    words: u32,
}

impl Task<'_> {
    pub(super) fn actuate(&mut self, call: Call) -> Served {
        let unit = self.logical_unit(call)?;
        self.await_channel(unit)?;
        if self.program.io.has_stacked(unit) {
            let explanation = format!(
                "${} was given while the unit's last interrupt was still stacked; $WAIT takes it",
                call.name
            );
            return Err(Abend::numbered(12, explanation).into());
        }
        let device = self.program.units.logical[unit].iod.device;
        let valid = ACTIONS
            .iter()
            .find(|row| row.0 == call.name && row.2.contains(&device));
        let begun = match valid {
            Some(&(_, action, _)) => self.begin(call, unit, action)?,
            None => Begun::Ended(EPGK),
        };
        self.launch(call, unit, begun)
    }

    /// The instruction counter is frozen while the channel or the unit is busy.
    fn await_channel(&self, unit: usize) -> Served {
        let place = self.program.units.logical[unit].place;
        let is_in_the_way = |other: &Operation| other.place == place;
        let is_busy = self.site.exchange.is_busy(place.channel)
            || self.program.io.operations.iter().any(is_in_the_way);
        match is_busy {
            true => Err(Unfinished::Wait(Time::NEVER)),
            false => Ok(()),
        }
    }

    fn begin(&mut self, call: Call, unit: usize, action: Action) -> Served<Begun> {
        let chain = match action {
            Action::Read | Action::Write => self.checked_chain(call, unit, action)?,
            _ => Chain::default(),
        };
        let logical = &mut self.program.units.logical[unit];
        let begun = match (logical.iod.device, action) {
            (_, Action::SetMode(mode)) => {
                logical.iod.mode = Some(mode);
                Begun::Ended(EOP)
            }
            (Tape, _) => self.begin_on_tape(unit, action, chain)?,
            (Disk, _) => self.begin_on_disk(call, unit, action, chain)?,
            (Console, Action::Read) => Begun::Awaiting(Awaits::Message(chain.first)),
            _ => self.begin_on_unit_record(unit, action, chain)?,
        };
        self.site.count_words(chain.words as usize);
        Ok(begun)
    }

    fn launch(&mut self, call: Call, unit: usize, begun: Begun) -> Served {
        let (place, started) = (self.program.units.logical[unit].place, self.site.now());
        let awaits = match begun {
            Begun::Ended(status) => {
                self.program.io.report(unit, call, status);
                return Ok(());
            }
            Begun::Awaiting(awaits) => awaits,
            Begun::Ordered(order) => {
                self.order(place.channel, order)?;
                Awaits::Exchange
            }
        };
        self.program.io.operations.push(Operation {
            unit,
            place,
            call,
            started,
            awaits,
        });
        Ok(())
    }

    /// MCP takes every end itself, and decides what the program is told.
    fn order(&mut self, channel: u8, order: Order) -> Result<(), Abend> {
        let command = Command {
            channel,
            order,
            suppress_end: false,
        };
        let (now, site) = (self.site.now(), &mut *self.site);
        let started = site
            .exchange
            .start(now, command, &mut site.processor.storage);
        started.map_err(|reject| self.error_interrupt(reject))
    }

    /// The exchange knows no boundaries, so MCP looks at every control word first.
    fn checked_chain(&self, call: Call, unit: usize, action: Action) -> Result<Chain, Abend> {
        let first = self.parameter(call, 1)?.word();
        let mut chain = control_words(&self.site.processor.storage, first);
        let is_disk = self.program.units.logical[unit].iod.device == Disk;
        chain.truncate(if is_disk { 1 } else { chain.len() });
        let mut words: u32 = 0;
        for (index, &(at, word)) in chain.iter().enumerate() {
            let (start, count) = (word.address(), word.count());
            let skips = action == Action::Read && word.has(ControlWord::SKIP) && !is_disk;
            let is_ring = index + 1 == chain.len() && word.has(ControlWord::CHAIN) && !is_disk;
            let (code, fault) = if !self.program.holds(at, 1) {
                (8, "lies outside the program".to_owned())
            } else if count == 0 || !(skips || self.program.holds(start, count)) {
                let fault = format!("names {count} words at {start:06o}, no part of the program");
                (7, fault)
            } else if is_ring {
                (7, "closes its chain in a ring".to_owned())
            } else {
                words = words.saturating_add(count);
                continue;
            };
            return Err(Abend::numbered(
                code,
                format!("the control word at {at:06o} {fault}"),
            ));
        }
        Ok(Chain { first, words })
    }

    fn begin_on_disk(
        &mut self,
        call: Call,
        unit: usize,
        action: Action,
        chain: Chain,
    ) -> Served<Begun> {
        let arc = match action {
            Action::Locate => self.count(call, 1)?,
            _ => self.program.units.logical[unit].arc,
        };
        let logical = &mut self.program.units.logical[unit];
        let arcs = chain.words.div_ceil(ARC_WORDS);
        if arc + arcs.max(1) > logical.arcs.len() as u32 {
            return Ok(Begun::Ended(EPGK));
        }
        logical.arc = arc + arcs;
        let absolute = logical.arcs.start + arc;
        if let Some(Unit::Disk(disk)) = self.site.exchange.unit_mut(logical.place.channel) {
            disk.arc = absolute;
        }
        Ok(Begun::Ordered(match action {
            Action::Locate => Order::Locate(absolute),
            _ => order_for(action, chain),
        }))
    }

    fn begin_on_unit_record(&mut self, unit: usize, action: Action, chain: Chain) -> Served<Begun> {
        let logical = &self.program.units.logical[unit];
        let (place, ecc) = (logical.place, logical.iod.mode == Some(Mode::Ecc));
        let is_ready = match self.site.exchange.unit_mut(place.channel) {
            Some(Unit::Reader(reader)) => {
                reader.ecc = ecc;
                reader.drive.is_ready()
            }
            Some(Unit::Punch(punch)) => {
                punch.ecc = ecc;
                true
            }
            Some(Unit::Printer(printer)) => {
                printer.drive.begin_copying();
                true
            }
            _ => true,
        };
        Ok(match action {
            _ if is_ready => Begun::Ordered(order_for(action, chain)),
            Action::Read if self.site.input.trays.is_empty() => Begun::Ended(EE),
            Action::Read => {
                self.site.ask_for_cards(place);
                return Err(Unfinished::Wait(Time::NEVER));
            }
            _ => Begun::Ended(EOP),
        })
    }

    /// Enters in the journal what an operation has printed, if its channel has the printer.
    fn note_printed(&mut self, channel: u8) {
        if let Some(Unit::Printer(printer)) = self.site.exchange.unit_mut(channel) {
            let lines = printer.drive.end_copying();
            self.program_record().print(lines);
        }
    }

    pub(super) fn copy_control_word(&mut self, call: Call) -> Served {
        let unit = self.logical_unit(call)?;
        let word = self.area(call, 1, 1, 8)?;
        let logical = &self.program.units.logical[unit];
        let is_working = |it: &Operation| it.unit == unit && it.awaits == Awaits::Exchange;
        let copy = match self.program.io.operations.iter().any(is_working) {
            true => self.site.exchange.control_word(logical.place.channel),
            false => logical.control_word,
        };
        self.set_words(word, &[copy]);
        Ok(())
    }

    /// `$REL` ends the unit's transfer, and discards what is stacked for it.
    pub(super) fn release_unit(&mut self, call: Call) -> Served {
        let unit = self.logical_unit(call)?;
        let io = &mut self.program.io;
        io.discard(unit);
        let position = io.operations.iter().position(|it| it.unit == unit);
        let begun = match position.map(|position| io.operations.remove(position).awaits) {
            Some(Awaits::Exchange) => Begun::Ordered(Order::Release),
            _ => Begun::Ended(EOP),
        };
        self.launch(call, unit, begun)
    }

    /// At the end of a job reads are cut short, and writes are allowed to finish.
    pub fn release_reads(&mut self) {
        for index in 0..self.program.io.operations.len() {
            let operation = &mut self.program.io.operations[index];
            if operation.call.name == "RD" && operation.awaits == Awaits::Exchange {
                operation.call.name = "REL";
                let channel = operation.place.channel;
                _ = self.order(channel, Order::Release);
            }
        }
    }

    /// Takes one operation that has ended, and says whether there was any.
    pub(super) fn collect_io(&mut self) -> bool {
        if self.program.io.operations.is_empty() {
            return false;
        }
        let (now, reported) = (self.site.now(), self.site.exchange.take_interrupt());
        let has_message = self.program.io.console_message.is_some();
        let has_ended = |it: &Operation| match (it.awaits, reported) {
            (awaits, Some((channel, _))) => {
                awaits == Awaits::Exchange && it.place.channel == channel
            }
            (Awaits::Exchange, None) => false,
            (Awaits::Rewind(time), None) => time <= now,
            (Awaits::NextReel, None) => self.site.mounted(it.place).is_some(),
            (Awaits::Message(_), None) => has_message,
        };
        let Some(position) = self.program.io.operations.iter().position(has_ended) else {
            return reported.is_some();
        };
        let operation = self.program.io.operations.remove(position);
        let status = match operation.awaits {
            Awaits::Exchange => {
                self.note_printed(operation.place.channel);
                self.ended(operation, reported.map_or(NOTHING, |it| it.1))
            }
            Awaits::Rewind(_) | Awaits::NextReel => CS,
            Awaits::Message(control_word) => self.read_message(operation.unit, control_word),
        };
        self.site
            .occupy(self.job.id, operation.place, operation.started, now);
        self.program
            .io
            .report(operation.unit, operation.call, status);
        true
    }

    /// The exchange's report, as appendix B has it.
    fn ended(&mut self, operation: Operation, status: Status) -> Status {
        let logical = &mut self.program.units.logical[operation.unit];
        logical.control_word = self.site.exchange.control_word(operation.place.channel);
        match logical.iod.device {
            Tape => self.ended_on_tape(operation, status),
            _ if operation.call.name == "LOC" && status == EOP => CS,
            _ => status,
        }
    }

    fn read_message(&mut self, unit: usize, control_word: u32) -> Status {
        let message = self.program.io.console_message.take().unwrap_or_default();
        let mut transfer = Transfer::new(ControlWord(self.word(control_word)));
        let stored = transfer.scatter(&message, self.storage());
        self.program.units.logical[unit].control_word = transfer.control_word().0;
        stored.map_or(EPGK, |()| EOP)
    }

    /// Gives the program what the console holds, and says whether it has an IOD to take it. A
    /// read that is waiting gets it at once; otherwise the program is signalled.
    pub fn signal_from_console(&mut self, message: Vec<Word>) -> bool {
        let mut units = self.program.units.logical.iter();
        let Some(unit) = units.position(|it| it.iod.device == Console && it.is_available) else {
            return false;
        };
        let io = &mut self.program.io;
        io.console_message = Some(message);
        let is_reading = |it: &Operation| matches!(it.awaits, Awaits::Message(_));
        if !io.operations.iter().any(is_reading) {
            io.stack(unit, BitAddress::default(), CS);
        }
        true
    }
}

pub fn order_for(action: Action, chain: Chain) -> Order {
    match action {
        Action::Read => Order::Read(chain.first),
        Action::Write => Order::Write(chain.first),
        Action::Control(code) => Order::Control(code),
        _ => Order::Release,
    }
}
