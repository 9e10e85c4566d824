//! One channel: the operation that it is carrying out, and the status that it has to report.

use simrun_peripherals::Time;

use super::Status;
use super::chain::{ControlWord, ProgramCheck, Transfer};
use super::unit::{Condition, Ending, Unit};
use crate::{Command, IndexWord, Indicator, Order, Storage, Word};

/// A write's working address runs ahead of the unit by the two words of the buffer.
const WRITE_BUFFER_WORDS: u32 = 2;

#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub unit: Unit,
    pub status: Status,
    transfer: Transfer,
    has_written: bool,
    suppress_end: bool,
    working: Option<Work>,
    /// The time of the latest order or event.
    now: Time,
}

/// The block, or the control function, that the unit is busy with.
#[derive(Clone, Debug)]
struct Work {
    ending: Ending,
    task: Task,
}

#[derive(Clone, Debug)]
enum Task {
    Reading(Vec<Word>),
    Writing,
    Other,
}

impl Channel {
    pub fn new(unit: Unit) -> Self {
        Self {
            unit,
            status: Status::default(),
            transfer: Transfer::default(),
            has_written: false,
            suppress_end: false,
            working: None,
            now: Time::ZERO,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.working.is_some() || !self.status.is_empty()
    }

    pub fn has_report(&self) -> bool {
        self.working.is_none() && !self.status.is_empty()
    }

    pub fn next_event(&self) -> Time {
        let ending = self
            .working
            .as_ref()
            .map_or(Time::NEVER, |work| work.ending.at);
        ending.min(self.unit.next_signal())
    }

    pub fn control_word(&self) -> Word {
        let ahead = if self.has_written {
            WRITE_BUFFER_WORDS
        } else {
            0
        };
        self.transfer.control_word().moved_on(ahead).0
            | ControlWord::READY.place((self.working.is_some() || self.unit.is_ready()).into())
            | ControlWord::STATUS.place(self.status.bits())
            | ControlWord::SUPPRESS_END.place((self.suppress_end && self.working.is_some()).into())
    }

    pub fn start(
        &mut self,
        now: Time,
        command: Command,
        storage: &mut Storage,
    ) -> Result<(), Indicator> {
        self.now = now;
        match command.order {
            Order::CopyControlWord(address) => {
                storage.set_word(address, self.control_word());
                return Ok(());
            }
            Order::Release => self.release(),
            Order::Locate(_) if self.is_busy() => return Err(Indicator::CBJ),
            Order::Locate(place) => {
                let ending = self.unit.locate(now, place)?;
                self.begin(ending, Task::Other);
            }
            _ if self.working.is_none() && !self.unit.is_ready() => return Err(Indicator::UNRJ),
            _ if self.is_busy() => return Err(Indicator::CBJ),
            Order::Control(code) => {
                let ending = self.unit.control(now, code);
                self.begin(ending, Task::Other);
            }
            Order::Read(address) => {
                self.take_control_word(storage.word(address), false);
                self.read_block();
            }
            Order::Write(address) => {
                self.take_control_word(storage.word(address), true);
                self.write_block(storage);
            }
        }
        self.suppress_end = command.suppress_end;
        Ok(())
    }

    pub fn load(&mut self, now: Time) -> Result<(), Indicator> {
        if !self.unit.is_ready() {
            return Err(Indicator::UNRJ);
        }
        self.now = now;
        self.transfer = Transfer::initial_load();
        self.read_block();
        Ok(())
    }

    /// Takes the next event.
    pub fn step(&mut self, storage: &mut Storage) {
        self.now = self.next_event();
        if self.unit.take_signal(self.now) {
            self.status.channel_signal = true;
            return;
        }
        let Some(Work { ending, task }) = self.working.take() else {
            return;
        };
        let stored = match &task {
            Task::Reading(block) => self.transfer.scatter(block, storage),
            _ => Ok(()),
        };
        let goes_on = !matches!(task, Task::Other) && self.transfer.goes_on();
        let condition = stored.map_or(Condition::Refused, |()| ending.condition);
        if !goes_on || condition != Condition::Normal {
            return self.finish(condition, !goes_on);
        }
        match (self.transfer.restart(storage), task) {
            (Err(ProgramCheck), _) => self.finish(Condition::Refused, false),
            (Ok(()), Task::Writing) => self.write_block(storage),
            (Ok(()), _) => self.read_block(),
        }
    }

    fn take_control_word(&mut self, word: Word, writes: bool) {
        let is_disk = matches!(self.unit, Unit::Disk(_));
        let ignored = if is_disk {
            IndexWord::FLAGS.mask() | IndexWord::REFILL.mask()
        } else {
            0
        };
        self.transfer = Transfer::new(ControlWord(word & !ignored));
        self.has_written = writes && !is_disk;
    }

    fn read_block(&mut self) {
        let (block, ending) = self
            .unit
            .read(self.now, self.transfer.control_word().count());
        self.begin(ending, Task::Reading(block));
    }

    /// What was fetched before a program check is still written.
    fn write_block(&mut self, storage: &Storage) {
        let mut block = Vec::new();
        let fetched = self
            .transfer
            .gather(&mut block, storage, |block| self.unit.is_full(block));
        if block.is_empty() {
            block.push(0);
        }
        let ending = self.unit.write(self.now, &block);
        let condition = fetched.map_or(Condition::Refused, |()| ending.condition);
        self.begin(
            Ending {
                condition,
                ..ending
            },
            Task::Writing,
        );
    }

    /// The unit goes on to the end of its block, but nothing more is moved or reported of it.
    fn release(&mut self) {
        let at = self
            .working
            .as_ref()
            .map_or(self.now, |work| work.ending.at);
        self.status = Status::default();
        self.begin(Ending::normal(at), Task::Other);
    }

    fn begin(&mut self, ending: Ending, task: Task) {
        self.working = Some(Work { ending, task });
    }

    fn finish(&mut self, condition: Condition, is_complete: bool) {
        self.status = Status {
            program_check: condition == Condition::Refused,
            unit_check: matches!(condition, Condition::DataError | Condition::Failure),
            end_exception: condition == Condition::EndException,
            end_of_operation: match condition {
                Condition::Normal => !self.suppress_end,
                Condition::EndException => is_complete,
                Condition::DataError => true,
                Condition::Failure | Condition::Refused => false,
            },
            channel_signal: self.status.channel_signal,
        };
    }
}
