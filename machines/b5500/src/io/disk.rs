//! The disk file and the drums.

use simrun_peripherals::{DiskDrive, Time};

use super::Transfer;
use super::descriptor::status;
use crate::character::{self, BLANK};
use crate::object::SEGMENT_WORDS;
use crate::{Interrupt, Memory, Word};

/// The segments behind one electronics unit with five Model I storage modules.
pub const SEGMENTS_PER_UNIT: u64 = 200_000;
/// The first of an address's seven digits chooses the electronics unit.
const ADDRESSES_PER_UNIT: u64 = 1_000_000;

/// The seven decimal digits that name a sector of the disk medium to the disk file control.
pub fn disk_address(sector: u64) -> Word {
    let address = sector / SEGMENTS_PER_UNIT * ADDRESSES_PER_UNIT + sector % SEGMENTS_PER_UNIT;
    Word::from_characters(
        &[6, 5, 4, 3, 2, 1, 0].map(|place| (address / 10u64.pow(place) % 10) as u8),
    )
}

/// The first sector, if `count` of them exist there.
fn sector_named(drive: &DiskDrive, digits: &[u8], count: u64) -> Option<u64> {
    let address = digits
        .iter()
        .fold(0, |address, &digit| address * 10 + u64::from(digit & 0o17));
    let (unit, segment) = (address / ADDRESSES_PER_UNIT, address % ADDRESSES_PER_UNIT);
    let sector = unit * SEGMENTS_PER_UNIT + segment;
    let count = count.max(1);
    (segment + count <= SEGMENTS_PER_UNIT && sector + count <= drive.disk.sector_count())
        .then_some(sector)
}

pub(super) fn operate_disk(
    drive: &mut DiskDrive,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let descriptor = transfer.descriptor;
    let count = descriptor.segment_count();
    let address_word = transfer.fetch(memory, 1);
    let Some(digits) = address_word.get(1..) else {
        return;
    };
    let sector = sector_named(drive, digits, count);
    if descriptor.is_inhibited() {
        let checked = sector.map_or(now, |sector| drive.access(now, sector, count));
        transfer.follow_up = Some((checked.max(transfer.finishes), Interrupt::DiskCheckFinished));
    }
    match sector {
        None => transfer.report(status::END),
        Some(_) if descriptor.is_inhibited() => {}
        // An interrogation, which only finds the address.
        Some(sector) if descriptor.word_count() == Some(0) => {
            transfer.finishes = drive.access(now, sector, 0)
        }
        Some(sector) if descriptor.is_read() => read_segments(drive, sector, memory, transfer, now),
        Some(sector) => write_segments(drive, sector, memory, transfer, now),
    }
}

/// The words to move: whole segments, unless the word count is less. The rest of the count goes
/// into the result.
fn words_to_move(transfer: &mut Transfer) -> usize {
    let whole = transfer.descriptor.segment_count() as usize * SEGMENT_WORDS;
    let Some(count) = transfer.descriptor.word_count() else {
        return whole;
    };
    transfer.result = transfer
        .result
        .with_size(count.saturating_sub(whole) as u16);
    count.min(whole)
}

pub(super) fn read_segments(
    drive: &mut DiskDrive,
    sector: u64,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let Ok((mut codes, finishes)) = drive.read(now, sector, transfer.descriptor.segment_count())
    else {
        return transfer.report(status::END);
    };
    codes.truncate(8 * words_to_move(transfer));
    if !transfer.descriptor.is_binary() {
        codes
            .iter_mut()
            .for_each(|code| *code = character::from_bcl(*code));
    }
    transfer.deliver(memory, &codes);
    transfer.finishes = finishes;
}

fn write_segments(
    drive: &mut DiskDrive,
    sector: u64,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let descriptor = transfer.descriptor;
    let words = words_to_move(transfer);
    let mut codes = transfer.fetch(memory, words);
    let length = descriptor.segment_count() as usize * SEGMENT_WORDS * 8;
    codes.resize(length, if descriptor.is_binary() { 0 } else { BLANK });
    if !descriptor.is_binary() {
        codes
            .iter_mut()
            .for_each(|code| *code = character::to_bcl(*code));
    }
    match drive.write(now, sector, &codes) {
        Ok(finishes) => transfer.finishes = finishes,
        Err(_) => transfer.report(status::END),
    }
}

/// A drum descriptor has the drum address in its F field, and always uses its word count.
pub(super) fn operate_drum(
    drive: &mut DiskDrive,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let order = transfer.descriptor.word();
    let (first, words) = (u64::from(order.f_field()), order.size());
    transfer.result = transfer.result.with_size(0).with_f_field(0);
    let outcome = if transfer.descriptor.is_drum_read() {
        drive
            .read(now, first, words.into())
            .map(|(codes, finishes)| {
                transfer.deliver(memory, &codes);
                finishes
            })
    } else {
        drive.write(now, first, &transfer.fetch(memory, words.into()))
    };
    match outcome {
        Ok(finishes) => transfer.finishes = finishes,
        Err(_) => transfer.report(status::END),
    }
}
