//! Reads auto-load decks, with the checks that PADR makes (section 4, "Create Program Add Tape").

use simrun_b500::autoload::WORDS_PER_CARD;

use super::program::{CALL_PREFIX, CallRecord, Code, Program};
use crate::characters::{BLANK, BLOCK, WORD, address, codes, number, position, text};
use crate::glossary::abort;
use crate::image::Image;
use crate::low_core::{LARGEST_CORE, PROGRAMS};
use crate::task::Stop;

/// Where an assembly puts its PADD record: `750`.
const CALL_RECORD_ADDRESS: usize = PROGRAMS - WORDS_PER_CARD * WORD;
/// Card numbers have three digits.
const CARD_NUMBERS: u64 = 1000;

/// What one card puts in core.
pub struct Piece<'a> {
    pub card: &'a Image,
    pub start: usize,
    pub characters: &'a [u8],
}

impl Piece<'_> {
    pub fn is_call_record(&self) -> bool {
        self.start == CALL_RECORD_ADDRESS && self.characters.starts_with(&codes(CALL_PREFIX))
    }

    pub fn is_blank(&self) -> bool {
        self.characters.iter().all(|&code| code == BLANK)
    }
}

fn piece(card: &Image) -> Piece<'_> {
    let words = usize::from(card.columns(64, 1)[0]);
    let odd_characters = usize::from(card.columns(65, 1)[0]);
    let odd_characters = if odd_characters < WORD {
        odd_characters
    } else {
        0
    };
    let length = (words * WORD + odd_characters).min(WORDS_PER_CARD * WORD);
    Piece {
        card,
        start: position(card.columns(61, 3)).unwrap_or(0),
        characters: card.columns(1, length),
    }
}

fn card_number(card: &Image) -> u64 {
    number(card.columns(78, 3)).unwrap_or(0)
}

pub fn ident(card: &Image) -> String {
    card.field(72, 5)
}

/// The main program and then each overlay, once the cards have proved to be one deck in order.
pub fn segments(cards: &[Image]) -> Result<Vec<Vec<Piece<'_>>>, Stop> {
    let mut segments = vec![Vec::new()];
    for (index, card) in cards.iter().enumerate() {
        check_card(card, cards[..index].last())?;
        if card.is_overlay_trailer() {
            segments.push(Vec::new());
        } else if let Some(segment) = segments.last_mut() {
            segment.push(piece(card));
        }
    }
    segments.retain(|segment| segment.iter().any(|piece| !piece.is_blank()));
    Ok(segments)
}

fn check_card(card: &Image, previous: Option<&Image>) -> Result<(), Stop> {
    if !card.is_auto_load() {
        let problem = "this is not an auto-load card: it lacks the address, length or number \
                       that an assembler punches in columns 61-80";
        return Err(Stop::refused(
            abort!(NOT_AUTO_LOAD),
            card.error(61, 20, problem),
        ));
    }
    if let Some(expected) = previous.map(ident).filter(|name| *name != ident(card)) {
        let problem = format!("this card is not of the deck {expected}");
        return Err(Stop::refused(abort!(IDENT_ERR), card.error(72, 5, problem)));
    }
    let expected = match previous {
        Some(previous) => (card_number(previous) + 1) % CARD_NUMBERS,
        None => card_number(card).min(1),
    };
    if card_number(card) != expected {
        let problem = format!("the deck is out of sequence: card {expected:03} should be here");
        return Err(Stop::refused(
            abort!(CD_SEQ_ERR),
            card.error(78, 3, problem),
        ));
    }
    Ok(())
}

/// The programs of a stack of decks. Each has its PADD record at `750`, or on a card in front.
pub fn programs(cards: &[Image]) -> Result<Vec<Program>, Stop> {
    cards.chunk_by(is_same_deck).map(program).collect()
}

/// A PADD card or a card 1 starts a deck, unless cards 1 and 2 have merely changed places.
pub fn is_same_deck(previous: &Image, card: &Image) -> bool {
    let is_first = card.is_auto_load() && card_number(card) == 1;
    let starts_afresh =
        is_first && (previous.is_overlay_trailer() || !matches!(card_number(previous), 0 | 2));
    previous.is_control() || !(card.is_control() || starts_afresh)
}

fn program(deck: &[Image]) -> Result<Program, Stop> {
    let loose_record = deck.first().filter(|card| card.is_named("PADD"));
    let cards = &deck[usize::from(loose_record.is_some())..];
    let mut segments = segments(cards)?;
    let pieces = segments.iter().flatten();
    let assembled = pieces.filter(|piece| piece.is_call_record());
    let Some(record) = loose_record.or(assembled.map(|piece| piece.card).next()) else {
        let problem = "the deck has no PADD record: start the source with BEGN, or assemble \
                       the record at 750, or put a PADD card in front of the deck";
        return Err(Stop::refused(
            abort!(NO_PADD_RECORD),
            deck[0].error(72, 5, problem),
        ));
    };
    for segment in &mut segments {
        let is_below_program = |piece: &Piece| piece.start < PROGRAMS && piece.is_blank();
        segment.retain(|piece| !piece.is_call_record() && !is_below_program(piece));
    }
    segments.retain(|segment| !segment.is_empty());
    let Some((main, overlays)) = segments.split_first() else {
        let problem = "no auto-load cards follow this PADD record";
        return Err(Stop::refused(
            abort!(NOT_AUTO_LOAD),
            record.error(8, 5, problem),
        ));
    };
    let main = main_code(main)?;
    check_record(record, &main, loose_record.and(cards.first()))?;
    let call = CallRecord::new(record.codes());
    let overlays: Result<Vec<_>, _> = overlays
        .iter()
        .map(|pieces| overlay(pieces, &call))
        .collect();
    build(record, &main, &overlays?)
}

fn main_code(pieces: &[Piece]) -> Result<Code, Stop> {
    if let Some(low) = pieces.iter().find(|piece| piece.start < PROGRAMS) {
        let problem = format!(
            "this card loads at {}; a library program starts at 800",
            address(low.start)
        );
        return Err(Stop::refused(
            abort!(ADRS_ERR),
            low.card.error(61, 3, problem),
        ));
    }
    Ok(gather(pieces, PROGRAMS))
}

fn check_record(record: &Image, main: &Code, first_card: Option<&Image>) -> Result<(), Stop> {
    record.choice(13, "MRZCTS", "the program type: M, R, Z, C, T or S")?;
    let label = text(main.characters.get(..9).unwrap_or_default());
    if !label.starts_with("+BEG") {
        let problem = "the word at 800 must be +BEG, the program's name and its first address";
        return Err(Stop::refused(
            abort!(NO_BEGIN_LABEL),
            record.error(8, 5, problem),
        ));
    }
    let name = record.ident();
    let punched = ident(first_card.unwrap_or(record));
    if punched != name {
        let problem = format!("the PADD record names {name}, but the deck is {punched}");
        return Err(Stop::refused(
            abort!(IDENT_ERR),
            record.error(8, 5, problem),
        ));
    }
    Ok(())
}

/// An overlay's code, and the library blocks that its label gives it.
pub fn overlay(pieces: &[Piece], call: &CallRecord) -> Result<(Code, usize), Stop> {
    let first = pieces.iter().find(|piece| !piece.is_blank());
    let first = first.unwrap_or(&pieces[0]);
    let code = gather(pieces, first.start);
    let Some((name, blocks)) = code.overlay_label() else {
        let problem =
            "an overlay starts with +≥OVR≥, a name of 4 characters and 2 digits of blocks";
        return Err(Stop::refused(
            abort!(NO_OVERLAY_LABEL),
            first.card.error(1, WORD, problem),
        ));
    };
    let needed = code.characters.len().div_ceil(BLOCK / call.spread());
    if blocks < needed {
        let problem = format!("overlay {name} is labelled {blocks} blocks, but fills {needed}");
        return Err(Stop::refused(
            abort!(BLK_COUNT_ERR),
            first.card.error(11, 2, problem),
        ));
    }
    Ok((code, blocks))
}

/// What the pieces put in core from `origin` on, less the blanks at its end.
fn gather(pieces: &[Piece], origin: usize) -> Code {
    let mut code = Code::default();
    for piece in pieces.iter().filter(|piece| piece.start >= origin) {
        let start = piece.start - origin;
        let end = start + piece.characters.len();
        let length = code.characters.len().max(end);
        code.characters.resize(length, BLANK);
        code.characters[start..end].copy_from_slice(piece.characters);
        code.flags.resize(length.div_ceil(WORD), BLANK);
        let flags = piece
            .card
            .columns(67, piece.characters.len().div_ceil(WORD));
        code.flags[start / WORD..][..flags.len()].copy_from_slice(flags);
    }
    let last = code.characters.iter().rposition(|&code| code != BLANK);
    code.characters.truncate(last.map_or(0, |last| last + 1));
    code
}

/// Blank counts are worked out. A count may be generous, as in figure 4-1, but never short.
fn build(record: &Image, main: &Code, overlays: &[(Code, usize)]) -> Result<Program, Stop> {
    let mut call = CallRecord::new(record.codes()).with_prefix(CALL_PREFIX);
    let count = |first, width, otherwise| match record.field(first, width).is_empty() {
        true => Ok(otherwise),
        false => record
            .number(first, width, "a block count")
            .map(|count| count as usize),
    };
    let needed = main.characters.len().div_ceil(BLOCK / call.spread());
    let most = (LARGEST_CORE - PROGRAMS) / BLOCK * call.spread();
    let to_load = count(31, 2, needed)?;
    let name = record.ident();
    if !(needed..=most).contains(&to_load) {
        let problem = format!(
            "{name} is to load {to_load} blocks, but it fills {needed} and core holds {most}"
        );
        return Err(Stop::refused(
            abort!(BLK_COUNT_ERR),
            record.error(31, 2, problem),
        ));
    }
    let mut blocks = main.blocks(&call, to_load);
    for (code, count) in overlays {
        blocks.extend(code.blocks(&call, *count));
    }
    let (total, actual) = (count(33, 4, blocks.len())?, blocks.len());
    call.set_counts(to_load, total);
    if call.total_blocks() != actual {
        let problem = format!("{name} is said to have {total} blocks in all, but has {actual}");
        return Err(Stop::refused(
            abort!(BLK_COUNT_ERR),
            record.error(33, 4, problem),
        ));
    }
    Ok(Program { call, blocks })
}
