//! Magnetic tape on a Model III channel. Alphanumeric records are BCL with even parity, and binary
//! records are internal code with odd parity.

use simrun_peripherals::{Block, Parity, Record, TapeDrive, TapeError, TapeRead, Time};

use super::Transfer;
use super::descriptor::status;
use crate::Memory;
use crate::character::{self, GROUP_MARK, INVALID};

/// `≥` alone in an alphanumeric record is a tape mark.
const TAPE_MARK: [u8; 1] = [0o17];

pub(super) fn is_rewinding(drive: &TapeDrive, now: Time) -> bool {
    drive.at_load_point() && drive.free_at() > now
}

pub(super) fn operate(drive: &mut TapeDrive, memory: &Memory, transfer: &mut Transfer, now: Time) {
    let descriptor = transfer.descriptor;
    // The word count's place holds tape conditions in the result.
    transfer.result = transfer.result.with_size(0);
    let outcome = if descriptor.is_read() {
        read(drive, memory, transfer, now)
    } else if descriptor.is_backward() {
        drive.rewind(now).map(drop)
    } else {
        write(drive, memory, transfer, now)
    };
    match outcome {
        Ok(()) => {}
        Err(TapeError::NotReady | TapeError::OffReel) => transfer.report(status::NOT_READY),
        Err(TapeError::NoRing) => {
            transfer.report(status::ADDRESS_ERROR);
            transfer.report(status::PARITY);
        }
    }
}

fn report_condition(transfer: &mut Transfer, condition: u32) {
    for bit in [condition, status::EXTENDED, status::INVALID_CHARACTER] {
        transfer.report(bit);
    }
}

fn parity(transfer: &Transfer) -> Parity {
    if transfer.descriptor.is_binary() {
        Parity::Odd
    } else {
        Parity::Even
    }
}

fn read(
    drive: &mut TapeDrive,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) -> Result<(), TapeError> {
    let descriptor = transfer.descriptor;
    let (found, finishes) = if descriptor.is_backward() {
        drive.read_backward(now)
    } else {
        drive.read(now)
    }?;
    transfer.finishes = transfer.finishes.max(finishes);
    match found {
        TapeRead::Mark => transfer.report(status::END),
        TapeRead::Blank => report_condition(transfer, status::BLANK_TAPE),
        TapeRead::LoadPoint => report_condition(transfer, status::BEGINNING_OF_TAPE),
        TapeRead::Record(_) if descriptor.is_inhibited() || descriptor.word_count() == Some(0) => {}
        TapeRead::Record(record) => deliver(&record, memory, transfer),
    }
    Ok(())
}

fn deliver(record: &Record, memory: &Memory, transfer: &mut Transfer) {
    let descriptor = transfer.descriptor;
    if !record.has_parity(parity(transfer)) {
        transfer.report(status::PARITY);
    }
    let mut codes = record.characters();
    if !descriptor.is_binary() {
        codes
            .iter_mut()
            .for_each(|code| *code = character::from_bcl(*code));
    }
    let length = codes
        .len()
        .min(8 * descriptor.word_count().unwrap_or(Memory::MAX_WORDS));
    let in_last_word = length as u64 % 8;
    if descriptor.is_backward() {
        let filler = if descriptor.is_binary() { 0 } else { INVALID };
        transfer.deliver_backward(memory, &codes[codes.len() - length..], filler);
        transfer.result = transfer.result.with_field(15, 3, 7 - in_last_word);
    } else {
        codes.truncate(length);
        if !descriptor.is_binary() && in_last_word != 0 {
            codes.push(GROUP_MARK);
        }
        transfer.deliver(memory, &codes);
        transfer.result = transfer.result.with_field(15, 3, in_last_word);
    }
}

/// A count of zero only asks whether the reel has a ring, and an erase leaves only blank tape.
fn write(
    drive: &mut TapeDrive,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) -> Result<(), TapeError> {
    let descriptor = transfer.descriptor;
    if drive.reel().is_some_and(|reel| !reel.ring) {
        return Err(TapeError::NoRing);
    }
    let block = match descriptor.word_count() {
        Some(0) => return Ok(()),
        _ if descriptor.is_inhibited() => Block::Record(Record::new(&[], parity(transfer))),
        _ if descriptor.is_binary() => Block::Record(Record::new(
            &transfer.fetch(memory, descriptor.0.size().into()),
            Parity::Odd,
        )),
        count => match transfer.fetch_to_group_mark(memory, count.unwrap_or(Memory::MAX_WORDS)) {
            codes if codes == TAPE_MARK => Block::Mark,
            codes => {
                let frames: Vec<u8> = codes.into_iter().map(character::to_bcl).collect();
                Block::Record(Record::new(&frames, Parity::Even))
            }
        },
    };
    transfer.finishes = drive.write(now, block)?;
    if drive.at_end_of_reel() {
        transfer.report(status::END);
        report_condition(transfer, status::END_OF_TAPE);
    }
    Ok(())
}
