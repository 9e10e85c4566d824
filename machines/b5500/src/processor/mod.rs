//! The processor. It sees memory and nothing else: what it wants of central control, it asks for
//! with a [`Request`].
//!
//! Registers carry the hardware's names. In word mode A and B hold the top of the stack, S points
//! at the rest of it, F at the latest control word and R at the program's PRT. In character mode
//! M, G and H point at the source and S, K and V at the destination, as word, character and bit.

mod character_mode;
mod decode;
mod registers;
mod stack;
mod state_switch;
mod word_mode;

use std::fmt;
use std::hint::cold_path;

use crate::control_word::LoopWord;
use crate::interrupt::Pending;
use crate::memory::ADDRESS_MASK;
use crate::syllable::{Mode, disassemble};
use crate::{Interrupt, Memory, Syllable, Word};

/// Clock periods that the processor waits for memory.
const READ_CLOCKS: u64 = 2;
const WRITE_CLOCKS: u64 = 4;
/// Normal state may not touch the addresses below this one.
const PROTECTED_WORDS: u16 = 0o1000;
/// The cell through which IIO and IP2 hand their word to central control.
pub(crate) const HANDOVER_CELL: u16 = 0o10;
/// Counts syllables through all of memory.
const SYLLABLE_ADDRESS_MASK: u32 = 4 * Memory::MAX_WORDS as u32 - 1;
/// Where each syllable lies in its word. Looking this up is quicker than working it out.
const SYLLABLE_SHIFTS: [u8; 4] = [36, 24, 12, 0];
/// What a refused program fetch leaves in P: syllables that do nothing in either mode.
const IDLE_WORD: Word = Word::new(0o0055_0055_0055_0055);

/// The part of a syllable that central control carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    InterrogateInterrupt,
    ReadTimer,
    InterrogateUnits,
    InterrogateChannels,
    InitiateIo,
    InitiateProcessor2,
    ConditionalHalt,
}

/// The registers of one processor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Processor {
    /// The top of the stack while `held` is at least 1, and the word beneath while it is 2.
    a: Word,
    b: Word,
    held: u8,
    s: u16,
    f: u16,
    /// The PRT's address. In character mode, the tally times 64.
    r: u16,
    /// In word mode only an interrupt leaves anything here: the address that the MCP will need.
    m: u16,
    /// C and L as one number: the next syllable, counted from address 0. It wraps round only
    /// when a word is fetched.
    next: u32,
    /// P: the program word being executed. A store does not reach it.
    program_word: Word,
    g: u8,
    h: u8,
    k: u8,
    v: u8,
    /// MSFF. In character mode, the true/false flip-flop.
    marked: bool,
    /// SALF.
    in_subroutine: bool,
    /// VARF.
    variant: bool,
    /// CWMF.
    character_mode: bool,
    /// The lowest address within reach, which is 0 in control state only. It stands for NCSF.
    floor: u16,
    /// A and B in character mode: the source and destination words, once fetched.
    source: Option<Word>,
    destination: Option<Word>,
    /// X in character mode: the innermost loop.
    current_loop: LoopWord,

    pending: Pending,
    request: Option<Request>,
    /// Microseconds since the machine was switched on.
    pub(crate) clock: u64,
    /// The clock reading at which `run` returns. Anything that needs attention sets it to zero, so
    /// that a syllable costs one test.
    horizon: u64,
    pub(crate) syllables: u64,
}

impl Processor {
    /// Runs until the clock reaches `horizon`, or sooner if the mode or state changes, an
    /// interrupt is raised or central control is needed.
    pub(crate) fn run(&mut self, memory: &mut Memory, horizon: u64) -> Option<Request> {
        self.horizon = horizon;
        if self.character_mode {
            self.run_character_mode(memory);
        } else {
            self.run_word_mode(memory);
        }
        self.horizon = 0;
        self.request.take()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        !self.pending.is_empty()
    }

    pub(crate) fn take_pending(&mut self) -> Pending {
        std::mem::take(&mut self.pending)
    }

    #[inline(always)]
    pub fn in_normal_state(&self) -> bool {
        self.floor != 0
    }

    pub fn mode(&self) -> Mode {
        if self.character_mode {
            Mode::Character
        } else {
            Mode::Word
        }
    }

    /// C and L: the word and syllable that will run next.
    #[inline(always)]
    pub fn position(&self) -> (u16, u8) {
        (
            (self.next >> 2) as u16 & ADDRESS_MASK,
            (self.next & 3) as u8,
        )
    }

    /// The word that holds the syllable being executed, or the one last executed.
    #[inline(always)]
    pub(crate) fn current_word(&self) -> u16 {
        ((self.next.wrapping_sub(1) & SYLLABLE_ADDRESS_MASK) >> 2) as u16
    }

    /// Whether the two would behave alike, given the same memory.
    pub(crate) fn same_registers(&self, other: &Processor) -> bool {
        *self
            == Processor {
                clock: self.clock,
                syllables: self.syllables,
                ..*other
            }
    }

    /// The next syllable and the registers that it will find.
    pub(crate) fn trace_line(&self, memory: &Memory) -> String {
        let (c, l) = self.position();
        let syllable = self.next_syllable(memory);
        let text = disassemble(syllable, self.mode());
        format!("{c:05o}:{l} {:04o} {text:<13} {self}", syllable.bits())
    }

    #[inline(always)]
    fn pause(&mut self) {
        self.horizon = 0;
    }

    #[inline(always)]
    fn ask(&mut self, request: Request) {
        self.request = Some(request);
        self.pause();
    }

    #[inline(always)]
    fn raise(&mut self, interrupt: Interrupt) {
        cold_path();
        self.pending = self.pending.with(interrupt);
        self.pause();
    }

    /// Raises an interrupt that exists in normal state only.
    #[inline(always)]
    fn fault(&mut self, interrupt: Interrupt) {
        cold_path();
        if self.in_normal_state() {
            self.raise(interrupt);
        }
    }

    /// Tests a descriptor's presence bit, and interrupts if it is off.
    #[inline(always)]
    fn require_presence(&mut self, descriptor: Word) -> bool {
        if !descriptor.is_present() {
            self.fault(Interrupt::PresenceBit);
        }
        descriptor.is_present()
    }

    #[inline(always)]
    fn may_access(&mut self, memory: &Memory, address: u16) -> bool {
        if address.wrapping_sub(self.floor) < memory.size() - self.floor {
            return true;
        }
        self.raise(Interrupt::InvalidAddress);
        false
    }

    #[inline(always)]
    fn read(&mut self, memory: &Memory, address: u16) -> Word {
        self.clock += READ_CLOCKS;
        if self.may_access(memory, address) {
            memory[address]
        } else {
            Word::ZERO
        }
    }

    #[inline(always)]
    fn write(&mut self, memory: &mut Memory, address: u16, word: Word) {
        self.clock += WRITE_CLOCKS;
        if self.may_access(memory, address) {
            memory[address] = word;
        }
    }

    #[inline(always)]
    fn load_program_word(&mut self, memory: &Memory) {
        self.next &= SYLLABLE_ADDRESS_MASK;
        let (address, _) = self.position();
        self.clock += READ_CLOCKS;
        self.program_word = if self.may_access(memory, address) {
            memory[address]
        } else {
            IDLE_WORD
        };
    }

    #[inline(always)]
    fn fetch(&mut self, memory: &Memory) -> Syllable {
        let index = self.next & 3;
        if index == 0 {
            self.load_program_word(memory);
        }
        self.next += 1;
        Syllable::new((self.program_word.bits() >> SYLLABLE_SHIFTS[index as usize]) as u16)
    }

    #[inline(always)]
    fn jump_to_syllable(&mut self, memory: &Memory, syllable: u32) {
        self.next = syllable & SYLLABLE_ADDRESS_MASK;
        // `fetch` loads a word that is entered at its start.
        if self.next & 3 != 0 {
            self.load_program_word(memory);
        }
    }

    #[inline(always)]
    fn jump(&mut self, memory: &Memory, c: u16, l: u8) {
        self.jump_to_syllable(memory, u32::from(c) << 2 | u32::from(l));
    }

    /// Jumps by `syllables` from the next syllable.
    #[inline(always)]
    fn jump_by(&mut self, memory: &Memory, syllables: i32) {
        self.jump_to_syllable(memory, self.next.wrapping_add_signed(syllables));
    }
}

/// The registers that matter in the present mode, in octal.
impl fmt::Display for Processor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Processor {
            s,
            r,
            m,
            g,
            h,
            k,
            v,
            ..
        } = *self;
        write!(f, "F={:05o} ", self.f)?;
        if self.character_mode {
            let (tally, toggle) = (r >> 6, u8::from(self.marked));
            return write!(
                f,
                "SI={m:05o}:{g}:{h} DI={s:05o}:{k}:{v} TALLY={tally:02o} TOGGLE={toggle}"
            );
        }
        write!(f, "S={s:05o} R={r:05o}")?;
        for (name, word) in [("A", self.a), ("B", self.b)].iter().take(self.held.into()) {
            write!(f, " {name}={word}")?;
        }
        Ok(())
    }
}
