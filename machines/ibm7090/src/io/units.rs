//! The 711 reader, 721 punch, 716 printer and 729 IV tapes.

use std::collections::BTreeMap;

use simrun_peripherals::{
    Block, CardPunch, CardReader, Feed, Parity, Reel, TapeDrive, TapeError, TapeRead, TapeSpeed,
    Time,
};

use super::passage::{Direction, Flow, Passage, Rhythm};
use super::printer::OnlinePrinter;
use super::{TapeUnit, Unit, Want};
use crate::channel::Conditions;
use crate::character::{self, ROW_BINARY_WORDS};
use crate::instruction::Operation;
use crate::{Word, record};

const TAPE_MARK: u8 = 0o17;

const READER_CARDS_PER_MINUTE: u64 = 250;
const PUNCH_CARDS_PER_MINUTE: u64 = 100;
const READER: Rhythm = card_rhythm(55, 11, READER_CARDS_PER_MINUTE);
const PUNCH: Rhythm = card_rhythm(70, 31, PUNCH_CARDS_PER_MINUTE);
const PRINTER: Rhythm = card_rhythm(58, 13, 150);

const TAPE_SPEED: TapeSpeed = TapeSpeed {
    inches_per_second: 112,
    rewind_inches_per_second: 500,
    frames_per_inch: 556,
};
const TAPE_WORD: Time =
    Time::from_nanos(6_000_000_000 / (TAPE_SPEED.inches_per_second * TAPE_SPEED.frames_per_inch));
const TAPE: Rhythm = Rhythm {
    lead: Time::from_millis(5),
    pair: Time::from_nanos(2 * TAPE_WORD.as_nanos()),
    second: TAPE_WORD,
    cycle: Time::ZERO,
};

/// The supplies that end a channel program which would otherwise run for ever.
const BLANK_CARDS: usize = 100_000;
const WORDS_ON_A_REEL: usize = 2_400 * 12 * TAPE_SPEED.frames_per_inch as usize / 6;
const ERASURES_ON_A_REEL: usize = 7_680;

const fn card_rhythm(lead_millis: u64, row_millis: u64, per_minute: u64) -> Rhythm {
    Rhythm {
        lead: Time::from_millis(lead_millis),
        pair: Time::from_millis(row_millis),
        second: Time::from_micros(300),
        cycle: Time::per_minute(per_minute),
    }
}

#[derive(Clone, Debug)]
pub struct Units {
    pub reader: CardReader,
    pub punch: CardPunch,
    pub printer: OnlinePrinter,
    tapes: BTreeMap<TapeUnit, TapeDrive>,
    unloaded: Vec<Reel>,
    /// The reader signals end of file once when its hopper is found empty.
    owes_end_of_file: bool,
    /// Tape records of no words written in a row.
    erasures: usize,
}

impl Units {
    pub fn new() -> Self {
        Self {
            reader: CardReader::new(READER_CARDS_PER_MINUTE),
            punch: CardPunch::new(PUNCH_CARDS_PER_MINUTE),
            printer: OnlinePrinter::new(),
            tapes: BTreeMap::new(),
            unloaded: Vec::new(),
            owes_end_of_file: true,
            erasures: 0,
        }
    }

    /// Hands back the reel that was there.
    pub fn mount(&mut self, unit: TapeUnit, reel: Reel) -> Option<Reel> {
        self.drive(unit).mount(reel)
    }

    pub fn reels(&self) -> impl Iterator<Item = &Reel> {
        self.tapes
            .values()
            .filter_map(TapeDrive::reel)
            .chain(&self.unloaded)
    }

    /// Sets the next record moving, as soon as the unit is free.
    pub fn begin(&mut self, unit: Unit, direction: Direction, now: Time) -> Result<Passage, Want> {
        use Direction::{Read, Write};
        let printing = |flow| Passage::new(flow, now.max(self.printer.drive.free_at()), PRINTER);
        match (unit, direction) {
            (Unit::Tape(unit, parity), Read) => self.read_tape(unit, parity, now),
            (Unit::Tape(unit, _), Write) => self.begin_writing(unit, now),
            (Unit::Reader, Read) => self.read_card(now),
            (Unit::Punch, Write) if self.punch.cards().len() < BLANK_CARDS => {
                Ok(Passage::new(Flow::Out(ROW_BINARY_WORDS), now, PUNCH))
            }
            (Unit::Punch, Write) => Err(format!(
                "the punch has used all {BLANK_CARDS} of its blank cards"
            )),
            (Unit::Printer, Write) => Ok(printing(Flow::Out(ROW_BINARY_WORDS))),
            (Unit::BinaryPrinter, Write) => Ok(printing(Flow::Out(2))),
            (Unit::Printer | Unit::BinaryPrinter, Read) => Ok(printing(Flow::Echo)),
            (Unit::Reader, Write) => Err("the card reader is selected for writing".to_owned()),
            (Unit::Punch, Read) => Err("the punch is selected for reading".to_owned()),
        }
    }

    /// Records what was written, and turns on the indicators that the record calls for.
    pub fn finish(
        &mut self,
        unit: Unit,
        passage: &Passage,
        conditions: &mut Conditions,
    ) -> Result<(), Want> {
        conditions.end_of_file |= passage.is_end_of_file;
        conditions.redundancy |= passage.has_redundancy;
        let Passage { start, words, .. } = passage;
        match unit {
            _ if passage.flow == Flow::In => {}
            Unit::Tape(unit, parity) => {
                self.erasures = if words.is_empty() {
                    self.erasures + 1
                } else {
                    0
                };
                let block = Block::Record(record::to_tape(words, parity));
                self.write_tape(unit, block, *start, conditions)?;
            }
            Unit::Punch => _ = self.punch.punch(*start, character::from_row_binary(words)),
            Unit::BinaryPrinter if passage.flow != Flow::Echo => {
                self.printer.print_bits(*start, words)
            }
            _ => self.printer.print(*start, words),
        }
        Ok(())
    }

    /// A select that moves no data. Says when the channel is free again, which for a rewind is as
    /// soon as the drive has taken the order.
    pub fn control(
        &mut self,
        operation: Operation,
        unit: TapeUnit,
        now: Time,
        conditions: &mut Conditions,
    ) -> Result<Time, Want> {
        let taken = now.max(self.drive(unit).free_at());
        match operation {
            Operation::Wef => self.write_tape(unit, Block::Mark, now, conditions),
            Operation::Bsr => self.backspace(unit, now, conditions, |_| true),
            Operation::Bsf => {
                self.backspace(unit, now, conditions, |passed| *passed == TapeRead::Mark)
            }
            Operation::Rew | Operation::Run => {
                self.drive(unit)
                    .rewind(now)
                    .map_err(|error| want(unit, error))?;
                if operation == Operation::Run {
                    let reel = self.drive(unit).unload();
                    self.unloaded.extend(reel);
                }
                Ok(taken)
            }
            // A tape image has no density to set.
            _ => Ok(now),
        }
    }

    fn drive(&mut self, unit: TapeUnit) -> &mut TapeDrive {
        self.tapes
            .entry(unit)
            .or_insert_with(|| TapeDrive::new(TAPE_SPEED))
    }

    fn read_card(&mut self, now: Time) -> Result<Passage, Want> {
        let feed = match self.reader.read(now) {
            Some((feed, _)) => feed,
            None if self.owes_end_of_file => Feed::EndOfFile,
            None => {
                return Err(
                    "the card reader is empty; name another deck on the command line".to_owned(),
                );
            }
        };
        let mut passage = Passage::new(Flow::In, now, READER);
        match feed {
            Feed::Card(card) => passage.words = character::row_binary(&card).to_vec(),
            Feed::EndOfFile => passage.is_end_of_file = true,
        }
        self.owes_end_of_file = !passage.is_end_of_file;
        Ok(passage)
    }

    fn read_tape(&mut self, unit: TapeUnit, parity: Parity, now: Time) -> Result<Passage, Want> {
        let drive = self.drive(unit);
        let mut passage = Passage::new(Flow::In, now.max(drive.free_at()), TAPE);
        let (passed, end) = drive.read(now).map_err(|error| want(unit, error))?;
        passage.end = end;
        match passed {
            TapeRead::Record(record) => {
                passage.words = record::from_tape(&record, parity);
                passage.has_redundancy = !record.has_parity(parity);
                if parity == Parity::Even {
                    misread_false_mark(&mut passage);
                }
            }
            TapeRead::Mark => passage.is_end_of_file = true,
            TapeRead::Blank | TapeRead::LoadPoint => {
                return Err(format!(
                    "tape {unit} is being read past the last thing recorded on it"
                ));
            }
        }
        Ok(passage)
    }

    fn begin_writing(&mut self, unit: TapeUnit, now: Time) -> Result<Passage, Want> {
        let has_run_off = self.erasures > ERASURES_ON_A_REEL;
        let drive = self.drive(unit);
        match drive.reel() {
            None => Err(want(unit, TapeError::NotReady)),
            Some(reel) if !reel.ring => Err(want(unit, TapeError::NoRing)),
            Some(_) if has_run_off => Err(want(unit, TapeError::OffReel)),
            Some(_) => Ok(Passage::new(
                Flow::Out(WORDS_ON_A_REEL),
                now.max(drive.free_at()),
                TAPE,
            )),
        }
    }

    fn write_tape(
        &mut self,
        unit: TapeUnit,
        block: Block,
        now: Time,
        conditions: &mut Conditions,
    ) -> Result<Time, Want> {
        let drive = self.drive(unit);
        let end = drive.write(now, block).map_err(|error| want(unit, error))?;
        conditions.end_of_tape |= drive.at_end_of_reel();
        Ok(end)
    }

    fn backspace(
        &mut self,
        unit: TapeUnit,
        now: Time,
        conditions: &mut Conditions,
        is_far_enough: fn(&TapeRead) -> bool,
    ) -> Result<Time, Want> {
        let drive = self.drive(unit);
        loop {
            let (passed, end) = drive
                .read_backward(now)
                .map_err(|error| want(unit, error))?;
            conditions.beginning_of_tape |= passed == TapeRead::LoadPoint;
            if passed == TapeRead::LoadPoint || is_far_enough(&passed) {
                return Ok(end);
            }
        }
    }
}

/// A BCD record that begins with the tape mark character is taken for a mark until more follows. By
/// then two characters are lost, and that is a redundancy (diagnostic 9T01).
fn misread_false_mark(passage: &mut Passage) {
    if let Some(first) = passage.words.first_mut()
        && let [TAPE_MARK, _, third, fourth, fifth, sixth] = first.characters()
    {
        *first = Word::from_characters([0, 0, third, fourth, fifth, sixth]);
        passage.has_redundancy = true;
    }
}

fn want(unit: TapeUnit, error: TapeError) -> Want {
    match error {
        TapeError::NotReady => {
            format!(
                "tape {unit} is selected, but {error}; --tape {unit}=FILE mounts one to read, --write-tape {unit}=FILE one to write"
            )
        }
        TapeError::NoRing => format!(
            "tape {unit} is selected for writing, but {error}; --write-tape {unit}=FILE mounts it with one"
        ),
        TapeError::OffReel => format!("on {unit} {error}"),
    }
}
