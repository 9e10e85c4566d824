//! The reel label, and the tape mark behind it that is a program's load point ("Reel Labeling").

use simrun_ibm7030::character::{BCD_BLANK, bcd_code, bcd_glyph};
pub use simrun_ibm7030::exchange::Mode;
use simrun_peripherals::{Block, Parity, Record, Tape, TapeDrive, TapeRead, Time};

pub const NAME_LENGTH: usize = 5;
/// The label and its tape mark.
pub const LABEL_BLOCKS: usize = 2;
/// How often MCP tries a tape operation of its own.
pub const TRIES: usize = 5;
pub const INSTALLATION_MODE: Mode = Mode::Odd;
const LABEL_FRAMES: usize = 11;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Density {
    #[default]
    High,
    Low,
}

const MODES: [(char, Mode); 3] = [('O', Mode::Odd), ('E', Mode::Even), ('C', Mode::Ecc)];
const DENSITIES: [(char, Density); 2] = [('H', Density::High), ('L', Density::Low)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub name: String,
    pub density: Density,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelFault {
    Unreadable,
    Missing,
}

fn letter<T: PartialEq>(table: &[(char, T)], wanted: T) -> char {
    let entry = table.iter().find(|(_, value)| *value == wanted);
    entry.map_or(' ', |&(letter, _)| letter)
}

fn value<T: Copy>(table: &[(char, T)], wanted: char) -> Option<T> {
    let entry = table.iter().find(|&&(letter, _)| letter == wanted);
    entry.map(|&(_, value)| value)
}

impl Label {
    /// In the installation's density and mode.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.chars().take(NAME_LENGTH).collect(),
            density: Density::default(),
            mode: INSTALLATION_MODE,
        }
    }

    fn of(record: &Record) -> Option<Self> {
        let text: Vec<char> = record.characters().into_iter().map(bcd_glyph).collect();
        let (name, rest) = text.split_at_checked(NAME_LENGTH)?;
        Some(Self {
            name: name.iter().collect::<String>().trim_end().to_owned(),
            density: value(&DENSITIES, *rest.first()?)?,
            mode: value(&MODES, *rest.get(1)?)?,
        })
    }

    pub fn is_on(tape: &Tape) -> bool {
        match tape.blocks() {
            [Block::Record(record), Block::Mark, ..] => Self::of(record).is_some(),
            _ => false,
        }
    }

    /// Writes the label and its mark at the beginning of the tape, or as much as the drive takes.
    pub fn write(&self, drive: &mut TapeDrive, now: Time) {
        let (density, mode) = (letter(&DENSITIES, self.density), letter(&MODES, self.mode));
        let text = format!("{:NAME_LENGTH$}{density}{mode}", self.name);
        let codes = text.chars().map(|c| bcd_code(c).unwrap_or(BCD_BLANK));
        let mut frames: Vec<u8> = codes.collect();
        frames.resize(LABEL_FRAMES, BCD_BLANK);
        let label = Block::Record(Record::new(&frames, Parity::Even));
        _ = (drive.rewind(now))
            .and_then(|_| drive.write(now, label))
            .and_then(|_| drive.write(now, Block::Mark));
    }

    /// Reads the label of a tape at its load point, and passes the mark.
    pub fn pass(drive: &mut TapeDrive, now: Time) -> Result<Self, LabelFault> {
        let record = match read_with_retries(drive, now, Parity::Even) {
            Some(TapeRead::Record(record)) => record,
            Some(_) => return Err(LabelFault::Missing),
            None => return Err(LabelFault::Unreadable),
        };
        if !record.is_sound() {
            return Err(LabelFault::Unreadable);
        }
        let label = Self::of(&record).ok_or(LabelFault::Missing)?;
        match read_with_retries(drive, now, Parity::Even) {
            Some(TapeRead::Mark) => Ok(label),
            Some(_) => Err(LabelFault::Missing),
            None => Err(LabelFault::Unreadable),
        }
    }
}

/// The next block. A record that stays bad is given as it is; `None` if the unit fails.
pub fn read_with_retries(drive: &mut TapeDrive, now: Time, parity: Parity) -> Option<TapeRead> {
    for _ in 1..TRIES {
        match drive.read(now) {
            Ok((TapeRead::Record(record), _)) if !record.has_parity(parity) => {
                drive.read_backward(now).ok()?;
            }
            Ok((read, _)) => return Some(read),
            Err(_) => {}
        }
    }
    drive.read(now).ok().map(|(read, _)| read)
}

/// Whether the block came to be recorded soundly.
pub fn write_with_retries(drive: &mut TapeDrive, now: Time, block: &Block) -> bool {
    (0..TRIES).any(|_| match drive.write(now, block.clone()) {
        Ok(_) if drive.last_fault().is_some() => {
            _ = drive.read_backward(now);
            false
        }
        written => written.is_ok(),
    })
}
