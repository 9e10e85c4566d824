//! PRDK, CLDK, DTDK, DCWR, DCCN and CDCN (section 3).

use std::ops::RangeInclusive;

use simrun_supervisor::Severity;

use crate::characters::{GROUP_MARK, WORD, codes, text};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::disk::disk_address;
use crate::site::SEGMENT;
use crate::task::{Function, Stop};

const PRINTED_PER_LINE: usize = 120;
const CARDS_PER_SEGMENT: usize = 7;
/// Seven cards of these hold the largest segment. The address and the card's number follow.
const CHARACTERS_PER_CARD: usize = 72;

/// A first and a last disk address, from `column` on.
pub fn area(
    function: &Function,
    image: &Image,
    column: usize,
) -> Result<RangeInclusive<u64>, Stop> {
    let first = image.number(column, 7, "the first disk address")?;
    let last = image.number(column + 7, 7, "the last disk address")?;
    if last < first {
        return Err(image.invalid(column + 7, 7, "the last disk address is below the first"));
    }
    let segments = function.site.disk_segments();
    if last >= segments {
        let problem = format!("the disk ends at {}", disk_address(segments - 1));
        return Err(image.invalid(column + 7, 7, problem));
    }
    Ok(first..=last)
}

pub fn length(area: &RangeInclusive<u64>) -> u64 {
    area.end() - area.start() + 1
}

fn check_segment_size(function: &mut Function, column: usize) -> Result<(), Stop> {
    let call = function.call;
    match call.field(column, 3).as_str() {
        "240" => {}
        "096" | "480" => {
            let note = "this disk has segments of 240 characters, and they are used whole";
            let warning = call.diagnostic(Severity::Warning, note);
            function.diagnose(warning.at_column(column, 3));
        }
        _ => return Err(call.invalid(column, 3, "the segment size must be 096, 240 or 480")),
    }
    Ok(())
}

pub fn print(function: &mut Function) -> Result<(), Stop> {
    let area = area(function, function.call, 8)?;
    check_segment_size(function, 22)?;
    let ruler = "0123456789".repeat(PRINTED_PER_LINE / 10);
    function.heading(&format!("DISK ADRS   {ruler}"))?;
    for segment in area {
        let data = function.site.read_disk(segment, 1)?;
        let mut margin = disk_address(segment);
        for line in data.chunks(PRINTED_PER_LINE) {
            function.print(&format!("{margin:12}{}", text(line)))?;
            margin.clear();
        }
    }
    Ok(())
}

pub fn clear(function: &mut Function) -> Result<(), Stop> {
    let area = area(function, function.call, 8)?;
    check_segment_size(function, 22)?;
    let fill = function.call.columns(25, 1)[0];
    // The group mark that would end the message is the character to be confirmed.
    if fill == GROUP_MARK && !function.confirm(message!(BEGIN_RUN_CLEAR_DISK), Some(true))? {
        return Err(Stop::Cleared);
    }
    let data = vec![fill; length(&area) as usize * SEGMENT];
    function.site.write_disk(*area.start(), &data)
}

pub fn copy(function: &mut Function) -> Result<(), Stop> {
    let area = area(function, function.call, 8)?;
    let target = function.call.number(22, 7, "the address to copy to")?;
    check_segment_size(function, 29)?;
    let data = function.site.read_disk(*area.start(), length(&area))?;
    function.site.write_disk(target, &data)
}

pub fn change_words(function: &mut Function) -> Result<(), Stop> {
    loop {
        let reply = function.ask(
            message!(ENTER_SEGMENT_ADDRESS),
            "a disk address of 7 digits",
        )?;
        let segment = reply.number(1, 7, "the disk address")?;
        let mut data = function.site.read_disk(segment, 1)?;
        let reply = function.ask(message!(ENTER_WORD_NUMBER), "2 digits, from 00")?;
        let number = reply.number(1, 2, "the word number")? as usize;
        let Some(word) = data.chunks_mut(WORD).nth(number) else {
            return Err(reply.invalid(1, 2, "a segment has words 00 to 19"));
        };
        let question = match word.iter().position(|&code| code == GROUP_MARK) {
            Some(end) => message!(OLD_WORD_IS, text(&word[..end])),
            None => message!(OLD_WORD_CORRECT, text(word)),
        };
        if function.confirm(&question, None)? {
            let reply = function.ask(message!(ENTER_NEW_WORD), "12 characters")?;
            word.copy_from_slice(reply.columns(1, WORD));
            function.site.write_disk(segment, &data)?;
        }
        if !function.confirm(message!(MORE_CHANGES), None)? {
            return Ok(());
        }
    }
}

fn control_number(segment: u64, index: usize) -> String {
    format!("{}{}", disk_address(segment), index + 1)
}

pub fn disk_to_cards(function: &mut Function) -> Result<(), Stop> {
    for segment in area(function, function.call, 8)? {
        let data = function.site.read_disk(segment, 1)?;
        let mut pieces = data.chunks(CHARACTERS_PER_CARD);
        for index in 0..CARDS_PER_SEGMENT {
            let mut card = Image::new(pieces.next().unwrap_or_default(), None);
            card.set(
                CHARACTERS_PER_CARD + 1,
                &codes(&control_number(segment, index)),
            );
            function.site.punch(&card)?;
        }
    }
    Ok(())
}

/// The cards may go to another area than they came from, but must be whole and in order.
pub fn cards_to_disk(function: &mut Function) -> Result<(), Stop> {
    const CONTROL: usize = CHARACTERS_PER_CARD + 1;
    let area = area(function, function.call, 8)?;
    let (mut data, mut first) = (Vec::new(), None);
    for offset in 0..length(&area) {
        for index in 0..CARDS_PER_SEGMENT {
            let is_data = |card: &Image| !card.is_control() || !card.field(CONTROL, 8).is_empty();
            let Some(card) = function.site.read_card_if(is_data) else {
                let problem = "the cards end before the last segment; each takes seven";
                return Err(function.refuse(abort!(CD_SEQ_ERR), problem));
            };
            let segment = card.number(CONTROL, 7, "the card's disk address")?;
            let expected = control_number(*first.get_or_insert(segment) + offset, index);
            if card.field(CONTROL, 8) != expected {
                let problem = format!("the deck is out of sequence: {expected} should be here");
                return Err(Stop::refused(
                    abort!(CD_SEQ_ERR),
                    card.error(CONTROL, 8, problem),
                ));
            }
            data.extend(card.columns(1, CHARACTERS_PER_CARD));
        }
        data.truncate((offset as usize + 1) * SEGMENT);
    }
    function.site.write_disk(*area.start(), &data)
}
