//! The B5500 as a debugger sees it. An address counts syllables.

mod notation;
pub mod stack;

use simrun_machine::inspect::{Address, Bits, Core, Disassembly, Notation, Panel, Register};

pub use self::notation::{SYLLABLES, address_of, describe, word_at};
use crate::syllable::disassemble;
use crate::{Machine, Syllable, Word};

/// With no supervisor to say where a stack begins, this much of it is shown.
const BARE_STACK_WORDS: u16 = 32;

impl Core for Machine {
    fn notation(&self) -> &'static dyn Notation {
        &notation::Octal
    }

    fn counter(&self) -> Address {
        let (word, syllable) = self.active_processor().position();
        address_of(word) + Address::from(syllable)
    }

    fn registers(&self) -> Vec<Register> {
        self.active_processor().registers()
    }

    fn set_register(&mut self, name: &str, value: Bits) {
        let (processor, memory) = self.active_parts();
        processor.set_register(memory, name, value);
    }

    fn word(&self, address: Address) -> Option<Bits> {
        let word = self.memory.words().get((address / SYLLABLES) as usize)?;
        Some(word.bits().into())
    }

    fn set_word(&mut self, address: Address, word: Bits) {
        let (processor, memory) = self.active_parts();
        memory[word_at(address)] = Word::new(word as u64);
        processor.refetch(memory, word_at(address));
    }

    /// Code does not show its mode, so it is read in the processor's.
    fn disassemble(&self, address: Address) -> Option<Disassembly> {
        let word = Word::new(self.word(address)? as u64);
        let syllable = Syllable::of(word, (address % SYLLABLES) as usize);
        let text = disassemble(syllable, self.active_processor().mode());
        let code = format!("{:04o}", syllable.bits());
        Some(Disassembly::single(code, text))
    }

    fn panels(&self) -> Vec<Panel> {
        let top = self.active_processor().stack_top();
        let bottom = top.saturating_sub(BARE_STACK_WORDS);
        vec![stack::panel(self, bottom, |_| None)]
    }
}
