//! The installed units and their rated speeds.

use simrun_machine::{Output, SetupError};
use simrun_peripherals::{
    CardPunch, CardReader, CarriageTape, Disk, DiskDrive, DiskSpeed, Printer, PrinterSpeed,
    TapeDrive, TapeSpeed, Time, Typewriter,
};

use super::descriptor::status;
use super::{IoDescriptor, SEGMENTS_PER_UNIT, Transfer, Unit, disk, tape, unit_record};
use crate::object::SEGMENT_WORDS;
use crate::{Memory, Word};

/// How long a channel takes over an order that moves no medium.
const CHANNEL_TIME: Time = Time::from_micros(100);

const READER_CARDS_PER_MINUTE: u64 = 1400;
const PUNCH_CARDS_PER_MINUTE: u64 = 300;
const SPO_CHARACTERS_PER_SECOND: u64 = 10;
const PRINTER: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 1040,
    skipped_lines_per_second: 150,
};
const TAPE: TapeSpeed = TapeSpeed {
    inches_per_second: 90,
    rewind_inches_per_second: 320,
    frames_per_inch: 800,
};
/// A head for each track: 20 ms on average to a segment, then 96,000 characters a second.
const DISK: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1500,
    sectors_per_track: 16,
    seek: Time::ZERO,
};
/// A drum's sector is one word.
const DRUM: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 3600,
    sectors_per_track: 256,
    seek: Time::ZERO,
};
const DRUM_WORDS: u64 = 32_768;
const DISK_ELECTRONICS_UNITS: u64 = 2;

/// Everything that the channels reach. Media hold one six-bit character to a byte.
#[derive(Clone, Debug)]
pub struct Units {
    pub readers: [CardReader; 2],
    pub punch: CardPunch,
    pub printers: [Printer; 2],
    pub tapes: [TapeDrive; 16],
    /// A sector is a segment of 240 characters. The electronics units follow one another.
    pub disk: DiskDrive,
    pub drums: [DiskDrive; 2],
    /// Type on it with [`Machine::key_in`](crate::Machine::key_in), which also interrupts.
    pub spo: Typewriter,
}

impl Default for Units {
    fn default() -> Units {
        use std::array::from_fn;
        Units {
            readers: from_fn(|_| CardReader::new(READER_CARDS_PER_MINUTE)),
            punch: CardPunch::new(PUNCH_CARDS_PER_MINUTE),
            printers: from_fn(|_| Printer::new(PRINTER, CarriageTape::STANDARD)),
            tapes: from_fn(|_| TapeDrive::new(TAPE)),
            disk: DiskDrive::new(
                DISK,
                Disk::new(
                    8 * SEGMENT_WORDS,
                    DISK_ELECTRONICS_UNITS * SEGMENTS_PER_UNIT,
                ),
            ),
            drums: from_fn(|_| DiskDrive::new(DRUM, Disk::new(8, DRUM_WORDS))),
            spo: Typewriter::new(SPO_CHARACTERS_PER_SECOND),
        }
    }
}

impl Units {
    /// Replaces the fresh disk.
    pub fn attach_disk(&mut self, disk: Disk) -> Result<(), SetupError> {
        let installed = &mut self.disk.disk;
        if disk.sector_size() != installed.sector_size() {
            return Err(SetupError(format!(
                "the disk has sectors of {} characters, and a B5500 segment has {}",
                disk.sector_size(),
                installed.sector_size()
            )));
        }
        *installed = disk;
        Ok(())
    }

    /// The media as they stand.
    pub fn output(&self) -> Output {
        let mut paper = self.printers[0].paper().clone();
        paper.append(self.printers[1].paper());
        Output {
            paper,
            punched: self.punch.cards().to_vec(),
            reels: self
                .tapes
                .iter()
                .filter_map(|drive| drive.reel().cloned())
                .collect(),
            disk: Some(self.disk.disk.clone()),
        }
    }

    /// A reader needs cards, and a tape unit a reel that has stopped moving.
    pub fn is_ready(&self, unit: Unit, now: Time) -> bool {
        match unit {
            Unit::Reader(number) => self
                .readers
                .get(usize::from(number))
                .is_some_and(CardReader::is_ready),
            Unit::Tape(number) => self
                .tapes
                .get(usize::from(number))
                .is_some_and(|drive| drive.reel().is_some() && !tape::is_rewinding(drive, now)),
            _ => true,
        }
    }

    /// What TUS gives.
    pub(crate) fn ready_word(&self, now: Time) -> Word {
        let ready = Unit::all().filter(|&unit| self.is_ready(unit, now));
        Word::new(ready.map(|unit| 1 << unit.ready_bit()).sum())
    }

    /// When the next rewind ends. It raises no interrupt, but the unit becomes ready.
    pub fn next_rewind_end(&self, now: Time) -> Option<Time> {
        self.tapes
            .iter()
            .filter(|drive| tape::is_rewinding(drive, now))
            .map(TapeDrive::free_at)
            .min()
    }

    /// Carries out an order. `occupied` says that its unit has not finished an earlier one.
    pub(crate) fn start(
        &mut self,
        memory: &Memory,
        descriptor: IoDescriptor,
        now: Time,
        occupied: bool,
    ) -> Transfer {
        let mut started = Transfer::new(descriptor, now + CHANNEL_TIME);
        let transfer = &mut started;
        match descriptor.unit().filter(|&unit| self.is_ready(unit, now)) {
            _ if occupied => transfer.report(status::BUSY),
            None => transfer.report(status::NOT_READY),
            Some(Unit::Reader(number)) => {
                unit_record::read_card(
                    &mut self.readers[usize::from(number)],
                    memory,
                    transfer,
                    now,
                );
            }
            Some(Unit::Punch) => unit_record::punch_card(&mut self.punch, memory, transfer, now),
            Some(Unit::Printer(number)) => {
                unit_record::print(
                    &mut self.printers[usize::from(number)],
                    number,
                    memory,
                    transfer,
                    now,
                );
            }
            Some(Unit::Spo) => unit_record::converse(&mut self.spo, memory, transfer, now),
            Some(Unit::Tape(number)) => {
                tape::operate(&mut self.tapes[usize::from(number)], memory, transfer, now)
            }
            Some(Unit::Disk) => disk::operate_disk(&mut self.disk, memory, transfer, now),
            Some(Unit::Drum(number)) => {
                disk::operate_drum(&mut self.drums[usize::from(number)], memory, transfer, now)
            }
        }
        started
    }

    /// What the Load button does: a binary card, 63 disk segments from segment 1, or 512 drum
    /// words, to `address`. `None` if the unit cannot be loaded from.
    pub(crate) fn start_load(
        &mut self,
        memory: &Memory,
        unit: Unit,
        address: u16,
        now: Time,
    ) -> Option<Transfer> {
        let read = IoDescriptor::read(unit, address);
        match unit {
            Unit::Reader(_) => Some(self.start(memory, read.binary(), now, false)),
            Unit::Drum(_) => Some(self.start(memory, read.words(512).drum_address(0), now, false)),
            Unit::Disk => {
                let mut transfer = Transfer::new(read.segments(63), now);
                disk::read_segments(&mut self.disk, 1, memory, &mut transfer, now);
                Some(transfer)
            }
            _ => None,
        }
    }
}
