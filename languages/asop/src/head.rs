//! The HEAD card, which begins every program (section 6, figure 6-1).

use simrun_b500::{LARGE_CORE, SMALL_CORE};
use simrun_language::assembler::{Field, Place, Problem};

use crate::entry::{Entry, choice, number};
use crate::glossary::complaint;

/// The electronics unit is the first of a disk address's seven digits.
const SEGMENTS_PER_UNIT: u64 = 1_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Head {
    pub ident: String,
    pub core_size: usize,
    pub check_sequence: bool,
    pub renumber: bool,
    pub macro_tape: Option<MacroTape>,
    /// The unit that gets a copy of the listing.
    pub listing_tape: Option<u8>,
    pub object_copy: Option<ObjectCopy>,
    pub object_punch: Option<ObjectPunch>,
    /// Where the rest of the source lies; `None` for behind this card.
    pub input: Option<Input>,
    pub work: Option<WorkStorage>,
    pub title: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MacroTape {
    Create,
    Use,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectCopy {
    Disk,
    Tape(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectPunch {
    Cards,
    PaperTape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    /// B, C, D, E, F, M or T, as in the ASOP call.
    pub device: char,
    pub unit: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkStorage {
    Tapes([u8; 2]),
    /// The first and last segments of the label table and of the record work area.
    Disk([(u64, u64); 2]),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeadError {
    /// The manual's SPO message where it has one.
    pub message: String,
    pub column: usize,
}

impl From<Problem> for HeadError {
    fn from(Problem { place, message }: Problem) -> Self {
        Self {
            message,
            column: place.column,
        }
    }
}

impl From<HeadError> for Problem {
    fn from(HeadError { message, column }: HeadError) -> Self {
        Place { card: 0, column }.problem(message)
    }
}

impl Head {
    pub fn parse(text: &str) -> Result<Self, HeadError> {
        let entry = Entry::punched(text, 0);
        if !entry.operation().is("HEAD") {
            return Err(entry.operation().problem(complaint!(NOT_HEAD)).into());
        }
        let card = Columns(entry.columns);
        let head = Self {
            ident: card.field(7, 11).trim_end().text(),
            core_size: match card.choice(12, "24 ", "the memory size")? {
                '2' => SMALL_CORE,
                _ => LARGE_CORE,
            },
            check_sequence: card.choice(18, "N ", "the sequence option")? == ' ',
            renumber: card.choice(19, "A ", "the renumbering option")? == 'A',
            macro_tape: match card.choice(20, "LM ", "the macro library option")? {
                'L' => Some(MacroTape::Create),
                'M' => Some(MacroTape::Use),
                _ => None,
            },
            listing_tape: unit(card.choice(22, "12345 ", "the listing tape")?),
            object_copy: match card.choice(25, "D123456 ", "the auxiliary auto-load output")? {
                'D' => Some(ObjectCopy::Disk),
                other => unit(other).map(ObjectCopy::Tape),
            },
            object_punch: match card.choice(26, "PTI ", "the punched auto-load output")? {
                'P' => Some(ObjectPunch::Cards),
                ' ' => None,
                _ => Some(ObjectPunch::PaperTape),
            },
            input: card.input()?,
            work: card.work()?,
            title: card.field(57, 80).trim_end().text(),
        };
        let reads_disk = head.input.is_some_and(|input| "DEF".contains(input.device));
        if reads_disk && matches!(head.work, Some(WorkStorage::Tapes(_))) {
            return Err(card.field(28, 28).problem(complaint!(BAD_PAIRING)).into());
        }
        Ok(head)
    }
}

/// A card whose fields are named by their columns, from 1, as the manual names them.
struct Columns(Field);

impl Columns {
    fn field(&self, first: usize, last: usize) -> Field {
        self.0.slice(first - 1..last)
    }

    fn choice(&self, column: usize, choices: &str, what: &str) -> Result<char, Problem> {
        choice(&self.field(column, column), choices, what)
    }

    /// A choice for which the manual has a message.
    fn code(&self, column: usize, choices: &str, message: &str) -> Result<char, Problem> {
        self.choice(column, choices, "")
            .map_err(|problem| problem.place.problem(message))
    }

    fn input(&self) -> Result<Option<Input>, Problem> {
        let device = self.code(28, "BCDEFMT ", complaint!(BAD_INPUT))?;
        let units = match device {
            'C' | 'T' => "12 ",
            'B' | 'M' => "12345 ",
            _ => "0123456789 ",
        };
        let unit = unit(self.choice(29, units, "the input unit")?).unwrap_or(1);
        Ok((device != ' ').then_some(Input { device, unit }))
    }

    fn work(&self) -> Result<Option<WorkStorage>, Problem> {
        match self.code(30, "DEFM ", complaint!(BAD_WORK))? {
            ' ' => Ok(None),
            'M' => {
                let tape = |column| {
                    self.code(column, "12345", complaint!(BAD_WORK))
                        .map(|digit| digit as u8 - b'0')
                };
                let tapes = [tape(31)?, tape(32)?];
                if tapes[0] == tapes[1] {
                    return Err(self.field(32, 32).problem(complaint!(BAD_WORK)));
                }
                Ok(Some(WorkStorage::Tapes(tapes)))
            }
            _ => Ok(Some(WorkStorage::Disk([
                self.area(31, 33)?,
                self.area(32, 45)?,
            ]))),
        }
    }

    fn area(&self, unit_column: usize, start: usize) -> Result<(u64, u64), Problem> {
        let read = |first, last| {
            let field = self.field(first, last);
            number(&field)
                .map(|value| value as u64)
                .ok_or_else(|| field.problem(complaint!(BAD_WORK)))
        };
        let base = read(unit_column, unit_column)? * SEGMENTS_PER_UNIT;
        let (first, last) = (read(start, start + 5)?, read(start + 6, start + 11)?);
        if first > last {
            return Err(self.field(start, start).problem(complaint!(BAD_WORK)));
        }
        Ok((base + first, base + last))
    }
}

fn unit(glyph: char) -> Option<u8> {
    glyph.to_digit(10).map(|digit| digit as u8)
}
