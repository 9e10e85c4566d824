//! PRME, BTTR, PRTB, TUTL, CARD and TAPE (section 3).

use simrun_peripherals::{Block, Parity};

use crate::characters::{GROUP_MARK, WORD, address, codes, position, text};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::media;
use crate::reels::{ANY, BACK_UP, CARDS, COPY};
use crate::task::{Function, Stop};

const INPUT_UNIT: usize = 1;
const OUTPUT_UNIT: usize = 2;
const WORDS_PER_LINE: usize = 5;
const TAPE_CHARACTERS_PER_LINE: usize = 100;
const LONGEST_RECORD: usize = 4_800;

pub fn print_memory(function: &mut Function) -> Result<(), Stop> {
    let (call, size) = (function.call, function.site.core().len());
    let limit = |column: usize, otherwise: usize| {
        if call.field(column, 2).is_empty() {
            return Ok(otherwise);
        }
        let place = position(&[call.columns(column, 2), &codes("0")].concat());
        let problem = "this is not the first two characters of an address in core";
        let place = place.filter(|&place| place < size);
        place.ok_or_else(|| call.invalid(column, 2, problem))
    };
    let (first, last) = (limit(8, 0)?, limit(10, size - WORD)?);
    if last < first {
        return Err(call.invalid(10, 2, "the last address is below the first"));
    }
    function.heading(&"ADRS  INST/DATA       ".repeat(WORDS_PER_LINE))?;
    let starts: Vec<_> = (first..=last).step_by(WORD).collect();
    for line in starts.chunks(WORDS_PER_LINE) {
        let core = function.site.core();
        let word = |&start: &usize| {
            format!(
                "{}   {}    ",
                address(start),
                text(&core[start..start + WORD])
            )
        };
        let line: String = line.iter().map(word).collect();
        function.print(&line)?;
    }
    function.say(message!(MEM_PRINTED));
    Ok(())
}

pub fn copy_binary(function: &mut Function) -> Result<(), Stop> {
    let reply = function.ask(message!(ENTER_NUMBER_OF_REELS), "1 digit")?;
    let reels = reply.choice(1, "123456789", "the number of reels, from 1 to 9")?;
    let reply = function.ask(message!(ENTER_RECORD_LENGTH), "4 digits")?;
    let length = reply.number(1, 4, "the record length")? as usize;
    if !(1..=LONGEST_RECORD).contains(&length) {
        return Err(reply.invalid(1, 4, "a record has 0001 to 4800 characters"));
    }
    let mut records = function.read_file(INPUT_UNIT, ANY)?;
    for reel in '2'..=reels {
        records.extend(function.read_next_reel(INPUT_UNIT, &format!("REEL{reel}"))?);
    }
    if let Some(index) = records.iter().position(|record| record.len() != length) {
        let problem = format!(
            "record {} has {} characters",
            index + 1,
            records[index].len()
        );
        return Err(reply.invalid(1, 4, problem));
    }
    function.write_binary(OUTPUT_UNIT, COPY, &records)
}

pub fn print_back_up(function: &mut Function) -> Result<(), Stop> {
    let records = function.read_file(INPUT_UNIT, BACK_UP)?;
    function.new_page();
    for (index, record) in records.iter().enumerate() {
        let printed = record
            .split_at_checked(3)
            .and_then(|(order, line)| function.site.print_as_ordered(order, line));
        if printed.is_none() {
            let problem = format!("record {} does not start with a print order", index + 1);
            return Err(function.refuse(abort!(FORMAT_ERROR), problem));
        }
        function.check_pages()?;
    }
    Ok(())
}

pub fn print_any(function: &mut Function) -> Result<(), Stop> {
    let blocks = function.read_reel(INPUT_UNIT, ANY)?;
    function.new_page();
    let mut number = 0;
    for block in blocks {
        let Block::Record(record) = block else {
            function.print("TAPE MARK")?;
            continue;
        };
        number += 1;
        let mut mode = match (
            record.has_parity(Parity::Even),
            record.has_parity(Parity::Odd),
        ) {
            (true, _) => "B.C.L.",
            (false, true) => "BINARY",
            (false, false) => "PARITY ERROR",
        };
        let characters = media::characters(&record);
        for (index, line) in characters.chunks(TAPE_CHARACTERS_PER_LINE).enumerate() {
            let first = format!("{:03}", index * TAPE_CHARACTERS_PER_LINE + 1);
            function.print(&format!("{first:>4}  {:100}  {mode}", text(line)))?;
            mode = "";
        }
        function.print(&format!("{:108}RECORD NUMBER {number:02}", ""))?;
    }
    Ok(())
}

/// A BCL write ends at a group mark.
fn write_images(
    function: &mut Function,
    unit: usize,
    role: &str,
    images: &[Image],
) -> Result<(), Stop> {
    let record = |image: &Image| {
        let characters = image.codes().iter().copied();
        characters.take_while(|&code| code != GROUP_MARK).collect()
    };
    let records: Vec<_> = images.iter().map(record).collect();
    function.write_file(unit, role, &records, Parity::Even)
}

pub fn from_cards(function: &mut Function) -> Result<(), Stop> {
    let output = function
        .call
        .choice(8, "TPC", "T (to tape), P (to print) or C (to punch)")?;
    let cards = function.read_deck();
    match output {
        'T' => write_images(function, INPUT_UNIT, CARDS, &cards),
        'P' => function.print_images(&cards),
        _ => function.punch_images(&cards),
    }
}

pub fn from_tape(function: &mut Function) -> Result<(), Stop> {
    let output = function
        .call
        .choice(8, "TP", "T (to tape) or P (to punch)")?;
    let images = function.read_images(INPUT_UNIT, ANY)?;
    match output {
        'T' => write_images(function, OUTPUT_UNIT, COPY, &images),
        _ => function.punch_images(&images),
    }
}
