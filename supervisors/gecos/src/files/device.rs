//! One command on one file, whatever its device.

use simrun_ge635::Word;
use simrun_ge635::channel::{Major, status_word};
use simrun_peripherals::Time;
use simrun_supervisor::JobId;

use super::mass::{BLOCK_WORDS, MassFile};
use super::record::{END_OF_FILE, FILE_MARK};
use super::{File, Medium};
use crate::catalog::Permits;
use crate::reason::{Failure, abort};
use crate::site::Site;

/// The substatus of a backspace at the beginning.
pub const AT_LOAD_POINT: u8 = 0o10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Binary,
    Decimal,
    /// Four eight-bit bytes to a word.
    NineTrack,
    /// Cards, each binary or decimal as its first column says.
    Mixed,
    /// With escape characters obeyed.
    Edited,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Moves nothing: request or reset status, set density, erase.
    Sense,
    Read(Mode),
    Write(Mode),
    /// So many words from a sector of a random file on.
    ReadAt(usize, usize),
    WriteAt(usize),
    CompareAt(usize),
    /// The standard mark, or a record of one character.
    Mark(Option<u8>),
    Rewind,
    Unload,
    SpaceRecords {
        is_forward: bool,
        count: u8,
    },
    SpaceFile {
        is_forward: bool,
    },
}

impl Command {
    pub fn sends_data(self) -> bool {
        matches!(self, Self::Write(_) | Self::WriteAt(_) | Self::CompareAt(_))
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Write(_) | Self::WriteAt(_) | Self::Mark(_))
    }

    pub fn reads(self) -> bool {
        matches!(self, Self::Read(_) | Self::ReadAt(..))
    }
}

/// How much of error recovery a program has overridden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    Full,
    /// Parity errors come back without a retry.
    NoRetries,
    /// Parity errors are retried, but not typed.
    Quiet,
    None,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub major: Major,
    pub substatus: u8,
    /// Records not spaced over.
    pub residue: u8,
    /// The device answered as the command was given.
    pub is_initiation: bool,
    pub words: Vec<Word>,
    pub done: Time,
}

impl Outcome {
    pub fn new(major: Major, substatus: u8, done: Time) -> Self {
        Self {
            major,
            substatus,
            residue: 0,
            is_initiation: false,
            words: Vec::new(),
            done,
        }
    }

    pub fn ready(done: Time) -> Self {
        Self::new(Major::Ready, 0, done)
    }

    pub fn read(words: Vec<Word>, done: Time) -> Self {
        Self {
            words,
            ..Self::ready(done)
        }
    }

    pub fn at_once(major: Major, substatus: u8, now: Time) -> Self {
        Self {
            is_initiation: true,
            ..Self::new(major, substatus, now)
        }
    }

    pub fn status_word(&self) -> Word {
        status_word(self.major, self.substatus)
            .with_field(16, 1, self.is_initiation.into())
            .with_field(30, 6, self.residue.into())
    }
}

/// A command as it is handed to a device.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub job: JobId,
    pub start: Time,
    pub command: Command,
    pub words: &'a [Word],
    pub recovery: Recovery,
}

impl Site {
    pub fn perform(&mut self, file: &mut File, order: Order) -> Result<Outcome, Failure> {
        let code = file.code();
        let (device, outcome) = match &mut file.medium {
            Medium::Mass(mass) => (
                mass.store.name().to_owned(),
                self.perform_on_mass(mass, order),
            ),
            Medium::Tape(index, _) => {
                let outcome = self.perform_on_tape(*index, order, &mut file.usage);
                (self.tapes.handlers[*index].name.clone(), outcome)
            }
            Medium::Unit(unit) => (unit.name().to_owned(), self.perform_on_unit(*unit, order)),
            Medium::Sysout => {
                return Err(abort::DEVICE_COMMAND
                    .because(format!("{code} is on SYSOUT, which only GESYOT may write")));
            }
        };
        let outcome = outcome.map_err(|mut failure| {
            failure
                .diagnostic
                .message
                .insert_str(0, &format!("file {code}: "));
            failure
        })?;
        file.usage.connects = file.usage.connects.saturating_add(1);
        file.usage.busy += outcome.done - order.start;
        self.journal
            .occupy(order.job, &device, order.start, outcome.done);
        if let Medium::Tape(index, _) = file.medium {
            let channel = self.tapes.handlers[index].address.channel;
            self.journal
                .occupy_channel(order.job, channel, order.start, outcome.done);
        }
        Ok(outcome)
    }

    fn perform_on_mass(&mut self, file: &mut MassFile, order: Order) -> Result<Outcome, Failure> {
        check_permits(file, order.command)?;
        let Order { start, words, .. } = order;
        let reach = |first: usize, count: usize, outcome: Outcome| {
            let fits = first + count.div_ceil(file.store.sector_words()) <= file.sectors();
            if fits {
                outcome
            } else {
                Outcome {
                    major: Major::EndOfFile,
                    ..outcome
                }
            }
        };
        Ok(match order.command {
            Command::ReadAt(first, count) => {
                let (words, done) = self.storage.read(start, file, first, count);
                reach(first, count, Outcome::read(words, done))
            }
            Command::WriteAt(first) => reach(
                first,
                words.len(),
                Outcome::ready(self.storage.write(start, file, first, words)),
            ),
            Command::CompareAt(first) => {
                let (recorded, done) = self.storage.read(start, file, first, words.len());
                let major = if recorded == words {
                    Major::Ready
                } else {
                    Major::DataAlert
                };
                Outcome::new(major, 0, done)
            }
            Command::Read(_) => self.read_block(start, file),
            Command::Write(_) => self.write_block(start, file, words),
            Command::Mark(_) => self.write_block(start, file, &[END_OF_FILE]),
            Command::Rewind | Command::Unload => {
                file.position = 0;
                Outcome::at_once(Major::Ready, 0, start)
            }
            Command::SpaceRecords { is_forward, count } => {
                self.space_blocks(start, file, is_forward, count.into())
            }
            Command::SpaceFile { is_forward } => Outcome {
                residue: 0,
                ..self.space_blocks(start, file, is_forward, usize::MAX)
            },
            Command::Sense => Outcome::at_once(Major::Ready, 0, start),
        })
    }

    fn read_block(&mut self, start: Time, file: &mut MassFile) -> Outcome {
        if file.position >= file.blocks() {
            return Outcome::new(Major::EndOfSpace, 0, start);
        }
        let (words, done) =
            self.storage
                .read(start, file, file.sector_of(file.position), BLOCK_WORDS);
        file.position += 1;
        if words[0] == END_OF_FILE && words[1..].iter().all(|word| word.is_zero()) {
            return Outcome::new(Major::EndOfFile, FILE_MARK, done);
        }
        Outcome::read(words, done)
    }

    fn write_block(&mut self, start: Time, file: &mut MassFile, words: &[Word]) -> Outcome {
        if file.position >= file.blocks() {
            return Outcome::new(Major::EndOfSpace, 0, start);
        }
        let mut block = words.to_vec();
        block.resize(BLOCK_WORDS, Word::ZERO);
        let done = self
            .storage
            .write(start, file, file.sector_of(file.position), &block);
        file.position += 1;
        Outcome::ready(done)
    }

    /// Spaces as a tape would, stopping at a file mark.
    fn space_blocks(
        &mut self,
        start: Time,
        file: &mut MassFile,
        is_forward: bool,
        count: usize,
    ) -> Outcome {
        let mut outcome = Outcome::ready(start);
        for left in (0..count).rev() {
            if !is_forward && file.position == 0 {
                let residue = left.saturating_add(1) as u8;
                return Outcome {
                    residue,
                    ..Outcome::at_once(Major::Rejected, AT_LOAD_POINT, outcome.done)
                };
            }
            let back = usize::from(!is_forward);
            file.position -= back;
            outcome = self.read_block(outcome.done, file);
            file.position -= back;
            outcome.words.clear();
            if outcome.major != Major::Ready {
                outcome.residue =
                    left.saturating_add((outcome.major == Major::EndOfSpace).into()) as u8;
                break;
            }
        }
        outcome
    }
}

fn check_permits(file: &MassFile, command: Command) -> Result<(), Failure> {
    let sector = match command {
        Command::WriteAt(sector) => sector,
        _ => file.sector_of(file.position),
    };
    if command.writes() && !file.may_write(sector) {
        return Err(abort::WRITE_PERMIT.because("its file card asks for no permit to write here"));
    }
    if command.reads() && !file.permits(Permits::READ) && !file.permits(Permits::EXECUTE) {
        return Err(unreadable());
    }
    Ok(())
}

pub fn unreadable() -> Failure {
    abort::READ_PERMIT.because("the file card asks for no permit to read")
}
