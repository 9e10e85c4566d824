//! Pointers, and the routines behind REPLACE, SCAN and comparisons of strings.
//!
//! A pointer names a row by its mother descriptor's address, so it survives the row's overlay.

use std::cmp::Ordering;
use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::character::{collating_rank, glyph};
use simrun_b5500::object::CharacterTest;

use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::number::{Real, integer};
use crate::program::Run;
use crate::storage::Content;

/// Below the mother's address is the character's place in the row.
const OFFSET_BITS: u32 = 24;
const CALL_MICROS: u64 = 200;
const CHARACTER_MICROS: u64 = 4;

/// The characters from a pointer to the end of its row, counted from the start of core.
struct Stretch {
    row: Range<usize>,
    start: usize,
}

impl Stretch {
    fn room(&self) -> usize {
        self.row.end - self.start
    }

    /// The first `count` characters; a negative count is none.
    fn first(&self, count: i64) -> Served<Range<usize>> {
        let count = count.max(0) as usize;
        match count <= self.room() {
            true => Ok(self.start..self.start + count),
            false => {
                Err(Failure::invalid_index((self.row.len() / 8) as i64, self.row.len() / 8).into())
            }
        }
    }
}

fn passes(test: CharacterTest, code: u8, against: u8) -> bool {
    let order = collating_rank(code).cmp(&collating_rank(against));
    match test {
        CharacterTest::Any => true,
        CharacterTest::Equal => order.is_eq(),
        CharacterTest::NotEqual => order.is_ne(),
        CharacterTest::Less => order.is_lt(),
        CharacterTest::LessOrEqual => order.is_le(),
        CharacterTest::Greater => order.is_gt(),
        CharacterTest::GreaterOrEqual => order.is_ge(),
        CharacterTest::Alphanumeric => glyph(code).is_ascii_alphanumeric(),
        CharacterTest::NotAlphanumeric => !glyph(code).is_ascii_alphanumeric(),
    }
}

fn compared(left: &[u8], right: &[u8]) -> Word {
    let order: Ordering = left
        .iter()
        .copied()
        .map(collating_rank)
        .cmp(right.iter().copied().map(collating_rank));
    Word::from_integer(order as i64)
}

/// The last `length` characters of a word.
fn ending(word: Word, length: Word) -> Vec<u8> {
    word.characters()[8 - integer(length).clamp(1, 8) as usize..].to_vec()
}

impl Run<'_> {
    pub(super) fn pointer(&mut self) -> Served<Word> {
        let element = self.make_present(self.argument(1))?.c_field();
        match self.task.content_at(element) {
            Some((Content::Row { mother, .. }, row)) => Ok(Word::new(
                u64::from(mother) << OFFSET_BITS | (8 * u64::from(element - row)),
            )),
            _ => Err(Failure::new(
                abort!(INVALID_ADRSS),
                "POINTER needs an element of an array",
            )
            .into()),
        }
    }

    fn stretch(&mut self, pointer: Word) -> Served<Stretch> {
        let pointer = integer(pointer);
        // Rounding finds the mother of a pointer that has been moved back past its row's start.
        let mother = (pointer + (1 << (OFFSET_BITS - 1))) >> OFFSET_BITS;
        if mother <= 0 {
            return Err(Failure::new(
                abort!(INVALID_ADRSS),
                "a pointer is used before it has been given a value",
            )
            .into());
        }
        let offset = pointer - (mother << OFFSET_BITS);
        let descriptor = self.task.make_row_present(mother as u16)?;
        let (first, size) = (
            8 * usize::from(descriptor.c_field()),
            usize::from(descriptor.size()),
        );
        if !(0..=8 * size as i64).contains(&offset) {
            return Err(Failure::invalid_index(offset.div_euclid(8), size).into());
        }
        Ok(Stretch {
            row: first..first + 8 * size,
            start: first + offset as usize,
        })
    }

    fn character(&self, place: usize) -> u8 {
        self.memory()[(place / 8) as u16].character(place % 8)
    }

    fn set_character(&mut self, place: usize, code: u8) {
        let word = &mut self.memory_mut()[(place / 8) as u16];
        *word = word.with_character(place % 8, code);
    }

    fn spend_on(&mut self, characters: usize) {
        self.task
            .charge(CALL_MICROS + CHARACTER_MICROS * characters as u64);
    }

    fn characters_at(&mut self, pointer: Word, count: i64) -> Served<Vec<u8>> {
        let places = self.stretch(pointer)?.first(count)?;
        self.spend_on(places.len());
        Ok(places.map(|place| self.character(place)).collect())
    }

    fn put(&mut self, pointer: Word, count: i64, codes: impl Iterator<Item = u8>) -> Served {
        let places = self.stretch(pointer)?.first(count)?;
        self.spend_on(places.len());
        places
            .zip(codes)
            .for_each(|(place, code)| self.set_character(place, code));
        Ok(())
    }

    /// One character at a time, so that overlapping strings spread as they do in character mode.
    pub(super) fn move_characters(&mut self) -> Served<Word> {
        let [destination, source, most, test, against] = self.arguments();
        let test =
            CharacterTest::from_number(test.mantissa()).ok_or_else(Failure::invalid_address)?;
        let source = self.stretch(source)?;
        let destination = (destination != Word::ZERO)
            .then(|| self.stretch(destination))
            .transpose()?;
        let most = Some(integer(most)).filter(|&most| most != -1);
        let mut passed = 0;
        while most.is_none_or(|most| passed < most) {
            let code = self.character(source.first(passed + 1)?.end - 1);
            if !passes(test, code, against.character(7)) {
                break;
            }
            passed += 1;
            if let Some(destination) = &destination {
                self.set_character(destination.first(passed)?.end - 1, code);
            }
        }
        self.spend_on(passed as usize);
        Ok(Word::from_integer(passed))
    }

    pub(super) fn move_words(&mut self) -> Served {
        let [destination, source, words] = self.arguments();
        let from = self.stretch(source)?.first(8 * integer(words))?;
        let to = self.stretch(destination)?.first(8 * integer(words))?;
        self.spend_on(from.len() / 4);
        for (from, to) in from.zip(to).step_by(8) {
            self.memory_mut()[(to / 8) as u16] = self.memory()[(from / 8) as u16];
        }
        Ok(())
    }

    pub(super) fn put_characters(&mut self) -> Served {
        let [destination, word, length, count] = self.arguments();
        self.put(
            destination,
            integer(count),
            ending(word, length).into_iter().cycle(),
        )
    }

    pub(super) fn put_digits(&mut self) -> Served {
        let [destination, number, count] = self.arguments();
        let (magnitude, count) = (integer(number).unsigned_abs(), integer(count));
        let digit = |power: i64| {
            10_u64
                .checked_pow(power as u32)
                .map_or(0, |unit| (magnitude / unit % 10) as u8)
        };
        self.put(destination, count, (0..count).rev().map(digit))
    }

    pub(super) fn get_characters(&mut self) -> Served<Word> {
        let [source, count] = self.arguments();
        Ok(Word::from_characters(&self.characters_at(source, integer(count))?).with_bit(0, false))
    }

    pub(super) fn get_integer(&mut self) -> Served<Word> {
        let [source, count] = self.arguments();
        let digits = self.characters_at(source, integer(count))?.into_iter();
        Ok(digits
            .fold(Real::ZERO, |value, code| {
                value * Real::of(10) + Real::of((code & 0o17).into())
            })
            .0)
    }

    pub(super) fn compare_characters(&mut self) -> Served<Word> {
        let [left, right, count] = self.arguments();
        let left = self.characters_at(left, integer(count))?;
        Ok(compared(&left, &self.characters_at(right, integer(count))?))
    }

    pub(super) fn compare_with_word(&mut self) -> Served<Word> {
        let [pointer, word, length] = self.arguments();
        let right = ending(word, length);
        Ok(compared(
            &self.characters_at(pointer, right.len() as i64)?,
            &right,
        ))
    }
}
