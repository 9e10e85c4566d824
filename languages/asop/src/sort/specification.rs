//! The three specification cards. The manual does not give their layout; this one is simrun's.

use simrun_language::assembler::{Field, Place, Problem};

use crate::entry::{self, COLUMNS, Entry, choice, is_blank, number_within};
use crate::glossary::complaint;

const CARDS: usize = 3;
const KEY_FIELDS: usize = 10;
const KEY_FIELD_COLUMNS: usize = 8;
/// A signed field is widened by one digit, and must still fit an ADD.
const LONGEST_NUMBER: usize = 11;
const TAPE_UNITS: usize = 6;
const LAST_DISK_ADDRESS: usize = 9_999_999;
const PRINT_LINE: usize = 120;
/// The digits of a record's number in the input, which is its tag.
pub const TAG: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Tape,
    Disk,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Records,
    Merge,
    /// Only the tags are put out.
    Tags,
    /// The key fields and the tag are put out.
    ControlRecords,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Cards,
    PaperTape,
    Tape,
    Printer,
    Disk(DiskArea),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DiskArea {
    pub first: usize,
    pub last: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct File {
    pub device: Device,
    pub length: usize,
    pub per_block: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct KeyField {
    /// From 0.
    pub offset: usize,
    pub length: usize,
    pub is_numeric: bool,
}

/// Keeps, or drops, the records that have a character at an offset.
#[derive(Clone, Copy, Debug)]
pub struct Selection {
    pub keeps: bool,
    pub offset: usize,
    pub character: char,
}

#[derive(Clone, Copy, Debug)]
pub enum Work {
    Tapes(usize),
    Disk(DiskArea),
}

#[derive(Clone, Debug)]
pub struct Specification {
    pub ident: String,
    pub has_small_core: bool,
    pub kind: Kind,
    pub is_descending: bool,
    pub is_symbolic: bool,
    pub work: Work,
    pub input: File,
    pub output: File,
    pub selection: Option<Selection>,
    pub key: Vec<KeyField>,
}

impl Specification {
    pub fn parse(cards: &[String], generator: Generator) -> Result<Self, Vec<Problem>> {
        if cards.len() != CARDS {
            let place = Place {
                card: cards.len().saturating_sub(1).min(CARDS),
                column: 1,
            };
            return Err(vec![place.problem(complaint!(SORT_SPECIFIED_THREE))]);
        }
        let mut audit = Audit {
            cards: std::array::from_fn(|card| Entry::punched(&cards[card], card).columns),
            is_read: [[false; COLUMNS]; CARDS],
            generator,
            problems: cards
                .iter()
                .zip(0..)
                .filter_map(|(text, card)| entry::check_characters(text, card).err())
                .collect(),
        };
        let specification = audit.specification();
        audit.check_unread_columns();
        audit.problems.sort();
        if audit.problems.is_empty() {
            Ok(specification)
        } else {
            Err(audit.problems)
        }
    }
}

/// Reads fields by card and column, both from 1, and goes on after an error.
struct Audit {
    cards: [Field; CARDS],
    is_read: [[bool; COLUMNS]; CARDS],
    generator: Generator,
    problems: Vec<Problem>,
}

impl Audit {
    fn specification(&mut self) -> Specification {
        let ident = self.field(1, 1, 5).trim_end();
        self.require(
            ident.get(0).is_some_and(|first| first != ' '),
            &ident,
            complaint!(PROGRAM_NEEDS_IDENTITY),
        );
        let has_small_core = self.choice(1, 7, "42 ", "the memory size") == '2';
        let (kinds, longest) = match self.generator {
            Generator::Tape => ("SM", 1200),
            Generator::Disk => ("STK", if has_small_core { 1200 } else { 1920 }),
        };
        let kind = match self.choice(1, 9, kinds, "the kind of program") {
            'M' => Kind::Merge,
            'T' => Kind::Tags,
            'K' => Kind::ControlRecords,
            _ => Kind::Records,
        };
        let length = self.number((2, 1, 4), (1, longest), "the record length");
        let key = self.key(length);
        let output_length = match kind {
            Kind::Records | Kind::Merge => length,
            Kind::Tags => TAG,
            Kind::ControlRecords => key.iter().map(|field| field.length).sum::<usize>() + TAG,
        };
        let input = self.file(6, if kind == Kind::Merge { "T" } else { "TCPD" }, length);
        let output = self.file(31, "TCPDL", output_length);
        Specification {
            ident: ident.text(),
            has_small_core,
            kind,
            is_descending: self.choice(1, 11, "AD ", "the sequence") == 'D',
            is_symbolic: self.choice(1, 13, "AS ", "the form of the program") == 'S',
            work: self.work(kind, input, output),
            input,
            output,
            selection: self.selection(length),
            key,
        }
    }

    fn work(&mut self, kind: Kind, input: File, output: File) -> Work {
        if self.generator == Generator::Tape {
            let has_own_unit = input.device == Device::Tape && kind != Kind::Merge;
            let most = TAPE_UNITS - usize::from(has_own_unit);
            return Work::Tapes(
                self.number((1, 15, 1), (3, most), "the number of tapes")
                    .max(3),
            );
        }
        let work = self.disk_area(1, 17);
        let overlaps = |file: File| matches!(file.device, Device::Disk(area) if area.first <= work.last && work.first <= area.last);
        let field = self.field(1, 17, 7);
        self.require(
            !overlaps(input) && !overlaps(output),
            &field,
            complaint!(WORK_AREA_OVERLAPS),
        );
        Work::Disk(work)
    }

    fn file(&mut self, column: usize, devices: &str, length: usize) -> File {
        let (device, longest_block) = match self.choice(2, column, devices, "the medium") {
            'C' => (Device::Cards, COLUMNS),
            'L' => (Device::Printer, PRINT_LINE),
            'P' => (Device::PaperTape, self.longest_block()),
            'D' => (
                Device::Disk(self.disk_area(2, column + 5)),
                self.longest_block(),
            ),
            _ => (Device::Tape, self.longest_block()),
        };
        let medium = self.field(2, column, 1);
        self.require(
            length <= longest_block || length > self.longest_block(),
            &medium,
            complaint!(RECORDS_TOO_LONG),
        );
        let most = if matches!(device, Device::Cards | Device::Printer) {
            1
        } else {
            (longest_block / length).max(1)
        };
        let per_block = if is_blank(&self.field(2, column + 1, 3)) {
            1
        } else {
            self.number((2, column + 1, 3), (1, most), "the records per block")
        };
        File {
            device,
            length,
            per_block,
        }
    }

    fn longest_block(&self) -> usize {
        match self.generator {
            Generator::Tape => 1200,
            Generator::Disk => 2400,
        }
    }

    fn disk_area(&mut self, card: usize, column: usize) -> DiskArea {
        let first = self.number(
            (card, column, 7),
            (0, LAST_DISK_ADDRESS),
            "the first disk address",
        );
        let least = if first == LAST_DISK_ADDRESS { 0 } else { first };
        let last = self.number(
            (card, column + 8, 7),
            (least, LAST_DISK_ADDRESS),
            "the last disk address",
        );
        DiskArea { first, last }
    }

    fn selection(&mut self, length: usize) -> Option<Selection> {
        let action = self.choice(2, 55, " SD", "the selection");
        (action != ' ').then(|| Selection {
            keeps: action == 'S',
            offset: self.number((2, 56, 4), (1, length), "the position of the character") - 1,
            character: self.field(2, 60, 1).get(0).unwrap_or(' '),
        })
    }

    fn key(&mut self, record: usize) -> Vec<KeyField> {
        let mut room = if self.generator == Generator::Tape {
            60
        } else {
            96
        };
        let mut key = Vec::new();
        for column in (1..).step_by(KEY_FIELD_COLUMNS).take(KEY_FIELDS) {
            let whole = self.field(3, column, KEY_FIELD_COLUMNS - 1);
            if is_blank(&whole) && !key.is_empty() {
                continue;
            }
            let is_numeric = self.choice(3, column + 6, "AN", "the type of a key field") == 'N';
            let longest = if is_numeric { LONGEST_NUMBER } else { 99 };
            let offset =
                self.number((3, column, 4), (1, record), "the position of a key field") - 1;
            let known = self.problems.len();
            let length = self.number(
                (3, column + 4, 2),
                (1, longest),
                "the length of a key field",
            );
            if self.problems.len() == known {
                self.require(
                    offset + length <= record,
                    &whole,
                    complaint!(FIELD_RUNS_PAST),
                );
                self.require(length <= room, &whole, complaint!(KEY_TOO_LONG));
                room -= length.min(room);
            }
            key.push(KeyField {
                offset,
                length,
                is_numeric,
            });
        }
        key
    }

    fn field(&mut self, card: usize, column: usize, width: usize) -> Field {
        let columns = column - 1..column - 1 + width;
        self.is_read[card - 1][columns.clone()].fill(true);
        self.cards[card - 1].slice(columns)
    }

    /// After an error it gives the first choice.
    fn choice(&mut self, card: usize, column: usize, choices: &str, what: &str) -> char {
        choice(&self.field(card, column, 1), choices, what).unwrap_or_else(|problem| {
            self.problems.push(problem);
            choices.chars().next().unwrap_or(' ')
        })
    }

    /// After an error it gives the largest value, which lets other fields pass.
    fn number(
        &mut self,
        (card, column, width): (usize, usize, usize),
        (least, most): (usize, usize),
        what: &str,
    ) -> usize {
        number_within(&self.field(card, column, width), least, most, what).unwrap_or_else(
            |problem| {
                self.problems.push(problem);
                most
            },
        )
    }

    fn require(&mut self, condition: bool, field: &Field, message: &str) {
        if !condition {
            self.problems.push(field.problem(message));
        }
    }

    fn check_unread_columns(&mut self) {
        for (card, is_read) in self.cards.iter().zip(self.is_read) {
            if let Some(index) = card
                .chars()
                .zip(is_read)
                .position(|(glyph, is_read)| glyph != ' ' && !is_read)
            {
                self.problems
                    .push(card.place_of(index).problem(complaint!(COLUMN_BLANK)));
            }
        }
    }
}
