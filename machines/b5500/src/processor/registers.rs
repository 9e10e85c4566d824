//! The registers by name, for whoever looks into a stopped processor.

use simrun_machine::inspect::{Bits, Form, Register};

use super::{Processor, SYLLABLE_ADDRESS_MASK};
use crate::control_word::MarkStackWord;
use crate::{Memory, Syllable, Word};

const ADDRESS: Form = Form::Bits(15);
/// A character of a word, or a bit of a character.
const PLACE: Form = Form::Bits(3);
const LAST_BIT: u8 = 5;
const TALLY_BITS: u32 = 6;

impl Processor {
    /// Those that mean something in the present mode. A and B are there while they are full.
    pub(crate) fn registers(&self) -> Vec<Register> {
        let held = [("A", self.a), ("B", self.b)].into_iter();
        let held = held.map(|(name, word)| Register::new(name, Form::Word, word.bits()));
        let mut registers = vec![Register::new(
            "C",
            Form::Address,
            self.next & SYLLABLE_ADDRESS_MASK,
        )];
        if self.character_mode {
            registers.extend([
                Register::new("M", ADDRESS, self.m),
                Register::new("TALLY", Form::Bits(TALLY_BITS), self.r >> TALLY_BITS),
                Register::flag("TFFF", self.marked),
            ]);
        } else {
            registers.extend(held.take(self.held.into()));
            registers.extend([
                Register::new("R", ADDRESS, self.r),
                Register::flag("MSFF", self.marked),
                Register::flag("SALF", self.in_subroutine),
            ]);
        }
        registers.extend([
            Register::new("S", ADDRESS, self.s),
            Register::new("F", ADDRESS, self.f),
            Register::new("G", PLACE, self.g),
            Register::new("H", PLACE, self.h),
            Register::new("K", PLACE, self.k),
            Register::new("V", PLACE, self.v),
            Register::flag("CWMF", self.character_mode),
            Register::flag("NCSF", self.in_normal_state()),
        ]);
        registers
    }

    /// The mode and the state are the processor's own to change.
    pub(crate) fn set_register(&mut self, memory: &Memory, name: &str, value: Bits) {
        let (word, address, place) = (Word::new(value as u64), value as u16, value as u8);
        match name {
            "C" => {
                self.next = value as u32 & SYLLABLE_ADDRESS_MASK;
                self.program_word = memory[self.position().0];
            }
            "A" => self.a = word,
            "B" => self.b = word,
            "R" => self.r = address >> TALLY_BITS << TALLY_BITS,
            "TALLY" => self.r = address << TALLY_BITS,
            "M" => (self.m, self.source) = (address, None),
            "S" => (self.s, self.destination) = (address, None),
            "F" => self.f = address,
            "G" => self.g = place,
            "H" => self.h = place.min(LAST_BIT),
            "K" => self.k = place,
            "V" => self.v = place.min(LAST_BIT),
            "MSFF" | "TFFF" => self.marked = value != 0,
            "SALF" => self.in_subroutine = value != 0,
            _ => {}
        }
    }

    /// Brings the copies that the processor holds up to date with a word of memory.
    pub(crate) fn refetch(&mut self, memory: &Memory, address: u16) {
        let word = memory[address];
        if address == self.position().0 {
            self.program_word = word;
        }
        if address == self.m {
            self.source = self.source.and(Some(word));
        }
        if address == self.s {
            self.destination = self.destination.and(Some(word));
        }
    }

    pub fn next_syllable(&self, memory: &Memory) -> Syllable {
        let (c, l) = self.position();
        let word = if l == 0 { memory[c] } else { self.program_word };
        Syllable::of(word, l.into())
    }

    /// The words in A and B, the top one first.
    pub fn held_words(&self) -> Vec<Word> {
        let held = if self.character_mode { 0 } else { self.held };
        [self.a, self.b][..held.into()].to_vec()
    }

    /// The address of the last word of the stack that is in memory.
    pub fn stack_top(&self) -> u16 {
        match self.character_mode {
            true => self.current_loop.f,
            false => self.s,
        }
    }

    /// F.
    pub fn latest_control_word(&self) -> u16 {
        self.f
    }

    /// Whether F is at a mark and not at a return control word.
    pub fn is_marked(&self) -> bool {
        self.marked && !self.character_mode
    }

    pub fn is_in_subroutine(&self) -> bool {
        self.in_subroutine
    }

    /// R, which a stream procedure has left in its mark.
    pub fn prt(&self, memory: &Memory) -> u16 {
        match self.character_mode {
            true => MarkStackWord::unpack(memory[memory[self.f].f_field()]).r,
            false => self.r,
        }
    }
}
