//! The off-line equipment with which an installation made its input tapes and listed its output.

use simrun_peripherals::{
    Block, Card, CarriageTape, Feed, Paper, Parity, Printer, PrinterSpeed, Record, Tape, Time,
};

use crate::character::{self, END_OF_FILE_PUNCH, RECORD_MARK};
use crate::record;

const PRINTER_SPEED: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 600,
    skipped_lines_per_second: 200,
};
const PRINT_POSITIONS: usize = 132;

/// A record for each card, BCD or column binary. An end-of-file card makes a tape mark, and another
/// follows the last card.
pub fn card_to_tape(cards: &[Feed]) -> Tape {
    let block = |feed: &Feed| match feed.card() {
        None => Block::Mark,
        Some(card) if card.columns[0] == END_OF_FILE_PUNCH => Block::Mark,
        Some(card) if record::is_column_binary(card) => Block::Record(record::to_tape(
            &record::column_binary_image(card),
            Parity::Odd,
        )),
        Some(card) => Block::Record(record::to_tape(&record::bcd_image(card), Parity::Even)),
    };
    Tape::new(cards.iter().map(block).chain([Block::Mark]).collect())
}

/// A card for each record.
pub fn tape_to_cards(tape: &Tape) -> Vec<Card> {
    let card = |record: &Record| match record.has_parity(Parity::Even) {
        true => record::from_bcd_image(&record::from_tape(record, Parity::Even)),
        false => record::from_column_binary_image(&record::from_tape(record, Parity::Odd)),
    };
    records(tape).map(card).collect()
}

/// Prints the BCD records under program control. Record marks divide a record into lines, and the
/// first character of each line moves the carriage.
pub fn tape_to_print(tape: &Tape) -> Paper {
    let mut printer = Printer::new(PRINTER_SPEED, CarriageTape::STANDARD);
    for record in records(tape).filter(|record| record.has_parity(Parity::Even)) {
        let codes: Vec<u8> = record
            .characters()
            .into_iter()
            .map(character::from_tape)
            .collect();
        for line in codes.split(|&code| code == RECORD_MARK) {
            if let [control, text @ ..] = line {
                print_line(&mut printer, character::glyph(*control), text);
            }
        }
    }
    printer.paper().clone()
}

fn print_line(printer: &mut Printer, control: char, codes: &[u8]) {
    let now = Time::ZERO;
    match control {
        '1' => printer.skip(now, 1),
        '0' => printer.space(now, 2),
        '+' => now,
        _ => printer.space(now, 1),
    };
    let glyphs = codes
        .iter()
        .take(PRINT_POSITIONS)
        .map(|&code| character::glyph(code));
    printer.print(now, &glyphs.collect::<String>());
}

fn records(tape: &Tape) -> impl Iterator<Item = &Record> {
    tape.blocks().iter().filter_map(|block| match block {
        Block::Record(record) => Some(record),
        Block::Mark => None,
    })
}
