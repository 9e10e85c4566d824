//! FORTRAN's tapes. A decimal record is BCD characters, and a binary one is words.

use simrun_fortran::ir::{Direction, Motion};
use simrun_fortran::runtime::{Record, Served, Trouble, Use};
use simrun_ibm7030::character::{bcd_glyph, frames, words_of_frames};
use simrun_ibm7030::exchange::Mode;
use simrun_ibm7030::exchange::control::{BACKSPACE, WRITE_TAPE_MARK};
use simrun_peripherals::{Block, Parity, TapeDrive, TapeRead};

use super::host::Library;
use crate::output::records::text_codes;
use crate::program::machine_io::{Action, Begun, Chain};
use crate::tapes::label::{read_with_retries, write_with_retries};

/// A binary record's control word begins with zeros, and no character is written as one.
fn record_of(characters: &[u8]) -> Record {
    match characters.first() {
        Some(0) => Record::Binary(words_of_frames(characters)),
        _ => Record::Text(characters.iter().copied().map(bcd_glyph).collect()),
    }
}

impl Library<'_> {
    /// MCP waits for the reel and sees to its label, as for any program's operation.
    pub(super) fn open_tape(&mut self, iod: usize, purpose: Use) -> Served<Self> {
        let action = match purpose {
            Use::Transfer(Direction::Read) => Action::Read,
            Use::Transfer(Direction::Write) => Action::Write,
            Use::Position(Motion::EndFile) => Action::Control(WRITE_TAPE_MARK),
            Use::Position(_) => Action::Control(BACKSPACE),
        };
        match (
            self.task.begin_on_tape(iod, action, Chain::default())?,
            action,
        ) {
            (Begun::Ended(_), Action::Write | Action::Control(WRITE_TAPE_MARK)) => Err(
                Trouble::program("the reel on this unit is protected, and cannot be written"),
            ),
            _ => Ok(()),
        }
    }

    /// The program goes on while the tape moves, unless `is_awaited`.
    fn on_drive<T>(
        &mut self,
        iod: usize,
        is_awaited: bool,
        work: impl FnOnce(&mut TapeDrive) -> T,
    ) -> T {
        let place = self.task.program.units.logical[iod].place;
        let start = self
            .task
            .site
            .now()
            .max(self.task.site.drive(place).free_at());
        let result = work(self.task.site.drive(place));
        let done = self.task.site.drive(place).free_at();
        self.task.site.occupy(self.task.job.id, place, start, done);
        if is_awaited {
            self.hold_until(done);
        }
        result
    }

    fn parity(&mut self, iod: usize, action: Action) -> Parity {
        match self.task.mode_for(iod, action) {
            Mode::Even => Parity::Even,
            _ => Parity::Odd,
        }
    }

    pub(super) fn read_tape(&mut self, iod: usize) -> Served<Self, Record> {
        if self.task.tape_unit(iod).volume.is_empty {
            return Err(Trouble::EndOfFile);
        }
        let (now, parity) = (self.task.site.now(), self.parity(iod, Action::Read));
        match self.on_drive(iod, true, |drive| read_with_retries(drive, now, parity)) {
            Some(TapeRead::Record(record)) if record.has_parity(parity) => {
                Ok(record_of(&record.characters()))
            }
            Some(TapeRead::Record(_)) | None => Err(Trouble::data(
                "a record of this tape cannot be read in the mode of its IOD".to_owned(),
            )),
            Some(_) => Err(Trouble::EndOfFile),
        }
    }

    /// `None` is a tape mark.
    pub(super) fn write_tape(&mut self, iod: usize, record: Option<Record>) -> Served<Self> {
        let (now, parity) = (self.task.site.now(), self.parity(iod, Action::Write));
        let characters = match record {
            Some(Record::Binary(_)) if parity == Parity::Even => {
                return Err(Trouble::program(
                    "a binary record cannot be written on an EVEN tape",
                ));
            }
            Some(Record::Binary(words)) => Some(frames(&words)),
            Some(Record::Text(text)) => Some(text_codes(&text).collect()),
            None => None,
        };
        let block = characters.map_or(Block::Mark, |characters| {
            Block::Record(simrun_peripherals::Record::new(&characters, parity))
        });
        let is_written = self.on_drive(iod, false, |drive| write_with_retries(drive, now, &block));
        is_written
            .then_some(())
            .ok_or_else(|| Trouble::program("the tape is full, or cannot be written"))
    }

    pub(super) fn step_tape_back(&mut self, iod: usize) -> Option<Record> {
        let (now, load_point) = (self.task.site.now(), self.task.tape_unit(iod).load_point());
        let step = |drive: &mut TapeDrive| {
            (drive.position() > load_point).then(|| drive.read_backward(now))
        };
        match self.on_drive(iod, false, step)? {
            Ok((TapeRead::Record(record), _)) => Some(record_of(&record.characters())),
            _ => None,
        }
    }

    pub(super) fn rewind_tape(&mut self, iod: usize) -> Served<Self> {
        self.task
            .begin_on_tape(iod, Action::Rewind, Chain::default())?;
        Ok(())
    }
}
