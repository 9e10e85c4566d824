//! A 7607 at work. It moves one word at a time, when the unit is ready for it, so a program sees
//! storage fill as it did on the machine, and can change commands that have not been fetched.

use simrun_peripherals::Time;

use super::passage::{Direction, Flow, Passage, Slot};
use super::{Unit, Units, Want};
use crate::channel::{Conditions, Demand, Order, Program};
use crate::{Core, Word};

/// How long a channel that has finished a command waits for an LCH.
const LOAD_WINDOW: Time = Time::from_micros(16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Idle,
    /// A unit is selected, and the RCH has not come.
    Selected,
    Running,
    AwaitingLoad {
        until: Time,
    },
    /// The channel has let go, and stays in operation to the end of the record.
    Disconnecting {
        traps: bool,
    },
    /// A select that moves no data.
    Controlling {
        until: Time,
    },
}

#[derive(Clone, Debug, Default)]
pub struct DataChannel {
    pub conditions: Conditions,
    pub program: Program,
    /// This channel has turned on the input-output check light.
    pub check: bool,
    /// A redundancy that is to trap also ends the transfer, before any word is stored.
    pub stops_at_redundancy: bool,
    /// The unit has stopped for good, and the channel with it.
    pub want: Option<Want>,
    state: State,
    selection: Option<(Unit, Direction)>,
    passage: Option<Passage>,
    /// The next word to be written, which is fetched as soon as the last has gone.
    data_register: Option<Word>,
}

impl DataChannel {
    pub fn is_in_operation(&self) -> bool {
        self.state != State::Idle
    }

    /// What it is doing, in words.
    pub fn activity(&self) -> String {
        let transfer = match self.selection {
            Some((unit, Direction::Read)) => format!("reading {}", unit.name()),
            Some((unit, _)) => format!("writing {}", unit.name()),
            None => String::new(),
        };
        match self.state {
            State::Idle => "idle".to_owned(),
            State::Selected => format!("{transfer}, waiting for RCH"),
            State::Running => transfer,
            State::AwaitingLoad { .. } => format!("{transfer}, waiting for LCH"),
            State::Disconnecting { .. } => format!("{transfer}, to the end of the record"),
            State::Controlling { .. } => "moving a tape".to_owned(),
        }
    }

    /// When [`Self::advance`] has something to do.
    pub fn next_event(&self) -> Time {
        let due = || self.passage.as_ref().map_or(Time::NEVER, Passage::due);
        match self.state {
            State::Idle => Time::NEVER,
            State::Controlling { until } => until,
            State::AwaitingLoad { until } => until.min(due()),
            _ => due(),
        }
    }

    /// RDS or WRS, on a channel that is not in operation.
    pub fn select(&mut self, unit: Unit, direction: Direction, units: &mut Units, now: Time) {
        self.program = Program::default();
        self.selection = Some((unit, direction));
        self.state = State::Selected;
        self.begin_record(units, now);
    }

    /// Stays in operation while a tape moves.
    pub fn occupy(&mut self, until: Time) {
        self.state = State::Controlling { until };
    }

    /// RCH. With no unit selected the registers are loaded all the same.
    pub fn reset_and_load(&mut self, program: Program, core: &Core, units: &mut Units, now: Time) {
        self.program = program;
        if matches!(
            self.state,
            State::Selected | State::Running | State::AwaitingLoad { .. }
        ) {
            self.state = State::Running;
            self.data_register = None;
            self.proceed(core, units, now);
        } else {
            self.check = true;
        }
    }

    /// LCH. False if the processor has to wait for the present command.
    pub fn load(&mut self, address: u16, core: &Core, units: &mut Units, now: Time) -> bool {
        match self.state {
            State::Running => return false,
            State::AwaitingLoad { .. } => {
                self.reset_and_load(Program::start(core, address), core, units, now)
            }
            _ => self.check = true,
        }
        true
    }

    /// RDC: drops the unit at once and turns the indicators off.
    pub fn reset(&mut self, units: &mut Units) {
        self.finish_record(units);
        *self = Self {
            check: self.check,
            stops_at_redundancy: self.stops_at_redundancy,
            ..Self::default()
        };
    }

    /// Does what is due at [`Self::next_event`].
    pub fn advance(&mut self, core: &mut Core, units: &mut Units, now: Time) {
        let due = self.passage.as_ref().filter(|passage| passage.due() <= now);
        let is_stopped = due.is_some_and(|passage| self.is_stopped_by(passage));
        let slot = due.map(Passage::slot);
        match (self.state, slot) {
            (State::Controlling { .. }, _) => self.state = State::Idle,
            (_, Some(Slot::End)) => self.end_record(core, units, now),
            (State::AwaitingLoad { .. }, _) => self.disconnect(true),
            (_, Some(_)) if is_stopped => self.disconnect(false),
            (State::Running, Some(Slot::Wants)) if self.data_register.is_some() => {
                let word = self.data_register.take();
                self.pass(word);
                self.proceed(core, units, now);
            }
            (State::Running, Some(Slot::Offers(word)))
                if self.program.demand(core) == Demand::Word =>
            {
                self.program.accept(core, word);
                self.pass(None);
                if !self.ends_with_record() {
                    self.proceed(core, units, now);
                }
            }
            // The unit is ready and the channel has no word for it. That is no error if there never
            // was an RCH: it is how programs space the paper or a tape.
            _ => {
                self.check |= self.state == State::Running;
                self.disconnect(false);
            }
        }
    }

    fn is_stopped_by(&self, passage: &Passage) -> bool {
        passage.has_redundancy && self.stops_at_redundancy
    }

    fn pass(&mut self, written: Option<Word>) {
        if let Some(passage) = &mut self.passage {
            passage.pass(written);
        }
    }

    /// An IOSP or IOST that has read a record's last word takes the end of that record as its own,
    /// and does not leave it to the next command.
    fn ends_with_record(&self) -> bool {
        let is_read = |passage: &Passage| passage.flow == Flow::In && passage.slot() == Slot::End;
        matches!(self.program.command.order, Order::Iosp | Order::Iost)
            && self.passage.as_ref().is_some_and(is_read)
    }

    /// Acts on whatever the commands ask for next.
    fn proceed(&mut self, core: &Core, units: &mut Units, now: Time) {
        if self.data_register.is_some() {
            return self.begin_record(units, now);
        }
        match self.program.demand(core) {
            Demand::Disconnect => self.disconnect(false),
            Demand::Reload => {
                self.state = State::AwaitingLoad {
                    until: now + LOAD_WINDOW,
                }
            }
            Demand::EndOfRecord => {
                self.begin_record(units, now);
                self.passage.iter_mut().for_each(Passage::close);
            }
            Demand::Word => {
                self.begin_record(units, now);
                if self.may_fetch() {
                    self.data_register = Some(self.program.supply(core));
                }
            }
            Demand::Nothing => self.begin_record(units, now),
        }
    }

    /// After a card's last word the channel fetches the next card's first, unless the command is one
    /// that the end of the card will finish.
    fn may_fetch(&self) -> bool {
        let outlasts_record = !matches!(self.program.command.order, Order::Iorp | Order::Iort);
        self.passage
            .as_ref()
            .is_some_and(|passage| match passage.slot() {
                Slot::Wants => true,
                Slot::Offers(_) => false,
                Slot::End => passage.flow != Flow::In && outlasts_record,
            })
    }

    fn begin_record(&mut self, units: &mut Units, now: Time) {
        if let (None, None, Some((unit, direction))) = (&self.passage, &self.want, self.selection) {
            match units.begin(unit, direction, now) {
                Ok(passage) => self.passage = Some(passage),
                Err(want) => self.want = Some(want),
            }
        }
    }

    fn finish_record(&mut self, units: &mut Units) -> Option<Passage> {
        let (passage, (unit, _)) = (self.passage.take()?, self.selection?);
        self.want = units.finish(unit, &passage, &mut self.conditions).err();
        Some(passage)
    }

    fn end_record(&mut self, core: &Core, units: &mut Units, now: Time) {
        let Some(passage) = self.finish_record(units).filter(|_| self.want.is_none()) else {
            return;
        };
        let is_cut_short = passage.is_end_of_file || self.is_stopped_by(&passage);
        match self.state {
            State::Disconnecting { traps } => self.disconnect(traps),
            _ if is_cut_short => self.disconnect(false),
            State::Running => {
                // An IOSP or IOST that is writing goes by its count alone.
                let is_signalled = matches!(self.program.command.order, Order::Iosp | Order::Iost);
                if passage.flow == Flow::In || !is_signalled {
                    self.program.end_record();
                }
                self.proceed(core, units, now);
            }
            State::AwaitingLoad { .. } => {}
            _ => self.disconnect(false),
        }
    }

    fn disconnect(&mut self, traps: bool) {
        self.passage.iter_mut().for_each(Passage::close);
        if self.passage.is_some() || self.want.is_some() {
            self.state = State::Disconnecting { traps };
        } else {
            self.conditions.command_ended |= traps;
            self.state = State::Idle;
        }
    }
}
