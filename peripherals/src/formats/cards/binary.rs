//! Decks as holes: SIMH's binary format, and CBN.

use super::{CARD_BYTES, MOST_CARDS, from_halves, punched};
use crate::formats::text;
use crate::{Card, Feed, Holes, Parity};

const CBN_CARD_START: u8 = 0x80;
const CBN_END_OF_FILE: u8 = 0x8f;
/// A column fills the upper twelve bits of its word.
const COLUMN_SHIFT: u32 = 4;

pub fn read_cbn(bytes: &[u8]) -> Option<Vec<Feed>> {
    if bytes.first()? & CBN_CARD_START == 0 {
        return None;
    }
    let has_parity = |&byte: &u8| byte & !CBN_CARD_START == Parity::Odd.frame(byte);
    bytes
        .chunk_by(|_, next| next & CBN_CARD_START == 0)
        .take(MOST_CARDS + 1)
        .map(|card| match card {
            [CBN_END_OF_FILE] => Some(Feed::EndOfFile),
            _ if card.iter().all(has_parity) => from_halves(card),
            _ => None,
        })
        .collect()
}

pub fn write_cbn(feed: &Feed) -> Vec<u8> {
    let Feed::Card(card) = feed else {
        return vec![CBN_END_OF_FILE];
    };
    let halves = card.columns.iter().flat_map(|holes| holes.halves());
    let mut bytes: Vec<u8> = halves.map(|half| Parity::Odd.frame(half)).collect();
    bytes[0] |= CBN_CARD_START;
    bytes
}

pub fn read_simh(bytes: &[u8]) -> Option<Vec<Feed>> {
    let (cards, []) = bytes.as_chunks::<CARD_BYTES>() else {
        return None;
    };
    let low_halves_are_zero = bytes.iter().step_by(2).all(|byte| byte & 0x0f == 0);
    // Blank lines and big-endian UTF-16 can have those zeros too.
    let is_text = || {
        let is_printable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\r');
        bytes.iter().all(is_printable)
            || text::is_utf16(bytes) && text::decode(bytes).contains('\n')
    };
    if !low_halves_are_zero || is_text() {
        return None;
    }
    let column = |&pair| Holes::from_bits(u16::from_le_bytes(pair) >> COLUMN_SHIFT);
    cards
        .iter()
        .map(|card| punched(card.as_chunks().0.iter().map(column)))
        .collect()
}

pub fn write_simh(card: &Card) -> Vec<u8> {
    let word = |holes: &Holes| (holes.bits() << COLUMN_SHIFT).to_le_bytes();
    card.columns.iter().flat_map(word).collect()
}
