//! The perforated tape reader and punch. A roll is kept as a reel, with a record for each stretch
//! between stop characters.

use simrun_ge635::channel::Major;
use simrun_ge635::{Word, character};
use simrun_peripherals::{Block, Parity, Record, Reel, TapeDrive, TapeRead, TapeSpeed, Time};

use super::Unit;
use super::device::Outcome;

const FRAMES_PER_INCH: u64 = 10;
const READER_INCHES_PER_SECOND: u64 = 50;
const PUNCH_INCHES_PER_SECOND: u64 = 11;
const OUT_OF_TAPE: u8 = 0o01;

#[derive(Clone, Debug)]
pub struct PerforatedTape {
    reader: TapeDrive,
    punch: TapeDrive,
}

/// A unit that holds the reel of its own name, if there is one.
fn install(unit: Unit, inches_per_second: u64, reels: &mut Vec<Reel>) -> TapeDrive {
    let mut drive = TapeDrive::new(TapeSpeed {
        inches_per_second,
        rewind_inches_per_second: inches_per_second,
        frames_per_inch: FRAMES_PER_INCH,
    });
    if let Some(index) = reels.iter().position(|reel| reel.name == unit.name()) {
        drive.mount(reels.remove(index));
    }
    drive
}

impl PerforatedTape {
    pub fn new(reels: &mut Vec<Reel>) -> Self {
        Self {
            reader: install(Unit::RollReader, READER_INCHES_PER_SECOND, reels),
            punch: install(Unit::RollPunch, PUNCH_INCHES_PER_SECOND, reels),
        }
    }

    pub fn has_roll_to_read(&self) -> bool {
        self.reader.reel().is_some()
    }

    pub fn read(&mut self, start: Time) -> Outcome {
        match self.reader.read(start) {
            Ok((TapeRead::Record(record), done)) => {
                Outcome::read(character::pack(&record.characters(), 0), done)
            }
            Ok((_, done)) => Outcome::new(Major::EndOfFile, 0, done),
            Err(_) => Outcome::at_once(Major::Attention, OUT_OF_TAPE, start),
        }
    }

    pub fn write(&mut self, start: Time, words: &[Word]) -> Outcome {
        if self.punch.reel().is_none() {
            self.punch.mount(Reel::scratch(Unit::RollPunch.name()));
        }
        let record = Record::new(&character::unpack(words), Parity::Odd);
        let punched = self.punch.write(start, Block::Record(record));
        punched.map_or(
            Outcome::at_once(Major::Attention, OUT_OF_TAPE, start),
            Outcome::ready,
        )
    }

    pub fn reels(&self) -> impl Iterator<Item = Reel> {
        [&self.reader, &self.punch]
            .into_iter()
            .filter_map(TapeDrive::reel)
            .cloned()
    }
}
