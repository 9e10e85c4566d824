//! Cards, print and the supervisory printer (SPO).

use simrun_peripherals::{COLUMNS, Card, CardPunch, CardReader, Feed, Holes, Printer, Typewriter};

use super::{Exit, Order, PUNCH_SUPPLY, Performed, Refusal};
use crate::character::{self, A_BIT, GROUP_MARK, INVALID, NUMERIC};
use crate::instruction::{Field, Operation};

const NARROW_LINE: usize = 120;
const WIDE_LINE: usize = 132;
const END_OF_PAGE_CHANNEL: u8 = 12;

pub(super) fn read_card(reader: &mut CardReader, order: Order) -> Performed {
    let start = order.now.max(reader.free_at());
    if order.operation == Operation::ReadCardUnlessBusy && start > order.now {
        return Exit::A.at(order.now);
    }
    let is_binary = order.operation == Operation::ReadBinaryCard;
    let length = if is_binary { 2 * COLUMNS } else { COLUMNS };
    let area = order
        .memory
        .field_mut(order.instruction.address(Field::C), length)?;
    let (feed, _) = reader.read(start).ok_or(Refusal::NotReady(order.unit))?;
    let Feed::Card(card) = feed else {
        return Exit::B.at(start);
    };
    if is_binary {
        area.copy_from_slice(card.columns.map(Holes::halves).as_flattened());
        return Exit::Next.at(start);
    }
    let codes = card
        .columns
        .map(|holes| character::from_punches(holes.bits()));
    area.copy_from_slice(&codes.map(|code| code.unwrap_or(INVALID)));
    Exit::A.when(codes.contains(&None)).at(start)
}

pub(super) fn punch_card(punch: &mut CardPunch, order: &Order) -> Performed {
    if punch.cards().len() >= PUNCH_SUPPLY {
        return Err(Refusal::NotReady(order.unit));
    }
    let from = order.instruction.address(Field::A);
    let columns = if order.operation == Operation::PunchBinaryCard {
        let halves = order.memory.field(from, 2 * COLUMNS)?;
        std::array::from_fn(|column| Holes::from_halves(halves[2 * column], halves[2 * column + 1]))
    } else {
        let codes: [u8; COLUMNS] = order.memory.read(from)?;
        codes.map(|code| Holes::from_bits(character::punches(code)))
    };
    let start = order.now.max(punch.free_at());
    punch.punch(start, Card::new(columns));
    Exit::Next.at(start)
}

/// PRT, or SKP, which only moves the paper.
pub(super) fn print(printer: &mut Printer, order: &Order) -> Performed {
    let instruction = order.instruction;
    let start = order.now.max(printer.free_at());
    if order.operation == Operation::Print {
        let width = if instruction.m() & A_BIT == 0 {
            NARROW_LINE
        } else {
            WIDE_LINE
        };
        let line = order.memory.field(instruction.address(Field::A), width)?;
        printer.print(start, &character::decode(line));
    }
    if instruction.number() != 0 {
        printer.skip(start, instruction.number());
        return Exit::Next.at(start);
    }
    printer.space(start, usize::from(instruction.m() & NUMERIC));
    Exit::B.when(printer.sensed(END_OF_PAGE_CHANNEL)).at(start)
}

pub(super) fn operate_spo(spo: &mut Typewriter, order: Order) -> Performed {
    match order.operation {
        Operation::Type => {
            let message = order.memory.message(order.instruction.address(Field::A))?;
            Exit::Next.at(spo.type_out(order.now, &character::decode(message)))
        }
        Operation::ReadSpo => {
            let Some((line, done)) = spo.read_line(order.now) else {
                return Exit::Next.at(order.now);
            };
            let mut message = character::encode(&line);
            message.push(GROUP_MARK);
            order
                .memory
                .store(order.instruction.address(Field::C), &message)?;
            Exit::A.at(done)
        }
        _ => Exit::A.when(spo.has_input()).at(order.now),
    }
}
