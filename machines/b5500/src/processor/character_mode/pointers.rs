//! The source and destination pointers, and the word that each has in hand.
//!
//! The source word is fetched once, and the destination word is stored only when the pointer
//! leaves it. Programs can see this when the two strings share a word.

use std::hint::cold_path;

use crate::memory::{ADDRESS_MASK, after, before};
use crate::processor::Processor;
use crate::{Memory, Word};

/// The word and character `distance` characters away.
#[inline(always)]
fn moved(word: u16, character: u8, distance: i32) -> (u16, u8) {
    let position = i32::from(word) * 8 + i32::from(character) + distance;
    ((position >> 3) as u16 & ADDRESS_MASK, (position & 7) as u8)
}

/// A pointer as it is stored: the character above the word's address.
#[inline(always)]
fn pointer_word(word: u16, character: u8) -> Word {
    Word::ZERO
        .with_field(30, 3, character.into())
        .with_c_field(word)
}

impl Processor {
    /// The address of an argument or local of the stream procedure.
    #[inline(always)]
    pub(super) fn cell(&self, number: u8) -> u16 {
        before(self.f, number.into())
    }

    /// Whatever passes through A makes the processor forget the source word.
    #[inline(always)]
    pub(super) fn read_through_a(&mut self, memory: &Memory, address: u16) -> Word {
        self.source = None;
        self.read(memory, address)
    }

    #[inline(always)]
    pub(super) fn store_cell(&mut self, memory: &mut Memory, number: u8, word: Word) {
        self.source = None;
        self.write(memory, self.cell(number), word);
    }

    #[inline(always)]
    pub(super) fn source_word(&mut self, memory: &Memory) -> Word {
        if let Some(word) = self.source {
            return word;
        }
        let word = self.read(memory, self.m);
        *self.source.insert(word)
    }

    #[inline(always)]
    pub(super) fn destination_word(&mut self, memory: &Memory) -> Word {
        let word = self
            .destination
            .unwrap_or_else(|| self.read(memory, self.s));
        *self.destination.insert(word)
    }

    #[inline(always)]
    pub(super) fn release_destination(&mut self, memory: &mut Memory) {
        if let Some(word) = self.destination.take() {
            self.write(memory, self.s, word);
        }
    }

    #[inline(always)]
    pub(super) fn point_source(&mut self, word: u16, character: u8) {
        (self.m, self.g, self.h, self.source) = (word, character, 0, None);
    }

    #[inline(always)]
    pub(super) fn point_destination(&mut self, memory: &mut Memory, word: u16, character: u8) {
        self.release_destination(memory);
        (self.s, self.k, self.v) = (word, character, 0);
    }

    /// Moves by whole characters, after finishing a character that is partly used.
    #[inline(always)]
    pub(super) fn skip_source(&mut self, distance: i32) {
        let (word, character) = moved(self.m, self.g, distance + i32::from(self.h != 0));
        if word != self.m {
            self.source = None;
        }
        (self.m, self.g, self.h) = (word, character, 0);
    }

    #[inline(always)]
    pub(super) fn skip_destination(&mut self, memory: &mut Memory, distance: i32) {
        let (word, character) = moved(self.s, self.k, distance + i32::from(self.v != 0));
        if word != self.s {
            self.release_destination(memory);
        }
        (self.s, self.k, self.v) = (word, character, 0);
    }

    /// From a whole character, and no further than the end of its word.
    #[inline(always)]
    pub(super) fn pass_source(&mut self, characters: u8) {
        self.g += characters;
        if self.g == 8 {
            (self.m, self.g, self.source) = (after(self.m, 1), 0, None);
        }
    }

    #[inline(always)]
    pub(super) fn pass_destination(&mut self, memory: &mut Memory, characters: u8) {
        self.k += characters;
        if self.k == 8 {
            self.release_destination(memory);
            (self.s, self.k) = (after(self.s, 1), 0);
        }
    }

    #[inline(always)]
    pub(super) fn align_source(&mut self) {
        if self.h != 0 {
            cold_path();
            self.skip_source(0);
        }
    }

    #[inline(always)]
    pub(super) fn align_destination(&mut self, memory: &mut Memory) {
        if self.v != 0 {
            cold_path();
            self.skip_destination(memory, 0);
        }
    }

    pub(super) fn align_source_to_word(&mut self) {
        if (self.g, self.h) != (0, 0) {
            self.point_source(after(self.m, 1), 0);
        }
    }

    pub(super) fn align_destination_to_word(&mut self, memory: &mut Memory) {
        let partly_used = (self.k, self.v) != (0, 0);
        self.point_destination(memory, after(self.s, partly_used.into()), 0);
    }

    pub(super) fn skip_source_bits(&mut self, count: u8) {
        let bits = std::mem::take(&mut self.h) + count;
        self.skip_source((bits / 6).into());
        self.h = bits % 6;
    }

    pub(super) fn skip_destination_bits(&mut self, memory: &mut Memory, count: u8) {
        let bits = std::mem::take(&mut self.v) + count;
        self.skip_destination(memory, (bits / 6).into());
        self.v = bits % 6;
    }

    /// The source character, without moving past it.
    #[inline(always)]
    pub(super) fn source_character(&mut self, memory: &Memory) -> u8 {
        self.source_word(memory).character(self.g.into())
    }

    #[inline(always)]
    pub(super) fn destination_character(&mut self, memory: &Memory) -> u8 {
        self.destination_word(memory).character(self.k.into())
    }

    #[inline(always)]
    pub(super) fn take_source_character(&mut self, memory: &Memory) -> u8 {
        let code = self.source_character(memory);
        self.pass_source(1);
        code
    }

    #[inline(always)]
    pub(super) fn take_destination_character(&mut self, memory: &mut Memory) -> u8 {
        let code = self.destination_character(memory);
        self.pass_destination(memory, 1);
        code
    }

    #[inline(always)]
    pub(super) fn put_character(&mut self, memory: &mut Memory, code: u8) {
        self.destination = Some(
            self.destination_word(memory)
                .with_character(self.k.into(), code),
        );
        self.pass_destination(memory, 1);
    }

    /// The word and character that a stored pointer or a descriptor names.
    #[inline(always)]
    pub(in crate::processor) fn stream_address(&mut self, pointer: Word) -> (u16, u8) {
        if pointer.flag() {
            self.require_presence(pointer);
            (pointer.c_field(), 0)
        } else {
            (pointer.c_field(), pointer.field(30, 3) as u8)
        }
    }

    /// RSA.
    #[inline(always)]
    pub(super) fn recall_source(&mut self, memory: &Memory, cell: u8) {
        let pointer = self.read(memory, self.cell(cell));
        let (word, character) = self.stream_address(pointer);
        self.point_source(word, character);
    }

    /// RDA.
    #[inline(always)]
    pub(super) fn recall_destination(&mut self, memory: &mut Memory, cell: u8) {
        self.release_destination(memory);
        let pointer = self.read(memory, self.cell(cell));
        let (word, character) = self.stream_address(pointer);
        self.point_destination(memory, word, character);
    }

    /// SSA.
    pub(super) fn store_source(&mut self, memory: &mut Memory, cell: u8) {
        self.align_source();
        self.store_cell(memory, cell, pointer_word(self.m, self.g));
    }

    /// SDA.
    pub(super) fn store_destination(&mut self, memory: &mut Memory, cell: u8) {
        self.align_destination(memory);
        self.store_cell(memory, cell, pointer_word(self.s, self.k));
    }

    /// TSA: the next three source characters are the new source pointer.
    pub(super) fn transfer_source_address(&mut self, memory: &mut Memory) {
        self.align_source();
        self.release_destination(memory);
        let codes = [(); 3].map(|()| self.take_source_character(memory));
        let (word, character) = self.stream_address(Word::from_characters(&codes));
        self.point_source(word, character);
    }

    /// TDA.
    pub(super) fn transfer_destination_address(&mut self, memory: &mut Memory) {
        self.align_destination(memory);
        self.source = None;
        let codes = [(); 3].map(|()| self.take_destination_character(memory));
        let (word, character) = self.stream_address(Word::from_characters(&codes));
        self.point_destination(memory, word, character);
    }
}
