//! The input/output controller of the bare machine, and its units.
//!
//! CIOC names two words. The first is an operation word (GECOS-III manual, chapter 11) with the
//! device in bits 6-11 and the channel in 12-15. The second holds the address of two status words
//! and that of the first DCW.

use simrun_peripherals::{
    Block, CardPunch, CardReader, Feed, Parity, Printer, Record, TapeDrive, TapeError, TapeRead,
    Time, Typewriter,
};

use crate::channel::{Chain, Major, status_word};
use crate::{Word, character, units};

pub const TAPES: usize = 8;

pub const PROCESSOR_PORT: u64 = 0;
pub const READER: u64 = 1;
const PUNCH: u64 = 2;
const PRINTER: u64 = 3;
const TYPEWRITER: u64 = 4;
pub const TAPE: u64 = 5;

const REQUEST_STATUS: u64 = 0o00;
const RESET_STATUS: u64 = 0o40;
pub const READ_CARD_BINARY: u64 = 0o01;
const READ_CARD_DECIMAL: u64 = 0o02;
const READ_CARD_MIXED: u64 = 0o03;
const WRITE_CARD_BINARY: u64 = 0o11;
const WRITE_CARD_DECIMAL: u64 = 0o12;
const WRITE_PRINTER: u64 = 0o10;
const WRITE_PRINTER_EDITED: u64 = 0o30;
const READ_TYPEWRITER: u64 = 0o03;
const WRITE_TYPEWRITER: u64 = 0o13;
const READ_TAPE_DECIMAL: u64 = 0o04;
pub const READ_TAPE_BINARY: u64 = 0o05;
const WRITE_TAPE_DECIMAL: u64 = 0o14;
const WRITE_TAPE_BINARY: u64 = 0o15;
const FORWARD_RECORD: u64 = 0o44;
const BACK_RECORD: u64 = 0o46;
const WRITE_END_OF_FILE: u64 = 0o55;
const REWIND: u64 = 0o70;

#[derive(Clone, Copy)]
pub struct Command {
    pub code: u64,
    pub device: usize,
    pub channel: u64,
}

impl Command {
    pub fn from_word(word: Word) -> Self {
        Self {
            code: word.field(0, 6),
            device: word.field(6, 6) as usize,
            channel: word.field(12, 4),
        }
    }
}

/// What a unit answers, and when.
#[derive(Clone)]
pub struct Reply {
    pub major: Major,
    /// `None` unless the command reads.
    pub record: Option<Vec<Word>>,
    pub time: Time,
}

impl Reply {
    pub fn status(major: Major, time: Time) -> Self {
        Self {
            major,
            record: None,
            time,
        }
    }

    fn read(record: Vec<Word>, time: Time) -> Self {
        Self {
            major: Major::Ready,
            record: Some(record),
            time,
        }
    }
}

/// A command under way. What it read reaches memory when it ends.
#[derive(Clone)]
pub struct Activity {
    pub channel: u64,
    pub status_address: u32,
    pub chain: Option<Chain>,
    pub reply: Reply,
}

impl Activity {
    pub fn finish(self, memory: &mut [Word]) {
        let transfer = self.chain.map(|chain| match &self.reply.record {
            Some(record) => chain.scatter(memory, record),
            None if self.reply.major == Major::Ready => chain.stop_after(chain.words(), false),
            None => chain.stop_after(0, false),
        });
        let second = transfer.map_or(Word::ZERO, |transfer| transfer.status_word());
        let at = self.status_address as usize;
        if let Some(pair) = memory.get_mut(at..at + 2).filter(|_| at != 0) {
            pair.copy_from_slice(&[status_word(self.reply.major, 0), second]);
        }
    }
}

#[derive(Clone)]
pub struct Controller {
    pub reader: CardReader,
    pub punch: CardPunch,
    pub printer: Printer,
    pub typewriter: Typewriter,
    pub tapes: [TapeDrive; TAPES],
}

impl Default for Controller {
    fn default() -> Self {
        Self {
            reader: units::reader(),
            punch: units::punch(),
            printer: units::printer(),
            typewriter: units::typewriter(),
            tapes: std::array::from_fn(|_| units::tape()),
        }
    }
}

impl Controller {
    /// Gives a command to its unit. `None` if the typewriter must first wait for the operator.
    pub fn start(&mut self, command: Command, output: &[Word], now: Time) -> Option<Reply> {
        let codes = character::unpack(output);
        let done = match (command.channel, command.code) {
            (READER..=TAPE, REQUEST_STATUS | RESET_STATUS) => now,
            (READER, READ_CARD_BINARY | READ_CARD_DECIMAL | READ_CARD_MIXED) => {
                return Some(self.read_card(command.code, now));
            }
            (PUNCH, WRITE_CARD_BINARY) => self.punch.punch(now, character::binary_card(output)),
            (PUNCH, WRITE_CARD_DECIMAL) => self.punch.punch(now, character::decimal_card(output)),
            (PRINTER, WRITE_PRINTER_EDITED) => units::print_edited(&mut self.printer, now, &codes),
            (PRINTER, WRITE_PRINTER) => {
                let text = character::text(output);
                let printed = self
                    .printer
                    .print(now, &format!("{text:.*}", units::PRINT_POSITIONS));
                self.printer.space(printed, 1)
            }
            (TYPEWRITER, WRITE_TYPEWRITER) => self
                .typewriter
                .type_out(now, units::edit(&codes).0.trim_end()),
            (TYPEWRITER, READ_TYPEWRITER) => {
                let (line, time) = self.typewriter.read_line(now)?;
                return Some(Reply::read(character::words(&line), time));
            }
            (TAPE, _) if command.device < TAPES => {
                let reply = move_tape(&mut self.tapes[command.device], command.code, &codes, now);
                return Some(reply.unwrap_or(Reply::status(Major::Attention, now)));
            }
            _ => return Some(Reply::status(Major::Rejected, now)),
        };
        Some(Reply::status(Major::Ready, done))
    }

    fn read_card(&mut self, code: u64, now: Time) -> Reply {
        match self.reader.read(now) {
            None => Reply::status(Major::Attention, now),
            Some((Feed::EndOfFile, time)) => Reply::status(Major::EndOfFile, time),
            Some((Feed::Card(card), time)) => {
                let is_binary = code == READ_CARD_BINARY
                    || code == READ_CARD_MIXED && character::is_binary(&card);
                let read = if is_binary {
                    character::binary_words
                } else {
                    character::decimal_words
                };
                Reply::read(read(&card), time)
            }
        }
    }
}

fn move_tape(
    drive: &mut TapeDrive,
    code: u64,
    codes: &[u8],
    now: Time,
) -> Result<Reply, TapeError> {
    let parity = match code {
        READ_TAPE_DECIMAL | WRITE_TAPE_DECIMAL => Parity::Even,
        _ => Parity::Odd,
    };
    let ready = |time| Reply::status(Major::Ready, time);
    let (passed, time) = match code {
        READ_TAPE_BINARY | READ_TAPE_DECIMAL | FORWARD_RECORD => drive.read(now)?,
        BACK_RECORD => drive.read_backward(now)?,
        WRITE_TAPE_BINARY | WRITE_TAPE_DECIMAL => {
            return drive
                .write(now, Block::Record(Record::new(codes, parity)))
                .map(ready);
        }
        WRITE_END_OF_FILE => return drive.write(now, Block::Mark).map(ready),
        REWIND => return drive.rewind(now).map(ready),
        _ => return Ok(Reply::status(Major::Rejected, now)),
    };
    Ok(match passed {
        TapeRead::Record(_) if matches!(code, FORWARD_RECORD | BACK_RECORD) => ready(time),
        TapeRead::Record(record) => Reply {
            major: if record.has_parity(parity) {
                Major::Ready
            } else {
                Major::DataAlert
            },
            ..Reply::read(character::pack(&record.characters(), 0), time)
        },
        TapeRead::Mark => Reply::status(Major::EndOfFile, time),
        TapeRead::Blank => Reply::status(Major::DataAlert, time),
        TapeRead::LoadPoint => Reply::status(Major::Rejected, time),
    })
}
