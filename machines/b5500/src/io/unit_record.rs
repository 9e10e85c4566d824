//! Card readers, the punch, the printers and the SPO.

use simrun_peripherals::{Card, CardPunch, CardReader, Feed, Holes, Printer, Time, Typewriter};

use super::descriptor::status;
use super::{Carriage, Transfer};
use crate::character::{self, GROUP_MARK, INVALID};
use crate::memory::before;
use crate::{Interrupt, Memory};

const CARD_WORDS: usize = 10;
const PRINT_POSITIONS: usize = 132;
/// The line of a descriptor without a word count.
const SHORT_LINE_WORDS: usize = 15;
const END_OF_PAGE_CHANNEL: u8 = 12;

pub(super) fn read_card(
    reader: &mut CardReader,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let Some((Feed::Card(card), finishes)) = reader.read(now) else {
        transfer.report(status::NOT_READY);
        return transfer.report(status::END);
    };
    transfer.finishes = finishes;
    if transfer.descriptor.is_binary() {
        return transfer.deliver(memory, card.columns.map(Holes::halves).as_flattened());
    }
    let mut codes = [INVALID; 8 * CARD_WORDS];
    for (column, holes) in card.columns.iter().enumerate() {
        match character::from_punches(holes.bits()) {
            Some(code) => codes[column] = code,
            // A `?` typed in a text deck marks a control card in column 1, and is data elsewhere.
            None if column > 0 && holes.bits() == character::punches(INVALID) => {}
            None => transfer.report(status::INVALID_CHARACTER),
        }
    }
    transfer.deliver(memory, &codes);
}

pub(super) fn punch_card(
    punch: &mut CardPunch,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let mut card = Card::new([Holes::NONE; _]);
    for (holes, code) in card
        .columns
        .iter_mut()
        .zip(transfer.fetch(memory, CARD_WORDS))
    {
        *holes = Holes::from_bits(character::punches(code));
    }
    transfer.finishes = punch.punch(now, card);
}

/// The channel is free once the printer's buffer is full. The printer interrupts again when it has
/// printed the line and moved the paper.
pub(super) fn print(
    printer: &mut Printer,
    number: u8,
    memory: &Memory,
    transfer: &mut Transfer,
    now: Time,
) {
    let descriptor = transfer.descriptor;
    if !descriptor.is_inhibited() {
        let words = descriptor
            .word_count()
            .filter(|&count| count > 0)
            .map_or(SHORT_LINE_WORDS, |count| count % 32);
        let mut codes = transfer.fetch(memory, words);
        codes.truncate(PRINT_POSITIONS);
        printer.print(now, &character::decode(&codes));
        transfer.result = transfer.result.with_size(0).with_field(8, 5, words as u64);
        transfer.result = transfer
            .result
            .with_c_field(before(descriptor.address(), 1));
    }
    let motion = descriptor.motion();
    let done = match motion {
        Carriage::NoSpace => printer.space(now, 0),
        Carriage::Single => printer.space(now, 1),
        Carriage::Double => printer.space(now, 2),
        Carriage::Skip(channel) => printer.skip(now, channel),
    };
    if !matches!(motion, Carriage::Skip(_)) && printer.sensed(END_OF_PAGE_CHANNEL) {
        transfer.report(status::END);
    }
    transfer.follow_up = Some((
        done.max(transfer.finishes),
        Interrupt::PrinterFinished(number),
    ));
}

/// A read with nothing typed never finishes: it is started again when the operator types.
pub(super) fn converse(spo: &mut Typewriter, memory: &Memory, transfer: &mut Transfer, now: Time) {
    if !transfer.descriptor.is_read() {
        let codes = transfer.fetch_to_group_mark(memory, Memory::MAX_WORDS);
        transfer.finishes = spo.type_out(now, &character::decode(&codes));
    } else if let Some((line, finishes)) = spo.read_line(now) {
        transfer.deliver(
            memory,
            &[character::encode(&line), vec![GROUP_MARK]].concat(),
        );
        transfer.finishes = finishes;
    } else {
        transfer.finishes = Time::NEVER;
    }
}
