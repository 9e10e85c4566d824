//! Magnetic tape and paper tape.

use simrun_peripherals::{
    Block, COLUMNS, FaultKind, PaperTapeDrive, Parity, Record, TapeDrive, TapeError, TapeRead,
};

use super::{Exit, Order, PUNCH_SUPPLY, Performed, Refusal};
use crate::character::{self, GROUP_MARK, TAPE_MARK};
use crate::instruction::{Field, Operation};

/// The M variant of a paper tape read that does not translate.
const DIRECT: u8 = 2;

pub(super) fn operate(drive: &mut TapeDrive, order: Order) -> Performed {
    let from = order.instruction.address(Field::A);
    let block = match order.operation {
        Operation::ReadTape => return read(drive, order, Parity::Even),
        Operation::ReadBinaryTape => return read(drive, order, Parity::Odd),
        Operation::BackspaceTape => {
            let (_, done) = drive.read_backward(order.now).map_err(order.not_ready())?;
            return Exit::Next.at(done);
        }
        Operation::RewindTape => {
            let start = order.now.max(drive.free_at());
            drive.rewind(start).map_err(order.not_ready())?;
            return Exit::Next.at(start);
        }
        Operation::WriteTape => bcl_block(order.memory.message(from)?),
        Operation::WriteMemory => bcl_block(order.memory.rest(from)?),
        Operation::WriteBinaryTape => {
            Block::Record(Record::new(order.memory.rest(from)?, Parity::Odd))
        }
        _ => bcl_block(&[]),
    };
    let done = drive.write(order.now, block).map_err(order.not_ready())?;
    if drive.last_fault() == Some(FaultKind::DataError) && order.operation != Operation::EraseTape {
        return Exit::C.at(done);
    }
    Exit::B.when(drive.at_end_of_reel()).at(done)
}

fn read(drive: &mut TapeDrive, mut order: Order, parity: Parity) -> Performed {
    let (found, done) = drive.read(order.now).map_err(order.not_ready())?;
    match found {
        TapeRead::Record(record) => {
            order.store_record(&record, parity == Parity::Even)?;
            Exit::A.when(!record.has_parity(parity)).at(done)
        }
        TapeRead::Mark => Exit::B.at(done),
        // The real tape would have run off its reel.
        TapeRead::Blank | TapeRead::LoadPoint => Exit::A.at(done),
    }
}

pub(super) fn read_paper(drive: &mut PaperTapeDrive, mut order: Order) -> Performed {
    let records_back = match order.operation {
        Operation::BackspacePaperTape => 1,
        Operation::RewindPaperTape => usize::MAX,
        _ => 0,
    };
    if records_back > 0 {
        return Exit::Next.at(drive
            .back_up(order.now, records_back)
            .map_err(order.not_ready())?);
    }
    let (found, done) = drive.read(order.now).map_err(order.not_ready())?;
    let TapeRead::Record(record) = found else {
        return Exit::B.at(done);
    };
    if order.operation == Operation::SpacePaperTape {
        return Exit::Next.at(done);
    }
    order.store_record(&record, order.instruction.m() != DIRECT)?;
    Exit::A.when(!record.is_sound()).at(done)
}

pub(super) fn punch_paper(drive: &mut PaperTapeDrive, order: &Order) -> Performed {
    let message = order.memory.message(order.instruction.address(Field::A))?;
    let punched = drive.reel().map_or(0, |reel| reel.tape.blocks().len());
    if punched * message.len() >= PUNCH_SUPPLY * COLUMNS || punched >= PUNCH_SUPPLY {
        return Err(Refusal::NotReady(order.unit));
    }
    if message.is_empty() {
        return Exit::Next.at(order.now);
    }
    Exit::Next.at(drive
        .punch(order.now, bcl_block(message))
        .map_err(order.not_ready())?)
}

fn bcl_block(characters: &[u8]) -> Block {
    if characters == [TAPE_MARK] {
        return Block::Mark;
    }
    let frames: Vec<u8> = characters.iter().copied().map(character::to_bcl).collect();
    Block::Record(Record::new(&frames, Parity::Even))
}

impl Order<'_> {
    fn not_ready(&self) -> impl Fn(TapeError) -> Refusal + use<> {
        let unit = self.unit;
        move |_| Refusal::NotReady(unit)
    }

    /// Stores a record at C. One in BCL is translated, and a group mark shows where it ends.
    fn store_record(&mut self, record: &Record, is_bcl: bool) -> Result<(), Refusal> {
        let mut characters = record.characters();
        if is_bcl {
            characters
                .iter_mut()
                .for_each(|code| *code = character::from_bcl(*code));
            characters.push(GROUP_MARK);
        }
        Ok(self
            .memory
            .store(self.instruction.address(Field::C), &characters)?)
    }
}
