//! A tape control and its 729 IV units (the manual, pages 130 to 138).

use simrun_peripherals::{
    Block, FaultKind, Parity, Record, Reel, TapeDrive, TapeError, TapeRead, TapeSpeed, Time,
};

use super::control;
use super::unit::{CHECKED_WORD_BITS, Condition, Ending, with_check_bits, without_check_bits};
use crate::character::{FRAME_BITS, frames, words_of_frames};
use crate::{BitString, Word};

const SPEED: TapeSpeed = TapeSpeed {
    inches_per_second: 112,
    rewind_inches_per_second: 400,
    frames_per_inch: 556,
};
/// How much longer a frame takes at 200 to the inch than at 556.
const LOW_DENSITY_DELAY: Time = Time::from_nanos(28_457);
const REWIND_START: Time = Time::from_millis(20);
const SELECTION_ADDRESSES: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Odd,
    Even,
    /// Odd parity, with check bits.
    Ecc,
}

impl Mode {
    pub fn parity(self) -> Parity {
        if self == Self::Even {
            Parity::Even
        } else {
            Parity::Odd
        }
    }

    pub fn frames(self, words: &[Word]) -> Vec<u8> {
        match self {
            Self::Ecc => with_check_bits(words)
                .fields(FRAME_BITS)
                .map(|frame| frame as u8)
                .collect(),
            _ => frames(words),
        }
    }

    pub fn words(self, frames: &[u8]) -> Vec<Word> {
        if self != Self::Ecc {
            return words_of_frames(frames);
        }
        let bits = BitString::from_fields(frames.iter().map(|&frame| frame.into()), FRAME_BITS);
        without_check_bits(&bits, bits.len().div_ceil(CHECKED_WORD_BITS))
    }
}

#[derive(Clone, Debug)]
pub struct TapeUnit {
    pub drive: TapeDrive,
    pub high_density: bool,
    /// The end of the tape was passed in writing.
    indicator: bool,
    rewinding_until: Time,
}

#[derive(Clone, Debug)]
pub struct Tapes {
    pub units: Vec<TapeUnit>,
    pub selected: usize,
    pub mode: Mode,
    /// The reels that programs have unloaded.
    pub unloaded: Vec<Reel>,
}

impl Tapes {
    pub(super) fn new(units: usize) -> Self {
        let unit = TapeUnit {
            drive: TapeDrive::new(SPEED),
            high_density: true,
            indicator: false,
            rewinding_until: Time::NEVER,
        };
        Self {
            units: vec![unit; units],
            selected: 0,
            mode: Mode::Odd,
            unloaded: Vec::new(),
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        self.units
            .get(self.selected)
            .is_some_and(TapeUnit::is_ready)
    }

    pub(super) fn locate(&mut self, now: Time, address: u32) -> Ending {
        self.selected = (address % SELECTION_ADDRESSES) as usize;
        Ending::prompt(now, Condition::Normal)
    }

    pub(super) fn next_signal(&self) -> Time {
        self.units
            .iter()
            .map(|unit| unit.rewinding_until)
            .min()
            .unwrap_or(Time::NEVER)
    }

    pub(super) fn take_signal(&mut self, now: Time) -> bool {
        let rewound = self
            .units
            .iter_mut()
            .find(|unit| unit.rewinding_until <= now);
        rewound
            .map(|unit| unit.rewinding_until = Time::NEVER)
            .is_some()
    }

    pub(super) fn read(&mut self, now: Time) -> (Vec<Word>, Ending) {
        let mode = self.mode;
        let mut words = Vec::new();
        let ending = self.operate(now, |unit| {
            let (found, at) = unit.drive.read(now)?;
            let TapeRead::Record(record) = &found else {
                return Ok(Ending {
                    at,
                    condition: passed(&found),
                });
            };
            let frames = record.characters();
            words = mode.words(&frames);
            Ok(unit.after_block(at, frames.len(), !record.has_parity(mode.parity())))
        });
        (words, ending)
    }

    /// Even parity has no way to record a frame of zeros.
    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        let mode = self.mode;
        let frames = mode.frames(block);
        let whole_frames = block.len() * Word::BITS as usize / FRAME_BITS as usize;
        let has_blank_frame = mode == Mode::Even && frames[..whole_frames].contains(&0);
        self.operate(now, |unit| {
            let at = unit
                .drive
                .write(now, Block::Record(Record::new(&frames, mode.parity())))?;
            let is_bad = has_blank_frame || unit.drive.last_fault() == Some(FaultKind::DataError);
            let ending = unit.after_block(at, frames.len(), is_bad);
            Ok(unit.after_writing(ending))
        })
    }

    pub(super) fn control(&mut self, now: Time, code: u8) -> Ending {
        match code {
            control::ODD => self.mode = Mode::Odd,
            control::EVEN => self.mode = Mode::Even,
            control::ECC => self.mode = Mode::Ecc,
            control::UNLOAD => return self.unload(now),
            _ => return self.operate(now, |unit| unit.control(now, code)),
        }
        Ending::prompt(now, Condition::Normal)
    }

    fn unload(&mut self, now: Time) -> Ending {
        let mut reel = None;
        let ending = self.operate(now, |unit| {
            unit.indicator = false;
            reel = unit.drive.unload();
            Ok(Ending::normal(now + REWIND_START))
        });
        self.unloaded.extend(reel);
        ending
    }

    fn operate(
        &mut self,
        now: Time,
        action: impl FnOnce(&mut TapeUnit) -> Result<Ending, TapeError>,
    ) -> Ending {
        let unit = self.units.get_mut(self.selected).ok_or(TapeError::NotReady);
        unit.and_then(action).unwrap_or_else(|error| match error {
            TapeError::NoRing => Ending::prompt(now, Condition::Refused),
            _ => Ending::prompt(now, Condition::Failure),
        })
    }
}

impl TapeUnit {
    pub fn is_ready(&self) -> bool {
        self.drive.reel().is_some() && !self.is_rewinding()
    }

    pub fn is_rewinding(&self) -> bool {
        self.rewinding_until != Time::NEVER
    }

    fn control(&mut self, now: Time, code: u8) -> Result<Ending, TapeError> {
        match code {
            control::TAPE_INDICATOR_OFF => self.indicator = false,
            control::HIGH_DENSITY | control::LOW_DENSITY => {
                self.high_density = code == control::HIGH_DENSITY
            }
            // A longer gap is not part of a tape image.
            control::ERASE_GAP => {}
            control::SPACE => return self.space(now, TapeDrive::read, false),
            control::SPACE_FILE => return self.space(now, TapeDrive::read, true),
            control::BACKSPACE => return self.space(now, TapeDrive::read_backward, false),
            control::BACKSPACE_FILE => return self.space(now, TapeDrive::read_backward, true),
            control::WRITE_TAPE_MARK => {
                let at = self.drive.write(now, Block::Mark)?;
                return Ok(self.after_writing(Ending::normal(at)));
            }
            control::REWIND => {
                self.indicator = false;
                let start = if self.drive.at_load_point() {
                    now
                } else {
                    now + REWIND_START
                };
                self.rewinding_until = self.drive.rewind(start)?;
                return Ok(Ending::normal(now + REWIND_START));
            }
            _ => return Ok(Ending::prompt(now, Condition::Refused)),
        }
        Ok(Ending::prompt(now, Condition::Normal))
    }

    fn space(
        &mut self,
        now: Time,
        motion: impl Fn(&mut TapeDrive, Time) -> Result<(TapeRead, Time), TapeError>,
        to_mark: bool,
    ) -> Result<Ending, TapeError> {
        loop {
            let (found, at) = motion(&mut self.drive, now)?;
            let condition = passed(&found);
            if !to_mark || condition != Condition::Normal {
                return Ok(Ending { at, condition });
            }
        }
    }

    fn after_block(&self, at: Time, frames: usize, is_bad: bool) -> Ending {
        let delay = if self.high_density {
            Time::ZERO
        } else {
            LOW_DENSITY_DELAY * frames as u64
        };
        Ending {
            at: at + delay,
            condition: if is_bad {
                Condition::DataError
            } else {
                Condition::Normal
            },
        }
    }

    fn after_writing(&mut self, ending: Ending) -> Ending {
        self.indicator |= self.drive.at_end_of_reel();
        match ending.condition {
            Condition::Normal => Ending::excepted_if(self.indicator, ending.at),
            _ => ending,
        }
    }
}

/// Past the last block the tape would run off its reel.
fn passed(found: &TapeRead) -> Condition {
    match found {
        TapeRead::Record(_) => Condition::Normal,
        TapeRead::Mark => Condition::EndException,
        TapeRead::Blank => Condition::Failure,
        TapeRead::LoadPoint => Condition::Refused,
    }
}
