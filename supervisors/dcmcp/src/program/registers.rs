//! Reading and changing an interrupted program's stack and stored registers.

use simrun_b5500::control_word::{InitiateWord, InterruptWord, ReturnWord};
use simrun_b5500::object::cell;
use simrun_b5500::{Memory, Syllable, Word};

use super::Run;
use crate::job::Served;
use crate::number::integer;
use crate::storage::Content;

impl Run<'_> {
    pub fn memory(&self) -> &Memory {
        &self.task.mcp.machine.memory
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.task.mcp.machine.memory
    }

    pub fn prt(&self, cell: u16) -> Word {
        self.memory()[self.task.space().prt + cell]
    }

    pub fn set_prt(&mut self, cell: u16, word: Word) {
        let address = self.task.space().prt + cell;
        self.memory_mut()[address] = word;
    }

    /// The address of the word that lies `depth` words under the top one, in word mode.
    pub fn stack_address(&self, depth: u16) -> u16 {
        self.task.space().initiate.s.wrapping_sub(2 + depth)
    }

    pub fn stacked(&self, depth: u16) -> Word {
        self.memory()[self.stack_address(depth)]
    }

    pub fn set_stacked(&mut self, depth: u16, word: Word) {
        let address = self.stack_address(depth);
        self.memory_mut()[address] = word;
    }

    pub(super) fn return_word(&self) -> ReturnWord {
        ReturnWord::unpack(self.memory()[self.task.space().initiate.s])
    }

    pub(super) fn interrupt_word(&self) -> InterruptWord {
        InterruptWord::unpack(self.memory()[self.task.space().initiate.s.wrapping_sub(1)])
    }

    /// The F register.
    pub fn frame(&self) -> u16 {
        self.return_word().f
    }

    /// The running intrinsic's argument at F-`place`, so that 1 is the last.
    pub fn argument(&self, place: u16) -> Word {
        self.memory()[self.frame().wrapping_sub(place)]
    }

    /// The last `N` arguments, in the order of the call.
    pub fn arguments<const N: usize>(&self) -> [Word; N] {
        std::array::from_fn(|index| self.argument((N - index) as u16))
    }

    pub fn integer_argument(&self, place: u16) -> i64 {
        integer(self.argument(place))
    }

    /// The position, in syllables, of the one that lies `back` before the next to run.
    fn position(&self, back: u32) -> u32 {
        let ReturnWord { c, l, .. } = self.return_word();
        (4 * u32::from(c) + u32::from(l)).saturating_sub(back)
    }

    /// With 1, the syllable that caused the interrupt.
    pub(super) fn earlier_syllable(&self, back: u32) -> Syllable {
        let position = self.position(back);
        Syllable::of(self.memory()[(position / 4) as u16], position as usize % 4)
    }

    /// Sets the program back by some syllables, with `dropped` words fewer on its stack.
    pub(super) fn back_up(&mut self, syllables: u32, dropped: u16) {
        let position = self.position(syllables);
        let return_word = ReturnWord {
            c: (position / 4) as u16,
            l: (position % 4) as u8,
            ..self.return_word()
        };
        let top = self.stack_address(dropped);
        self.store_registers(top, self.interrupt_word(), return_word);
    }

    /// Makes the program go on at `code`, in the subroutine whose F is `frame` or, with 0, outside
    /// any, and with `cells` words of that frame on the stack.
    pub(super) fn resume_at(&mut self, code: u16, frame: u16, cells: u16) -> Served {
        let space = self.task.space_mut();
        let (f, r) = (frame.max(space.stack_bottom), space.prt);
        space.initiate.character_mode = false;
        if f + cells + 2 >= r {
            return Err(self.stack_overflow().into());
        }
        let interrupt_word = InterruptWord {
            r,
            in_subroutine: frame != 0,
            ..InterruptWord::default()
        };
        let return_word = ReturnWord {
            f,
            c: code,
            ..ReturnWord::default()
        };
        self.store_registers(f + cells, interrupt_word, return_word);
        Ok(())
    }

    fn store_registers(
        &mut self,
        top: u16,
        interrupt_word: InterruptWord,
        return_word: ReturnWord,
    ) {
        let words = [interrupt_word.pack(), return_word.pack()];
        self.memory_mut().load(top.wrapping_add(1), &words);
        let initiate = InitiateWord {
            s: top.wrapping_add(2),
            ..self.task.space().initiate
        };
        self.task.space_mut().initiate = initiate;
        self.set_prt(cell::INCW, initiate.pack());
    }

    /// The console's `, S = n, A = n`.
    pub fn terminal_reference(&self) -> String {
        let reference = |(segment, syllable)| format!(", S = {segment}, A = {}", syllable / 4);
        self.place().map(reference).unwrap_or_default()
    }

    /// The segment, and the syllable within it, that the program was running. Within an intrinsic,
    /// that is the call.
    pub fn place(&self) -> Option<(usize, usize)> {
        let caller = ReturnWord::unpack(self.memory()[self.frame()]);
        [self.return_word(), caller]
            .into_iter()
            .find_map(|ReturnWord { c, l, .. }| {
                let position = (4 * usize::from(c) + usize::from(l)).checked_sub(1)?;
                match self.task.content_at((position / 4) as u16)? {
                    (Content::Code { segment }, base) => {
                        Some((segment, position - 4 * usize::from(base)))
                    }
                    _ => None,
                }
            })
    }
}
