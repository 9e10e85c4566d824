//! Commands to a tape handler, with the error recovery of GEPR (appendix C).

use simrun_ge635::channel::Major;
use simrun_ge635::{Word, character};
use simrun_peripherals::{Block, FaultKind, Parity, Record, TapeError, TapeRead, Time};

use super::Usage;
use super::device::{AT_LOAD_POINT, Command, Mode, Order, Outcome, Recovery};
use super::record::FILE_MARK;
use super::tape::Handler;
use crate::glossary::message;
use crate::reason::{Failure, abort};
use crate::site::Site;

const RETRIES: usize = 10;
const NINE_TRACK_MARK: u8 = 0o23;
/// The high bit of each nine-bit byte is not recorded.
const EIGHT_BIT_BYTES: Word = Word::new(0o377_377_377_377);
/// A zero has no even-parity frame, so decimal mode records it as this.
pub const DECIMAL_ZERO: u8 = 0o12;

mod substatus {
    pub const WRITE_INHIBITED: u8 = 0o01;
    pub const ON_LOAD_POINT: u8 = 0o02;
    pub const NINE_TRACK: u8 = 0o04;
    pub const STANDBY: u8 = 0o04;
    pub const CHECK: u8 = 0o10;
    pub const BLANK_TAPE: u8 = 0o02;
    pub const PARITY: u8 = 0o10;
    pub const END_OF_TAPE: u8 = 0o40;
    pub const READ_AFTER_WRITE: u8 = 0o20;
    pub const WRONG_UNIT: u8 = 0o40;
}

impl Site {
    pub fn perform_on_tape(
        &mut self,
        index: usize,
        order: Order,
        usage: &mut Usage,
    ) -> Result<Outcome, Failure> {
        let handler = &mut self.tapes.handlers[index];
        let mut outcome = handler.attempt(order);
        let retries = if matches!(order.recovery, Recovery::Full | Recovery::Quiet) {
            RETRIES
        } else {
            0
        };
        let mut errors = u32::from(is_parity_error(&outcome));
        for _ in 0..retries {
            if !is_parity_error(&outcome) {
                break;
            }
            let start = handler
                .drive
                .read_backward(outcome.done)
                .map_or(outcome.done, |back| back.1);
            outcome = handler.attempt(Order { start, ..order });
            errors += u32::from(is_parity_error(&outcome));
        }
        let (name, address) = (handler.name.clone(), handler.address);
        if errors > 0 {
            usage.errors = usage.errors.saturating_add(errors);
            self.account_error(order, address, usage, &outcome);
        }
        if is_parity_error(&outcome) && order.recovery == Recovery::Full {
            let snumb = &self.journal.job(order.job).name;
            self.type_out(&message!(ERR_PARITY_STATUS_RETURNED, snumb, name));
        }
        if order.command == Command::Unload {
            self.tapes.dismount(index);
            self.should_allocate = true;
        }
        match irrecoverable(&outcome) {
            Some(cause) if order.recovery != Recovery::None => {
                Err(abort::IRRECOVERABLE.because(cause))
            }
            _ => Ok(outcome),
        }
    }
}

fn is_parity_error(outcome: &Outcome) -> bool {
    (outcome.major, outcome.substatus) == (Major::DataAlert, substatus::PARITY)
}

fn irrecoverable(outcome: &Outcome) -> Option<&'static str> {
    match (outcome.major, outcome.substatus) {
        (Major::Attention, substatus::WRITE_INHIBITED) => {
            Some("the reel has no write ring; --write-tape NAME=FILE gives it one")
        }
        (Major::Attention, substatus::CHECK) => Some("the tape has run off the reel"),
        (Major::Attention, _) => Some("the tape handler is not ready"),
        (Major::Rejected, substatus::READ_AFTER_WRITE) => {
            Some("a tape cannot be read straight after a write; rewind or backspace it first")
        }
        (Major::Rejected, substatus::WRONG_UNIT) => Some("a nine-track command needs $ TAPE9"),
        _ => None,
    }
}

fn parity(mode: Mode) -> Parity {
    if mode == Mode::Decimal {
        Parity::Even
    } else {
        Parity::Odd
    }
}

fn recode(codes: &mut [u8], mode: Mode, from: u8, to: u8) {
    if mode == Mode::Decimal {
        codes
            .iter_mut()
            .filter(|code| **code == from)
            .for_each(|code| *code = to);
    }
}

impl Handler {
    fn attempt(&mut self, order: Order) -> Outcome {
        let Order { start, command, .. } = order;
        let goes_forward = matches!(
            command,
            Command::Read(_)
                | Command::SpaceRecords {
                    is_forward: true,
                    ..
                }
                | Command::SpaceFile { is_forward: true }
        );
        if goes_forward && self.has_just_written {
            return Outcome::at_once(Major::Rejected, substatus::READ_AFTER_WRITE, start);
        }
        if matches!(
            command,
            Command::Read(Mode::NineTrack) | Command::Write(Mode::NineTrack)
        ) && !self.is_nine_track
        {
            return Outcome::at_once(Major::Rejected, substatus::WRONG_UNIT, start);
        }
        if command != Command::Sense {
            self.has_just_written = command.writes();
        }
        self.obey(order).unwrap_or_else(|error| {
            let substatus = match error {
                TapeError::NoRing => substatus::WRITE_INHIBITED,
                TapeError::NotReady => substatus::STANDBY,
                TapeError::OffReel => substatus::CHECK,
            };
            Outcome::at_once(Major::Attention, substatus, start)
        })
    }

    fn obey(
        &mut self,
        Order {
            start,
            command,
            words,
            ..
        }: Order,
    ) -> Result<Outcome, TapeError> {
        match command {
            Command::Read(mode) => {
                let (read, done) = self.drive.read(start)?;
                Ok(self.outcome_of(read, Some(mode), done))
            }
            Command::Write(mode) => {
                let mask = if mode == Mode::NineTrack {
                    EIGHT_BIT_BYTES
                } else {
                    Word::ONES
                };
                let words: Vec<_> = words.iter().map(|&word| word & mask).collect();
                let mut codes = character::unpack(&words);
                recode(&mut codes, mode, 0, DECIMAL_ZERO);
                self.write(start, Block::Record(Record::new(&codes, parity(mode))))
            }
            Command::Mark(None | Some(FILE_MARK)) => self.write(start, Block::Mark),
            Command::Mark(Some(code)) => {
                self.write(start, Block::Record(Record::new(&[code], Parity::Odd)))
            }
            Command::SpaceRecords { is_forward, count } => {
                self.space(start, is_forward, count.into())
            }
            Command::SpaceFile { is_forward } => {
                let outcome = self.space(start, is_forward, usize::MAX)?;
                Ok(Outcome {
                    residue: 0,
                    ..outcome
                })
            }
            Command::Rewind | Command::Unload => {
                self.drive.rewind(start)?;
                Ok(Outcome::at_once(Major::Ready, self.condition(), start))
            }
            _ => Ok(Outcome::at_once(Major::Ready, self.condition(), start)),
        }
    }

    /// The substatus that goes with Channel Ready.
    fn condition(&self) -> u8 {
        let has_ring = self.drive.reel().is_some_and(|reel| reel.ring);
        (u8::from(!has_ring) * substatus::WRITE_INHIBITED)
            | (u8::from(self.drive.at_load_point()) * substatus::ON_LOAD_POINT)
            | (u8::from(self.is_nine_track) * substatus::NINE_TRACK)
    }

    fn write(&mut self, start: Time, block: Block) -> Result<Outcome, TapeError> {
        let done = self.drive.write(start, block)?;
        Ok(if self.drive.last_fault() == Some(FaultKind::DataError) {
            Outcome::new(Major::DataAlert, substatus::PARITY, done)
        } else if self.drive.at_end_of_reel() {
            Outcome::new(Major::DataAlert, substatus::END_OF_TAPE, done)
        } else {
            Outcome::new(Major::Ready, self.condition(), done)
        })
    }

    fn space(&mut self, start: Time, is_forward: bool, count: usize) -> Result<Outcome, TapeError> {
        let mut outcome = Outcome::ready(start);
        for left in (0..count).rev() {
            let (read, done) = match is_forward {
                true => self.drive.read(outcome.done)?,
                false => self.drive.read_backward(outcome.done)?,
            };
            outcome = self.outcome_of(read, None, done);
            if outcome.major != Major::Ready {
                outcome.residue =
                    left.saturating_add((outcome.major != Major::EndOfFile).into()) as u8;
                break;
            }
        }
        Ok(outcome)
    }

    /// With no mode the tape was only spaced.
    fn outcome_of(&self, read: TapeRead, mode: Option<Mode>, done: Time) -> Outcome {
        let record = match read {
            TapeRead::Record(record) => record,
            TapeRead::Mark if self.is_nine_track => {
                return Outcome::new(Major::EndOfFile, NINE_TRACK_MARK, done);
            }
            TapeRead::Mark => return Outcome::new(Major::EndOfFile, FILE_MARK, done),
            TapeRead::Blank => return Outcome::new(Major::DataAlert, substatus::BLANK_TAPE, done),
            TapeRead::LoadPoint => return Outcome::at_once(Major::Rejected, AT_LOAD_POINT, done),
        };
        let mut codes = record.characters();
        if let [code] = codes[..] {
            return Outcome::new(Major::EndOfFile, code, done);
        }
        let mut outcome = Outcome::new(Major::Ready, self.condition(), done);
        if let Some(mode) = mode {
            recode(&mut codes, mode, DECIMAL_ZERO, 0);
            outcome.words = character::pack(&codes, 0);
            if !record.has_parity(parity(mode)) {
                (outcome.major, outcome.substatus) = (Major::DataAlert, substatus::PARITY);
            }
        }
        outcome
    }
}

impl Outcome {
    pub fn is_blank_tape(&self) -> bool {
        (self.major, self.substatus) == (Major::DataAlert, substatus::BLANK_TAPE)
    }

    pub fn is_end_of_tape(&self) -> bool {
        (self.major, self.substatus) == (Major::DataAlert, substatus::END_OF_TAPE)
    }
}
